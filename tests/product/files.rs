//! Files, pipes and the standard streams, as programs use them.

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::support::{Outcome, Sandbox};

const READERS: [&str; 3] = [
    r#"print.(read_file.("data").lines.());"#,
    "print.(read_stdin.().lines.());",
    "let lines = List.<str>();
     while true do { let line = read_line.(); if line == null then { break; }; lines.append.(line); };
     print.(lines);",
];

/// Runs a program that has the bytes both as the file `data` and as standard input.
fn read_with(reader: &str, bytes: &[u8]) -> Outcome {
    let sandbox = Sandbox::new().with("data", bytes);
    let data = File::open(sandbox.path("data")).unwrap();
    sandbox.command(&["run", "-e", reader]).stdin(data).output().unwrap().into()
}

fn names_in(sandbox: &Sandbox) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(".")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Runs the binary from a shell, after a command that sets a limit.
fn limited(sandbox: &Sandbox, limit: &str, source: &str) -> Outcome {
    let script = format!(r#"{limit}; exec "$0" run -e "$1""#);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_counterpoint"), source]).current_dir(sandbox.path("."));
    shell.output().unwrap().into()
}

#[test]
fn text_is_read_however_it_was_saved() {
    let text = "\u{FEFF}é\r\n😀\rthird\n\nlast";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for reader in READERS {
        for bytes in [text.as_bytes(), &text.as_bytes()[3..], &little, &big] {
            assert_eq!(read_with(reader, bytes).success(), "[\"é\", \"😀\", \"third\", \"\", \"last\"]\n");
        }
        assert_eq!(read_with(reader, b"").success(), "[]\n");
    }
}

#[test]
fn other_bytes_are_an_error_that_names_the_cause_and_line() {
    for reader in READERS {
        for (bytes, cause) in [
            (&b"one\r\ntwo\rcaf\xE9\n"[..], "0xE9 is not valid UTF-8 (another encoding, or binary data) on line 3"),
            (b"cut \xF0\x9F", "0xF0"),
            (b"\xFF\xFEa\0\n\0\x00\xD8", "half of a surrogate pair on line 2"),
            (b"a\0b\0\n\0", "UTF-16 without a byte order mark"),
            (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
        ] {
            let outcome = read_with(reader, bytes);
            outcome.fails_with(1, "3501");
            outcome.fails_with(1, cause);
        }
    }
}

#[test]
fn a_whole_text_is_read_in_the_way_that_is_asked_for() {
    for call in [r#"read_file.("data", "#, "read_stdin.("] {
        for (options, bytes, expected) in [
            ("encoding= 'windows-1252'", &b"\x93caf\xE9\x94\r\n"[..], "“café”\n"),
            ("encoding= 'Shift_JIS', keep_line_ends= true", b"\x93\xFA\r\n\r", "日\r\n\r"),
            ("encoding= 'utf-16be'", b"\0a\0\r\0b", "a\nb"),
            ("encoding= 'latin1'", b"\xEF\xBB\xBF\xC3\xA9", "é"),
            ("lossy= true", b"a\xFF\rb\xF0\x9F", "a\u{FFFD}\nb\u{FFFD}"),
            ("lossy= true", b"\xFF\xFEa\0\x00\xD8", "a\u{FFFD}"),
        ] {
            assert_eq!(read_with(&format!("write.({call}{options}));"), bytes).success(), expected, "{call}{options}");
        }
        read_with(&format!("write.({call}encoding= 'euc-kr'));"), b"ok\n\xFF").fails_with(1, "EUC-KR on line 2");
    }
}

#[test]
fn reading_goes_on_after_a_line_that_cannot_be_decoded() {
    let reader =
        r"for _ from 0 to 4 do { let line = attempt.(read_line); print.(if line.ok then line.value else line.code); };";
    assert_eq!(read_with(reader, b"one\n\xE9\r\nthree").success(), "one\n3501\nthree\nnull\n");
}

#[test]
fn a_path_that_cannot_be_used_is_named_with_the_cause() {
    let sandbox = Sandbox::new().with("folder/file", "");
    for (source, message) in [
        (r#"read_file.("missing")"#, r#"Cannot read "missing": no such file or directory."#),
        (r#"read_file.("folder")"#, r#"Cannot read "folder": is a directory."#),
        (r#"write_file.("folder", "")"#, r#"Cannot write "folder": is a directory."#),
        (r#"write_file.("missing/file", "")"#, r#"Cannot write "missing/file": no such file or directory."#),
        (r#"write_file.("", "")"#, r#"Cannot write "": no such file or directory."#),
        (r#"write_file.("/dev/full", "text")"#, "no space left on device"),
    ] {
        sandbox.run(&["run", "-e", source]).fails_with(1, message);
    }
}

#[test]
fn endless_input_meets_the_heap_limit() {
    let sandbox = Sandbox::new();
    for source in [r#"read_file.("/dev/zero")"#, "read_line.()", "read_stdin.()"] {
        let mut command = sandbox.command(&["run", "--max-heap", "4M", "-e", source]);
        Outcome::from(command.stdin(File::open("/dev/zero").unwrap()).output().unwrap()).fails_with(1, "3402");
    }
}

#[test]
fn a_limit_on_addresses_gives_an_error_and_not_a_crash() {
    let source = "let kept = List.<int[]>(); while true do { kept.append.(List.filled.<int>(10_000_000, 0)); }";
    limited(&Sandbox::new(), "ulimit -v 4000000", source).fails_with(1, "3402");
    limited(&Sandbox::new(), "ulimit -d 900000", source).fails_with(1, "3402");
}

#[test]
fn the_working_memory_of_the_library_runs_out_gently() {
    let template =
        format!(r#"let s = "x".repeat.(30_000_000); print.("""{}{{{{ 0.5 }}}}""".count)"#, "{{ s }}".repeat(15));
    let sort = "List.filled.<int | float>(12_000_000, 1).sort.()";
    for source in [&template, sort] {
        limited(&Sandbox::new(), "ulimit -v 600000", source).fails_with(1, "3402");
    }
}

#[test]
fn writing_keeps_permissions_and_links() {
    let sandbox = Sandbox::new().with("real/file", "a much longer old text");
    fs::set_permissions(sandbox.path("real/file"), Permissions::from_mode(0o764)).unwrap();
    symlink("real/file", sandbox.path("link")).unwrap();
    symlink("real/unborn", sandbox.path("dangling")).unwrap();
    sandbox.run(&["run", "-e", r#"write_file.("link", "é\r\n"); write_file.("dangling", "born");"#]).success();
    assert_eq!([sandbox.read("real/file"), sandbox.read("real/unborn")], ["é\r\n", "born"]);
    assert_eq!(fs::metadata(sandbox.path("real/file")).unwrap().permissions().mode() & 0o777, 0o764);
    assert!(sandbox.path("link").is_symlink() && sandbox.path("dangling").is_symlink());
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::new().with("file", "good");
    let outcome = limited(&sandbox, "trap '' XFSZ; ulimit -f 1", r#"write_file.("file", "x".repeat.(100_000))"#);
    outcome.fails_with(1, r#"Cannot write "file": file too large."#);
    assert_eq!((sandbox.read("file"), names_in(&sandbox)), ("good".to_owned(), vec!["file".to_owned()]));
}

#[test]
fn both_streams_keep_their_order_in_one_file() {
    let sandbox = Sandbox::new();
    let file = File::options().create(true).append(true).open(sandbox.path("out")).unwrap();
    let source = r#"print.(1); eprint.(2); write.(3); write_file.("/dev/fd/1", "4"); write_file.("/dev/stderr", "5");"#;
    let mut command = sandbox.command(&["run", "-e", source]);
    assert!(command.stdout(file.try_clone().unwrap()).stderr(file).status().unwrap().success());
    assert_eq!(sandbox.read("out"), "1\n2\n345");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::new();
    let source = r#"while true do { attempt.(\() => print.("y")); }"#;
    let mut child = sandbox.command(&["run", "-e", source]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let outcome = Outcome::from(child.wait_with_output().unwrap());
    assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
}

#[test]
fn output_is_flushed_before_waiting_for_input() {
    let sandbox = Sandbox::new();
    let source = r#"for _ from 0 to 2 do { print.("name?"); write.(read_line.()); }"#;
    let mut child = sandbox.command(&["run", "-e", source]).spawn().unwrap();
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (prompt, answer) in [("name?", "é\n"), ("éname?", "b\r")] {
        assert_eq!(lines.next().unwrap().unwrap(), prompt);
        input.write_all(answer.as_bytes()).unwrap();
    }
    assert_eq!(lines.next().unwrap().unwrap(), "b");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_signal_does_not_lose_buffered_output() {
    // Not `SIGINT`, which a shell has its background jobs ignore.
    for tier in ["jit", "interp"] {
        let sandbox = Sandbox::new();
        let source = "print.('before'); write_file.('ready', ''); while true do {}";
        let child = sandbox.command(&["run", "--tier", tier, "-e", source]).spawn().unwrap();
        while !sandbox.path("ready").exists() {
            std::thread::yield_now();
        }
        // SAFETY: this signals the child, which has not been waited for.
        unsafe { libc::kill(child.id().cast_signed(), libc::SIGTERM) };
        let outcome = Outcome::from(child.wait_with_output().unwrap());
        assert_eq!((outcome.status, outcome.stdout.as_str()), (None, "before\n"));
    }
}
