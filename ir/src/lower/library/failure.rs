//! `assert` and `attempt`.

use counterpoint_frontend::hir::ExprId;
use counterpoint_frontend::types::TypeId;

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::equality::Sameness;
use crate::lower::value::typed::{Subject, Typed};
use crate::lower::worklist::{Helper, Job};
use crate::ssa::{Condition, Region, Value};

impl Body<'_> {
    pub(super) fn assert(&mut self, condition: ExprId, message: Option<ExprId>) -> Typed {
        let condition = self.operand(condition);
        let holds = self.truthy(&condition);
        self.assertion(holds, &[], message)
    }

    pub(super) fn assert_equal(&mut self, sides: [ExprId; 2], message: Option<ExprId>) -> Typed {
        let sides = sides.map(|side| self.operand(side));
        let holds = self.compare_values(Sameness::Equal, &sides[0], &sides[1]);
        self.assertion(holds, &sides, message)
    }

    fn assertion(&mut self, holds: Value, sides: &[Subject], message: Option<ExprId>) -> Typed {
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
            let arguments: Vec<_> =
                std::iter::once(message).chain(sides.iter().flat_map(|side| this.dynamic(side))).collect();
            this.b.builtin(Builtin::AssertFailed, &arguments);
        });
        Typed::VOID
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
        let entries = named.chain([(ok_name, Typed::unit(ok))]).collect();
        self.record(member, entries)
    }
}
