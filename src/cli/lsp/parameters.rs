//! The parameters of messages, as far as the server reads them.
//!
//! The protocol's own structures do not serve for a document: their text is a `String`, which cannot hold a lone surrogate,
//! and a change with a malformed range would be read as a replacement of the whole document.

use lsp_types::{Range, TextDocumentIdentifier};
use serde::Deserialize;

use super::buffer::Buffer;

/// Any message that names a document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AboutDocument {
    pub text_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidOpen {
    pub text_document: OpenedDocument,
}

#[derive(Deserialize)]
pub struct OpenedDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub text: Buffer,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidChange {
    pub text_document: ChangedDocument,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct ChangedDocument {
    pub uri: String,
    pub version: Option<i64>,
}

#[derive(Deserialize)]
pub struct Change {
    /// Missing when `text` is the whole document.
    pub range: Option<Range>,
    pub text: Buffer,
}

#[derive(Deserialize)]
pub struct DidChangeFolders {
    pub event: FolderChanges,
}

#[derive(Deserialize)]
pub struct FolderChanges {
    pub added: Vec<Folder>,
    pub removed: Vec<Folder>,
}

#[derive(Deserialize)]
pub struct Folder {
    pub uri: String,
}

/// A request about some lines of a document.
#[derive(Deserialize)]
pub struct AboutRange {
    pub range: Range,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Rename {
    pub new_name: String,
}

#[derive(Deserialize)]
pub struct WithContext {
    pub context: Option<Context>,
}

/// Each member is for one kind of request: completion, references and code actions.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Context {
    pub trigger_character: Option<String>,
    pub include_declaration: Option<bool>,
    pub only: Option<Vec<String>>,
}
