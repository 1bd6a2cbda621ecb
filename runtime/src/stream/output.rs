//! Buffered output.

use std::io::{self, Write};

use counterpoint_frontend::diagnostic::{Code, cause_of};

use super::persist;
use crate::{Failure, Outcome};

const BUFFER_SIZE: usize = 32 << 10;

pub struct Output<'io> {
    writer: Box<dyn Write + 'io>,
    name: &'static str,
    flush_lines: bool,
    buffer: Vec<u8>,
}

impl<'io> Output<'io> {
    pub fn new(writer: Box<dyn Write + 'io>, name: &'static str, flush_lines: bool) -> Self {
        Self { writer, name, flush_lines, buffer: Vec::new() }
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Outcome<()> {
        if self.buffer.len() + bytes.len() > BUFFER_SIZE {
            self.flush()?;
            if bytes.len() > BUFFER_SIZE {
                return send(&mut self.writer, self.name, bytes);
            }
        }
        self.buffer.extend_from_slice(bytes);
        if self.flush_lines && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    /// What cannot be written is dropped, so that the failure is reported once.
    pub fn flush(&mut self) -> Outcome<()> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        let sent = send(&mut self.writer, self.name, &self.buffer);
        self.buffer.clear();
        sent
    }
}

fn send(writer: &mut dyn Write, name: &str, mut bytes: &[u8]) -> Outcome<()> {
    let mut send_all = || {
        while !bytes.is_empty() {
            match persist(|| writer.write(bytes))? {
                0 => return Err(io::ErrorKind::StorageFull.into()),
                written => bytes = &bytes[written..],
            }
        }
        persist(|| writer.flush())
    };
    send_all().map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Box::new(Failure::ClosedOutput),
        _ => Failure::new(Code::Io, format!("Cannot write to {name}: {}.", cause_of(&error))),
    })
}
