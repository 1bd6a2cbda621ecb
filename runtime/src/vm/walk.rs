//! Walks the frames of both tiers, giving the address of the code that each is at.
//!
//! A signal handler may do this at any moment, even halfway through a call between tiers. So it allocates nothing, and
//! follows no link without checking that it leads onward within its stack.

use std::ops::ControlFlow;

use super::Control;
use super::control::ControlWord;
use crate::bytecode::Header;
use crate::platform::cpu::{self, Registers};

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
    exit_return: usize,
    instruction: usize,
    frame: usize,
}

fn holds(range: &[ControlWord; 2], address: usize) -> bool {
    (range[0].get()..range[1].get()).contains(&address)
}

impl Control {
    pub(super) fn position(&self) -> Position {
        Position {
            exit_frame: self.exit_frame.get(),
            exit_return: self.exit_return.get(),
            instruction: self.instruction.get(),
            frame: self.frame.get(),
        }
    }

    pub(super) fn set_position(&self, position: Position) {
        self.exit_frame.set(position.exit_frame);
        self.exit_return.set(position.exit_return);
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
                let caller = unsafe { cpu::interrupted_caller(top, read) };
                self.walk_native(caller, read, visit)?;
            } else {
                let returning = cpu::service_return_address(position.exit_return, read);
                self.walk_native(returning.zip(Some(position.exit_frame)), read, visit)?;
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
