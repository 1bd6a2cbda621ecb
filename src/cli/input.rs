//! Finds, reads and compiles the source files that a command names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use counterpoint_frontend::diagnostic::Diagnostic as Problem;
use counterpoint_frontend::source::{self, FileId, Sources, is_source};
use counterpoint_runtime::platform::StandardInput;
use walkdir::{DirEntry, WalkDir};

use super::console::{Reported, Reporter, Stop};
use crate::diagnostic::Diagnostic;
use crate::options::CompileOptions;
use crate::program::Program;

/// A file's name as messages give it, and its bytes.
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, Stop> {
        let name = if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let read = if is_stdin(path) { source::read(StandardInput) } else { source::read_file(path) };
        let bytes = read.map_err(|error| Stop::io(&format!("read {name}"), &error))?;
        Ok(Self { name, bytes })
    }

    /// Decodes the file for work that needs no more than its syntax, and shows whatever errors that finds.
    pub fn inspect<T>(
        self,
        reporter: Reporter,
        work: impl FnOnce(&Sources, FileId) -> Result<T, Vec<Problem>>,
    ) -> Result<T, Stop> {
        let mut sources = Sources::new();
        let file = sources.add_bytes(self.name, self.bytes).map_err(|undecodable| vec![undecodable]);
        file.and_then(|file| work(&sources, file))
            .map_err(|problems| reporter.fail(&Diagnostic::all(problems, &Arc::new(sources))))
    }

    /// Compiles the file, and shows its errors and warnings.
    pub fn compile(self, options: &CompileOptions, reporter: Reporter) -> Result<Program, Stop> {
        let program = Program::compile(&self.name, self.bytes, options).map_err(|errors| reporter.fail(&errors))?;
        reporter.show(program.warnings());
        Ok(program)
    }

    /// Like [`Source::compile`], but leaves out what has been shown for an earlier file, such as an error in a module
    /// that both import.
    pub fn compile_one_of_many(
        self,
        options: &CompileOptions,
        reporter: Reporter,
        reported: &mut Reported,
    ) -> Result<Program, Stop> {
        let program = Program::compile(&self.name, self.bytes, options)
            .map_err(|errors| reporter.fail(&reported.keep_new(&errors)))?;
        reporter.show(&reported.keep_new(program.warnings()));
        Ok(program)
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The files named, and the wanted source files under the directories named, hidden ones aside.
pub fn find(paths: &[PathBuf], wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>, Stop> {
    let visible = |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(visible) {
            let entry = entry.map_err(|error| Stop::Usage(format!("cannot search {}: {error}", path.display())))?;
            if is_source(entry.path()) && wanted(entry.path()) && entry.path().is_file() {
                files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
            }
        }
    }
    Ok(files)
}
