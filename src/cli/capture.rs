//! Holds back what a program writes, until it is known whether anyone needs to see it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Write};

use counterpoint_runtime::platform::{StandardError, StandardOutput};

use super::console::tell;
use crate::options::Streams;

/// Only the end of longer output is kept, so that a test that prints without end cannot fill the memory.
const KEPT_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stream {
    Output,
    Error,
}

#[derive(Default)]
pub struct Capture(RefCell<Captured>);

#[derive(Default)]
struct Captured {
    /// In the order written, so that the two streams keep theirs.
    bytes: VecDeque<(Stream, u8)>,
    dropped: usize,
}

impl Capture {
    /// The streams of this process, with both outputs led here.
    pub fn streams(&self) -> Streams<'_> {
        Streams::inherit().stdout(Tap(self, Stream::Output)).stderr(Tap(self, Stream::Error))
    }

    pub fn discard(&self) {
        self.0.take();
    }

    /// Passes what has been captured on to the stream that it was meant for, and ends its last line.
    pub fn release(&self) {
        let Captured { mut bytes, dropped } = self.0.take();
        if dropped > 0 {
            tell(&format!("({dropped} bytes of earlier output are left out)\n"));
        }
        if let Some(&(stream, last)) = bytes.back()
            && last != b'\n'
        {
            bytes.push_back((stream, b'\n'));
        }
        for run in bytes.make_contiguous().chunk_by(|a, b| a.0 == b.0) {
            let text: Vec<u8> = run.iter().map(|&(_, byte)| byte).collect();
            _ = match run[0].0 {
                Stream::Output => StandardOutput.write_all(&text),
                Stream::Error => StandardError.write_all(&text),
            };
        }
    }
}

struct Tap<'a>(&'a Capture, Stream);

impl Write for Tap<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Self(Capture(captured), stream) = *self;
        let (mut captured, taken) = (captured.borrow_mut(), bytes.len().min(KEPT_BYTES));
        let excess = (captured.bytes.len() + taken).saturating_sub(KEPT_BYTES);
        captured.bytes.drain(..excess);
        captured.dropped += excess;
        captured.bytes.extend(bytes[..taken].iter().map(|&byte| (stream, byte)));
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
