//! Guards and limits: one test on the hot path, and the rest in cold blocks.

use counterpoint_ir::builtin::Effect;
use counterpoint_ir::ssa::{Condition, Fault, Op, Value};
use counterpoint_runtime::vm::{Control, SiteKind};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, TrapCode};

use super::{TRUSTED, Translator};
use crate::services::{self, Address, ColdCall, FAULTS, Poll, Raise, StackLimit};

impl Translator<'_, '_> {
    pub(super) fn guard(&mut self, condition: Condition, fault: Fault, a: Value, b: Value) {
        let (holds, next) = (self.compare(condition, a, b), self.new_block());
        self.branch_or_raise(holds, next, &[], fault, |this| [a, b].map(|operand| this.value(operand)));
        self.builder.switch_to_block(next);
    }

    pub(super) fn index(&mut self, index: Value, count: Value) -> ir::Value {
        let (from_end, done) = (self.cold_block(), self.new_block());
        let position = self.builder.append_block_param(done, I64);
        let (as_written, within) = (self.value(index), self.compare(Condition::Below, index, count));
        self.builder.ins().brif(within, done, &[as_written.into()], from_end, &[]);

        self.builder.switch_to_block(from_end);
        let limit = self.value(count);
        let shifted = self.builder.ins().iadd(as_written, limit);
        let within = self.builder.ins().icmp(IntCC::UnsignedLessThan, shifted, limit);
        // The error is worked out from the sum, which can then take the index's register and spare the usual path a copy.
        self.branch_or_raise(within, done, &[shifted.into()], Fault::IndexFromEnd, |_| [shifted, limit]);
        self.builder.switch_to_block(done);
        position
    }

    fn branch_or_raise(
        &mut self,
        holds: ir::Value,
        next: ir::Block,
        passed: &[ir::BlockArg],
        fault: Fault,
        operands: impl FnOnce(&mut Self) -> [ir::Value; 2],
    ) {
        let known = self.faults.get(&(self.origin, fault)).copied().filter(|_| !fault.is_index());
        let failed = known.unwrap_or_else(|| self.cold_block());
        self.builder.ins().brif(holds, next, passed, failed, &[]);
        if known.is_none() {
            self.faults.insert((self.origin, fault), failed);
            self.builder.switch_to_block(failed);
            let number = FAULTS.iter().position(|&listed| listed == fault).expect("every fault is listed");
            let mut arguments = vec![self.word(number as u64)];
            arguments.extend(fault.is_index().then(|| operands(self)).into_iter().flatten());
            self.service(services::plain::<Raise>(), &arguments, None);
            self.end_path();
        }
    }

    /// Ends a block after a call that never returns.
    pub(super) fn end_path(&mut self) {
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }

    /// A function that runs no other cannot recurse, and its own frame fits in the stack's headroom.
    pub(super) fn check_stack_on_entry(&mut self) {
        let mut insts = self.cfg.order().iter().flat_map(|&block| &self.function.blocks[block].insts);
        let calls = insts.any(|&inst| match self.function.insts[inst].op {
            Op::Call(_) | Op::CallClosure => true,
            Op::Builtin(builtin) => builtin.effect() == Effect::Anything,
            _ => false,
        });
        if calls {
            self.mark(SiteKind::Entry);
            self.check_stack(services::preserving::<StackLimit>(self.has_floats));
        }
    }

    pub(super) fn count_cold_call(&mut self) {
        let Some(reporter) = self.role.reporter else { return };
        let (control, offset) = (self.word(self.addresses.control as u64), Control::COLD_CALLS_LEFT as i32);
        let left = self.builder.ins().load(I64, TRUSTED, control, offset);
        let left = self.builder.ins().iadd_imm_s(left, -1);
        self.builder.ins().store(TRUSTED, left, control, offset);
        let (report, next) = (self.cold_block(), self.new_block());
        let has_more = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, left, 0);
        self.builder.ins().brif(has_more, next, &[], report, &[]);
        self.builder.switch_to_block(report);
        let arguments =
            [reporter, self.function.origins[self.origin].function.as_u32().into()].map(|word| self.word(word));
        self.service(services::preserving::<ColdCall>(self.has_floats), &arguments, None);
        self.builder.ins().jump(next, &[]);
        self.builder.switch_to_block(next);
    }

    /// A request to stop raises the stack limit, so this is the same test.
    pub(super) fn poll(&mut self) {
        self.check_stack(services::preserving::<Poll>(self.has_floats));
    }

    fn check_stack(&mut self, service: Address) {
        let (stack, limit) = (self.builder.ins().get_stack_pointer(I64), self.control_word(Control::STACK_LIMIT));
        let (hit, next) = (self.cold_block(), self.new_block());
        let within = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, stack, limit);
        self.builder.ins().brif(within, next, &[], hit, &[]);
        self.builder.switch_to_block(hit);
        self.service(service, &[], None);
        self.builder.ins().jump(next, &[]);
        self.builder.switch_to_block(next);
    }
}
