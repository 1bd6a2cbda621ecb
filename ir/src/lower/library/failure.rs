//! `assert` and `attempt`. An assertion takes its condition apart, so that a failure can say what was compared.
//!
//! ```text
//! assert.(a < b && c)      unless a < b: fail(part 1, a, b); unless c: fail(part 2)
//! ```

use counterpoint_frontend::hir::{BinaryOp, ExprId, ExprKind};
use counterpoint_frontend::types::TypeId;

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::lower::worklist::{Helper, Job};
use crate::ssa::{Condition, Fault, Region, Value};

/// A condition that has been evaluated.
struct Tested {
    holds: Value,
    /// Both operands of a comparison, or else none.
    sides: Vec<Subject>,
    /// It fails only if the sides are not `==`.
    is_equality: bool,
}

impl Body<'_> {
    pub(super) fn assert(&mut self, condition: ExprId, message: Option<ExprId>) -> Typed {
        let exprs = &self.program.exprs;
        // Any other message is evaluated after the whole condition.
        let has_fixed_message = message.is_none_or(|id| matches!(exprs[self.unconverted(id)].kind, ExprKind::Literal));
        match &exprs[self.unconverted(condition)].kind {
            ExprKind::Chain(first, links) if has_fixed_message && links.iter().all(|link| link.op == BinaryOp::And) => {
                for (part, operand) in (1..).zip([*first].into_iter().chain(links.iter().map(|link| link.operand))) {
                    self.assertion(operand, part, message);
                }
            }
            _ => self.assertion(condition, 0, message),
        }
        Typed::VOID
    }

    fn tested(&mut self, condition: ExprId) -> Tested {
        let expr = &self.program.exprs[self.unconverted(condition)];
        match &expr.kind {
            ExprKind::Chain(first, links)
                if let Some((last, before)) = links.split_last()
                    && !last.op.is_logical()
                    && !last.op.is_arithmetic()
                    && expr.ty != TypeId::TRUE =>
            {
                let mut sides = vec![self.chain(*first, before), self.operand(last.operand)];
                let holds = self.at(last.span, |this| this.compare_by(last.op, &sides[0], &sides[1]));
                // If `x != null` fails, both sides are `null`. Passing `x` to the runtime would make its object escape.
                if matches!(last.op, BinaryOp::NotEqual | BinaryOp::NotIdentical)
                    && sides.iter().any(|side| side.value.ty == TypeId::NULL)
                {
                    sides = vec![self.subject_of(Typed::NULL), self.subject_of(Typed::NULL)];
                }
                Tested { holds, sides, is_equality: last.op == BinaryOp::Equal }
            }
            _ => {
                let condition = self.operand(condition);
                Tested { holds: self.truthy(&condition), sides: Vec::new(), is_equality: false }
            }
        }
    }

    /// `part` counts the operands of `&&` from 1, and is 0 for a whole condition.
    fn assertion(&mut self, condition: ExprId, part: i64, message: Option<ExprId>) {
        let Tested { holds, sides, is_equality } = self.tested(condition);
        // The message may be `null` if `assert` was used as a value.
        let message = match message.map(|message| self.operand(message)) {
            Some(message) => {
                self.dispatch(&message, TypeId::INT, |this, member| {
                    Typed::int(if member.ty == TypeId::NULL { this.b.word(0) } else { this.register(&member) })
                })
                .slots[0]
            }
            None => self.b.word(0),
        };
        self.fail_unless(holds, |this| {
            let mut arguments = vec![message, this.b.word(part), this.b.word(is_equality.into())];
            arguments.extend(sides.iter().flat_map(|side| this.dynamic(side)));
            this.b.builtin(Builtin::AssertFailed, &arguments);
        });
    }

    pub(super) fn attempt(&mut self, function: ExprId, outcome: TypeId) -> Typed {
        let function = self.value(function);
        let code = self.request(Job::Helper(Helper::Attempt { function: function.ty, outcome }));
        let identity = self.b.word(0);
        let closure = self.closure(code, identity, &[function]);
        let boxed = self.b.builtin(Builtin::Attempt, &[closure]);
        let succeeded = self.b.compare_with(Condition::Ne, boxed, 0);
        let failure = |this: &mut Self| {
            let code = Typed::int(this.b.builtin(Builtin::CaughtCode, &[]));
            let message = Typed::text(this.b.builtin(Builtin::CaughtMessage, &[]));
            this.outcome_record(outcome, TypeId::FALSE, vec![("code", code), ("message", message)])
        };
        self.if_else(succeeded, outcome, |this| this.load(outcome, Region::Fixed, boxed), failure)
    }

    /// Calls the function, and gives the outcome of an attempt that did not fail.
    pub fn succeed(&mut self, function: &Typed, outcome: TypeId) -> Typed {
        let result = self.call_value(function, Vec::new());
        let result = self.subject_of(result);
        self.dispatch(&result, outcome, |this, member| {
            let value = if member.ty == TypeId::VOID { Typed::NULL } else { member };
            this.outcome_record(outcome, TypeId::TRUE, vec![("value", value)])
        })
    }

    /// The member of `outcome` whose `ok` has this type.
    fn outcome_record(&mut self, outcome: TypeId, ok: TypeId, entries: Vec<(&str, Typed)>) -> Typed {
        let ok_name = self.schema.names.intern("ok");
        let mut members = self.schema.types.members(outcome).into_iter();
        let Some(member) =
            members.find(|&member| self.schema.aggregate(member).field(ok_name).is_some_and(|field| field.ty == ok))
        else {
            return self.unreachable(outcome);
        };
        let named = entries.into_iter().map(|(name, value)| (self.schema.names.intern(name), value));
        let entries: Vec<_> = named.chain([(ok_name, Typed::unit(ok))]).collect();
        // If a type argument is `int | void` or the like, the entry has no room for `null`, and void cannot be stored.
        let aggregate = self.schema.aggregate(member);
        for (name, _) in entries.iter().filter(|(_, value)| value.ty == TypeId::NULL) {
            let fits = aggregate.field(*name).is_none_or(|field| self.schema.types.is_subtype(TypeId::NULL, field.ty));
            let fits = self.b.truth(fits);
            self.b.guard(fits, Fault::NoValue);
        }
        self.record(member, entries)
    }
}
