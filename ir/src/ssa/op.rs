//! The operations. Each names its arguments in order, then its results.

use counterpoint_frontend::arithmetic;
use counterpoint_frontend::name::Name;

use super::builtin::Builtin;
use super::{Access, Class, FuncId, Global, Region, Shape, Storage, VectorOp};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Word(i64),
    /// A float, by its bits.
    Float(u64),
    /// The address of a static string.
    Text(Name),
    /// The address of the one static closure of a function that captures nothing.
    Closure(FuncId),

    /// `a, b → word`.
    Int(IntOp),
    /// `a, b → float`.
    FloatBinary(FloatOp),
    /// `a → float`.
    FloatUnary(FloatUnaryOp),
    /// `a, b → truth`, on two words or two floats.
    Compare(Condition),
    /// `truth, a, b → a or b`.
    Select,
    IntToFloat,
    /// Truncates and saturates; NaN gives zero.
    FloatToInt,
    /// `float → word`, with the same bits.
    FloatToBits,
    /// `word → float`, with the same bits.
    BitsToFloat,
    Vector(VectorOp, Storage),

    /// `a, b`: raises the fault unless the condition holds.
    Guard(Condition, Fault),
    /// `index, count → position`: a negative index counts from the end; raises [`Fault::Index`] outside `0 .. count`.
    Index,
    /// Raises the pending interruption, if any. Only code lowered to be interruptible has it.
    Poll,

    /// `base, position → address`: `base + position * stride`.
    Offset {
        stride: u32,
    },
    /// `base → value`. Safe only where the guards before it have passed, unless the base is known to be an object of
    /// the right kind: a slot of a union holds other things on other paths.
    Load(Access),
    /// `base, value`.
    Store(Access),
    /// `one value for each field → object`. It is scanned if any field is a `Ref`; other bytes are left undefined. A
    /// field past the first item of a list's buffer has its full offset, and so equals no other access.
    New {
        size: u32,
        fields: Box<[Access]>,
    },
    /// `→ value`.
    LoadGlobal(Global),
    /// `value`.
    StoreGlobal(Global),

    /// `list, index → address`: loads the count, does `Index`, loads the buffer and does `Offset`. This and the next two
    /// are single steps for the interpreter; the JIT's pipeline expands them first.
    Item(Shape),
    /// `list → address`: grows a full list, adds one to its count, and gives the new item, to be stored at once.
    Push(Shape),
    /// `string, index → byte`, indexed as `Item` is.
    Byte,
    /// `list`: makes room in a full list for at least one more item, which may fail, and gives back the excess room of any
    /// other. Changes only the list's buffer and capacity.
    Grow(Shape),
    /// `list, items`: as `Grow`, but tries to make room for this many more items, and never fails.
    Reserve(Shape),
    /// `collection → truth`. `list` is the shape of a list's items, and `None` for a table. Always false unless
    /// [`Module::has_views`](super::Module::has_views) says otherwise.
    IsView {
        list: Option<Shape>,
    },

    /// `arguments → results`.
    Call(FuncId),
    /// `closure, arguments → results`: calls the closure's function with all of these.
    CallClosure,
    Builtin(Builtin),
}

impl Op {
    pub fn from_bits(class: Class, bits: u64) -> Self {
        if class == Class::Float { Self::Float(bits) } else { Self::Word(bits.cast_signed()) }
    }

    /// Whether its result is an object that did not exist before.
    pub fn makes_object(&self) -> bool {
        use Builtin::{FromConstants, ListFilled, ListNew, TableNew};
        matches!(self, Self::New { .. } | Self::Builtin(ListNew | ListFilled | FromConstants | TableNew))
    }

    /// The shape of the items, if it makes the header of a list from its buffer, count and capacity.
    pub fn new_list(&self) -> Option<Shape> {
        let Self::New { fields, .. } = self else { return None };
        match **fields {
            [first @ Access { region: Region::List(shape), .. }, _, _] if first == Access::list_buffer(shape) => {
                Some(shape)
            }
            _ => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Float(_) | Self::Text(_) | Self::Closure(_))
    }
}

/// Arithmetic wraps, and shift counts are taken modulo 64. Division of any kind assumes a divisor that is not zero, so it
/// must not move above its guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    /// Truncates; `MIN / -1` wraps.
    Div,
    /// Has the sign of the dividend.
    Rem,
    /// Has the sign of the divisor.
    Mod,
    UnsignedDiv,
    UnsignedRem,
    /// Assumes that both operands fit in 32 unsigned bits.
    NarrowDiv,
    /// As `NarrowDiv`.
    NarrowRem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    UnsignedShr,
    Min,
    Max,
    RotateLeft,
    /// This and the next two rotate that many of the low bits, by the count modulo that many, and clear the rest.
    RotateLeft32,
    RotateLeft16,
    RotateLeft8,
    /// This and the next two count bits of the first operand. The second is zero, and is not used.
    CountOnes,
    LeadingZeros,
    TrailingZeros,
}

impl IntOp {
    /// The result, unless it is a division by zero.
    #[inline]
    pub fn evaluate(self, a: i64, b: i64) -> Option<i64> {
        use arithmetic::IntOp as Source;
        match self {
            Self::Add => Source::Add.apply(a, b),
            Self::Sub => Source::Subtract.apply(a, b),
            Self::Mul => Source::Multiply.apply(a, b),
            Self::Div => Source::Divide.apply(a, b),
            Self::Rem => Source::Rem.apply(a, b),
            Self::Mod => Source::Mod.apply(a, b),
            Self::And => Source::And.apply(a, b),
            Self::Or => Source::Or.apply(a, b),
            Self::Xor => Source::Xor.apply(a, b),
            Self::Shl => Source::Shl.apply(a, b),
            Self::Shr => Source::Shr.apply(a, b),
            Self::UnsignedShr => Source::Ushr.apply(a, b),
            Self::Min => Source::Min.apply(a, b),
            Self::Max => Source::Max.apply(a, b),
            Self::RotateLeft => Some(a.rotate_left(b as u32)),
            Self::RotateLeft32 => Some((a as u32).rotate_left(b as u32).into()),
            Self::RotateLeft16 => Some((a as u16).rotate_left(b as u32).into()),
            Self::RotateLeft8 => Some((a as u8).rotate_left(b as u32).into()),
            Self::CountOnes => Some(a.count_ones().into()),
            Self::LeadingZeros => Some(a.leading_zeros().into()),
            Self::TrailingZeros => Some(a.trailing_zeros().into()),
            // The language has no unsigned division: only passes make these.
            Self::UnsignedDiv | Self::NarrowDiv => {
                a.cast_unsigned().checked_div(b.cast_unsigned()).map(u64::cast_signed)
            }
            Self::UnsignedRem | Self::NarrowRem => {
                a.cast_unsigned().checked_rem(b.cast_unsigned()).map(u64::cast_signed)
            }
        }
    }

    #[inline]
    pub fn divides(self) -> bool {
        use IntOp::{Div, Mod, NarrowDiv, NarrowRem, Rem, UnsignedDiv, UnsignedRem};
        matches!(self, Div | Rem | Mod | UnsignedDiv | UnsignedRem | NarrowDiv | NarrowRem)
    }

    pub fn is_quotient(self) -> bool {
        matches!(self, Self::Div | Self::UnsignedDiv | Self::NarrowDiv)
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::And | Self::Or | Self::Xor | Self::Min | Self::Max)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    /// NaN if either is; `-0.0` is below `0.0`.
    Min,
    /// As `Min`.
    Max,
}

impl FloatOp {
    #[inline(always)]
    pub fn evaluate(self, a: f64, b: f64) -> f64 {
        use arithmetic::FloatOp as Source;
        match self {
            Self::Add => Source::Add.apply(a, b),
            Self::Sub => Source::Subtract.apply(a, b),
            Self::Mul => Source::Multiply.apply(a, b),
            Self::Div => Source::Divide.apply(a, b),
            Self::Min => Source::Min.apply(a, b),
            Self::Max => Source::Max.apply(a, b),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatUnaryOp {
    Negate,
    Abs,
    Sqrt,
    Floor,
    Ceil,
}

impl FloatUnaryOp {
    #[inline(always)]
    pub fn evaluate(self, a: f64) -> f64 {
        match self {
            Self::Negate => -a,
            Self::Abs => a.abs(),
            Self::Sqrt => a.sqrt(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
        }
    }
}

/// With a NaN, only `Ne` holds. The unsigned conditions are for words alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Below,
    BelowOrEq,
    Above,
    AboveOrEq,
}

impl Condition {
    /// The signed conditions come first.
    pub const ALL: [Self; 10] = {
        use Condition::*;
        [Eq, Ne, Lt, Le, Gt, Ge, Below, BelowOrEq, Above, AboveOrEq]
    };

    pub fn holds_for_words(self, a: i64, b: i64) -> bool {
        let (unsigned_a, unsigned_b) = (a.cast_unsigned(), b.cast_unsigned());
        match self {
            Self::Eq => a == b,
            Self::Ne => a != b,
            Self::Lt => a < b,
            Self::Le => a <= b,
            Self::Gt => a > b,
            Self::Ge => a >= b,
            Self::Below => unsigned_a < unsigned_b,
            Self::BelowOrEq => unsigned_a <= unsigned_b,
            Self::Above => unsigned_a > unsigned_b,
            Self::AboveOrEq => unsigned_a >= unsigned_b,
        }
    }

    /// The condition that holds for two words exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
            Self::Below => Self::AboveOrEq,
            Self::BelowOrEq => Self::Above,
            Self::Above => Self::BelowOrEq,
            Self::AboveOrEq => Self::Below,
        }
    }

    /// The same test with its operands exchanged.
    pub fn swapped(self) -> Self {
        match self {
            Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            Self::Below => Self::Above,
            Self::BelowOrEq => Self::AboveOrEq,
            Self::Above => Self::Below,
            Self::AboveOrEq => Self::BelowOrEq,
        }
    }
}

/// The run-time errors that lowered code raises without calling a built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// An absent entry.
    Void,
    /// A void result used as a value.
    NoValue,
    /// `pop` on an empty list.
    Empty,
    /// An index outside its list or string. The operands of the guard are the index as written and the count.
    Index,
    /// As `Index`, for one that may be negative. The first operand is the index plus the count.
    IndexFromEnd,
    DivisionByZero,
    NotANumber,
    ZeroStep,
}

impl Fault {
    /// Whether its error quotes the operands of its guard.
    pub fn is_index(self) -> bool {
        matches!(self, Self::Index | Self::IndexFromEnd)
    }

    /// Whether its guard is what shows that there is a value to read.
    pub fn is_void(self) -> bool {
        matches!(self, Self::Void | Self::NoValue | Self::Empty)
    }
}
