//! `write_file` and `fmt` where a file cannot be replaced, or a signal arrives.

use std::ffi::CString;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{PermissionsExt, chown};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;
use std::time::Duration;
use std::{io, ptr};

use crate::support::{Outcome, Sandbox};

const OLD: &str = "let  old=1 ;";

/// Runs `setup` in the child before it starts.
fn after(mut command: Command, setup: impl FnMut() -> io::Result<()> + Send + Sync + 'static) -> Command {
    // SAFETY: every `setup` in this file only makes system calls.
    unsafe { command.pre_exec(setup) };
    command
}

/// Makes permissions apply to the command even if the tests run as root.
fn unprivileged(command: Command) -> Command {
    after(command, || {
        // SAFETY: this touches no memory. It fails for other users, who have no privileges to lose.
        unsafe { libc::prctl(libc::PR_SET_SECUREBITS, libc::SECBIT_NOROOT) };
        Ok(())
    })
}

fn files_in(sandbox: &Sandbox, folder: &str) -> usize {
    fs::read_dir(sandbox.path(folder)).unwrap().count()
}

/// Formats `folder/file`, then lengthens it, then shortens it. The results must show in the file `seen`.
fn rewrite(sandbox: &Sandbox, seen: &str, prepare: impl Fn(Command) -> Command) {
    for (arguments, expected) in [
        (["fmt", "folder/file"], "let old = 1;\n"),
        (["-e", "write_file.('folder/file', 'longer than it was before')"], "longer than it was before"),
        (["-e", "write_file.('folder/file', 'short')"], "short"),
    ] {
        Outcome::from(prepare(sandbox.command(&arguments)).output().unwrap()).success();
        assert_eq!((sandbox.read(seen).as_str(), files_in(sandbox, "folder")), (expected, 1));
    }
}

#[test]
fn a_file_in_a_read_only_folder_is_written_in_place() {
    let sandbox = Sandbox::new().with("folder/file", OLD);
    fs::set_permissions(sandbox.path("folder"), Permissions::from_mode(0o555)).unwrap();
    rewrite(&sandbox, "folder/file", unprivileged);
    let run = |command| Outcome::from(unprivileged(command).output().unwrap());
    run(sandbox.command(&["-e", "write_file.('folder/new', '')"])).fails_with(1, "permission denied");

    let too_large = after(sandbox.command(&["-e", "write_file.('folder/file', 'x'.repeat.(5000))"]), || {
        // SAFETY: the limit outlives the call, and no handler is installed.
        unsafe {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: 1000, rlim_max: 1000 });
        }
        Ok(())
    });
    run(too_large).fails_with(1, "file too large");
    assert_eq!(sandbox.read("folder/file"), "short");
    fs::set_permissions(sandbox.path("folder"), Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn the_file_of_another_user_in_a_sticky_folder_is_written_in_place() {
    let sandbox = Sandbox::new().with("folder/file", OLD);
    for (name, mode) in [("folder/file", 0o666), ("folder", 0o1777)] {
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
        if chown(sandbox.path(name), Some(54321), None).is_err() {
            return eprintln!("skipped: only root can give a file away");
        }
    }
    rewrite(&sandbox, "folder/file", unprivileged);
}

#[test]
fn a_bind_mounted_file_is_written_in_place() {
    let sandbox = Sandbox::new().with("folder/file", "").with("source", OLD);
    let mounted = |command| {
        let [source, target] =
            ["source", "folder/file"].map(|name| CString::new(sandbox.path(name).into_os_string().into_vec()).unwrap());
        after(command, move || {
            // SAFETY: the paths are C strings. The mounts are in a namespace that only the child has.
            let is_mounted = unsafe {
                libc::unshare(libc::CLONE_NEWNS) == 0
                    && libc::mount(
                        ptr::null(),
                        c"/".as_ptr(),
                        ptr::null(),
                        libc::MS_REC | libc::MS_PRIVATE,
                        ptr::null(),
                    ) == 0
                    && libc::mount(source.as_ptr(), target.as_ptr(), ptr::null(), libc::MS_BIND, ptr::null()) == 0
            };
            if is_mounted { Ok(()) } else { Err(io::Error::last_os_error()) }
        })
    };
    if mounted(sandbox.command(&["--version"])).output().is_err() {
        return eprintln!("skipped: this user cannot mount");
    }
    rewrite(&sandbox, "source", mounted);
}

#[test]
fn a_signal_leaves_a_whole_file_and_no_other() {
    let source = "let text = 'x'.repeat.(4_000_000); while true do { write_file.('file', text); }";
    for (delay, signal) in (0..).zip([libc::SIGTERM, libc::SIGUSR1, libc::SIGALRM].repeat(3)) {
        let sandbox = Sandbox::new();
        let mut child = sandbox.command(&["-e", source]).spawn().unwrap();
        while !sandbox.path("file").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_millis(delay));
        // SAFETY: this signals the child, which has not been waited for.
        unsafe { libc::kill(child.id().cast_signed(), signal) };
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!((sandbox.read("file").len(), files_in(&sandbox, ".")), (4_000_000, 1));
    }
}
