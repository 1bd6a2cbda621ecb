//! Seeded comparisons of the type algebra with plain sets of values.

mod ranges;
mod recursion;
mod subtyping;
