//! Expands type aliases, by evaluating their terms to types.
//!
//! ```text
//! type Tree = [left: Tree?, right: Tree?];
//! ```
//!
//! An alias that is met again while it is being expanded, as `Tree` is here, stands as a *hole*. A type with holes is a
//! *draft*. When the outermost term is done, each hole is filled, and the drafts are finished into interned recursive types.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::check::context::Context;
use crate::check::messages::TypeError;
use crate::check::symbols::{Alias, AliasDefinition, AliasId, Instance, Operator, Symbol, Term};
use crate::limits::{MAX_ALIAS_INSTANCES, MAX_TUPLE_ITEMS, MAX_TYPE_DEPTH, MAX_UNION_MEMBERS};
use crate::source::Span;
use crate::syntax::ast::{TypeAlias, TypeParameter};
use crate::types::{Collection, CollectionKind, Members, Step, Type, TypeId};

impl Context<'_> {
    pub fn declare_alias(&mut self, written: &TypeAlias) -> AliasId {
        let id = self.declarations.aliases.push(Alias::new(written.name, written.parameters));
        self.declare(written.name, Symbol::Alias(id));
        id
    }

    /// Defines the aliases of a block, which may refer to one another.
    pub fn define_aliases(&mut self, aliases: &[(AliasId, &TypeAlias)]) {
        for &(id, written) in aliases {
            let outer = self.scopes.enter();
            let (bounds, defaults) = self.alias_parameters(written.parameters);
            let body = self.term(written.ty);
            self.leave_scope(outer, written.ty.span);
            self.declarations.aliases[id].definition = Some(Arc::new(AliasDefinition { bounds, defaults, body }));
        }
        for &(id, written) in aliases {
            self.check_alias(id, written);
        }
    }

    /// Declares the parameters of an alias, and gives their bounds and their defaults.
    pub(super) fn alias_parameters(&mut self, written: &[TypeParameter]) -> (Vec<Option<Term>>, Vec<Option<Term>>) {
        let read = |(position, parameter): (usize, &TypeParameter)| {
            let terms = [parameter.bound, parameter.default].map(|ty| ty.map(|ty| self.term(ty)));
            self.declare(parameter.name, Symbol::Argument(position));
            <(_, _)>::from(terms)
        };
        written.iter().enumerate().map(read).unzip()
    }

    /// Expands an alias on its own parameters, so that its errors show even if it is never used.
    fn check_alias(&mut self, id: AliasId, written: &TypeAlias) {
        let Some(definition) = self.declarations.aliases[id].definition.clone() else { return };
        let errors = self.diagnostics.count();
        let mut parameters = Members::new();

        for ((parameter, bound), default) in written.parameters.iter().zip(&definition.bounds).zip(&definition.defaults)
        {
            let bound = bound.as_ref().map_or(TypeId::ANYTHING, |bound| self.evaluate_fully(bound, &parameters));
            if let Some(default) = default {
                let ty = self.evaluate_fully(default, &parameters);
                self.check_bound(ty, bound, default.span);
            }
            parameters.push(self.new_type_parameter(parameter.name.name, bound));
            self.expansion.stand_ins.clone_from(&parameters);
        }
        let draft = self.instance(id, parameters, written.name.span);
        self.declarations.aliases[id].ty = self.finish_expansion(draft);
        self.expansion.stand_ins.clear();
        if self.diagnostics.count() > errors {
            self.declarations.aliases[id].definition = None;
        }
    }

    pub fn evaluate_fully(&mut self, term: &Term, arguments: &[TypeId]) -> TypeId {
        let draft = self.evaluate(term, arguments);
        self.finish_expansion(draft)
    }

    fn finish_expansion(&mut self, draft: TypeId) -> TypeId {
        let mut checked = FxHashSet::default();
        self.finish_instances();
        while let Some((id, arguments, span)) = self.expansion.uses.pop() {
            let arguments: Members = arguments.iter().map(|&argument| self.types.finish_draft(argument)).collect();
            let definition = self.declarations.aliases[id].definition.clone();
            let Some(definition) = definition.filter(|_| checked.insert((span, arguments.clone()))) else { continue };
            for (bound, &argument) in definition.bounds.iter().zip(&arguments) {
                let bound = bound.as_ref().map_or(TypeId::ANYTHING, |bound| self.evaluate(bound, &arguments));
                self.finish_instances();
                let bound = self.types.finish_draft(bound);
                self.check_bound(argument, bound, span);
            }
        }
        (self.expansion.generic_instances, self.expansion.exhausted) = (0, false);
        self.types.finish_draft(draft)
    }

    fn finish_instances(&mut self) {
        for (id, drafts) in std::mem::take(&mut self.expansion.begun) {
            let Some(Instance::Done(draft)) = self.declarations.aliases[id].instances.remove(&drafts) else { continue };
            let ty = self.types.finish_draft(draft);
            let arguments: Members = drafts.iter().map(|&argument| self.types.finish_draft(argument)).collect();
            let alias = &mut self.declarations.aliases[id];
            self.types.name_type(ty, alias.name.name, &arguments);
            if arguments.is_empty() || !self.types.is_erroneous(ty) {
                alias.instances.insert(arguments, Instance::Done(ty));
            }
        }
    }

    fn evaluate(&mut self, term: &Term, arguments: &[TypeId]) -> TypeId {
        let mut operands: Members = term.operands.iter().map(|operand| self.evaluate(operand, arguments)).collect();
        let span = term.span;
        let ty = match &term.operator {
            Operator::Known(ty) => return *ty,
            Operator::Argument(position) => return arguments[*position],
            Operator::Alias(id) => return self.alias_use(*id, operands, span),
            Operator::Compound(form) => {
                let mut parts = operands.drain(..);
                self.types.intern(form.clone().map_parts(|_| parts.next().unwrap_or(TypeId::ERROR)))
            }
            &Operator::UniformMap { mutable } => {
                let map = Collection { kind: CollectionKind::Map, key: operands[0], value: operands[0], mutable };
                self.types.intern(Type::Collection(map))
            }
            Operator::Repeat(count) => match usize::try_from(*count) {
                Ok(count @ ..=MAX_TUPLE_ITEMS) => self.types.tuple(std::iter::repeat_n(operands[0], count)),
                Ok(_) => self.invalid_type(span, TypeError::TooManyItems),
                Err(_) => self.invalid_type(span, TypeError::NegativeCount),
            },
            Operator::Union => self.types.union(operands),
            Operator::Intersection => {
                operands.into_iter().reduce(|a, b| self.intersection(a, b, span)).unwrap_or(TypeId::ANYTHING)
            }
            Operator::Mutable => self.mutable(operands[0], span),
            Operator::Access(step) => self.entry_type(operands[0], *step, span),
        };
        if matches!(self.types.get(ty), Type::Union(members) if members.len() > MAX_UNION_MEMBERS) {
            return self.invalid_type(span, TypeError::TooManyMembers);
        }
        if self.types.depth(ty) > MAX_TYPE_DEPTH && std::mem::replace(&mut self.expansion.exhausted, true) {
            return TypeId::ERROR;
        }
        self.within_depth(ty, span)
    }

    fn alias_use(&mut self, id: AliasId, mut arguments: Members, span: Span) -> TypeId {
        let Some(definition) = self.declarations.aliases[id].definition.clone() else { return TypeId::ERROR };
        for default in definition.defaults[arguments.len()..].iter().flatten() {
            let argument = self.one_alias_deeper(id, span, |this| this.evaluate(default, &arguments));
            arguments.push(argument);
        }
        if definition.bounds.iter().any(Option::is_some) {
            self.expansion.uses.push((id, arguments.clone(), span));
        }
        self.instance(id, arguments, span)
    }

    fn instance(&mut self, id: AliasId, arguments: Members, span: Span) -> TypeId {
        let alias = &mut self.declarations.aliases[id];
        let Some(definition) = alias.definition.clone() else { return TypeId::ERROR };
        match alias.instances.get_mut(&arguments) {
            Some(Instance::Done(ty)) => return *ty,
            Some(Instance::Open(hole)) => {
                let hole = *hole.get_or_insert_with(|| self.types.hole());
                self.expansion.holes.insert(hole, (id, arguments));
                return hole;
            }
            None => alias.instances.insert(arguments.clone(), Instance::Open(None)),
        };
        self.expansion.begun.push((id, arguments.clone()));
        self.expansion.generic_instances += usize::from(!arguments.is_empty());
        let mut ty = self.one_alias_deeper(id, span, |this| this.evaluate(&definition.body, &arguments));
        if let Some(Instance::Open(Some(hole))) = self.declarations.aliases[id].instances.remove(&arguments) {
            if self.types.expand(ty).contains(&hole) {
                let name = self.declarations.aliases[id].name;
                ty = self.invalid_type(name.span, TypeError::DefinedAsItself(name.name));
            }
            self.expansion.holes.remove(&hole);
            self.types.fill(hole, ty);
        }
        self.declarations.aliases[id].instances.insert(arguments, Instance::Done(ty));
        ty
    }

    /// Goes one alias deeper, within the limits. An alias that passes them is given up.
    fn one_alias_deeper(&mut self, id: AliasId, span: Span, expand: impl FnOnce(&mut Self) -> TypeId) -> TypeId {
        let alias = &mut self.declarations.aliases[id];
        if alias.definition.is_none() || self.expansion.exhausted {
            return TypeId::ERROR;
        }
        if self.expansion.depth >= MAX_TYPE_DEPTH || self.expansion.generic_instances > MAX_ALIAS_INSTANCES {
            (alias.definition, self.expansion.exhausted) = (None, true);
            let name = alias.name.name;
            return self.invalid_type(span, TypeError::EndlessExpansion(name));
        }
        self.expansion.depth += 1;
        let ty = expand(self);
        self.expansion.depth -= 1;
        ty
    }

    /// The members of a draft, with the aliases among them that are still open expanded once more.
    fn unfolded(&mut self, draft: TypeId, span: Span) -> TypeId {
        let mut members = self.types.expand(draft);
        for member in &mut members {
            let hole = *member;
            let Some((id, arguments)) = self.expansion.holes.remove(&hole) else { continue };
            if let Some(definition) = self.declarations.aliases[id].definition.clone() {
                self.expansion.generic_instances += 1;
                let content = self.one_alias_deeper(id, span, |this| this.evaluate(&definition.body, &arguments));
                *member = self.unfolded(content, span);
            }
            self.expansion.holes.insert(hole, (id, arguments));
        }
        if members.iter().any(|&member| self.types.is_hole(member)) {
            return self.invalid_type(span, TypeError::DependsOnItself);
        }
        self.types.union(members)
    }

    fn intersection(&mut self, a: TypeId, b: TypeId, span: Span) -> TypeId {
        let (a, b) = (self.unfolded(a, span), self.unfolded(b, span));
        match self.types.intersect(a, b, self.names) {
            _ if a == TypeId::ERROR || b == TypeId::ERROR => TypeId::ERROR,
            Some(ty) => ty,
            None if self.mentions_stand_in(a) || self.mentions_stand_in(b) => TypeId::ERROR,
            None => self.invalid_type(span, TypeError::NoIntersection(a, b)),
        }
    }

    fn mentions_stand_in(&mut self, draft: TypeId) -> bool {
        let stand_ins = self.expansion.stand_ins.clone();
        let is_unsure = self.types.is_draft(draft);
        self.types.is_generic(draft)
            && stand_ins.iter().any(|&parameter| is_unsure || self.mentions_parameter(draft, parameter))
    }

    fn mutable(&mut self, operand: TypeId, span: Span) -> TypeId {
        let operand = self.unfolded(operand, span);
        let is_reference =
            |member: &TypeId| matches!(self.types.get(*member), Type::Collection(_) | Type::Class(_) | Type::Error);
        let present = self.types.members(operand).into_iter().filter(|&m| m != TypeId::NULL && m != TypeId::VOID);
        let present: Members = present.collect();
        if present.is_empty() || !present.iter().all(is_reference) {
            return self.invalid_type(span, TypeError::MutOfValue(operand));
        }
        self.types.map_members(operand, |types, member| match *types.get(member) {
            Type::Collection(collection) => types.intern(Type::Collection(Collection { mutable: true, ..collection })),
            _ => types.with_mutability(member, true),
        })
    }

    /// The type of a public field, which the class need not have been given yet.
    fn field_type(&mut self, class: TypeId, step: Step, span: Span) -> Option<TypeId> {
        let (class, Step::Key(name)) = (self.types.as_class(class)?.clone(), step) else { return None };
        let info = self.declarations.classes.by_id.get(&class.id)?;
        let (alias, term) = (info.alias, info.field_terms.get(&name)?.clone());
        Some(self.one_alias_deeper(alias, span, |this| this.evaluate(&term, &class.arguments)))
    }

    fn entry_type(&mut self, base: TypeId, step: Step, span: Span) -> TypeId {
        let written = self.unfolded(base, span);
        let base = self.types.erase_parameters(written);
        let mut entries = Members::new();
        for member in self.types.members(base) {
            if let Some(field) = self.field_type(member, step, span) {
                entries.push(field);
                continue;
            }
            let Some(lookup) =
                self.types.look_up(self.names, member, step, None).filter(|_| !self.types.has_class(member))
            else {
                let error = if base == written {
                    TypeError::NoEntry(member, step)
                } else {
                    TypeError::NoEntryInBound(written, step)
                };
                return self.invalid_type(span, error);
            };
            entries.push(lookup.plain_access_type(self.types));
        }
        self.types.union(entries)
    }
}
