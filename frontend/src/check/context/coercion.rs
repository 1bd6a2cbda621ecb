//! Coerces a value through a [`Coercer`], and reports the errors and warnings that it finds.

use super::Context;
use crate::check::coerce::Coercer;
use crate::check::messages::Destination;
use crate::hir::ExprId;
use crate::types::TypeId;

impl Context<'_> {
    #[inline]
    pub fn coercer(&mut self) -> Coercer<'_> {
        Coercer::new(&mut self.coercions, self.program, self.types, self.names, self.declarations)
    }

    /// Gives `value` a subtype of `target`, or reports why it cannot have one.
    pub fn coerce(&mut self, value: ExprId, target: TypeId) -> ExprId {
        self.coerce_for(value, target, Destination::Other)
    }

    /// As [`Context::coerce`], with a hint that suits the destination if it fails.
    pub fn coerce_for(&mut self, value: ExprId, target: TypeId, destination: Destination) -> ExprId {
        self.try_coerce(value, target).unwrap_or_else(|| self.mismatch(value, target, destination))
    }

    /// As [`Context::coerce`], but a value that cannot be coerced is left as it is, without an error.
    pub fn try_coerce(&mut self, value: ExprId, target: TypeId) -> Option<ExprId> {
        if self.ty(value) == target && !self.coercions.is_flexible(value) {
            return Some(value);
        }
        let coerced = self.coercer().try_coerce(value, target);
        for (span, warning) in self.coercions.take_warnings() {
            self.warn(span, warning);
        }
        coerced
    }

    /// As [`Context::try_coerce`], for a pattern, which means to drop the entries that it does not name.
    pub fn try_coerce_dropping(&mut self, value: ExprId, target: TypeId) -> Option<ExprId> {
        let coerced = self.coercer().try_coerce(value, target);
        self.coercions.take_warnings();
        coerced
    }

    /// Reports why `value` cannot be coerced to `target`, and gives what stands for it.
    #[cold]
    pub fn mismatch(&mut self, value: ExprId, target: TypeId, destination: Destination) -> ExprId {
        let (span, mismatch) = self.coercer().diagnose(value, target, destination);
        self.fail(span, mismatch)
    }
}
