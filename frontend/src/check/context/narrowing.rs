//! Checks code on one path of the flow analysis, and reads a variable at the type that it has there.

use super::Context;
use crate::check::flow::{FlowDelta, Narrower, Outcomes};
use crate::hir::{ExprId, ExprKind, VariableId};
use crate::source::Span;

impl Context<'_> {
    #[inline]
    pub fn narrower(&mut self) -> Narrower<'_> {
        Narrower::new(&mut self.flow, self.types, self.names, self.program, self.declarations, self.function.id)
    }

    /// Reads a variable as narrowly as is known.
    pub fn read_variable(&mut self, variable: VariableId, span: Span) -> ExprId {
        let value = self.load(variable, span);
        let ty = self.narrower().variable_type(variable);
        if ty == self.ty(value) { value } else { self.emit(ExprKind::Narrow(value), ty, span) }
    }

    /// Gives a tuple or record that is read whole the types that its entries are known to have.
    pub fn with_narrowed_entries(&mut self, value: ExprId) -> ExprId {
        let ty = self.narrower().refined_type(value);
        let refined = self.wrap(ExprKind::Narrow, value, ty);
        if refined != value {
            self.coercions.set_refined(refined, value);
        }
        refined
    }

    /// What would be known after some observations. The current point stays as it is.
    pub fn assuming(&mut self, observe: impl FnOnce(&mut Narrower)) -> FlowDelta {
        let start = self.flow.checkpoint();
        observe(&mut self.narrower());
        self.flow.rewind(start)
    }

    /// Checks code that may or may not run.
    pub fn conditionally<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.flow.checkpoint();
        let checked = check(self);
        let taken = self.flow.rewind(start);
        self.flow.join(&taken, &self.flow.here(), self.types);
        checked
    }

    /// Goes on without regard to how a condition came out.
    pub fn join_outcomes(&mut self, outcomes: &Outcomes) {
        self.flow.join(&outcomes.yes, &outcomes.no, self.types);
    }
}
