//! Errors about imports.

use super::spelling::with_nearest;
use super::wording::{Problem, Wording};
use crate::check::symbols::Definition;
use crate::diagnostic::{Code, Diagnostic, cause_of};
use crate::limits::MAX_IMPORT_DEPTH;
use crate::name::Name;
use crate::source::{FileId, Span};

pub(crate) enum ImportError<'a> {
    /// `chain` has the files that wait for one another, the first of which is `path` again.
    Cycle {
        path: &'a str,
        chain: Vec<FileId>,
    },
    TooDeep,
    Unreadable {
        path: &'a str,
        cause: std::io::Error,
    },
    NotPublic {
        path: Name,
        definition: Definition,
    },
    NotDeclared {
        path: Name,
        name: Name,
        public: Vec<Name>,
    },
}

impl Problem for ImportError<'_> {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |message: String| Diagnostic::error(Code::BadImport, span, message);
        match self {
            Self::Cycle { path, chain } => {
                let chain: Vec<_> = chain.into_iter().map(|file| w.sources.path(file)).collect();
                error(format!("importing `{path}` makes a cycle"))
                    .note(format!("{} imports {path}", chain.join(" imports ")))
                    .hint("move what the files share into a module of its own")
            }
            Self::TooDeep => error(format!("imports nest more than {MAX_IMPORT_DEPTH} deep")),
            Self::Unreadable { path, cause } => error(format!("cannot read `{path}`: {}", cause_of(&cause)))
                .hint("a path is relative to the importing file, and ends in its `.cp` or `.cpl`"),
            Self::NotPublic { path, definition } => {
                error(format!("`{}` is not public in `{}`", w.text(definition.name), w.text(path)))
                    .secondary(definition.span, "declared here")
                    .hint("write `public` before its declaration")
            }
            Self::NotDeclared { path, name, public } => {
                let error = error(format!("`{}` does not declare `{}`", w.text(path), w.text(name)));
                with_nearest(error, w.text(name), public.into_iter().map(|name| w.text(name)))
            }
        }
    }
}
