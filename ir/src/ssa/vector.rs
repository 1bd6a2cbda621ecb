//! Operations on 128-bit vectors, which only the optimiser makes and only the JIT runs.

use super::{Class, Condition, FloatOp, FloatUnaryOp, IntOp, Storage};

pub const VECTOR_BYTES: u32 = 16;

/// Each comes with a [`Storage`], which gives the width of its lanes and whether they are signed. A *mask* has all the
/// bits of each lane alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorOp {
    /// `scalar → vector`, keeping the low bits of a word.
    Splat,
    /// `→ vector`: 0, 1, 2…
    Positions,
    /// `vector → word`.
    Extract(u8),
    /// `address → vector`, from this many bytes on.
    Load(u32),
    /// `address, vector`.
    Store(u32),
    /// `a, b → vector`: not a division or a shift, nor a product of bytes.
    Int(IntOp),
    /// `a, b → vector`: an unsigned sum or difference that stops at the ends of the lane's range.
    Saturating(IntOp),
    /// `a → vector`.
    ShiftLeft(u8),
    /// `a → vector`.
    ShiftRight(u8),
    /// `a, b → vector`.
    FloatBinary(FloatOp),
    /// `a → vector`.
    FloatUnary(FloatUnaryOp),
    /// `a, b → mask`.
    Compare(Condition),
    /// `mask, a, b → vector`.
    Blend,
    /// `a → vector`: the first half of its lanes, each twice as wide.
    WidenLow,
    /// As `WidenLow`, for the second half.
    WidenHigh,
    /// `a → vector`: the sums of neighbouring lanes of one or two bytes, each twice as wide.
    SumPairs,
    /// `a, b → vector`: their lanes, which are twice as wide as these but hold numbers that fit.
    Narrow,
}

impl VectorOp {
    /// The classes of its arguments, and of its result.
    pub fn signature(self, lanes: Storage) -> (&'static [Class], Option<Class>) {
        use Class::{Float, Vector, Word};
        let arguments: &[Class] = match self {
            Self::Extract(_) => return (&[Vector], Some(Word)),
            Self::Store(_) => return (&[Word, Vector], None),
            Self::Positions => &[],
            Self::Splat if lanes == Storage::F64 => &[Float],
            Self::Splat | Self::Load(_) => &[Word],
            Self::ShiftLeft(_) | Self::ShiftRight(_) | Self::FloatUnary(_) => &[Vector],
            Self::WidenLow | Self::WidenHigh | Self::SumPairs => &[Vector],
            Self::Int(_) | Self::Saturating(_) | Self::FloatBinary(_) | Self::Compare(_) | Self::Narrow => &[Vector; 2],
            Self::Blend => &[Vector; 3],
        };
        (arguments, Some(Vector))
    }
}

impl Storage {
    /// The integer storage of this many bytes.
    pub const fn integer(size: u32, signed: bool) -> Self {
        match (size, signed) {
            (1, false) => Self::U8,
            (1, true) => Self::I8,
            (2, false) => Self::U16,
            (2, true) => Self::I16,
            (4, false) => Self::U32,
            (4, true) => Self::I32,
            _ => Self::I64,
        }
    }

    pub const fn is_signed(self) -> bool {
        self.range().low < 0
    }
}
