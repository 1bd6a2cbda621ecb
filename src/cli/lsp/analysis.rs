//! One document and its imports, checked, with the index that requests are answered from.

use std::io;
use std::path::{Path, PathBuf};

use counterpoint_frontend::check::{Checker, Ide, Options, Tables};
use counterpoint_frontend::diagnostic::{Diagnostic, Label};
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::{FileId, Sources, Span};
use counterpoint_frontend::types::Types;
use counterpoint_library::Builtins;
use counterpoint_runtime::platform::FileStamp;
use lsp_types::{Code, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Message, Position, Range};

use super::client::Client;
use super::documents::Documents;
use super::uri::identity;

pub struct Analysis {
    pub sources: Sources,
    pub file: FileId,
    pub diagnostics: Vec<Diagnostic>,
    /// Each file that was imported, or looked for in vain.
    pub imports: Vec<Import>,
    /// The files whose buffer starts with a byte order mark. The front end drops it, but the editor counts a column.
    marked: Vec<FileId>,
    checker: Checker,
    names: Names,
    types: Types,
}

/// Gives the bytes of a file.
pub type Reader<'a> = dyn Fn(&Path) -> io::Result<Vec<u8>> + 'a;

pub fn new_checker() -> Checker {
    Checker::new(Options { index: true, lint_unused: true, ..Options::default() }, Builtins::standard().library.clone())
}

pub struct Import {
    pub identity: PathBuf,
    path: PathBuf,
    stamp: Option<FileStamp>,
}

impl Import {
    pub fn has_changed_on_disk(&self) -> bool {
        FileStamp::of(&self.path) != self.stamp
    }
}

impl Analysis {
    /// Checks `text` as the file at `path`. An import that is open is read from its buffer, not from the disk.
    pub fn new(path: &Path, text: &str, documents: &Documents) -> Self {
        let mut sources = Sources::new();
        let file = sources.add(path.to_string_lossy(), text);
        Self::check(sources, file, documents, &|path| documents.read(path))
    }

    /// Checks a file that need not be open, unless it cannot be read as text.
    pub fn of_file(path: &Path, documents: &Documents, read: &Reader<'_>) -> Option<Self> {
        let mut sources = Sources::new();
        let file = sources.add_bytes(path.to_string_lossy(), read(path).ok()?).ok()?;
        Some(Self::check(sources, file, documents, read))
    }

    /// Checks files as the modules of one program. It leaves out those whose paths are not plain to write in an import.
    pub fn of_all(paths: &[PathBuf], documents: &Documents, read: &Reader<'_>) -> Self {
        let is_plain = |path: &&str| !path.contains(|c: char| c.is_control() || "\"\\".contains(c));
        let written = paths.iter().filter(|path| path.is_absolute()).filter_map(|path| path.to_str()).filter(is_plain);
        let imports =
            written.enumerate().map(|(number, path)| format!("from \"{path}\" import all as `_ {number}`;\n"));
        let mut sources = Sources::new();
        let file = sources.add("<project>", imports.collect::<String>());
        Self::check(sources, file, documents, read)
    }

    fn check(mut sources: Sources, file: FileId, documents: &Documents, read: &Reader<'_>) -> Self {
        let (mut names, mut types, mut imports) = (Names::new(), Types::default(), Vec::new());
        let mut load = |path: &Path| {
            imports.push(Import { identity: identity(path), path: path.to_owned(), stamp: FileStamp::of(path) });
            read(path)
        };
        let mut checker = new_checker();
        let checked =
            checker.check(Tables { sources: &mut sources, names: &mut names, types: &mut types }, file, &mut load);

        let is_marked = |&id: &FileId| {
            documents.at_path(Path::new(sources.path(id))).is_some_and(|open| open.buffer.has_byte_order_mark())
        };
        let marked = sources.files().map(|(id, _)| id).filter(is_marked).collect();
        Self { sources, names, types, file, diagnostics: checked.diagnostics, imports, marked, checker }
    }

    pub fn ide(&self) -> Ide<'_> {
        self.checker.ide(&self.sources, &self.names, &self.types)
    }

    /// The document as the front end sees it: with LF line ends, and no byte order mark.
    pub fn text(&self) -> &str {
        self.sources.text(self.file)
    }

    /// The byte of [`Analysis::text`] at a position. Past the end of a line or of the text, it is that end.
    pub fn offset(&self, position: Position) -> u32 {
        let (source, line) = (self.sources.file(self.file), position.line.saturating_add(1));
        let mut column = self.hidden_columns(self.file, position.line);
        let before = source.line(line).chars().take_while(|character| {
            column += character.len_utf16() as u32;
            column <= position.character
        });
        source.line_start(line) + before.map(char::len_utf8).sum::<usize>() as u32
    }

    pub fn position(&self, file: FileId, offset: u32) -> Position {
        let source = self.sources.file(file);
        let line = source.line_of(offset);
        let before =
            &source.text()[source.line_start(line) as usize..source.text().floor_char_boundary(offset as usize)];
        Position {
            line: line - 1,
            character: self.hidden_columns(file, line - 1) + before.encode_utf16().count() as u32,
        }
    }

    /// How many columns the editor has at the start of a line that the front end does not see.
    fn hidden_columns(&self, file: FileId, line: u32) -> u32 {
        u32::from(line == 0 && self.marked.contains(&file))
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.file, span.start), end: self.position(span.file, span.end) }
    }

    pub fn path(&self, file: FileId) -> &Path {
        Path::new(self.sources.path(file))
    }

    pub fn uri(&self, file: FileId, documents: &Documents) -> String {
        documents.uri_of(self.path(file))
    }

    pub fn location(&self, span: Span, documents: &Documents) -> Location {
        Location { uri: self.uri(span.file, documents).into(), range: self.range(span) }
    }

    /// `diagnostic` in the protocol's form. Its other places go into the message if the client cannot list them.
    pub fn publishable(&self, diagnostic: &Diagnostic, documents: &Documents, client: Client) -> lsp_types::Diagnostic {
        let related = |label: &Label| DiagnosticRelatedInformation {
            location: self.location(label.span, documents),
            message: label.message.clone(),
        };
        let in_words = |Label { span, message }: &Label| {
            format!("{}:{}: {message}", self.sources.path(span.file), self.sources.position(*span).line)
        };
        let mut lines = vec![diagnostic.message.clone()];
        lines.extend(diagnostic.label.iter().map(ToString::to_string));
        lines.extend(diagnostic.secondary.iter().filter(|_| !client.related_information).map(in_words));
        lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(diagnostic.hint.iter().map(|hint| format!("hint: {hint}")));
        lsp_types::Diagnostic {
            range: self.range(diagnostic.span),
            severity: Some(if diagnostic.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
            code: Some(Code::Int(diagnostic.code.number().into())),
            source: Some("counterpoint".into()),
            message: Message::String(lines.join("\n")),
            related_information: client.related_information.then(|| diagnostic.secondary.iter().map(related).collect()),
            ..lsp_types::Diagnostic::default()
        }
    }
}
