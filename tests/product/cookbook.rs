//! Runs each script of `docs/cookbook.md`, which are the files in `examples/cookbook`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Outcome, Sandbox};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn script(name: &str) -> String {
    format!("{ROOT}/examples/cookbook/{name}.cp")
}

fn run(sandbox: &Sandbox, name: &str, arguments: &[&str]) -> Outcome {
    sandbox.run(&[&["run", "--deny-warnings", "--deny-lints", &script(name)], arguments].concat())
}

#[test]
fn the_page_shows_every_script_whole_and_each_is_short() {
    let page = fs::read_to_string(format!("{ROOT}/docs/cookbook.md")).unwrap();
    let folder = format!("{ROOT}/examples/cookbook");
    let scripts: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(page.matches("```counterpoint\n").count(), scripts.len());
    for path in scripts {
        let text = fs::read_to_string(&path).unwrap();
        assert!(page.contains(&format!("```counterpoint\n{text}```")), "the page lacks {}", path.display());
        assert!(text.lines().count() <= 15, "{} is too long", path.display());
    }
    Sandbox::new().run(&["fmt", "--check", &folder]).success();
}

#[test]
fn sales_are_summed_by_region() {
    let sandbox = Sandbox::new().with("s.csv", "Region,Units,Unit Price\nNord,2,1.5\nSüd,100,12\nNord,1,4\n");
    assert_eq!(run(&sandbox, "sales", &["s.csv"]).success(), "Süd              1200.00\nNord                7.00\n");
}

#[test]
fn a_log_is_counted_by_hour() {
    let log = b"2025-01-02T09:15:00 up\n  a trace\n2025-01-02 23:00:01 caf\xE9\n2025-01-03T09:59:59 down\n";
    assert_eq!(run(&Sandbox::new().with("log", log), "hours", &["log"]).success(), "09:00 2\n23:00 1\n");
}

#[test]
fn a_tree_is_counted_by_extension_and_its_largest_files_are_found() {
    let tree =
        Sandbox::new().with("a.rs", "1\n2\n").with("b/c.rs", "3").with("b/d.md", "one\n\ntwo\n").with("e.md", "");
    assert_eq!(run(&tree, "extensions", &[]).success(), "       3 .rs\n       3 .md\n");
    assert_eq!(run(&tree, "largest", &[]).success(), "         1 ./b/c.rs\n         4 ./a.rs\n         9 ./b/d.md\n");
}

#[test]
fn only_the_version_of_a_package_changes() {
    let package = "{\n  \"name\": \"é/x\",\n  \"version\": \"1.0.0\",\n  \"files\": [],\n  \"config\": {\n    \"z\": 0.5,\n    \
        \"a\": [\n      8080,\n      null\n    ],\n    \"e\": {}\n  },\n  \"private\": true\n}\n";
    let sandbox = Sandbox::new().with("package.json", package);
    run(&sandbox, "version", &["2.1.0"]).success();
    assert_eq!(sandbox.read("package.json"), package.replace("1.0.0", "2.1.0"));
}

/// The tests may not assume that Git is installed, so a script stands in for it.
#[test]
fn commits_are_counted_by_author() {
    let sandbox =
        Sandbox::new().with("git", "#!/bin/sh\n[ \"$*\" = 'log --format=%an' ] && printf 'A\\nB b\\nB b\\n'\n");
    fs::set_permissions(sandbox.path("git"), fs::Permissions::from_mode(0o755)).unwrap();
    let output = sandbox.command(&["run", &script("authors")]).env("PATH", sandbox.path("")).output().unwrap();
    assert_eq!(Outcome::from(output).success(), "    2 B b\n    1 A\n");
}

#[test]
fn the_size_of_a_png_is_read() {
    let sandbox =
        Sandbox::new().with("a.png", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x02\x80\0\x01\0\x01").with("b", "GIF");
    assert_eq!(run(&sandbox, "png", &["a.png"]).success(), "640 x 65537\n");
    run(&sandbox, "png", &["b"]).fails_with(1, "not a PNG");
}

#[test]
fn a_tool_takes_flags_and_has_help() {
    let sandbox = Sandbox::new().with("f", "a\nb\nc\n");
    assert_eq!(run(&sandbox, "head", &["--limit", "2", "--numbered", "f"]).success(), "1 a\n2 b\n");
    assert_eq!(run(&sandbox, "head", &["f"]).success(), "a\nb\nc\n");
    assert!(run(&sandbox, "head", &["--help"]).success().contains("--limit"));
    run(&sandbox, "head", &["--limit", "0"]).fails_with(2, "--limit");
}

#[test]
fn valid_json_lines_are_kept() {
    let sandbox = Sandbox::new().with("in", "{\"user\": \"a\", \"rating\": 6}\n{\"user\": \"b\", \"rating\": 5}\n");
    let outcome = run(&sandbox, "valid", &["in", "out"]);
    assert!(outcome.stderr.starts_with("line 1: rating: 6 is not in 1 ... 5"), "{outcome:?}");
    assert_eq!(sandbox.read("out"), "{\"rating\":5,\"user\":\"b\"}\n");
}

#[test]
fn a_meeting_is_shown_in_other_zones() {
    let outcome = run(&Sandbox::new(), "meeting", &["2025-03-14 17:00", "Europe/Oslo", "America/Denver", "Asia/Seoul"]);
    assert_eq!(outcome.success(), "America/Denver       Fri 10:00\nAsia/Seoul           Sat 01:00\n");
}
