//! Files and standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_frontend::source::decode;

use crate::object::Text;
use crate::platform::save;
use crate::value::Sink;
use crate::{Failure, Outcome, Runtime};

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
