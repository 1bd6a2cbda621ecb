//! What lowered code calls in the runtime. [`call`] turns words into handles, so that the rest is safe code.

mod list;
mod process;
mod sort;
mod text;

use counterpoint_frontend::arithmetic::{FloatOp, IntOp};
use std::mem::transmute;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::ConstantsId;
use cranelift_entity::EntityRef;

pub(crate) use self::sort::Program;
use crate::object::{List, Piece, Table, TableLayout, Text, packed_digits};
use crate::value::{Collection, Descriptor, Sink, Value, ValueLocation, View};
use crate::{Failure, Outcome, Runtime};

/// The real type of [`Native::interpreted`](counterpoint_ir::native::Native::interpreted).
pub(crate) type Interpreted = unsafe fn(&mut Runtime, &[u64]) -> Outcome<u64>;

/// The `(ty, payload)` pairs that a built-in is given.
#[derive(Clone, Copy)]
struct Values<'a>(&'a [[u64; 2]]);

impl Values<'_> {
    fn count(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn get(self, runtime: &mut Runtime, position: usize) -> Value {
        let [ty, payload] = self.0[position];
        // SAFETY: only `call` makes these, from pairs that it was promised.
        unsafe { runtime.value(ty, payload) }
    }

    /// Each value, if its type is plainly `str` or `int`.
    #[inline(always)]
    fn plain(self) -> impl Iterator<Item = Option<Value>> {
        // SAFETY: as for `get`.
        self.0.iter().map(|&[ty, payload]| unsafe { Value::plain(ty, payload) })
    }
}

/// A list that may be seen through a view.
#[derive(Clone, Copy)]
pub(crate) enum Items<'a> {
    Own(List),
    Viewed(&'a View),
}

/// Runs a built-in; floats are passed and given as their bits, and one without a result gives zero. With a constant
/// `builtin`, this comes down to that one's code. What runs program code, or asks how that ended, is left to the caller.
///
/// # Safety
/// The arguments must be what the built-in's signature says, and must lie where the collector finds them.
#[inline(always)]
pub unsafe fn call(runtime: &mut Runtime, builtin: Builtin, arguments: &[u64]) -> Outcome<u64> {
    let word = |position: usize| arguments[position];
    let int = |position| word(position) as i64;
    let float = |position| f64::from_bits(word(position));
    let ty = |position| TypeId::new(word(position) as usize);
    let values = |from: usize| Values(arguments[from..].as_chunks().0);
    let nothing = |()| 0;
    // SAFETY: each argument is taken as what the signature says that it is.
    unsafe {
        let text = |position| Text::at(word(position));
        let string = |position| text(position).as_str();
        let piece = |bytes, count| Piece::new(word(bytes) as *const u8, word(count) as usize);
        let table = || Table::at(word(0));
        let view = || View::behind(word(0)).unwrap_unchecked();
        let keyed = || View::behind(word(0)).map_or_else(table, View::table);
        let list = |item: &Descriptor| List::at(word(0), item.shape);
        match builtin {
            Builtin::Native(native) => transmute::<unsafe fn(), Interpreted>(native.interpreted)(runtime, arguments),

            Builtin::Write => runtime.print(Sink::Stdout, values(0), "").map(nothing),
            Builtin::Print => runtime.print(Sink::Stdout, values(0), "\n").map(nothing),
            Builtin::Eprint => runtime.eprint(values(0)).map(nothing),
            Builtin::Show => runtime.show(values(0), string(2)).map(nothing),
            Builtin::AssertFailed => {
                let message = (word(0) != 0).then(|| string(0));
                Err(runtime.assertion_failure(message, word(1), word(2) != 0, values(3))?)
            }
            Builtin::ClaimFailed => Err(runtime.claim_failure(values(0), ty(2))?),
            Builtin::KeyMissing => Err(runtime.key_failure(values(0))?),
            Builtin::Attempt
            | Builtin::ListSortByKeys
            | Builtin::CaughtCode
            | Builtin::CaughtMessage
            | Builtin::Host => Err(Failure::internal("a built-in cannot run program code")),

            Builtin::Equal | Builtin::Identical => {
                if builtin == Builtin::Equal
                    && let Some(answer) = runtime.equal_scalar_lists([word(0), word(1)], [word(2), word(3)])
                {
                    return Ok(answer.into());
                }
                let (a, b) = (values(0).get(runtime, 0), values(0).get(runtime, 1));
                Ok(if builtin == Builtin::Equal { runtime.equal(a, b)? } else { runtime.identical(a, b)? }.into())
            }
            Builtin::IsEmpty => {
                let value = values(0).get(runtime, 0);
                Ok(runtime.is_empty(value).into())
            }
            Builtin::Test => {
                let value = values(0).get(runtime, 0);
                Ok(runtime.test(value, ty(2))?.into())
            }
            Builtin::Cast => {
                let (value, target) = (values(0).get(runtime, 0), runtime.descriptor(ty(2)));
                runtime.converted(value, target).map(ValueLocation::payload)
            }
            Builtin::Verify => {
                let location = ValueLocation::at(runtime.payload_descriptor(ty(0)), word(1));
                runtime.verify(location).map(nothing)
            }

            Builtin::IntPower => Ok(IntOp::Power.apply(int(0), int(1)).unwrap_or_default() as u64),
            Builtin::FloatPower => Ok(FloatOp::Power.apply(float(0), float(1)).to_bits()),
            Builtin::FloatMod => Ok(FloatOp::Mod.apply(float(0), float(1)).to_bits()),
            Builtin::FloatRem => Ok(FloatOp::Rem.apply(float(0), float(1)).to_bits()),

            Builtin::Concat => runtime.concat(values(0)).map(Text::address),
            Builtin::TextEqual => Ok(text(0).equals(text(1)).into()),
            Builtin::TextCompare => Ok(text(0).compare(text(1)) as i64 as u64),
            Builtin::TextCharacter => runtime.character(text(0), word(1) as usize).map(Text::address),
            Builtin::TextPart => runtime.heap.part_of(text(3), piece(0, 1)).map(Text::address),
            Builtin::TextEndsEqual => Ok(piece(0, 2).ends_equal(piece(1, 2)).into()),
            Builtin::TextEndsCompare => Ok(piece(0, 1).compare_ends(piece(2, 3)) as i64 as u64),
            Builtin::TextDigits => Ok(packed_digits(int(0))),
            Builtin::TextOfFloat => runtime.float_text(float(0)).map(Text::address),
            Builtin::TextOfAtom => runtime.atom_text(Name::from_index(word(0) as usize)).map(Text::address),
            Builtin::TextHash => Ok(text(0).kept_hash()),
            Builtin::TextBlank => runtime.heap.blank_text(word(0) as usize).map(|(text, _)| text.address()),
            Builtin::TextExtend => runtime.heap.extend_text(text(0), word(1) as usize).map(|(text, _)| text.address()),

            Builtin::View => {
                let (own, seen_as) = (runtime.parts(ty(1))?, runtime.parts(ty(2))?);
                runtime.see_as(Collection::at(word(0), own), seen_as)
            }
            Builtin::ViewCount => Ok(view().count() as u64),
            Builtin::ViewItem => runtime.view_item(view(), int(1)),
            Builtin::ViewFind => runtime.view_find(view(), &arguments[1..]),

            Builtin::ListNew => {
                let item = runtime.element_descriptor(ty(0));
                List::new(&mut runtime.heap, item.shape, int(1).max(0) as usize).map(List::address)
            }
            Builtin::ListFilled => runtime.filled(ty(0), int(1), &arguments[2..]).map(List::address),
            Builtin::FromConstants => {
                runtime.collection_of_constants(ty(0), ConstantsId::new(word(1) as usize), word(2) as usize)
            }
            Builtin::ListInsert => {
                let item = runtime.element_descriptor(ty(1));
                runtime.insert(list(item), item, int(2), &arguments[3..]).map(nothing)
            }
            Builtin::ListRemoveAt => {
                list(runtime.element_descriptor(ty(1))).remove(&mut runtime.heap, word(2) as usize);
                Ok(0)
            }

            Builtin::TableNew => {
                let layout = TableLayout::from_word(int(1));
                Table::new(&mut runtime.heap, ty(0), layout, word(2) as usize).map(Table::address)
            }
            Builtin::TableFind => runtime.table_find(table(), &arguments[2..]),
            Builtin::TableAdd => runtime.table_add(table(), &arguments[2..]),
            Builtin::TableRemove => runtime.table_remove(table(), &arguments[2..]).map(nothing),
            Builtin::TableClear => {
                table().clear();
                Ok(0)
            }
            Builtin::TableNext => Ok(keyed().next_cursor(word(1))),
            Builtin::TableKey => {
                let key = keyed().key(keyed().position_of(word(1)));
                View::behind(word(0)).map_or(Ok(key), |view| runtime.view_key(view, key))
            }
            Builtin::TableValue => {
                let value = keyed().value(keyed().position_of(word(1)));
                View::behind(word(0)).map_or(Ok(value), |view| runtime.view_value(view, value))
            }
        }
    }
}
