//! The file that this process was started from.

use std::ffi::{CStr, OsStr, c_char};
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// Opens the very file that is running, even if it has since been renamed, replaced or removed.
pub fn open_own_executable() -> io::Result<File> {
    // A bare container has no `/proc`.
    File::open("/proc/self/exe").or_else(|_| File::open(started_as()))
}

/// The path that the system was asked to run. Unlike the first argument, it includes a folder that was found in `PATH`.
pub fn started_as() -> PathBuf {
    // SAFETY: this call touches no memory.
    let path = unsafe { libc::getauxval(libc::AT_EXECFN) } as *const c_char;
    if path.is_null() {
        return std::env::args_os().next().unwrap_or_default().into();
    }
    // SAFETY: that entry is a C string, which lasts as long as the process.
    OsStr::from_bytes(unsafe { CStr::from_ptr(path) }.to_bytes()).into()
}
