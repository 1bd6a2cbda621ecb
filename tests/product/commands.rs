//! The command line: its statuses, flags and messages.

use counterpoint_frontend::diagnostic::{Code, explain};
use serde_json::{Value, json};

use crate::support::{Outcome, Sandbox};

#[test]
fn whatever_follows_the_file_goes_to_the_program() {
    let sandbox = Sandbox::new().with("a.cp", "#!/usr/bin/env counterpoint\nprint.(args);");
    assert_eq!(
        sandbox.run(&["run", "--tier", "jit", "a.cp", "--tier", "-x", "é"]).success(),
        "[\"--tier\", \"-x\", \"é\"]\n"
    );
    assert_eq!(sandbox.run(&["a.cp", "--help"]).success(), "[\"--help\"]\n");
    assert_eq!(sandbox.run(&["run", "-e", "print.(args)", "one"]).success(), "[\"one\"]\n");
}

#[test]
fn show_prints_values_with_their_types() {
    let shown =
        Sandbox::new().run(&["run", "--show", "-e", "let t: [int, ?: str] = [1]; t?.1; print.(2); -t.0"]).success();
    assert_eq!(shown, "null: str?\n2\n-1: int\n");
}

#[test]
fn files_that_are_not_source_get_plain_messages() {
    let sandbox = Sandbox::new().with("folder/x", "").with("binary.cp", b"\x7fELF\x02\x01\0\0\xff\xfe");
    for command in ["run", "check"] {
        sandbox.run(&[command, "absent.cp"]).fails_with(2, "cannot read absent.cp: no such file or directory");
        sandbox.run(&[command, "binary.cp"]).fails_with(1, "1101");
    }
    sandbox.run(&["run", "folder"]).fails_with(2, "cannot read folder: is a directory");
    sandbox.run(&["run", "--tier", "fast", "a.cp"]).fails_with(2, "possible values");
}

#[test]
fn source_runs_however_it_was_saved() {
    let text = "% é\nlet s = \"a\nb\";\nprint.(s.count);\u{a0}\nmissing;";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    type Encoding<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let encodings: [Encoding; 4] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{text}").into(),
        &|text| utf16(text, u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
    ];
    for (encode, line_end) in encodings.iter().flat_map(|encode| ["\n", "\r\n", "\r"].map(|end| (encode, end))) {
        let text = text.replace('\n', line_end);
        let sandbox =
            Sandbox::new().with("bad.cp", encode(&text)).with("good.cpl", encode(&text.replace("missing;", "")));
        assert_eq!(sandbox.run(&["run", "good.cpl"]).success(), "3\n");
        sandbox.run(&["run", "bad.cp"]).fails_with(1, "bad.cp:5:1");
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    let full = |arguments| {
        Outcome::from(sandbox.command(arguments).stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap())
    };
    full(&["run", "-e", "print.(1)"]).fails_with(1, "3501");
    full(&["explain"]).fails_with(2, "no space left on device");
}

#[test]
fn check_reports_every_file_and_ends_with_the_worst_status() {
    let sandbox = Sandbox::new().with("good.cp", "print.(1);").with("warns.cp", "[1].[2];").with("bad.cp", "x;");
    assert_eq!(sandbox.run(&["check", "good.cp", "warns.cp"]).success(), "");
    sandbox.run(&["check", "--deny-warnings", "warns.cp"]).fails_with(1, "2304");
    sandbox.run(&["check", "bad.cp", "good.cp"]).fails_with(1, "2101");
    sandbox.run(&["check", "absent.cp", "bad.cp"]).fails_with(2, "2101");
}

#[test]
fn json_messages_have_their_fields() {
    let outcome =
        Sandbox::new().with("a.cp", "\n'é'; panic.('a \"b\"');").run(&["run", "--message-format", "json", "a.cp"]);
    let frame = json!({"function": "<top level>", "file": "a.cp", "line": 2, "column": 6});
    let expected = json!({
        "severity": "error", "code": 3303, "name": "Panic", "message": "a \"b\"", "file": "a.cp", "line": 2, "column": 6,
        "notes": [], "hint": null, "trace": [frame],
    });
    assert_eq!(serde_json::from_str::<Value>(&outcome.stderr).unwrap(), expected);
}

#[test]
fn messages_have_no_colour_off_a_terminal() {
    let outcome = Sandbox::new().run(&["run", "-e", "x"]);
    outcome.fails_with(1, "2101");
    assert!(!outcome.stderr.contains('\x1b'));
}

#[test]
fn statistics_name_what_got_hot_and_nothing_else() {
    let stats = |source| Sandbox::new().run(&["run", "--stats", "-e", source]).stderr;
    assert_eq!(stats("print.(1)"), "nothing was compiled\n");
    let report = stats("function cold(): int => 1;\nlet var n = cold.();\nwhile clock.() < 0.5 do { n += 1; }");
    assert!(["compiling: ", "waited: ", "longest wait: "].iter().all(|line| report.contains(line)), "{report}");
    assert!(report.contains("loop in <top level> at <command line>:3") && !report.contains("cold"), "{report}");
}

#[test]
fn each_explanation_has_an_example_that_gives_its_code_and_a_fix_that_works() {
    for &code in Code::ALL.iter().filter(|&&code| !explain(code).example.is_empty()) {
        let (explanation, number) = (explain(code), code.number().to_string());
        assert!(Sandbox::new().run(&["explain", &number]).success().contains(explanation.cause));
        let run = |source| {
            let command = if code == Code::Unused { "check" } else { "run" };
            let arguments = [&[command, "--message-format", "json"], explanation.options, &["a.cp"]].concat();
            Sandbox::new().with("a.cp", source).run(&arguments)
        };
        assert!(run(explanation.example).stderr.contains(&format!("\"code\":{number}")), "{number}");
        let corrected = run(explanation.corrected);
        assert_eq!((corrected.status, corrected.stderr.as_str()), (Some(0), ""), "{number}");
    }
    Sandbox::new().run(&["explain", "9999"]).fails_with(2, "no code 9999");
}

#[test]
fn fmt_rewrites_what_parses_and_leaves_the_rest() {
    let sandbox =
        Sandbox::new().with("src/a.cp", "let  x=1 ;").with("src/broken.cp", "let  = ;").with("src/notes.txt", "a  b");
    let checked = sandbox.run(&["fmt", "--check", "src/a.cp"]);
    assert_eq!(
        (checked.status, checked.stdout, sandbox.read("src/a.cp")),
        (Some(1), "src/a.cp\n".into(), "let  x=1 ;".into())
    );
    sandbox.run(&["fmt", "src"]).fails_with(1, "broken.cp");
    assert_eq!(
        ["a.cp", "broken.cp", "notes.txt"].map(|name| sandbox.read(&format!("src/{name}"))),
        ["let x = 1;\n", "let  = ;", "a  b"]
    );
    assert_eq!(sandbox.run(&["fmt", "--check", "src/a.cp"]).success(), "");
    assert_eq!(sandbox.pipe(&["fmt", "-"], "1+2;").success(), "1 + 2;\n");
}

#[test]
fn test_runs_every_test_and_shows_both_sides_of_a_failure() {
    let tests = "from \"./lib.cp\" import double;\nfunction test_wrong(): void { assert.(double.(4) == 9); }\n\
                 function test_right(): void { assert.(double.(4) == 8); }\nfunction helper(): void { panic.(\"no\"); }";
    let sandbox = Sandbox::new()
        .with("deep/lib.cp", "public function double(n: int): int => n * 2;")
        .with("deep/lib_test.cp", tests);
    let outcome = sandbox.run(&["test"]);
    assert_eq!(
        outcome.stdout,
        "FAILED  deep/lib_test.cp: test_wrong\nok      deep/lib_test.cp: test_right\n1 passed, 1 failed\n"
    );
    outcome.fails_with(1, "deep/lib_test.cp:2:");
    assert!(outcome.stderr.contains("left side is 8, and the right side is 9"), "{}", outcome.stderr);
}

#[test]
fn test_fails_when_nothing_is_tested() {
    Sandbox::new().with("a.cp", "function test_a(): void {}").run(&["test"]).fails_with(1, "no tests found");
    for source in
        ["function test_a(): void { exit.(0); }", "function test_a(n: int): void {}", "x;", "panic.(\"early\");"]
    {
        let outcome = Sandbox::new().with("a_test.cp", source).run(&["test"]);
        assert!(outcome.status == Some(1) && outcome.stdout.ends_with("0 passed, 1 failed\n"), "{outcome:?}");
    }
}

#[test]
fn help_and_completions_use_the_name_that_the_command_was_started_by() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_counterpoint"), sandbox.path("cp")).unwrap();
    let output = |arguments: &[&str]| {
        Outcome::from(std::process::Command::new(sandbox.path("cp")).args(arguments).output().unwrap()).success()
    };
    assert!(output(&["run", "--help"]).contains("Usage: cp run"));
    assert!(output(&["completions", "bash"]).contains("_cp()"));
    assert_eq!(output(&["--version"]), format!("counterpoint {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn check_searches_directories() {
    let sandbox = Sandbox::new().with("src/good.cp", "1;").with("src/deep/bad.cp", "x;").with("src/notes.txt", "@");
    let outcome = sandbox.run(&["check", "src"]);
    outcome.fails_with(1, "bad.cp");
    assert!(!outcome.stderr.contains("notes.txt"), "{outcome:?}");
    Sandbox::new().run(&["check", "."]).fails_with(2, "found no");
}

#[test]
fn test_can_pick_tests_by_name() {
    let sandbox = Sandbox::new().with("a_test.cp", "function test_good() {} function test_bad() { panic.(''); }");
    assert_eq!(
        sandbox.run(&["test", "--filter", "good"]).success(),
        "ok      a_test.cp: test_good\n1 passed, 0 failed\n"
    );
}

#[test]
fn near_misses_of_a_command_are_understood() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["-e", "print.(1)"]).success(), "1\n");
    assert!(sandbox.run(&["explain", "E2303"]).success().starts_with("TypeError 2303"));
    sandbox.run(&["explain", "what"]).fails_with(2, "a code is a number");
}

#[test]
fn what_is_wrong_in_a_shared_module_is_reported_once() {
    let sandbox = Sandbox::new()
        .with("src/a_test.cp", "from './lib.cp' import n; from './warns.cp' import w;")
        .with("src/deep/b_test.cp", "from '../lib.cp' import n; own;")
        .with("src/c.cp", "from './link/warns.cp' import w;")
        .with("src/lib.cp", "public let n = 1; first; second;")
        .with("src/warns.cp", "public let w = 1; [1].[2];");
    std::os::unix::fs::symlink(".", sandbox.path("src/link")).unwrap();
    let count = |outcome: &Outcome, text: &str| outcome.stderr.matches(text).count();
    let checked = sandbox.run(&["check", "--message-format", "json", "src", "./src/lib.cp"]);
    assert_eq!((checked.status, count(&checked, "\"code\":2101"), count(&checked, "\"code\":2304")), (Some(1), 3, 1));
    let tested = sandbox.run(&["test", "--message-format", "json"]);
    assert!(count(&tested, "\"code\":2101") == 3 && tested.stdout.ends_with("0 passed, 2 failed\n"), "{tested:?}");
}
