//! Data for the library's parsers, with a program that reads it and what that program must print.
//!
//! A case is made backwards: the values come first, and are then spelled in one of the ways that `docs/data.md` allows, or
//! in one that it forbids. So the model needs no parser of its own, and shares no code with the one that it tests.

mod cells;
pub mod csv;
pub mod flags;

fn pick<T: Copy>(random: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn chance(random: &mut fastrand::Rng, percent: u8) -> bool {
    random.u8(..100) < percent
}
