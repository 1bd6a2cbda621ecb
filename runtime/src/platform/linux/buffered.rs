//! Buffered files that are written out even if a signal ends the process.
//!
//! The buffers are in a table of their thread, where the signal's handler finds them. The table is only ever used with
//! that handler postponed, so it never sees a buffer half changed.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, RawFd};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::postpone::{is_ending, postponing};

const BUFFER_SIZE: usize = 32 << 10;

thread_local! {
    /// It has no destructor, since registering one is not allowed in a signal handler.
    static OPEN: ManuallyDrop<RefCell<FxHashMap<RawFd, Open>>> =
        const { ManuallyDrop::new(RefCell::new(FxHashMap::with_hasher(FxBuildHasher))) };
}

struct Open {
    file: File,
    buffer: Vec<u8>,
}

/// Dropping it closes the file, and loses what has not been flushed.
pub struct BufferedFile {
    descriptor: RawFd,
    thread: PhantomData<*const ()>,
}

impl BufferedFile {
    pub fn new(file: File) -> Self {
        let descriptor = file.as_raw_fd();
        with_table(|table| table.insert(descriptor, Open { file, buffer: Vec::new() }));
        Self { descriptor, thread: PhantomData }
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.with_open(|open| {
            for piece in bytes.chunks(BUFFER_SIZE) {
                open.buffer.extend_from_slice(piece);
                if open.buffer.len() >= BUFFER_SIZE {
                    open.flush()?;
                }
                if is_ending() {
                    break;
                }
            }
            Ok(())
        })
    }

    /// What cannot be written is dropped, so that the failure is reported once.
    pub fn flush(&mut self) -> io::Result<()> {
        self.with_open(Open::flush)
    }

    #[inline]
    fn with_open(&self, work: impl FnOnce(&mut Open) -> io::Result<()>) -> io::Result<()> {
        with_table(|table| work(table.get_mut(&self.descriptor).ok_or(ErrorKind::NotFound)?))
    }
}

impl Drop for BufferedFile {
    fn drop(&mut self) {
        with_table(|table| {
            table.remove(&self.descriptor);
            if table.is_empty() {
                table.shrink_to_fit();
            }
        });
    }
}

impl Open {
    /// Once a signal is waiting, the rest is left to its handler, which does not wait for ever on a stalled pipe.
    fn flush(&mut self) -> io::Result<()> {
        while !self.buffer.is_empty() && !is_ending() {
            match self.file.write(&self.buffer) {
                Ok(written @ 1..) => drop(self.buffer.drain(..written)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                failed => {
                    self.buffer.clear();
                    return Err(failed.err().unwrap_or(ErrorKind::StorageFull.into()));
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn with_table<T>(work: impl FnOnce(&mut FxHashMap<RawFd, Open>) -> T) -> T {
    postponing(|| OPEN.with(|table| work(&mut table.borrow_mut())))
}

/// For the handler of a signal that ends the process. It neither allocates nor locks.
pub(super) fn write_all_out() {
    OPEN.with(|table| {
        for Open { file, buffer } in table.try_borrow().iter().flat_map(|table| table.values()) {
            _ = (&*file).write_all(buffer);
        }
    });
}
