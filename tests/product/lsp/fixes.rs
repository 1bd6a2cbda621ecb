//! Quick fixes.

use serde_json::{Value, json};

use super::editor::{Editor, each};

fn actions(editor: &mut Editor, context: Value) -> Value {
    let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99, "character": 0 } });
    let params = json!({ "textDocument": { "uri": editor.uri("main.cp") }, "range": range, "context": context });
    editor.request("textDocument/codeAction", params).unwrap()
}

/// In each source, `«before→after»` marks the edit. It must leave nothing to report.
#[track_caller]
fn fixes(sources: &[&str]) {
    let mut editor = Editor::with("");
    for marked in sources {
        let [start, old, new, end] = marked.split(['«', '→', '»']).collect::<Vec<_>>()[..] else {
            panic!("{marked}")
        };
        let (before, after) = (format!("{start}{old}{end}"), format!("{start}{new}{end}"));
        editor.edit("main.cp", json!({ "text": before }));
        let offered = actions(&mut editor, json!({ "diagnostics": [] }));
        assert_eq!(each(&offered, "kind"), ["quickfix"], "{marked}: {}", editor.diagnostics("main.cp"));
        assert_eq!(editor.applied(&offered[0]["edit"], "main.cp", &before), after);
        editor.edit("main.cp", json!({ "text": after }));
        assert_eq!(editor.diagnostics("main.cp"), json!([]), "{after}");
    }
}

#[test]
fn the_syntax_of_other_languages_is_mended() {
    fixes(&[
        "print.('😀'); print«→.»(1);",
        "«console.log→print.»(1);",
        "let xs = [1]; print.(xs«→.»[0]);",
        "let a = 1«→;»\nprint.(a);",
        "«const→let» a = 1;",
        "«→let »var a = 1;",
        "let «mut→var» a = 1;",
        "«def→function» f() {}",
        "for x «in→of» [1] do {};",
        "if true«→ then» {};",
        "let a: int = 1; if a «=→==» 1 then {};",
        "if true then {} «elif→else if» false then {};",
        "if true then {}«;→» else {};",
        "let var a = 1; let var b = 2; «→set »(a, b) = (b, a);",
        "let var a = 1; a«++→ += 1»;",
        "print.(2 «**→^» 3);",
        "print.(true «and→&&» false);",
        "print.([a«:→=» 1]);",
        "function f(a: int «=→?=» 1) {}",
        "let a: List«→.»<int> = [];",
        "class A {} let a = «new A→A.»();",
        "print.(«0xff→\\xff»);",
        "print.(«.→0.»5);",
        "«//→%» A comment.",
    ]);
}

#[test]
fn names_are_mended() {
    fixes(&[
        "let width = 1; print.(«widht→width»);",
        "type Point = int; let p: «Piont→Point» = 1;",
        "print.([width= 1].«widht→width»);",
        "print.('a'.«length→count»);",
        "print.('a'.count«.()→»);",
        "List.<int>().«push→append».(1);",
        "print.(«True→true»);",
        "let a: «string→str» = '';",
        "function f($width: int) {} f.(«widht→width»= 1);",
        "function f($width: int) {} let widht = 1; f.(«$widht→width= widht»);",
        "let r: [a: int, width?: int] = [a= 1, «widht→width»= (2)];",
        "function f(c: .GREEN | .RED): bool => c == .«GREEM→GREEN»;",
        "class A { n: int = 0; m(): int => «n→this.n»; }",
        "class A { n: int = 0; m(): [n: int] => [«$n→n= this.n»]; }",
        "class A { n: int = 0; m(): int => «self→this».n; }",
    ]);
}

#[test]
fn declarations_are_mended() {
    fixes(&[
        "let «→var »a: int = 1;\na = 2;",
        "function f(«→var »$a: int) { a = 2; }",
        "class A { n: int = 0; «→mut »m() { this.n = 1; } }",
        "function f() { let «a→_a» = 1; }",
        "function f() { let («$a→a= _a») = [a= 1]; }",
        "function f(m: {str -> int}): int => m«→?».['a'] || 0;",
    ]);
}

#[test]
fn imports_are_mended() {
    fixes(&[
        "#!/bin/counterpoint\n% Title.\n\n«→from \"std:fs\" import exists;\n\n»%%% Doc. %%%\nlet a = exists.('a');",
        "from 'std:fs' import walk«→, exists»; print.([walk, exists]);",
        "from 'std:path' import join;«→\nfrom \"std:fs\" import exists;»\nprint.([join, exists]);",
        "from 'std:fs' import «exsits→exists» as there; print.(there);",
        "from '«std:regx→std:regex»' import Regex; print.(Regex);",
        "from «'fs'→\"std:fs\"» import exists; print.(exists);",
        "«from 'std:fs' import exists;\n→»print.(1);",
        "from 'std:fs' import «all as fs, →»walk; print.(walk);",
        "from 'std:fs' import walk«, exists as there→»; print.(walk);",
    ]);
}

#[test]
fn a_fix_may_be_in_another_file() {
    let mut editor = Editor::with("from './lib.cp' import f; f.();");
    let library = "%%% Doc. %%%\nfunction f() {}";
    editor.save("lib.cp", library);
    let offered = actions(&mut editor, json!({}));
    assert_eq!(each(&offered, "title"), ["Make `f` public"]);
    assert_eq!(editor.applied(&offered[0]["edit"], "lib.cp", library), "%%% Doc. %%%\npublic function f() {}");
}

#[test]
fn nothing_is_offered_that_is_a_guess_or_was_not_asked_for() {
    let guesses =
        ["let a: int = 1.5;", "for i from 0 to 1 do { i = 2; };", "class A { new (public n: int) { n = 1; } }"];
    for text in guesses {
        let mut editor = Editor::with(text);
        assert_ne!(editor.diagnostics("main.cp"), json!([]));
        assert_eq!(actions(&mut editor, json!({})), json!([]), "{text}");
    }
    assert_eq!(actions(&mut Editor::with("print(1);"), json!({ "only": ["refactor"] })), json!([]));
    assert_eq!(actions(&mut Editor::capable_of(json!({ "capabilities": {} }), "print(1);"), json!({})), json!([]));
}
