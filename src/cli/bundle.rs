//! A program that needs no files: the text of each module, and where each of its imports led.
//!
//! Imports are replayed, not resolved again, so links and folders mean what they meant to the build.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use counterpoint_frontend::check::{Loader, Resolved};
use counterpoint_frontend::source::FileId;
use serde::{Deserialize, Serialize};

use super::flags::PermissionFlags;
use crate::diagnostic::Diagnostic;
use crate::loader::without_dots;
use crate::options::CompileOptions;
use crate::program::Program;

#[derive(Serialize, Deserialize)]
pub struct Bundle {
    main: String,
    /// Each module, by the name that messages give it.
    modules: BTreeMap<String, Module>,
    pub permissions: PermissionFlags,
}

#[derive(Serialize, Deserialize)]
struct Module {
    text: String,
    /// The name of the module for each path that is written in an import, unless that is a built-in one.
    imports: BTreeMap<String, String>,
}

impl Bundle {
    pub fn of(program: &Program, permissions: PermissionFlags) -> Self {
        let (sources, main) = (&program.sources, FileId::default());
        let main_path = Path::new(sources.path(main));
        // Names stay as `run` gives them, unless they would tell where the builder keeps the program.
        let is_in_current_folder =
            main_path.components().all(|part| matches!(part, Component::CurDir | Component::Normal(_)));
        let base = main_path.parent().filter(|_| !is_in_current_folder).unwrap_or(Path::new("."));

        let (mut names, mut modules) = (BTreeMap::new(), BTreeMap::new());
        for file in [main].into_iter().chain(program.imports.iter().map(|import| import.file)) {
            names.entry(file).or_insert_with(|| {
                let mut name = relative(Path::new(sources.path(file)), base).display().to_string();
                // Through a link, two files can seem to be in one place.
                while modules.contains_key(&name) {
                    name.push('\'');
                }
                modules.insert(name.clone(), Module { text: sources.text(file).to_owned(), imports: BTreeMap::new() });
                name
            });
        }
        for import in &program.imports {
            if let Some(importer) = modules.get_mut(&names[&import.importer]) {
                importer
                    .imports
                    .insert(program.schema.names.text(import.written).to_owned(), names[&import.file].clone());
            }
        }
        Self { main: names[&main].clone(), modules, permissions }
    }

    pub fn compile(&mut self) -> Result<Program, Vec<Diagnostic>> {
        let main = self.main.clone();
        let text = self.read(Path::new(&main)).unwrap_or_default();
        Program::compile_with(&main, text, &CompileOptions::default(), self)
    }

    fn module(&self, name: &Path) -> Option<&Module> {
        self.modules.get(name.to_str()?)
    }
}

impl Loader for Bundle {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self.module(path).map(|module| module.text.clone().into_bytes()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn resolve(&mut self, importer: &Path, written: &str) -> Resolved {
        let name = self.module(importer).and_then(|importer| importer.imports.get(written));
        name.map_or(Resolved::BuiltIn, |name| Resolved::File { path: name.into(), is_beside_link: false })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// The way from the folder `base` to `path`, judging by their names alone.
fn relative(path: &Path, base: &Path) -> PathBuf {
    let [path, base] =
        [path, base].map(|path| without_dots(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned())));
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    base.components().skip(shared).map(|_| Component::ParentDir).chain(path.components().skip(shared)).collect()
}
