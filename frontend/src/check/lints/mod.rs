//! Finds code that the language allows, but that is very likely a mistake. Each check starts with a test that costs next
//! to nothing and that ordinary code fails.
//!
//! `warnings` has those that `--deny-warnings` makes fatal. The other files have the family `Lint`, which it leaves alone.

mod braces;
mod discarded;
mod operators;
mod text;
mod unused;
mod warnings;

use cranelift_entity::EntityRef;

use crate::check::context::Context;
use crate::check::messages::Lint;
use crate::hir::{BinaryOp, Callee, ExprId, ExprKind, Primitive, UnaryOp};
use crate::source::{FileId, Span};

impl Context<'_> {
    /// Reports a lint, unless it is in a built-in, about which a user can do nothing.
    #[cold]
    pub(super) fn lint(&mut self, span: Span, lint: Lint) {
        if self.options.lint_library || !self.declarations.builtins.in_library() {
            self.warn(span, lint);
        }
    }

    /// Looks over the expressions from `first` on, in one file or in all. It waits until they are finished, since only
    /// then is it known what each is converted to, and whether it is in parentheses.
    pub fn lint_expressions(&mut self, first: ExprId, file: Option<FileId>) {
        for id in (first.index()..self.program.exprs.len()).map(ExprId::new) {
            if file.is_some_and(|file| self.span(id).file != file) {
                continue;
            }
            match *self.kind(id) {
                ExprKind::Adapt(operand) | ExprKind::Unary(UnaryOp::ToFloat, operand) => {
                    self.lint_quotient_converted(operand, self.ty(id));
                }
                ExprKind::Primitive(
                    Primitive::Min | Primitive::Max | Primitive::Mod | Primitive::Rem,
                    ref operands,
                ) => {
                    if let [a, b] = **operands {
                        self.lint_quotient_converted(a, self.ty(b));
                        self.lint_quotient_converted(b, self.ty(a));
                    }
                }
                ExprKind::Primitive(Primitive::Print | Primitive::Write | Primitive::Eprint, ref arguments) => {
                    if let [printed] = **arguments {
                        self.lint_escapes_in_template(printed);
                    }
                }
                ExprKind::Call(ref callee, ref arguments) => {
                    if let (Callee::Declared(function, _) | Callee::Builtin(function, _), [_, text]) =
                        (callee, &**arguments)
                    {
                        self.lint_escapes_in_file(*function, text.value);
                    }
                }
                ExprKind::Chain(first, ref links) => match links.first().map(|link| link.op) {
                    Some(BinaryOp::Or | BinaryOp::Nor) => self.lint_idle_fallback(id),
                    Some(BinaryOp::Power) => {
                        self.lint_signed_base(first, id);
                        self.lint_quotients_beside_floats(id);
                    }
                    // A chain that gives an integer has had no float in it.
                    _ if self.types.int_part(self.ty(id)).is_some() => {}
                    _ => self.lint_quotients_beside_floats(id),
                },
                _ => {}
            }
        }
    }
}
