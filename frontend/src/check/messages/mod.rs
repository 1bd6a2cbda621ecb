//! Words errors and warnings.

pub(super) mod other_languages;
pub(super) mod suggest;
pub(super) mod warnings;
