//! Functions, closures and calls: lambda lifting for declared functions, and closure conversion for lambdas.
//!
//! ```text
//! function f(a) => a + k;   f.(1)       f(a, k) = a + k;             f(1, k)
//! g = \(a) => a + k;        g.(1)       code(env, a) = a + env.k;    g = new [code, k];  g.code(g, 1)
//! ```
//!
//! So calling a declared function allocates nothing. An optional argument that is left out is passed as void, and the
//! callee runs the default.

use counterpoint_frontend::hir::{Argument, BuiltinBody, Callee, ExprId, FunctionId, FunctionKind, Parameter};
use counterpoint_frontend::types::{FunctionType, Type, TypeId};
use cranelift_entity::EntityRef;

use crate::abi::closure;
use crate::interval::Interval;
use crate::layout::{Image, Slot};
use crate::lower::Body;
use crate::lower::value::typed::{Typed, access};
use crate::lower::worklist::{Helper, Instance, Job, Known};
use crate::ssa::{Access, Class, Condition, FuncId, IntOp, Op, Region, Storage, Terminator, Value, Values};

const FUNCTION: Access = Access { region: Region::Fixed, offset: closure::FUNCTION, storage: Storage::I64 };
/// An identity that is an address is that of a closure which this one captures, so it need not be traced.
const IDENTITY: Access = Access { region: Region::Fixed, offset: closure::IDENTITY, storage: Storage::I64 };

impl Body<'_> {
    /// Lowers a function of the program, and gives its name.
    pub fn source_function(&mut self, instance: Instance) -> String {
        let function = &self.program.functions[instance.function];
        self.substitution = instance.substitution;
        let ty = self.resolve(function.ty);
        let signature = self.signature(ty);
        self.result = signature.result;

        let closure = (function.kind == FunctionKind::Lambda).then(|| self.closure_parameter());
        let arguments = self.parameters(&signature);
        self.count_call();
        self.bind_captures(instance.function, closure);
        function
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(parameter, argument)| self.bind_parameter(parameter, argument));

        let result = match self.program.builtins.get(&instance.function) {
            // A native that a standard module or a host exports is called as a declared function.
            Some(BuiltinBody::Native(id)) => self.call_native(*id, function),
            Some(BuiltinBody::Source { .. }) | None => self.expr_as(function.body, self.result),
        };
        self.build_return(result);
        match (function.name, function.kind) {
            (_, FunctionKind::Module) => "<top level>".to_owned(),
            (Some(name), _) => self.schema.names.text(name).to_owned(),
            (None, _) => "<lambda>".to_owned(),
        }
    }

    pub fn closure_parameter(&mut self) -> Value {
        let closure = self.b.parameter(Class::Word);
        self.b.ranged(closure, Interval::OBJECT)
    }

    /// Takes what a function captures from its closure, or else as further parameters.
    pub fn bind_captures(&mut self, function: FunctionId, closure: Option<Value>) {
        let variables = &self.program.functions[function].captures;
        let types: Vec<_> = variables.iter().map(|&variable| self.capture_type(variable)).collect();
        let captured = match closure {
            Some(closure) => self.captures(closure, &types),
            None => types.iter().map(|&ty| self.parameter(ty)).collect(),
        };
        variables.iter().zip(captured).for_each(|(&variable, value)| self.bind_capture(variable, value));
    }

    pub fn bind_parameter(&mut self, parameter: &Parameter, mut argument: Typed) {
        if let Some(default) = parameter.default {
            let ty = self.variable_type(parameter.variable);
            let absent = self.is_member(&argument, TypeId::VOID);
            let given = self.subject_of(argument).keeping(|member| member != TypeId::VOID);
            argument =
                self.if_else(absent, ty, |this| this.expr_as(default, ty), |this| this.convert_subject(&given, ty));
        }
        self.bind(parameter.variable, argument);
        parameter.unpack.iter().for_each(|&statement| self.statement(statement));
    }

    pub fn build_return(&mut self, result: Typed) {
        let result = self.convert_outcome(self.subject_of(result), self.result);
        if let Some(result) = self.leave_expansion(result) {
            self.b.terminate(Terminator::Return(result.slots));
        }
    }

    pub fn signature(&self, ty: TypeId) -> FunctionType {
        match self.kind(ty) {
            Type::Function(signature) => signature.clone(),
            _ => FunctionType { parameters: Box::default(), result: TypeId::NEVER },
        }
    }

    pub fn parameters(&mut self, signature: &FunctionType) -> Vec<Typed> {
        let receive = |&parameter| {
            let ty = self.schema.passed_type(parameter);
            self.parameter(ty)
        };
        signature.parameters.iter().map(receive).collect()
    }

    pub fn instance(&mut self, function: FunctionId, type_arguments: &[TypeId]) -> Instance {
        let functions = &self.program.functions;
        let enclosing = || std::iter::successors(functions[function].parent, |&outer| functions[outer].parent);
        let in_scope =
            |pair: &(TypeId, TypeId)| enclosing().any(|outer| functions[outer].type_parameters.contains(&pair.0));
        let mut substitution: Vec<_> = self.substitution.iter().copied().filter(in_scope).collect();
        for (&parameter, &argument) in functions[function].type_parameters.iter().zip(type_arguments) {
            substitution.push((parameter, self.resolve(argument)));
        }
        Instance { function, substitution }
    }

    pub fn instance_type(&mut self, instance: &Instance) -> TypeId {
        let ty = self.program.functions[instance.function].ty;
        if instance.substitution.is_empty() { ty } else { self.schema.types.substitute(ty, &instance.substitution) }
    }

    fn request_instance(&mut self, instance: Instance) -> FuncId {
        let span = self.program.functions[instance.function].span;
        self.shared.worklist.request(self.module, Job::Source(instance), span)
    }

    pub fn call(&mut self, callee: &Callee, arguments: &[Argument]) -> Typed {
        match callee {
            Callee::Declared(function, type_arguments) => {
                let instance = self.instance(*function, type_arguments);
                let ty = self.instance_type(&instance);
                let arguments = self.arguments(ty, arguments);
                self.call_instance(instance, arguments)
            }
            Callee::Builtin(function, type_arguments) => self.call_builtin(*function, type_arguments, arguments),
            &Callee::Value(function) => {
                let function = self.value(function);
                let arguments = self.arguments(function.ty, arguments);
                self.call_value(&function, arguments)
            }
        }
    }

    /// Evaluates arguments in the order written, and gives them by position.
    pub fn arguments(&mut self, function: TypeId, arguments: &[Argument]) -> Vec<Typed> {
        let signature = self.signature(function);
        let mut values = vec![Typed::VOID; signature.parameters.len()];
        for argument in arguments {
            let position = argument.position as usize;
            if let Some(parameter) = signature.parameters.get(position) {
                let ty = self.without_void(parameter.ty);
                values[position] = self.expr_as(argument.value, ty);
            }
        }
        values
    }

    pub fn call_instance(&mut self, instance: Instance, arguments: Vec<Typed>) -> Typed {
        let ty = self.instance_type(&instance);
        let signature = self.signature(ty);
        let mut slots = self.pass(&signature, arguments);
        for &variable in &self.program.functions[instance.function].captures {
            slots.extend(self.capture(variable).slots);
        }
        let callee = self.request_instance(instance);
        self.invoke(Op::Call(callee), &slots, signature.result)
    }

    /// Calls a function value, directly if its code is known.
    pub fn call_value(&mut self, function: &Typed, arguments: Vec<Typed>) -> Typed {
        let code = self.known_code(function);
        let signature = self.signature(function.ty);
        let mut slots = self.pass(&signature, arguments);
        slots.insert(0, self.register(function));
        self.invoke(code.map_or(Op::CallClosure, Op::Call), &slots, signature.result)
    }

    pub fn known_code(&self, function: &Typed) -> Option<FuncId> {
        let closure = *function.slots.first()?;
        if let Some(Known::Code(code)) = self.expansions.known(closure) {
            return Some(code);
        }
        match self.b.definition(closure)? {
            (&Op::Closure(code), _) => Some(code),
            (Op::New { .. }, &[code, ..]) => self.b.known(code).map(|index| FuncId::new(index as usize)),
            _ => None,
        }
    }

    pub fn pass(&mut self, signature: &FunctionType, arguments: Vec<Typed>) -> Values {
        let mut slots = Values::new();
        for (&parameter, argument) in
            signature.parameters.iter().zip(arguments.into_iter().chain(std::iter::repeat(Typed::VOID)))
        {
            let ty = self.schema.passed_type(parameter);
            slots.extend(self.convert(argument, ty).slots);
        }
        slots
    }

    pub fn invoke(&mut self, op: Op, arguments: &[Value], result: TypeId) -> Typed {
        let classes = self.classes(result);
        let slots = self.b.emit(op, arguments, &classes);
        self.with_type_ranges(result, slots)
    }

    pub fn function_value(&mut self, id: FunctionId, type_arguments: &[TypeId]) -> Typed {
        let function = &self.program.functions[id];
        let instance = self.instance(id, type_arguments);
        let ty = self.instance_type(&instance);
        let code = match function.kind {
            FunctionKind::Lambda => self.request_instance(instance),
            _ => self.request(Job::Helper(Helper::Value(instance))),
        };
        let identity = match function.identity {
            Some(variable) => self.read_variable(variable).slots[0],
            None if function.kind == FunctionKind::Declared && function.captures.is_empty() => {
                return Typed::scalar(ty, self.b.constant(Op::Closure(code)));
            }
            None => self.b.word(0),
        };
        let captured: Vec<_> = function.captures.iter().map(|&variable| self.capture(variable)).collect();
        Typed::scalar(ty, self.closure(code, identity, &captured))
    }

    pub fn bound_method(&mut self, method: FunctionId, type_arguments: &[TypeId], object: ExprId, ty: TypeId) -> Typed {
        let (instance, object) = (self.instance(method, type_arguments), self.value(object));
        let (code, identity) = (self.request(Job::Helper(Helper::Method(instance))), self.b.word(0));
        Typed::scalar(ty, self.closure(code, identity, &[object]))
    }

    /// Gives a declared function its identity for this run of its block. It is odd, and so never an address.
    pub fn declare(&mut self, function: FunctionId) {
        let Some(variable) = self.program.functions[function].identity else { return };
        let counter = self.shared.globals.identity_counter(self.module);
        let count = self.b.word_op(Op::LoadGlobal(counter), &[]);
        let next = self.b.int_by(IntOp::Add, count, 2);
        self.b.emit(Op::StoreGlobal(counter), &[next], &[]);
        let identity = self.b.int_by(IntOp::Add, count, 1);
        self.bind(variable, Typed::int(identity));
    }

    pub fn identity_of(&mut self, closure: Value) -> Value {
        let identity = self.b.load(IDENTITY, closure, Interval::FULL);
        let is_own = self.b.compare_with(Condition::Eq, identity, 0);
        self.b.select(is_own, closure, identity)
    }

    pub fn closure(&mut self, code: FuncId, identity: Value, captured: &[Typed]) -> Value {
        let image = self.capture_image(captured.iter().map(|value| value.ty));
        let fields = [FUNCTION, IDENTITY].into_iter().chain(image.slots.iter().map(|slot| access(Region::Fixed, slot)));
        let mut values = vec![self.b.word(code.index() as i64), identity];
        values.extend(captured.iter().flat_map(|value| &value.slots));
        self.b.word_op(Op::New { size: closure::CAPTURES + image.shape.stride, fields: fields.collect() }, &values)
    }

    pub fn captures(&mut self, closure: Value, types: &[TypeId]) -> Vec<Typed> {
        let image = self.capture_image(types.iter().copied());
        let mut slots = self.load_slots(&image.slots, Region::Fixed, closure).into_iter();
        types
            .iter()
            .map(|&ty| Typed { ty, slots: slots.by_ref().take(self.schema.layout(ty).image.slots.len()).collect() })
            .collect()
    }

    fn capture_image(&mut self, types: impl Iterator<Item = TypeId>) -> Image {
        let slots: Vec<Slot> = types.flat_map(|ty| self.schema.layout(ty).image.slots.to_vec()).collect();
        let mut image = self.schema.image(slots);
        image.slots.iter_mut().for_each(|slot| slot.offset += closure::CAPTURES);
        image
    }
}
