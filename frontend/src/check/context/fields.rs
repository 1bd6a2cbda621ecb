//! Checks the code around which narrowing through writable fields needs care: calls, loops and defaults.

use super::Context;
use crate::check::messages::{Lapse, LapseCause};
use crate::hir::{Callee, ExprKind, Primitive};
use crate::source::Span;
use crate::types::Type;

impl Context<'_> {
    /// Whether evaluating this very node may run the program's own code, which may write any field.
    pub(super) fn may_run_program(&self, kind: &ExprKind) -> bool {
        match *kind {
            ExprKind::Call(Callee::Declared(..) | Callee::Value(_), _) | ExprKind::Primitive(Primitive::Attempt, _) => {
                true
            }
            ExprKind::Call(Callee::Builtin(function, _), _) => {
                let Type::Function(signature) = self.types.get(self.program.functions[function].ty) else {
                    return false;
                };
                let mut accepted = signature.parameters.iter().flat_map(|parameter| self.types.members(parameter.ty));
                accepted.any(|member| matches!(self.types.get(member), Type::Function(_)))
            }
            _ => false,
        }
    }

    /// Checks a loop, at whose head the narrowing of every field that it may change must end.
    ///
    /// Which fields those are depends on types: `xs.pop.()` changes none if `xs` is a list. So the loop is first checked
    /// with all narrowing in force. If it turns out to change a narrowed field, it is checked again without that narrowing.
    /// The changes are remembered by the loop's `body`, so that nested loops do not multiply the attempts.
    pub fn loop_over_fields<T>(&mut self, body: Span, mut check: impl FnMut(&mut Self) -> T) -> T {
        loop {
            let mut known = self.loop_endings.remove(&body).unwrap_or_default();
            self.flow.apply_endings(&known, true);
            let (narrowed, start) = (self.flow.narrowed_fields(), self.flow.checkpoint());
            let (diagnostics, returns) = (self.diagnostics.mark(), self.function.returns.len());
            let indexed = self.index.as_ref().map(|index| index.mark());

            let earlier = self.flow.set_endings_aside();
            let checked = check(self);
            let own = self.flow.resume_endings(earlier);
            self.flow.note_endings(&own);
            known.extend(&own);
            if self.function.innermost_loop.is_some() || own.affect(&narrowed) {
                self.loop_endings.insert(body, known);
            }
            if !own.affect(&narrowed) {
                return checked;
            }
            self.flow.undo(start);
            self.diagnostics.discard_since(diagnostics);
            self.function.returns.truncate(returns);
            self.index.iter_mut().zip(indexed).for_each(|(index, mark)| index.discard_since(mark));
        }
    }

    /// Checks the default in a pattern, which may or may not run. Outer narrowing of writable fields does not hold in it.
    pub fn in_default<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let (outside, assignments) = (self.flow.checkpoint(), self.flow.assignments());
        let lapse = Lapse { cause: LapseCause::Default, span, in_loop: false };
        self.flow.end_volatile(None, lapse);
        let (start, earlier) = (self.flow.checkpoint(), self.flow.set_endings_aside());
        let checked = check(self);
        let (taken, own) = (self.flow.rewind(start), self.flow.resume_endings(earlier));
        self.flow.undo(outside);
        self.flow.join(&taken, &self.flow.here(), self.types);
        // The outer facts are back in force, and the default's own calls and writes must still end them.
        self.flow.note_endings(&own);
        self.flow.apply_endings(&own, false);
        if assignments != self.flow.assignments() {
            self.flow.end_volatile(None, lapse);
        }
        checked
    }
}
