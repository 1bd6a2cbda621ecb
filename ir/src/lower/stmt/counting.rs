//! Counters for a profile. They are ordinary globals, so they stay exact however the code is optimised.

use crate::lower::Body;
use crate::ssa::{Class, Counted, GlobalData, IntOp, Op};

impl Body<'_> {
    pub fn count_call(&mut self) {
        self.add_counter(Counted::Calls(self.b.source.function));
    }

    /// At the start of a loop's body.
    pub fn count_iteration(&mut self) {
        if let Some(id) = self.b.source.within {
            self.add_counter(Counted::Iterations(id));
        }
    }

    fn add_counter(&mut self, counted: Counted) {
        if self.shared.options.count {
            let global = self.module.globals.push(GlobalData { class: Class::Word, fixed: false });
            self.module.counters.push((counted, global));
            let count = self.b.word_op(Op::LoadGlobal(global), &[]);
            let next = self.b.int_by(IntOp::Add, count, 1);
            self.b.emit(Op::StoreGlobal(global), &[next], &[]);
        }
    }
}
