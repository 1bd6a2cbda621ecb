//! The language server: the protocol's life cycle, on standard input and output, one message at a time.

mod analysis;
mod completion;
mod documents;
mod protocol;
mod requests;
mod symbols;

use std::io::{self, BufReader, Write};

use counterpoint_runtime::platform::{StandardInput, StandardOutput};
use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use serde_json::{Value, json};

use self::documents::Documents;
use self::protocol::{failure, parameters};

/// Serves one editor until it leaves, and tells whether it asked to shut down first.
pub fn serve() -> io::Result<bool> {
    let mut input = BufReader::with_capacity(1 << 20, StandardInput);
    let mut server = Server { output: StandardOutput, phase: Phase::Starting, documents: Documents::default() };
    loop {
        match Message::read(&mut input) {
            Ok(Some(Message::Request(request))) => server.request(request)?,
            Ok(Some(Message::Notification(notification))) if notification.method == "exit" => break,
            Ok(Some(Message::Notification(notification))) => {
                let is_edit = notification.method == "textDocument/didChange";
                server.notification(notification)?;
                // Of a burst of edits only the last is worth checking.
                if is_edit && !input.buffer().is_empty() {
                    continue;
                }
            }
            Ok(Some(Message::Response(_))) => {}
            Ok(None) => break,
            Err(error) if error.kind() == io::ErrorKind::InvalidData => server.log(&error.to_string())?,
            Err(error) => return Err(error),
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

struct Server<W> {
    output: W,
    phase: Phase,
    documents: Documents,
}

impl<W: Write> Server<W> {
    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish_diagnostics()?;
        let response_result = match (&self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Serving;
                Ok(capabilities())
            }
            (Phase::Starting, _) => Err(failure(ErrorCode::ServerNotInitialized, "send `initialize` first")),
            (Phase::ShutDown, _) => Err(failure(ErrorCode::InvalidRequest, "the server has been shut down")),
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => guarded(|| requests::answer(&self.documents, &method, params)).flatten(),
        };
        Message::from(Response { id, response_result }).write(&mut self.output)
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let documents = &mut self.documents;
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Serving => Ok(()),
            "textDocument/didOpen" => parameters(params).map(|opened| documents.open(opened)),
            "textDocument/didChange" => parameters(params).map(|changed| documents.change(changed)),
            "textDocument/didClose" => parameters(params).map(|closed| documents.close(closed)),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                documents.disk_changed();
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|error| self.log(&format!("{method}: {}", error.message)))
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        match guarded(|| self.documents.refresh()) {
            Ok(reports) => {
                reports.into_iter().try_for_each(|report| self.notify("textDocument/publishDiagnostics", report))
            }
            Err(error) => self.log(&error.message),
        }
    }

    fn log(&mut self, message: &str) -> io::Result<()> {
        const ERROR: u8 = 1;
        self.notify("window/logMessage", json!({ "type": ERROR, "message": message }))
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        Message::from(Notification { method: method.into(), params }).write(&mut self.output)
    }
}

/// A bug in the front end costs one answer, not the editing session.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, ResponseError> {
    crate::stack::guarded(work).map_err(|message| failure(ErrorCode::InternalError, message))
}

fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
        },
        "serverInfo": { "name": "counterpoint", "version": env!("CARGO_PKG_VERSION") },
    })
}
