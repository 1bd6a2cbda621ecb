//! The parts of templates that jump, count and call.

use std::mem::offset_of;

use counterpoint_ir::abi;
use counterpoint_ir::ssa::{Condition, FuncId, IntOp, Storage};
use counterpoint_runtime::bytecode::{Counter, FrameSlot, Header, Instruction, Link, Operand, Target};
use counterpoint_runtime::vm::{BASELINE_MARK, Control};

use super::{Compiler, constant, control, slot};
use crate::assembler::Register::{EntryPoints, Result, Stack, Temp1, Temp2, Temp3};
use crate::assembler::{Encode, Flags, Label, Source, at};

const WORD: u32 = size_of::<u64>() as u32;

impl Compiler<'_> {
    pub(super) fn label_of(&self, Target(bytes): Target) -> Label {
        Label(self.position.wrapping_add_signed(bytes as isize / size_of::<Instruction>() as isize))
    }

    pub(super) fn always_slow(&mut self) {
        let slow = self.slow_path();
        self.code.jump(slow);
    }

    pub(super) fn slow_if(&mut self, flags: Flags) {
        let slow = self.slow_path();
        self.code.jump_if(flags, slow);
    }

    pub(super) fn slow_when(&mut self, condition: Condition, a: impl Into<Source>, b: impl Into<Source>) {
        let holds = self.code.compare(condition, a.into(), b.into());
        self.slow_if(holds);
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
        self.load(Result, selector);
        self.code.load(Temp1, Source::Constant(last.into()));
        let is_beyond = self.code.compare(Condition::Above, Result.into(), Temp1.into());
        self.code.load_if(is_beyond, Result, Temp1.into());
        self.code.jump_into_table();
    }

    /// Leaves the counter's address in `Temp1`.
    pub(super) fn count(&mut self, counter: *const Counter) {
        self.code.load(Temp1, constant(counter.addr()));
        self.code.increment(at(Temp1, Counter::COUNT as u32));
    }

    pub(super) fn tick(&mut self, counter: *const Counter) {
        self.count(counter);
        self.slow_when(Condition::AboveOrEq, at(Temp1, Counter::COUNT as u32), at(Temp1, Counter::ALARM as u32));
    }

    /// A request to stop sets the limit of frames to zero.
    pub(super) fn poll(&mut self) {
        self.slow_when(Condition::Eq, control(Control::FRAME_LIMIT), constant(0));
    }

    pub(super) fn call(&mut self, callee: FuncId, link: Link, arguments: [FrameSlot; 2]) {
        self.code.load(Result, at(EntryPoints, callee.as_u32() * WORD).into());
        self.call_entry_point(link, arguments);
    }

    /// The closure is the first argument.
    pub(super) fn call_closure(&mut self, link: Link, arguments: [FrameSlot; 2]) {
        self.load(Result, arguments[0]);
        self.code.read(Storage::U32, Result, at(Result, abi::closure::FUNCTION));
        self.int(IntOp::Shl, Source::Constant(WORD.ilog2().into()));
        self.int(IntOp::Add, EntryPoints.into());
        self.code.load(Result, at(Result, 0).into());
        self.call_entry_point(link, arguments);
    }

    /// Calls the baseline code in `Result`. A function of any other tier takes the slow path, as does a full stack.
    fn call_entry_point(&mut self, link: Link, [a, b]: [FrameSlot; 2]) {
        let frame = Temp2;
        self.slow_when(Condition::Eq, Result, constant(0));
        self.code.load_address(frame, slot(FrameSlot(link.distance)));
        self.slow_when(Condition::Above, frame, control(Control::FRAME_LIMIT));
        self.slow_when(Condition::Below, Stack, control(Control::STACK_LIMIT));

        self.load(Temp1, a);
        self.load(Temp3, b);
        self.code.write(Storage::I64, at(frame, 0), Temp1.into());
        self.code.write(Storage::I64, at(frame, WORD), Temp3.into());
        // The header is only for stack walks, since the callee returns by the machine's stack.
        let in_header = |offset: usize| at(frame, offset.wrapping_sub(size_of::<Header>()) as u32);
        let (call, distance) = (constant(self.instruction_address() + BASELINE_MARK), constant(link.distance as usize));
        self.code.write(Storage::I64, in_header(offset_of!(Header, call)), call);
        self.code.write(Storage::U32, in_header(offset_of!(Header, link.distance)), distance);

        self.code.call_baseline(frame);
        self.store(link.to, Result);
    }
}
