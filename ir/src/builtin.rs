//! The calls that lowered code makes into the library, with their signatures and effects.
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
//! No built-in but [`Builtin::Attempt`] runs program code. Whatever allocates may collect, and may fail.

use crate::ssa::Class;

pub const MAX_ARGUMENTS: usize = 34;

/// What the optimiser may assume about a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Depends on its arguments alone, cannot fail and does not allocate.
    Pure,
    /// As `Pure`, but also depends on which keys tables have. It takes references, so it must not run early.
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

macro_rules! builtins {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($parameter:ident),*) $(.. $rest:ident)? $(-> $result:ident)?, $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Builtin { $($(#[$doc])* $variant,)* }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            #[inline]
            pub const fn parameters(self) -> &'static [Class] {
                match self { $(Self::$variant => &[$(Class::$parameter),*],)* }
            }

            /// The class of any arguments that may follow the fixed ones.
            #[inline]
            pub const fn rest(self) -> Option<Class> {
                match self { $(Self::$variant => builtins!(@class $($rest)?),)* }
            }

            #[inline]
            pub const fn result(self) -> Option<Class> {
                match self { $(Self::$variant => builtins!(@class $($result)?),)* }
            }

            #[inline]
            pub const fn effect(self) -> Effect {
                match self { $(Self::$variant => Effect::$effect,)* }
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
    /// `()`: a list of strings.
    Args "args" () -> Word, Reads;
    /// `(text)`: a string, or zero.
    Env "env" (Word) -> Word, Reads;
    Clock "clock" () -> Float, Reads;
    /// `(status)`: never returns.
    Exit "exit" (Word), Reads;
    /// `(text)`: never returns.
    Panic "panic" (Word), Reads;
    /// `(text or zero, parts…)`: never returns. The parts, if any, are the two sides of a failed `==`.
    AssertFailed "assert_failed" (Word) ..Word, Reads;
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
    /// Halves go away from zero.
    Round "round" (Float) -> Float, Pure;
    Sin "sin" (Float) -> Float, Pure;
    Cos "cos" (Float) -> Float, Pure;
    Tan "tan" (Float) -> Float, Pure;
    Atan2 "atan2" (Float, Float) -> Float, Pure;
    Exp "exp" (Float) -> Float, Pure;
    Log "log" (Float) -> Float, Pure;
    Random "random" () -> Float, Reads;
    SeedRandom "seed_random" (Word), Reads;
    /// `(number, digits)`: a string.
    Fixed "fixed" (Float, Word) -> Word, Reads;
    /// `(text)`: the address of the number, good until the next built-in is called, or zero.
    ParseInt "parse_int" (Word) -> Word, Reads;
    /// As `ParseInt`.
    ParseFloat "parse_float" (Word) -> Word, Reads;

    /// `(parts…)`: their text forms, joined.
    Concat "concat" () ..Word -> Word, Reads;
    TextEqual "text_equal" (Word, Word) -> Word, Lookup;
    /// -1, 0 or 1.
    TextCompare "text_compare" (Word, Word) -> Word, Lookup;
    /// `(text, offset)`: the code point that starts there, as a string.
    TextCharacter "text_character" (Word, Word) -> Word, Reads;
    /// `(text, from, to)`.
    TextSlice "text_slice" (Word, Word, Word) -> Word, Reads;
    TextSplit "text_split" (Word, Word) -> Word, Reads;
    TextLines "text_lines" (Word) -> Word, Reads;
    TextTrim "text_trim" (Word) -> Word, Reads;
    /// `(text, needle)`: the offset, or -1.
    TextFind "text_find" (Word, Word) -> Word, Lookup;
    TextStartsWith "text_starts_with" (Word, Word) -> Word, Lookup;
    TextEndsWith "text_ends_with" (Word, Word) -> Word, Lookup;
    TextReplace "text_replace" (Word, Word, Word) -> Word, Reads;
    TextUpper "text_upper" (Word) -> Word, Reads;
    TextLower "text_lower" (Word) -> Word, Reads;
    TextRepeat "text_repeat" (Word, Word) -> Word, Reads;
    FromCodePoint "from_code_point" (Word) -> Word, Reads;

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
    /// `(list, item)`.
    ListClear "list_clear" (Word, Word), WritesList;
    /// `(list, item)`.
    ListReverse "list_reverse" (Word, Word), WritesList;
    /// `(list, item)`: of numbers, or of strings.
    ListSort "list_sort" (Word, Word), WritesList;
    /// `(list, item, from, to)`.
    ListSlice "list_slice" (Word, Word, Word, Word) -> Word, Reads;
    /// `(list, item, separator)`.
    ListJoin "list_join" (Word, Word, Word) -> Word, Reads;

    /// `(ty of the map, set or dict)`: an empty table.
    TableNew "table_new" (Word) -> Word, Reads;
    /// `(table, key)` for keys of one plain slot: the address of the value, or zero. The address is good until the next
    /// write to a table; it is not zero even if values take no room. The table is not a view.
    TableFindWord "table_find_word" (Word, Word) -> Word, Lookup;
    /// `(table, text)`: as `TableFindWord`.
    TableFindText "table_find_text" (Word, Word) -> Word, Lookup;
    /// `(table, slots…)`: as `TableFindWord`, for any other key.
    TableFind "table_find" (Word) ..Word -> Word, Lookup;
    /// `(view of a table, slots…)`: the address of a converted copy of the value, or zero.
    ViewFind "view_find" (Word) ..Word -> Word, Reads;
    /// `(table, slots…)`: adds a key that is not there, giving the address of its zeroed value.
    TableAdd "table_add" (Word) ..Word -> Word, WritesTable;
    /// `(table, slots…)`: removes the key if it is there.
    TableRemove "table_remove" (Word) ..Word, WritesTable;
    TableClear "table_clear" (Word), WritesTable;
    /// `(table, cursor or zero to start)`: the cursor of the next entry, or zero. A cursor survives any write.
    TableNext "table_next" (Word, Word) -> Word, Reads;
    /// `(table, cursor just given by TableNext)`: the address of the key.
    TableKey "table_key" (Word, Word) -> Word, Reads;
    /// As `TableKey`, for the value.
    TableValue "table_value" (Word, Word) -> Word, Reads;

    ReadFile "read_file" (Word) -> Word, Reads;
    /// `(path, text)`.
    WriteFile "write_file" (Word, Word), Reads;
    /// `()`: a string, or zero at the end of input.
    ReadLine "read_line" () -> Word, Reads;
    ReadStdin "read_stdin" () -> Word, Reads;
    /// `(text, target ty)`: a payload of the target.
    ParseJson "parse_json" (Word, Word) -> Word, Reads;
    /// `(ty, payload)`: a string.
    ToJson "to_json" (Word, Word) -> Word, Reads;
}
