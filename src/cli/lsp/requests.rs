//! Answers the editor's questions about a document. Where there is nothing to say, the answer is `null`.

use counterpoint_frontend::check::TypeHint;
use counterpoint_frontend::format::format;
use counterpoint_frontend::source::Span;
use lsp_types::json_rpc::Error;
use lsp_types::{
    Contents, ErrorCodes, Hover, InlayHint, InlayHintKind, Label, Location, Position, Range,
    TextDocumentPositionParams, TextEdit, Tooltip, Uri,
};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Client;
use super::documents::{Document, Documents};
use super::edits::quick_fixes;
use super::markup::code_and_doc;
use super::parameters::{AboutDocument, AboutRange, Rename, WithContext};
use super::references::references;
use super::rename::{prepare, rename};
use super::symbols::symbols;
use super::transport::{Body, failure, refusal};
use super::typing::{completions, signature_help};

/// A longer type is cut off in an inlay hint, and is whole in its tooltip.
const MAX_HINT_WIDTH: usize = 48;

/// What a request is about.
pub struct Query<'a> {
    pub client: Client,
    pub documents: &'a Documents,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    /// The cursor, for the requests that have one, as a byte of [`Analysis::text`].
    pub offset: u32,
}

pub fn answer(documents: &Documents, client: Client, method: &str, body: &Body) -> Result<Value, Error> {
    let query = |uri: Uri, position| {
        let document = documents.get(uri.as_ref())?;
        let analysis = document.analysis.as_ref()?;
        Some(Query { client, documents, document, analysis, offset: analysis.offset(position) })
    };
    let cursor = || body.parameters().map(|at: TextDocumentPositionParams| query(at.text_document.uri, at.position));
    let document = || body.parameters().map(|about: AboutDocument| query(about.text_document.uri, Position::default()));
    let context = || body.parameters().map(|with: WithContext| with.context.unwrap_or_default());
    let range = || body.parameters().map(|about: AboutRange| about.range);
    Ok(match method {
        "textDocument/hover" => json!(cursor()?.as_ref().and_then(hover)),
        "textDocument/definition" => json!(cursor()?.as_ref().and_then(definition)),
        "textDocument/completion" => {
            let trigger = context()?.trigger_character;
            json!(cursor()?.map(|query| completions(&query, trigger.as_deref())))
        }
        "textDocument/signatureHelp" => json!(cursor()?.as_ref().and_then(signature_help)),
        "textDocument/references" => {
            let with_declarations = context()?.include_declaration != Some(false);
            json!(cursor()?.map(|query| references(&query, with_declarations)).transpose()?)
        }
        "textDocument/prepareRename" => json!(cursor()?.as_ref().map(prepare).transpose()?),
        "textDocument/rename" => {
            let Rename { new_name } = body.parameters()?;
            json!(cursor()?.map(|query| rename(&query, &new_name)).transpose()?)
        }
        "textDocument/inlayHint" => {
            let range = range()?;
            json!(document()?.map(|query| inlay_hints(&query, range)))
        }
        "textDocument/codeAction" => {
            let (range, only) = (range()?, context()?.only);
            json!(document()?.map(|query| quick_fixes(&query, range, only.as_deref())))
        }
        "textDocument/documentSymbol" => json!(document()?.as_ref().map(symbols)),
        "textDocument/formatting" => json!(document()?.as_ref().map(formatting).transpose()?),
        _ => return Err(failure(ErrorCodes::MethodNotFound, format!("`{method}` is not supported"))),
    })
}

fn hover(&Query { client, analysis, offset, .. }: &Query<'_>) -> Option<Hover> {
    let found = analysis.ide().hover(analysis.file, offset)?;
    let contents = Contents::MarkupContent(code_and_doc(&found.code, &found.doc, client.markdown_in_hover));
    Some(Hover { contents, range: Some(analysis.range(found.span)) })
}

fn definition(&Query { documents, analysis, offset, .. }: &Query<'_>) -> Option<Location> {
    analysis.ide().definition(analysis.file, offset).map(|span| analysis.location(span, documents))
}

fn inlay_hints(&Query { analysis, .. }: &Query<'_>, range: Range) -> Vec<InlayHint> {
    let wanted = analysis.offset(range.start)..=analysis.offset(range.end);
    let hint = |TypeHint { name, ty }| {
        let cut = ty.char_indices().nth(MAX_HINT_WIDTH).map(|(end, _)| format!("{}…", &ty[..end]));
        InlayHint {
            position: analysis.position(name.file, name.end),
            label: Label::String(format!(": {}", cut.as_ref().unwrap_or(&ty))),
            kind: Some(InlayHintKind::Type),
            tooltip: cut.map(|_| Tooltip::String(ty)),
            text_edits: None,
            padding_left: None,
            padding_right: None,
            data: None,
        }
    };
    analysis.ide().type_hints(analysis.file).into_iter().filter(|it| wanted.contains(&it.name.end)).map(hint).collect()
}

/// Gives `None` for a document that does not parse.
fn formatting(&Query { document, analysis, .. }: &Query<'_>) -> Result<Option<Vec<TextEdit>>, Error> {
    if document.may_have_missed_a_change {
        let message = "a change to this document could not be read, so formatting might undo it; close and reopen it";
        return Err(refusal(message));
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
