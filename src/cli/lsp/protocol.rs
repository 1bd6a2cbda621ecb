//! The few protocol structures that the server reads, and its two foreign units: UTF-16 columns and URIs.

use std::path::{Component, Path, PathBuf};

use counterpoint_frontend::source::{SourceFile, Span};
use lsp_server::{ErrorCode, ResponseError};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Both from 0, with `character` in UTF-16 code units.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Position {
    line: u32,
    character: u32,
}

impl Position {
    pub fn of(file: &SourceFile, offset: u32) -> Self {
        let line = file.line_of(offset);
        let before = &file.text()[file.line_start(line) as usize..file.text().floor_char_boundary(offset as usize)];
        Self { line: line - 1, character: before.encode_utf16().count() as u32 }
    }

    /// The byte of `text` that this names. Past the end of a line or of the text, it is that end.
    pub fn offset_in(self, text: &str) -> usize {
        let line_start: usize = text.split_inclusive('\n').take(self.line as usize).map(str::len).sum();
        let mut units = 0;
        let before = text[line_start..].chars().take_while(|&character| {
            units += character.len_utf16() as u32;
            character != '\n' && units <= self.character
        });
        line_start + before.map(char::len_utf8).sum::<usize>()
    }
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn of(file: &SourceFile, span: Span) -> Self {
        Self { start: Position::of(file, span.start), end: Position::of(file, span.end) }
    }
}

/// The parameters of every message about a document; each sort of message has only some of them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParameters {
    pub text_document: TextDocument,
    pub position: Option<Position>,
    #[serde(default)]
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    #[serde(default)]
    pub text: String,
}

#[derive(Deserialize)]
pub struct Change {
    /// Missing when `text` is the whole document.
    pub range: Option<Range>,
    pub text: String,
}

pub fn parameters<T: DeserializeOwned>(params: Value) -> Result<T, ResponseError> {
    serde_json::from_value(params).map_err(|error| failure(ErrorCode::InvalidParams, error.to_string()))
}

pub fn failure(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// The path that `uri` names. A buffer that is no file is known by its URI.
pub fn path_of(uri: &str) -> PathBuf {
    match uri.strip_prefix("file:") {
        Some(rest) => {
            let path =
                rest.strip_prefix("//").map_or(rest, |host_and_path| host_and_path.trim_start_matches(|c| c != '/'));
            percent_decode_str(path).decode_utf8_lossy().into_owned().into()
        }
        None => uri.into(),
    }
}

pub fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    format!("file://{}", utf8_percent_encode(&without_dots(path).to_string_lossy(), ESCAPED))
}

/// One name for a file however it is reached, and also before it has been saved.
pub fn identity(path: &Path) -> PathBuf {
    let through_directory = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(through_directory).unwrap_or_else(|| without_dots(path))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !plain.pop() {
            plain.push(component);
        }
    }
    plain
}
