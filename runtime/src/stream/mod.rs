//! The standard streams, buffered.

mod decoding;
mod input;
mod output;
mod pieces;

use std::io;

pub use decoding::{Decoding, LineEnds};
pub(crate) use decoding::{InputPosition, Opening};
pub(crate) use input::Input;
pub(crate) use output::Output;
pub use pieces::{Malformed, PieceDecoder};

/// Repeats a read or write that was interrupted, or that a non-blocking stream was not ready for.
fn persist<T>(mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match operation() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            result => return result,
        }
    }
}
