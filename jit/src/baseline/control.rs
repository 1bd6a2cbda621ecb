//! The parts of templates that jump, count and call.

use std::mem::offset_of;

use counterpoint_ir::abi;
use counterpoint_ir::ssa::{Condition, FuncId, IntOp};
use counterpoint_runtime::bytecode::{Counter, FrameSlot, Header, Instruction, Link, Operand, Target};
use counterpoint_runtime::vm::{BASELINE_MARK, Control};

use super::arithmetic::word;
use super::assembler::{Flags, JUMP_SIZE, Label, RAX, RCX, RDX, RSI, RSP, at, emit};
use super::{Compiler, ENTRY_POINTS, FRAME, control, slot};

const WORD: u32 = size_of::<u64>() as u32;

impl Compiler<'_> {
    pub(super) fn label_of(&self, Target(bytes): Target) -> Label {
        Label(self.position.wrapping_add_signed(bytes as isize / size_of::<Instruction>() as isize))
    }

    pub(super) fn slow_if(&mut self, flags: Flags) {
        let slow = self.slow_path();
        self.code.jump_if(flags, slow);
    }

    pub(super) fn jump_if(&mut self, flags: Flags, target: Target) {
        self.code.jump_if(flags, self.label_of(target));
    }

    pub(super) fn branch(&mut self, condition: Condition, a: FrameSlot, b: Operand, target: Target) {
        let holds = self.compare(condition, a, b);
        self.jump_if(holds, target);
    }

    /// Jumps to one of the jumps that follow.
    pub(super) fn switch(&mut self, selector: FrameSlot, last: u32) {
        self.load(RAX, selector);
        self.code.constant(RCX, last.into());
        emit!(self.code; cmpq_rm RAX, RCX);
        emit!(self.code; cmovaq_rm RAX, RCX);
        emit!(self.code; imulq_rmi_sxl RAX, RAX, JUMP_SIZE);
        self.code.address_of(Label(self.position + 1));
        emit!(self.code; addq_rm RAX, RCX);
        emit!(self.code; jmpq_m RAX);
    }

    /// Leaves the counter's address in `RCX`.
    pub(super) fn count(&mut self, counter: *const Counter) {
        self.code.constant(RCX, counter.addr() as i64);
        emit!(self.code; addq_mi_sxb at(RCX, Counter::COUNT as u32), 1i8);
    }

    pub(super) fn tick(&mut self, counter: *const Counter) {
        self.count(counter);
        emit!(self.code; movq_rm RAX, at(RCX, Counter::COUNT as u32));
        emit!(self.code; cmpq_rm RAX, at(RCX, Counter::ALARM as u32));
        self.slow_if(Flags::ABOVE_OR_EQUAL);
    }

    /// A request to stop sets the limit of frames to zero.
    pub(super) fn poll(&mut self) {
        emit!(self.code; cmpq_mi_sxb control(Control::FRAME_LIMIT), 0i8);
        self.slow_if(Flags::EQUAL);
    }

    pub(super) fn call(&mut self, callee: FuncId, link: Link, arguments: [FrameSlot; 2]) {
        emit!(self.code; movq_rm RAX, at(ENTRY_POINTS, callee.as_u32() * WORD));
        self.call_entry_point(link, arguments);
    }

    /// The closure is the first argument.
    pub(super) fn call_closure(&mut self, link: Link, arguments: [FrameSlot; 2]) {
        self.load(RAX, arguments[0]);
        emit!(self.code; movl_rm RAX, at(RAX, abi::closure::FUNCTION));
        self.int(IntOp::Shl, word(WORD.ilog2()));
        emit!(self.code; addq_rm RAX, ENTRY_POINTS);
        emit!(self.code; movq_rm RAX, at(RAX, 0));
        self.call_entry_point(link, arguments);
    }

    /// Calls the baseline code in `RAX`. A function of any other tier takes the slow path, as does a full stack.
    fn call_entry_point(&mut self, link: Link, [a, b]: [FrameSlot; 2]) {
        emit!(self.code; testq_mr RAX, RAX);
        self.slow_if(Flags::EQUAL);
        emit!(self.code; leaq_rm RDX, slot(FrameSlot(link.distance)));
        emit!(self.code; cmpq_rm RDX, control(Control::FRAME_LIMIT));
        self.slow_if(Flags::ABOVE);
        emit!(self.code; cmpq_rm RSP, control(Control::STACK_LIMIT));
        self.slow_if(Flags::BELOW);

        self.load(RCX, a);
        self.load(RSI, b);
        emit!(self.code; movq_mr at(RDX, 0), RCX);
        emit!(self.code; movq_mr at(RDX, WORD), RSI);
        // The header is only for stack walks, since the callee returns by the machine's stack.
        let in_header = |offset: usize| at(RDX, offset.wrapping_sub(size_of::<Header>()) as u32);
        self.code.constant(RCX, (self.instruction_address() + BASELINE_MARK) as i64);
        emit!(self.code; movq_mr in_header(offset_of!(Header, call)), RCX);
        emit!(self.code; movl_mi in_header(offset_of!(Header, link.distance)), link.distance);

        emit!(self.code; pushq_o FRAME);
        emit!(self.code; movq_rm FRAME, RDX);
        emit!(self.code; callq_m RAX);
        emit!(self.code; popq_o FRAME);
        self.store(link.to, RAX);
    }
}
