//! The standard streams, buffered.

mod input;
mod output;

use std::io;

pub(crate) use input::Input;
pub(crate) use output::Output;

/// What the system says went wrong, without its error number.
pub(crate) fn cause_of(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}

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
