//! The standard modules against the real system: links, odd names, few descriptors, full disks, signals and children.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Child;
use std::time::{Duration, Instant};

use crate::support::{Outcome, Sandbox, TIERS};

const IMPORTS: &str =
    "from 'std:fs' import all as fs; from 'std:process' import run; from 'std:time' import all as time;";

fn evaluate(sandbox: &Sandbox, flags: &[&str], code: &str) -> Outcome {
    sandbox.run(&[&["run"], flags, &["-e", &format!("{IMPORTS} {code}")]].concat())
}

fn wait_until(what: &str, is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Starts a program, and sends it a signal once the file `ready` exists.
fn signalled(sandbox: &Sandbox, code: &str, signal: i32) -> Child {
    let mut command = sandbox.command(&["run", "-e", &format!("{IMPORTS} {code}")]);
    let heed_signal = move || {
        // SAFETY: this only resets an action, which the test may have inherited as ignored.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
        Ok(())
    };
    // SAFETY: `signal` may be called between `fork` and `exec`.
    let child = unsafe { command.pre_exec(heed_signal) }.spawn().unwrap();
    wait_until("it is ready", || sandbox.path("ready").exists());
    // SAFETY: the process is our child, and has not been waited for.
    unsafe { libc::kill(child.id().cast_signed(), signal) };
    child
}

#[test]
fn a_file_with_the_name_of_a_standard_module_comes_first() {
    let sandbox = Sandbox::new().with("std:fs", "public let mine = 7;");
    assert_eq!(sandbox.run(&["-e", "from 'std:fs' import mine; print.(mine)"]).success(), "7\n");
}

#[test]
fn the_repl_keeps_one_copy_of_a_module() {
    let input = "from 'std:collections' import Heap; let a = Heap.<int>(compare);\n\
        from 'std:collections' import Heap as Again;\nlet b: Again.<int> = a;\nprint.(b === a)\n";
    assert_eq!(Sandbox::new().pipe(&[], input).success(), "true\n");
}

#[test]
fn walk_and_remove_do_not_follow_links_to_folders() {
    let sandbox = Sandbox::new().with("kept/file", "").with("tree/own", "");
    for (target, link) in
        [("../kept", "tree/folder"), ("../kept/file", "tree/file"), ("no", "tree/broken"), ("kept", "link")]
    {
        symlink(target, sandbox.path(link)).unwrap();
    }
    let code = "print.(fs.walk.('tree')); fs.remove.('tree', recursive= true); fs.remove.('link/', recursive= true); \
        print.([fs.list.('.'), fs.list.('kept')])";
    assert_eq!(evaluate(&sandbox, &[], code).success(), "[\"tree/file\", \"tree/own\"]\n[[\"kept\"], [\"file\"]]\n");
}

#[test]
fn a_name_that_is_not_utf8_is_an_error_that_shows_it() {
    let sandbox = Sandbox::new().with("in/fine", "");
    fs::write(sandbox.path("in").join(OsStr::from_bytes(b"caf\xE9")), "").unwrap();
    for code in ["fs.walk.('in')", "fs.list.('in')"] {
        evaluate(&sandbox, &[], code).fails_with(1, "\"in/caf\\xE9\" is not valid UTF-8");
    }
}

/// Permissions would not stop root, but a path that is too long for the system stops everyone.
#[test]
fn walk_names_the_folder_that_it_cannot_read() {
    let code = "let long = 'n'.repeat.(200); fs.make_folder.('top'); \
        for _ from 0 to 25 do { fs.make_folder.('new'); fs.rename.('top', ['new', long].join.('/')); fs.rename.('new', 'top'); }; \
        fs.walk.('top')";
    evaluate(&Sandbox::new(), &[], code).fails_with(1, "Cannot list \"top/nnnn");
}

#[test]
fn abandoned_files_are_closed_before_descriptors_run_out() {
    let code = format!(
        "{IMPORTS} for i from 0 to 300 do {{ fs.create.(to_str.(i)).print.(i); fs.lines.('text').next.(); \
         read_file.('text'); fs.write_bytes.('bytes', [1]); if mod.(i, 50) == 7 then {{ run.(['true']); fs.walk.('.'); }}; }};"
    );
    for tier in TIERS {
        let sandbox = Sandbox::new().with("text", "a\nb\n");
        let mut command = sandbox.command(&[&["run"], tier, &["-e", &code]].concat());
        let limit = || {
            // SAFETY: the pointer is to a limit that outlives the call.
            unsafe { libc::setrlimit(libc::RLIMIT_NOFILE, &libc::rlimit { rlim_cur: 24, rlim_max: 24 }) };
            Ok(())
        };
        // SAFETY: `setrlimit` may be called between `fork` and `exec`.
        Outcome::from(unsafe { command.pre_exec(limit) }.output().unwrap()).success();
        assert!((0..300).all(|i| sandbox.read(&i.to_string()) == format!("{i}\n")));
    }
}

#[test]
fn a_writer_is_flushed_however_the_program_ends() {
    let start = "let out = fs.create.('out'); out.write.('x'.repeat.(40_000)); out.print.(1);";
    let expected = "x".repeat(40_000) + "1\n";
    for (end, status) in [("", 0), ("exit.(4)", 4), ("panic.('no')", 1), ("time.sleep.(INF)", 1)] {
        let (sandbox, flags) = (Sandbox::new(), if end.contains("sleep") { &["--timeout", "1"][..] } else { &[] });
        assert_eq!(evaluate(&sandbox, flags, &format!("{start} {end}")).status, Some(status), "{end}");
        assert!(sandbox.read("out") == expected, "{end}");
    }
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let sandbox = Sandbox::new();
        let mut child = signalled(&sandbox, &format!("{start} write_file.('ready', ''); time.sleep.(600)"), signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert!(sandbox.read("out") == expected, "signal {signal}");
    }
}

#[test]
fn a_signal_amid_writing_neither_loses_nor_repeats_a_line() {
    let sandbox = Sandbox::new();
    let code = "let out = fs.create.('out'); \
        for i from 0 to 100_000_000 do { out.print.(i); if i == 20_000 then { write_file.('ready', ''); }; };";
    signalled(&sandbox, code, libc::SIGTERM).wait().unwrap();
    let text = sandbox.read("out");
    assert!(text.lines().count() > 20_000 && text.lines().enumerate().all(|(i, line)| line == i.to_string()));
}

#[test]
fn a_writer_that_cannot_flush_fails_the_run() {
    let collected = "for _ from 0 to 200 do { fs.lines.('/dev/null'); };";
    for end in
        [".print.(1);", ".print.(1); exit.(0)", &format!(".print.(1); {collected}"), ".write.('x'.repeat.(99_999))"]
    {
        evaluate(&Sandbox::new(), &[], &format!("fs.create.('/dev/full'){end}"))
            .fails_with(1, "Cannot write \"/dev/full\": no space left on device.");
    }
}

/// A child that ignores `SIGTERM`, with a child of its own and an orphan. Each leaves its number in `pids`.
const FAMILY: &str = r#"run.(["sh", "-c", "trap '' TERM; (sleep 600 & echo $! >>pids); sleep 600 & echo $! $$ >>pids; : >ready; wait"])"#;

fn assert_family_ends(sandbox: &Sandbox) {
    let pids = sandbox.read("pids");
    assert_eq!(pids.split_whitespace().count(), 3);
    for pid in pids.split_whitespace() {
        let is_gone = || !fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|status| !status.contains(") Z "));
        wait_until("a child has ended", is_gone);
    }
}

#[test]
fn no_child_outlives_a_signal_or_the_time_limit() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let sandbox = Sandbox::new();
        assert_eq!(signalled(&sandbox, FAMILY, signal).wait().unwrap().signal(), Some(signal));
        assert_family_ends(&sandbox);
    }
    let sandbox = Sandbox::new();
    evaluate(&sandbox, &["--timeout", "2"], &format!("attempt.(\\() => {FAMILY})")).fails_with(1, "3403");
    assert_family_ends(&sandbox);
}

#[test]
fn a_program_is_sought_in_the_path_and_folder_of_the_child() {
    let script = "#!/bin/sh\necho found";
    let sandbox = Sandbox::new().with("bin/tool", script).with("plain/tool", script).with("nested/tool/file", "");
    fs::set_permissions(sandbox.path("bin/tool"), fs::Permissions::from_mode(0o755)).unwrap();
    for call in [
        "['tool'], env= {'PATH' -> 'none:plain:nested:bin'}",
        "['tool'], env= {'PATH' -> '../bin'}, folder= 'plain'",
        "['tool'], env= {'PATH' -> '/none:'}, folder= 'bin'",
        "['./tool'], folder= 'bin'",
    ] {
        assert_eq!(evaluate(&sandbox, &[], &format!("print.(run.({call}).stdout)")).success(), "found\n\n", "{call}");
    }
    for (call, cause) in [
        ("['']", "no such file"),
        ("['tool'], folder= 'bin'", "no such file"),
        ("['sh'], env= {'PATH' -> 'bin'}", "no such file"),
        ("['bin/tool'], folder= 'plain'", "no such file"),
        ("['tool'], env= {'PATH' -> 'plain:none'}", "permission denied"),
        ("['nested/tool']", "permission denied"),
    ] {
        evaluate(&sandbox, &[], &format!("run.({call})")).fails_with(1, cause);
    }
}

#[test]
fn endless_output_of_a_child_is_an_error() {
    evaluate(&Sandbox::new(), &["--max-heap", "16M"], "run.(['cat', '/dev/zero'])").fails_with(1, "3402");
}

#[test]
fn zones_need_no_files_and_the_local_one_follows_tz() {
    let code = format!(
        "{IMPORTS} for zone of ['local', 'Asia/Kathmandu'] do {{ print.(time.format_time.(1e9, '%R', $zone)); }};"
    );
    let sandbox = Sandbox::new();
    let output =
        sandbox.command(&["-e", &code]).env("TZ", "America/Lima").env("TZDIR", sandbox.path("")).output().unwrap();
    assert_eq!(Outcome::from(output).success(), "20:46\n07:31\n");
}
