//! Questions about files, and their errors, that Rust's portable interface cannot answer.

use std::ffi::OsString;
use std::fs::{DirBuilder, Metadata};
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};

/// Whether the process, or the system, has as many files open as it may.
pub fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

/// Whether an error shows that a path leads to nothing, rather than that it could not be followed.
pub fn is_absent(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::ENOENT | libc::ENOTDIR | libc::ELOOP | libc::ENAMETOOLONG))
        || error.kind() == io::ErrorKind::InvalidInput
}

pub fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// A file's inode, size and time of last change, of which a write alters at least one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileStamp(u64, u64, i64, i64);

impl FileStamp {
    pub fn of(path: &Path) -> Option<Self> {
        path.metadata().ok().map(|file| Self(file.ino(), file.size(), file.ctime(), file.ctime_nsec()))
    }
}

/// The bytes need not be UTF-8.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

/// Makes a folder with a new name in `parent`, which only this user can enter.
pub fn make_private_folder(parent: &Path) -> io::Result<PathBuf> {
    loop {
        let path = parent.join(format!("counterpoint-{:016x}", fastrand::u64(..)));
        match DirBuilder::new().mode(0o700).create(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            made => return made.map(|()| path),
        }
    }
}
