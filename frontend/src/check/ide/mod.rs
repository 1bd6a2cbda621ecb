//! Answers the questions of an editor.

pub(super) mod index;
