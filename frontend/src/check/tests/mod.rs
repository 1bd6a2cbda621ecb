//! Tests of what scripts cannot show: the wording of messages, sessions of several files, and the index.

mod index;
mod messages;
mod scale;
mod sessions;

use std::io;
use std::path::Path;

use super::{Checked, Checker, Options, Tables};
use crate::diagnostic::render;
use crate::name::Names;
use crate::source::{FileId, Sources};
use crate::types::Types;

struct Session {
    checker: Checker,
    sources: Sources,
    names: Names,
    types: Types,
    /// The files that can be imported, by path.
    files: Vec<(&'static str, &'static str)>,
    entry: FileId,
}

impl Session {
    fn new(options: Options) -> Self {
        let (sources, names, types) = Default::default();
        Self { checker: Checker::new(options), sources, names, types, files: Vec::new(), entry: FileId::default() }
    }

    fn check(&mut self, text: &str) -> Checked {
        self.entry = self.sources.add("main.cp", text);
        let tables = Tables { sources: &mut self.sources, names: &mut self.names, types: &mut self.types };
        self.checker.check(tables, self.entry, &mut |path: &Path| {
            let file = self.files.iter().find(|(known, _)| Path::new(known) == path);
            file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
        })
    }

    fn codes(&mut self, text: &str) -> Vec<u16> {
        self.check(text).diagnostics.iter().map(|diagnostic| diagnostic.code.number()).collect()
    }

    fn rendered(&mut self, text: &str) -> String {
        self.check(text).diagnostics.iter().map(|diagnostic| render(diagnostic, &self.sources, false)).collect()
    }
}
