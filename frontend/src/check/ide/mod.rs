//! Answers the questions of an editor.
//!
//! While it runs, the checker notes in an [`Index`] what it alone knows, and only if it is asked to. All that is written
//! in the source, such as a doc comment or a label, is read again from there when a question needs it.

mod completion;
mod fixes;
mod hover;
mod imports;
mod index;
mod inlay;
mod labels;
mod record_keys;
mod relations;
mod shorthand;
mod signature;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use self::completion::{Completion, CompletionKind, Completions};
pub use self::fixes::QuickFix;
pub use self::hover::Hover;
pub(super) use self::imports::import_paths;
pub(super) use self::index::Index;
pub use self::inlay::TypeHint;
pub use self::relations::{Declares, Obstacle, Occurrence, Relations};
pub use self::shorthand::Shorthand;
pub use self::signature::SignatureHelp;
use crate::check::symbols::Declarations;
use crate::doc::SourceDocs;
use crate::hir::Program;
use crate::library::{BuiltinId, Library};
use crate::name::Names;
use crate::source::{FileId, Sources, Span};
use crate::syntax::ast::Block;
use crate::syntax::{self, Arena, ParseOptions, unquoted};
use crate::types::{TypeId, Types};

/// A read-only view of a program that was checked with `Options::index`.
pub struct Ide<'a> {
    pub(super) index: &'a Index,
    pub(super) program: &'a Program,
    pub(super) declarations: &'a Declarations,
    pub(super) sources: &'a Sources,
    pub(super) names: &'a Names,
    pub(super) types: &'a Types,
    pub(super) memo: Memo<'a>,
}

/// What has been worked out for earlier questions.
#[derive(Default)]
pub(super) struct Memo<'a> {
    docs: RefCell<FxHashMap<FileId, Rc<SourceDocs<'a>>>>,
    builtins: OnceCell<FxHashMap<FileId, BuiltinId>>,
    types: OnceCell<FxHashMap<Span, TypeId>>,
}

impl<'a> Ide<'a> {
    fn library(&self) -> &'a Library {
        &self.declarations.builtins.library
    }

    /// The built-in whose declaration a file is. Each that has been mentioned has one of its own.
    fn builtin_of(&self, file: FileId) -> Option<BuiltinId> {
        let by_file = self.memo.builtins.get_or_init(|| {
            let checked = self.declarations.builtins.signatures.values().flatten();
            checked.map(|builtin| (self.program.functions[builtin.function].span.file, builtin.id)).collect()
        });
        by_file.get(&file).copied()
    }

    /// Whether a file is part of the binary, and so is none that an editor could open.
    pub fn is_library(&self, file: FileId) -> bool {
        self.builtin_of(file).is_some() || self.sources.path(file).starts_with("<std:")
    }

    /// Whether every program has a value or a type of this name.
    pub fn is_global(&self, name: &str) -> bool {
        self.library().has_global(name)
    }

    fn docs(&self, file: FileId) -> Rc<SourceDocs<'a>> {
        let read = || Rc::new(SourceDocs::read(file, self.sources.text(file), self.is_library(file)));
        self.memo.docs.borrow_mut().entry(file).or_insert_with(read).clone()
    }

    /// The tree of a file. Its names are not those of the program, so [`Ide::word`] reads them.
    fn tree<'t>(&self, arena: &'t Arena, file: FileId) -> Block<'t> {
        syntax::parse(arena, &mut Names::new(), file, self.sources.text(file), ParseOptions::default()).root
    }

    /// The type of the expression or pattern that has just this span.
    fn type_of(&self, span: Span) -> Option<TypeId> {
        self.memo.types.get_or_init(|| self.index.types.iter().copied().collect()).get(&span).copied()
    }

    /// The name that is written at a span.
    fn word(&self, span: Span) -> &'a str {
        unquoted(self.sources.snippet(span))
    }
}

fn is_at(span: Span, file: FileId, offset: u32) -> bool {
    span.file == file && span.touches(offset)
}
