//! Which commands show lints, which flags make them fatal, and that our own programs have none.

use counterpoint::{CompileOptions, Program};
use serde_json::Value;

use crate::support::Sandbox;

const SIGNED_BASE: &str = "print.(-2 ^ 2);";

/// The code and line of each diagnostic that `check` gives, with a module `lib.cp` at hand.
fn checked(source: &str) -> Vec<(u64, u64)> {
    let sandbox = Sandbox::new().with("a.cp", source).with("lib.cp", "public let a = 1; public type T = int;");
    let place = |line| {
        let report: Value = serde_json::from_str(line).unwrap();
        (report["code"].as_u64().unwrap(), report["line"].as_u64().unwrap())
    };
    sandbox.run(&["check", "--message-format", "json", "a.cp"]).stderr.lines().map(place).collect()
}

#[test]
fn lints_and_other_warnings_are_denied_apart() {
    let sandbox = Sandbox::new().with("lint.cp", SIGNED_BASE).with("warning.cp", "print.(args == 1);");
    for command in ["run", "check", "profile"] {
        sandbox.run(&[command, "--deny-warnings", "lint.cp"]).success();
        sandbox.run(&[command, "--deny-lints", "lint.cp"]).fails_with(1, "2503");
        sandbox.run(&[command, "--deny-lints", "warning.cp"]).success();
        sandbox.run(&[command, "--deny-warnings", "warning.cp"]).fails_with(1, "2310");
    }
}

#[test]
fn the_api_denies_them_apart_too() {
    let mut options = CompileOptions::default();
    options.deny_warnings = true;
    assert_eq!(Program::compile("a.cp", SIGNED_BASE, &options).unwrap().warnings()[0].name(), "Lint");
    options.deny_lints = true;
    assert!(Program::compile("a.cp", SIGNED_BASE, &options).is_err());
}

#[test]
fn only_check_reports_what_is_unused() {
    let sandbox = Sandbox::new().with("a.cp", "{ let spare = 1; };");
    sandbox.run(&["check", "--deny-lints", "a.cp"]).fails_with(1, "2507");
    assert_eq!(sandbox.run(&["run", "--deny-lints", "a.cp"]).stderr, "");
}

#[test]
fn unused_locals_and_imports_are_found() {
    let source = "from './lib.cp' import a, T, a as _kept;
        from './lib.cp' import all as lib;
        let top: T = 1;
        function f(parameter: int): int {
            let (used, spare, _excused) = (1, 2, 3);
            function helper() {}
            for i from 0 to 3 do { let used = 4; };
            return used;
        }";
    assert_eq!(checked(source), [1, 2, 5, 6, 7].map(|line| (2507, line)));
}

#[test]
fn unreachable_code_is_reported_once_a_block() {
    let source = "function f(n: int): int {
            for _ from 0 to n do { continue; print.(1); };
            if n > 0 then { return g.(); } else { return 2; };
            print.(2);
            print.(3);
            function g(): int { return 1; function _hoisted() {} }
        }
        function cautious(): int { while true do {}; panic.('unreachable'); }
        let enabled = false;
        function switched_off() { if !enabled then { return; }; print.(4); }";
    assert_eq!(checked(source), [(2507, 2), (2507, 4)]);
}

#[test]
fn an_unrelated_name_is_not_offered_as_a_spelling() {
    let hint = |source: &str| {
        let errors = Program::compile("a.cp", source, &CompileOptions::default()).err().unwrap();
        errors[0].hint().filter(|hint| hint.starts_with("did you mean")).map(str::to_owned)
    };
    assert_eq!(["exists;", "bin;", "let width = 1; wide;"].map(hint), [None, None, None]);
    assert_eq!(hint("pirnt;").unwrap(), "did you mean `print`?");
    assert_eq!(hint("readFile;").unwrap(), "did you mean `read_file`?");
}

#[test]
fn examples_and_benchmarks_have_no_lints() {
    let folders = ["examples", "benches"].map(|folder| format!("{}/{folder}", env!("CARGO_MANIFEST_DIR")));
    let outcome = Sandbox::new().run(&["check", "--deny-lints", &folders[0], &folders[1]]);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
}
