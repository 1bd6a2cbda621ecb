//! What a native may keep between calls: a [`Resource`], attached to an object of a class.
//!
//! The object is the handle. Every call that uses the resource is given the object itself, and so keeps it alive.

use std::cell::RefCell;
use std::io::{self, Read};
use std::rc::Rc;

use super::{Any, Context, Decoding, Resource, Str};
use crate::platform::is_out_of_descriptors;
use crate::stream::Input;
use crate::{Failure, Outcome};

/// Reads a stream as `read_line` reads standard input.
pub struct LineReader(Input<'static>);

impl LineReader {
    /// Errors call the stream by this name.
    pub fn new(reader: impl Read + 'static, name: String) -> Self {
        Self(Input::new(Box::new(reader), name))
    }
}

impl<'h> Context<'h> {
    /// Keeps a resource until it is detached, or its owner is collected.
    pub fn attach(&mut self, owner: Any<'h>, resource: impl Resource) -> Outcome<()> {
        let heap = &mut self.runtime().heap;
        heap.object_around(owner.payload).ok_or_else(|| Failure::internal("the owner of a resource is no object"))?;
        heap.attach(owner.payload, resource);
        Ok(())
    }

    /// The resource of an object, unless it has been detached.
    #[inline]
    pub fn attached<R: Resource>(&mut self, owner: Any<'h>) -> Option<Rc<RefCell<R>>> {
        self.runtime().heap.attached(owner.payload)
    }

    /// Flushes and drops the resource of an object, if it still has one. That must not be borrowed.
    pub fn detach(&mut self, owner: Any<'h>) -> Outcome<()> {
        self.runtime().heap.detach(owner.payload)
    }

    /// Does something that opens files. If descriptors have run out, it closes the files that the program has abandoned,
    /// and does it again.
    pub fn with_descriptors<T>(&mut self, mut open: impl FnMut() -> io::Result<T>) -> io::Result<T> {
        match open() {
            Err(error) if self.reclaim_descriptors(&error) => open(),
            opened => opened,
        }
    }

    /// If an error says that descriptors have run out, closes the files that are abandoned. Gives whether to try again.
    pub fn reclaim_descriptors(&mut self, error: &io::Error) -> bool {
        is_out_of_descriptors(error) && self.runtime().heap.reclaim_resources()
    }

    /// The next line, without its line end.
    #[inline]
    pub fn next_line(&mut self, reader: &mut LineReader, decoding: Decoding) -> Outcome<Option<Str<'h>>> {
        let runtime = self.runtime();
        let limit = runtime.longest_text();
        reader.0.line(decoding, &mut runtime.store.stdout, limit)?.map(|line| self.text(line)).transpose()
    }
}
