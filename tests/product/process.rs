//! The process in unkind surroundings: readers that leave, descriptors that are closed or non-blocking, and no threads.

use std::fs::File;
use std::io::{self, PipeWriter, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::support::{Outcome, Sandbox, TIERS};

fn outcome(command: &mut Command) -> Outcome {
    command.output().unwrap().into()
}

/// A pipe whose reader has gone.
fn unread_pipe() -> PipeWriter {
    let (reader, mut writer) = io::pipe().unwrap();
    drop(reader);
    // A process that another test is just starting may hold the reading end for a moment.
    while writer.write(b" ").is_ok() {
        std::thread::sleep(Duration::from_millis(1));
    }
    writer
}

fn closing(descriptor: RawFd, mut command: Command) -> Command {
    let close = move || {
        // SAFETY: the descriptor is the child's own.
        unsafe { libc::close(descriptor) };
        Ok(())
    };
    // SAFETY: `close` may be called between `fork` and `exec`.
    unsafe { command.pre_exec(close) };
    command
}

fn set_non_blocking(descriptor: &impl AsRawFd) {
    // SAFETY: this only changes a flag of an open descriptor.
    assert_eq!(unsafe { libc::fcntl(descriptor.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) }, 0);
}

#[test]
fn the_exit_status_survives_a_reader_that_has_gone() {
    for between in
        ["", "eprint.(1);", "write_file.('done', '');", "read_line.();", "eprint.(1); print.(2); eprint.(3);"]
    {
        for tier in TIERS {
            let (sandbox, source) = (Sandbox::new(), format!("print.('problems'); {between} exit.(3)"));
            let mut command = sandbox.command(&[&["run"], tier, &["-e", &source]].concat());
            assert_eq!(outcome(command.stdout(unread_pipe())).status, Some(3), "{source}");
            assert_eq!(sandbox.path("done").exists(), between.contains("done"));
        }
    }
    let sandbox = Sandbox::new().with("a_test.cp", "function test_a() { print.(1); }");
    assert_eq!(outcome(sandbox.command(&["test"]).stdout(unread_pipe())).status, Some(0));
    outcome(sandbox.command(&["-e", "print.(1); panic.('no')"]).stdout(unread_pipe())).fails_with(1, "3303");
}

#[test]
fn a_filter_that_nobody_reads_ends_while_its_input_is_open() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command(&["-e", "while true do { print.(read_line.()); }"]).stdout(unread_pipe()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    while input.write_all(b"line\n").is_ok() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_work_goes_on_without_standard_error() {
    let sandbox = Sandbox::new();
    let arguments =
        ["-e", "for i from 0 to 20_000 do { eprint.(i); }; write_file.('/dev/stderr', 'x'); print.('done')"];
    assert_eq!(outcome(sandbox.command(&arguments).stderr(unread_pipe())).success(), "done\n");
    assert_eq!(outcome(sandbox.command(&arguments).stderr(File::open("/dev/null").unwrap())).success(), "done\n");
    assert_eq!(outcome(&mut closing(2, sandbox.command(&arguments))).success(), "done\n");
}

#[test]
fn one_pipe_for_both_streams_still_ends_the_program() {
    let (sandbox, pipe) = (Sandbox::new(), unread_pipe());
    let mut command = sandbox.command(&["-e", "while true do { eprint.('y'); }"]);
    assert_eq!(outcome(command.stdout(pipe.try_clone().unwrap()).stderr(pipe)).status, Some(0));
}

#[test]
fn output_that_cannot_be_written_is_an_error_in_every_command() {
    let sandbox = Sandbox::new().with("a.cp", "print.(1);").with("a_test.cp", "function test_a() {}");
    for (arguments, status) in [
        (&["run", "a.cp"][..], 1),
        (&["--help"], 2),
        (&["help", "run"], 2),
        (&["--version"], 2),
        (&["explain"], 2),
        (&["test"], 2),
        (&["completions", "bash"], 2),
        (&["dump", "--emit", "ast", "a.cp"], 2),
    ] {
        outcome(&mut closing(1, sandbox.command(arguments))).fails_with(status, "bad file descriptor");
        outcome(&mut closing(0, closing(1, sandbox.command(arguments)))).fails_with(status, "bad file descriptor");
        outcome(sandbox.command(arguments).stdout(File::open("/dev/null").unwrap()))
            .fails_with(status, "bad file descriptor");
        outcome(sandbox.command(arguments).stdout(File::create("/dev/full").unwrap()))
            .fails_with(status, "no space left");
    }
    assert_eq!(outcome(&mut closing(1, sandbox.command(&["-e", "1"]))).status, Some(0));
    assert_eq!(
        outcome(sandbox.command(&["profile", "a.cp"]).stderr(File::create("/dev/full").unwrap())).status,
        Some(2)
    );
}

#[test]
fn non_blocking_input_is_waited_for() {
    for (arguments, expected) in [
        (&["run", "-"][..], "12\n"),
        (&["check", "-"], ""),
        (&["fmt", "-"], "print.(12);\n"),
        (&["repl"], "12\n"),
        (&["-e", "print.(read_line.())"], "print.(12);\n"),
        (&["-e", "write.(read_stdin.())"], "print.(12);\n"),
    ] {
        let (sandbox, (reader, mut writer)) = (Sandbox::new(), io::pipe().unwrap());
        set_non_blocking(&reader);
        let child = sandbox.command(arguments).stdin(reader).spawn().unwrap();
        for piece in ["print.(1", "2);\n"] {
            std::thread::sleep(Duration::from_millis(60));
            _ = writer.write_all(piece.as_bytes());
        }
        drop(writer);
        assert_eq!(Outcome::from(child.wait_with_output().unwrap()).success(), expected, "{arguments:?}");
    }
}

#[test]
fn non_blocking_output_loses_nothing() {
    let sandbox =
        Sandbox::new().with("long.cp", "print.(1);\n".repeat(20_000)).with("bad.cp", "nowhere;\n".repeat(800));
    for arguments in [
        &["-e", "for i from 0 to 50_000 do { print.(i); }"][..],
        &["dump", "--emit", "ast", "long.cp"],
        &["check", "bad.cp"],
    ] {
        let (mut reader, writer) = io::pipe().unwrap();
        set_non_blocking(&writer);
        let mut child = sandbox.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(200));
        let mut output = String::new();
        reader.read_to_string(&mut output).unwrap();
        let expected = sandbox.run(arguments);
        assert_eq!(child.wait().unwrap().code(), expected.status);
        assert!(output == expected.stdout + &expected.stderr, "{arguments:?}");
    }
}

#[test]
fn everything_works_when_no_thread_can_start() {
    let sandbox = Sandbox::new().with("input", "while true do {}\n1 + 1\n");
    let without_threads = |arguments: &[&str]| {
        // No stack of this size can be mapped.
        let mut command = sandbox.command(arguments);
        outcome(
            command.env("RUST_MIN_STACK", (1u64 << 60).to_string()).stdin(File::open(sandbox.path("input")).unwrap()),
        )
    };
    for tier in TIERS {
        without_threads(&[&["run", "--timeout", "0.05"], tier, &["-e", "while true do {}"]].concat())
            .fails_with(1, "3403");
    }
    assert_eq!(without_threads(&["run", "--timeout", "1e18", "-e", "print.(1)"]).success(), "1\n");
    assert_eq!(without_threads(&["repl", "--timeout", "0.5"]).success(), "2: 2\n");
    assert_eq!(without_threads(&["profile", "-e", "print.(1)"]).success(), "1\n");
}

#[test]
fn usage_errors_follow_the_message_format() {
    let sandbox = Sandbox::new().with("empty/notes.txt", "");
    for (arguments, status, message) in [
        ("run --message-format json absent.cp", 2, "cannot read absent.cp"),
        ("run --tier fast --message-format=json a.cp", 2, "possible values: auto, interp, jit"),
        ("run --message-format json", 2, "required arguments"),
        ("check --bogus a.cp --message-format json", 2, "--bogus"),
        ("check --message-format json absent.cp", 2, "cannot read absent.cp"),
        ("check --message-format json empty", 2, "found no"),
        ("fmt --message-format json absent.cp", 2, "cannot read absent.cp"),
        ("test --message-format json", 1, "no tests found"),
        ("profile --message-format json -o absent/out -e 1", 2, "cannot write absent/out"),
    ] {
        let outcome = sandbox.run(&arguments.split(' ').collect::<Vec<_>>());
        let error: Value = serde_json::from_str(&outcome.stderr).unwrap_or_else(|_| panic!("{outcome:?}"));
        assert_eq!(
            (outcome.status, error["severity"].as_str(), error["name"].as_str()),
            (Some(status), Some("error"), Some("UsageError"))
        );
        assert!(error["message"].as_str().unwrap().contains(message), "{error}");
    }
    // Here the option is meant for the program.
    assert!(sandbox.run(&["run", "--bogus", "a.cp", "--message-format", "json"]).stderr.starts_with("error: "));
}
