//! A stand-in for an editor, which talks to a real server.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    directory: TempDir,
    /// The latest that was published for each URI.
    published: HashMap<String, Value>,
    /// What the server has asked of the editor.
    pub requests: Vec<Value>,
}

impl Editor {
    pub fn uninitialised() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_counterpoint"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let directory = tempfile::Builder::new().prefix("a b").tempdir().unwrap();
        Self { server, input, output, directory, published: HashMap::new(), requests: Vec::new() }
    }

    /// Starts a server and opens `text` as `main.cp`.
    pub fn with(text: &str) -> Self {
        Self::capable_of(json!({}), text)
    }

    /// The same, with these parameters for `initialize`.
    pub fn capable_of(introduction: Value, text: &str) -> Self {
        let mut editor = Self::uninitialised();
        assert_eq!(editor.request("initialize", introduction).unwrap()["capabilities"]["hoverProvider"], true);
        editor.notify("initialized", json!({}));
        editor.open("main.cp", text);
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.directory.path().join(name).display()).replace(' ', "%20")
    }

    pub fn save(&self, name: &str, text: &str) {
        let path = self.directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &[u8]) {
        self.send_raw(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        let message: Value = serde_json::from_reader((&mut self.output).take(length)).unwrap();
        assert_eq!(message["jsonrpc"], "2.0");
        message
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes());
    }

    /// The result, or the error's code.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, i64> {
        self.exchange(method, params).map_err(|error| error["code"].as_i64().unwrap())
    }

    /// The result, or the whole error.
    pub fn exchange(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.send(json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string().as_bytes());
        loop {
            let message = self.receive();
            match (message["method"].as_str(), message["id"].as_u64()) {
                (None, Some(_)) => {
                    return message.get("result").cloned().ok_or_else(|| message["error"].clone());
                }
                (Some(_), Some(id)) => {
                    self.send(json!({ "jsonrpc": "2.0", "id": id, "result": null }).to_string().as_bytes());
                    self.requests.push(message);
                }
                (Some("textDocument/publishDiagnostics"), None) => {
                    let params = &message["params"];
                    self.published.insert(params["uri"].as_str().unwrap().into(), params["diagnostics"].clone());
                }
                _ => {}
            }
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": self.uri(name), "version": 1, "text": text } }),
        );
    }

    pub fn edit(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Asks about a place in `main.cp`.
    pub fn ask(&mut self, feature: &str, line: u32, character: u32) -> Value {
        let params = json!({ "textDocument": { "uri": self.uri("main.cp") }, "position": { "line": line, "character": character } });
        self.request(&format!("textDocument/{feature}"), params).unwrap()
    }

    /// Makes `marked` the text of `main.cp`, and asks about the place of its `‸`.
    pub fn ask_at(&mut self, feature: &str, marked: &str) -> Value {
        self.edit("main.cp", json!({ "text": marked.replace('‸', "") }));
        let cursor = position(marked, marked.find('‸').unwrap());
        self.ask(feature, cursor["line"].as_u64().unwrap() as u32, cursor["character"].as_u64().unwrap() as u32)
    }

    /// The text of a file after its part of a workspace edit.
    pub fn applied(&self, edit: &Value, name: &str, text: &str) -> String {
        let offset = |wanted: &Value| {
            let mut boundaries = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
            boundaries.find(|&at| position(text, at) == *wanted).unwrap()
        };
        let mut edited = text.to_owned();
        for change in edit["changes"][self.uri(name)].as_array().into_iter().flatten().rev() {
            let range = offset(&change["range"]["start"])..offset(&change["range"]["end"]);
            edited.replace_range(range, change["newText"].as_str().unwrap());
        }
        edited
    }

    pub fn diagnostics(&mut self, name: &str) -> Value {
        // Diagnostics are published before the answer to any later request.
        self.ask("hover", 0, 0);
        self.published[&self.uri(name)].clone()
    }

    pub fn exit_code(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// The position of a byte of a text.
pub fn position(text: &str, offset: usize) -> Value {
    let column = text[..offset].rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": text[..offset].matches('\n').count(), "character": column })
}

pub fn each(items: &Value, field: &str) -> Vec<Value> {
    items.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}
