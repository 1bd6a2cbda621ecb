//! Source files and positions in them. All text here is decoded, with LF as its only line end.

use std::fmt;
use std::sync::OnceLock;

mod decode;
mod read;

pub use decode::{DecodeCause, DecodeError, decode, decode_partly, normalise};
pub use read::{is_source, read, read_file};

/// A file of a [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// The bytes `start..end` of a file.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: u32, end: u32) -> Self {
        Self { file, start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.file, self.start.min(other.start), self.end.max(other.end))
    }

    /// Whether a cursor at `offset` touches this span, at either end included.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

/// A place as people count it: both from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// One source text and the path that it was given by.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: String,
    text: String,
    /// Built on demand, since a run without errors never needs it.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    /// The offset at which `line` starts, or the end of the text if there is no such line.
    pub fn line_start(&self, line: u32) -> u32 {
        self.line_starts().get(line.saturating_sub(1) as usize).copied().unwrap_or(self.text.len() as u32)
    }

    /// The text of `line` without its line end; empty if there is no such line.
    pub fn line(&self, line: u32) -> &str {
        let text = &self.text[self.line_start(line) as usize..self.line_start(line.saturating_add(1)) as usize];
        text.strip_suffix('\n').unwrap_or(text)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let before = &self.text[self.line_start(line) as usize..self.text.floor_char_boundary(offset as usize)];
        Position { line, column: before.chars().count() as u32 + 1 }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_line_ends = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32 + 1);
            std::iter::once(0).chain(after_line_ends).collect()
        })
    }
}

/// Every file of a program. Files are only ever added, so a [`Span`] stays valid.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, dropping a byte order mark and turning every line end into LF.
    pub fn add(&mut self, path: impl Into<String>, text: impl Into<String>) -> FileId {
        let text = normalise(text.into());
        self.files.push(SourceFile { path: path.into(), text, line_starts: OnceLock::new() });
        FileId::from_index(self.files.len() - 1)
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file.index()]
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId::from_index(index), file))
    }

    pub fn path(&self, file: FileId) -> &str {
        self.file(file).path()
    }

    pub fn text(&self, file: FileId) -> &str {
        self.file(file).text()
    }

    /// The text that `span` covers.
    pub fn snippet(&self, span: Span) -> &str {
        self.text(span.file).get(span.range()).unwrap_or_default()
    }

    /// Where `span` starts.
    pub fn position(&self, span: Span) -> Position {
        self.file(span.file).position(span.start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_lines_and_characters_from_one() {
        let mut sources = Sources::new();
        let file = sources.add("a.cp", "a\r\néé b\rc");
        let file = sources.file(file);
        assert_eq!(file.position(0), Position { line: 1, column: 1 });
        assert_eq!(file.position(7), Position { line: 2, column: 4 });
        assert_eq!([file.line(2), file.line(3), file.line(4)], ["éé b", "c", ""]);
    }
}
