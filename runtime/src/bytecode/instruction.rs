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
    Constant { to: FrameSlot, k: u64 },
    Move { to: FrameSlot, a: FrameSlot },
    /// One move, then another.
    MoveTwo { to: [FrameSlot; 2], from: [FrameSlot; 2] },
    Select { to: FrameSlot, truth: FrameSlot, a: FrameSlot, b: FrameSlot },

    Add { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Sub { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Mul { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    MulAdd { to: FrameSlot, a: FrameSlot, b: FrameSlot, c: FrameSlot },
    And { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Or { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Xor { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    /// This and the next two raise division by zero themselves.
    Div { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Rem { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Mod { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Int { op: IntOp, to: FrameSlot, a: FrameSlot, b: FrameSlot },
    AddK { to: FrameSlot, a: FrameSlot, k: i64 },
    MulK { to: FrameSlot, a: FrameSlot, k: i64 },
    MulKAdd { to: FrameSlot, a: FrameSlot, c: FrameSlot, k: i64 },
    MulKAddK { to: FrameSlot, a: FrameSlot, addend: i32, k: i64 },
    AndK { to: FrameSlot, a: FrameSlot, k: i64 },
    XorK { to: FrameSlot, a: FrameSlot, k: i64 },
    ShlK { to: FrameSlot, a: FrameSlot, k: u32 },
    ShrK { to: FrameSlot, a: FrameSlot, k: u32 },
    UnsignedShrK { to: FrameSlot, a: FrameSlot, k: u32 },
    /// Divides by two to the power of `k`.
    DivPowerK { to: FrameSlot, a: FrameSlot, k: u32 },
    /// In this and the next two, `k` is positive.
    DivK { to: FrameSlot, a: FrameSlot, k: i64 },
    RemK { to: FrameSlot, a: FrameSlot, k: i64 },
    ModK { to: FrameSlot, a: FrameSlot, k: i64 },
    Compare { test: Test, to: FrameSlot, a: FrameSlot, b: FrameSlot },
    CompareK { test: Test, to: FrameSlot, a: FrameSlot, k: i64 },

    FloatAdd { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    FloatSub { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    FloatMul { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    /// Rounds twice.
    FloatMulAdd { to: FrameSlot, a: FrameSlot, b: FrameSlot, c: FrameSlot },
    /// `c - a * b`, rounded twice.
    FloatMulSub { to: FrameSlot, a: FrameSlot, b: FrameSlot, c: FrameSlot },
    /// Raises division by zero.
    FloatDiv { to: FrameSlot, a: FrameSlot, b: FrameSlot },
    Float { op: FloatOp, to: FrameSlot, a: FrameSlot, b: FrameSlot },
    FloatAddK { to: FrameSlot, a: FrameSlot, k: f64 },
    FloatMulK { to: FrameSlot, a: FrameSlot, k: f64 },
    FloatDivK { to: FrameSlot, a: FrameSlot, k: f64 },
    FloatUnary { op: FloatUnaryOp, to: FrameSlot, a: FrameSlot },
    FloatCompare { test: Test, to: FrameSlot, a: FrameSlot, b: FrameSlot },
    IntToFloat { to: FrameSlot, a: FrameSlot },
    FloatToInt { to: FrameSlot, a: FrameSlot },

    Guard { test: Test, fault: Fault, a: FrameSlot, b: FrameSlot },
    GuardK { test: Test, fault: Fault, a: FrameSlot, k: i64 },
    GuardNotK { fault: Fault, a: FrameSlot, k: i64 },
    FloatGuard { test: Test, fault: Fault, a: FrameSlot, b: FrameSlot },
    Index { to: FrameSlot, index: FrameSlot, count: FrameSlot },
    Poll,

    LoadWord { to: FrameSlot, base: FrameSlot, offset: u32 },
    LoadByte { to: FrameSlot, base: FrameSlot, offset: u32 },
    Load { storage: Storage, to: FrameSlot, base: FrameSlot, offset: u32 },
    StoreWord { base: FrameSlot, offset: u32, a: FrameSlot },
    Store { storage: Storage, base: FrameSlot, offset: u32, a: FrameSlot },
    LoadGlobal { to: FrameSlot, global: *mut u64 },
    StoreGlobal { a: FrameSlot, global: *mut u64 },
    New { class: SizeClass, to: FrameSlot, fields: Table<Field> },
    NewLarge { scanned: bool, to: FrameSlot, size: u32, fields: Table<Field> },

    Item { to: FrameSlot, list: FrameSlot, index: FrameSlot, stride: u32 },
    ItemLoadWord { to: FrameSlot, list: FrameSlot, index: FrameSlot, stride: u32, offset: u32 },
    ItemLoadByte { to: FrameSlot, list: FrameSlot, index: FrameSlot, stride: u32, offset: u32 },
    ItemLoad { storage: Storage, to: FrameSlot, list: FrameSlot, index: FrameSlot, stride: u32, offset: u32 },
    ItemStoreWord { list: FrameSlot, index: FrameSlot, stride: u32, offset: u32, a: FrameSlot },
    ItemStore { storage: Storage, list: FrameSlot, index: FrameSlot, stride: u32, offset: u32, a: FrameSlot },
    Push { to: FrameSlot, list: FrameSlot, shape: Shape },
    /// Of an item that is one slot.
    PushStore { storage: Storage, list: FrameSlot, a: FrameSlot, shape: Shape },
    Grow { list: FrameSlot, shape: Shape },
    Byte { to: FrameSlot, text: FrameSlot, index: FrameSlot },

    Jump { target: Target },
    JumpEq { a: FrameSlot, b: FrameSlot, target: Target },
    JumpNe { a: FrameSlot, b: FrameSlot, target: Target },
    JumpLt { a: FrameSlot, b: FrameSlot, target: Target },
    JumpLe { a: FrameSlot, b: FrameSlot, target: Target },
    JumpIf { test: Test, a: FrameSlot, b: FrameSlot, target: Target },
    JumpEqK { a: FrameSlot, target: Target, k: i64 },
    JumpNeK { a: FrameSlot, target: Target, k: i64 },
    JumpLtK { a: FrameSlot, target: Target, k: i64 },
    JumpGtK { a: FrameSlot, target: Target, k: i64 },
    FloatJumpIf { test: Test, a: FrameSlot, b: FrameSlot, target: Target },
    FloatJumpIfK { test: Test, a: FrameSlot, target: Target, k: f64 },
    /// Adds `step` to `a`, then does `JumpLt`.
    StepLt { a: FrameSlot, b: FrameSlot, step: i32, target: Target },
    StepLtK { a: FrameSlot, step: i32, target: Target, k: i64 },
    /// Takes the `Jump` at this position among those that follow, or the one at `last`.
    Switch { a: FrameSlot, last: u32 },
    /// Counts a run of a block.
    Count { counter: *const Counter },
    /// As `Count`, for the entry of a function or the header of a loop. If the counter rings, the tiering is told.
    Tick { function: FuncId, block: Block, counter: *const Counter },

    /// Passes `a` and `b`. Further arguments are already in the callee's frame, and further results are left there.
    Call { link: Link, callee: FuncId, a: FrameSlot, b: FrameSlot },
    /// As `Call`, `a` being the closure.
    CallClosure { link: Link, a: FrameSlot, b: FrameSlot },
    Attempt { link: Link, a: FrameSlot },
    /// The table has one item.
    Builtin { to: FrameSlot, call: Table<BuiltinCall> },
    Return { a: FrameSlot },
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
pub struct FrameSlot(pub u32);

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
    pub to: FrameSlot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Slot(FrameSlot),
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

impl fmt::Debug for FrameSlot {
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
