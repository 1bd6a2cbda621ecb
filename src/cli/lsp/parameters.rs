//! The parameters of the messages about a whole document.
//!
//! The protocol's own structures do not serve for these: their text is a `String`, which cannot hold a lone surrogate,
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
