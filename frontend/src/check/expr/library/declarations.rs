//! Parses and checks a built-in's declaration, the first time that it is mentioned.
//!
//! Every kind of built-in becomes a function of the program that has no parent, and is checked as any other is. Its text
//! becomes a source file of its own, named `<print>` or the like.

use std::sync::Arc;

use crate::check::context::Context;
use crate::check::symbols::{BuiltinSignature, Definition, Symbol};
use crate::diagnostic::Diagnostic;
use crate::hir::{BuiltinBody, FunctionId, FunctionKind};
use crate::library::{BuiltinId, COUNT_TYPE, Constraint, Declaration, Implementation};
use crate::source::Span;
use crate::syntax::ast::{self, Binding, Body, FunctionDecl, StmtKind};
use crate::syntax::{self, Arena, ParseOptions};
use crate::types::{FunctionType, Type, TypeId};

impl Context<'_> {
    pub fn declaration_of(&self, id: BuiltinId) -> &Declaration {
        &self.declarations.builtins.library[id]
    }

    /// Checks every built-in and standard module, mentioned or not.
    pub fn whole_library(mut self) -> Vec<Diagnostic> {
        let library = self.declarations.builtins.library.clone();
        let first = self.program.exprs.next_key();
        library.iter().for_each(|(id, _)| _ = self.builtin_signature(id));
        self.lint_expressions(first, None);
        library.modules.iter().for_each(|&module| self.check_standard_module(module));
        self.diagnostics.finish()
    }

    #[inline]
    pub(in crate::check) fn builtin_signature(&mut self, id: BuiltinId) -> Arc<BuiltinSignature> {
        self.declarations.builtins.signatures[id].clone().unwrap_or_else(|| self.check_builtin(id))
    }

    #[cold]
    fn check_builtin(&mut self, id: BuiltinId) -> Arc<BuiltinSignature> {
        let declaration = self.declaration_of(id).clone();
        let file = self.sources.add(format!("<{}>", declaration.path()), declaration.statement());
        let arena = Arena::new();
        let parsed = syntax::parse(&arena, self.names, file, self.sources.text(file), ParseOptions::default());
        let [ast::Stmt { kind: StmtKind::Function(written), span }] = *parsed.root.statements else {
            panic!("the declaration of `{}` is not one function: {:?}", declaration.path(), parsed.diagnostics);
        };

        let (first_diagnostic, first_expr) = (self.diagnostics.count(), self.program.exprs.len());
        let outer = self.declarations.builtins.size_correction.replace(0);
        let signature = self.in_isolation(&parsed.root, |this| {
            let signature = Arc::new(this.builtin_header(id, written, span));
            // It is known before the body is checked, since that may mention it.
            this.declarations.builtins.signatures[id] = Some(signature.clone());
            this.builtin_body(signature.function, declaration.implementation, written);
            this.resolve_captures();
            signature
        });
        let added = (self.program.exprs.len() - first_expr).cast_signed();
        let outer = outer.map(|correction| correction - added);
        let correction = std::mem::replace(&mut self.declarations.builtins.size_correction, outer).unwrap_or(0);
        if let Some(BuiltinBody::Source { size }) = self.program.builtins.get_mut(&signature.function) {
            *size = (added + correction).cast_unsigned();
        }
        self.diagnostics.add_syntax_errors(first_diagnostic, parsed, self.sources);
        signature
    }

    /// Puts in scope the types that only the library can name.
    pub(in crate::check) fn declare_library_types(&mut self, span: Span) {
        // A constraint is checked at each call, and to the body it is no bound at all.
        let constraints = Constraint::ALL.map(|(name, _)| (name, TypeId::ANYTHING));
        for (name, ty) in constraints.into_iter().chain([(COUNT_TYPE, self.types.any_count())]) {
            let name = self.names.intern(name);
            self.scopes.push(Definition { name, symbol: Symbol::Parameter(ty), span, imported: true });
        }
    }

    fn builtin_header(&mut self, id: BuiltinId, written: &FunctionDecl, span: Span) -> BuiltinSignature {
        self.declare_library_types(span);
        let function = self.new_function(FunctionKind::Declared, Some(written.name.name), span);
        self.program.functions[function].parent = None;
        self.declared_signature(function, written);

        let FunctionType { parameters, result } = self.program.signature(function, self.types);
        let receivers = usize::from(self.declaration_of(id).is_method());
        let (receiver, parameters) = parameters.split_at(receivers);
        let written_parameters = &written.function.parameters[receivers..];
        let mut parameters: Box<[_]> = parameters.into();
        for (parameter, _) in parameters.iter_mut().zip(written_parameters).filter(|(_, written)| written.optional) {
            parameter.ty = self.types.without_member(parameter.ty, TypeId::NULL);
        }

        let all = &self.program.functions[function].type_parameters;
        let from_receiver = match receiver.first().map(|receiver| self.types.get(receiver.ty)) {
            Some(Type::Collection(of)) => [of.key, of.value].map(|ty| all.contains(&ty).then_some(ty)),
            _ => [None; 2],
        };
        let is_kept = |written: &&Binding| written.default.is_none() && !(written.optional && written.key.is_some());
        BuiltinSignature {
            id,
            function,
            from_receiver,
            own: all.iter().copied().filter(|&parameter| !from_receiver.contains(&Some(parameter))).collect(),
            call: FunctionType { parameters, result },
            value_parameters: written_parameters.iter().take_while(is_kept).count(),
        }
    }

    fn builtin_body(&mut self, function: FunctionId, implementation: Implementation, written: &FunctionDecl) {
        match implementation {
            Implementation::Primitive(..) => {}
            Implementation::Native(native, _) => {
                self.program.builtins.insert(function, BuiltinBody::Native(native));
                // Its parameters and their defaults are all that is checked: the body is one that never finishes.
                let span = written.name.span;
                let body = Body::Block(ast::Block { statements: &[ast::Stmt { kind: StmtKind::Error, span }], span });
                self.declared_body(
                    function,
                    &FunctionDecl { function: ast::Function { body, ..written.function }, ..*written },
                );
            }
            Implementation::Source => {
                self.program.builtins.insert(function, BuiltinBody::Source { size: 0 });
                self.declared_body(function, written);
            }
        }
    }
}
