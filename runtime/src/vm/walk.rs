//! Walks the frames of both tiers, giving the address of the code that each is at.
//!
//! A signal handler may do this at any moment, even halfway through a call between tiers. So it allocates nothing, and
//! follows no link without checking that it leads onward within its stack.

use std::ops::ControlFlow;

use super::control::Register;
use super::{Control, jump};
use crate::bytecode::Header;

/// One stretch of frames in one tier. It lives in the Rust frame that started them.
pub(super) struct Activation {
    /// The address of the activation around it, or zero.
    pub outer: usize,
    pub outer_position: Position,
    pub native: bool,
}

/// Where each tier's innermost frame is.
#[derive(Clone, Copy)]
pub(super) struct Position {
    exit_frame: usize,
    exit_stack: usize,
    instruction: usize,
    frame: usize,
}

/// The machine registers of the innermost frame.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub instruction: usize,
    pub stack: usize,
    pub frame: usize,
}

impl Registers {
    /// Those of the calling Rust function. Only the stack pointer matters outside native code.
    #[inline(always)]
    pub fn here() -> Self {
        Self { instruction: 0, stack: jump::stack_pointer(), frame: 0 }
    }
}

fn holds(range: &[Register; 2], address: usize) -> bool {
    (range[0].get()..range[1].get()).contains(&address)
}

impl Control {
    pub(super) fn position(&self) -> Position {
        Position {
            exit_frame: self.exit_frame.get(),
            exit_stack: self.exit_stack.get(),
            instruction: self.instruction.get(),
            frame: self.frame.get(),
        }
    }

    pub(super) fn set_position(&self, position: Position) {
        self.exit_frame.set(position.exit_frame);
        self.exit_stack.set(position.exit_stack);
        self.instruction.set(position.instruction);
        self.frame.set(position.frame);
    }

    pub(super) fn is_native(&self, address: usize) -> bool {
        holds(&self.code, address)
    }

    /// Visits the frames, innermost first.
    ///
    /// # Safety
    /// The registers must be those of this thread's innermost frame, or of the one that a signal stopped.
    pub(super) unsafe fn walk(
        &self,
        top: Registers,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut address, mut position) = (self.activation.get(), self.position());
        let mut interrupted = self.is_native(top.instruction);
        while address > top.stack {
            // SAFETY: an activation is complete before it is published, and this one's frame is still on the stack.
            let activation = unsafe { &*(address as *const Activation) };
            let read = |at: usize| {
                // SAFETY: everything from the stack pointer up to the activation is stack.
                (top.stack <= at && at < address && at.is_multiple_of(8))
                    .then(|| unsafe { (at as *const usize).read_volatile() })
            };
            if !activation.native {
                self.walk_interpreted(position, visit)?;
            } else if std::mem::take(&mut interrupted) {
                visit(top.instruction)?;
                // SAFETY: the processor is about to run an instruction there, and code is followed by mapped padding.
                let caller = match unsafe { (top.instruction as *const [u8; 3]).read() } {
                    // At `push rbp`, `mov rbp, rsp` and `ret`, the frame pointer is still or already the caller's.
                    [0x55 | 0xc2 | 0xc3, ..] => read(top.stack).zip(Some(top.frame)),
                    [0x48, 0x89, 0xe5] => read(top.stack + 8).zip(Some(top.frame)),
                    _ => read(top.frame.wrapping_add(8)).zip(read(top.frame)),
                };
                self.walk_native(caller, read, visit)?;
            } else {
                self.walk_native(read(position.exit_stack).zip(Some(position.exit_frame)), read, visit)?;
            }
            (address, position) = (activation.outer, activation.outer_position);
        }
        ControlFlow::Continue(())
    }

    /// `next` is a return address and the frame pointer of the code that it returns to.
    fn walk_native(
        &self,
        mut next: Option<(usize, usize)>,
        read: impl Fn(usize) -> Option<usize>,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        while let Some((returning, frame)) = next.filter(|&(returning, _)| self.is_native(returning)) {
            visit(returning - 1)?;
            next = read(frame.wrapping_add(8)).zip(read(frame).filter(|&outer| outer > frame));
        }
        ControlFlow::Continue(())
    }

    fn walk_interpreted(
        &self,
        position: Position,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Position { mut instruction, mut frame, .. } = position;
        while holds(&self.frames, frame.wrapping_sub(size_of::<Header>())) {
            visit(instruction)?;
            // SAFETY: the address is in the interpreter's stack, and any bits make a header.
            let header = unsafe { (frame as *const Header).sub(1).read_volatile() };
            if header.link.distance == 0 {
                break;
            }
            instruction = header.call as usize;
            frame = frame.wrapping_sub(header.link.distance as usize * size_of::<u64>());
        }
        ControlFlow::Continue(())
    }
}
