//! Tests of what scripts cannot show: the wording of messages, sessions of several files, and the index. They are
//! in this crate because the checker must be handed the library.

mod index;
mod messages;
mod scale;
mod sessions;

use std::io;
use std::path::Path;

use counterpoint_frontend::check::{Checked, Checker, Options, Tables};
use counterpoint_frontend::diagnostic::render;
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::{FileId, Sources};
use counterpoint_frontend::types::Types;
use counterpoint_library::Builtins;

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
        Self {
            checker: Checker::new(options, Builtins::standard().library.clone()),
            sources,
            names,
            types,
            files: Vec::new(),
            entry: FileId::default(),
        }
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
