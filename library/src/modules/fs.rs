//! `std:fs`: folders, and what is done to a file as a whole.

mod listing;

use std::fs::{self, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_runtime::heap::room_to_copy;
use counterpoint_runtime::native::{Atom, Context, List, Made, Record, Str};
use counterpoint_runtime::platform::{is_absent, is_same_file, make_private_folder, save};
use counterpoint_runtime::{Failure, Outcome, natives};

use super::{cannot, path_text};
use crate::file::read_within;

natives!(
    /// Whether there is anything at the path, following links.
    #[native("exists(path: str): bool", External(&[Read]))]
    fn exists(path: &str) -> Outcome<bool> {
        room_to_copy([path])?;
        Ok(metadata(Path::new(path))?.is_some())
    }

    /// What is at the path, following links, or `null` if nothing is. `size` is in bytes, and `modified` is a time.
    #[native("stat(path: str): [kind: .FILE | .FOLDER | .OTHER, size: int, modified: float]?", External(&[Read]))]
    fn stat<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Made<'h>> {
        room_to_copy([path])?;
        cx.make(metadata(Path::new(path))?.map(|found| {
            let kind = match found.file_type() {
                kind if kind.is_file() => "FILE",
                kind if kind.is_dir() => "FOLDER",
                _ => "OTHER",
            };
            let modified = found.modified().unwrap_or(UNIX_EPOCH).duration_since(UNIX_EPOCH);
            let modified = modified.map_or_else(|before| -before.duration().as_secs_f64(), |since| since.as_secs_f64());
            Record(["kind", "size", "modified"], (Atom(kind), found.len().cast_signed(), modified))
        }))
    }

    /// The names in a folder, sorted.
    #[native("list(folder: str): mut str[]", External(&[Read]))]
    fn list<'h>(cx: &mut Context<'h>, folder: &str) -> Outcome<Made<'h>> {
        room_to_copy([folder])?;
        listing::names(cx, Path::new(folder))
    }

    /// The paths of all the files below a folder, each starting with `folder`, sorted. A link to a file counts as one,
    /// and a link to a folder is not followed.
    #[native("walk(folder: str): mut str[]", External(&[Read]))]
    fn walk<'h>(cx: &mut Context<'h>, folder: &str) -> Outcome<Made<'h>> {
        room_to_copy([folder])?;
        listing::files_below(cx, Path::new(folder))
    }

    /// Makes a folder, and any above it that are missing. It is no error if the folder is there already.
    #[native("make_folder(path: str): void", External(&[Write]))]
    fn make_folder(path: &str) -> Outcome<()> {
        room_to_copy([path])?;
        fs::create_dir_all(path).map_err(|error| cannot("make the folder", path, &error))
    }

    /// Makes a fresh folder in `$TMPDIR` or `/tmp`, which only this user can enter, and gives its path. It stays until
    /// it is removed.
    #[native("temp_folder(): str", External(&[Write, Env]))]
    fn temp_folder<'h>(cx: &mut Context<'h>) -> Outcome<Str<'h>> {
        let parent = Some(std::env::temp_dir()).filter(|set| !set.as_os_str().is_empty());
        let parent = path_text(parent.unwrap_or_else(|| PathBuf::from("/tmp")))?;
        let made = make_private_folder(Path::new(&parent)).map_err(|error| cannot("make a folder in", &parent, &error));
        cx.text(&path_text(made?)?)
    }

    /// Removes a file, a link or an empty folder; with `recursive`, a folder and all that is in it. It never follows a
    /// link.
    #[native("remove(path: str, $recursive: bool ?= false): void", External(&[Write]))]
    fn remove(cx: &mut Context, path: &str, recursive: bool) -> Outcome<()> {
        room_to_copy([path])?;
        // With a `/` at its end, the path of a link would be that of the folder behind it.
        let own = path.trim_end_matches('/');
        if !path.is_empty() && matches!(own.rsplit('/').next(), Some("" | "." | "..")) {
            return Err(Failure::bad_argument(format!("`remove` needs a path that ends in a name, not \"{path}\".")));
        }
        let removed = fs::symlink_metadata(own).and_then(|found| match found.is_dir() {
            true if recursive => cx.with_descriptors(|| fs::remove_dir_all(own)),
            true => fs::remove_dir(own),
            false => fs::remove_file(own),
        });
        removed.map_err(|error| match error.kind() {
            ErrorKind::DirectoryNotEmpty if !recursive => Failure::hinted(
                Code::Io,
                format!("Cannot remove \"{path}\": {}.", cause_of(&error)),
                "Pass `recursive= true` to remove all that is in it.",
            ),
            _ => cannot("remove", path, &error),
        })
    }

    /// Moves a file or folder, replacing any file at `to`. Only a file can move to another file system.
    #[native("rename(from: str, to: str): void", External(&[Read, Write]))]
    fn rename(cx: &mut Context, from: &str, to: &str) -> Outcome<()> {
        room_to_copy([from, to])?;
        let is_file = || fs::symlink_metadata(from).is_ok_and(|found| found.is_file());
        let moved = fs::rename(from, to).or_else(|error| match error.kind() {
            ErrorKind::CrossesDevices if is_file() => copy_file(cx, from, to).and_then(|()| fs::remove_file(from)),
            _ => Err(error),
        });
        moved.map_err(|error| cannot(&format!("rename \"{from}\" to"), to, &error))
    }

    /// Copies a file with its permissions, replacing any file at `to`.
    #[native("copy(from: str, to: str): void", External(&[Read, Write]))]
    fn copy(cx: &mut Context, from: &str, to: &str) -> Outcome<()> {
        room_to_copy([from, to])?;
        copy_file(cx, from, to).map_err(|error| cannot(&format!("copy \"{from}\" to"), to, &error))
    }

    /// All the bytes of a file, or for `-` the rest of standard input.
    #[native("read_bytes(path: str): mut (0 ... 255)[]", External(&[Read]))]
    fn read_bytes<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Made<'h>> {
        room_to_copy([path])?;
        let limit = cx.longest_text();
        let bytes = match path {
            "-" | "/dev/stdin" => rest_of_stdin(cx, limit)?,
            _ => cx.with_descriptors(|| read_within(path, limit)).map_err(|error| match error.kind() {
                ErrorKind::OutOfMemory => Failure::out_of_memory(limit),
                _ => cannot("read", path, &error),
            })?,
        };
        cx.byte_list(&bytes)
    }

    /// Replaces a file, as safely as `write_file` does. `-` is standard output.
    #[native("write_bytes(path: str, bytes: (0 ... 255)[]): void", External(&[Write]))]
    fn write_bytes<'h>(cx: &mut Context<'h>, path: &str, bytes: List<'h>) -> Outcome<()> {
        room_to_copy([path])?;
        if matches!(path, "-" | "/dev/stdout") {
            return cx.write_stdout_bytes(bytes);
        }
        // The path may be another name for standard output.
        cx.flush_stdout()?;
        let saved = cx.with_bytes(bytes, |bytes| save(Path::new(path), bytes))?;
        let saved = match saved {
            Err(error) if cx.reclaim_descriptors(&error) => {
                cx.with_bytes(bytes, |bytes| save(Path::new(path), bytes))?
            }
            saved => saved,
        };
        saved.map_err(|error| cannot("write", path, &error))
    }

    /// Adds text to the end of a file, which is made if it is missing.
    #[native("append_file(path: str, text: str): void", External(&[Write]))]
    fn append_file(cx: &mut Context, path: &str, text: &str) -> Outcome<()> {
        room_to_copy([path])?;
        match path {
            "/dev/stdout" => cx.write_stdout(text.as_bytes()),
            "/dev/stderr" => cx.write_stderr(text.as_bytes()),
            _ => cx
                .with_descriptors(|| OpenOptions::new().append(true).create(true).open(path))
                .and_then(|mut file| file.write_all(text.as_bytes()))
                .map_err(|error| cannot("append to", path, &error)),
        }
    }
);

/// `None` if the path leads to nothing. Not being allowed to look is an error.
fn metadata(path: &Path) -> Outcome<Option<Metadata>> {
    match fs::metadata(path) {
        Err(error) if is_absent(&error) => Ok(None),
        found => found.map(Some).map_err(|error| cannot("look at", &path.to_string_lossy(), &error)),
    }
}

fn copy_file(cx: &mut Context, from: &str, to: &str) -> io::Result<()> {
    let source = fs::metadata(from)?;
    if source.is_dir() {
        return Err(io::Error::other("only a file can be copied, not a folder"));
    }
    // The copy starts by emptying its target.
    if fs::metadata(to).is_ok_and(|target| is_same_file(&source, &target)) {
        return Err(io::Error::other("they are the same file"));
    }
    cx.with_descriptors(|| fs::copy(from, to)).map(drop)
}

fn rest_of_stdin(cx: &mut Context, limit: usize) -> Outcome<Vec<u8>> {
    let (mut bytes, mut piece) = (Vec::new(), [0; 64 << 10]);
    while let count @ 1.. = cx.read_stdin_bytes(&mut piece)? {
        if bytes.len() + count > limit || bytes.try_reserve(count).is_err() {
            return Err(Failure::out_of_memory(limit));
        }
        bytes.extend_from_slice(&piece[..count]);
    }
    Ok(bytes)
}
