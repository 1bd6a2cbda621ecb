//! Calls of functions, closures, built-ins and services.

use counterpoint_ir::abi;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Class, FuncId, InstData, Op, Signature, Value};
use counterpoint_runtime::vm::{Addresses, SiteKind};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, AbiParam, ExtFuncData, ExternalName, InstBuilder, UserExternalName};
use cranelift_codegen::ir::{MemFlagsData, StackSlotData, StackSlotKind};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;

use super::{TRUSTED, Translator, WORD, signature, signature_in, store_all};
use crate::services::{self, Address, Resolve};

pub fn call_service(
    builder: &mut FunctionBuilder,
    addresses: &Addresses,
    service: Address,
    arguments: &[ir::Value],
    result: Option<Class>,
) -> ir::Inst {
    let control = builder.ins().iconst(I64, addresses.control as i64);
    let mut arguments = [&[control], arguments].concat();
    if service.convention == CallConv::PreserveAll {
        arguments.iter_mut().for_each(|word| *word = builder.ins().bitcast(F64, MemFlagsData::new(), *word));
    }
    let mut signature = signature_in(service.convention, &[], result.as_slice());
    signature.params.extend(arguments.iter().map(|&value| AbiParam::new(builder.func.dfg.value_type(value))));
    let (signature, code) = (builder.import_signature(signature), builder.ins().iconst(I64, service.address as i64));
    builder.ins().call_indirect(signature, code, &arguments)
}

impl Translator<'_, '_> {
    pub(super) fn service(&mut self, service: Address, arguments: &[ir::Value], result: Option<Class>) -> ir::Inst {
        call_service(self.builder, self.addresses, service, arguments, result)
    }

    pub(super) fn control_word(&mut self, offset: usize) -> ir::Value {
        let control = self.word(self.addresses.control as u64);
        self.builder.ins().load(I64, TRUSTED, control, offset as i32)
    }

    pub(super) fn call(&mut self, inst: &InstData) {
        let classes = |values: &[Value]| values.iter().map(|&value| self.function.class(value)).collect();
        let classes = Signature { parameters: classes(&inst.arguments), results: classes(&inst.results) };
        let signature = self.builder.import_signature(signature(&classes));
        let call = match inst.op {
            Op::Call(callee) => {
                let (callee, arguments) = (self.import(callee, signature), self.all(&inst.arguments));
                self.builder.ins().call(callee, &arguments)
            }
            _ => {
                let closure = self.value(inst.arguments[0]);
                let function = self.builder.ins().load(I64, TRUSTED, closure, abi::closure::FUNCTION.cast_signed());
                let (code, arguments) = (self.entry_point(function), self.all(&inst.arguments));
                self.builder.ins().call_indirect(signature, code, &arguments)
            }
        };
        self.take_results(inst, call);
    }

    fn import(&mut self, callee: FuncId, signature: ir::SigRef) -> ir::FuncRef {
        let name = self.builder.func.declare_imported_user_function(UserExternalName::new(0, callee.as_u32()));
        let name = ExternalName::user(name);
        self.builder.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
    }

    /// The code to call for the function with this index, whatever its tier.
    fn entry_point(&mut self, function: ir::Value) -> ir::Value {
        let (table, offset) = (self.word(self.addresses.entry_points as u64), self.multiply(function, WORD.into()));
        let address = self.builder.ins().iadd(table, offset);
        let compiled = self.builder.ins().load(I64, TRUSTED, address, 0);
        let (resolve, done) = (self.cold_block(), self.new_block());
        self.builder.ins().brif(compiled, done, &[compiled.into()], resolve, &[]);

        self.builder.switch_to_block(resolve);
        self.service(services::preserving::<Resolve>(self.has_floats), &[function], None);
        let resolved = self.builder.ins().load(I64, TRUSTED, address, 0);
        self.builder.ins().jump(done, &[resolved.into()]);

        let code = self.builder.append_block_param(done, I64);
        self.builder.switch_to_block(done);
        code
    }

    pub(super) fn call_builtin(&mut self, builtin: Builtin, inst: &InstData) {
        let mut arguments = self.all(&inst.arguments);
        if builtin.registers().is_none() {
            let area = self.argument_area(arguments.len() as u32 * WORD);
            store_all(self.builder, area, &arguments);
            arguments = [area, self.word(arguments.len() as u64)].into_iter().collect();
        }
        self.mark(SiteKind::Builtin(builtin));
        let call = self.service(services::builtin(builtin), &arguments, builtin.result());
        self.take_results(inst, call);
    }

    fn argument_area(&mut self, size: u32) -> ir::Value {
        let empty = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3);
        let slot = *self.argument_area.get_or_insert_with(|| self.builder.create_sized_stack_slot(empty));
        let data = &mut self.builder.func.sized_stack_slots[slot];
        data.size = data.size.max(size);
        self.builder.ins().stack_addr(I64, slot, 0)
    }

    fn take_results(&mut self, inst: &InstData, call: ir::Inst) {
        for (&result, &value) in inst.results.iter().zip(self.builder.inst_results(call)) {
            self.values[result] = Some(value);
        }
    }
}
