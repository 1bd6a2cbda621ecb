//! What the editor has said that it can handle.

use lsp_types::{
    CompletionClientCapabilities, CompletionItemKind, DidChangeWatchedFilesClientCapabilities,
    DocumentSymbolClientCapabilities, HoverClientCapabilities, MarkupKind, PublishDiagnosticsClientCapabilities,
    SymbolKind,
};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The part of `initialize` that the server reads.
#[derive(Default, Deserialize)]
pub struct Introduction {
    capabilities: Option<Value>,
}

#[derive(Clone, Copy)]
pub struct Client {
    pub markdown_in_hover: bool,
    pub nested_symbols: bool,
    pub related_information: bool,
    /// The kind `Struct` is younger than the protocol, so a client that knows it says so.
    pub struct_symbols: bool,
    pub struct_completions: bool,
    /// It can be asked to report changes on disk.
    pub watches_files: bool,
}

/// A client that leaves out `capabilities` altogether gets the richest answers, and is sent no request.
impl Default for Client {
    fn default() -> Self {
        Self {
            markdown_in_hover: true,
            nested_symbols: true,
            related_information: true,
            struct_symbols: true,
            struct_completions: true,
            watches_files: false,
        }
    }
}

impl Client {
    pub fn of(introduction: Introduction) -> Self {
        let Some(all) = introduction.capabilities else { return Self::default() };
        let hover: HoverClientCapabilities = section(&all, "/textDocument/hover");
        let symbols: DocumentSymbolClientCapabilities = section(&all, "/textDocument/documentSymbol");
        let completion: CompletionClientCapabilities = section(&all, "/textDocument/completion");
        let diagnostics: PublishDiagnosticsClientCapabilities = section(&all, "/textDocument/publishDiagnostics");
        let watcher: DidChangeWatchedFilesClientCapabilities = section(&all, "/workspace/didChangeWatchedFiles");

        // Formats are listed in order of preference.
        let is_known = |format: &MarkupKind| matches!(format, MarkupKind::Markdown | MarkupKind::PlainText);
        let hover_format = hover.content_format.into_iter().flatten().find(is_known);
        let symbol_kinds = symbols.symbol_kind.and_then(|kinds| kinds.value_set).unwrap_or_default();
        let completion_kinds = completion.completion_item_kind.and_then(|kinds| kinds.value_set).unwrap_or_default();
        Self {
            markdown_in_hover: hover_format == Some(MarkupKind::Markdown),
            nested_symbols: symbols.hierarchical_document_symbol_support == Some(true),
            related_information: diagnostics.diagnostics_capabilities.related_information == Some(true),
            struct_symbols: symbol_kinds.contains(&SymbolKind::Struct),
            struct_completions: completion_kinds.contains(&CompletionItemKind::Struct),
            watches_files: watcher.dynamic_registration == Some(true),
        }
    }
}

/// Each section is read on its own, so that a mistake in one costs only that one.
fn section<T: DeserializeOwned + Default>(capabilities: &Value, pointer: &str) -> T {
    capabilities.pointer(pointer).and_then(|section| T::deserialize(section).ok()).unwrap_or_default()
}
