//! Completion and signature help, which are asked for while the code at the cursor is unfinished.

use std::path::Path;

use counterpoint_frontend::check::{Checker, Completion, CompletionKind, Loader, Tables, Unfinished};
use counterpoint_frontend::doc::Parameter;
use counterpoint_frontend::source::Span;
use lsp_types::{
    ActiveParameter, CompletionItem, CompletionItemKind, CompletionItemTextEdit, ParameterInformation,
    ParameterInformationLabel, Range, SignatureHelp, SignatureInformation, TextEdit,
};

use super::analysis::new_checker;
use super::client::Client;
use super::markup::documentation;
use super::requests::Query;

/// Besides a dot, these start a completion, but only in the path of an import.
pub const PATH_TRIGGERS: [&str; 4] = ["\"", "'", "/", ":"];

pub fn completions(query: &Query<'_>, trigger: Option<&str>) -> Vec<CompletionItem> {
    let Query { client, analysis, offset, .. } = *query;
    let mut found = ask(query, Checker::complete);
    if trigger.is_some_and(|trigger| PATH_TRIGGERS.contains(&trigger)) {
        found.items.retain(|item| matches!(item.kind, CompletionKind::File | CompletionKind::Folder));
    }
    let typed = analysis.range(Span::new(analysis.file, found.start as u32, offset));
    found.items.iter().map(|completion| item(completion, typed, client)).collect()
}

pub fn signature_help(query: &Query<'_>) -> Option<SignatureHelp> {
    let (help, client) = (ask(query, Checker::signature_help)?, query.client);
    let column = |offset: usize| help.text[..offset].encode_utf16().count() as u32;
    let parameter = |Parameter { range, .. }: &Parameter| {
        let label = match client.parameter_offsets {
            true => ParameterInformationLabel::Tuple((column(range.start), column(range.end))),
            false => ParameterInformationLabel::String(help.text[range.clone()].to_owned()),
        };
        ParameterInformation { label, documentation: None }
    };
    let signature = SignatureInformation {
        label: help.text.clone(),
        documentation: documentation(&help.doc, client.markdown_in_signatures),
        parameters: Some(help.parameters.iter().map(parameter).collect()),
        active_parameter: None,
    };
    // To leave it out would mean the first parameter.
    let active = help.active.unwrap_or(help.parameters.len()) as u32;
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(ActiveParameter::Int(active)),
    })
}

/// Asks about the cursor. It takes a fresh checker, since the text is mended and checked again.
fn ask<T>(query: &Query<'_>, question: fn(&mut Checker, Tables<'_>, Unfinished<'_>, &mut dyn Loader) -> T) -> T {
    let Query { documents, analysis, offset, .. } = *query;
    let (mut sources, mut names, mut types) = Default::default();
    let tables = Tables { sources: &mut sources, names: &mut names, types: &mut types };
    let code =
        Unfinished { path: analysis.sources.path(analysis.file), text: analysis.text(), offset: offset as usize };
    question(&mut new_checker(), tables, code, &mut |path: &Path| documents.read(path))
}

fn item(completion: &Completion, typed: Range, client: Client) -> CompletionItem {
    let kind = match completion.kind {
        CompletionKind::Module => CompletionItemKind::Module,
        CompletionKind::Class => CompletionItemKind::Class,
        CompletionKind::Method => CompletionItemKind::Method,
        CompletionKind::Function => CompletionItemKind::Function,
        CompletionKind::Entry => CompletionItemKind::Field,
        CompletionKind::Variable => CompletionItemKind::Variable,
        CompletionKind::Keyword => CompletionItemKind::Keyword,
        CompletionKind::Label => CompletionItemKind::Property,
        CompletionKind::Type if client.struct_completions => CompletionItemKind::Struct,
        CompletionKind::Type => CompletionItemKind::Class,
        CompletionKind::Folder if client.folder_completions => CompletionItemKind::Folder,
        CompletionKind::File | CompletionKind::Folder => CompletionItemKind::File,
    };
    let suffix = if completion.kind == CompletionKind::Label { "=" } else { "" };
    let edit = TextEdit { range: typed, new_text: completion.text().into_owned() };
    CompletionItem {
        label: format!("{}{suffix}", completion.name),
        kind: Some(kind),
        detail: Some(completion.detail.clone()).filter(|detail| !detail.is_empty()),
        documentation: documentation(&completion.doc, client.markdown_in_completions),
        // A range must lie on one line, which an unclosed backtick may not.
        text_edit: (typed.start.line == typed.end.line).then_some(CompletionItemTextEdit::TextEdit(edit)),
        ..CompletionItem::default()
    }
}
