//! Modules that a host supplies from memory.

use counterpoint::{CompileOptions, Diagnostic, HostModule, Program, Streams};

use super::modes;
use crate::support::Sandbox;

fn options(modules: &[(&str, &str)]) -> CompileOptions {
    let mut options = CompileOptions::default();
    options.memory_modules.extend(modules.iter().map(|&(path, text)| (path.into(), text.into())));
    options
}

fn run(path: &str, source: &str, options: &CompileOptions) -> Result<String, Diagnostic> {
    let program = Program::compile(path, source, options).map_err(|mut errors| errors.remove(0))?;
    let outputs = modes().map(|mode| {
        let mut output = Vec::new();
        program.run(&mode, Streams::new().stdout(&mut output)).map(|_| String::from_utf8(output).unwrap())
    });
    assert!(outputs.iter().all(|output| format!("{output:?}") == format!("{:?}", outputs[0])));
    outputs[0].clone()
}

#[test]
fn they_import_one_another_and_host_modules_and_run_once() {
    let mut options = options(&[
        ("lib/a.cp", r#"from "./b.cp" import b; from "first" import one; public let a = b + one.();"#),
        (
            "./lib/b.cp",
            r#"from "shared" import ten; from "second" import two; print.("b"); public let b = ten + two.();"#,
        ),
        ("shared", "public let ten = 10;"),
    ]);
    options.host_modules = vec![
        HostModule::new("unused", []).function("zero", || 0),
        HostModule::new("first", []).function("one", || 1),
        HostModule::new("second", []).function("three", || 3).function("two", || 2),
    ];
    let source = r#"from "lib/a.cp" import a; from "lib/../lib/b.cp" import b; from "first" import one; print.([a, b, one.()]);"#;
    assert_eq!(run("main.cp", source, &options).unwrap(), "b\n[13, 12, 1]\n");
}

#[test]
fn errors_point_into_them() {
    let options = options(&[("fails.cp", "\npanic.('no');"), ("cycle.cp", r#"from "main.cp" import all as main;"#)]);
    let error = run("main.cp", r#"from "fails.cp" import all as fails;"#, &options).unwrap_err();
    assert_eq!((error.code(), error.file(), error.line()), (3303, "fails.cp", 2));
    let error = run("main.cp", r#"from "cycle.cp" import all as cycle;"#, &options).unwrap_err();
    assert!(error.message().contains("cycle"), "{error}");
}

#[test]
fn they_come_before_files_which_can_be_denied() {
    let sandbox = Sandbox::new().with("a.cp", "public let a = 'disk';").with("b.cp", "public let b = 'disk';");
    let [main, a] = ["main.cp", "a.cp"].map(|name| sandbox.path(name).display().to_string());
    let mut options = options(&[(&a, "public let a = 'memory';")]);
    let both = r#"from "./a.cp" import a; from "b.cp" import b; write.([a, b]);"#;
    assert_eq!(run(&main, both, &options).unwrap(), r#"["memory", "disk"]"#);
    options.deny_file_imports = true;
    assert_eq!(run(&main, both, &options).unwrap_err().code(), 2104);
    let standard = r#"from "a.cp" import a; from "std:path" import join; write.(join.(a, "x"));"#;
    assert_eq!(run(&main, standard, &options).unwrap(), "memory/x");
}
