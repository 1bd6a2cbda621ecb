//! The names of an imported module, whether they are imported one by one or reached as in `shapes.area`.
//!
//! A module is no value: `shapes.area` is resolved here, and from then on is just another way to write a name.

use crate::check::context::Context;
use crate::check::messages::ImportError;
use crate::check::symbols::{Definition, Symbol};
use crate::name::Name;
use crate::syntax::ast::{self, AccessMode, Accessor, ExprKind, Ident, ImportItem};

impl Context<'_> {
    /// What an item of an import defines. `module` is `None` after an error.
    pub(super) fn imported(&mut self, module: Option<usize>, item: ImportItem, path: Ident) -> Definition {
        let local = item.local();
        let definition = match (module, item) {
            (None, _) => broken(local),
            (Some(module), ImportItem::All { .. }) => Definition { symbol: Symbol::Module(module), ..broken(local) },
            (Some(module), ImportItem::One { name, .. }) => self.exported(module, name, path.name),
        };
        Definition { name: local.name, ..definition }
    }

    /// What an expression names, if it is an access to a module.
    #[inline]
    pub fn qualified_value(&mut self, written: &ast::Expr) -> Option<(Ident, Definition)> {
        let ExprKind::Access { base, mode: AccessMode::Plain, accessor } = written.kind else { return None };
        let ExprKind::Name(name) = base.kind else { return None };
        self.qualified(Ident { name, span: base.span }, accessor)
    }

    /// What `module.accessor` names, if `module` is the name of one.
    pub fn qualified(&mut self, module: Ident, accessor: &Accessor) -> Option<(Ident, Definition)> {
        let Symbol::Module(position) = self.lookup(module.name)?.symbol else { return None };
        let key = match *accessor {
            Accessor::Key(key) => Some(key),
            Accessor::Missing(_) => None,
            Accessor::Index(..) | Accessor::Computed(_) => return None,
        };
        self.resolve(module);
        self.index_exports(accessor.span(), position);
        let Some(key) = key else { return Some((module, broken(module))) };
        let definition = self.exported(position, key, module.name);
        self.index_definition(key.span, definition.span);
        Some((key, definition))
    }

    /// A public name of a module, which messages call `path`.
    fn exported(&mut self, position: usize, ident: Ident, path: Name) -> Definition {
        self.declare_native(position, ident.name);
        let module = self.declarations.modules.get(position);
        let error = match module.names.get(&ident.name) {
            Some(&(definition, true)) => return Definition { imported: true, ..definition },
            None if module.broken => return broken(ident),
            Some(&(definition, false)) if !definition.imported && module.standard.is_none() => {
                ImportError::NotPublic { path, definition }
            }
            _ => {
                self.declare_all_natives(position);
                let public = self.declarations.modules.get(position).exports().map(|found| found.name).collect();
                ImportError::NotDeclared { path, name: ident.name, public }
            }
        };
        self.report(ident.span, error);
        broken(ident)
    }
}

fn broken(Ident { name, span }: Ident) -> Definition {
    Definition { name, symbol: Symbol::Broken, span, imported: true }
}
