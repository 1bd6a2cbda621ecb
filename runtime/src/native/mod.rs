//! The safe interface that natives are written against.
//!
//! A native is a Rust function that [`natives!`](crate::natives) declares. Its parameters and its result are plain Rust
//! types or *handles*, from which the way that it is called is derived. To allocate, or to reach the program's
//! surroundings, it takes a [`Context`] first.
//!
//! A handle's lifetime, `'h`, is that of one call. For that long its object is a root, wherever the handle is kept; and
//! since a native must work for any `'h`, no handle can outlive the call.

mod cells;
mod context;
mod data;
mod glue;
mod handle;
mod lists;
mod marshal;
mod resources;
mod surroundings;

pub use cells::{CellValue, RowList, TablePart};
pub use context::Context;
pub use counterpoint_frontend::library::{Effect, Permission};
pub use data::{Atom, Data, ListOf, Record};
pub use glue::{Definition, Function, RustSignature};
pub use handle::{Any, List, ListMut, Made, Str, Type};
pub use marshal::{Arguments, Number, Parameter, Return};
pub use resources::LineReader;

pub use crate::cell::{CellType, Cells, Misfit, Notation, RowError, RowForm, RowType, quoted};
pub use crate::heap::Resource;
pub use crate::object::{Case, Piece, TextWriter};
pub use crate::stream::{Decoding, LineEnds, Malformed, PieceDecoder};

/// Declares natives, and lists them in a constant `NATIVES`.
///
/// Each function has a doc comment, which users read, and an attribute with its signature in Counterpoint and its
/// [`Effect`]. Its parameters are `cx: &mut Context<'h>` if it needs that, and then a [`Parameter`] for each of the
/// signature's. Its result is a [`Return`].
///
/// ```
/// use counterpoint_runtime::native::{Context, Str};
/// use counterpoint_runtime::{Outcome, natives};
///
/// natives!(
///     /// The text with its code points in the opposite order.
///     #[native("str.backwards(this: str): str", Computes)]
///     fn backwards<'h>(cx: &mut Context<'h>, text: &str) -> Outcome<Str<'h>> {
///         cx.text(&text.chars().rev().collect::<String>())
///     }
/// );
/// assert_eq!(NATIVES[0].native.name, "str.backwards");
/// ```
///
/// A native cannot ask for anything that outlives its call:
///
/// ```compile_fail
/// counterpoint_runtime::natives!(
///     /// Keeps the text.
///     #[native("keep(text: str): int", Pure)]
///     fn keep(text: &'static str) -> i64 {
///         text.len() as i64
///     }
/// );
/// ```
#[macro_export]
macro_rules! natives {
    ($(
        $(#[doc = $doc:literal])+
        #[native($signature:literal, $effect:expr $(,)?)]
        $(#[inline($inlining:ident)])?
        fn $name:ident $(<$lifetime:lifetime>)? ($($parameters:tt)*) $(-> $result:ty)? $body:block
    )*) => {
        $(
            $(#[doc = $doc])+
            $(#[inline($inlining)])?
            fn $name $(<$lifetime>)? ($($parameters)*) $(-> $result)? $body
        )*

        pub const NATIVES: &[$crate::native::Definition] = &[$({
            #[allow(unused_imports)]
            use $crate::native::{Effect::*, Permission::*};
            struct Glue;
            // SAFETY: the Rust signature and the call are made from the same list of types.
            unsafe impl $crate::native::Function for Glue {
                const SIGNATURE: &str = $signature;
                const EFFECT: $crate::native::Effect = $effect;
                $crate::natives!(@glue $name ($($parameters)*) ($($result)?));
            }
            $crate::native::Definition::of::<Glue>(concat!($($doc),+))
        }),*];
    };
    (@glue $name:ident (cx: $context:ty $(, $parameter:ident: $ty:ty)* $(,)?) $result:tt) => {
        $crate::natives!(@items $name cx (cx,) true ($($ty),*) $result);
    };
    (@glue $name:ident ($($parameter:ident: $ty:ty),* $(,)?) $result:tt) => {
        $crate::natives!(@items $name cx () false ($($ty),*) $result);
    };
    (@items $name:ident $cx:ident ($($first:tt)*) $has_context:literal ($($ty:ty),*) ($($result:ty)?)) => {
        const RUST_SIGNATURE: $crate::native::RustSignature = {
            #[allow(clippy::extra_unused_lifetimes, unused_parens)]
            const fn signature<'h>() -> $crate::native::RustSignature {
                let parameters = const { &[$(<$ty as $crate::native::Parameter>::PASSING),*] };
                $crate::native::RustSignature::new::<($($result)?)>($has_context, parameters)
            }
            signature()
        };

        #[inline(always)]
        #[allow(unused_variables)]
        unsafe fn call<'h>(
            $cx: &mut $crate::native::Context<'h>,
            arguments: &mut $crate::native::Arguments<'h>,
        ) -> $crate::Outcome<u64> {
            // SAFETY: the caller passes what the shape says.
            let result = $name($($first)* $(unsafe { <$ty as $crate::native::Parameter<'h>>::take(arguments) }),*);
            $crate::native::Return::into_word(result, $cx)
        }
    };
}
