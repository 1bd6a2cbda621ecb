//! What the editor has said that it can handle.

use std::path::PathBuf;

use lsp_types::{CompletionItemKind, DocumentSymbolClientCapabilities, SymbolKind};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::uri::path_of;

/// The part of `initialize` that the server reads.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Introduction {
    capabilities: Option<Value>,
    workspace_folders: Option<Value>,
    root_uri: Option<Value>,
}

impl Introduction {
    /// The folders of the workspace.
    pub fn folders(&self) -> Vec<PathBuf> {
        let listed = self.workspace_folders.iter().filter_map(Value::as_array).flatten().map(|folder| &folder["uri"]);
        let mut folders: Vec<_> = listed.chain(&self.root_uri).filter_map(Value::as_str).map(path_of).collect();
        folders.sort();
        folders.dedup();
        folders
    }
}

#[derive(Clone, Copy)]
pub struct Client {
    pub markdown_in_hover: bool,
    pub markdown_in_completions: bool,
    pub markdown_in_signatures: bool,
    pub nested_symbols: bool,
    pub related_information: bool,
    /// These kinds are younger than the protocol, so a client that knows one says so.
    pub struct_symbols: bool,
    pub struct_completions: bool,
    pub folder_completions: bool,
    /// A parameter can be given by its place in a signature.
    pub parameter_offsets: bool,
    /// A code action can be an edit, and not only a command.
    pub quick_fixes: bool,
    pub preferred_fixes: bool,
    pub prepares_renames: bool,
    pub versioned_edits: bool,
    /// It can be asked to report changes on disk.
    pub watches_files: bool,
}

/// A client that leaves out `capabilities` altogether gets the richest answers, but plain edits, and is sent no request.
impl Default for Client {
    fn default() -> Self {
        Self {
            markdown_in_hover: true,
            markdown_in_completions: true,
            markdown_in_signatures: true,
            nested_symbols: true,
            related_information: true,
            struct_symbols: true,
            struct_completions: true,
            folder_completions: true,
            parameter_offsets: true,
            quick_fixes: true,
            preferred_fixes: true,
            prepares_renames: true,
            versioned_edits: false,
            watches_files: false,
        }
    }
}

impl Client {
    pub fn of(introduction: &Introduction) -> Self {
        let Some(all) = &introduction.capabilities else { return Self::default() };
        let symbols: DocumentSymbolClientCapabilities = section(all, "/textDocument/documentSymbol");
        let symbol_kinds = symbols.symbol_kind.and_then(|kinds| kinds.value_set).unwrap_or_default();
        let completion_kinds: Vec<CompletionItemKind> =
            section(all, "/textDocument/completion/completionItemKind/valueSet");
        // Formats are listed in order of preference.
        let prefers_markdown = |pointer| {
            let formats: Vec<String> = section(all, pointer);
            formats
                .iter()
                .find(|&format| format == "markdown" || format == "plaintext")
                .is_some_and(|it| it == "markdown")
        };
        Self {
            markdown_in_hover: prefers_markdown("/textDocument/hover/contentFormat"),
            markdown_in_completions: prefers_markdown("/textDocument/completion/completionItem/documentationFormat"),
            markdown_in_signatures: prefers_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            nested_symbols: symbols.hierarchical_document_symbol_support == Some(true),
            related_information: section(all, "/textDocument/publishDiagnostics/relatedInformation"),
            struct_symbols: symbol_kinds.contains(&SymbolKind::Struct),
            struct_completions: completion_kinds.contains(&CompletionItemKind::Struct),
            folder_completions: completion_kinds.contains(&CompletionItemKind::Folder),
            parameter_offsets: section(
                all,
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            quick_fixes: all.pointer("/textDocument/codeAction/codeActionLiteralSupport").is_some_and(Value::is_object),
            preferred_fixes: section(all, "/textDocument/codeAction/isPreferredSupport"),
            prepares_renames: section(all, "/textDocument/rename/prepareSupport"),
            versioned_edits: section(all, "/workspace/workspaceEdit/documentChanges"),
            watches_files: section(all, "/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }
}

/// Each section is read on its own, so that a mistake in one costs only that one.
fn section<T: DeserializeOwned + Default>(capabilities: &Value, pointer: &str) -> T {
    capabilities.pointer(pointer).and_then(|section| T::deserialize(section).ok()).unwrap_or_default()
}
