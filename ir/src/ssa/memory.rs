//! How memory is accessed, and which accesses can touch the same bytes.

use super::Class;
use crate::abi::{list, text};
use crate::interval::Interval;

/// The machine type of one slot in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    I64,
    F64,
    /// A word that may hold a pointer. It is aligned, and storing it into an existing object needs the write barrier.
    Ref,
}

impl Storage {
    /// The narrowest storage that holds the whole interval.
    pub fn for_range(range: Interval) -> Self {
        let narrow = [Self::U8, Self::I8, Self::U16, Self::I16, Self::U32, Self::I32];
        narrow.into_iter().find(|storage| storage.range().covers(range)).unwrap_or(Self::I64)
    }

    pub const fn size(self) -> u32 {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 => 4,
            Self::I64 | Self::F64 | Self::Ref => 8,
        }
    }

    pub const fn class(self) -> Class {
        match self {
            Self::F64 => Class::Float,
            _ => Class::Word,
        }
    }

    /// The words that a load can give.
    pub const fn range(self) -> Interval {
        match self {
            Self::U8 => Interval::new(0, u8::MAX as i64),
            Self::I8 => Interval::new(i8::MIN as i64, i8::MAX as i64),
            Self::U16 => Interval::new(0, u16::MAX as i64),
            Self::I16 => Interval::new(i16::MIN as i64, i16::MAX as i64),
            Self::U32 => Interval::new(0, u32::MAX as i64),
            Self::I32 => Interval::new(i32::MIN as i64, i32::MAX as i64),
            Self::I64 | Self::F64 | Self::Ref => Interval::FULL,
        }
    }
}

/// The memory image of an item, as far as aliasing goes: lists of different shapes are never the same list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub id: u32,
    /// May be zero.
    pub stride: u32,
    /// Whether an item can hold a pointer.
    pub scanned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    /// Never written after it is made: boxed values, closures, strings and `readonly` fields.
    Fixed,
    /// The bytes of a string and those just past them, at any alignment; or its state. These accesses can overlap, so
    /// only the last pass makes stores.
    Text,
    /// The header of a list.
    List(Shape),
    /// An item of a list; the base is the address of the item.
    Item(Shape),
    /// The header of a table.
    Table,
    /// A value in a table.
    Entry(Shape),
    /// A captured `var`.
    Cell(Shape),
    /// A writable field of an object. The layout of its class gives it the number.
    Field(u32),
}

/// A slot at a fixed offset from a base address. Two accesses can overlap only if they are equal, and then only if their
/// bases are. A pass must therefore never move a constant between the base and the offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub region: Region,
    pub offset: u32,
    pub storage: Storage,
}

impl Access {
    pub const TEXT_BYTES: Self = Self { region: Region::Fixed, offset: text::BYTES, storage: Storage::Ref };
    pub const TEXT_COUNT: Self = Self { region: Region::Fixed, offset: text::COUNT, storage: Storage::U32 };
    pub const TEXT_HEAD: Self = Self { region: Region::Fixed, offset: text::HEAD, storage: Storage::I64 };
    pub const TEXT_STATE: Self = Self { region: Region::Text, offset: text::STATE, storage: Storage::I32 };
    /// In the order that [`Builtin::TextPart`](super::builtin::Builtin::TextPart) takes them.
    pub const TEXT_FIELDS: [Self; 3] = [Self::TEXT_BYTES, Self::TEXT_COUNT, Self::TEXT_HEAD];

    pub const fn list_buffer(shape: Shape) -> Self {
        Self { region: Region::List(shape), offset: list::BUFFER, storage: Storage::Ref }
    }

    pub const fn list_count(shape: Shape) -> Self {
        Self { region: Region::List(shape), offset: list::COUNT, storage: Storage::I64 }
    }

    pub const fn list_capacity(shape: Shape) -> Self {
        Self { region: Region::List(shape), offset: list::CAPACITY, storage: Storage::I64 }
    }
}
