//! Memory and time stay in proportion to the data.
//!
//! Nothing here is timed. Each loop is so long that it would not end if it were quadratic.

use std::fs;
use std::process::Command;

use crate::support::{Outcome, Sandbox, TIERS, in_every_tier};

/// Defines `megabytes.("VmRSS")` and the like.
const STATUS: &str = r#"
    function megabytes(key: str): int {
        let line = read_file.("/proc/self/status").lines.().filter.(\(line) => line.starts_with.(key)).0;
        return (parse_int.(line.slice.(key.count + 1, -2).trim.()) || 0) / 1024;
    }
"#;

#[track_caller]
fn prints(source: &str, flags: &[&str], expected: &str) {
    assert_eq!(
        Sandbox::new().pipe(&[&["run"], flags, &["-"]].concat(), source).success().trim_end(),
        expected,
        "{source}"
    );
}

/// Checks that an expression holds, and raises the peak of memory by less than this many megabytes.
#[track_caller]
fn holds_within(megabytes: u32, setup: &str, expression: &str) {
    let check = format!("print.([holds, max.({megabytes}, megabytes.('VmHWM') - before + 1)]);");
    let source = format!("{STATUS} {setup} let before = megabytes.('VmHWM'); let holds = {expression}; {check}");
    prints(&source, &[], &format!("[true, {megabytes}]"));
}

fn with_address_space(kilobytes: u32, source: &str) -> Outcome {
    limited(&Sandbox::new(), &format!("-v {kilobytes}"), source)
}

fn limited(sandbox: &Sandbox, limit: &str, source: &str) -> Outcome {
    fs::write(sandbox.path("main.cp"), source).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit $0 && exec \"$@\"", limit, env!("CARGO_BIN_EXE_counterpoint"), "run", "main.cp"]);
    command.current_dir(sandbox.path("")).output().unwrap().into()
}

/// Checks that a guard, and not the last resort of the command's allocator, reports the lack of memory.
#[track_caller]
fn is_refused(sandbox: &Sandbox, operation: &str) {
    let imports = "from 'std:fs' import walk; from 'std:csv' import parse_csv; from 'std:regex' import Regex;";
    limited(sandbox, "-d 280000", &format!("{imports} let _ = {operation};")).fails_with(1, "for this operation");
}

#[test]
fn comparing_takes_little_memory() {
    let records = "let a = List.filled.<[n: 0 .. 9, s: str]>(400_000, [n= 1, s= 'x']); let b = a.slice.(0);";
    holds_within(8, records, "a == b");
    let rows =
        "let make = \\() => List.filled.(200_000, 0).map.(\\(n) => List.([n, n])); let a = make.(); let b = make.();";
    holds_within(8, rows, "a == b");
    let chains = "type L = [int, L] | null; let var a: L = null; let var b: L = null;
        for i from 0 to 400_000 do { a = [i, a]; b = [i, b]; };";
    holds_within(8, chains, "a == b");
}

#[test]
fn choosing_json_members_takes_little_memory() {
    let setup = r#"type Bit = [bool] | [0 .. 9]; let json = """[{{ "[1],".repeat.(400_000) }}[true]]""";"#;
    holds_within(12, setup, "parse_json.<Bit[]>(json).count > 0");
    holds_within(12, setup, "parse_json.<Bit[] | str[]>(json).count > 0");
}

#[test]
fn working_memory_that_is_refused_is_an_error() {
    for operation in ["to_json.(many)", "many.join.(',')", r#""""{{ many }}""""#, "[null, 1, null, 2].join.(long)"] {
        let source = format!(
            "let long = 'x'.repeat.(120_000_000); let many = List.filled.<str?>(20, long); print.(({operation}).count);"
        );
        with_address_space(600_000, &source).fails_with(1, "3402");
    }
}

#[test]
fn the_paths_in_a_huge_folder_are_no_abort() {
    let folder = vec!["n".repeat(250); 14].join("/");
    let sandbox = Sandbox::new().with(&format!("top/{folder}/file"), "");
    let file = sandbox.path(&format!("top/{folder}/file"));
    (0..30_000).for_each(|n| fs::hard_link(&file, file.with_file_name(format!("{n:0200}"))).unwrap());
    is_refused(&sandbox, "walk.('top')");
    let list = format!("from 'std:fs' import list; print.(list.('top/{folder}').count);");
    assert_eq!(limited(&sandbox, "-d 280000", &list).success(), "30001\n");
}

#[test]
fn texts_that_swell_as_they_are_read_are_no_abort() {
    for operation in [
        "from_bytes.(List.filled.<0 ... 255>(20_000_000, 255), lossy= true)",
        r"'\u{F73}'.repeat.(3_000_000).normalize.()",
        "parse_csv.<str[]>(','.repeat.(8_000_000))",
        "parse_csv.<str[]>('\"\\n\",'.repeat.(2_000_000))",
        "parse_csv.<[a: int]>('a,'.repeat.(700_000))",
        r"Regex.('\\w'.repeat.(40_000))",
        r"Regex.('\\w{300}').test.('é')",
    ] {
        is_refused(&Sandbox::new(), operation);
    }
}

#[test]
fn any_other_memory_that_is_refused_is_an_error() {
    let source = format!("let ones = [{}];", "[1], ".repeat(2_000_000));
    limited(&Sandbox::new(), "-d 300000", &source).fails_with(1, "error[LimitError 3402]");
}

#[test]
fn atoms_count_against_the_heap() {
    let readers = [
        r#"parse_json.<sym>(""""{{ name }}" """)"#,
        r#"parse_json.<[:int]>("""{ "{{ name }}": 1 }""")"#,
        r#"parse_csv.<[kind: sym]>("""kind{{ "\n" }}{{ name }}""")"#,
    ];
    for reader in readers {
        let source = format!(
            r#"from "std:csv" import parse_csv;
            for i from 0 to 100_000 do {{ let name = """{{{{ "n".repeat.(1000) }}}}{{{{ i }}}}"""; let _ = {reader}; }};"#
        );
        Sandbox::new().pipe(&["run", "--max-heap", "8M", "-"], &source).fails_with(1, "Atoms are never freed");
    }
}

#[test]
fn huge_texts_in_errors_and_paths_are_no_abort() {
    let cases = [
        ("panic.(long)", "3303"),
        ("assert.(long == '', long)", "3302"),
        ("read_file.(long)", "3402"),
        ("write_file.(long, 'swapped')", "3402"),
        ("env.(long)", "3402"),
        ("read_file.('main.cp', encoding= long)", "3303"),
    ];
    for (operation, code) in cases {
        let source = format!("let long = 'x'.repeat.(args.count + 100_000_000); {operation};");
        let outcome = with_address_space(700_000, &source);
        assert!(outcome.stderr.len() < 2 << 20, "{operation}");
        outcome.fails_with(1, code);
    }
}

#[test]
fn a_huge_message_is_caught_whole() {
    let source = "let caught = attempt.(\\(): int => panic.('x'.repeat.(3_000_000)));
        if !caught.ok then { print.(caught.message.count); };";
    prints(source, &[], "3000000");
}

#[test]
fn rows_of_one_form_keep_their_values_and_still_coerce() {
    let rows: String = (0..40).map(|n| format!("{n} -> [n= {n}, at= [-{n}, {n}.5], kind= .K{}], ", n % 2)).collect();
    let declarations = [
        ("", "[at= [-39, 39.5], kind= .K1, n= 39]"),
        (": {int -> [n: 0 .. 40, at: float[], kind: .K0 | .K1]}", "[at= [-39.0, 39.5], kind= .K1, n= 39]"),
        (": {int -> [n: float, kind: .K0] | [n: int, kind: .K1]}", "[kind= .K1, n= 39]"),
        (": {int -> anything}", "[at= [-39, 39.5], kind= .K1, n= 39]"),
    ];
    for (annotation, expected) in declarations {
        prints(&format!("let rows{annotation} = {{{rows}}}; print.(rows.[39]);"), &[], expected);
    }
    let too_narrow = format!("let rows: {{int -> [n: 0 .. 39]}} = {{{rows}}}; print.(rows);");
    assert!(Sandbox::new().pipe(&["run", "-"], &too_narrow).stderr.contains("found `39`"));
}

/// The same entries are put in one long literal, and in many short ones, which are checked and lowered one by one.
#[test]
fn a_long_literal_holds_what_short_ones_would() {
    let cases: [(&str, &[&str]); 9] = [
        ("int | float | str | bool | sym | null", &["@", "-@.5", "'s@'", "true", ".A@", "null", "false"]),
        ("float", &["@", "@.25"]),
        ("-50 ... 50 | 'a' | .B", &["-@", "'a'", ".B", "@"]),
        ("anything", &["@", "[@, 'x', null]", "[a= @.5, b= {@}]", "{@ -> [true]}", "[]"]),
        ("[a: int?, b?: str, c?: 0 .. 50]", &["[a= @, b= 'v@']", "[a= null]", "[c= @, a= -@]"]),
        ("[kind: .A, n: float] | [kind: .B, n: int]", &["[kind= .A, n= @]", "[kind= .B, n= @]"]),
        ("float[][]", &["[]", "[[@], []]", "[[@.5, 1], [2.0]]"]),
        (
            "[tags: str{}, at: {int -> [int, bool]}]",
            &["[tags= {'t@', 'u'}, at= {@ -> [1, true]}]", "[tags= {}, at= {}]"],
        ),
        ("[int[13], [:sym]]", &["[[@, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], [x= .K@]]"]),
    ];
    for (ty, forms) in cases {
        let rows = || (0..48).map(|n| (n, forms[n % forms.len()].replace('@', &n.to_string())));
        let all = |entry: &dyn Fn(usize, &str) -> String| rows().map(|(n, row)| entry(n, &row)).collect::<String>();
        let source = format!(
            "type T = {ty}; let map: {{int -> T}} = {{{}}}; let list: T[] = [{}]; let dict: [:T] = [{}];
            let short: mut T[] = []; {}
            for values of [list, map.values.(), dict.values.()] do {{ print.(to_str.(values) == to_str.(short)); }};",
            all(&|n, row| format!("{n} -> {row}, ")),
            all(&|_, row| format!("{row}, ")),
            all(&|n, row| format!("k{n:02}= {row}, ")),
            all(&|_, row| format!("short.append.({row}); ")),
        );
        prints(&source, &["--check-values"], "true\ntrue\ntrue");
    }
}

#[test]
fn an_error_in_a_long_literal_goes_by_the_tag_of_its_row() {
    let rows = "[kind= .A, n= 1], ".repeat(40) + "[kind= .B, n= 7]";
    let source = format!("let rows: ([kind: .A, n: int] | [kind: .B, n: str])[] = [{rows}]; print.(rows);");
    assert!(Sandbox::new().pipe(&["run", "-"], &source).stderr.contains("at `.40.n`, but found `7`"));
}

#[test]
fn an_old_heap_that_has_died_is_returned() {
    let fill = r#"for i from 0 to 100_000 do { index.[i] = """{{ i }}""".repeat.(200); };"#;
    let churn = "for i from 0 to 300_000 do { 'ab'.repeat.(500); };";
    let declare = "let var index: mut {int -> str} = {};";
    let (before, after) = (
        "let full = megabytes.('VmRSS'); assert.(index.count > 0); index = {};",
        "print.(full - megabytes.('VmRSS') > 70);",
    );
    for program in [
        format!("{declare} {fill} {before} {churn} {after}"),
        format!("function churn() {{ {churn} }} {declare} {fill} churn.(); {before} churn.(); churn.(); {after}"),
        format!("function main() {{ {declare} {fill} {before} {churn} {after} }} main.();"),
        format!("{declare} function fill() {{ {fill} }} fill.(); {before} {churn} {after}"),
        format!(
            "function make(): mut {{int -> str}} {{ {declare} {fill} return index; }} let var index = make.(); {before} {churn} {after}"
        ),
    ] {
        prints(&format!("{STATUS}{program}"), &[], "true");
    }
}

#[test]
fn both_ends_of_a_list_are_quick() {
    let source = "
        let line = List.filled.(2_000_000, 1);
        for i from 0 to 300_000 do { line.insert.(0, line.pop.()); };
        for i from 0 to 600_000 do { line.append.(line.remove_at.(0)); };
        for i from 0 to 300_000 do { line.insert.(1, i); line.append.(i); };
        print.(line.count);";
    prints(source, &[], "2600000");
}

#[test]
fn a_run_of_deleted_entries_is_not_walked_again() {
    let source = "
        let members = Set.<int>();
        for i from 0 to 1_000_000 do { members.[i] = true; };
        for round from 0 to 800_000 do { for n of members do { if n > 1 then { delete members.[n]; break; }; }; };
        print.(members.count);";
    prints(source, &[], "200000");
}

#[test]
fn appending_and_slicing_strings_are_linear() {
    let source = r#"
        let none = "x".slice.(1);
        let var text = "";
        for i from 0 to 400_000 do { text = """{{ none }}{{ none }}{{ text }}{{ 0.5 }}, and some more"""; };
        let var rest = text;
        let var total = 0;
        while rest.count > 0 do { rest = rest.slice.(18); total += text.slice.(text.count - rest.count).count; };
        print.(total);"#;
    prints(source, &[], &(18u64 * 399_999 * 400_000 / 2).to_string());
}

#[test]
fn checking_values_is_linear_as_collections_grow() {
    let source = "
        type Chain = [int, Chain] | null;
        let rows: mut [int, str][] = [];
        let squares: mut {int -> int} = {};
        let var chain: Chain = null;
        for i from 0 to 60_000 do { rows.append.([i, 'x']); squares.[i] = i * i; chain = [i, chain]; };
        print.(rows.count + squares.count);";
    prints(source, &["--check-values"], "120000");
}

#[test]
fn constant_literals_are_not_code() {
    type Entry = fn(usize) -> String;
    let forms: [(&str, &str, Entry); 7] = [
        ("let c = {", "};", |n| format!("'k{n}' -> -{n}")),
        ("let c = {", "};", |n| format!("[{n}, .A]")),
        ("let c: [:float] = [", "];", |n| format!("k{n}= {n}")),
        ("let c: [id: int, tags: str{}, more?: int[]][] = [", "];", |n| format!("[id= {n}, tags= {{'t'}}]")),
        ("let d: anything[] = [args.count, ", "]; let c = d.slice.(1);", |n| format!("[{n}, {{1 -> 2}}]")),
        ("type T = [int, T?]; let c: {int -> T?} = {", "};", |n| format!("{n} -> [1, [2, null]]")),
        ("let c = Map.([", "]);", |n| format!("[{n}, 'v']")),
    ];
    for (open, close, entry) in forms {
        let entries: Vec<_> = (0..500).map(entry).collect();
        let source = format!("{open}{}{close} print.(c.count);", entries.join(", "));
        let code = Sandbox::new().with("main.cp", &source).run(&["dump", "--emit", "ir", "main.cp"]).success();
        assert!(code.lines().count() < 200, "{open}: {} lines", code.lines().count());
        assert_eq!(in_every_tier(&source, &[]).map(Outcome::success), TIERS.map(|_| "500\n"));
    }
}
