//! Reports problems, and gives what stands in for the code that had them.

use super::Context;
use crate::check::messages::{Advice, ArgumentAdvice, Problem, Wording};
use crate::hir::{ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, Body};
use crate::types::TypeId;

impl Context<'_> {
    #[cold]
    pub fn report(&mut self, span: Span, problem: impl Problem) {
        let wording = self.wording();
        self.diagnostics.add(wording.with_lapse(problem.word(span, &wording), &self.lapsed_reads));
    }

    /// Reports an error that most likely follows from another, so that it is shown only if there is no other.
    #[cold]
    pub fn report_follow_up(&mut self, span: Span, problem: impl Problem) {
        self.diagnostics.add_follow_up(problem.word(span, &self.wording()));
    }

    /// Reports a likely mistake, which is shown only if the program has no error.
    #[cold]
    pub fn warn(&mut self, span: Span, warning: impl Problem) {
        self.diagnostics.add_warning(warning.word(span, &self.wording()));
    }

    /// Reports an error, and gives what stands for the expression that had it.
    pub fn fail(&mut self, span: Span, problem: impl Problem) -> ExprId {
        self.report(span, problem);
        self.invalid(span)
    }

    /// Reports an error, and gives what stands for the type that had it.
    pub fn invalid_type(&mut self, span: Span, problem: impl Problem) -> TypeId {
        self.report(span, problem);
        TypeId::ERROR
    }

    /// Stands for an expression whose error is reported already.
    pub fn invalid(&mut self, span: Span) -> ExprId {
        self.emit(ExprKind::Unreachable, TypeId::ERROR, span)
    }

    /// Runs `check`, with a hint for any mismatch that it finds in `argument`.
    pub fn with_advice<T>(&mut self, advice: Advice, argument: &ast::Expr, check: impl FnOnce(&mut Self) -> T) -> T {
        let result_end = match argument.kind {
            ast::ExprKind::Lambda(ast::Function { body: Body::Expr(body), .. }) => Some(body.span.end),
            ast::ExprKind::Lambda(ast::Function { body: Body::Block(block), .. }) => {
                block.statements.last().map(|last| last.span.end)
            }
            _ => None,
        };
        self.advice.push(ArgumentAdvice { argument: argument.span, result_end, advice });
        let checked = check(self);
        self.advice.pop();
        checked
    }

    fn wording(&self) -> Wording<'_> {
        Wording {
            sources: self.sources,
            names: self.names,
            types: self.types,
            program: self.program,
            declarations: self.declarations,
            scopes: self.scopes,
            function: self.function.id,
            advice: &self.advice,
            errors_so_far: self.diagnostics.count(),
        }
    }
}
