//! Answers the editor's questions about a document. Where there is nothing to say, the answer is `null`.

use counterpoint_frontend::format::format;
use counterpoint_frontend::source::Span;
use lsp_server::{ErrorCode, ResponseError};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::completion::completions;
use super::documents::{Document, Documents};
use super::protocol::{DocumentParameters, failure, parameters};
use super::symbols::symbols;

/// What a request is about.
pub struct Subject<'a> {
    pub documents: &'a Documents,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    /// The cursor, for the requests that have one.
    pub offset: u32,
}

pub fn answer(documents: &Documents, method: &str, params: Value) -> Result<Value, ResponseError> {
    let handler: fn(&Subject<'_>) -> Option<Value> = match method {
        "textDocument/hover" => hover,
        "textDocument/definition" => definition,
        "textDocument/completion" => |subject| Some(completions(subject)),
        "textDocument/documentSymbol" => |subject| Some(symbols(subject.analysis)),
        "textDocument/formatting" => formatting,
        _ => return Err(failure(ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
    };
    let DocumentParameters { text_document, position, .. } = parameters(params)?;
    let answer = documents.get(&text_document.uri).and_then(|document| {
        let offset = position.map_or(0, |position| position.offset_in(&document.text) as u32);
        handler(&Subject { documents, document, analysis: document.analysis.as_ref()?, offset })
    });
    Ok(answer.unwrap_or_default())
}

fn hover(&Subject { analysis, offset, .. }: &Subject<'_>) -> Option<Value> {
    let (span, text) = analysis.index().hover(analysis.file, offset, &analysis.types, &analysis.names)?;
    let contents = json!({ "kind": "markdown", "value": format!("```counterpoint\n{text}\n```") });
    Some(json!({ "contents": contents, "range": analysis.range(span) }))
}

fn definition(&Subject { documents, analysis, offset, .. }: &Subject<'_>) -> Option<Value> {
    Some(analysis.location(analysis.index().definition(analysis.file, offset)?, documents))
}

fn formatting(&Subject { document, analysis, .. }: &Subject<'_>) -> Option<Value> {
    let text = format(&analysis.sources, analysis.file).ok()?;
    let whole = Span::new(analysis.file, 0, document.text.len() as u32);
    Some(if text == document.text { json!([]) } else { json!([{ "range": analysis.range(whole), "newText": text }]) })
}
