//! From an address in bytecode or native code to the source that it came from.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{FuncId, Origin, OriginData};
use cranelift_entity::PrimaryMap;

use super::BASELINE_MARK;
use crate::bytecode::{Instruction, Routine};

/// One compiled function or loop.
pub struct NativeCode {
    pub addresses: Range<usize>,
    /// It runs part of a function that the interpreter has a frame for.
    pub continues_frame: bool,
    /// Each with the offset at which it starts, in order.
    pub sites: Vec<(u32, CodeSite)>,
    pub origins: Rc<PrimaryMap<Origin, OriginData>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CodeSite {
    pub origin: Origin,
    pub kind: SiteKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum SiteKind {
    Plain,
    /// The check of the stack on entry, whose errors belong to the caller.
    Entry,
    Builtin(Builtin),
    /// A call that finds memory for an object or a list.
    Allocation,
}

/// Where one call of a source function has got to.
#[derive(Clone, Copy)]
pub struct ActiveCall {
    pub origin: OriginData,
    pub runner: Runner,
    /// The function has not quite started.
    pub entering: bool,
}

/// What is running a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Runner {
    Interpreter,
    Baseline(FuncId),
    /// The optimised code that starts at this address.
    Optimised(usize),
}

enum Unit {
    Bytecode(Rc<Routine>),
    Native(NativeCode),
}

#[derive(Default)]
pub(super) struct CodeMap(BTreeMap<usize, Unit>);

impl NativeCode {
    fn site(&self, address: usize) -> Option<CodeSite> {
        let offset = self.addresses.contains(&address).then(|| (address - self.addresses.start) as u32)?;
        let following = self.sites.partition_point(|&(start, _)| start <= offset);
        self.sites.get(following.saturating_sub(1)).map(|&(_, site)| site)
    }
}

impl CodeMap {
    pub fn add_routine(&mut self, routine: Rc<Routine>) {
        self.0.insert(routine.start().addr(), Unit::Bytecode(routine));
    }

    pub fn add_native(&mut self, code: NativeCode) {
        self.0.insert(code.addresses.start, Unit::Native(code));
    }

    fn unit(&self, address: usize) -> Option<&Unit> {
        self.0.range(..=address).next_back().map(|(_, unit)| unit)
    }

    pub fn kind_at(&self, address: usize) -> SiteKind {
        match self.unit(address) {
            Some(Unit::Native(code)) if let Some(site) = code.site(address) => site.kind,
            Some(Unit::Bytecode(routine)) => match routine.instruction_at(address) {
                Some((Instruction::Builtin { call, .. }, _)) => SiteKind::Builtin(call.items()[0].builtin),
                _ => SiteKind::Plain,
            },
            _ => SiteKind::Plain,
        }
    }

    /// Turns a visitor of calls into one of the addresses that a walk gives. An address stands for several calls where
    /// some were inlined, and for none in a stub.
    pub fn resolving(
        &self,
        mut visit: impl FnMut(ActiveCall) -> ControlFlow<()>,
    ) -> impl FnMut(usize) -> ControlFlow<()> {
        let mut frame_is_shown = false;
        move |address| {
            let (origins, origin, runner, entering) = match self.unit(address) {
                Some(Unit::Bytecode(routine))
                    if let Some((_, origin)) = routine.instruction_at(address)
                        && !std::mem::take(&mut frame_is_shown) =>
                {
                    let is_baseline = address & BASELINE_MARK != 0;
                    let runner = if is_baseline { Runner::Baseline(routine.id) } else { Runner::Interpreter };
                    (&routine.prepared.function.origins, origin, runner, false)
                }
                Some(Unit::Native(code)) if let Some(site) = code.site(address) => {
                    frame_is_shown = code.continues_frame;
                    (&*code.origins, site.origin, Runner::Optimised(code.addresses.start), site.kind == SiteKind::Entry)
                }
                _ => return ControlFlow::Continue(()),
            };
            std::iter::successors(Some(origin), |&origin| origins[origin].caller)
                .try_for_each(|origin| visit(ActiveCall { origin: origins[origin], runner, entering }))
        }
    }
}
