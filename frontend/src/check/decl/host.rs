//! The modules of a host that embeds the language.
//!
//! Such a module is checked as any file is, and has no more rights than one. Then its functions become natives, whose
//! numbers follow those of the library's, and whose written bodies are never lowered.

use crate::check::context::Context;
use crate::hir::{BuiltinBody, ExprKind, FunctionId, NativeId};
use crate::library::{Declaration, Implementation};

impl Context<'_> {
    /// Makes natives of the functions of a module, and adds them to those that have been numbered.
    pub(super) fn declare_host_functions(&mut self, top_level: FunctionId, numbered: &mut Vec<FunctionId>) {
        let is_native =
            |(_, declaration): &(_, &Declaration)| matches!(declaration.implementation, Implementation::Native(..));
        let first = self.declarations.builtins.library.iter().filter(is_native).count();
        let body = self.program.functions[top_level].body;
        let ExprKind::Block { functions, .. } = &self.program.exprs[body].kind else { return };
        for &function in functions {
            let native = NativeId::from_u32((first + numbered.len()) as u32);
            self.program.builtins.insert(function, BuiltinBody::Native(native));
            numbered.push(function);
        }
        // Traces leave out standard modules, and now this one. An error is thus reported at the script's call.
        self.program.standard_modules.push(top_level);
    }
}
