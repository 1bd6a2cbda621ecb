//! Checks uses of built-ins, against the [`Library`](crate::library::Library) that the checker was handed.

mod advice;
mod calls;
mod constructors;
mod declarations;
mod generics;
mod patterns;
mod primitives;
mod values;
