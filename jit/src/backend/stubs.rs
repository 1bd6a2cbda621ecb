//! The small pieces of code, one of each for a signature, that move values between registers and the interpreter's frames.

use counterpoint_ir::ssa::{Class, Signature};
use counterpoint_runtime::vm::Addresses;
use cranelift_codegen::ir::{self, InstBuilder, StackSlotData, StackSlotKind, Value, types::I64};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;

use super::{Backend, Error, MachineCode};
use crate::services::{self, CallLowerTier};
use crate::translate::{self, TRUSTED, WORD};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum StubKind {
    /// What Rust calls optimised code through.
    Entry,
    /// What optimised code calls a function of a lower tier through.
    Bridge,
}

impl Backend {
    pub fn stub(&mut self, kind: StubKind, signature: &Signature) -> Result<MachineCode, Error> {
        match kind {
            StubKind::Entry => self.entry_stub(signature),
            StubKind::Bridge => self.bridge(signature),
        }
        self.generate()
    }

    fn entry_stub(&mut self, signature: &Signature) {
        self.one_block(translate::signature_in(CallConv::SystemV, &[Class::Word; 3], &[]), |builder, _, parameters| {
            let (code, frame) = (parameters[0], parameters[1]);
            let arguments = load_all(builder, frame, &signature.parameters);
            let callee = builder.import_signature(translate::signature(signature));
            let call = builder.ins().call_indirect(callee, code, &arguments);
            let results = builder.inst_results(call).to_vec();
            translate::store_all(builder, frame, &results);
            Vec::new()
        });
    }

    fn bridge(&mut self, signature: &Signature) {
        self.one_block(translate::signature(signature), |builder, addresses, parameters| {
            let size = signature.parameters.len().max(signature.results.len()) as u32 * WORD;
            let slot = builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, size, 3));
            let values = builder.ins().stack_addr(I64, slot, 0);
            translate::store_all(builder, values, parameters);
            translate::call_service(builder, addresses, services::plain::<CallLowerTier>(), &[values], None);
            load_all(builder, values, &signature.results)
        });
    }

    /// Builds a function whose body maps its parameters to its results.
    fn one_block(
        &mut self,
        signature: ir::Signature,
        body: impl FnOnce(&mut FunctionBuilder, &Addresses, &[Value]) -> Vec<Value>,
    ) {
        self.build(signature, |builder, addresses| {
            let block = builder.create_block();
            builder.append_block_params_for_function_params(block);
            builder.switch_to_block(block);
            let parameters = builder.block_params(block).to_vec();
            let results = body(builder, addresses, &parameters);
            builder.ins().return_(&results);
            builder.seal_all_blocks();
        });
    }
}

fn load_all(builder: &mut FunctionBuilder, base: Value, classes: &[Class]) -> Vec<Value> {
    let placed = classes.iter().zip((0..).step_by(WORD as usize));
    placed.map(|(&class, offset)| builder.ins().load(translate::machine_type(class), TRUSTED, base, offset)).collect()
}
