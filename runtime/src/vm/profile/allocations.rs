//! Counts every object that the heap gives out, by the code that asked for it.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::heap::Heap;
use crate::platform::cpu::Registers;
use crate::vm::Control;

/// The innermost addresses on the stack: enough to get out of the helpers that lowering makes.
type ShortStack = [usize; 4];
/// Objects, and their bytes.
type Counts = FxHashMap<ShortStack, (u64, u64)>;

pub struct Tally(Rc<RefCell<Counts>>);

impl Tally {
    pub fn start(heap: &mut Heap, control: Arc<Control>) -> Self {
        let counts = Rc::new(RefCell::new(Counts::default()));
        let tally = Self(counts.clone());
        heap.observe(Some(Box::new(move |size| {
            let (mut stack, mut depth) = (ShortStack::default(), 0);
            let mut note = |address| {
                stack[depth] = address;
                depth += 1;
                if depth < stack.len() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            // SAFETY: the registers are this frame's.
            let _ = unsafe { control.walk(Registers::here(), &mut note) };
            let mut counts = counts.borrow_mut();
            let (count, bytes) = counts.entry(stack).or_default();
            (*count, *bytes) = (*count + 1, *bytes + size as u64);
        })));
        tally
    }

    pub fn stop(self, heap: &mut Heap) -> Counts {
        heap.observe(None);
        self.0.take()
    }
}
