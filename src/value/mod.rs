//! The Rust types whose values can be copied to and from a script.

/// Invokes a macro for each length of tuple, from none to twelve, with a type, a name and a position for each item.
macro_rules! for_each_tuple {
    ($each:ident) => {
        for_each_tuple!($each [] A a 0 B b 1 C c 2 D d 3 E e 4 G g 5 H h 6 I i 7 J j 8 K k 9 L l 10 M m 11);
    };
    ($each:ident [$($done:tt)*] $ty:tt $name:tt $position:tt $($rest:tt)*) => {
        $each!($($done)*);
        for_each_tuple!($each [$($done)* $ty $name $position] $($rest)*);
    };
    ($each:ident [$($done:tt)*]) => {
        $each!($($done)*);
    };
}

mod declare;
mod standard;

use counterpoint_runtime::border::{Crossed, Shape, Source, Target, Written};

/// A type that can be copied to a script.
///
/// | Rust | Counterpoint |
/// | --- | --- |
/// | `()` | `void` or `null` |
/// | `bool`; `f64`, `f32` | `bool`; `float` |
/// | Integers of up to 64 bits | `int` or any range; a value outside it is error 3502 |
/// | `String`, `str` | `str`, or a choice of strings |
/// | `Option<T>` | `T?`, or an optional entry or parameter |
/// | Tuples of up to twelve items, arrays | Tuples |
/// | `Vec<T>`, `[T]` | `T[]` |
/// | `HashMap<K, V>`, `BTreeMap<K, V>` | `{K -> V}` |
/// | `Box<T>`, `&T` | As `T` |
///
/// [`script_types!`](crate::script_types) adds structs and enums, and is the only supported way to implement this trait.
#[diagnostic::on_unimplemented(note = "declare a struct or an enum inside `counterpoint::script_types!`")]
pub trait ToScript {
    #[doc(hidden)]
    fn shape() -> Shape;

    #[doc(hidden)]
    fn write<'t>(&self, target: Target<'t>) -> Crossed<Written<'t>>;
}

/// A type that can be copied from a script: any [`ToScript`] type that borrows nothing.
///
/// An integer that the Rust type has no room for is error 3502.
#[diagnostic::on_unimplemented(note = "declare a struct or an enum inside `counterpoint::script_types!`")]
pub trait FromScript: Sized {
    #[doc(hidden)]
    fn shape() -> Shape;

    #[doc(hidden)]
    fn read(source: Source<'_>) -> Crossed<Self>;
}
