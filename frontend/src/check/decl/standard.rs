//! Imports of the standard modules, such as `std:fs`.
//!
//! A module's source is checked as a file is, but as library code: it can call private natives, and traces leave it out.
//! Most exports are natives, and each of those is checked only when it is first mentioned, so an import costs little.

use std::mem::take;
use std::path::{Path, PathBuf};

use super::module::Imports;
use crate::check::context::Context;
use crate::check::messages::ImportError;
use crate::check::symbols::{Definition, Module, Symbol};
use crate::library::{Owner, StandardModule};
use crate::name::Name;
use crate::source::{FileId, Span};
use crate::syntax::ast::Ident;

impl Context<'_> {
    /// Gives its position among the modules; `None` after an error.
    pub(super) fn import_standard(&mut self, written: Ident, imports: &mut Imports) -> Option<usize> {
        let name = StandardModule::name_in(self.text(written.name));
        let Some(module) = name.and_then(|name| self.declarations.builtins.library.module(name)) else {
            self.report(written.span, ImportError::NoStandardModule(written.name));
            return None;
        };
        Some(self.standard_module(module, imports))
    }

    /// Checks a module that nothing imports.
    pub fn check_standard_module(&mut self, module: StandardModule) {
        let mut no_files = |_: &Path| Err(std::io::ErrorKind::NotFound.into());
        let mut imports = Imports::new(&mut no_files);
        imports.waiting.push((PathBuf::new(), FileId::default()));
        self.standard_module(module, &mut imports);
    }

    fn standard_module(&mut self, StandardModule { name, source }: StandardModule, imports: &mut Imports) -> usize {
        let path = format!("<std:{name}>");
        if let Some(position) = self.declarations.modules.position(Path::new(&path)) {
            return position;
        }
        let file = self.sources.add(path.as_str(), source);
        let (scopes, outer) = (take(self.scopes), self.declarations.builtins.size_correction.replace(0));
        self.declare_library_types(Span::new(file, 0, 0));
        let (module, _) = self.module(file, imports);
        *self.scopes = scopes;
        self.declarations.builtins.size_correction = outer;

        let position = self.declarations.modules.add(path.into(), Module { standard: Some(name), ..module });
        if self.options.index || self.options.repl {
            // Completion lists the exports.
            self.declare_all_natives(position);
        }
        position
    }

    /// If a standard module exports a native of this name, makes that one of its names: a declared function like any other.
    pub(super) fn declare_native(&mut self, module: usize, name: Name) {
        let Module { standard: Some(standard), names, .. } = self.declarations.modules.get(module) else { return };
        if !names.contains_key(&name)
            && let Some(id) = self.declarations.builtins.library.find(Some(Owner::Module(standard)), self.text(name))
        {
            let function = self.builtin_signature(id).function;
            let (symbol, span) = (Symbol::Function(function), self.program.functions[function].span);
            self.declarations.modules.add_export(module, Definition { name, symbol, span, imported: false });
        }
    }

    pub(super) fn declare_all_natives(&mut self, module: usize) {
        let Some(standard) = self.declarations.modules.get(module).standard else { return };
        let library = self.declarations.builtins.library.clone();
        for (_, native) in library.natives_of(standard) {
            let name = self.names.intern(native.name());
            self.declare_native(module, name);
        }
    }
}
