//! The calls that lowered code makes into Rust, with their signatures and effects: those that the language's own constructs
//! and the primitives need of the runtime, and [`Builtin::Native`] for everything that the library declares.
//!
//! Every argument and result is one word or one float. In the signatures:
//! - `ty` is the index of a `TypeId`; `item` is that of a list's item type; `text` is a string.
//! - A *payload* is a value of a known type in one word: zero if its layout has no slots, the bits of its only slot, or
//!   else the address of a heap copy in its memory layout. `(ty, payload)` is how `Object` holds a value, and how any
//!   value is passed here; that `ty` is never a union.
//! - `slots…` are the slots of one value, floats as their bits, and `parts…` are `(ty, payload)` pairs. No call has more
//!   than [`MAX_ARGUMENTS`].
//! - A list or table that is only read may be a view; one that is written never is.
//!
//! No built-in but [`Builtin::Attempt`] and [`Builtin::Host`] runs program code. Whatever allocates may collect, and may
//! fail.

use super::Class;
use super::native::Native;

/// Enough for three words and then the slots of any value.
pub const MAX_ARGUMENTS: usize = 68;
/// How many words, and how many floats, native code can pass in registers.
pub const REGISTER_WORDS: usize = 5;
pub const REGISTER_FLOATS: usize = 2;

/// What the optimiser may assume about a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Depends on its arguments alone, cannot fail and does not allocate.
    Pure,
    /// As `Pure`, but it takes references to what never changes, so it must not run early.
    Inspects,
    /// As `Inspects`, but it allocates what has no identity, and so may run out of memory.
    Allocates,
    /// As `Inspects`, but also depends on which keys tables have.
    Lookup,
    /// Stays in place, as it may fail, allocate or touch the outside world. May read anything; writes to no list, table,
    /// cell or global that exists.
    Reads,
    /// As `Reads`, and changes the list that is its first argument.
    WritesList,
    /// As `Reads`, and changes the table that is its first argument.
    WritesTable,
    /// Runs program code.
    Anything,
}

/// A type that stands for one built-in.
pub trait Fixed {
    const BUILTIN: Builtin;
}

/// See [`Builtin::specialise`].
pub trait Specialise {
    type Output;

    fn fixed<B: Fixed>() -> Self::Output;
    fn native(native: &'static Native) -> Self::Output;
}

/// Whether a host function whose arguments have this many slots in all is passed those slots.
pub const fn host_takes_slots(slots: usize) -> bool {
    slots < MAX_ARGUMENTS
}

/// The same classes, if there are registers for them all.
pub const fn in_registers(classes: &[Class]) -> Option<&[Class]> {
    let (mut rest, mut floats) = (classes, 0);
    while let [first, others @ ..] = rest {
        floats += matches!(first, Class::Float) as usize;
        rest = others;
    }
    if floats <= REGISTER_FLOATS && classes.len() - floats <= REGISTER_WORDS { Some(classes) } else { None }
}

macro_rules! builtins {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($parameter:ident),*) $(.. $rest:ident)? $(-> $result:ident)?, $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $variant,)*
            Native(&'static Native),
        }

        impl Builtin {
            /// All but natives.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* Self::Native(native) => native.name }
            }

            #[inline]
            pub const fn parameters(self) -> &'static [Class] {
                match self { $(Self::$variant => &[$(Class::$parameter),*],)* Self::Native(native) => native.classes }
            }

            /// The class of any arguments that may follow the fixed ones.
            #[inline]
            pub const fn rest(self) -> Option<Class> {
                match self { $(Self::$variant => builtins!(@class $($rest)?),)* Self::Native(_) => None }
            }

            #[inline]
            pub const fn result(self) -> Option<Class> {
                match self { $(Self::$variant => builtins!(@class $($result)?),)* Self::Native(native) => native.result.class() }
            }

            #[inline]
            pub const fn effect(self) -> Effect {
                match self { $(Self::$variant => Effect::$effect,)* Self::Native(native) => native.effect }
            }

            /// The classes of the arguments if native code passes them in registers, and not as an address and a count.
            pub const fn registers(self) -> Option<&'static [Class]> {
                if self.rest().is_some() { None } else { in_registers(self.parameters()) }
            }

            /// Hands the visitor this built-in as a type, so that Rust makes code for it alone.
            pub fn specialise<V: Specialise>(self) -> V::Output {
                match self {
                    $(Self::$variant => {
                        struct This;
                        impl Fixed for This {
                            const BUILTIN: Builtin = Builtin::$variant;
                        }
                        V::fixed::<This>()
                    })*
                    Self::Native(native) => V::native(native),
                }
            }
        }
    };
    (@class) => { None };
    (@class $class:ident) => { Some(Class::$class) };
}

builtins! {
    /// `(parts…)`: writes their text forms to standard output.
    Write "write" () ..Word, Reads;
    /// `(parts…)`: as `Write`, with a newline.
    Print "print" () ..Word, Reads;
    /// `(parts…)`: as `Print`, to standard error.
    Eprint "eprint" () ..Word, Reads;
    /// `(ty, payload, text of the type)`: prints `value: type` with strings quoted, or nothing for void.
    Show "show" (Word, Word, Word), Reads;
    /// `(text or zero, which operand of && or zero, whether it is ==, parts…)`: never returns. The parts, if any, are
    /// the two sides of the comparison that failed.
    AssertFailed "assert_failed" (Word, Word, Word) ..Word, Reads;
    /// `(ty, payload, claimed ty)`: never returns.
    ClaimFailed "claim_failed" (Word, Word, Word), Reads;
    /// `(ty, payload)`: reports a key that a map or dict lacks, and never returns.
    KeyMissing "key_missing" (Word, Word), Reads;
    /// `(closure)`: calls a closure of no arguments that gives a non-zero word; gives that, or zero if an error that can
    /// be caught was raised.
    Attempt "attempt" (Word) -> Word, Anything;
    /// The code of the error that `Attempt` last caught.
    CaughtCode "caught_code" () -> Word, Reads;
    CaughtMessage "caught_message" () -> Word, Reads;
    /// `(number, arguments…)`: calls one of the host's natives, and gives a payload of its result. The arguments are their
    /// slots if [`host_takes_slots`], and otherwise their payloads, less those that have no slots.
    Host "host" (Word) ..Word -> Word, Anything;

    /// `(ty, payload, ty, payload)`: `==`.
    Equal "equal" (Word, Word, Word, Word) -> Word, Reads;
    /// `(ty, payload, ty, payload)`: `===`.
    Identical "identical" (Word, Word, Word, Word) -> Word, Reads;
    /// `(ty, payload)`: the `?` operator.
    IsEmpty "is_empty" (Word, Word) -> Word, Reads;
    /// `(ty, payload, target ty)`: `is`.
    Test "test" (Word, Word, Word) -> Word, Reads;
    /// `(ty, payload, target ty)`: converts a value that passes `Test`, giving a payload of the target.
    Cast "cast" (Word, Word, Word) -> Word, Reads;
    /// `(declared ty, payload of it)`: for the checking mode; fails unless the value, at every depth, lies in its type.
    Verify "verify" (Word, Word), Reads;

    /// Wrapping; a negative exponent gives zero.
    IntPower "int_power" (Word, Word) -> Word, Pure;
    FloatPower "float_power" (Float, Float) -> Float, Pure;
    FloatMod "float_mod" (Float, Float) -> Float, Pure;
    FloatRem "float_rem" (Float, Float) -> Float, Pure;

    /// `(parts…)`: their text forms, joined.
    Concat "concat" () ..Word -> Word, Reads;
    TextEqual "text_equal" (Word, Word) -> Word, Inspects;
    /// A word that is negative, zero or positive.
    TextCompare "text_compare" (Word, Word) -> Word, Inspects;
    /// `(text, offset)`: the code point that starts there, as a string.
    TextCharacter "text_character" (Word, Word) -> Word, Reads;
    /// `(an atom that the program's text names)`: its text form, which is static.
    TextOfAtom "text_of_atom" (Word) -> Word, Allocates;
    /// `(bytes, count, head, text)`: a string of those bytes, which are in that string or a copy of a part of it. Only the
    /// `strings` pass calls this and the next six.
    TextPart "text_part" (Word, Word, Word, Word) -> Word, Allocates;
    /// `(bytes, bytes, count)`: `TextEqual`, for text with the same head and count.
    TextEndsEqual "text_ends_equal" (Word, Word, Word) -> Word, Inspects;
    /// `(bytes, count, bytes, count)`: `TextCompare`, for text with the same head.
    TextEndsCompare "text_ends_compare" (Word, Word, Word, Word) -> Word, Inspects;
    /// `(a number of at most seven characters)`: those as a head, with their count in its highest byte.
    TextDigits "text_digits" (Word) -> Word, Pure;
    /// `(float)`: its text form.
    TextOfFloat "text_of_float" (Float) -> Word, Allocates;
    /// `(count)`: a string whose bytes are to be written at once. A word of slack follows them.
    TextBlank "text_blank" (Word) -> Word, Reads;
    /// `(text, count that is not zero)`: as `TextBlank`, after the bytes of that string.
    TextExtend "text_extend" (Word, Word) -> Word, Reads;
    /// `(text that is too long for a digest)`: the hash that it then keeps as its state. Only the `tables` pass calls this.
    TextHash "text_hash" (Word) -> Word, Inspects;

    /// `(collection, its ty, read-only ty to see it as)`: a converting view.
    View "view" (Word, Word, Word) -> Word, Reads;
    /// `(view)`: the count of the collection behind it.
    ViewCount "view_count" (Word) -> Word, Reads;
    /// `(view of a list, index)`: the address of a converted copy of the item, good until the next built-in is called.
    /// Takes indices as `Op::Item` does.
    ViewItem "view_item" (Word, Word) -> Word, Reads;

    /// `(item, capacity)`: an empty list.
    ListNew "list_new" (Word, Word) -> Word, Reads;
    /// `(item, count, slots…)`.
    ListFilled "list_filled" (Word, Word) ..Word -> Word, Reads;
    /// `(ty of a collection, index of a ConstantsId, count)`: a new collection of those entries.
    FromConstants "from_constants" (Word, Word, Word) -> Word, Reads;
    /// `(list, item, index, slots…)`.
    ListInsert "list_insert" (Word, Word, Word) ..Word, WritesList;
    /// `(list, item, index)`, the index being within `0 .. count`.
    ListRemoveAt "list_remove_at" (Word, Word, Word), WritesList;
    /// `(list, item, closure of a comparator)`: sorts the list without calling the comparator, if that can be shown to give
    /// the same result. Gives whether it could.
    ListSortByKeys "list_sort_by_keys" (Word, Word, Word) -> Word, WritesList;

    /// `(ty of a key, layout, room)`: an empty table, with room for that many entries if they are few.
    TableNew "table_new" (Word, Word, Word) -> Word, Reads;
    /// `(table, layout, image…)`: the address of a key's value, or zero. The address is good until the next write to a
    /// table; it is not zero even if values take no room. The table is not a view. The layout is a constant
    /// [`TableLayout`](crate::table::TableLayout), which says what the image of a key is.
    TableFind "table_find" (Word, Word) ..Word -> Word, Lookup;
    /// `(view of a table, slots…)`: the address of a converted copy of the value, or zero.
    ViewFind "view_find" (Word) ..Word -> Word, Reads;
    /// `(table, layout, image…)`: adds a key that is not there, giving the address of its value, to be stored at once.
    TableAdd "table_add" (Word, Word) ..Word -> Word, WritesTable;
    /// `(table, layout, image…)`: removes the key if it is there.
    TableRemove "table_remove" (Word, Word) ..Word, WritesTable;
    TableClear "table_clear" (Word), WritesTable;
    /// `(table, cursor or zero to start)`: the cursor of the next entry, or zero. A cursor survives any write.
    TableNext "table_next" (Word, Word) -> Word, Reads;
    /// `(table, cursor just given by TableNext)`: the address of the key.
    TableKey "table_key" (Word, Word) -> Word, Reads;
    /// As `TableKey`, for the value.
    TableValue "table_value" (Word, Word) -> Word, Reads;
}
