//! Completion and signature help in unfinished code.

use serde_json::{Value, json};

use super::editor::{Editor, each, range};

const DECLARATIONS: &str = "\
type Box = [width: int];
class Shelf { new (public top: Box?, depth: int ?= 1) {}  first(): Box => [width= 1]; }
function make(n: int, $label: str ?= '', $wide: bool ?= false): Box => [width= n];
function same<T>(value: T): T => value;
let boxes: Box[] = [];
let shelf = Shelf.(null);
";

fn labels(editor: &mut Editor, marked: &str) -> Vec<Value> {
    each(&editor.ask_at("completion", marked), "label")
}

#[test]
fn entries_are_completed_after_any_expression() {
    let mut editor = Editor::with("");
    let expressions = [
        "make.(1).‸",
        "make.(1, label= ')').wi‸",
        "boxes.[0].‸",
        "boxes?.[0]?.‸",
        "shelf.top?.‸",
        "shelf.first.().‸",
        "same.<Box>(make.(1)).‸",
        "[width= 1].‸",
        "(if true then make.(1) else make.(2)).‸",
        "boxes\n\t.filter.(\\(b) => true) % (\n\t.[0]\n\t.‸",
        "boxes.map.(\\(b) => b.‸",
        "boxes.map.(\\(b) { if b.‸",
        "later.().‸",
    ];
    let surroundings = [
        "#",
        "let x = #",
        "print.([1, #",
        "make.(\n\t1,\n\tlabel= #",
        "let m = {'a' -> 1, #",
        "let m = {'a' -> #",
        "let t = '''a {{ 1 }} b {{ #",
        "switch #",
        "let y = switch 1 { case #",
        "let y = switch 1 { case 1 -> 2 case 2 -> #",
        "for i from #",
        "for b of [#",
        "unless 1 < 2 && #",
        "function inner() {\n\twhile true do {\n\t\tprint.(#",
    ];
    for expression in expressions {
        for around in surroundings {
            let code = around.replace('#', expression);
            let text = format!("{DECLARATIONS}{code}\nfunction later(): Box => make.(1);\n");
            assert_eq!(labels(&mut editor, &text), ["width", "count"], "{code}");
        }
    }
}

#[test]
fn literals_and_collection_types_have_their_methods() {
    let mut editor = Editor::with("");
    for (code, label) in [("'a'.‸", "split"), ("'''{{ 1 }}'''.‸", "trim"), ("[1, 2].‸", "map"), ("List.‸", "filled")]
    {
        assert!(labels(&mut editor, &format!("let x = {code}")).contains(&json!(label)), "{code}");
    }
}

#[test]
fn nothing_is_completed_in_prose_or_for_a_new_name() {
    let mut editor = Editor::with("");
    for code in ["% pri‸", "%% a.‸ %%", "print.('pri‸');", "let x = '''a.‸''';", "let x = 1.‸", "let pri‸", "missing.‸"]
    {
        assert_eq!(labels(&mut editor, code), [] as [Value; 0], "{code}");
    }
}

#[test]
fn the_locals_of_unfinished_code_and_the_unused_labels_are_completed() {
    let mut editor = Editor::with("");
    assert!(labels(&mut editor, &format!("{DECLARATIONS}if boxes.any.(\\(inner) => in‸")).contains(&json!("inner")));
    let offered = labels(&mut editor, &format!("{DECLARATIONS}make.(1, wide= true, ‸"));
    assert_eq!(["label=", "wide=", "boxes"].map(|label| offered.contains(&json!(label))), [true, false, true]);
}

#[test]
fn imports_are_completed() {
    let mut editor = Editor::with("");
    editor.save("main.cp", "");
    editor.save("notes.txt", "");
    editor.save("lib/shapes.cp", "public let size = 1; public type Id = int; let hidden = 2;");
    let top = labels(&mut editor, "from \"‸");
    assert!(top.contains(&json!("lib/")) && top.contains(&json!("std:fs")), "{top:?}");
    assert_eq!(labels(&mut editor, "from './‸'"), ["lib/"]);
    assert_eq!(labels(&mut editor, "from './lib/sh‸' import size;"), ["shapes.cp"]);
    assert_eq!(labels(&mut editor, "from './lib/shapes.cp' import ‸"), ["Id", "size", "all"]);
    assert_eq!(labels(&mut editor, "from './lib/shapes.cp' import size as s,\n\tI‸;"), ["Id", "all"]);
    let standard = labels(&mut editor, "from 'std:fs' import ‸");
    assert!(standard.contains(&json!("exists")) && standard.contains(&json!("Lines")), "{standard:?}");

    let items = editor.ask_at("completion", "%% 😀 %% from 'std:f‸");
    let module = items.as_array().unwrap().iter().find(|item| item["label"] == "std:fs").unwrap();
    assert_eq!(module["textEdit"], json!({ "range": range(0, 15, 20), "newText": "std:fs" }));
}

#[test]
fn a_slash_starts_a_completion_only_in_a_path() {
    let mut editor = Editor::with("let a = 1 /");
    let params = json!({
        "textDocument": { "uri": editor.uri("main.cp") },
        "position": { "line": 0, "character": 11 },
        "context": { "triggerKind": 2, "triggerCharacter": "/" },
    });
    assert_eq!(editor.request("textDocument/completion", params), Ok(json!([])));
}

#[test]
fn signature_help_follows_the_argument() {
    let mut editor = Editor::capable_of(json!({ "capabilities": {} }), "");
    let make = "make(n: int, $label: str ?= '', $wide: bool ?= false): Box";
    for (code, signature, parameter) in [
        ("make.(‸", make, "n: int"),
        ("make.(‸);", make, "n: int"),
        ("if make.([1, 2].count, ‸", make, "$label: str ?= ''"),
        ("make.(1, 'a, (‸", make, "$label: str ?= ''"),
        ("make.(1, wide= ‸", make, "$wide: bool ?= false"),
        ("make.(wide= true, label= 'a' ‸);", make, "$label: str ?= ''"),
        ("make.(same.<int>(1), [1, ‸", make, "$label: str ?= ''"),
        ("make.(same.<int>(‸", "same<T>(value: T): T", "value: T"),
        ("Shelf.(null, depth= ‸", "Shelf(top: Box?, depth: int ?= 1)", "depth: int ?= 1"),
        ("List.<str>().append.(‸", "append(item: str): void", "item: str"),
        ("from 'std:fs' import all as fs; fs.copy.('a', ‸", "copy(from: str, to: str): void", "to: str"),
        ("let f = [\\(a: int, $b: str) => a]; f.0.(1, ‸", "\\(int, b: str) => int", "b: str"),
    ] {
        let help = editor.ask_at("signatureHelp", &format!("{DECLARATIONS}{code}"));
        let (shown, active) = (&help["signatures"][0], help["activeParameter"].as_u64().expect(code) as usize);
        assert_eq!([&shown["label"], &shown["parameters"][active]["label"]], [signature, parameter], "{code}");
    }
    for code in ["make.(1)‸", "(1 + ‸", "boxes.map.(\\(b) { ‸", "missing.(‸"] {
        assert_eq!(editor.ask_at("signatureHelp", &format!("{DECLARATIONS}{code}")), Value::Null, "{code}");
    }
}

#[test]
fn parameters_are_placed_in_utf16_for_an_editor_that_takes_offsets() {
    let help = Editor::with("").ask_at("signatureHelp", "%%% Doc. %%% function f(a: '😀', b: int) {}\nf.(‸");
    assert_eq!(each(&help["signatures"][0]["parameters"], "label"), [json!([2, 9]), json!([11, 17])]);
    assert_eq!(help["signatures"][0]["documentation"]["value"], "Doc.");
}

#[test]
fn code_that_stops_anywhere_gets_answers_and_not_errors() {
    let text = "from 'std:path' import name as `é`;\n%%% d %%% class A { new (public x: int) {} }\n\
                let ($x) = A.(x= [#[1], '''{{ `é`.('😀') }}'''].count); % c\n";
    let mut editor = Editor::with("");
    for (end, _) in text.char_indices().step_by(3) {
        for rest in ["", &text[end..]] {
            for feature in ["completion", "signatureHelp", "hover", "references"] {
                editor.ask_at(feature, &format!("{}‸{rest}", &text[..end]));
            }
        }
    }
}
