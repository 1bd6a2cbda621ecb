//! `--deny`: each permission stops exactly the calls that need it, in every tier and every command.

use counterpoint_frontend::library::{Effect, Implementation};
use counterpoint_library::Builtins;

use crate::support::{Sandbox, TIERS};

const IMPORTS: &str = r#"
from "std:csv" import all as csv;
from "std:fs" import all as fs;
from "std:path" import all as path;
from "std:process" import run;
from "std:time" import all as time;
"#;

/// The natives that a call reaches, the call, and what it needs.
const CALLS: &[(&str, &str, &str)] = &[
    ("read_file", r#"read_file.("in.csv")"#, "read"),
    ("exists", r#"fs.exists.("in.csv")"#, "read"),
    ("stat", r#"fs.stat.("in.csv")"#, "read"),
    ("list", r#"fs.list.(".")"#, "read"),
    ("walk", r#"fs.walk.(".")"#, "read"),
    ("read_bytes", r#"fs.read_bytes.("in.csv")"#, "read"),
    ("open_lines next_line", r#"fs.lines.("in.csv").next.()"#, "read"),
    ("open_rows next_row", r#"csv.read_csv.<[n: int]>("in.csv").next.()"#, "read"),
    ("absolute", r#"path.absolute.("in.csv")"#, "read"),
    ("write_file", r#"write_file.("a", "")"#, "write"),
    ("write_bytes", r#"fs.write_bytes.("b", [1])"#, "write"),
    ("append_file", r#"fs.append_file.("c", "")"#, "write"),
    ("open_writer write_text", r#"fs.create.("d").print.(1)"#, "write"),
    ("make_folder", r#"fs.make_folder.("e")"#, "write"),
    ("remove", r#"fs.remove.("old")"#, "write"),
    ("copy", r#"fs.copy.("in.csv", "f")"#, "read write"),
    ("rename", r#"fs.rename.("moved", "g")"#, "read write"),
    ("temp_folder", "fs.temp_folder.()", "write env"),
    ("env", r#"env.("HOME")"#, "env"),
    ("run_command", r#"run.(["true"])"#, "run"),
    ("", r#"time.calendar.(0, zone= "local")"#, "env"),
    ("", r#"time.format_time.(0, "%H", zone= "local")"#, "env"),
    ("", r#"time.parse_time.("2020-01-01", zone= "local")"#, "env"),
    ("", r#"time.calendar.(time.now.(), zone= "Asia/Tokyo")"#, ""),
    ("", "[read_line.(), clock.(), random.(), args]", ""),
];

#[test]
fn a_permission_stops_just_the_calls_that_need_it() {
    let report = r"function report(action: \() => void): void {
        let outcome = attempt.(action);
        print.(if outcome.ok then 0 else outcome.code);
    }";
    let calls: String = CALLS.iter().map(|(_, call, _)| format!("report.(\\() {{ {call}; }});\n")).collect();
    for tier in TIERS.into_iter().chain([&["--jit-baseline"][..]]) {
        for denied in ["read", "write", "env", "run"] {
            let sandbox = Sandbox::new().with("in.csv", "n\n1\n").with("old", "").with("moved", "");
            let sandbox = sandbox.with("main.cp", [IMPORTS, report, &calls].concat());
            let mut command = sandbox.command(&[&["run", "--deny", denied], tier, &["main.cp"]].concat());
            let output = crate::support::Outcome::from(command.env("TMPDIR", sandbox.path("")).output().unwrap());
            let output = output.success();
            assert_eq!(output.lines().count(), CALLS.len());
            for ((_, call, needs), code) in CALLS.iter().zip(output.lines()) {
                assert_eq!(code, if needs.contains(denied) { "3503" } else { "0" }, "{call} without {denied}");
            }
            assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count() == 4, denied == "write");
        }
    }
}

#[test]
fn every_native_that_needs_a_permission_is_tried() {
    for (_, declaration) in Builtins::standard().library.iter() {
        let (Implementation::Native(_, effect) | Implementation::Primitive(_, effect)) = declaration.implementation
        else {
            continue;
        };
        if let Effect::External([_, ..]) = effect {
            let is_tried = CALLS.iter().flat_map(|(names, ..)| names.split(' ')).any(|name| name == declaration.name());
            assert!(is_tried && declaration.primitive().is_none(), "{}", declaration.name());
        }
    }
}

#[test]
fn every_command_that_runs_code_takes_it() {
    let sandbox = Sandbox::new().with("a_test.cp", "function test_home(): void { env.(\"HOME\"); }\ntest_home.();");
    for command in ["run", "test", "profile"] {
        let outcome = sandbox.run(&[command, "--deny", "run,env", "--deny", "read", "a_test.cp"]);
        assert!(outcome.status == Some(1) && (outcome.stdout + &outcome.stderr).contains("3503"), "{command}");
    }
    assert!(sandbox.pipe(&["repl", "--deny", "env"], "env.(\"HOME\")\n").stderr.contains("`env` is denied"));
    sandbox.run(&["run", "--deny", "net", "a_test.cp"]).fails_with(2, "read, write, env, run");
}
