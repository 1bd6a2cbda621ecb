//! What is behind `Lines` and `Writer` of `std:fs`: files that stay open between calls.

use std::fs::File;
use std::io::{self, ErrorKind, Read};

use counterpoint_runtime::heap::room_to_copy;
use counterpoint_runtime::native::{Any, Context, Decoding, LineReader, Resource, Str};
use counterpoint_runtime::platform::BufferedFile;
use counterpoint_runtime::{Outcome, natives};

use super::cannot;

struct Lines {
    /// `None` for standard input, whose place is shared with `read_line`.
    reader: Option<LineReader>,
    decoding: Decoding,
}

impl Resource for Lines {}

/// A file that ends at its first error, so that a loop which catches errors and goes on comes to an end.
struct UntilError(Option<File>);

impl Read for UntilError {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.as_mut().map_or(Ok(0), |file| file.read(buffer));
        self.0.take_if(|_| read.as_ref().is_err_and(|error| error.kind() != ErrorKind::Interrupted));
        read
    }
}

/// The standard streams are written through the program's own buffers, so that output keeps its order.
enum Writer {
    Stdout,
    Stderr,
    File { file: BufferedFile, path: String },
}

impl Resource for Writer {
    fn flush(&mut self) -> Outcome<()> {
        match self {
            Self::Stdout | Self::Stderr => Ok(()),
            Self::File { file, path } => file.flush().map_err(|error| cannot("write", path, &error)),
        }
    }
}

natives!(
    /// Opens the file of a `Lines`.
    #[native("private open_lines(owner: anything, path: str, encoding: str?, lossy: bool): void", External(&[Read]))]
    fn open_lines<'h>(
        cx: &mut Context<'h>,
        owner: Any<'h>,
        path: &str,
        encoding: Option<&str>,
        lossy: bool,
    ) -> Outcome<()> {
        room_to_copy([path])?;
        let decoding = Decoding::new(encoding, lossy)?;
        if matches!(path, "-" | "/dev/stdin") {
            return cx.attach(owner, Lines { reader: None, decoding });
        }
        let file = cx.with_descriptors(|| open_file(path)).map_err(|error| cannot("read", path, &error))?;
        let reader = LineReader::new(UntilError(Some(file)), format!("\"{path}\""));
        cx.attach(owner, Lines { reader: Some(reader), decoding })
    }

    /// The next line of a `Lines`, which is closed at its end.
    #[native("private next_line(owner: anything): str?", External(&[Read]))]
    fn next_line<'h>(cx: &mut Context<'h>, owner: Any<'h>) -> Outcome<Option<Str<'h>>> {
        let Some(lines) = cx.attached::<Lines>(owner) else { return Ok(None) };
        let line = match &mut *lines.borrow_mut() {
            Lines { reader: Some(reader), decoding } => cx.next_line(reader, *decoding)?,
            Lines { reader: None, decoding } => cx.read_line(*decoding)?,
        };
        if line.is_none() {
            cx.detach(owner)?;
        }
        Ok(line)
    }

    /// Opens the file of a `Writer`, and empties it.
    #[native("private open_writer(owner: anything, path: str): void", External(&[Write]))]
    fn open_writer<'h>(cx: &mut Context<'h>, owner: Any<'h>, path: &str) -> Outcome<()> {
        room_to_copy([path])?;
        let writer = match path {
            "/dev/stdout" => Writer::Stdout,
            "/dev/stderr" => Writer::Stderr,
            _ => {
                let file =
                    cx.with_descriptors(|| File::create(path)).map_err(|error| cannot("create", path, &error))?;
                Writer::File { file: BufferedFile::new(file), path: path.to_owned() }
            }
        };
        cx.attach(owner, writer)
    }

    /// Writes a text and then its end to a `Writer`.
    #[native("private write_text(owner: anything, path: str, text: str, end: str): void", External(&[Write]))]
    fn write_text<'h>(cx: &mut Context<'h>, owner: Any<'h>, path: &str, text: &str, end: &str) -> Outcome<()> {
        let closed = || cannot("write", path, &io::Error::other("it has been closed"));
        let writer = cx.attached::<Writer>(owner).ok_or_else(closed)?;
        [text, end].into_iter().map(str::as_bytes).try_for_each(|bytes| match &mut *writer.borrow_mut() {
            Writer::Stdout => cx.write_stdout(bytes),
            Writer::Stderr => cx.write_stderr(bytes),
            Writer::File { file, .. } => file.write(bytes).map_err(|error| cannot("write", path, &error)),
        })
    }

    /// Flushes and closes whatever an object has open. Whoever opened it had the permission.
    #[native("private close_resource(owner: anything): void", External(&[]))]
    fn close_resource<'h>(cx: &mut Context<'h>, owner: Any<'h>) -> Outcome<()> {
        cx.detach(owner)
    }
);

/// The system lets a folder be opened, and refuses only to read it.
fn open_file(path: &str) -> io::Result<File> {
    let file = File::open(path)?;
    if file.metadata()?.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { Ok(file) }
}
