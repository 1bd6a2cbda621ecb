//! The symbol table: what each name means, and what is known of each declaration beyond what lowering needs.
//!
//! This folder is data alone. It outlives an entry file, so that the REPL can add to it.

mod aliases;
mod builtins;
mod classes;
mod declarations;
mod mentions;
mod modules;
mod scopes;

pub(super) use self::aliases::{Alias, AliasDefinition, AliasId, Expansion, Instance, Operator, Term};
pub(super) use self::builtins::BuiltinSignature;
pub(super) use self::classes::{ClassInfo, DeclaredClass};
pub(super) use self::declarations::{Declarations, Origin, VariableInfo};
pub(super) use self::mentions::{Instantiation, Mention, Mentions};
pub(super) use self::modules::Module;
pub(super) use self::scopes::{Definition, OuterScope, Scopes, Symbol};
