//! References and rename. In a source, `«old»` marks a word to rename, and `«before→after»` any other edit.

use serde_json::{Value, json};

use super::editor::{Editor, each, position, range};

/// A marked source before and after its edits, and where each `«old»` is before.
fn unmark(marked: &str) -> (String, String, Vec<usize>) {
    let (mut before, mut after, mut words) = (String::new(), String::new(), Vec::new());
    for (index, piece) in marked.split(['«', '»']).enumerate() {
        let (old, new) =
            if index % 2 == 0 { (piece, piece) } else { piece.split_once('→').unwrap_or((piece, "new_name")) };
        words.extend((new == "new_name").then_some(before.len()));
        before += old;
        after += new;
    }
    (before, after, words)
}

fn rename(editor: &mut Editor, file: &str, position: Value, name: &str) -> Result<Value, Value> {
    let params = json!({ "textDocument": { "uri": editor.uri(file) }, "position": position, "newName": name });
    editor.exchange("textDocument/rename", params)
}

/// Renames from each marked word in turn, with only its file open.
#[track_caller]
fn renames(files: &[(&str, &str)]) {
    let mut editor = Editor::uninitialised();
    editor.request("initialize", json!({ "rootUri": editor.uri("") })).unwrap();
    let files: Vec<_> = files.iter().map(|&(name, marked)| (name, unmark(marked))).collect();
    files.iter().for_each(|(name, (before, ..))| editor.save(name, before));
    assert!(files.iter().any(|(_, (.., words))| !words.is_empty()));
    for (name, (text, _, words)) in &files {
        editor.open(name, text);
        for &word in words {
            let edit = rename(&mut editor, name, position(text, word), "new_name");
            let edit = edit.unwrap_or_else(|error| panic!("{error} from {}", &text[word..]));
            for (other, (before, after, _)) in &files {
                assert_eq!(editor.applied(&edit, other, before), *after, "from {}", &text[word..]);
            }
        }
        editor.close(name);
    }
}

#[track_caller]
fn renames_in(marked: &str) {
    renames(&[("main.cp", marked)]);
}

#[test]
fn a_name_is_renamed_in_files_that_are_not_open() {
    renames(&[
        ("lib/shapes.cp", "public function «area»(n: int): int => if n > 0 then «area».(n - 1) else 0; % area"),
        ("main.cp", "from './lib/shapes.cp' import «area»;\r\nprint.(['😀 area', '''{{ «area».(1) }} area''']);"),
        ("alias.cp", "from './lib/shapes.cp' import «area» as size, «area» as area; print.(size.(area.(1)));"),
        ("app/whole.cp", "from '../lib/shapes.cp' import all as s; let area = s.«area»; print.(area.(1));"),
        ("apart.cp", "function area() {} area.();"),
    ]);
}

#[test]
fn an_alias_and_a_namespace_are_renamed_in_their_own_file() {
    let shapes = ("shapes.cp", "public let area = 1; public type Id = int;");
    let other = ("other.cp", "from './shapes.cp' import area as size, all as s; print.([size, s.area]);");
    renames(&[shapes, other, ("a.cp", "from './shapes.cp' import area as «size», area; print.([«size», area]);")]);
    renames(&[shapes, other, ("a.cp", "from './shapes.cp' import all as «s»; let n: «s».Id = «s».area;")]);
    renames_in("from 'std:path' import join as «glue»; print.(«glue».('a', 'b'));");
}

#[test]
fn types_and_classes_are_renamed() {
    renames(&[
        ("a.cp", "public type «Tree»<T> = [left?: «Tree».<T>, item: T];"),
        ("b.cp", "from './a.cp' import all as a; function f(t: a.«Tree».<int>): bool => t is <a.«Tree».<int>>;"),
    ]);
    renames(&[
        ("a.cp", "public class «Node» { next?: mut «Node»; copy(): «Node» => «Node».(); me(): «Node» => this; }"),
        ("b.cp", "from './a.cp' import «Node»; let n: mut «Node»[] = [«Node».()];"),
    ]);
    renames_in("class Pile<«T»> { items: mut «T»[] = []; top(): «T» => this.items.[0]; } type Other<T> = [T];");
    renames_in("type Pair<«T»> = [«T», «T»]; function f<T>(a: T): T => a;");
}

#[test]
fn members_are_renamed_with_their_labels_and_patterns() {
    renames(&[
        ("a.cp", "public class Tank { new (public «level»: int) { print.(«level»); } mut up() { this.«level» += 1; } }"),
        (
            "b.cp",
            "from './a.cp' import Tank; let t = Tank.(«level»= 1); let («var $level→new_name= var level») = t;
             let («level»= other) = Tank.(«$level→new_name= level»); let n: Tank.«level» = t?.«level»; print.([$level]);",
        ),
    ]);
    let shapes = "class A { «area»(): int => 1; } class B { «area»(): int => 2; } class C { area(): int => 3; }";
    renames_in(&format!("{shapes} function f(s: A | B): int => s.«area».(); let g = B.().«area»; C.().area.();"));
}

#[test]
fn labelled_parameters_are_renamed_with_their_arguments() {
    renames(&[
        ("a.cp", "public function f($«size»: int): int => if «size» > 0 then f.($«size») else «size»;"),
        (
            "b.cp",
            "from './a.cp' import f; function g($size: int) { f.(«$size→new_name= size»); } f.(«size»= 1); g.(size= 1);",
        ),
    ]);
    renames_in("function f(«size»= s: int): int => s; f.(«size»= 1);");
    renames_in("function f(size= «s»: int): int => «s»; f.(size= 1);");
    renames_in(
        "function f($«n»: int) {} let g: \\(«n»: int) => void = f; g.(«n»= 1); function h($n: int) {} h.(n= 1);",
    );
    renames_in("let f = \\($«n»: int) => «n»; f.(«n»= 1);");
    renames_in("class A { m($«n»: int) {} } class B { m($«n»: int) {} } function f(x: A | B) { x.m.(1); }");
}

#[test]
fn shorthand_is_written_out_when_only_its_name_changes() {
    renames_in("function f($x: int) {} let «x» = 1; f.(«$x→x= new_name»); print.([«$x→x= new_name»].x);");
    renames_in("let («var $x→x= var new_name», $y) = [x= 1, y= 2]; set («$x→x= new_name») = [x= «x» + y];");
    renames_in("for «i» from 0 to 2 do { print.(«i»); { let i = 5; print.(i); }; };");
    renames_in("let «`a b`» = 1; print.(«`a b`»);");
}

#[test]
fn a_key_is_renamed_in_the_records_that_could_be_passed_for_one_another() {
    renames(&[
        ("a.cp", "public type Point = [«x»: int, y: int]; public function f(p: Point): Point.«x» => p.«x»;"),
        (
            "b.cp",
            "from './a.cp' import f, Point; let x = 1; let p: Point = [«$x→new_name= x», y= 2];
             f.([##p, «x»= 3]); let («x»= n) = p; let apart = [x= 1, z= 2]; print.(apart.x);",
        ),
    ]);
}

#[test]
fn a_rename_that_would_do_harm_is_refused_with_the_reason() {
    let mut editor = Editor::with("");
    for (marked, name, reason) in [
        ("‸print.(1);", "say", "part of the language"),
        ("print.(‸PI);", "TAU", "part of the language"),
        ("List.‸filled.(1, 2);", "full", "part of the language"),
        ("'a'.‸trim.();", "cut", "part of the language"),
        ("'a'.‸count;", "size", "part of the language"),
        ("parse_int.('a', ‸radix= 16);", "base", "part of the language"),
        ("from 'std:fs' import ‸exists;", "there", "part of the language"),
        ("from 'std:regex' import Regex; Regex.('a').‸test.('a');", "is_in", "part of the language"),
        ("from 'std:regex' import Regex; Regex.('a').find.('a')?.‸text;", "all", "part of the language"),
        ("class A { m(): A => ‸this; }", "me", "part of the language"),
        ("let a = ‸1;", "b", "nothing here"),
        ("let ‸a = 1;", "print", "built in"),
        ("let ‸a = 1;", "while", "reserved word"),
        ("let ‸a = 1;", "1st", "not a name"),
        ("let ‸a = 1;", "b; exit.(1)", "not a name"),
        ("let ‸a = 1;", "_", "cannot be a name"),
        ("let ‸a = 1;\nlet b = 2;", "b", "main.cp:2: `b` is declared twice"),
        ("let ‸a = 1; { let b = 2;\nprint.(a + b); };", "b", "change the meaning"),
        ("let a = 1; { let ‸b = 2; print.(a + b); };", "a", "change the meaning"),
        ("function f($‸a: int) { print.(args); }", "args", "change the meaning"),
        ("let r = [‸a= 1]; print.(r.count);", "count", "change the meaning"),
        ("class A { mut ‸next(): int? => null; } for n of A.() do {};", "step", "cause an error"),
        ("type C = [‸port: int]; parse_json.<C[]>('[]');", "p", "data that the program reads"),
        ("let r = [‸a= 1]; print.(r.[.a]);", "b", "may also compute"),
        ("let d: [:int] = [‸a= 1]; print.(d.a);", "b", "keep in a dict"),
        ("let ‸a = 1;\nprint.(a + + ] a);", "b", "at main.cp:2"),
    ] {
        editor.edit("main.cp", json!({ "text": marked.replace('‸', "") }));
        let answer = rename(&mut editor, "main.cp", position(marked, marked.find('‸').unwrap()), name);
        let error = answer.expect_err(marked);
        assert!(error["code"] == -32803 && error["message"].as_str().unwrap().contains(reason), "{error} for {marked}");
    }
}

#[test]
fn a_clash_in_a_closed_file_is_refused_but_an_unrelated_error_is_not() {
    let mut editor = Editor::with("public let a = 1; nowhere;");
    editor.save("user.cp", "from './main.cp' import a; function f(b: int): int => a + b;");
    let at = || json!({ "line": 0, "character": 11 });
    assert!(rename(&mut editor, "main.cp", at(), "b").unwrap_err()["message"].as_str().unwrap().contains("user.cp:1"));
    assert_eq!(rename(&mut editor, "main.cp", at(), "c").unwrap()["changes"].as_object().unwrap().len(), 2);
    assert_eq!(editor.ask("prepareRename", 0, 11), range(0, 11, 12));
}

#[test]
fn edits_carry_versions_for_an_editor_that_checks_them() {
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut editor = Editor::capable_of(json!({ "capabilities": capabilities }), "\u{FEFF}public let a = 1;");
    editor.save("user.cp", "from './main.cp' import a;");
    let edit = rename(&mut editor, "main.cp", json!({ "line": 0, "character": 12 }), "b").unwrap();
    let expected = [("main.cp", json!(1), range(0, 12, 13)), ("user.cp", json!(null), range(0, 24, 25))];
    let expected = expected.map(|(name, version, range)| {
        let document = json!({ "uri": editor.uri(name), "version": version });
        json!({ "textDocument": document, "edits": [{ "range": range, "newText": "b" }] })
    });
    assert_eq!(edit, json!({ "documentChanges": expected }));
}

#[test]
fn references_follow_aliases_and_read_open_buffers() {
    let mut editor = Editor::with("public let a = 1;\nprint.(a);");
    editor.save("one.cp", "from './main.cp' import a as b;\nprint.(b);");
    editor.save("two.cp", "");
    editor.open("two.cp", "from './main.cp' import all as m; print.([m.a]);");
    let mut references = |line: u32, character: u32, with_declaration: bool| {
        let params = json!({
            "textDocument": { "uri": editor.uri("main.cp") },
            "position": { "line": line, "character": character },
            "context": { "includeDeclaration": with_declaration },
        });
        each(&editor.request("textDocument/references", params).unwrap(), "range")
    };
    let uses = [range(1, 7, 8), range(0, 24, 25), range(1, 7, 8), range(0, 44, 45)];
    assert_eq!(references(1, 7, false), uses);
    assert_eq!(references(1, 7, true).len(), uses.len() + 2);
    assert_eq!(references(1, 0, true), [range(1, 0, 5), range(1, 0, 5), range(0, 34, 39)]);

    // From an alias, they lead to the original, and to the aliases of other files.
    editor.save("one.cp", "from './lib.cp' import a as b;");
    editor.save("lib.cp", "public let a = 1;");
    let found = editor.ask_at("references", "from './lib.cp' import a as c; print.(‸c);");
    assert_eq!(
        each(&found, "uri"),
        ["lib.cp", "main.cp", "main.cp", "main.cp", "one.cp", "one.cp"].map(|it| json!(editor.uri(it)))
    );
}

#[test]
fn a_name_is_renamed_in_programs_that_share_it_whatever_else_is_wrong_with_them() {
    renames(&[
        ("core.cp", "public let «size» = 1;"),
        ("a.cp", "from './core.cp' import «size»; let n: str = «size»;"),
        ("b.cp", "from './core.cp' import «size»; print.(«size»);\nlet = ;"),
        ("c.cp", "from './absent.cp' import x; from './core.cp' import «size»; print.(«size»);"),
        ("d.cp", "from './core.cp' import all as core; print.(core.«size»);"),
    ]);
}
