//! Errors and warnings. The rest of the checker describes a mistake as data, and only this folder puts it into words.
//!
//! Each file has the enum for one topic, and implements [`Problem`] for it. Wording may look at the program and at the
//! names in scope, but changes nothing. Once a diagnostic is in [`Diagnostics`], it is never edited.

mod calls;
mod classes;
mod collector;
mod entries;
mod hints;
mod imports;
mod lints;
mod mismatch;
mod names;
mod operands;
mod other_languages;
mod spelling;
mod statements;
mod type_expressions;
mod warnings;
mod wording;

pub(super) use self::calls::CallError;
pub(super) use self::classes::{ClassError, Lapse, LapseCause};
pub(super) use self::collector::Diagnostics;
pub(super) use self::entries::EntryError;
pub(super) use self::imports::ImportError;
pub(super) use self::lints::Lint;
pub(super) use self::mismatch::{Advice, ArgumentAdvice, Destination, Difference, Mismatch, ParameterFault, PathStep};
pub(super) use self::names::NameError;
pub(super) use self::operands::{Operand, OperandError, SpliceKind};
pub(super) use self::spelling::nearest;
pub(super) use self::statements::StatementError;
pub(super) use self::type_expressions::TypeError;
pub(super) use self::warnings::{VoidUse, Warning};
pub(super) use self::wording::{Problem, Wording};
