//! `==` and `===`. Scalars and small tuples are compared in place, and the rest by the runtime.
//!
//! ```text
//! [a, b] == [c, d]      a == c & b == d
//! xs == ys              equal(type of xs, xs, type of ys, ys)
//! ```

use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId};

use crate::builtin::Builtin;
use crate::layout::Unit;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::ssa::{Class, Condition, Op, Value};

/// Beyond this many pairs of members, two unions are left to the runtime.
const MAX_MEMBER_PAIRS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sameness {
    Equal,
    Identical,
}

impl Body<'_> {
    pub fn compare_values(&mut self, sameness: Sameness, a: &Subject, b: &Subject) -> Value {
        for (subject, constant) in [(a, b), (b, a)] {
            if let [member] = constant.members[..]
                && let Some(unit) = self.schema.unit(member)
                && (sameness == Sameness::Identical || !matches!(unit, Unit::Int(_) | Unit::Float(_)))
            {
                return self.type_test(subject, member);
            }
        }
        if sameness == Sameness::Identical
            && let Some((a, b)) = self.object_address(a).zip(self.object_address(b))
        {
            return self.b.compare(Condition::Eq, a, b);
        }
        if sameness == Sameness::Identical && a.value.ty == b.value.ty && self.schema.layout(a.value.ty).plain {
            let truths: Vec<_> = (a.value.slots.iter().zip(&b.value.slots))
                .map(|(&a, &b)| self.b.compare(Condition::Eq, a, b))
                .collect();
            return self.b.all(truths);
        }
        if self.is_dynamic(a.value.ty)
            || self.is_dynamic(b.value.ty)
            || a.members.len() * b.members.len() > MAX_MEMBER_PAIRS
        {
            return self.compare_by_library(sameness, a, b);
        }
        self.dispatch_truth(a, |this, a| this.dispatch_truth(b, |this, b| this.compare_members(sameness, &a, &b)))
    }

    fn compare_members(&mut self, sameness: Sameness, a: &Typed, b: &Typed) -> Value {
        let (first, second) = (self.register(a), self.register(b));
        match (self.kind(a.ty), self.kind(b.ty)) {
            (Type::Null, Type::Null) => self.b.truth(true),
            (Type::Int(_), Type::Int(_)) | (Type::Bool(_), Type::Bool(_)) | (Type::Atom(_), Type::Atom(_)) => {
                self.b.compare(Condition::Eq, first, second)
            }
            (Type::Int(_) | Type::Float(_), Type::Int(_) | Type::Float(_)) if sameness == Sameness::Equal => {
                let (a, b) = (self.float_of(a), self.float_of(b));
                self.b.compare(Condition::Eq, a, b)
            }
            (Type::Float(_), Type::Float(_)) => self.floats_identical(first, second),
            (Type::Str(_), Type::Str(_)) => self.texts_equal(first, second),
            (Type::Collection(_), Type::Collection(_)) if sameness == Sameness::Identical => self.same_collection(a, b),
            _ if self.is_scalar(a.ty) || self.is_scalar(b.ty) => self.b.truth(false),
            _ => match self.paired_entries(a, b) {
                Some(pairs) => {
                    let truths: Vec<_> = pairs.iter().map(|(a, b)| self.compare_values(sameness, a, b)).collect();
                    self.b.all(truths)
                }
                None => self.compare_by_library(sameness, &self.subject_of(a.clone()), &self.subject_of(b.clone())),
            },
        }
    }

    /// Only a view has to be looked behind.
    fn same_collection(&mut self, a: &Typed, b: &Typed) -> Value {
        let views = [a, b].map(|side| match self.collection(side.ty) {
            Some(Collection { kind, mutable: false, .. }) => {
                let list = (kind == CollectionKind::List).then(|| self.item_type(side.ty).1);
                self.b.word_op(Op::IsView { list }, &side.slots)
            }
            _ => self.b.truth(false),
        });
        let has_view = self.b.any(views);
        let viewed = |this: &mut Self| {
            let (a, b) = (this.subject_of(a.clone()), this.subject_of(b.clone()));
            Typed::bool(this.compare_by_library(Sameness::Identical, &a, &b))
        };
        let direct = |this: &mut Self| Typed::bool(this.b.compare(Condition::Eq, a.slots[0], b.slots[0]));
        self.if_else(has_view, TypeId::BOOL, viewed, direct).slots[0]
    }

    /// The entries of two small tuples or records that always have the same ones.
    fn paired_entries(&mut self, a: &Typed, b: &Typed) -> Option<Vec<(Subject, Subject)>> {
        let (first, second) = (self.schema.aggregate(a.ty), self.schema.aggregate(b.ty));
        let pairs = || first.fields.iter().zip(&second.fields);
        let alike = !first.fields.is_empty()
            && first.fields.len() == second.fields.len()
            && pairs().all(|(a, b)| a.name == b.name && !a.optional() && !b.optional());
        (alike && !self.is_heavy(a.ty) && !self.is_heavy(b.ty)).then(|| {
            let pair = |(own, other)| {
                let (own, other) = (self.entry_of(a, own), self.entry_of(b, other));
                (self.subject_of(own), self.subject_of(other))
            };
            pairs().map(pair).collect()
        })
    }

    fn compare_by_library(&mut self, sameness: Sameness, a: &Subject, b: &Subject) -> Value {
        let builtin = if sameness == Sameness::Equal { Builtin::Equal } else { Builtin::Identical };
        let arguments = [self.dynamic(a), self.dynamic(b)];
        self.b.builtin(builtin, arguments.as_flattened())
    }

    /// The same bits, or both NaN: which NaN an operation gives is not something a program may observe.
    fn floats_identical(&mut self, a: Value, b: Value) -> Value {
        let nans = [a, b].map(|float| self.b.compare(Condition::Ne, float, float));
        let both_nan = self.b.all(nans);
        let [a, b] = [a, b].map(|float| self.b.reinterpret(float, Class::Word));
        let same_bits = self.b.compare(Condition::Eq, a, b);
        self.b.any([same_bits, both_nan])
    }
}
