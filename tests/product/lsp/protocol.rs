//! Capabilities, file watching and malformed messages.

use serde_json::{Value, json};

use super::editor::{Editor, each};

const SOURCE: &str = "type P = [x: int];\nlet a = 1;\nlet a = 2;\n";

#[test]
fn a_plain_client_gets_only_what_every_client_knows() {
    let mut editor = Editor::capable_of(json!({ "capabilities": {} }), SOURCE);
    assert_eq!(editor.ask("hover", 1, 4)["contents"]["kind"], "plaintext");
    let symbols = editor.ask("documentSymbol", 0, 0);
    assert_eq!((each(&symbols, "name")[1].as_str(), symbols[1]["containerName"].as_str()), (Some("x"), Some("P")));
    assert_eq!(symbols[0]["location"]["uri"], editor.uri("main.cp"));
    for kind in [each(&symbols, "kind"), each(&editor.ask("completion", 3, 0), "kind")].concat() {
        assert!(kind.as_u64().unwrap() <= 18, "{kind}");
    }
    let error = &editor.diagnostics("main.cp")[0];
    assert!(
        error["relatedInformation"].is_null()
            && error["message"].as_str().unwrap().contains("main.cp:2: first declared")
    );
    assert_eq!(editor.requests, [] as [Value; 0]);
}

#[test]
fn a_capable_client_gets_what_it_asks_for() {
    let capabilities = json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [5, 23, 99] } },
            "publishDiagnostics": { "relatedInformation": true },
            "completion": "a mistake",
        },
        "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } },
    });
    let mut editor = Editor::capable_of(json!({ "capabilities": capabilities }), SOURCE);
    assert_eq!(editor.ask("hover", 1, 4)["contents"]["kind"], "markdown");
    let symbols = editor.ask("documentSymbol", 0, 0);
    assert_eq!((symbols[0]["kind"].as_u64(), symbols[0]["children"][0]["name"].as_str()), (Some(23), Some("x")));
    assert_eq!(editor.diagnostics("main.cp")[0]["relatedInformation"][0]["message"], "first declared here");

    let [request] = &editor.requests[..] else { panic!("{:?}", editor.requests) };
    let registration = &request["params"]["registrations"][0];
    assert_eq!(
        [&request["method"], &registration["method"]],
        ["client/registerCapability", "workspace/didChangeWatchedFiles"]
    );
    assert_eq!(each(&registration["registerOptions"]["watchers"], "globPattern"), ["**/*.cp", "**/*.cpl"]);
}

#[test]
fn a_change_on_disk_is_noticed_with_or_without_a_watcher() {
    let mut editor = Editor::with("from './lib.cp' import n;\nlet m: int = n;");
    assert_eq!(each(&editor.diagnostics("main.cp"), "code"), [2104]);
    editor.save("lib.cp", "public let n = 'text';");
    editor
        .notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": editor.uri("lib.cp"), "type": 1 }] }));
    assert_eq!(each(&editor.receive()["params"]["diagnostics"], "code"), [2303]);
    editor.save("lib.cp", "public let n = 1;");
    assert_eq!(editor.diagnostics("main.cp"), json!([]));
}

#[test]
fn every_malformed_request_is_answered() {
    let mut editor = Editor::with("1;");
    editor.diagnostics("main.cp");
    for (body, id, code) in [
        (&b"{oops"[..], json!(null), -32700),
        (b"", json!(null), -32700),
        (b"\xFF", json!(null), -32700),
        (br#"[7, "shutdown"]"#, json!(null), -32600),
        (b"7", json!(null), -32600),
        (br#"{"id": 7}"#, json!(7), -32600),
        (br#"{"id": "a", "method": 7}"#, json!("a"), -32600),
        (br#"{"id": [], "method": "shutdown"}"#, json!(null), -32600),
        (br#"{"id": 9000000000, "method": "no/such"}"#, json!(9_000_000_000u64), -32601),
        (br#"{"id": 7, "method": "textDocument/hover"}"#, json!(7), -32602),
        (
            br#"{"id": 7, "method": "textDocument/hover", "params": {"textDocument": {"uri": "\ud800"}}}"#,
            json!(7),
            -32602,
        ),
        (br#"{"id": 7, "method": "initialize", "params": {}}"#, json!(7), -32600),
    ] {
        editor.send(body);
        let answer = editor.receive();
        assert_eq!((answer.get("id"), &answer["error"]["code"]), (Some(&id), &json!(code)), "{}", body.escape_ascii());
    }
    editor.send_raw(b"Content-Length: many\r\n\r\n{}");
    assert_eq!(editor.receive()["error"]["code"], -32700);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
}
