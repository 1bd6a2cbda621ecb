//! The interpreter's instructions.
//!
//! Operands `a`, `b` and `c` are slots and `k` is a constant. Each operation reads all its operands before it writes
//! `to`. Those that are not operations of the IR do the work of two neighbours, or have a constant built in.

use std::fmt;

use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Block, Condition, Fault, FloatOp, FloatUnaryOp, FuncId, IntOp, Shape, Storage};

use super::Counter;
use crate::heap::SizeClass;

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Instruction {
    Constant { to: Slot, k: u64 },
    Move { to: Slot, a: Slot },
    /// One move, then another.
    MoveTwo { to: [Slot; 2], from: [Slot; 2] },
    Select { to: Slot, truth: Slot, a: Slot, b: Slot },

    Add { to: Slot, a: Slot, b: Slot },
    Sub { to: Slot, a: Slot, b: Slot },
    Mul { to: Slot, a: Slot, b: Slot },
    MulAdd { to: Slot, a: Slot, b: Slot, c: Slot },
    And { to: Slot, a: Slot, b: Slot },
    Or { to: Slot, a: Slot, b: Slot },
    Xor { to: Slot, a: Slot, b: Slot },
    /// This and the next two raise division by zero themselves.
    Div { to: Slot, a: Slot, b: Slot },
    Rem { to: Slot, a: Slot, b: Slot },
    Mod { to: Slot, a: Slot, b: Slot },
    Int { op: IntOp, to: Slot, a: Slot, b: Slot },
    AddK { to: Slot, a: Slot, k: i64 },
    MulK { to: Slot, a: Slot, k: i64 },
    MulKAdd { to: Slot, a: Slot, c: Slot, k: i64 },
    MulKAddK { to: Slot, a: Slot, addend: i32, k: i64 },
    AndK { to: Slot, a: Slot, k: i64 },
    XorK { to: Slot, a: Slot, k: i64 },
    ShlK { to: Slot, a: Slot, k: u32 },
    ShrK { to: Slot, a: Slot, k: u32 },
    UnsignedShrK { to: Slot, a: Slot, k: u32 },
    /// Divides by two to the power of `k`.
    DivPowerK { to: Slot, a: Slot, k: u32 },
    /// In this and the next two, `k` is positive.
    DivK { to: Slot, a: Slot, k: i64 },
    RemK { to: Slot, a: Slot, k: i64 },
    ModK { to: Slot, a: Slot, k: i64 },
    Compare { test: Test, to: Slot, a: Slot, b: Slot },
    CompareK { test: Test, to: Slot, a: Slot, k: i64 },

    FloatAdd { to: Slot, a: Slot, b: Slot },
    FloatSub { to: Slot, a: Slot, b: Slot },
    FloatMul { to: Slot, a: Slot, b: Slot },
    /// Rounds twice.
    FloatMulAdd { to: Slot, a: Slot, b: Slot, c: Slot },
    /// `c - a * b`, rounded twice.
    FloatMulSub { to: Slot, a: Slot, b: Slot, c: Slot },
    /// Raises division by zero.
    FloatDiv { to: Slot, a: Slot, b: Slot },
    Float { op: FloatOp, to: Slot, a: Slot, b: Slot },
    FloatAddK { to: Slot, a: Slot, k: f64 },
    FloatMulK { to: Slot, a: Slot, k: f64 },
    FloatDivK { to: Slot, a: Slot, k: f64 },
    FloatUnary { op: FloatUnaryOp, to: Slot, a: Slot },
    FloatCompare { test: Test, to: Slot, a: Slot, b: Slot },
    IntToFloat { to: Slot, a: Slot },
    FloatToInt { to: Slot, a: Slot },

    Guard { test: Test, fault: Fault, a: Slot, b: Slot },
    GuardK { test: Test, fault: Fault, a: Slot, k: i64 },
    GuardNotK { fault: Fault, a: Slot, k: i64 },
    FloatGuard { test: Test, fault: Fault, a: Slot, b: Slot },
    Index { to: Slot, index: Slot, count: Slot },
    Poll,

    LoadWord { to: Slot, base: Slot, offset: u32 },
    LoadByte { to: Slot, base: Slot, offset: u32 },
    Load { storage: Storage, to: Slot, base: Slot, offset: u32 },
    StoreWord { base: Slot, offset: u32, a: Slot },
    Store { storage: Storage, base: Slot, offset: u32, a: Slot },
    LoadGlobal { to: Slot, global: *mut u64 },
    StoreGlobal { a: Slot, global: *mut u64 },
    New { class: SizeClass, to: Slot, fields: Table<Field> },
    NewLarge { scanned: bool, to: Slot, size: u32, fields: Table<Field> },

    Item { to: Slot, list: Slot, index: Slot, stride: u32 },
    ItemLoadWord { to: Slot, list: Slot, index: Slot, stride: u32, offset: u32 },
    ItemLoadByte { to: Slot, list: Slot, index: Slot, stride: u32, offset: u32 },
    ItemLoad { storage: Storage, to: Slot, list: Slot, index: Slot, stride: u32, offset: u32 },
    ItemStoreWord { list: Slot, index: Slot, stride: u32, offset: u32, a: Slot },
    ItemStore { storage: Storage, list: Slot, index: Slot, stride: u32, offset: u32, a: Slot },
    Push { to: Slot, list: Slot, shape: Shape },
    /// Of an item that is one slot.
    PushStore { storage: Storage, list: Slot, a: Slot, shape: Shape },
    Grow { list: Slot, shape: Shape },
    Byte { to: Slot, text: Slot, index: Slot },

    Jump { target: Target },
    JumpEq { a: Slot, b: Slot, target: Target },
    JumpNe { a: Slot, b: Slot, target: Target },
    JumpLt { a: Slot, b: Slot, target: Target },
    JumpLe { a: Slot, b: Slot, target: Target },
    JumpIf { test: Test, a: Slot, b: Slot, target: Target },
    JumpEqK { a: Slot, target: Target, k: i64 },
    JumpNeK { a: Slot, target: Target, k: i64 },
    JumpLtK { a: Slot, target: Target, k: i64 },
    JumpGtK { a: Slot, target: Target, k: i64 },
    FloatJumpIf { test: Test, a: Slot, b: Slot, target: Target },
    FloatJumpIfK { test: Test, a: Slot, target: Target, k: f64 },
    /// Adds `step` to `a`, then does `JumpLt`.
    StepLt { a: Slot, b: Slot, step: i32, target: Target },
    StepLtK { a: Slot, step: i32, target: Target, k: i64 },
    /// Takes the `Jump` at this position among those that follow, or the one at `last`.
    Switch { a: Slot, last: u32 },
    /// Counts a run of a block.
    Count { counter: *const Counter },
    /// As `Count`, for the entry of a function or the header of a loop. If the counter rings, the tiering is told.
    Tick { function: FuncId, block: Block, counter: *const Counter },

    /// Passes `a` and `b`. Further arguments are already in the callee's frame, and further results are left there.
    Call { link: Link, callee: FuncId, a: Slot, b: Slot },
    /// As `Call`, `a` being the closure.
    CallClosure { link: Link, a: Slot, b: Slot },
    Attempt { link: Link, a: Slot },
    /// The table has one item.
    Builtin { to: Slot, call: Table<BuiltinCall> },
    Return { a: Slot },
    /// Hands control back to whatever started the interpreter.
    Leave,
    Unreachable,
}

const _: () = assert!(size_of::<Instruction>() == 24);

impl Instruction {
    pub(super) fn target_mut(&mut self) -> Option<&mut Target> {
        match self {
            Self::Jump { target }
            | Self::JumpEq { target, .. }
            | Self::JumpNe { target, .. }
            | Self::JumpLt { target, .. }
            | Self::JumpLe { target, .. }
            | Self::JumpIf { target, .. }
            | Self::JumpEqK { target, .. }
            | Self::JumpNeK { target, .. }
            | Self::JumpLtK { target, .. }
            | Self::JumpGtK { target, .. }
            | Self::FloatJumpIf { target, .. }
            | Self::FloatJumpIfK { target, .. }
            | Self::StepLt { target, .. }
            | Self::StepLtK { target, .. } => Some(target),
            _ => None,
        }
    }
}

/// A word of the current frame.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub u32);

/// Bytes from an instruction to the one that it jumps to; during assembly, the number of a label.
#[derive(Clone, Copy)]
pub struct Target(pub i32);

/// How a callee's frame hangs on its caller's.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Link {
    /// Slots from the caller's frame to the callee's; zero if the caller is not interpreted.
    pub distance: u32,
    /// Where the caller wants the first result.
    pub to: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Slot(Slot),
    Bits(u64),
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub offset: u32,
    pub storage: Storage,
    pub value: Operand,
}

#[derive(Debug)]
pub struct BuiltinCall {
    pub builtin: Builtin,
    pub arguments: Vec<Operand>,
}

/// Operands too many for an instruction. Its routine owns them.
#[repr(C, packed(4))]
pub struct Table<T> {
    start: *const T,
    count: u32,
}

impl<T> Clone for Table<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Table<T> {}

impl<T> Table<T> {
    /// Moves the items into `owner`, which must outlive every use of the table.
    pub(super) fn new(items: Vec<T>, owner: &mut Vec<Vec<T>>) -> Self {
        let table = Self { start: items.as_ptr(), count: items.len() as u32 };
        owner.push(items);
        table
    }

    pub fn items(&self) -> &[T] {
        // SAFETY: tables occur only in the instructions of the routine that owns their items.
        unsafe { std::slice::from_raw_parts(self.start, self.count as usize) }
    }
}

/// A condition as the set of orderings in which it holds, so that one instruction tests any without branching.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Test(u8);

impl Test {
    pub fn of_words(condition: Condition) -> Self {
        let samples = [(0, 0), (0, 1), (1, 0), (-1, 0), (0, -1)];
        let holding = samples.into_iter().filter(|&(a, b)| condition.holds_for_words(a, b));
        Self(holding.fold(0, |set, (a, b)| set | 1 << Self::word_ordering(a, b)))
    }

    pub fn of_floats(condition: Condition) -> Self {
        let samples = [(0, 0), (0, 1), (1, 0)];
        let holding = samples.into_iter().filter(|&(a, b)| condition.holds_for_words(a, b));
        let unordered = u8::from(condition == Condition::Ne) << Self::float_ordering(f64::NAN, 0.0);
        Self(holding.fold(unordered, |set, (a, b)| set | 1 << Self::float_ordering(a as f64, b as f64)))
    }

    pub fn negated(self) -> Self {
        Self(!self.0)
    }

    /// The condition that a test of words was made from.
    pub fn word_condition(self) -> Option<Condition> {
        Condition::ALL.into_iter().find(|&condition| Self::of_words(condition) == self)
    }

    /// The condition that a test of floats was made from, and whether the test is true when that holds.
    pub fn float_condition(self) -> Option<(Condition, bool)> {
        Condition::ALL.into_iter().find_map(|condition| {
            let plain = Self::of_floats(condition);
            (self == plain || self == plain.negated()).then_some((condition, self == plain))
        })
    }

    #[inline(always)]
    pub fn holds_for_words(self, a: i64, b: i64) -> bool {
        u32::from(self.0) >> Self::word_ordering(a, b) & 1 != 0
    }

    #[inline(always)]
    pub fn holds_for_floats(self, a: f64, b: f64) -> bool {
        u32::from(self.0) >> Self::float_ordering(a, b) & 1 != 0
    }

    #[inline(always)]
    fn word_ordering(a: i64, b: i64) -> u32 {
        u32::from(a < b) + 2 * u32::from(a.cast_unsigned() < b.cast_unsigned()) + 4 * u32::from(a == b)
    }

    #[inline(always)]
    fn float_ordering(a: f64, b: f64) -> u32 {
        u32::from(a >= b) + 2 * u32::from(a <= b)
    }
}

impl fmt::Debug for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "s{}", self.0)
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:+}", self.0 / size_of::<Instruction>() as i32)
    }
}

impl fmt::Debug for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#07b}", self.0 & 0b11111)
    }
}

impl<T: fmt::Debug> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items().fmt(f)
    }
}
