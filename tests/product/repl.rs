//! The REPL, on piped input.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Outcome, Sandbox, TIERS};

fn session(input: &str) -> Outcome {
    Sandbox::new().pipe(&[], input)
}

#[test]
fn values_are_shown_with_their_types_and_definitions_are_kept() {
    let input =
        "let d: 0 .. 10 = 4\nd + 1\ntype P = [x: int]\nlet p: P = [x= d]\np\n'a'\nlet d = 1.5\nd\nprint.(p.x)\n";
    assert_eq!(session(input).success(), "5: 1 ... 10\n[x= 4]: P\n\"a\": \"a\"\n1.5: 1.5\n4\n");
}

#[test]
fn unfinished_input_continues() {
    assert_eq!(session("function f(n: int): int {\n\n\treturn n +\n1;\n}\nf.(\n2)\n").success(), "3: int\n");
    assert!(session("[1,\n").stderr.contains("1201"));
}

#[test]
fn an_input_that_fails_defines_nothing_and_ends_nothing() {
    let outcome = session("let var n = 1\nlet a: str = 2\nn = 2; let b = 1 / (n - 2)\na\nb\nn\n");
    for code in ["2303", "3202", "2101"] {
        assert!(outcome.stderr.contains(code), "{outcome:?}");
    }
    assert_eq!(outcome.success(), "2: int\n");
}

#[test]
fn compiled_code_meets_views_and_assignments_from_later_inputs() {
    let input = "let var scale = 1\n\
                 function sum(xs: int[]): int { let var t = 0; for x of xs do { t += x * scale; }; return t; }\n\
                 sum.(List.filled.<int>(100_000, 2))\nscale = 3\nsum.(List.filled.<0 .. 9>(100_000, 2))\n";
    for tier in TIERS {
        assert_eq!(Sandbox::new().pipe(&[&["repl"], tier].concat(), input).success(), "200000: int\n600000: int\n");
    }
}

#[test]
fn the_program_and_the_repl_share_standard_input() {
    let outcome = session("read_line.()\nsome data\n2\nexit.(4)\n3\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(4), "\"some data\": str?\n2: 2\n"));
}

#[test]
fn ctrl_c_stops_a_loop_and_not_the_repl() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command(&["repl", "--tier", "jit"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"let kept = 5\neprint.('spinning'); while true do {}\nkept\n").unwrap();
    let mut stderr = BufReader::new(child.stderr.take().unwrap()).lines();
    assert_eq!(stderr.next().unwrap().unwrap(), "spinning");
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id().cast_signed(), libc::SIGINT) }, 0);
    assert_eq!(stderr.next().unwrap().unwrap(), "interrupted");
    assert_eq!(Outcome::from(child.wait_with_output().unwrap()).success(), "5: 5\n");
}

#[test]
fn the_commands_of_other_repls_work_unless_they_are_defined() {
    let outcome = session("help\n:h\nlet help = 1\nhelp\n");
    assert_eq!(outcome.stderr.matches("Ctrl-D leaves").count(), 2, "{outcome:?}");
    assert_eq!(outcome.success(), "1: 1\n");
    for leave in [":q", "exit()", "quit"] {
        assert_eq!(session(&format!("1\n{leave}\n2\n")).success(), "1: 1\n");
    }
}

#[test]
fn a_count_is_shown_as_an_int() {
    assert_eq!(session("'ab'.count - 1\n'ab'.find.('b')\n").success(), "1: int\n1: int?\n");
}

#[test]
fn a_long_input_is_read_to_its_end_and_no_further() {
    let rows: String = (0..5000).map(|id| format!("[id= {id}, name= \"]\"],\n")).collect();
    let input = format!("let rows: [id: int, name: str][] = [\n{rows}]\nread_line.()\ndata\nrows.count\n");
    assert_eq!(session(&input).success(), "\"data\": str?\n5000: int\n");
}

#[test]
fn an_import_reads_a_module_again_only_if_it_or_its_imports_were_edited() {
    let sandbox = Sandbox::new()
        .with("outer.cp", "from './inner.cp' import n; public let m: int = n + 1; print.('outer');")
        .with("inner.cp", "public let n: int = 1;")
        .with("other.cp", "public let k = 0; print.('other');");
    let import = "from './other.cp' import k; from './outer.cp' import m; m\n";
    let edit = |text| format!("write_file.('inner.cp', '{text}')\n");
    let input = [
        import,
        "function old(): int => m\n",
        import,
        &edit("public let n: int = 5;"),
        import,
        &edit("public let n: int = ;"),
        import,
        &edit("public let n: int = 8;"),
        import,
        "old.()\n",
    ];
    let outcome = sandbox.pipe(&[], &input.concat());
    assert_eq!(outcome.stderr.matches("error[").count(), 1, "{outcome:?}");
    assert_eq!(outcome.success(), "other\nouter\n2: int\n2: int\nouter\n6: int\nouter\n9: int\n2: int\n");
}

/// The inputs of the transcripts in the docs, which are the lines after a prompt, must print the other lines.
#[test]
fn the_transcripts_in_the_docs_are_true() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages =
        root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let mut transcripts = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```").skip(1).step_by(2).filter_map(|block| Some(block.split_once('\n')?.1));
        for block in blocks.filter(|block| block.starts_with("> ")) {
            let (mut input, mut expected) = (String::new(), String::new());
            for line in block.split_inclusive('\n') {
                match line.strip_prefix("> ").or_else(|| line.strip_prefix(". ")) {
                    Some(typed) => input += typed,
                    None => expected += line,
                }
            }
            let outcome = session(&input);
            assert_eq!((outcome.stdout, outcome.stderr), (expected, String::new()), "{}", page.display());
            transcripts += 1;
        }
    }
    assert!(transcripts > 0);
}

#[test]
fn values_that_no_input_can_reach_are_collected() {
    let big = "List.filled.<int>(2_000_000, 7)";
    for input in [
        format!("let data = {big}"),
        format!("let var data = [items= {big}]"),
        format!("let data = {big}; panic.('failed')"),
        format!("let data = {big}\ntype data = int"),
        format!("let data = {big}\nfunction size(): int => data.count\nsize.()"),
        format!("let data = {big}\nlet size = \\() => data.count\nsize.()"),
        format!("write_file.('m.cp', '''public let data = {big}; % {{{{ clock.() }}}}''')\nfrom './m.cp' import data"),
    ] {
        for tier in TIERS {
            let outcome = Sandbox::new()
                .pipe(&[&["repl", "--max-heap", "100M"], tier].concat(), &format!("{input}\n").repeat(10));
            assert_eq!(outcome.status, Some(0), "{input}: {outcome:?}");
            assert_eq!(
                outcome.stderr.matches("error[").count(),
                outcome.stderr.matches("Panic 3303").count(),
                "{input}: {outcome:?}"
            );
        }
    }
}

#[test]
fn a_shadowed_variable_lives_while_any_function_can_reach_it() {
    for (keep, call) in [
        ("function f(): int => data.0", "f.()"),
        ("function g(n: int ?= data.0): int => n\nfunction f(): int => g.()\nlet g = 0", "f.()"),
        ("function g(): int => data.0\nlet f = [call= g]\nlet g = 0", "f.call.()"),
        ("let var f = \\(): int => 0\nf = \\(): int => data.0", "f.()"),
        ("let a = List.<\\() => int>()\nlet fs = a\na.append.(\\() => data.0)\nlet a = 0", "fs.0.()"),
        ("let fs = List.<\\() => int>()\nfs.append.(\\() => data.0); panic.('failed')", "fs.0.()"),
        (
            "let fs = List.<\\() => int>()\nlet add = \\(f: \\() => int): void => fs.append.(f)\nadd.(\\() => data.0)\nlet add = 0",
            "fs.0.()",
        ),
        ("let any: anything = \\(): int => data.0", "(any as <\\() => int>).()"),
        ("from './m.cp' import get\nlet get = 0", "from './m.cp' import get, items; get.() + items.0"),
    ] {
        for tier in TIERS {
            let module = "let own: int[] = [40]; public let items: int[] = [2]; public function get(): int => own.0;";
            let input = format!(
                "let data = List.filled.<int>(9, 42)\n{keep}\nlet data = 0\nlet other = List.filled.(9, 1)\n{call}\n"
            );
            let outcome = Sandbox::new().with("m.cp", module).pipe(&[&["repl", "--gc-stress"], tier].concat(), &input);
            assert_eq!(outcome.stdout, "42: int\n", "{keep}: {outcome:?}");
        }
    }
}

#[test]
fn a_whole_module_stays_in_reach() {
    let sandbox = Sandbox::new().with("m.cp", "public let xs: int[] = [4, 5]; public type Id = int;");
    let input = "from './m.cp' import all as m\nlet (a, b) = m.xs\nlet id: m.Id = b\nid\nm.xs\n";
    assert_eq!(sandbox.pipe(&["repl", "--gc-stress"], input).success(), "5: int\n[4, 5]: int[]\n");
}

#[test]
fn a_type_is_shown_without_running_or_defining_anything() {
    let outcome = session("let d: 0 .. 10 = 4\n:type d + 1\n:t print.('ran')\n:type let e = 1; [e]\ne\n:type f\nd\n");
    assert_eq!(outcome.stderr.matches("2101").count(), 2, "{outcome:?}");
    assert_eq!(outcome.success(), "1 ... 10\nvoid\n[1]\n4: 0 ... 9\n");
}

#[test]
fn a_doc_is_shown_for_the_library_and_for_what_was_typed() {
    let outcome =
        session("%%% Twice as much. %%% function twice(n: int): int => n * 2\n:doc twice\n:doc str.trim\n:doc twise\n");
    assert!(outcome.stderr.contains("`twise`"), "{outcome:?}");
    let shown = outcome.success();
    assert!(["twice(n: int): int", "Twice as much.", "white space"].iter().all(|part| shown.contains(part)), "{shown}");
}

#[test]
fn a_wide_value_stays_on_one_line_in_a_pipe() {
    let shown = session("List.filled.(50, [1, 2])\n").success();
    assert!(shown.len() > 400 && shown.lines().count() == 1, "{shown}");
}

#[test]
fn a_name_that_is_defined_is_no_command() {
    assert_eq!(session("let exit = 3\nexit\n:exit\n4\n").success(), "3: 3\n");
    assert_eq!(session("exit\n4\n").success(), "");
}

#[test]
fn a_member_is_documented_by_the_name_of_its_class() {
    let outcome = session("class Tank { %%% In litres. %%% level: int = 0; }\n:doc Tank.level\n:doc Tank.levle\n");
    assert!(outcome.stdout.contains("level: int\n    In litres."), "{outcome:?}");
    assert!(outcome.stderr.contains("did you mean `level`?"), "{outcome:?}");
}

#[test]
fn an_unknown_command_lists_the_others() {
    let outcome = session(":load a.cp\n1\n");
    assert!(outcome.stderr.contains("there is no command `:load`; there are `:doc`"), "{outcome:?}");
    assert_eq!(outcome.success(), "1: 1\n");
}
