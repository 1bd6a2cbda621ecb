//! Docs in hover and completion, and inlay hints.

use serde_json::{Value, json};

use super::editor::{Editor, each};

const SHAPES: &str = "\
%%% The area of a box.

    It is never negative. %%%
% An ordinary comment may come between.
public function area(%%% Across. %%% w: int, $h: int ?= 1): int => w * h;
%%% A place. %%%
public type Point = [
    %%% To the right. %%%
    x: int,
    y: int,
];
%%% It holds water. %%%
public class Tank {
    new (%%% In litres. %%% public level: int) {}
    %%% Adds some. %%%
    mut fill(by: int): void { this.level += by; }
}
%%% The most. %%%
public let LIMIT = 9; %%% This trails. %%%
public let plain = 1;
";

const IMPORTS: &str = "from './shapes.cp' import area as size, Point, Tank, LIMIT, plain, all as shapes;
from 'std:fs' import exists; from 'std:regex' import Regex; let p: Point = [x= 1, y= 2];\n";

fn editor(introduction: Value) -> Editor {
    let editor = Editor::capable_of(introduction, "");
    editor.save("shapes.cp", SHAPES);
    editor
}

#[test]
fn hover_shows_the_signature_and_the_doc() {
    let mut editor = editor(json!({ "capabilities": {} }));
    let area = "area(w: int, $h: int ?= 1): int\n\nThe area of a box.\n\nIt is never negative.";
    for (code, expected) in [
        ("si‸ze.(1);", area),
        ("shapes.ar‸ea.(1);", area),
        ("let q: Po‸int = p;", "[x: int, y: int]\n\nA place."),
        ("p.‸x;", "int\n\nTo the right."),
        ("p.‸y;", "int"),
        ("Ta‸nk.(1);", "class Tank: \\(level: int) => mut Tank\n\nIt holds water."),
        ("Tank.(1).le‸vel;", "int\n\nIn litres."),
        ("Tank.(1).fi‸ll.(1);", "mut fill(by: int): void\n\nAdds some."),
        ("LI‸MIT;", "9\n\nThe most."),
        ("pl‸ain;", "1"),
        ("function f(%%% Mine. %%% n: int): int => ‸n;", "int\n\nMine."),
        ("{ %%% Inner. %%% let var n = 1; ‸n = 2; }", "int\n\nInner."),
    ] {
        assert_eq!(editor.ask_at("hover", &format!("{IMPORTS}{code}"))["contents"]["value"], expected, "{code}");
    }
}

#[test]
fn hover_shows_the_docs_of_the_library() {
    let mut editor = editor(json!({ "capabilities": {} }));
    for (code, signature) in [
        ("pri‸nt.(1);", "print("),
        ("P‸I;", "PI: "),
        ("'a'.tr‸im.();", "trim(): str"),
        ("let f = 'a'.tr‸im;", "trim(): str"),
        ("'a'.cou‸nt;", "count: int"),
        ("List.fil‸led.(1, 2);", "filled"),
        ("exi‸sts.('a');", "exists(path: str): bool"),
        ("Regex.('a').te‸st.('a');", "test(text: str): bool"),
    ] {
        let hover = editor.ask_at("hover", &format!("{IMPORTS}{code}"));
        let (shown, doc) = hover["contents"]["value"].as_str().unwrap().split_once("\n\n").expect(code);
        assert!(shown.starts_with(signature) && doc.ends_with('.'), "{hover}");
    }
}

#[test]
fn completions_carry_docs_in_the_format_that_the_editor_takes() {
    let doc = |editor: &mut Editor, code: &str, label: &str| {
        let items = editor.ask_at("completion", &format!("{IMPORTS}{code}"));
        items.as_array().unwrap().iter().find(|item| item["label"] == label).expect(label)["documentation"].clone()
    };
    let mut plain = editor(json!({ "capabilities": {} }));
    assert_eq!(doc(&mut plain, "‸", "LIMIT"), "The most.");
    assert_eq!(doc(&mut plain, "shapes.‸", "Tank"), "It holds water.");
    assert_eq!(doc(&mut plain, "Tank.(1).‸", "fill"), "Adds some.");
    assert_eq!(doc(&mut plain, "p.‸", "x"), "To the right.");
    assert_eq!(doc(&mut plain, "‸", "plain"), Value::Null);
    for (code, label) in [("‸", "print"), ("‸", "exists"), ("'a'.‸", "trim"), ("Regex.('a').‸", "find")] {
        assert!(doc(&mut plain, code, label).as_str().unwrap().ends_with('.'), "{label}");
    }
    let marked_up = doc(&mut editor(json!({})), "%%% <img src=x> `a.[0]` %%% let odd = 1; ‸", "odd");
    assert_eq!(marked_up, json!({ "kind": "markdown", "value": "\\<img src=x> `a.[0]`" }));
}

#[test]
fn inlay_hints_show_inferred_types_with_their_ranges() {
    let mut editor = Editor::with(
        "function f(n: 0 ... 9, xs: str[]) {\n\
         let plain = 1; let typed: int = n;\n\
         print.('😀'); let next = n + 1; let var total = 0;\n\
         for i from 0 to 3 do { let ($a, b= c) = [a= i, b= xs.map.(\\(x) => x.trim.())]; };\n\
         let wrong = missing;\n\
         }",
    );
    let mut hints = |first: u32, last: u32| {
        let range = json!({ "start": { "line": first, "character": 0 }, "end": { "line": last, "character": 999 } });
        let params = json!({ "textDocument": { "uri": editor.uri("main.cp") }, "range": range });
        editor.request("textDocument/inlayHint", params).unwrap()
    };
    assert_eq!(each(&hints(0, 9), "label"), [": 1 ... 10", ": int", ": 0 ... 2", ": 0 ... 2", ": mut str[]", ": str"]);
    assert_eq!(each(&hints(2, 2), "position"), [22, 45].map(|character| json!({ "line": 2, "character": character })));
}
