//! One document and its imports, checked, with the index that requests are answered from.

use std::path::{Path, PathBuf};

use counterpoint_frontend::check::{Checker, Index, Options, Tables};
use counterpoint_frontend::diagnostic::Diagnostic;
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::{FileId, Sources, Span};
use counterpoint_frontend::types::Types;
use serde_json::{Value, json};

use super::documents::Documents;
use super::protocol::{Range, identity};

pub struct Analysis {
    pub sources: Sources,
    pub names: Names,
    pub types: Types,
    pub file: FileId,
    pub diagnostics: Vec<Diagnostic>,
    /// The identity of each file that was imported, or looked for in vain.
    pub imports: Vec<PathBuf>,
    checker: Checker,
}

impl Analysis {
    /// Checks `text` as the file at `path`. An import that is open is read from its buffer, not from the disk.
    pub fn new(path: &Path, text: &str, documents: &Documents) -> Self {
        let (mut sources, mut names, mut types) = (Sources::new(), Names::new(), Types::default());
        let file = sources.add(path.to_string_lossy(), text);
        let mut imports = Vec::new();
        let mut load = |path: &Path| {
            imports.push(identity(path));
            documents.at_path(path).map_or_else(|| std::fs::read(path), |open| Ok(open.text.clone().into_bytes()))
        };
        let mut checker = Checker::new(Options { index: true, ..Options::default() });
        let checked =
            checker.check(Tables { sources: &mut sources, names: &mut names, types: &mut types }, file, &mut load);
        Self { sources, names, types, file, diagnostics: checked.diagnostics, imports, checker }
    }

    pub fn index(&self) -> &Index {
        self.checker.index()
    }

    pub fn range(&self, span: Span) -> Range {
        Range::of(self.sources.file(span.file), span)
    }

    pub fn path(&self, file: FileId) -> &Path {
        Path::new(self.sources.path(file))
    }

    pub fn location(&self, span: Span, documents: &Documents) -> Value {
        json!({ "uri": documents.uri_of(self.path(span.file)), "range": self.range(span) })
    }

    /// `diagnostic` in the protocol's form.
    pub fn publishable(&self, diagnostic: &Diagnostic, documents: &Documents) -> Value {
        const ERROR: u8 = 1;
        const WARNING: u8 = 2;
        let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
        let hint = diagnostic.hint.iter().map(|hint| format!("\nhint: {hint}"));
        let label = diagnostic.label.iter().map(|label| format!("\n{label}"));
        let related = diagnostic
            .secondary
            .iter()
            .map(|label| json!({ "location": self.location(label.span, documents), "message": label.message }));
        json!({
            "range": self.range(diagnostic.span),
            "severity": if diagnostic.is_error() { ERROR } else { WARNING },
            "code": diagnostic.code.number(),
            "source": "counterpoint",
            "message": diagnostic.message.clone() + &label.chain(notes).chain(hint).collect::<String>(),
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }
}
