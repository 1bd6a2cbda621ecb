//! Quick fixes, and the form in which any edit goes to the editor.

use std::collections::BTreeMap;

use counterpoint_frontend::diagnostic::Diagnostic;
use lsp_types::json_rpc::Error;
use lsp_types::{
    CodeAction, CodeActionKind, DocumentChange, Edit, OptionalVersionedTextDocumentIdentifier, Range, TextDocumentEdit,
    TextDocumentIdentifier, TextEdit, WorkspaceEdit,
};

use super::requests::Query;
use super::transport::refusal;

/// Each fix is worked out from the whole text, so a request for a whole file of mistakes gets only the first.
const MAX_FIXES: usize = 100;

/// The fixes for the mistakes on the lines of a range.
pub fn quick_fixes(query: &Query<'_>, range: Range, only: Option<&[String]>) -> Vec<CodeAction> {
    let Query { client, documents, analysis, .. } = *query;
    if !client.quick_fixes || only.is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix" || kind.is_empty()))
    {
        return Vec::new();
    }
    let ide = analysis.ide();
    let is_in_range = |mistake: &&Diagnostic| {
        let own = (mistake.span.file == analysis.file).then(|| analysis.range(mistake.span));
        own.is_some_and(|own| own.start.line <= range.end.line && range.start.line <= own.end.line)
    };
    let action = |mistake: &Diagnostic| {
        let fix = ide.quick_fix(mistake.fix.as_ref()?).filter(|fix| !ide.is_library(fix.edit.span.file))?;
        let uri = analysis.uri(fix.edit.span.file, documents);
        let edit = TextEdit { range: analysis.range(fix.edit.span), new_text: fix.edit.text };
        Some(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![analysis.publishable(mistake, documents, client)]),
            is_preferred: client.preferred_fixes.then_some(true),
            edit: Some(workspace_edit(query, BTreeMap::from([(uri, vec![edit])])).ok()?),
            ..CodeAction::default()
        })
    };
    analysis.diagnostics.iter().filter(is_in_range).filter_map(action).take(MAX_FIXES).collect()
}

/// The edits are by URI. They carry the versions that they were made for, if the editor can check those.
pub fn workspace_edit(query: &Query<'_>, edits: BTreeMap<String, Vec<TextEdit>>) -> Result<WorkspaceEdit, Error> {
    let Query { client, documents, .. } = *query;
    if let Some(doubtful) = edits.keys().filter_map(|uri| documents.get(uri)).find(|it| it.may_have_missed_a_change) {
        return Err(refusal(format!("a change to {} could not be read; close and reopen it", doubtful.path.display())));
    }
    if !client.versioned_edits {
        let changes = edits.into_iter().map(|(uri, edits)| (uri.into(), edits)).collect();
        return Ok(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() });
    }
    let change = |(uri, edits): (String, Vec<TextEdit>)| {
        let text_document = OptionalVersionedTextDocumentIdentifier {
            version: documents.get(&uri).and_then(|document| document.version?.try_into().ok()),
            text_document_identifier: TextDocumentIdentifier { uri: uri.into() },
        };
        let edits = edits.into_iter().map(Edit::TextEdit).collect();
        DocumentChange::TextDocumentEdit(TextDocumentEdit { text_document, edits })
    };
    Ok(WorkspaceEdit { document_changes: Some(edits.into_iter().map(change).collect()), ..WorkspaceEdit::default() })
}
