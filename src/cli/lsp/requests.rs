//! Answers the editor's questions about a document. Where there is nothing to say, the answer is `null`.

use counterpoint_frontend::format::format;
use counterpoint_frontend::source::Span;
use lsp_types::json_rpc::Error;
use lsp_types::{
    Contents, ErrorCodes, Hover, Location, LspErrorCodes, MarkupContent, MarkupKind, Position,
    TextDocumentPositionParams, TextEdit, Uri,
};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Client;
use super::completion::completions;
use super::documents::{Document, Documents};
use super::parameters::AboutDocument;
use super::symbols::symbols;
use super::transport::{Body, failure};

/// What a request is about.
pub struct Subject<'a> {
    pub client: Client,
    pub documents: &'a Documents,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    /// The cursor, for the requests that have one, as a byte of [`Analysis::text`].
    pub offset: u32,
}

pub fn answer(documents: &Documents, client: Client, method: &str, body: &Body) -> Result<Value, Error> {
    let subject = |uri: Uri, position| {
        let document = documents.get(uri.as_ref())?;
        let analysis = document.analysis.as_ref()?;
        Some(Subject { client, documents, document, analysis, offset: analysis.offset(position) })
    };
    let cursor = || body.parameters().map(|at: TextDocumentPositionParams| subject(at.text_document.uri, at.position));
    let document =
        || body.parameters().map(|about: AboutDocument| subject(about.text_document.uri, Position::default()));
    Ok(match method {
        "textDocument/hover" => json!(cursor()?.as_ref().and_then(hover)),
        "textDocument/definition" => json!(cursor()?.as_ref().and_then(definition)),
        "textDocument/completion" => json!(cursor()?.as_ref().map(completions)),
        "textDocument/documentSymbol" => json!(document()?.as_ref().map(symbols)),
        "textDocument/formatting" => json!(document()?.as_ref().map(formatting).transpose()?),
        _ => return Err(failure(ErrorCodes::MethodNotFound, format!("`{method}` is not supported"))),
    })
}

fn hover(&Subject { client, analysis, offset, .. }: &Subject<'_>) -> Option<Hover> {
    let (span, text) = analysis.index().hover(analysis.file, offset, &analysis.types, &analysis.names)?;
    let contents = match client.markdown_in_hover {
        true => MarkupContent { kind: MarkupKind::Markdown, value: code_block(&text) },
        false => MarkupContent { kind: MarkupKind::PlainText, value: text },
    };
    Some(Hover { contents: Contents::MarkupContent(contents), range: Some(analysis.range(span)) })
}

/// The fence is longer than any run of backticks in the code, so that a string in a type cannot end the block.
fn code_block(code: &str) -> String {
    let longest_run = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}counterpoint\n{code}\n{fence}")
}

fn definition(&Subject { documents, analysis, offset, .. }: &Subject<'_>) -> Option<Location> {
    let span = analysis.index().definition(analysis.file, offset)?;
    // The library's sources are named as `<std:fs>` is, and are no files that an editor could open.
    (span.file == analysis.file || !analysis.sources.path(span.file).starts_with('<'))
        .then(|| analysis.location(span, documents))
}

/// Gives `None` for a document that does not parse.
fn formatting(&Subject { document, analysis, .. }: &Subject<'_>) -> Result<Option<Vec<TextEdit>>, Error> {
    if document.may_have_missed_a_change {
        let message = "a change to this document could not be read, so formatting might undo it; close and reopen it";
        return Err(failure(ErrorCodes::Custom(LspErrorCodes::RequestFailed.into()), message));
    }
    let Ok(formatted) = format(&analysis.sources, analysis.file) else { return Ok(None) };

    // A lone surrogate stands as U+FFFD in both texts. Only what lies between those is replaced, so the editor keeps it.
    let has_stand_ins = document.buffer.has_lone_surrogate();
    let is_stand_in = |character| has_stand_ins && character == char::REPLACEMENT_CHARACTER;
    let (old_pieces, new_pieces) = (analysis.text().split(is_stand_in), formatted.split(is_stand_in));
    if old_pieces.clone().count() != new_pieces.clone().count() {
        return Ok(None);
    }
    let (mut edits, mut start) = (Vec::new(), 0);
    for (old, new) in old_pieces.zip(new_pieces) {
        let end = start + old.len() as u32;
        if old != new {
            let mut range = analysis.range(Span::new(analysis.file, start, end));
            // Like `fmt`, this drops a byte order mark.
            if start == 0 {
                range.start = Position::default();
            }
            edits.push(TextEdit { range, new_text: new.to_owned() });
        }
        start = end + char::REPLACEMENT_CHARACTER.len_utf8() as u32;
    }
    Ok(Some(edits))
}
