//! The standard modules, such as `std:fs`, as the checker is handed them.

use super::{BuiltinId, Declaration, Library, Owner};

/// A module that is part of the binary. It exports what its source makes public, and the natives that it owns.
#[derive(Clone, Copy)]
pub struct StandardModule {
    /// What follows `std:`.
    pub name: &'static str,
    pub source: &'static str,
}

impl StandardModule {
    /// The name in an import's path, if that is `std:` and a plain word.
    pub fn name_in(path: &str) -> Option<&str> {
        path.strip_prefix("std:").filter(|name| crate::syntax::is_plain_word(name))
    }

    /// Whether a line of its source starts a public declaration of this name.
    fn declares(self, name: &str) -> bool {
        let declared = |line: &'static str| {
            let (_keyword, rest) = line.strip_prefix("public ")?.split_once(' ')?;
            rest.split([' ', '(', '<', ':']).next()
        };
        self.source.lines().any(|line| declared(line) == Some(name))
    }
}

impl Library {
    pub(crate) fn module(&self, name: &str) -> Option<StandardModule> {
        self.modules.iter().copied().find(|module| module.name == name)
    }

    /// The natives that a standard module exports.
    pub fn natives_of(&self, module: &'static str) -> impl Iterator<Item = (BuiltinId, &Declaration)> {
        self.iter().filter(move |(_, native)| native.owner == Some(Owner::Module(module)))
    }

    /// The first standard module that exports a name.
    pub(crate) fn exporter_of(&self, name: &str) -> Option<StandardModule> {
        let has_native = |module: &StandardModule| self.find(Some(Owner::Module(module.name)), name).is_some();
        self.modules.iter().copied().find(|module| has_native(module) || module.declares(name))
    }
}
