//! Functions that lowering makes for itself. Each is made once, and is hidden from stack traces.

use counterpoint_frontend::types::TypeId;

use crate::lower::Body;
use crate::lower::value::typed::Typed;
use crate::lower::worklist::{Helper, Instance, Job};
use crate::ssa::{Op, Region, Value};

impl Body<'_> {
    pub fn call_helper(&mut self, helper: Helper, arguments: &[Value], result: TypeId) -> Typed {
        let callee = self.request(Job::Helper(helper));
        self.invoke(Op::Call(callee), arguments, result)
    }

    /// Lowers a helper, and gives its name.
    pub fn helper(&mut self, helper: Helper) -> &'static str {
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
            Helper::Method(instance) => ("call", self.call_bound(instance)),
            Helper::Adapter { from, to } => {
                let (function, signature) = (self.wrapped_function(from), self.signature(to));
                let arguments = self.parameters(&signature);
                let result = self.call_value(&function, arguments);
                ("adapt", self.convert_outcome(self.subject_of(result), signature.result))
            }
            Helper::Attempt { function, outcome } => {
                let function = self.wrapped_function(function);
                let success = self.succeed(&function, outcome);
                ("attempt", Typed::int(self.boxed(&success)))
            }
            Helper::Builtin { instance, known, .. } => ("builtin", self.expand_apart(instance, &known)),
        };
        self.result = result.ty;
        self.build_return(result);
        name
    }

    pub fn boxed(&mut self, value: &Typed) -> Value {
        let layout = self.schema.layout(value.ty);
        self.allocate(&layout.image, Region::Fixed, &value.slots)
    }

    /// Takes a closure as the first parameter, and gives the function that is its one capture.
    fn wrapped_function(&mut self, ty: TypeId) -> Typed {
        let closure = self.closure_parameter();
        self.captures(closure, &[ty]).swap_remove(0)
    }

    fn call_bound(&mut self, method: Instance) -> Typed {
        let ty = self.instance_type(&method);
        let mut signature = self.signature(ty);
        let closure = self.closure_parameter();
        let receiver = signature.parameters[0].ty;
        signature.parameters = signature.parameters[1..].into();
        let mut arguments = self.parameters(&signature);
        arguments.splice(0..0, self.captures(closure, &[receiver]));
        self.call_instance(method, arguments)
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
