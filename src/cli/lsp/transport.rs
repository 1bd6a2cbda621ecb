//! JSON-RPC messages with the protocol's headers.
//!
//! Parameters are left as bytes until their type is known. A JSON string may hold half of a surrogate pair, which a Rust
//! string cannot, so a message must not pass through `serde_json::Value` on its way in.

use std::io::{self, BufRead, Read, Write};

use lsp_types::json_rpc::Error;
use lsp_types::{ErrorCodes, LspErrorCodes, Notification, Request};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

pub enum Incoming {
    Request {
        id: Value,
        method: String,
        body: Body,
    },
    Notification {
        method: String,
        body: Body,
    },
    /// The editor's answer to a request of ours.
    Response,
    /// It is answered with the error, under a null `id` if it has no valid one.
    Malformed {
        id: Value,
        error: Error,
        body: Body,
    },
}

/// The JSON text of a whole message.
pub struct Body(Vec<u8>);

impl Body {
    pub fn parameters<P: DeserializeOwned>(&self) -> Result<P, Error> {
        #[derive(Deserialize)]
        struct Message<P> {
            params: P,
        }
        let message = serde_json::from_slice::<Message<P>>(&self.0);
        message.map(|message| message.params).map_err(|error| failure(ErrorCodes::InvalidParams, error.to_string()))
    }

    pub fn contains(&self, text: &str) -> bool {
        String::from_utf8_lossy(&self.0).contains(text)
    }
}

pub fn failure(code: ErrorCodes, message: impl Into<String>) -> Error {
    Error { code, message: message.into(), data: None }
}

/// The answer to a request that is understood, but must not be carried out.
pub fn refusal(reason: impl Into<String>) -> Error {
    failure(ErrorCodes::Custom(LspErrorCodes::RequestFailed.into()), reason)
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // After a message with a wrong length, the rest of that message comes before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        let error = failure(ErrorCodes::ParseError, "the message has no valid `Content-Length` header");
        return Ok(Some(Incoming::Malformed { id: Value::Null, error, body: Body(Vec::new()) }));
    };
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| classify(Body(body))))
}

/// The members that tell what kind of message this is.
#[derive(Deserialize)]
struct Envelope {
    #[serde(default, deserialize_with = "present")]
    id: Option<Value>,
    method: Option<Value>,
    #[serde(default, deserialize_with = "present")]
    result: Option<IgnoredAny>,
    error: Option<IgnoredAny>,
}

/// Tells a member that is `null` from one that is missing.
fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(member: D) -> Result<Option<T>, D::Error> {
    T::deserialize(member).map(Some)
}

fn classify(body: Body) -> Incoming {
    let malformed = |id, code, message: &str, body| Incoming::Malformed { id, error: failure(code, message), body };
    let envelope = match serde_json::from_slice::<Envelope>(&body.0) {
        Ok(envelope) if body.0.trim_ascii_start().starts_with(b"{") => envelope,
        Err(error) if !error.is_data() => {
            return malformed(Value::Null, ErrorCodes::ParseError, &error.to_string(), body);
        }
        _ => return malformed(Value::Null, ErrorCodes::InvalidRequest, "a message is one JSON object", body),
    };
    match (envelope.id, envelope.method) {
        (Some(_), None) if envelope.result.is_some() || envelope.error.is_some() => Incoming::Response,
        (Some(id), _) if !id.is_number() && !id.is_string() => {
            malformed(Value::Null, ErrorCodes::InvalidRequest, "`id` must be a number or a string", body)
        }
        (Some(id), Some(Value::String(method))) => Incoming::Request { id, method, body },
        (None, Some(Value::String(method))) => Incoming::Notification { method, body },
        (id, _) => malformed(id.unwrap_or_default(), ErrorCodes::InvalidRequest, "`method` must be a string", body),
    }
}

/// Sends messages to the editor.
pub struct Outgoing<W> {
    output: W,
    requests_sent: u32,
}

impl<W: Write> Outgoing<W> {
    pub fn new(output: W) -> Self {
        Self { output, requests_sent: 0 }
    }

    pub fn respond(&mut self, id: Value, answer: Result<Value, Error>) -> io::Result<()> {
        self.send(match answer {
            Ok(result) => json!({ "id": id, "result": result }),
            Err(error) => json!({ "id": id, "error": error }),
        })
    }

    pub fn notify<N: Notification>(&mut self, params: N::Params) -> io::Result<()> {
        self.send(json!({ "method": N::METHOD.to_string(), "params": params }))
    }

    /// Sends a request whose answer does not matter.
    pub fn request<R: Request>(&mut self, params: R::Params) -> io::Result<()> {
        self.requests_sent += 1;
        self.send(json!({ "id": self.requests_sent, "method": R::METHOD.to_string(), "params": params }))
    }

    fn send(&mut self, mut message: Value) -> io::Result<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
    }
}
