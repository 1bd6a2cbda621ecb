//! Finds out whether a command names a program that can be run, by the rules of `execvp`.
//!
//! POSIX lets `posix_spawnp` succeed for a program that is missing, and its child then exits with 127. That could not be
//! told from the status of a program that ran, so we look first.

use std::env;
use std::ffi::CString;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;

use super::signal::check;

/// Every folder that a C library searches when there is no `PATH`.
const DEFAULT_PATH: &str = "/usr/local/bin:/bin:/usr/bin";

/// Gives the error that starting the command would, if its program is missing or may not be run. It looks where the
/// child would: in the child's `PATH`, and from the child's folder.
pub fn require_program(command: &Command) -> io::Result<()> {
    let (program, start) = (command.get_program(), command.get_current_dir().unwrap_or(Path::new(".")));
    let mut refusal = io::Error::from_raw_os_error(libc::ENOENT);
    if program.is_empty() {
        return Err(refusal);
    } else if program.as_bytes().contains(&b'/') {
        return require_executable(&start.join(program));
    }
    let folders = match command.get_envs().find(|&(name, _)| name == "PATH") {
        Some((_, own)) => own.map(ToOwned::to_owned),
        None => env::var_os("PATH"),
    };
    for folder in env::split_paths(&folders.unwrap_or_else(|| DEFAULT_PATH.into())) {
        match require_executable(&start.join(folder).join(program)) {
            Ok(()) => return Ok(()),
            Err(error) if matches!(error.raw_os_error(), Some(libc::ENOENT | libc::ENOTDIR)) => {}
            Err(error) => refusal = error,
        }
    }
    Err(refusal)
}

fn require_executable(path: &Path) -> io::Result<()> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::from_raw_os_error(libc::EACCES));
    }
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: the pointer is to a string that ends in a zero.
    check(unsafe { libc::access(path.as_ptr(), libc::X_OK) }).map(drop)
}
