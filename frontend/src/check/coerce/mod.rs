//! Coercion: giving a checked expression the type of its destination.
//!
//! ```text
//! let xs: float[] = [1, 2];      % the tuple literal is built as a list, and each `int` becomes a `float`
//! let f: \() => float = \() => 1; % the lambda's result is coerced in the same way
//! ```
//!
//! An expression is checked once, and takes its natural type. A *flexible* one (a literal, a lambda with an inferred
//! result, or something that ends in one) can then still be rebuilt as another. Coercion has two steps. `search` finds a
//! [`Coercion`] and changes nothing, so that each member of a union can be tried; `apply` carries it out.

mod apply;
mod constant;
mod dropped;
mod lambda;
mod literal;
mod mismatch;
mod search;
mod state;
mod union_member;
mod widen;

pub(super) use self::literal::LiteralKey;
pub(super) use self::search::Coercion;
pub(super) use self::state::{Coercer, Coercions};
pub(super) use self::widen::Widening;
