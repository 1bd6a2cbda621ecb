//! Files and standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_runtime::heap::room_to_copy;
use counterpoint_runtime::native::{Context, Decoding, LineEnds, Str};
use counterpoint_runtime::platform::save;
use counterpoint_runtime::{Failure, Outcome, natives};

natives!(
    /// The whole of a text file.
    #[native(
        "read_file(path: str, $encoding?: str, $lossy: bool ?= false, $keep_line_ends: bool ?= false): str",
        External(&[Read]),
    )]
    fn read_file<'h>(
        cx: &mut Context<'h>,
        path: &str,
        encoding: Option<&str>,
        lossy: bool,
        keep_line_ends: bool,
    ) -> Outcome<Str<'h>> {
        room_to_copy([path])?;
        if path == "/dev/stdin" {
            return read_stdin(cx, encoding, lossy, keep_line_ends);
        }
        let (decoding, limit, name) = (Decoding::new(encoding, lossy)?, cx.longest_text(), format!("\"{path}\""));
        let bytes = cx.with_descriptors(|| read_within(path, limit)).map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => Failure::out_of_memory(limit),
            _ => Failure::new(Code::Io, format!("Cannot read {name}: {}.", cause_of(&error))),
        })?;
        cx.decode_file(&name, &bytes, decoding, line_ends(keep_line_ends))
    }

    /// Writes UTF-8, replacing the file. Here `-` is a name like any other.
    #[native("write_file(path: str, text: str): void", External(&[Write]))]
    fn write_file(cx: &mut Context, path: &str, text: &str) -> Outcome<()> {
        room_to_copy([path])?;
        match path {
            "/dev/stdout" => cx.write_stdout(text.as_bytes()),
            "/dev/stderr" => cx.write_stderr(text.as_bytes()),
            _ => {
                // The path may be another name for standard output.
                cx.flush_stdout()?;
                cx.with_descriptors(|| save(Path::new(path), text.as_bytes()))
                    .map_err(|error| Failure::new(Code::Io, format!("Cannot write \"{path}\": {}.", cause_of(&error))))
            }
        }
    }

    /// The next line of standard input without its line end, or `null` after the last. Takes constant memory.
    #[native("read_line($encoding?: str, $lossy: bool ?= false): str?", External(&[]))]
    fn read_line<'h>(cx: &mut Context<'h>, encoding: Option<&str>, lossy: bool) -> Outcome<Option<Str<'h>>> {
        cx.read_line(Decoding::new(encoding, lossy)?)
    }

    /// The rest of standard input.
    #[native("read_stdin($encoding?: str, $lossy: bool ?= false, $keep_line_ends: bool ?= false): str", External(&[]))]
    fn read_stdin<'h>(
        cx: &mut Context<'h>,
        encoding: Option<&str>,
        lossy: bool,
        keep_line_ends: bool,
    ) -> Outcome<Str<'h>> {
        cx.read_stdin(Decoding::new(encoding, lossy)?, line_ends(keep_line_ends))
    }
);

fn line_ends(are_kept: bool) -> LineEnds {
    if are_kept { LineEnds::Kept } else { LineEnds::Normalised }
}

pub fn read_within(path: &str, limit: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len() as usize;
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.try_reserve_exact(size)?;
        file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len()) <= limit { Ok(bytes) } else { Err(io::ErrorKind::OutOfMemory.into()) }
}
