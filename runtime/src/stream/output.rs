//! Buffered output.
//!
//! When the reader goes away, the program is not ended at once: it may be about to write a file, or to exit with a status
//! that matters. The unread bytes stay in the buffer, and the program is ended when they overflow it.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use counterpoint_frontend::diagnostic::{Code, cause_of};

use super::persist;
use crate::platform::rescue;
use crate::{Failure, Outcome};

const BUFFER_SIZE: usize = 32 << 10;

pub struct Output<'io> {
    writer: Box<dyn Write + 'io>,
    name: &'static str,
    flush_lines: bool,
    is_rescued: bool,
    buffer: Vec<u8>,
    /// How much of the buffer the last flush found no reader for.
    unread: usize,
}

impl<'io> Output<'io> {
    pub fn new(writer: Box<dyn Write + 'io>, name: &'static str, flush_lines: bool) -> Self {
        Self { writer, name, flush_lines, is_rescued: false, buffer: Vec::new(), unread: 0 }
    }

    /// Whether somebody is likely to be watching.
    pub fn is_interactive(&self) -> bool {
        self.flush_lines
    }

    #[inline]
    pub fn is_flushed(&self) -> bool {
        self.buffer.is_empty()
    }

    pub fn flush_on_signals(&mut self) {
        // With all the room that it will need, the buffer never moves.
        self.buffer.reserve(BUFFER_SIZE);
        self.is_rescued = true;
        rescue::install();
    }

    /// Tells the signal handler how much of the buffer is still to be written.
    #[inline]
    fn publish(&self, length: usize) {
        if self.is_rescued {
            rescue::publish(&self.buffer[..length]);
        }
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Outcome<()> {
        if self.buffer.len() + bytes.len() > BUFFER_SIZE {
            self.drain()?;
            if bytes.len() > BUFFER_SIZE {
                return send(&mut self.writer, self.name, bytes);
            }
        }
        self.buffer.extend_from_slice(bytes);
        self.publish(self.buffer.len());
        if self.flush_lines && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    /// Writes out the buffer. It is no failure that the reader has gone.
    pub fn flush(&mut self) -> Outcome<()> {
        match self.send_buffer() {
            Err(failure) if *failure == Failure::ClosedOutput => {
                self.unread = self.buffer.len();
                Ok(())
            }
            sent => {
                self.clear();
                sent
            }
        }
    }

    /// Writes out the buffer before a wait for input. A filter that goes on printing for nobody is ended here, since slow
    /// input might take hours to fill the buffer.
    pub fn flush_before_input(&mut self) -> Outcome<()> {
        if (1..self.buffer.len()).contains(&self.unread) { self.drain() } else { self.flush() }
    }

    /// Empties the buffer. What cannot be written is dropped, so that the failure is reported once.
    fn drain(&mut self) -> Outcome<()> {
        let sent = self.send_buffer();
        self.clear();
        sent
    }

    fn send_buffer(&mut self) -> Outcome<()> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        self.publish(0);
        // A host's writer may panic, and a later call must not send the same bytes again.
        catch_unwind(AssertUnwindSafe(|| send(&mut self.writer, self.name, &self.buffer))).unwrap_or_else(|panic| {
            self.clear();
            resume_unwind(panic)
        })
    }

    fn clear(&mut self) {
        self.buffer.clear();
        self.unread = 0;
    }
}

impl Drop for Output<'_> {
    fn drop(&mut self) {
        self.publish(0);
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
