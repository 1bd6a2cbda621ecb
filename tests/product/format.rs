//! Which files `fmt` takes, and its diffs.

use crate::support::Sandbox;

#[test]
fn with_no_path_it_takes_the_current_folder() {
    let sandbox = Sandbox::new().with("deep/a.cp", "1+2;").with(".hidden/b.cp", "1+2;").with("c.txt", "1+2;");
    assert_eq!(sandbox.run(&["fmt", "--check"]).stdout, "deep/a.cp\n");
    sandbox.run(&["fmt"]).success();
    assert_eq!(["deep/a.cp", ".hidden/b.cp", "c.txt"].map(|name| sandbox.read(name)), ["1 + 2;\n", "1+2;", "1+2;"]);
}

#[test]
fn a_diff_shows_what_would_change_and_changes_nothing() {
    let text = "a;\nb;\nc;\nd;\nlet  e=1";
    let sandbox = Sandbox::new().with("a.cp", format!("{text};")).with("tidy.cp", "1;\n");
    let outcome = sandbox.run(&["fmt", "--diff"]);
    let expected =
        "--- a.cp\n+++ a.cp\n@@ -2,4 +2,4 @@\n b;\n c;\n d;\n-let  e=1;\n\\ No newline at end of file\n+let e = 1;\n";
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), expected));
    assert_eq!(sandbox.read("a.cp"), format!("{text};"));
    assert_eq!(sandbox.run(&["fmt", "--diff", "tidy.cp"]).success(), "");
    assert_eq!(sandbox.pipe(&["fmt", "--diff", "-"], "1;\n").success(), "");
}

#[test]
fn a_change_of_line_ends_or_encoding_is_never_an_empty_diff() {
    let sandbox = Sandbox::new().with("dos.cp", "1;\r\n").with("wide.cp", b"\xff\xfe1\0;\0\n\0");
    assert!(sandbox.run(&["fmt", "--diff", "dos.cp"]).stdout.ends_with("-1;\r\n+1;\n"));
    assert_eq!(sandbox.run(&["fmt", "--diff", "wide.cp"]).stdout, "wide.cp would become UTF-8\n");
}
