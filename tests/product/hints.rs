//! Mistakes that newcomers make, and the way out that each message must show.

use crate::support::Sandbox;

/// Each case is a program, a part of what it is told, and the program after following that.
#[track_caller]
fn lead_out(cases: &[(&str, &str, &str)]) {
    let sandbox = Sandbox::new();
    for (mistaken, hint, mended) in cases {
        sandbox.run(&["run", "--deny-lints", "-e", mistaken]).fails_with(1, hint);
        assert_eq!(sandbox.run(&["run", "-e", mended]).stderr, "", "{mended}");
    }
}

#[test]
fn syntax_from_other_languages() {
    lead_out(&[
        (
            "let var n = 1; switch n { case 1 -> n += 1 } default 0;",
            "write `case 1 -> { x = 1; }`",
            "let var n = 1; switch n { case 1 -> { n += 1; } } default 0;",
        ),
        ("let ($a as b) = [a= 1];", "write `key= name`", "let (a= b) = [a= 1];"),
        (r"print.(\xffffffffffffff00);", r"is `-\x100`", r"assert.(-\x100 == shl.(-1, 8));"),
    ]);
}

#[test]
fn braces_that_are_read_as_a_block() {
    lead_out(&[
        (
            "let a = {1 -> 2}; print.(if ?args then {} else a);",
            "write `({})`",
            "let a = {1 -> 2}; print.(if ?args then ({}) else a);",
        ),
        (
            "let s: int{} = if ?args then {1} else {2};",
            "write `({1})`",
            "let s: int{} = if ?args then ({1}) else ({2});",
        ),
        ("let s = if ?args then {'a'} else {'b'};", "2508", "let s = if ?args then { 'a' } else {'b';};"),
    ]);
    let blocks =
        "let n = if ?args then {1} else {2}; let s: str = if ?args then {'a'} else {'b'}; if ?args then {} else {};";
    assert_eq!(Sandbox::new().run(&["-e", blocks]).stderr, "");
}

#[test]
fn a_default_for_a_missing_entry() {
    lead_out(&[
        (
            "let m: mut {str -> mut int[]} = {}; let ks = ['a']; m.[ks.0] ||= [];",
            "write `m.[ks.0] = m?.[ks.0] || [];`",
            "let m: mut {str -> mut int[]} = {}; let ks = ['a']; m.[ks.0] = m?.[ks.0] || [];",
        ),
        ("let var n = 0; n ||= 5;", "write `if n == 0 then { n = 5; };`", "let var n = 0; if n == 0 then { n = 5; };"),
        (
            "let m: mut {str -> int} = {}; m.['a'] += 1;",
            "(map?.[key] || 0) + 1",
            "let m: mut {str -> int} = {}; m.['a'] = (m?.['a'] || 0) + 1;",
        ),
    ]);
}

#[test]
fn a_call_is_not_narrowed() {
    lead_out(&[
        (
            "if parse_int.('1') != null then { parse_int.('1') + 1; };",
            "`let value = parse_int.('1');`",
            "let value = parse_int.('1'); if value != null then { value + 1; };",
        ),
        ("'a b'.split_once.(' ').0;", "`let value = 'a b'.split_once.(' ');`", "'a b'.split_once.(' ')?.0;"),
    ]);
}

#[test]
fn mut_reaches_the_items_of_a_list() {
    lead_out(&[
        (
            "class P {} let m: mut P[] = []; let r: P[] = []; m.extend.(r);",
            "is `mut (P)[]`",
            "class P {} let m: mut (P)[] = []; let r: P[] = []; m.extend.(r);",
        ),
        (
            "let m: mut str[][] = []; m.append.(args);",
            "is `mut (str[])[]`",
            "let m: mut (str[])[] = []; m.append.(args);",
        ),
    ]);
}

#[test]
fn names_in_the_library() {
    let heap = "from 'std:collections' import Heap; let heap = Heap.<int>(compare);";
    lead_out(&[
        ("from 'std:fs' import write_file;", "it is built in", "write_file.('a', '');"),
        ("from 'std:random' import random_int;", "are built in", "_ = random_int.(0, 2);"),
        ("from 'std:flags' import parse;", "import parse_args", "from 'std:process' import parse_args;"),
        (&format!("{heap} heap.size;"), "it has `count`, `push`, `pop`, `peek`", &format!("{heap} heap.count;")),
        ("List.([1]).max.();", "`xs.fold.(xs.0, max)`", "let xs = List.([1, 2]); _ = xs.fold.(xs.0, max);"),
    ]);
}

#[test]
fn an_escape_in_a_template_that_goes_to_a_file() {
    lead_out(&[
        (r#"write_file.('a', """{{ 1 }}\n""");"#, "2504", r#"write_file.('a', """{{ 1 }}{{ "\n" }}""");"#),
        (
            r#"from 'std:fs' import create; create.('a').write.("""a\tb""");"#,
            "2504",
            r#"from 'std:fs' import append_file; append_file.('a', """["a\tb"]""");"#,
        ),
        (
            r#"from 'std:fs' import append_file; append_file.('a', """\n""");"#,
            "2504",
            r#"function write_file(a: str, b: str) {} write_file.('a', """\n""");"#,
        ),
    ]);
}

#[test]
fn commands_that_were_nearly_right() {
    let sandbox = Sandbox::new().with("a_test.cp", "function test_a() {} function test_b() {}");
    sandbox.run(&["--deny", "read", "a_test.cp"]).fails_with(2, "run --deny … FILE`");
    sandbox.run(&["test", "--filter", "nope"]).fails_with(1, "\"nope\" matches none of the 2");
    sandbox.run(&["doc", "switch"]).fails_with(2, "docs/language.md");
    sandbox.run(&["explain", "mut"]).fails_with(2, "docs/language.md");
}
