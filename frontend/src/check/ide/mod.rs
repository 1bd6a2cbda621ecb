//! Answers the questions of an editor: types, definitions and completions.

mod index;

pub(super) use self::index::paths;
pub use self::index::{Completion, CompletionKind, Index};
