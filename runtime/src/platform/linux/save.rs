//! Writes a whole file, so that neither a failure nor a signal leaves half of it, or a temporary file, behind.
//!
//! The new contents go to a *draft* in the same folder, which is then renamed over the file. Where that is impossible,
//! the file is overwritten in place.

use std::ffi::CString;
use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use super::signal::{check, defer_termination};

/// As many symbolic links as the system itself follows.
const MAX_LINKS: usize = 40;
/// The permissions of a file that replaces none, before the `umask` is applied.
const NEW_FILE_MODE: u32 = 0o666;
const NEW_EXECUTABLE_MODE: u32 = 0o777;

/// What a new file takes over from the one that it replaces.
struct Old {
    user: u32,
    group: u32,
    mode: u32,
}

impl Old {
    fn of(file: &Metadata) -> Self {
        Self { user: file.uid(), group: file.gid(), mode: file.mode() }
    }
}

/// Makes `bytes` the contents of the file at `path`, following symbolic links and keeping its permissions.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opening first keeps a read-only file from being replaced.
    let existing = match OpenOptions::new().append(true).open(path) {
        Ok(file) => Some((file.metadata()?, file)),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    match (existing, final_name(path)) {
        (Some((metadata, _)), Some(name)) if metadata.is_file() => {
            match replace(&name, Some(&Old::of(&metadata)), NEW_FILE_MODE, bytes) {
                Err(ReplaceError::Refused(_)) => defer_termination(|| overwrite(&name, bytes)),
                replaced => Ok(replaced?),
            }
        }
        // A device, a pipe or an open descriptor cannot be replaced.
        (Some((_, mut file)), _) => file.write_all(bytes),
        (None, Some(name)) => Ok(replace(&name, None, NEW_FILE_MODE, bytes)?),
        (None, None) => Err(io::Error::from_raw_os_error(libc::ENOENT)),
    }
}

/// As [`save`], but whoever may read the file may run it. An old file is never written to, since it may be running.
pub fn save_executable(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match final_name(path) {
        Some(name) if existing.as_ref().is_none_or(Metadata::is_file) => {
            let runnable = |mode: u32| mode & 0o777 | (mode & 0o444) >> 2;
            let old = existing.map(|file| Old { mode: runnable(file.mode()), ..Old::of(&file) });
            Ok(replace(&name, old.as_ref(), NEW_EXECUTABLE_MODE, bytes)?)
        }
        _ => save(path, bytes),
    }
}

/// The name that symbolic links lead to, whether or not a file has it. `None` if they lead through a descriptor.
fn final_name(path: &Path) -> Option<PathBuf> {
    let mut name = path.to_owned();
    for _ in 0..MAX_LINKS {
        if name.starts_with("/proc") || name.starts_with("/dev/fd") {
            break;
        }
        match fs::read_link(&name) {
            Ok(target) => name = name.parent()?.join(target),
            Err(_) => return name.file_name().is_some().then_some(name),
        }
    }
    None
}

enum ReplaceError {
    /// The folder takes no new file, or the file cannot be renamed over: it is a mount point, or another user's in a
    /// sticky folder.
    Refused(io::Error),
    /// The contents could not be stored, and writing them in place would put the old ones at risk.
    Failed(io::Error),
}

impl ReplaceError {
    fn of_folder(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::Failed(error),
            _ => Self::Refused(error),
        }
    }
}

impl From<ReplaceError> for io::Error {
    fn from((ReplaceError::Refused(error) | ReplaceError::Failed(error)): ReplaceError) -> Self {
        error
    }
}

fn replace(name: &Path, old: Option<&Old>, new_mode: u32, bytes: &[u8]) -> Result<(), ReplaceError> {
    let draft_name = name.with_file_name(format!(".counterpoint-{:016x}.tmp", fastrand::u64(..)));
    let mut options = OpenOptions::new();
    options.write(true).mode(old.map_or(new_mode, |old| old.mode & 0o777));

    // A draft without a name vanishes with the process, however that ends. It is named only to be renamed.
    let folder = name.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if let Ok(draft) = options.clone().custom_flags(libc::O_TMPFILE).open(folder) {
        fill(&draft, old, bytes)?;
        let linked = defer_termination(|| link(&draft, &draft_name).map(|()| commit(&draft, &draft_name, name, old)));
        if let Ok(committed) = linked {
            return committed;
        }
    }

    // Some file systems have no unnamed files, and naming one needs `/proc`.
    defer_termination(|| {
        let draft = options.create_new(true).open(&draft_name).map_err(ReplaceError::of_folder)?;
        fill(&draft, old, bytes).inspect_err(|_| _ = fs::remove_file(&draft_name))?;
        commit(&draft, &draft_name, name, old)
    })
}

fn fill(mut draft: &File, old: Option<&Old>, bytes: &[u8]) -> Result<(), ReplaceError> {
    draft.write_all(bytes).map_err(ReplaceError::Failed)?;
    // The old contents must not be given up before the new ones are on the disk.
    old.map_or(Ok(()), |_| draft.sync_data().map_err(ReplaceError::Failed))
}

fn link(unnamed: &File, name: &Path) -> io::Result<()> {
    let from = CString::new(format!("/proc/self/fd/{}", unnamed.as_raw_fd()))?;
    let to = CString::new(name.as_os_str().as_bytes())?;
    // SAFETY: both paths are C strings that outlive the call.
    check(unsafe { libc::linkat(libc::AT_FDCWD, from.as_ptr(), libc::AT_FDCWD, to.as_ptr(), libc::AT_SYMLINK_FOLLOW) })
}

/// Renames the draft over the file, or else removes it.
fn commit(draft: &File, draft_name: &Path, name: &Path, old: Option<&Old>) -> Result<(), ReplaceError> {
    if let Some(old) = old {
        // Only some users may give a file away, and only some file systems have permissions.
        _ = fchown(draft, Some(old.user), Some(old.group)).or_else(|_| fchown(draft, None, Some(old.group)));
        _ = draft.set_permissions(Permissions::from_mode(old.mode));
    }
    fs::rename(draft_name, name).inspect_err(|_| _ = fs::remove_file(draft_name)).map_err(ReplaceError::of_folder)
}

/// Writes in place. The file is grown first, so that a full disk is found while the old contents are still whole.
fn overwrite(name: &Path, bytes: &[u8]) -> io::Result<()> {
    let file = OpenOptions::new().write(true).open(name)?;
    let old_length = file.metadata()?.len();
    let (start, growth) = bytes.split_at(bytes.len().min(old_length as usize));
    file.write_all_at(growth, old_length).inspect_err(|_| _ = file.set_len(old_length))?;
    file.write_all_at(start, 0)?;
    if (bytes.len() as u64) < old_length { file.set_len(bytes.len() as u64) } else { Ok(()) }
}
