//! Calls of the built-ins that are written in Counterpoint, or that are natives.
//!
//! The body is *expanded*: lowered in place of the call, as a macro would be.
//!
//! ```text
//! xs.fold.(0, \(a, x) => a + x)   →   total = 0; for item of xs do { total = lambda(total, item); }; total
//! ```
//!
//! So it is specialised for its lambda, which it calls directly, and runs in both tiers as the loop written out would. All
//! of it is given the span of the call, which is where errors, traces and profiles then point.

use counterpoint_frontend::hir::{Argument, BuiltinBody, ExprKind, FunctionId, FunctionKind};
use counterpoint_frontend::types::{Type, TypeId};
use rustc_hash::FxHashMap;

use crate::lower::Body;
use crate::lower::value::typed::{Join, Typed};
use crate::lower::worklist::{Helper, Instance, Known};
use crate::ssa::{Value, Values};

/// A body of more expressions than this is expanded in a hidden function of its own, one for each call, so that it does
/// not weigh on the code around the call.
const MAX_SIZE_IN_PLACE: usize = 100;

/// The expansions in progress in one function.
#[derive(Default)]
pub struct Expansions {
    /// From the outermost in, each with where its `return`s meet.
    active: Vec<(FunctionId, Join)>,
    known: FxHashMap<Value, Known>,
    /// The closures of the lambdas that are written as arguments.
    lambdas: FxHashMap<Value, FunctionId>,
}

impl Expansions {
    pub fn is_active(&self) -> bool {
        !self.active.is_empty()
    }

    pub fn lambda(&self, closure: Value) -> Option<FunctionId> {
        self.lambdas.get(&closure).copied()
    }

    pub fn known(&self, value: Value) -> Option<Known> {
        self.known.get(&value).copied()
    }
}

impl Body<'_> {
    pub fn call_builtin(&mut self, function: FunctionId, type_arguments: &[TypeId], written: &[Argument]) -> Typed {
        let instance = self.instance(function, type_arguments);
        let ty = self.instance_type(&instance);
        let arguments = self.arguments(ty, written);
        for argument in written {
            let (own, value) = (self.program.exprs[argument.value].ty, &arguments[argument.position as usize]);
            if let ExprKind::Function(lambda, _) = self.program.exprs[argument.value].kind
                && self.program.functions[lambda].kind == FunctionKind::Lambda
                && let [closure] = value.slots[..]
                && self.b.is_reachable()
            {
                self.expansions.lambdas.insert(closure, lambda);
            }
            let own = self.resolve(own);
            if self.collection(own).is_some_and(|own| own.mutable) && self.schema.same_representation(own, value.ty) {
                self.expansions.known.insert(value.slots[0], Known::Unviewed);
            }
        }

        let is_recursive = self.expansions.active.iter().any(|&(active, _)| active == function);
        let is_large =
            matches!(self.program.builtins[&function], BuiltinBody::Source { size } if size > MAX_SIZE_IN_PLACE);
        if !is_recursive && (!is_large || self.expansions.is_active()) {
            return self.expand(instance, arguments);
        }
        let known = arguments.iter().map(|argument| self.known_of(argument)).collect();
        let signature = self.signature(ty);
        let slots: Values = self.pass(&signature, arguments);
        self.call_helper(Helper::Builtin { instance, known, call: self.b.source.span }, &slots, signature.result)
    }

    /// The body of the hidden function that one call is expanded in.
    pub fn expand_apart(&mut self, instance: Instance, known: &[Option<Known>]) -> Typed {
        let ty = self.instance_type(&instance);
        let arguments = self.parameters(&self.signature(ty));
        let facts =
            arguments.iter().zip(known).filter_map(|(argument, &known)| argument.slots.first().copied().zip(known));
        self.expansions.known.extend(facts);
        self.expand(instance, arguments)
    }

    /// Takes a `return` to the end of the innermost expansion. Gives the result back if there is none.
    pub fn leave_expansion(&mut self, result: Typed) -> Option<Typed> {
        let Some((function, mut join)) = self.expansions.active.pop() else { return Some(result) };
        self.arrive(&mut join, result);
        self.expansions.active.push((function, join));
        None
    }

    fn known_of(&self, argument: &Typed) -> Option<Known> {
        let code = matches!(self.kind(argument.ty), Type::Function(_)).then(|| self.known_code(argument)).flatten();
        code.map(Known::Code).or_else(|| self.expansions.known(*argument.slots.first()?))
    }

    fn expand(&mut self, instance: Instance, arguments: Vec<Typed>) -> Typed {
        let (id, function) = (instance.function, &self.program.functions[instance.function]);
        let ty = self.instance_type(&instance);
        let result = self.signature(ty).result;
        let outer_substitution = std::mem::replace(&mut self.substitution, instance.substitution);
        let outer_result = std::mem::replace(&mut self.result, result);
        self.expansions.active.push((id, Join::new(result)));

        function
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(parameter, argument)| self.bind_parameter(parameter, argument));
        let value = match self.program.builtins[&id] {
            BuiltinBody::Native(native) => self.call_native(native, function),
            BuiltinBody::Source { .. } => self.expr_as(function.body, result),
        };
        self.build_return(value);

        (self.substitution, self.result) = (outer_substitution, outer_result);
        let (_, join) = self.expansions.active.pop().expect("it was pushed above");
        self.finish_join(join)
    }
}
