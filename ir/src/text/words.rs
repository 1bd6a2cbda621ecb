//! The word for each member of the IR's plain enumerations.

use crate::ssa::{Class, Condition, Fault, FloatOp, FloatUnaryOp, IntOp, Storage};

pub trait Word: Copy {
    fn word(self) -> &'static str;
    fn from_word(word: &str) -> Option<Self>;
}

macro_rules! words {
    ($($name:ident { $($variant:ident $word:literal),* $(,)? })*) => {$(
        impl Word for $name {
            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }

            fn from_word(word: &str) -> Option<Self> {
                match word { $($word => Some(Self::$variant),)* _ => None }
            }
        }
    )*};
}

words! {
    Class { Word "word", Float "float", Vector "vector" }
    IntOp {
        Add "add", Sub "sub", Mul "mul", Div "div", Rem "rem", Mod "mod", UnsignedDiv "udiv", UnsignedRem "urem",
        NarrowDiv "div32", NarrowRem "rem32", And "and", Or "or", Xor "xor", Shl "shl", Shr "shr", UnsignedShr "ushr",
        Min "min", Max "max", RotateLeft "rotl", RotateLeft32 "rotl32", RotateLeft16 "rotl16", RotateLeft8 "rotl8",
        CountOnes "popcnt", LeadingZeros "clz", TrailingZeros "ctz",
    }
    FloatOp { Add "fadd", Sub "fsub", Mul "fmul", Div "fdiv", Min "fmin", Max "fmax" }
    FloatUnaryOp { Negate "fneg", Abs "fabs", Sqrt "sqrt", Floor "floor", Ceil "ceil" }
    Condition {
        Eq "eq", Ne "ne", Lt "lt", Le "le", Gt "gt", Ge "ge", Below "ult", BelowOrEq "ule", Above "ugt", AboveOrEq "uge",
    }
    Fault {
        Void "void", NoValue "no_value", Empty "empty", Index "index", DivisionByZero "division_by_zero",
        IndexFromEnd "index_from_end", NotANumber "nan", ZeroStep "zero_step",
    }
    Storage { U8 "u8", I8 "i8", U16 "u16", I16 "i16", U32 "u32", I32 "i32", I64 "i64", F64 "f64", Ref "ref" }
}
