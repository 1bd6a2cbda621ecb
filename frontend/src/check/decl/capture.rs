//! Capture analysis. Once all the mentions in a module are known, it works out which variables each function captures,
//! whether a function is mentioned before a variable that it needs is initialised, and whether generic recursion would
//! never stop specialising.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::context::Context;
use crate::check::messages::{CallError, NameError};
use crate::check::symbols::{Instantiation, Mention, Mentions};
use crate::hir::{FunctionId, FunctionKind, VariableId};
use crate::source::Span;
use crate::types::TypeId;

impl Context<'_> {
    pub fn mention_function(&mut self, of: FunctionId, span: Span) {
        self.mentions.functions.push(Mention { by: self.function.id, of, time: self.declarations.clock, span });
    }

    /// Notes that a nested declared function is used as a value, for which it needs an identity.
    pub fn mention_identity(&mut self, function: FunctionId) {
        let declared = &self.program.functions[function];
        let (Some(owner), Some(&(span, false))) = (declared.parent, self.declarations.functions.get(&function)) else {
            return;
        };
        let identity = declared.identity.unwrap_or_else(|| {
            let identity = self.hidden_variable(TypeId::INT, span);
            self.program.variables[identity].owner = owner;
            self.declarations.variables[identity].initialised_at = Some(0);
            identity
        });
        self.program.functions[function].identity = Some(identity);
        self.mention_variable(identity);
    }

    pub fn mention_instance(&mut self, function: FunctionId, arguments: &[TypeId], span: Span) {
        let parameters = self.program.functions[function].type_parameters.clone();
        let enclosing: Vec<FunctionId> = self.enclosing(self.function.id).collect();
        if enclosing.contains(&function) && *parameters != *arguments {
            if !arguments.iter().any(|&argument| self.types.is_erroneous(argument)) {
                self.report(span, CallError::PolymorphicRecursion);
            }
            return;
        }
        let in_scope: Vec<TypeId> =
            enclosing.iter().flat_map(|&f| self.program.functions[f].type_parameters.to_vec()).collect();
        for (&to, &argument) in parameters.iter().zip(arguments) {
            self.check_constraint(to, argument, span);
            for &from in &in_scope {
                if self.mentions_parameter(argument, from) {
                    self.mentions.instantiations.push(Instantiation { from, to, unchanged: argument == from, span });
                }
            }
        }
    }

    /// A function, and those around it.
    fn enclosing(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> {
        std::iter::successors(Some(function), |&function| self.program.functions[function].parent)
    }

    /// The declared function or module whose statements run the code of `function`, or create it if it is a lambda.
    fn home(&self, function: FunctionId) -> Option<FunctionId> {
        self.enclosing(function).find(|&function| self.program.functions[function].kind != FunctionKind::Lambda)
    }

    /// Runs at the end of a module.
    pub fn resolve_captures(&mut self) {
        let Mentions { variables, functions, instantiations } = std::mem::take(&mut self.mentions);
        let mut mentioners: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
        for mention in functions.iter().filter(|_| !variables.is_empty()) {
            mentioners.entry(mention.of).or_default().push(mention.by);
        }
        let mentioners_of = |function| mentioners.get(&function).into_iter().flatten().copied();
        let (mut globals, mut locals): (Vec<_>, Vec<_>) =
            variables.into_iter().partition(|&(_, variable)| self.program.variables[variable].global);

        let mut seen = FxHashSet::default();
        while let Some((function, variable)) = locals.pop() {
            if self.program.variables[variable].owner != function && seen.insert((function, variable)) {
                self.program.functions[function].captures.push(variable);
                locals.extend(mentioners_of(function).map(|mentioner| (mentioner, variable)));
            }
        }

        // Of the globals that a function needs, only the one initialised last matters, so those are spread first.
        let ready = |variable: VariableId| self.declarations.variables[variable].initialised_at.unwrap_or(u32::MAX);
        let mut last_global = FxHashMap::default();
        globals.sort_unstable_by_key(|&(_, variable)| ready(variable));
        while let Some((function, variable)) = globals.pop() {
            if let std::collections::hash_map::Entry::Vacant(entry) = last_global.entry(function) {
                entry.insert(variable);
                globals.extend(mentioners_of(function).map(|mentioner| (mentioner, variable)));
            }
        }

        let is_declared = |mention: &&Mention| self.program.functions[mention.of].kind == FunctionKind::Declared;
        let too_early = functions.iter().filter(is_declared).filter_map(|mention| {
            let mut needed = self.program.functions[mention.of].captures.iter().chain(last_global.get(&mention.of));
            let home = |variable: VariableId| self.home(self.program.variables[variable].owner);
            let late =
                needed.find(|&&variable| ready(variable) > mention.time && home(variable) == self.home(mention.by))?;
            Some((mention.span, NameError::NeededTooEarly { function: mention.of, variable: *late }))
        });
        for (span, error) in Vec::from_iter(too_early) {
            self.report(span, error);
        }
        for span in endless_specialisations(&instantiations) {
            self.report(span, CallError::PolymorphicRecursion);
        }
    }
}

/// The place of each type argument that wraps a parameter and then comes back to it.
fn endless_specialisations(instantiations: &[Instantiation]) -> Vec<Span> {
    let mut successors: FxHashMap<TypeId, Vec<TypeId>> = FxHashMap::default();
    for instantiation in instantiations {
        successors.entry(instantiation.from).or_default().push(instantiation.to);
    }
    let returns = |instantiation: &&Instantiation| {
        let (mut pending, mut seen) = (vec![instantiation.to], FxHashSet::default());
        while let Some(parameter) = pending.pop() {
            if seen.insert(parameter) {
                pending.extend(successors.get(&parameter).into_iter().flatten());
            }
        }
        seen.contains(&instantiation.from)
    };
    let changing = instantiations.iter().filter(|instantiation| !instantiation.unchanged);
    changing.filter(returns).map(|instantiation| instantiation.span).collect()
}
