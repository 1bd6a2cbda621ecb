//! Imports, and inputs that follow one another at a prompt.

use super::Session;
use counterpoint_frontend::check::Options;

fn with_files(options: Options, files: &[(&'static str, &'static str)]) -> Session {
    Session { files: files.to_vec(), ..Session::new(options) }
}

fn repl() -> Options {
    Options { repl: true, ..Options::default() }
}

#[test]
fn a_module_runs_once_and_before_its_importers() {
    let files = [("lib/a.cp", r#"from "../base.cp" import n; public let a = n;"#), ("base.cp", "public let n = 1;")];
    let mut session = with_files(Options::default(), &files);
    let checked = session.check(r#"from "./lib/a.cp" import a; from "base.cp" import n; print.(a + n);"#);
    let file = |&module| session.sources.path(session.checker.program().functions[module].span.file);
    assert_eq!(checked.modules.iter().map(file).collect::<Vec<_>>(), ["base.cp", "lib/a.cp", "main.cp"]);
}

#[test]
fn a_bad_import_is_one_error() {
    let files = [
        ("a.cp", "let hidden = 1; public let var n = 1;"),
        ("loop.cp", r#"from "main.cp" import x;"#),
        ("bad.cp", "let = ;"),
    ];
    for (text, code) in [
        (r#"from "none.cp" import x, T; let y: T = x.(1);"#, 2104),
        (r#"from "a.cp" import hidden; hidden + 1;"#, 2104),
        (r#"from "a.cp" import other; other;"#, 2104),
        (r#"from "a.cp" import n; n = 2;"#, 2210),
        (r#"from "a.cp" import n; let n = 2;"#, 2201),
        (r#"from "bad.cp" import x; x;"#, 1201),
    ] {
        assert_eq!(with_files(Options::default(), &files).codes(text), [code], "{text}");
    }
    let cycle = with_files(Options::default(), &files).rendered(r#"from "loop.cp" import x;"#);
    assert!(cycle.contains("main.cp imports loop.cp imports main.cp"), "{cycle}");
}

#[test]
fn inputs_see_and_redefine_earlier_ones() {
    let mut session = Session::new(repl());
    for text in ["type Pair<T> = [T, T]; let x = 1", "let x: Pair.<int> = [x, x]", "let y: int = x.1"] {
        assert_eq!(session.codes(text), [], "{text}");
    }
    assert!(session.checker.is_declared("Pair", &session.names));
}

#[test]
fn a_failed_input_leaves_nothing_behind() {
    let mut session = with_files(repl(), &[("a.cp", "public let a = 1;")]);
    assert_eq!(session.codes("let x = 1"), []);
    assert_eq!(session.codes("let x = 'a'; let y = nowhere"), [2101]);
    assert_eq!(session.check("from 'a.cp' import a; let z = 1").modules.len(), 2);
    session.checker.discard_last();
    assert_eq!(session.codes("x + 1; y; z; a"), [2101, 2101, 2101]);
    assert_eq!(session.check("from 'a.cp' import a").modules.len(), 2);
}

#[test]
fn an_earlier_var_is_narrowed_until_some_function_assigns_it() {
    let mut session = Session::new(repl());
    let test = "if n != null then n + 1 else 0";
    assert_eq!(
        ["let var n: int? = 1", test, "function f(): void { n = null; }"].map(|text| session.codes(text).len()),
        [0; 3]
    );
    assert_eq!(session.codes(test), [2301]);
}

#[test]
fn an_import_does_not_see_the_prompt() {
    let mut session = with_files(repl(), &[("a.cp", "public let a = x;")]);
    assert_eq!(session.codes("let x = 1"), []);
    assert_eq!(session.codes("from 'a.cp' import a"), [2101]);
}

#[test]
fn errors_beside_a_syntax_error_are_kept_and_those_that_follow_from_it_are_not() {
    let text = "let a: int = 'x';\nconst b = 1;\nprint.(b);\nprint.(c);";
    assert_eq!(Session::new(Options::default()).codes(text), [2303, 1201, 2101]);
}
