//! Errors about imports.

use super::other_languages::{self, look_up};
use super::spelling::with_nearest;
use super::wording::{Problem, Wording};
use crate::check::symbols::Definition;
use crate::diagnostic::{Code, Diagnostic, Fix, cause_of};
use crate::library::StandardModule;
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
    NoStandardModule(Name),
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
            Self::NoStandardModule(path) => {
                let mut known: Vec<_> =
                    w.library().modules.iter().map(|module| format!("std:{}", module.name)).collect();
                known.sort();
                let error = error(format!("`{}` is not a standard module", w.text(path)))
                    .note(format!("the standard modules are `{}`", known.join("`, `")));
                let name = w.text(path).trim_start_matches("std:");
                let advice = look_up(other_languages::MODULES, name).or(look_up(other_languages::VALUES, name));
                if let Some(advice) = advice {
                    return error.hint(advice);
                }
                with_nearest(error, w.text(path), known.iter().map(String::as_str))
            }
            Self::Unreadable { path, cause }
                if let Some(StandardModule { name, .. }) = w.library().module(stem(path)) =>
            {
                error(format!("cannot read `{path}`: {}", cause_of(&cause)))
                    .hint(format!("for the standard module, write `from \"std:{name}\"`"))
                    .fix(Fix::replace(span, format!("\"std:{name}\"")))
            }
            Self::Unreadable { path, cause } => error(format!("cannot read `{path}`: {}", cause_of(&cause)))
                .hint("a path is relative to the importing file, and ends in its `.cp` or `.cpl`"),
            Self::NotPublic { path, definition } => {
                error(format!("`{}` is not public in `{}`", w.text(definition.name), w.text(path)))
                    .secondary(definition.span, "declared here")
                    .hint("write `public` before its declaration")
                    .fix(Fix::MakePublic(definition.span))
            }
            Self::NotDeclared { path, name, public } => {
                let error = error(format!("`{}` does not declare `{}`", w.text(path), w.text(name)));
                if let Some(other) = w.library().exporter_of(w.text(name)).filter(|_| w.text(path).starts_with("std:"))
                {
                    return error.hint(format!("it is in `std:{}`", other.name));
                }
                if w.library().has_global(w.text(name)) && w.text(path).starts_with("std:") {
                    return error.hint("it is built in, and needs no import").fix(Fix::RemoveImport(span));
                }
                with_nearest(error, w.text(name), public.into_iter().map(|name| w.text(name)))
            }
        }
    }
}

/// The last word of a path such as `lib/fs` or `node:fs`.
fn stem(path: &str) -> &str {
    path.rsplit(['/', ':']).next().unwrap_or(path)
}
