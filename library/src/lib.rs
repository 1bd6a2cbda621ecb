//! The built-ins, by topic. Each is declared once, here, and everything else reads that declaration: the checker, both
//! tiers, the profiler, the language server and `docs/library.md`.
//!
//! There are three kinds:
//! - A *native* is a safe Rust function, in a topic's [`natives!`](counterpoint_runtime::natives).
//! - Whatever calls back into the program is written in Counterpoint, in the `.cp` file beside it.
//! - A *primitive* is an operation that the compiler must understand. Its signature and doc are in a topic's
//!   `primitives!`, and its meaning is in `ir/src/lower/library`.
//!
//! The standard modules, which a program must import, are in `modules`.
//!
//! A method is named after its owner, as `str.trim` and `List.map` are, and takes its receiver as `this`.
//!
//! Internal to Counterpoint: this crate's API may change in any release.

#![forbid(unsafe_code)]

/// Declares primitives, and lists them in a constant `PRIMITIVES`.
macro_rules! primitives {
    ($($(#[doc = $doc:literal])+ $primitive:ident($signature:literal, $effect:expr);)*) => {
        pub const PRIMITIVES: &[$crate::PrimitiveDefinition] = {
            use counterpoint_frontend::{hir::Primitive, library::Effect::*};
            &[$($crate::PrimitiveDefinition {
                primitive: Primitive::$primitive,
                signature: $signature,
                doc: concat!($($doc),+),
                effect: $effect,
            }),*]
        };
    };
}

mod bits;
mod conversion;
mod failure;
mod file;
mod json;
mod list;
mod math;
mod modules;
mod number;
mod order;
mod process;
mod search;
mod table;
mod text;
mod unicode;

use std::sync::{Arc, LazyLock};

use counterpoint_frontend::hir::{NativeId, Primitive};
use counterpoint_frontend::library::{Declaration, Effect, Implementation, Library, StandardModule};
use counterpoint_ir::native::Native;
use counterpoint_runtime::native::Definition;

pub use self::modules::{MODULES, Module};

/// The built-ins that share a file, and a table in `docs/library.md`.
pub struct Topic {
    pub name: &'static str,
    pub primitives: &'static [PrimitiveDefinition],
    pub natives: &'static [Definition],
    /// Functions in Counterpoint, as [`Declaration::all_in`] reads them.
    pub source: &'static str,
}

pub struct PrimitiveDefinition {
    primitive: Primitive,
    signature: &'static str,
    doc: &'static str,
    effect: Effect,
}

pub const TOPICS: &[Topic] = &[
    Topic { name: "process", primitives: process::PRIMITIVES, natives: process::NATIVES, source: "" },
    Topic { name: "failure", primitives: failure::PRIMITIVES, natives: failure::NATIVES, source: "" },
    Topic { name: "number", primitives: number::PRIMITIVES, natives: number::NATIVES, source: "" },
    Topic { name: "math", primitives: &[], natives: math::NATIVES, source: include_str!("math.cp") },
    Topic { name: "bits", primitives: bits::PRIMITIVES, natives: &[], source: "" },
    Topic { name: "conversion", primitives: conversion::PRIMITIVES, natives: conversion::NATIVES, source: "" },
    Topic { name: "list", primitives: list::PRIMITIVES, natives: list::NATIVES, source: include_str!("list.cp") },
    Topic {
        name: "search",
        primitives: search::PRIMITIVES,
        natives: search::NATIVES,
        source: include_str!("search.cp"),
    },
    Topic { name: "order", primitives: order::PRIMITIVES, natives: order::NATIVES, source: include_str!("order.cp") },
    Topic { name: "table", primitives: table::PRIMITIVES, natives: &[], source: include_str!("table.cp") },
    Topic { name: "text", primitives: &[], natives: text::NATIVES, source: include_str!("text.cp") },
    Topic { name: "unicode", primitives: &[], natives: unicode::NATIVES, source: "" },
    Topic { name: "file", primitives: &[], natives: file::NATIVES, source: "" },
    Topic { name: "json", primitives: &[], natives: json::NATIVES, source: "" },
];

/// What the other crates are handed, since they cannot depend on this one.
#[derive(Clone, Default)]
pub struct Builtins {
    /// For the checker.
    pub library: Arc<Library>,
    /// For lowering, by [`NativeId`].
    pub natives: Arc<Vec<&'static Native>>,
}

impl Builtins {
    /// Those that every program has.
    pub fn standard() -> &'static Self {
        static STANDARD: LazyLock<Builtins> = LazyLock::new(|| {
            MODULES.iter().fold(TOPICS.iter().fold(Builtins::default(), Builtins::with), Builtins::with_module)
        });
        &STANDARD
    }

    /// These, and those of one more topic.
    #[must_use]
    pub fn with(mut self, topic: &Topic) -> Self {
        let (library, natives) = (Arc::make_mut(&mut self.library), Arc::make_mut(&mut self.natives));
        for &PrimitiveDefinition { primitive, signature, doc, effect } in topic.primitives {
            library.add(Declaration::with_signature(signature, doc, Implementation::Primitive(primitive, effect)));
        }
        topic.natives.iter().for_each(|native| _ = library.add(declare(native, natives)));
        Declaration::all_in(topic.source).for_each(|declaration| _ = library.add(declaration));
        self
    }

    /// These, and one more standard module.
    #[must_use]
    pub fn with_module(mut self, module: &Module) -> Self {
        let (library, natives) = (Arc::make_mut(&mut self.library), Arc::make_mut(&mut self.natives));
        for native in module.natives.iter().copied().flatten() {
            library.add(declare(native, natives).in_module(module.name));
        }
        library.modules.push(StandardModule { name: module.name, source: module.source });
        self
    }
}

/// Gives a native its place in the table for lowering.
fn declare(
    &Definition { signature, doc, effect, native }: &Definition,
    table: &mut Vec<&'static Native>,
) -> Declaration {
    let id = NativeId::from_u32(table.len() as u32);
    table.push(native);
    Declaration::with_signature(signature, doc, Implementation::Native(id, effect))
}

/// The positions that `slice` takes from this many: negatives count from the end, and both bounds are clamped.
#[inline]
fn slice_bounds(count: usize, from: i64, to: Option<i64>) -> std::ops::Range<usize> {
    let position = |bound: i64| (if bound < 0 { bound + count as i64 } else { bound }).clamp(0, count as i64) as usize;
    position(from)..to.map_or(count, position).max(position(from))
}
