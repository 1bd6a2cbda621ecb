//! Files and standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_frontend::source::decode;
use counterpoint_runtime::native::{Context, Str};
use counterpoint_runtime::platform::save;
use counterpoint_runtime::{Failure, Outcome, natives};

natives!(
    /// The whole of a text file.
    #[native("read_file(path: str): str", External(&[Read]))]
    fn read_file<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Str<'h>> {
        if path == "/dev/stdin" {
            return cx.read_stdin();
        }
        let unreadable = |cause: String| Failure::new(Code::Io, format!("Cannot read \"{path}\": {cause}."));
        let limit = cx.longest_text();
        let bytes = match read_within(path, limit) {
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(Failure::out_of_memory(limit)),
            read => read.map_err(|error| unreadable(cause_of(&error)))?,
        };
        cx.text(&decode(bytes).map_err(|error| unreadable(error.to_string()))?)
    }

    /// Writes UTF-8, replacing the file.
    #[native("write_file(path: str, text: str): void", External(&[Write]))]
    fn write_file(cx: &mut Context, path: &str, text: &str) -> Outcome<()> {
        match path {
            "/dev/stdout" => cx.write_stdout(text.as_bytes()),
            "/dev/stderr" => cx.write_stderr(text.as_bytes()),
            _ => {
                // The path may be another name for standard output.
                cx.flush_stdout()?;
                save(Path::new(path), text.as_bytes())
                    .map_err(|error| Failure::new(Code::Io, format!("Cannot write \"{path}\": {}.", cause_of(&error))))
            }
        }
    }

    /// The next line of standard input without its line end, or `null` after the last. Takes constant memory.
    #[native("read_line(): str?", External(&[]))]
    fn read_line<'h>(cx: &mut Context<'h>) -> Outcome<Option<Str<'h>>> {
        cx.read_line()
    }

    /// The rest of standard input.
    #[native("read_stdin(): str", External(&[]))]
    fn read_stdin<'h>(cx: &mut Context<'h>) -> Outcome<Str<'h>> {
        cx.read_stdin()
    }
);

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
