//! What a native holds the program's values by. Each handle is good for one call, `'h`.

use std::marker::PhantomData;
use std::ops::Deref;

use counterpoint_frontend::types::TypeId;

use crate::object::{Piece, Text};

/// Ties a handle to its call, and to its thread.
pub(super) type Call<'h> = PhantomData<*const &'h ()>;

/// A `str`. A native that only reads one can take a `&str` instead.
#[derive(Clone, Copy)]
pub struct Str<'h>(pub(super) Text, pub(super) Call<'h>);

/// A value of any type.
#[derive(Clone, Copy)]
pub struct Any<'h> {
    pub(super) ty: u64,
    pub(super) payload: u64,
    pub(super) call: Call<'h>,
}

/// A list that may only be read.
#[derive(Clone, Copy)]
pub struct List<'h> {
    pub(super) reference: u64,
    pub(super) item: TypeId,
    pub(super) call: Call<'h>,
}

/// A `mut` list.
#[derive(Clone, Copy)]
pub struct ListMut<'h>(pub(super) List<'h>);

/// A type argument of the call.
#[derive(Clone, Copy)]
pub struct Type<'h>(pub(super) TypeId, pub(super) Call<'h>);

/// A result that the [`Context`](super::Context) has built: a list, a tuple, a record or the like.
pub struct Made<'h> {
    pub(super) ty: TypeId,
    pub(super) payload: u64,
    pub(super) call: Call<'h>,
}

impl<'h> Str<'h> {
    #[inline(always)]
    pub fn as_str(self) -> &'h str {
        self.0.as_str()
    }

    /// All of it, in the form that is fastest to search, split and copy.
    #[inline(always)]
    pub fn piece(self) -> Piece<'h> {
        self.0.piece()
    }
}

impl Deref for Str<'_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}
