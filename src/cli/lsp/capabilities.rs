//! What the server tells the editor that it can do, and what it asks the editor to watch.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher,
    GlobPattern, InitializeResult, PositionEncodingKind, Registration, RegistrationParams, RenameOptions,
    ServerCapabilities, ServerInfo, SignatureHelpOptions, TextDocumentSyncKind, TextDocumentSyncOptions,
    WorkspaceFoldersServerCapabilities, WorkspaceOptions,
};
use serde_json::json;

use super::client::Client;
use super::typing;

pub const DID_CHANGE_WATCHED_FILES: &str = "workspace/didChangeWatchedFiles";

pub fn initialize_result(client: Client) -> InitializeResult {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        save: Some(true.into()),
        ..TextDocumentSyncOptions::default()
    };
    let characters = |characters: &[&str]| Some(characters.iter().map(|&character| character.into()).collect());
    let trigger_characters = characters(&[&["."][..], &typing::PATH_TRIGGERS].concat());
    let completion = CompletionOptions { trigger_characters, ..CompletionOptions::default() };
    let signatures = SignatureHelpOptions {
        trigger_characters: characters(&["(", ","]),
        retrigger_characters: characters(&["=", ")"]),
        ..SignatureHelpOptions::default()
    };
    let rename = RenameOptions { prepare_provider: Some(true), ..RenameOptions::default() };
    let fixes = CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QuickFix]), ..Default::default() };
    let folders = WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(true.into()) };
    let capabilities = ServerCapabilities {
        // Every client must support this one, whichever others it offers.
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(synchronisation.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(true.into()),
        completion_provider: Some(completion),
        signature_help_provider: Some(signatures),
        references_provider: Some(true.into()),
        rename_provider: Some(if client.prepares_renames { rename.into() } else { true.into() }),
        code_action_provider: client.quick_fixes.then(|| fixes.into()),
        inlay_hint_provider: Some(true.into()),
        workspace: Some(WorkspaceOptions { workspace_folders: Some(folders), ..WorkspaceOptions::default() }),
        document_symbol_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        ..ServerCapabilities::default()
    };
    let server = ServerInfo { name: "counterpoint".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    InitializeResult { capabilities, server_info: Some(server) }
}

/// Asks the editor to report every source file that changes on disk.
pub fn file_watcher() -> RegistrationParams {
    let watcher = |glob: &str| FileSystemWatcher { glob_pattern: GlobPattern::Pattern(glob.into()), kind: None };
    let options = DidChangeWatchedFilesRegistrationOptions { watchers: vec![watcher("**/*.cp"), watcher("**/*.cpl")] };
    let registration = Registration {
        id: "sources".into(),
        method: DID_CHANGE_WATCHED_FILES.into(),
        register_options: Some(json!(options)),
    };
    RegistrationParams { registrations: vec![registration] }
}
