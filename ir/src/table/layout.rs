//! What an entry of a table is made of, for each type of key and value.
//!
//! An entry is whole words: the *image* of its key, which is its memory layout padded with zeros and with one form of NaN;
//! a [digest](super::DIGEST_SIZE) for each string in that; and its value. So most keys are compared and hashed as plain
//! words, without following a pointer.

use counterpoint_frontend::types::{Type, TypeId};

use super::DIGEST_SIZE;
use crate::interval::Interval;
use crate::layout::{Form, MAX_FLAT_SLOTS, Schema};
use crate::ssa::Storage;

/// A key with a larger image goes by its type.
const MAX_IMAGE_WORDS: usize = MAX_FLAT_SLOTS + 1;
/// An image with its digests.
pub const MAX_KEY_WORDS: usize = MAX_IMAGE_WORDS * (1 + DIGEST_SIZE / 8);

const _: () = assert!(MAX_IMAGE_WORDS <= u16::BITS as usize);

/// It fits in a word, which is how lowered code names it and how a table's header holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct TableLayout {
    pub stride: u16,
    pub value_offset: u16,
    /// The words of the image that are strings, by the bit of their position.
    pub texts: u16,
    pub image_words: u8,
    flags: u8,
}

const BY_TYPE: u8 = 1;
const SCANNED: u8 = 2;
const SCANNED_KEYS: u8 = 4;
const MARKED_TEXTS: u8 = 8;

/// What a slot of a key holds, when it is not zero or the mark of a union.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    /// What is `===` exactly when its bits are equal.
    Bits,
    Float,
    Text,
}

impl TableLayout {
    pub fn of(schema: &mut Schema, key_type: TypeId, value_type: TypeId) -> Self {
        let key_type = schema.types.without_void(key_type);
        let (key, value) = (&schema.layout(key_type).image, schema.element_layout(value_type).image.shape);
        let holdings = holdings(schema, key_type);
        let text_slots = || {
            let slots = key.slots.iter().zip(holdings.iter().flatten());
            slots.filter(|&(_, &holds)| holds == Some(Holds::Text)).map(|(slot, _)| slot)
        };
        let flags = [
            (BY_TYPE, holdings.is_none()),
            (SCANNED, key.shape.scanned || value.scanned),
            (SCANNED_KEYS, key.shape.scanned),
            (MARKED_TEXTS, text_slots().any(|slot| slot.range != Interval::OBJECT)),
        ];
        // Even a key with no slots has a word, which a removed entry needs.
        let image_words = (key.shape.stride as usize).div_ceil(8).max(1);
        let value_offset = image_words * 8 + text_slots().count() * DIGEST_SIZE;
        Self {
            stride: (value_offset + (value.stride as usize).next_multiple_of(8)) as u16,
            value_offset: value_offset as u16,
            texts: text_slots().map(|slot| 1 << (slot.offset / 8)).sum(),
            image_words: image_words as u8,
            flags: flags.iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag).sum(),
        }
    }

    #[inline]
    pub fn from_word(word: i64) -> Self {
        Self {
            stride: word as u16,
            value_offset: (word >> 16) as u16,
            texts: (word >> 32) as u16,
            image_words: (word >> 48) as u8,
            flags: (word >> 56) as u8,
        }
    }

    pub fn to_word(self) -> i64 {
        let Self { stride, value_offset, texts, image_words, flags } = self;
        let bytes = u16::from_le_bytes([image_words, flags]);
        [stride, value_offset, texts, bytes].iter().rev().fold(0, |word, &part| word << 16 | i64::from(part))
    }

    /// Whether only the key's type can tell what its words mean. A read-only table whose type says so may really have
    /// another layout with the same image. For every other type, the table's own layout places and hashes keys as this one does.
    #[inline]
    pub fn goes_by_type(self) -> bool {
        self.flags & BY_TYPE != 0
    }

    /// Whether an entry can hold a pointer.
    #[inline]
    pub fn is_scanned(self) -> bool {
        self.flags & SCANNED != 0
    }

    #[inline]
    pub fn has_scanned_keys(self) -> bool {
        self.flags & SCANNED_KEYS != 0
    }

    /// Whether the word for a string may hold a small number instead, such as that for `null`.
    pub fn has_marked_texts(self) -> bool {
        self.flags & MARKED_TEXTS != 0
    }
}

/// What each slot of a type holds, unless that depends on the member of a union or takes more than a word to compare.
fn holdings(schema: &mut Schema, ty: TypeId) -> Option<Vec<Option<Holds>>> {
    let layout = schema.layout(ty);
    let slots = &layout.image.slots;
    match &layout.form {
        Form::Flat if slots.len() > MAX_FLAT_SLOTS => None,
        _ if layout.plain && slots.len() <= MAX_IMAGE_WORDS => Some(vec![Some(Holds::Bits); slots.len()]),
        Form::Scalar if matches!(schema.types.get(ty), Type::Str(_)) => Some(vec![Some(Holds::Text)]),
        Form::Scalar if slots[0].storage == Storage::F64 => Some(vec![Some(Holds::Float)]),
        Form::Flat => {
            let aggregate = schema.aggregate(ty);
            let fields = aggregate.fields.iter().map(|field| holdings(schema, field.stored));
            Some(fields.collect::<Option<Vec<_>>>()?.concat())
        }
        Form::Union(_) if schema.may_share_values(&schema.types.members(ty)) => None,
        Form::Union(union) => {
            let mut all = vec![None; slots.len()];
            for case in &union.cases {
                for (&slot, own) in case.slots.iter().zip(holdings(schema, case.ty)?) {
                    // A union's own tag holds bits, just as a number does.
                    let own = own.unwrap_or(Holds::Bits);
                    (*all[slot].get_or_insert(own) == own).then_some(())?;
                }
            }
            // With a tag, this may be seen as a wider union, whose other members put anything where the strings are.
            let has_tag = union.cases.iter().all(|case| case.mark.is_some());
            (!has_tag || !all.contains(&Some(Holds::Text))).then_some(all)
        }
        Form::Unit | Form::Scalar | Form::Dynamic | Form::Boxed => None,
    }
}
