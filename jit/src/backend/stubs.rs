//! The small pieces of code, one of each for a signature, that move values between registers and the interpreter's frames.

use counterpoint_ir::ssa::{Class, Signature};
use counterpoint_runtime::vm::{Stub, Vm};
use cranelift_codegen::ir::{self, InstBuilder, StackSlotData, StackSlotKind, Value, types::I64};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use cranelift_module::Module;

use super::services::{self, Interpret};
use super::{Backend, Error};
use crate::translate::{self, TRUSTED, WORD};

impl Backend {
    /// What the interpreter calls native code of this signature through.
    pub fn entry_stub(&mut self, signature: &Signature) -> Result<Stub, Error> {
        if !self.entry_stubs.contains_key(signature) {
            let own = translate::signature_in(CallConv::SystemV, &[Class::Word; 3], &[]);
            let stub = self.stub(own, |builder, parameters| {
                let (code, frame) = (parameters[0], parameters[1]);
                let arguments = load_all(builder, frame, &signature.parameters);
                let callee = builder.import_signature(translate::signature(signature));
                let call = builder.ins().call_indirect(callee, code, &arguments);
                let results = builder.inst_results(call).to_vec();
                translate::store_all(builder, frame, &results);
                Vec::new()
            })?;
            self.entry_stubs.insert(signature.clone(), stub);
        }
        // SAFETY: the code has that type's convention and parameters.
        Ok(unsafe { std::mem::transmute::<usize, Stub>(self.entry_stubs[signature]) })
    }

    /// What native code calls in place of a function of this signature that is still interpreted.
    pub fn bridge(&mut self, vm: &Vm, signature: &Signature) -> Result<usize, Error> {
        if let Some(&bridge) = self.bridges.get(signature) {
            return Ok(bridge);
        }
        let bridge = self.stub(translate::signature(signature), |builder, parameters| {
            let size = signature.parameters.len().max(signature.results.len()) as u32 * WORD;
            let slot = builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, size, 3));
            let values = builder.ins().stack_addr(I64, slot, 0);
            translate::store_all(builder, values, parameters);
            translate::call_service(builder, vm, services::plain::<Interpret>(), &[values], None);
            load_all(builder, values, &signature.results)
        })?;
        self.bridges.insert(signature.clone(), bridge);
        Ok(bridge)
    }

    /// Compiles a function of one block, whose body maps its parameters to its results.
    fn stub(
        &mut self,
        signature: ir::Signature,
        body: impl FnOnce(&mut FunctionBuilder, &[Value]) -> Vec<Value>,
    ) -> Result<usize, Error> {
        let symbol = self.begin(signature)?;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        let block = builder.create_block();
        builder.append_block_params_for_function_params(block);
        builder.switch_to_block(block);
        let parameters = builder.block_params(block).to_vec();
        let results = body(&mut builder, &parameters);
        builder.ins().return_(&results);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        Ok(self.define(symbol)?.start)
    }
}

fn load_all(builder: &mut FunctionBuilder, base: Value, classes: &[Class]) -> Vec<Value> {
    let placed = classes.iter().zip((0..).step_by(WORD as usize));
    placed.map(|(&class, offset)| builder.ins().load(translate::machine_type(class), TRUSTED, base, offset)).collect()
}
