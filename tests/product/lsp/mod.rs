//! The language server, through the real binary.

mod classes;
mod docs;
mod editor;
mod fixes;
mod protocol;
mod rename;
mod synchronisation;
mod typing;

use serde_json::{Value, json};

use self::editor::{Editor, each, range};

#[test]
fn diagnostics_follow_edits_and_count_in_utf16() {
    let mut editor = Editor::with("let a = 1;\r\nprint.(['😀é', b]);\r\n");
    let found = editor.diagnostics("main.cp");
    assert_eq!((each(&found, "code"), each(&found, "range")), (vec![json!(2101)], vec![range(1, 15, 16)]));
    editor.edit("main.cp", json!({ "range": range(1, 15, 16), "text": "a" }));
    assert_eq!(editor.diagnostics("main.cp"), json!([]));
    editor.edit("main.cp", json!({ "text": "print(1);" }));
    assert!(editor.diagnostics("main.cp")[0]["message"].as_str().unwrap().contains("print.(1)"));
    editor.close("main.cp");
    assert_eq!(editor.diagnostics("main.cp"), json!([]));
}

#[test]
fn an_import_is_read_from_its_buffer_while_that_is_open() {
    let mut editor = Editor::with("from './lib.cp' import n;\nlet m: int = n;");
    assert_eq!(each(&editor.diagnostics("main.cp"), "code"), [2104]);
    editor.save("lib.cp", "public let n: int = 1;\nnowhere;");
    editor.open("lib.cp", "public let n: str = '';");
    assert_eq!(each(&editor.diagnostics("main.cp"), "code"), [2303]);
    editor.close("lib.cp");
    assert_eq!(editor.diagnostics("main.cp"), json!([]));
    assert_eq!(each(&editor.diagnostics("lib.cp"), "code"), [2101]);
    editor.close("main.cp");
    assert_eq!(editor.diagnostics("lib.cp"), json!([]));
}

#[test]
fn hover_shows_the_narrowed_type() {
    let mut editor = Editor::with("function f(n: int?): int =>\nif n != null then\nn else 0;");
    let text = |hover: Value| hover["contents"]["value"].as_str().unwrap().to_owned();
    assert!(text(editor.ask("hover", 1, 3)).contains("int?"));
    let narrowed = editor.ask("hover", 2, 0);
    assert_eq!(narrowed["range"], range(2, 0, 1));
    assert!(text(narrowed).ends_with("int\n```"));
}

#[test]
fn definitions_are_found_in_this_file_and_others() {
    let mut editor = Editor::with("");
    editor.save("lib.cp", "%% 😀 %% public type Size = int;\npublic function f(): Size => 1;");
    editor.open("main.cp", "from './lib.cp' import f, Size;\nlet n: Size = f.();\nprint.(n);");
    assert_eq!(editor.ask("definition", 1, 8), json!({ "uri": editor.uri("lib.cp"), "range": range(0, 21, 25) }));
    assert_eq!(editor.ask("definition", 1, 14), json!({ "uri": editor.uri("lib.cp"), "range": range(1, 16, 17) }));
    assert_eq!(editor.ask("definition", 2, 7), json!({ "uri": editor.uri("main.cp"), "range": range(1, 4, 5) }));
    assert_eq!(editor.ask("definition", 2, 2), Value::Null);
}

#[test]
fn entries_are_completed_in_unfinished_statements() {
    let mut editor = Editor::with("");
    let lines = [
        "p.|",
        "p?.|",
        "p.wi|",
        "print.(p.|",
        "print.(p.|);",
        "let n = p.|",
        "if p.|",
        "if abs.(p.|)",
        "while 1 < p.|",
        "for i from 0 to p.|",
        "[p].0.|",
        "let f = \\(q: [width: int]) => q.|",
        "'''{{ p.| }}''';",
        "p.| = 1;",
    ];
    for line in lines {
        for rest in ["\n}", "\nprint.(p);\n}", "\nif true then {};\n}", ""] {
            let text = format!("function f(p: [width: int, height?: int]): void {{\n{}{rest}", line.replace('|', ""));
            editor.edit("main.cp", json!({ "text": text }));
            let labels = each(&editor.ask("completion", 1, line.find('|').unwrap() as u32), "label");
            assert!(labels.contains(&json!("width")) && !labels.contains(&json!("print")), "{labels:?} in {text}");
        }
    }
}

#[test]
fn methods_and_names_in_scope_are_completed() {
    let mut editor = Editor::with("let xs = List.<int>();\nfunction f(inner: int) {\nin\n}\nxs.;\npri");
    let mut offers = |line, character, label: &str| {
        each(&editor.ask("completion", line, character), "label").contains(&json!(label))
    };
    assert!(offers(4, 3, "append"));
    assert!(offers(2, 2, "inner") && offers(2, 2, "xs") && offers(2, 2, "while"));
    assert!(offers(5, 3, "print") && !offers(5, 3, "inner"));
}

#[test]
fn symbols_nest_and_survive_an_error() {
    let mut editor = Editor::with("type P = [x: int];\nlet (a, b) = (1, 2);\nlet c = ;\nfunction f() { let d = 1; }");
    let symbols = editor.ask("documentSymbol", 0, 0);
    assert_eq!(each(&symbols, "name"), ["P", "a", "b", "c", "f"]);
    assert_eq!([each(&symbols[0]["children"], "name"), each(&symbols[4]["children"], "name")], [["x"], ["d"]]);
    assert_eq!(symbols[4]["selectionRange"], range(3, 9, 10));
}

#[test]
fn formatting_replaces_a_document_that_parses() {
    let mut editor = Editor::with("let a='😀';");
    assert_eq!(editor.ask("formatting", 0, 0), json!([{ "range": range(0, 0, 11), "newText": "let a = '😀';\n" }]));
    editor.edit("main.cp", json!({ "text": "let a=" }));
    assert_eq!(editor.ask("formatting", 0, 0), Value::Null);
}

#[test]
fn a_bad_message_does_not_end_the_session() {
    let mut editor = Editor::with("1;");
    editor.send(b"{oops");
    editor.notify("textDocument/didChange", json!(7));
    editor.edit("never_opened.cp", json!({ "text": "" }));
    editor.edit("main.cp", json!({ "range": range(9, 9, 3), "text": "2;" }));
    assert_eq!(editor.request("no/such", json!({})), Err(-32601));
    assert_eq!(editor.request("textDocument/hover", json!({})), Err(-32602));
    assert_eq!(editor.ask("definition", u32::MAX, u32::MAX), Value::Null);
    assert_eq!(editor.diagnostics("main.cp"), json!([]));
}

#[test]
fn the_exit_code_tells_whether_shutdown_came_first() {
    let mut editor = Editor::with("");
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.request("shutdown", Value::Null), Err(-32600));
    assert_eq!(editor.exit_code(), Some(0));

    let mut editor = Editor::uninitialised();
    assert_eq!(editor.request("shutdown", Value::Null), Err(-32002));
    assert_eq!(editor.exit_code(), Some(1));
}

#[test]
fn the_names_of_a_whole_module_are_completed_and_found() {
    let mut editor = Editor::with("");
    editor.save("m.cp", "public let size = 1;\npublic type Id = int;\nlet hidden = 2;");
    editor.edit("main.cp", json!({ "text": "from './m.cp' import all as m;\nprint.(m.size);\nm." }));
    assert_eq!(each(&editor.ask("completion", 2, 2), "label"), ["Id", "size"]);
    assert_eq!(editor.ask("definition", 1, 10)["range"], range(0, 11, 15));
    editor.edit("main.cp", json!({ "text": "from './m.cp' import size;" }));
    assert_eq!(each(&editor.diagnostics("main.cp"), "code"), [2507]);
}
