//! Files and standard input.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_frontend::source::decode;

use crate::object::Text;
use crate::value::Sink;
use crate::{Failure, Outcome, Runtime};

/// As many symbolic links as the system itself follows.
const MAX_LINKS: usize = 40;

impl Runtime<'_> {
    pub(super) fn read_file(&mut self, path: &str) -> Outcome<Text> {
        if path == "/dev/stdin" {
            return self.read_stdin();
        }
        let unreadable = |cause: String| Failure::new(Code::Io, format!("Cannot read \"{path}\": {cause}."));
        let limit = self.longest_text();
        let bytes = match read_within(path, limit) {
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(Failure::out_of_memory(limit)),
            read => read.map_err(|error| unreadable(cause_of(&error)))?,
        };
        self.text(&decode(bytes).map_err(|error| unreadable(error.to_string()))?)
    }

    pub(super) fn write_file(&mut self, path: &str, text: &str) -> Outcome<()> {
        match path {
            "/dev/stdout" => self.stdout.write(text.as_bytes()),
            "/dev/stderr" => {
                self.flush().and_then(|()| self.stderr.write(text.as_bytes())).and_then(|()| self.stderr.flush())
            }
            _ => {
                // The path may be another name for standard output.
                self.flush()?;
                save(Path::new(path), text.as_bytes())
                    .map_err(|error| Failure::new(Code::Io, format!("Cannot write \"{path}\": {}.", cause_of(&error))))
            }
        }
    }

    pub(super) fn read_line(&mut self) -> Outcome<Option<Text>> {
        let limit = self.longest_text();
        let Some((line, _)) = self.stdin.line(&mut self.stdout, limit)? else { return Ok(None) };
        self.heap.build_text(line.len(), |writer| writer.push(line)).map(Some)
    }

    pub(super) fn read_stdin(&mut self) -> Outcome<Text> {
        let (limit, mut printer) = (self.longest_text(), self.printer(Sink::Text));
        while let Some((line, ended)) = self.stdin.line(&mut self.stdout, limit)? {
            printer.text.extend([line, if ended { "\n" } else { "" }]);
            self.relieve(&mut printer)?;
        }
        self.printed_text(printer)
    }
}

fn read_within(path: &str, limit: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len() as usize;
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.try_reserve_exact(size)?;
        file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len()) <= limit { Ok(bytes) } else { Err(io::ErrorKind::OutOfMemory.into()) }
}

/// Writes a new file beside the old one and renames it, so that the path never names half of either.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opening first keeps a read-only file from being replaced.
    let existing = match OpenOptions::new().append(true).open(path) {
        Ok(file) => Some((file.metadata()?, file)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    match (existing, final_name(path)) {
        (Some((metadata, _)), Some(name)) if metadata.is_file() => replace(&name, Some(&metadata), bytes),
        // A device, a pipe or an open descriptor cannot be replaced.
        (Some((_, mut file)), _) => file.write_all(bytes),
        (None, Some(name)) => replace(&name, None, bytes),
        (None, None) => Err(io::Error::from_raw_os_error(libc::ENOENT)),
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

fn replace(name: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let draft = name.with_file_name(format!(".counterpoint-{:016x}.tmp", fastrand::u64(..)));
    let mode = old.map_or(0o666, |old| old.mode() & 0o777);
    let mut file = OpenOptions::new().write(true).create_new(true).mode(mode).open(&draft)?;
    let mut finish = || {
        file.write_all(bytes)?;
        if let Some(old) = old {
            // Only some users may give a file away, and only some file systems have permissions.
            _ = fchown(&file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&file, None, Some(old.gid())));
            _ = file.set_permissions(old.permissions());
            file.sync_data()?;
        }
        fs::rename(&draft, name)
    };
    finish().inspect_err(|_| _ = fs::remove_file(&draft))
}
