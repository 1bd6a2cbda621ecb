//! The language server: the protocol's life cycle, on standard input and output, one message at a time.

mod analysis;
mod buffer;
mod capabilities;
mod client;
mod documents;
mod edits;
mod graph;
mod markup;
mod parameters;
mod project;
mod references;
mod rename;
mod requests;
mod symbols;
mod transport;
mod typing;
mod uri;

use std::io::{self, BufReader};

use counterpoint_runtime::platform::{StandardInput, StandardOutput};
use lsp_types::json_rpc::Error;
use lsp_types::{
    ErrorCodes, LogMessageNotification, LogMessageParams, MessageType, PublishDiagnosticsNotification,
    RegistrationRequest,
};
use serde_json::{Value, json};

use self::capabilities::{DID_CHANGE_WATCHED_FILES, file_watcher, initialize_result};
use self::client::{Client, Introduction};
use self::documents::Documents;
use self::parameters::AboutDocument;
use self::transport::{Body, Incoming, Outgoing, failure};

const DID_CHANGE: &str = "textDocument/didChange";

/// Serves one editor until it leaves, and tells whether it asked to shut down first.
pub fn serve() -> io::Result<bool> {
    let mut input = BufReader::with_capacity(1 << 20, StandardInput);
    let mut server = Server {
        editor: Outgoing::new(StandardOutput),
        phase: Phase::Starting,
        client: Client::default(),
        documents: Documents::default(),
    };
    while let Some(message) = transport::read(&mut input)? {
        match message {
            Incoming::Request { id, method, body } => server.request(id, &method, &body)?,
            Incoming::Notification { method, .. } if method == "exit" => break,
            Incoming::Notification { method, body } => {
                server.notification(&method, &body)?;
                // Of a burst of edits only the last is worth checking.
                if method == DID_CHANGE && !input.buffer().is_empty() {
                    continue;
                }
            }
            Incoming::Response => {}
            Incoming::Malformed { id, error, body } => {
                // The slash in the method's name may be escaped.
                if body.contains("/didChange\"") {
                    server.missed_change(&body);
                }
                server.editor.respond(id, Err(error))?;
            }
        }
        server.publish_diagnostics()?;
    }
    Ok(server.phase == Phase::ShutDown)
}

#[derive(PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    editor: Outgoing<StandardOutput>,
    phase: Phase,
    client: Client,
    documents: Documents,
}

impl Server {
    fn request(&mut self, id: Value, method: &str, body: &Body) -> io::Result<()> {
        self.publish_diagnostics()?;
        let answer = match (&self.phase, method) {
            (Phase::Starting, "initialize") => {
                let editor: Introduction = body.parameters().unwrap_or_default();
                (self.phase, self.client) = (Phase::Serving, Client::of(&editor));
                self.documents.folders = editor.folders();
                Ok(json!(initialize_result(self.client)))
            }
            (Phase::Starting, _) => Err(failure(ErrorCodes::ServerNotInitialized, "send `initialize` first")),
            (Phase::ShutDown, _) => Err(failure(ErrorCodes::InvalidRequest, "the server has been shut down")),
            (Phase::Serving, "initialize") => {
                Err(failure(ErrorCodes::InvalidRequest, "the server is initialised already"))
            }
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => guarded(|| requests::answer(&self.documents, self.client, method, body)).flatten(),
        };
        self.editor.respond(id, answer)
    }

    fn notification(&mut self, method: &str, body: &Body) -> io::Result<()> {
        let documents = &mut self.documents;
        let outcome = match method {
            _ if self.phase != Phase::Serving => Ok(()),
            "initialized" if self.client.watches_files => {
                return self.editor.request::<RegistrationRequest>(file_watcher());
            }
            "textDocument/didOpen" => body.parameters().map(|opened| documents.open(opened)),
            DID_CHANGE => {
                body.parameters().map(|changed| documents.change(changed)).inspect_err(|_| self.missed_change(body))
            }
            "textDocument/didClose" => body.parameters().map(|closed| documents.close(closed)),
            "workspace/didChangeWorkspaceFolders" => body.parameters().map(|change| documents.change_folders(change)),
            "textDocument/didSave" | DID_CHANGE_WATCHED_FILES => {
                documents.disk_changed();
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|error| self.log(format!("{method}: {}", error.message)))
    }

    /// Takes note of a change that could not be read.
    fn missed_change(&mut self, body: &Body) {
        let uri = body.parameters().ok().map(|about: AboutDocument| about.text_document.uri.to_string());
        self.documents.distrust(uri.as_deref());
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        match guarded(|| self.documents.refresh(self.client)) {
            Ok(reports) => {
                reports.into_iter().try_for_each(|report| self.editor.notify::<PublishDiagnosticsNotification>(report))
            }
            Err(error) => self.log(error.message),
        }
    }

    fn log(&mut self, message: String) -> io::Result<()> {
        self.editor.notify::<LogMessageNotification>(LogMessageParams { kind: MessageType::Error, message })
    }
}

/// A bug in the front end costs one answer, not the editing session.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    crate::stack::guarded(work).map_err(|message| failure(ErrorCodes::InternalError, message))
}
