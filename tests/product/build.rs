//! `build`, and the executables that it writes.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

use crate::support::{Outcome, Sandbox};

fn built(source: &str) -> Sandbox {
    let sandbox = Sandbox::new().with("main.cp", source);
    assert_eq!(sandbox.run(&["build", "main.cp", "-o", "app"]).success(), "");
    sandbox
}

fn command(sandbox: &Sandbox, name: &str) -> Command {
    let mut command = Command::new(sandbox.path(name));
    command.current_dir(sandbox.path(".")).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn start(sandbox: &Sandbox, name: &str, arguments: &[&str]) -> Outcome {
    command(sandbox, name).args(arguments).output().unwrap().into()
}

#[test]
fn it_needs_no_sources_and_ignores_the_files_around_it() {
    let main = "from './lib/a.cp' import a; from '../shared/count.cp' import next; from './linked.cp' import far;\n\
                from 'std:path' import all as path; print.([a, next.(), far, path.join.('x', 'y')]);";
    let sandbox = Sandbox::new()
        .with("src/app/main.cp", main)
        .with("src/app/lib/a.cp", "from '../../alias/count.cp' import next; public let a = next.();")
        .with("src/shared/count.cp", "print.('once'); let var n = 0; public function next(): int { n += 1; return n; }")
        .with(
            "src/far/real.cp",
            "from './near.cp' import near; from './only.cp' import only; public let far = near + only;",
        )
        .with("src/far/near.cp", "public let near = 10;")
        .with("src/app/near.cp", "public let near = 20;")
        .with("src/app/only.cp", "public let only = 100;");
    symlink("shared", sandbox.path("src/alias")).unwrap();
    symlink("../far/real.cp", sandbox.path("src/app/linked.cp")).unwrap();
    let expected = "once\n[1, 2, 110, \"x/y\"]\n";
    assert_eq!(sandbox.run(&["src/app/main.cp"]).success(), expected);

    sandbox.run(&["build", "src/app/main.cp", "-o", "app"]).success();
    fs::remove_dir_all(sandbox.path("src")).unwrap();
    fs::rename(sandbox.path("app"), sandbox.path("moved")).unwrap();
    let sandbox = sandbox.with("src/app/lib/a.cp", "broken").with("src/app/std:path", "broken");
    assert_eq!(start(&sandbox, "moved", &[]).success(), expected);
}

#[test]
fn every_argument_goes_to_the_program() {
    let sandbox = built("print.(args); exit.(args.count);");
    for arguments in [&[][..], &["--help"], &["--version"], &["--", "-e", "", "run"], &["build", "a.cp"]] {
        let outcome = start(&sandbox, "app", arguments);
        assert_eq!((outcome.status, outcome.stdout), (Some(arguments.len() as i32), format!("{arguments:?}\n")));
    }
}

#[test]
fn it_goes_by_the_name_that_it_was_started_by() {
    let source = "from 'std:process' import parse_args; from 'std:path' import script; print.(script); parse_args.<[n?: int]>();";
    let sandbox = built(source).with("bin/other", "");
    symlink("../app", sandbox.path("bin/tool")).unwrap();
    let output = Command::new("tool").arg("--help").env("PATH", sandbox.path("bin")).output().unwrap();
    let help = Outcome::from(output).success();
    assert!(
        help.starts_with(&format!("{}\n", sandbox.path("bin/tool").display())) && help.contains(": tool "),
        "{help}"
    );
}

#[test]
fn an_error_shows_its_place_but_not_where_the_builder_kept_it() {
    let sandbox = Sandbox::new()
        .with("secret/main.cp", "from './lib/half.cp' import half;\nargs.count == 'a';\nhalf.(args.count);")
        .with("secret/lib/half.cp", "\npublic function half(n: int): int => 1 / n;");
    let main = sandbox.path("secret/main.cp").display().to_string();
    assert!(sandbox.run(&["build", &main, "-o", "app"]).stderr.contains("warning"));
    fs::remove_dir_all(sandbox.path("secret")).unwrap();
    let outcome = start(&sandbox, "app", &[]);
    for part in ["--> lib/half.cp:2:40", "=> 1 / n;", "at main.cp:3:1"] {
        outcome.fails_with(1, part);
    }
    assert!(!outcome.stderr.contains("warning"), "{outcome:?}");
    let folder = sandbox.path("secret").display().to_string();
    assert!(!String::from_utf8_lossy(&fs::read(sandbox.path("app")).unwrap()).contains(&folder));
}

#[test]
fn a_running_executable_reads_its_input_survives_a_rebuild_and_flushes_on_a_signal() {
    let sandbox = built("eprint.(read_line.()); write.('unflushed'); write_file.('ready', ''); while true do {};");
    let mut child = command(&sandbox, "app").spawn().unwrap();
    writeln!(child.stdin.as_ref().unwrap(), "hello").unwrap();
    assert_eq!(BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap(), "hello");
    let rebuilt = sandbox.pipe(&["build", "-", "-o", "app"], "print.('new');");
    while !sandbox.path("ready").exists() {
        std::thread::yield_now();
    }
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    unsafe { libc::kill(child.id().cast_signed(), libc::SIGTERM) };
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), &output.stdout[..]), (Some(libc::SIGTERM), &b"unflushed"[..]));
    rebuilt.success();
    assert_eq!(start(&sandbox, "app", &[]).success(), "new\n");
}

#[test]
fn a_failed_build_leaves_the_old_file_whole() {
    let sandbox = Sandbox::new().with("app", "old").with("bad.cp", "missing;").with("warns.cp", "args.count == 'a';");
    sandbox.run(&["build", "bad.cp", "-o", "app"]).fails_with(1, "2101");
    sandbox.run(&["build", "--deny-warnings", "warns.cp", "-o", "app"]).fails_with(1, "2310");
    sandbox.run(&["build", "absent.cp", "-o", "app"]).fails_with(2, "cannot read absent.cp");
    let mut without_room = sandbox.command(&["build", "warns.cp", "-o", "app"]);
    // SAFETY: these are only system calls, and the limit outlives its call.
    unsafe {
        without_room.pre_exec(|| {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: 1 << 20, rlim_max: 1 << 20 });
            Ok(())
        })
    };
    Outcome::from(without_room.output().unwrap()).fails_with(2, "cannot write app: file too large");
    assert_eq!((sandbox.read("app").as_str(), sandbox.path(".").read_dir().unwrap().count()), ("old", 3));

    fs::set_permissions(sandbox.path("app"), Permissions::from_mode(0o640)).unwrap();
    sandbox.run(&["build", "warns.cp", "-o", "app"]).success();
    assert_eq!(sandbox.path("app").metadata().unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn sources_and_folders_are_not_replaced() {
    let sandbox =
        Sandbox::new().with("main", "from './lib/a' import a;").with("lib/a", "public let a = 1;").with("b.cp", "");
    symlink("lib/a", sandbox.path("link")).unwrap();
    for (output, reason) in [
        ("./main", "part of the program"),
        ("link", "part of the program"),
        ("b.cp", "a source file"),
        ("lib", "a folder"),
        ("absent/app", "cannot write absent/app"),
        ("absent/", "cannot write absent/"),
    ] {
        sandbox.run(&["build", "main", "-o", output]).fails_with(2, reason);
    }
    assert_eq!(sandbox.read("link"), "public let a = 1;");
}

#[test]
fn data_is_not_replaced_but_an_executable_is() {
    let sandbox = Sandbox::new().with("main.cp", "").with("sales.csv", "a,b\n");
    sandbox.run(&["build", "main.cp", "-o", "sales.csv"]).fails_with(2, "it is not an executable");
    assert_eq!(sandbox.read("sales.csv"), "a,b\n");
    for _ in 0..2 {
        sandbox.run(&["build", "main.cp", "-o", "tool-1.2"]).success();
    }
}

#[test]
fn a_damaged_executable_says_so() {
    let sandbox = built("print.('a long enough program');");
    // Another process changes the file, since one that this process had open for writing could not be started.
    for damage in ["truncate -s -1 copy", "truncate -s -1000 copy", "sed -i 's/long enough/LONG enough/' copy"] {
        let script = format!("cp app copy && {damage}");
        assert!(Command::new("sh").args(["-c", &script]).current_dir(sandbox.path(".")).status().unwrap().success());
        start(&sandbox, "copy", &[]).fails_with(2, "is damaged");
    }
}

#[test]
fn what_is_denied_at_the_build_stays_denied() {
    let sandbox = Sandbox::new().with("main.cp", "read_file.('main.cp');");
    sandbox.run(&["build", "--deny", "read", "main.cp", "-o", "app"]).success();
    start(&sandbox, "app", &[]).fails_with(1, "3503");
}
