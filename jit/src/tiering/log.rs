//! The record of what was compiled, what that cost, and how long the program waited.

use std::ops::Range;
use std::rc::Rc;
use std::time::Duration;

use counterpoint_frontend::source::Span;
use counterpoint_ir::opt::Remark;
use counterpoint_ir::ssa::{FuncId, LoopId, Origin, OriginData};
use cranelift_entity::PrimaryMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Baseline code, which is always for a whole function.
    Baseline(FuncId),
    Function(FuncId),
    Loop(LoopId),
}

#[derive(Clone)]
pub struct Compilation {
    pub unit: Unit,
    /// Of the function, or of the one that the loop is in.
    pub name: String,
    pub span: Span,
    /// When it began, counting from when the engine was made.
    pub at: Duration,
    /// How long it took, on whichever thread.
    pub cost: Duration,
    pub addresses: Range<usize>,
    pub remarks: Vec<Remark>,
    /// What the remarks refer to.
    pub origins: Rc<PrimaryMap<Origin, OriginData>>,
}

type Listener = Box<dyn FnMut(&Compilation)>;

#[derive(Default)]
pub struct Log {
    /// In the order in which their code was installed.
    pub compilations: Vec<Compilation>,
    /// How long the program's thread has spent on compiling and installing code.
    pub waited: Duration,
    pub longest_wait: Duration,
    pub(crate) listener: Option<Listener>,
}

impl Log {
    pub(super) fn add(&mut self, compilation: Compilation) {
        self.listener.iter_mut().for_each(|listener| listener(&compilation));
        self.compilations.push(compilation);
    }

    pub(super) fn add_wait(&mut self, wait: Duration) {
        self.waited += wait;
        self.longest_wait = self.longest_wait.max(wait);
    }

    /// How long all compilations took.
    pub fn cost(&self) -> Duration {
        self.compilations.iter().map(|compilation| compilation.cost).sum()
    }
}
