//! A whole lowered program. It only grows, so that the REPL can add to it.

use std::sync::Arc;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::TypeId;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Class, Function, Shape, Storage};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FuncId(u32);
entity_impl!(FuncId, "f");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Global(u32);
entity_impl!(Global, "g");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LoopId(u32);
entity_impl!(LoopId, "loop");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstantsId(u32);
entity_impl!(ConstantsId, "constants");

#[derive(Clone, Default)]
pub struct Module {
    pub functions: PrimaryMap<FuncId, Function>,
    pub globals: PrimaryMap<Global, GlobalData>,
    pub loops: PrimaryMap<LoopId, LoopData>,
    /// The entries of constant literals, one after another: the slots of an item, or of a key and then its value.
    pub constants: PrimaryMap<ConstantsId, Arc<[Constant]>>,
    /// For each pair of function types that the runtime may have to convert between, unless their representations are
    /// the same: the code of a closure whose one capture is the closure to call, and whose identity is that one's.
    pub adapters: FxHashMap<(TypeId, TypeId), FuncId>,
    /// What some converting view may stand in for: lists by the shape of their items, and tables as `None`.
    pub view_targets: FxHashSet<Option<Shape>>,
    /// The globals that count things for a profile.
    pub counters: Vec<(Counted, Global)>,
    /// More code may be added after this has run, so nothing may be concluded from what is not here.
    pub open_ended: bool,
}

impl Module {
    pub fn has_views(&self, list: Option<Shape>) -> bool {
        self.open_ended || self.view_targets.contains(&list)
    }
}

#[derive(Clone, Copy)]
pub enum Counted {
    Calls(FuncId),
    Iterations(LoopId),
}

/// One slot of a top-level variable, a counter, or the address of a table of constants. It starts as zero, and is a root
/// for the collector.
#[derive(Clone, Copy)]
pub struct GlobalData {
    pub class: Class,
    /// Stored to once, before any load of it runs.
    pub fixed: bool,
}

#[derive(Clone, Copy)]
pub struct LoopData {
    pub span: Span,
    pub function: FuncId,
    pub parent: Option<LoopId>,
}

/// One slot of a constant. Objects and collections are made anew each time that it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Bits(u64),
    Text(Name),
    Collection {
        ty: TypeId,
        entries: ConstantsId,
        count: u32,
    },
    /// Followed by this many fields, each a `Field` and then its slot.
    Object {
        size: u32,
        fields: u32,
        scanned: bool,
    },
    Field {
        offset: u32,
        storage: Storage,
    },
}
