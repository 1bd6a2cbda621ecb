//! Functions that lowering makes for itself. Each is made once, and is hidden from stack traces.

use counterpoint_frontend::hir::FunctionId;
use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::TypeId;

use super::expand::Known;
use super::value::Typed;
use super::{Body, Instance, Job};
use crate::ssa::{Op, Region, Value};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Helper {
    /// Builds the tables of constants that have been asked for.
    Tables,
    /// Calls a function with no arguments, and discards its result.
    Start(FunctionId),
    /// Converts a large or recursive tuple or record.
    Convert { from: TypeId, to: TypeId },
    /// Tests a large or recursive tuple or record.
    Test { from: TypeId, to: TypeId },
    /// Copies a value of several slots to the heap, to be a payload.
    Box(TypeId),
    /// The code of a closure that calls a declared function.
    Value(Instance),
    /// The code of a closure that calls another as if it had a supertype.
    Adapter { from: TypeId, to: TypeId },
    /// The code of a closure that calls another and gives a boxed `[ok= true, value= …]`.
    Attempt { function: TypeId, outcome: TypeId },
    /// A large built-in, expanded for one call: it is specialised for what that knows, and profiles point there.
    Builtin { instance: Instance, known: Box<[Option<Known>]>, call: Span },
}

impl Body<'_> {
    pub(super) fn call_helper(&mut self, helper: Helper, arguments: &[Value], result: TypeId) -> Typed {
        let callee = self.request(Job::Helper(helper));
        self.invoke(Op::Call(callee), arguments, result)
    }

    /// Lowers a helper, and gives its name.
    pub(super) fn helper(&mut self, helper: Helper) -> &'static str {
        let (name, result) = match helper {
            Helper::Tables => {
                self.build_pending_tables();
                ("tables", Typed::VOID)
            }
            Helper::Start(function) => {
                let instance = self.instance(function, &[]);
                self.call_instance(instance, Vec::new());
                ("start", Typed::VOID)
            }
            Helper::Convert { from, to } => {
                let value = self.parameter(from);
                ("convert", self.convert_entries(&value, to))
            }
            Helper::Test { from, to } => {
                let value = self.parameter(from);
                ("test", Typed::bool(self.test_entries(&value, to)))
            }
            Helper::Box(ty) => {
                let value = self.parameter(ty);
                ("box", Typed::int(self.boxed(&value)))
            }
            Helper::Value(instance) => ("call", self.call_declared(instance)),
            Helper::Adapter { from, to } => {
                let (function, signature) = (self.wrapped(from), self.signature(to));
                let arguments = self.parameters(&signature);
                let result = self.call_value(&function, arguments);
                ("adapt", self.deliver(self.whole(result), signature.result))
            }
            Helper::Attempt { function, outcome } => {
                let function = self.wrapped(function);
                let success = self.succeed(&function, outcome);
                ("attempt", Typed::int(self.boxed(&success)))
            }
            Helper::Builtin { instance, known, .. } => ("builtin", self.expand_apart(instance, &known)),
        };
        self.result = result.ty;
        self.leave(result);
        name
    }

    pub(super) fn boxed(&mut self, value: &Typed) -> Value {
        let layout = self.schema.layout(value.ty);
        self.allocate(&layout.image, Region::Fixed, &value.slots)
    }

    /// Takes a closure as the first parameter, and gives the function that is its one capture.
    fn wrapped(&mut self, ty: TypeId) -> Typed {
        let closure = self.closure_parameter();
        self.captures(closure, &[ty]).swap_remove(0)
    }

    fn call_declared(&mut self, instance: Instance) -> Typed {
        self.substitution.clone_from(&instance.substitution);
        let closure = self.closure_parameter();
        let ty = self.instance_type(&instance);
        let arguments = self.parameters(&self.signature(ty));
        self.bind_captures(instance.function, Some(closure));
        self.call_instance(instance, arguments)
    }
}
