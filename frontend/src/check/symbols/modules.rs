//! The modules that have been imported, and the names that each declares.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::scopes::{Definition, Symbol};
use crate::name::Name;
use crate::source::{FileId, Sources};

#[derive(Default)]
pub(crate) struct Modules {
    list: Vec<Module>,
    by_identity: FxHashMap<PathBuf, usize>,
}

pub(crate) struct Module {
    /// Every top-level name, and whether it is public.
    pub names: FxHashMap<Name, (Definition, bool)>,
    /// It did not parse, so it may have names that are not listed.
    pub broken: bool,
    pub file: FileId,
    /// The positions of the modules that it imports, which all come before it.
    pub imports: Vec<usize>,
    /// Its name, if it is a standard module. The natives that it exports join `names` as they are mentioned.
    pub standard: Option<&'static str>,
}

impl Module {
    pub fn exports(&self) -> impl Iterator<Item = Definition> {
        self.names.values().filter(|(_, public)| *public).map(|&(definition, _)| definition)
    }
}

impl Modules {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, position: usize) -> &Module {
        &self.list[position]
    }

    pub fn add_export(&mut self, position: usize, definition: Definition) {
        self.list[position].names.insert(definition.name, (definition, true));
    }

    pub fn is_standard(&self, file: FileId) -> bool {
        self.list.iter().any(|module| module.file == file && module.standard.is_some())
    }

    pub fn position(&self, identity: &Path) -> Option<usize> {
        self.by_identity.get(identity).copied()
    }

    /// Gives its position.
    pub fn add(&mut self, identity: PathBuf, module: Module) -> usize {
        self.by_identity.insert(identity, self.list.len());
        self.list.push(module);
        self.list.len() - 1
    }

    pub fn truncate(&mut self, len: usize) {
        self.list.truncate(len);
        self.by_identity.retain(|_, position| *position < len);
    }

    /// What an import could still bring into scope.
    pub fn public_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.by_identity.values().flat_map(|&position| self.list[position].exports()).map(|export| export.symbol)
    }

    /// Forgets each module whose file has changed, and those that import it, so that the next import reads them again.
    pub fn forget_edited(&mut self, sources: &Sources, load: &mut dyn FnMut(&Path) -> io::Result<Vec<u8>>) {
        let mut is_unchanged = |file: FileId| {
            let (path, mut fresh) = (sources.path(file), Sources::new());
            let read = load(Path::new(path)).ok().and_then(|bytes| fresh.add_bytes(path, bytes).ok());
            read.is_some_and(|read| fresh.text(read) == sources.text(file))
        };
        let mut is_current = vec![false; self.list.len()];
        self.by_identity.values().for_each(|&position| is_current[position] = true);
        for (position, module) in self.list.iter().enumerate() {
            is_current[position] = is_current[position]
                && module.imports.iter().all(|&import| is_current[import])
                && (module.standard.is_some() || is_unchanged(module.file));
        }
        self.by_identity.retain(|_, position| is_current[*position]);
    }
}
