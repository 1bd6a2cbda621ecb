//! Coercion: up to a supertype, dropping entries, or down to a type that the value is known to have.
//!
//! ```text
//! [x= a, y= b] to [x: int]       the slot a
//! n to int | str                 the tag of int, and n
//! bytes to int[]                 a view, if the items differ in layout
//! f to another function type     a closure that converts the arguments and the result
//! ```

use counterpoint_frontend::hir::Key;
use counterpoint_frontend::types::{CollectionKind, Type, TypeId};

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::{Join, Subject, Typed};
use crate::lower::worklist::{Helper, Job};
use crate::ssa::{Fault, Op, Value, Values};

impl Body<'_> {
    /// Converts a value that fits the target. Members that cannot fit are taken not to occur.
    pub fn convert(&mut self, value: Typed, target: TypeId) -> Typed {
        if value.ty == target { value } else { self.convert_subject(&self.subject_of(value), target) }
    }

    pub fn convert_subject(&mut self, subject: &Subject, target: TypeId) -> Typed {
        let source = subject.value.ty;
        if source == target || (self.is_dynamic(source) && self.is_dynamic(target)) {
            return Typed { ty: target, slots: subject.value.slots.clone() };
        }
        if self.is_dynamic(source) {
            return self.out_of_dynamic(&subject.value, target);
        }
        if self.schema.types.is_unit(source)
            && subject.members.len() == 1
            && self.is_scalar(target)
            && self.schema.types.is_subtype(source, target)
        {
            return self.convert_exactly(Typed::unit(source), target);
        }
        if subject.members.len() > 1
            && self.schema.types.is_subtype(source, target)
            && self.schema.same_representation(source, target)
        {
            return Typed { ty: target, slots: subject.value.slots.clone() };
        }
        let possible = subject.keeping(|member| !self.schema.candidates(member, target).is_empty());
        if self.schema.types.has_class(source)
            && let Some(retagged) = self.retag(&possible, target)
        {
            return retagged;
        }
        self.dispatch(&possible, target, |this, member| this.convert_member(member, target))
    }

    fn convert_member(&mut self, member: Typed, target: TypeId) -> Typed {
        if self.is_dynamic(target) {
            return Typed { ty: target, slots: self.dynamic_member(member) };
        }
        let candidates = self.schema.candidates(member.ty, target);
        let mut join = Join::new(target);
        for (position, &candidate) in candidates.iter().enumerate() {
            let last = position + 1 == candidates.len();
            let fits = if last { self.b.truth(true) } else { self.test_exactly(&member, candidate) };
            let otherwise = (!last).then(|| self.b.split(fits));
            let converted = self.convert_exactly(member.clone(), candidate);
            let converted = self.inject(converted, target);
            if position == 0 && last {
                return converted;
            }
            self.arrive(&mut join, converted);
            otherwise.into_iter().for_each(|block| self.b.enter(block));
        }
        self.finish_join(join)
    }

    /// Converts between two types of the same kind, neither a union.
    pub fn convert_exactly(&mut self, value: Typed, target: TypeId) -> Typed {
        if self.schema.layout(target).image.slots.is_empty() {
            return Typed::unit(target);
        }
        if self.is_scalar(target) {
            return Typed::scalar(target, self.register(&value));
        }
        if value.ty == target
            || (self.schema.types.is_subtype(value.ty, target) && self.schema.same_representation(value.ty, target))
        {
            return Typed { ty: target, ..value };
        }
        // A constant has to be converted in place. That ends, since its slots are finitely many and known.
        let in_place = self.b.is_scratch() && (self.boxed_slots(&value).is_some() || !self.is_boxed(value.ty));
        let heavy = !in_place && (self.is_heavy(value.ty) || self.is_heavy(target));
        match self.kind(target) {
            Type::Collection(_) => self.view(&value, target),
            Type::Function(_) => {
                let adapter = self.request(Job::Helper(Helper::Adapter { from: value.ty, to: target }));
                let identity = self.identity_of(value.slots[0]);
                Typed::scalar(target, self.closure(adapter, identity, &[value]))
            }
            _ if heavy => self.call_helper(Helper::Convert { from: value.ty, to: target }, &value.slots, target),
            _ => self.convert_entries(&value, target),
        }
    }

    pub fn convert_entries(&mut self, value: &Typed, target: TypeId) -> Typed {
        let (from, to) = (self.schema.aggregate(value.ty), self.schema.aggregate(target));
        let mut slots = Values::new();
        for (position, field) in to.fields.iter().enumerate() {
            let mut entry = from.counterpart(position, field).map_or(Typed::VOID, |own| self.entry_of(value, own));
            // Where the `null` that stands for void has no room, the entry is absent, or else cannot be stored.
            if entry.ty == TypeId::NULL
                && field.name.is_some_and(|name| self.stands_for_void(value.ty, Key::Name(name)))
                && !self.schema.types.is_subtype(TypeId::NULL, field.ty)
            {
                let may_be_absent = self.b.truth(field.optional());
                self.b.guard(may_be_absent, Fault::NoValue);
                entry = Typed::VOID;
            }
            slots.extend(self.convert(entry, field.stored).slots);
        }
        self.assemble(target, slots)
    }

    fn view(&mut self, collection: &Typed, target: TypeId) -> Typed {
        self.note_view(collection.ty, target);
        let arguments = [collection.slots[0], self.type_word(collection.ty), self.type_word(target)];
        self.builtin_as(target, Builtin::View, &arguments)
    }

    pub fn is_heavy(&mut self, ty: TypeId) -> bool {
        self.shared.weights.is_heavy(self.schema, ty)
    }

    /// Raises VoidError if the subject is void, and gives what else it may be.
    pub fn require_value(&mut self, subject: Subject) -> Subject {
        if !subject.members.contains(&TypeId::VOID) {
            return subject;
        }
        let present = self.is_among(&subject, |member| member != TypeId::VOID);
        self.b.guard(present, Fault::NoValue);
        subject.keeping(|member| member != TypeId::VOID)
    }

    /// The subject as a value of just the members that it may be.
    pub fn narrowed_value(&mut self, subject: Subject) -> Typed {
        if subject.members.len() == self.schema.types.members(subject.value.ty).len() {
            return subject.value;
        }
        let ty = self.schema.types.union(subject.members.iter().copied());
        self.convert_subject(&subject, ty)
    }

    /// Converts a value that the checker has proved to fit.
    pub fn assume(&mut self, subject: &Subject, target: TypeId) -> Typed {
        if self.shared.options.check_values {
            self.claim(subject, target)
        } else {
            self.convert_subject(subject, target)
        }
    }

    pub fn claim(&mut self, subject: &Subject, target: TypeId) -> Typed {
        let fits = self.type_test(subject, target);
        self.fail_unless(fits, |this| {
            let [ty, payload] = this.dynamic(subject);
            let claimed = this.type_word(target);
            this.b.builtin(Builtin::ClaimFailed, &[ty, payload, claimed]);
        });
        self.convert_subject(subject, target)
    }

    /// Where the truth value does not hold, runs code that never returns.
    pub fn fail_unless(&mut self, truth: Value, fail: impl FnOnce(&mut Self)) {
        if self.b.known(truth) == Some(1) {
            return;
        }
        let (passed, failed) = (self.b.block(), self.b.cold_block());
        self.b.branch(truth, passed, failed);
        self.b.enter(failed);
        fail(self);
        self.unreachable(TypeId::NEVER);
        self.b.enter(passed);
    }

    /// As `convert`, but ints that the target does not admit become floats, and tuples become lists.
    pub fn adapt(&mut self, subject: &Subject, target: TypeId) -> Typed {
        let is_plain = |&member: &TypeId| {
            self.schema.types.is_subtype(member, target) && self.list_keeping_more(member, target).is_none()
        };
        if subject.members.iter().all(is_plain) {
            return self.convert_subject(subject, target);
        }
        self.dispatch(subject, target, |this, member| match this.kind(member.ty).clone() {
            _ if let Some(list) = this.list_keeping_more(member.ty, target) => this.tuple_to_list(&member, list),
            _ if this.schema.types.is_subtype(member.ty, target) => member,
            Type::Int(_) => {
                let admitted = this.type_test(&this.subject_of(member.clone()), target);
                let as_float = |this: &mut Self| Typed::float(this.float_of(&member));
                this.if_else(admitted, target, |_| member.clone(), as_float)
            }
            Type::Tuple(_) => match this.list_for(member.ty, target) {
                Some(list) => this.tuple_to_list(&member, list),
                None => member,
            },
            _ => member,
        })
    }

    /// A read-only list in `target` that keeps all of a tuple, if as a subtype the tuple would lose entries.
    fn list_keeping_more(&mut self, tuple: TypeId, target: TypeId) -> Option<TypeId> {
        let types = &mut self.schema.types;
        if !matches!(types.get(tuple), Type::Tuple(_)) || !types.is_subtype(tuple, target) {
            return None;
        }
        let (items, is_lossy) = (types.get(tuple).parts(), !types.is_lossless(tuple, target));
        let members = is_lossy.then(|| self.schema.ordered_members(target))?;
        let types = &mut self.schema.types;
        members.into_iter().find(|&member| match *types.get(member) {
            Type::Collection(list) if list.kind == CollectionKind::List && !list.mutable => {
                items.iter().all(|&item| types.is_lossless(item, list.value))
            }
            _ => false,
        })
    }

    /// The list among the members of `target` that a tuple is copied into: the first that takes its items as they are.
    fn list_for(&mut self, tuple: TypeId, target: TypeId) -> Option<TypeId> {
        let list_item = |member| match self.kind(member) {
            Type::Collection(list) if list.kind == CollectionKind::List => Some((member, list.value)),
            _ => None,
        };
        let lists: Vec<_> = self.schema.ordered_members(target).into_iter().filter_map(list_item).collect();
        let fields = &self.schema.aggregate(tuple).fields;
        let exact = lists.iter().find(|list| fields.iter().all(|field| self.schema.types.is_subtype(field.ty, list.1)));
        exact.or(lists.first()).map(|list| list.0)
    }

    /// A number as a float.
    pub fn float_of(&mut self, number: &Typed) -> Value {
        let register = self.register(number);
        match (self.kind(number.ty), self.b.known(register)) {
            (Type::Float(_), _) => register,
            (_, Some(word)) => self.b.constant(Op::Float((word as f64).to_bits())),
            _ => self.b.float_op(Op::IntToFloat, &[register]),
        }
    }
}
