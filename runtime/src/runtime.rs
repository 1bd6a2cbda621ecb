//! All the state that a running program has apart from its code and variables.
//!
//! It is built in layers, each of which knows only those before it: `heap` has bytes, `object` gives them the form of
//! strings, lists and tables, `value` gives those types, `json` reads and writes values, and `cell` reads them from pieces
//! of text. A [`Runtime`] adds the program's surroundings.

use std::io::{self, Read, Write};
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::time::Instant;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::library::Permission;
use counterpoint_frontend::types::{CellSource, TypeId};
use counterpoint_ir::layout::Schema;

use crate::cell::{RowType, RowTypes};
use crate::heap::{Heap, HeapOptions};
use crate::json::{self, Decoders, JsonOrigin};
use crate::stream::{Input, Output};
use crate::value::Store;
use crate::{Failure, Outcome};

/// The world as a program sees it.
pub struct Host<'io> {
    pub stdin: Box<dyn Read + 'io>,
    pub stdout: Box<dyn Write + 'io>,
    pub stderr: Box<dyn Write + 'io>,
    /// Flushes standard output at each newline, as a terminal needs.
    pub flush_lines: bool,
    /// The path of the main file.
    pub script: String,
    pub arguments: Vec<String>,
    pub denied: Vec<Permission>,
}

/// No input, no arguments, and output that goes nowhere.
impl Default for Host<'_> {
    fn default() -> Self {
        Self {
            stdin: Box::new(io::empty()),
            stdout: Box::new(io::sink()),
            stderr: Box::new(io::sink()),
            flush_lines: false,
            script: String::new(),
            arguments: Vec::new(),
            denied: Vec::new(),
        }
    }
}

pub struct Runtime<'io> {
    pub(crate) store: Store<'io>,
    json_decoders: Decoders,
    row_types: RowTypes,
    pub(crate) stdin: Input<'io>,
    pub(crate) script: String,
    pub(crate) arguments: Vec<String>,
    denied: Vec<Permission>,
    pub(crate) random: fastrand::Rng,
    pub(crate) started: Instant,
    /// Fails if the run has been asked to stop. A native that waits calls it now and then.
    pub(crate) poll: Rc<dyn Fn() -> Outcome<()>>,
}

impl<'io> Runtime<'io> {
    pub fn new(schema: Schema, host: Host<'io>, options: HeapOptions) -> Outcome<Self> {
        let stdout = Output::new(host.stdout, "standard output", host.flush_lines);
        let stderr = Output::new(host.stderr, "standard error", true);
        Ok(Self {
            store: Store::new(schema, Heap::new(options)?, stdout, stderr),
            json_decoders: Decoders::default(),
            row_types: RowTypes::default(),
            stdin: Input::new(host.stdin, "standard input"),
            script: host.script,
            arguments: host.arguments,
            denied: host.denied,
            random: fastrand::Rng::new(),
            started: Instant::now(),
            poll: Rc::new(|| Ok(())),
        })
    }

    /// The same runtime, for what keeps it without naming the lifetime of its streams.
    #[inline(always)]
    pub(crate) fn shortened<'a>(&'a mut self) -> &'a mut Runtime<'a> {
        // SAFETY: nothing in this crate replaces the streams.
        unsafe { &mut *std::ptr::from_mut(self).cast::<Runtime<'a>>() }
    }

    /// Error 3503 if any of these is denied.
    #[inline]
    pub fn require(&self, needs: &[Permission]) -> Outcome<()> {
        needs.iter().find(|need| self.denied.contains(need)).map_or(Ok(()), |&need| Err(denied(need)))
    }

    /// A payload of the type.
    pub(crate) fn parse_json(
        &mut self,
        text: &str,
        origin: JsonOrigin,
        ty: TypeId,
        null_as_absent: bool,
    ) -> Outcome<u64> {
        json::parse(&mut self.store, &mut self.json_decoders, text, origin, ty, null_as_absent)
    }

    #[inline]
    pub(crate) fn row_type(&mut self, ty: TypeId, source: CellSource) -> Outcome<&'static RowType> {
        self.row_types.of(&mut self.store, &mut self.json_decoders, ty, source)
    }

    /// Has buffered output written even if a signal ends the process. It must be going to the process's standard output.
    pub fn flush_on_signals(&mut self) {
        self.stdout.flush_on_signals();
    }

    /// Writes out what standard output has buffered.
    pub fn flush(&mut self) -> Outcome<()> {
        self.stdout.flush()
    }

    /// Writes out what standard output and every open file have buffered. It also fails for a file that could not be
    /// flushed when it was collected.
    #[inline]
    pub fn flush_all(&mut self) -> Outcome<()> {
        if self.stdout.is_flushed() && !self.heap.has_resources() {
            return Ok(());
        }
        let files = self.heap.flush_resources();
        self.flush().and(files)
    }
}

#[cold]
fn denied(permission: Permission) -> Box<Failure> {
    let (action, name) = match permission {
        Permission::Read => ("Reading files", "read"),
        Permission::Write => ("Writing files", "write"),
        Permission::Env => ("Reading the environment", "env"),
        Permission::Run => ("Running other programs", "run"),
    };
    Failure::new(Code::Denied, format!("{action} is not allowed: the permission `{name}` is denied."))
}

/// Nearly all that is asked of a runtime is asked of its store.
impl<'io> Deref for Runtime<'io> {
    type Target = Store<'io>;

    #[inline(always)]
    fn deref(&self) -> &Store<'io> {
        &self.store
    }
}

impl<'io> DerefMut for Runtime<'io> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Store<'io> {
        &mut self.store
    }
}
