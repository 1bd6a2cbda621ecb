//! Boxing: values that carry their type, inside `Object` and on their way to the runtime.
//!
//! ```text
//! n to Object           the id of int, and n
//! [a, b] to Object      the id of the tuple's type, and the address of a copy
//! o is <int>            o.type == the id of int
//! ```

use counterpoint_frontend::types::{Collection, Type, TypeId};
use smallvec::smallvec;

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::{Join, Subject, Typed};
use crate::lower::worklist::Helper;
use crate::ssa::{Class, Condition, Region, Value, Values};

impl Body<'_> {
    /// The type and payload of any value.
    pub fn dynamic(&mut self, subject: &Subject) -> [Value; 2] {
        let slots = self.convert_subject(subject, TypeId::ANYTHING).slots;
        [slots[0], slots[1]]
    }

    pub fn dynamic_member(&mut self, member: Typed) -> Values {
        let ty = self.schema.dynamic_type(member.ty);
        self.note_source(ty);
        let member = self.convert_exactly(member, ty);
        smallvec![self.type_word(ty), self.payload(&member)]
    }

    pub fn payload(&mut self, value: &Typed) -> Value {
        match value.slots[..] {
            [] => self.b.word(0),
            [slot] => self.b.reinterpret(slot, Class::Word),
            _ if self.b.is_scratch() => self.boxed(value),
            _ => self.call_helper(Helper::Box(value.ty), &value.slots, TypeId::INT).slots[0],
        }
    }

    pub fn unpack_payload(&mut self, payload: Value, ty: TypeId) -> Typed {
        match self.classes(ty)[..] {
            [] => Typed::unit(ty),
            [class] => Typed::scalar(ty, self.b.reinterpret(payload, class)),
            _ => self.load(ty, Region::Fixed, payload),
        }
    }

    /// Converts the inside of an `Object` that fits the target.
    pub fn out_of_dynamic(&mut self, value: &Typed, target: TypeId) -> Typed {
        let members = self.schema.types.members(target);
        if let [class] = members[..]
            && self.is_class(class)
        {
            return self.unpack_payload(value.slots[1], class);
        }
        let is_evident = members.iter().all(|&member| self.is_evident(member));
        let mut join = Join::new(target);
        for (position, &member) in members.iter().enumerate() {
            let certain = is_evident && position + 1 == members.len();
            let recorded = if certain { self.b.truth(true) } else { self.is_recorded_within(value, member, target) };
            let otherwise = self.b.split(recorded);
            let inside = self.dynamic_contents(value, member);
            let inside = self.convert_exactly(inside, member);
            self.arrive(&mut join, inside);
            self.b.enter(otherwise);
        }
        if !is_evident {
            if let Some(writable) = self.writable_twin(target) {
                let recorded = self.is_recorded_as(value, writable);
                let otherwise = self.b.split(recorded);
                let inside = self.dynamic_contents(value, writable);
                let inside = self.convert(inside, target);
                self.arrive(&mut join, inside);
                self.b.enter(otherwise);
            }
            self.note_target(target);
            let arguments = [value.slots[0], value.slots[1], self.type_word(target)];
            let payload = self.b.builtin(Builtin::Cast, &arguments);
            let converted = self.unpack_payload(payload, target);
            self.arrive(&mut join, converted);
        }
        self.finish_join(join)
    }

    /// Whether the inside of an `Object` fits a type that is not `Object`.
    pub fn test_dynamic(&mut self, value: &Typed, target: TypeId) -> Value {
        let members = self.schema.types.members(target);
        if !members.iter().all(|&member| self.is_evident(member)) {
            let likely = self.writable_twin(target).unwrap_or(members[0]);
            let is_exact = self.schema.dynamic_type(likely) == likely;
            let recorded = if is_exact { self.is_recorded_as(value, likely) } else { self.b.truth(false) };
            let arguments = [value.slots[0], value.slots[1], self.type_word(target)];
            let ask = |this: &mut Self| Typed::bool(this.b.builtin(Builtin::Test, &arguments));
            return self.if_else(recorded, TypeId::BOOL, |_| Typed::unit(TypeId::TRUE), ask).slots[0];
        }
        let test_member = |&member: &TypeId| {
            let recorded = self.is_recorded_within(value, member, target);
            if self.schema.dynamic_type(member) == member {
                return recorded;
            }
            let fits = |this: &mut Self| {
                let inside = this.dynamic_contents(value, member);
                Typed::bool(this.test_exactly(&inside, member))
            };
            self.if_else(recorded, TypeId::BOOL, fits, |_| Typed::unit(TypeId::FALSE)).slots[0]
        };
        let truths: Vec<_> = members.iter().map(test_member).collect();
        self.b.any(truths)
    }

    /// The `mut` form of a read-only collection type, which is what most of its values were made as.
    fn writable_twin(&mut self, ty: TypeId) -> Option<TypeId> {
        let &Type::Collection(collection @ Collection { mutable: false, .. }) = self.kind(ty) else { return None };
        Some(self.schema.types.intern(Type::Collection(Collection { mutable: true, ..collection })))
    }

    /// Whether a value of this member is known by a look at the recorded type, with no help from the runtime.
    fn is_evident(&self, member: TypeId) -> bool {
        self.is_scalar(member) || self.is_class(member)
    }

    /// As `is_recorded_as`; but a class also takes its `mut` form, unless `target` has a member for that.
    fn is_recorded_within(&mut self, value: &Typed, member: TypeId, target: TypeId) -> Value {
        let (exactly, writable) = (self.is_recorded_as(value, member), self.schema.types.with_mutability(member, true));
        if self.schema.types.has_member(target, writable) {
            return exactly;
        }
        let as_writable = self.is_recorded_as(value, writable);
        self.b.any([exactly, as_writable])
    }

    fn is_recorded_as(&mut self, value: &Typed, member: TypeId) -> Value {
        let recorded = self.type_word(self.schema.dynamic_type(member));
        self.b.compare(Condition::Eq, value.slots[0], recorded)
    }

    fn dynamic_contents(&mut self, value: &Typed, member: TypeId) -> Typed {
        self.unpack_payload(value.slots[1], self.schema.dynamic_type(member))
    }
}
