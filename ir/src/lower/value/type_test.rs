//! Type tests: `is`, claims, truthiness and comparison with constants.
//!
//! ```text
//! n is <1 ... 9>          unsigned(n - 1) <= 8
//! u is <str>              u.tag == the tag of str
//! p is <[0 ... 9, .A]>    p.0 is <0 ... 9> & p.1 is <.A>
//! ```

use counterpoint_frontend::types::{Type, TypeId, Units};

use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::lower::worklist::Helper;
use crate::ssa::{Class, Condition, Op, Value};

impl Body<'_> {
    pub fn type_test(&mut self, subject: &Subject, target: TypeId) -> Value {
        // A call through a union tests for each class in turn, so this must not look at all the others.
        if self.is_class(target) && self.schema.types.has_member(subject.value.ty, target) {
            let passing = [target, self.schema.types.with_mutability(target, true)];
            let possible = subject.members.iter().filter(|member| passing.contains(member));
            let possible: Vec<TypeId> = possible.copied().collect();
            if possible.len() == subject.members.len() {
                return self.b.truth(true);
            }
            let truths: Vec<_> = possible.into_iter().map(|member| self.is_member(&subject.value, member)).collect();
            return self.b.any(truths);
        }
        let mut certain = Vec::new();
        let mut depends_on_value = false;
        for &member in &subject.members {
            if self.schema.types.is_subtype(member, target) {
                certain.push(member);
            } else {
                depends_on_value |= member == TypeId::OBJECT || !self.schema.candidates(member, target).is_empty();
            }
        }
        if !depends_on_value {
            return self.is_among(subject, |member| certain.contains(&member));
        }
        if self.is_dynamic(subject.value.ty) {
            return self.test_dynamic(&subject.value, target);
        }
        self.dispatch_truth(subject, |this, member| {
            let candidates = this.schema.candidates(member.ty, target);
            let truths: Vec<_> = candidates.iter().map(|&candidate| this.test_exactly(&member, candidate)).collect();
            this.b.any(truths)
        })
    }

    /// Tests against a type of the same kind; neither is a union.
    pub fn test_exactly(&mut self, value: &Typed, target: TypeId) -> Value {
        if self.schema.types.is_subtype(value.ty, target) {
            return self.b.truth(true);
        }
        let register = self.register(value);
        let truths = match self.kind(target).clone() {
            Type::Bool(Some(true)) => vec![register],
            Type::Bool(Some(false)) => vec![self.b.not(register)],
            Type::Int(set) => {
                set.intervals().iter().map(|&(low, high)| self.b.within(register, Interval::new(low, high))).collect()
            }
            Type::Float(Units::Only(floats)) => {
                let bits = self.b.reinterpret(register, Class::Word);
                floats.iter().map(|float| self.b.compare_with(Condition::Eq, bits, float.cast_signed())).collect()
            }
            Type::Atom(Units::Only(names)) => {
                names.iter().map(|name| self.b.compare_with(Condition::Eq, register, name.index() as i64)).collect()
            }
            Type::Str(Units::Only(names)) => {
                let texts: Vec<_> = names.iter().map(|&name| self.b.constant(Op::Text(name))).collect();
                texts.into_iter().map(|text| self.texts_equal(register, text)).collect()
            }
            Type::Tuple(_) | Type::Record(_) if self.is_heavy(value.ty) || self.is_heavy(target) => {
                self.call_helper(Helper::Test { from: value.ty, to: target }, &value.slots, TypeId::BOOL).slots.to_vec()
            }
            Type::Tuple(_) | Type::Record(_) => vec![self.test_entries(value, target)],
            _ => Vec::new(),
        };
        self.b.any(truths)
    }

    pub fn test_entries(&mut self, value: &Typed, target: TypeId) -> Value {
        let (from, to) = (self.schema.aggregate(value.ty), self.schema.aggregate(target));
        let test_field = |(position, field)| {
            let entry = from.counterpart(position, field).map_or(Typed::VOID, |own| self.entry_of(value, own));
            self.type_test(&self.subject_of(entry), field.stored)
        };
        let truths: Vec<_> = to.fields.iter().enumerate().map(test_field).collect();
        self.b.all(truths)
    }

    pub fn truthy(&mut self, subject: &Subject) -> Value {
        if subject.value.ty == TypeId::BOOL {
            return subject.value.slots[0];
        }
        let falsy = self.schema.types.union([TypeId::NULL, TypeId::FALSE]);
        let is_falsy = self.type_test(subject, falsy);
        self.b.not(is_falsy)
    }
}
