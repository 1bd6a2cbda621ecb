//! The stack trace of an error.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use counterpoint_frontend::source::Span;

use super::{ActiveCall, Vm};
use crate::platform::cpu::Registers;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// Innermost first. There are none if the error came before any code ran.
    pub frames: Vec<TraceEntry>,
    /// How many frames are left out after the first [`Trace::INNERMOST`].
    pub omitted: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceEntry {
    pub name: String,
    pub span: Span,
}

impl Trace {
    pub const INNERMOST: usize = 12;
    const OUTERMOST: usize = 6;
}

impl Vm<'_> {
    /// Visits the calls of functions that the user wrote, innermost first.
    #[inline(never)]
    pub(super) fn each_visible_call(&self, mut visit: impl FnMut(ActiveCall) -> ControlFlow<()>) {
        let mut visit = self.code_map.resolving(|call| {
            let hidden = call.entering || self.module.functions[call.origin.function].hidden;
            if hidden { ControlFlow::Continue(()) } else { visit(call) }
        });
        // SAFETY: the registers are this frame's.
        let _ = unsafe { self.control.walk(Registers::here(), &mut visit) };
    }

    pub(super) fn trace(&self) -> Trace {
        let (mut innermost, mut outermost, mut omitted) = (Vec::new(), VecDeque::new(), 0);
        self.each_visible_call(|call| {
            if innermost.len() < Trace::INNERMOST {
                innermost.push(call.origin);
            } else {
                if outermost.len() == Trace::OUTERMOST {
                    outermost.pop_front();
                    omitted += 1;
                }
                outermost.push_back(call.origin);
            }
            ControlFlow::Continue(())
        });
        let frames = innermost.into_iter().chain(outermost);
        let frames =
            frames.map(|at| TraceEntry { name: self.module.functions[at.function].name.clone(), span: at.span });
        Trace { frames: frames.collect(), omitted }
    }
}
