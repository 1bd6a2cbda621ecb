//! Source values as slots: making them, moving them to and from memory, and taking unions apart.

use counterpoint_frontend::types::{Type, TypeId};
use cranelift_entity::EntityRef;
use smallvec::{SmallVec, smallvec};

use crate::interval::Interval;
use crate::layout::{Case, Form, Image, Slot, Union, Unit};
use crate::lower::Body;
use crate::lower::builder::Merge;
use crate::ssa::{Access, Class, Condition, Op, Region, Terminator, Value, Values};

/// Unions with at least this many possible members are told apart by a jump table.
const SWITCH_MEMBERS: usize = 4;

/// A value of a source type: one SSA value for each slot of its layout.
#[derive(Clone)]
pub struct Typed {
    pub ty: TypeId,
    pub slots: Values,
}

/// A value, and the members of its type that it may be. Narrowing a union this way costs no code.
#[derive(Clone)]
pub struct Subject {
    pub value: Typed,
    pub members: SmallVec<[TypeId; 4]>,
}

/// Paths that are to meet with values of one type.
pub struct Join {
    pub ty: TypeId,
    merge: Merge,
}

impl Typed {
    pub const VOID: Self = Self::unit(TypeId::VOID);
    pub const NULL: Self = Self::unit(TypeId::NULL);

    /// The value of a type whose layout has no slots.
    pub const fn unit(ty: TypeId) -> Self {
        Self { ty, slots: Values::new_const() }
    }

    pub fn scalar(ty: TypeId, slot: Value) -> Self {
        Self { ty, slots: smallvec![slot] }
    }

    pub fn bool(truth: Value) -> Self {
        Self::scalar(TypeId::BOOL, truth)
    }

    pub fn int(word: Value) -> Self {
        Self::scalar(TypeId::INT, word)
    }

    pub fn float(float: Value) -> Self {
        Self::scalar(TypeId::FLOAT, float)
    }

    pub fn text(address: Value) -> Self {
        Self::scalar(TypeId::STR, address)
    }
}

impl Subject {
    pub fn keeping(&self, mut keep: impl FnMut(TypeId) -> bool) -> Self {
        Self {
            value: self.value.clone(),
            members: self.members.iter().copied().filter(|&member| keep(member)).collect(),
        }
    }
}

impl Join {
    pub fn new(ty: TypeId) -> Self {
        Self { ty, merge: Merge::default() }
    }
}

pub fn access(region: Region, slot: &Slot) -> Access {
    Access { region, offset: slot.offset, storage: slot.storage }
}

impl Body<'_> {
    pub fn kind(&self, ty: TypeId) -> &Type {
        self.schema.types.get(ty)
    }

    pub fn without_void(&mut self, ty: TypeId) -> TypeId {
        self.schema.types.without_void(ty)
    }

    pub fn is_dynamic(&self, ty: TypeId) -> bool {
        ty == TypeId::OBJECT || ty == TypeId::ANYTHING
    }

    pub fn is_scalar(&self, member: TypeId) -> bool {
        use Type::{Atom, Bool, Float, Int, Null, Str, Void};
        matches!(self.kind(member), Void | Null | Bool(_) | Int(_) | Float(_) | Str(_) | Atom(_))
    }

    pub fn classes(&mut self, ty: TypeId) -> Vec<Class> {
        self.schema.layout(ty).image.slots.iter().map(|slot| slot.storage.class()).collect()
    }

    pub fn type_word(&mut self, ty: TypeId) -> Value {
        self.b.word(ty.index() as i64)
    }

    /// Ends the current path, and gives a stand-in for the value that it will never have.
    pub fn unreachable(&mut self, ty: TypeId) -> Typed {
        self.b.terminate(Terminator::Unreachable);
        let slots = self.classes(ty).into_iter().map(|class| self.b.zero(class)).collect();
        Typed { ty, slots }
    }

    /// A value whose slots are fresh definitions, which take the ranges of its type.
    pub fn with_type_ranges(&mut self, ty: TypeId, slots: Values) -> Typed {
        for (&value, slot) in slots.iter().zip(&self.schema.layout(ty).image.slots) {
            self.b.ranged(value, slot.range);
        }
        Typed { ty, slots }
    }

    pub fn parameter(&mut self, ty: TypeId) -> Typed {
        let slots = self.classes(ty).into_iter().map(|class| self.b.parameter(class)).collect();
        self.with_type_ranges(ty, slots)
    }

    /// The register form of a `bool`, number, atom, string, collection or function, even if its type is a unit type.
    pub fn register(&mut self, value: &Typed) -> Value {
        let op = match (value.slots.first(), self.schema.unit(value.ty)) {
            (Some(&slot), _) => return slot,
            (_, Some(Unit::Bool(truth))) => Op::Word(truth.into()),
            (_, Some(Unit::Int(word))) => Op::Word(word),
            (_, Some(Unit::Float(bits))) => Op::Float(bits),
            (_, Some(Unit::Str(name))) => Op::Text(name),
            (_, Some(Unit::Atom(name))) => Op::Word(name.index() as i64),
            (_, Some(Unit::Never | Unit::Void | Unit::Null) | None) => Op::Word(0),
        };
        self.b.constant(op)
    }

    pub fn load_slots(&mut self, slots: &[Slot], region: Region, base: Value) -> Values {
        slots.iter().map(|slot| self.b.load(access(region, slot), base, slot.range)).collect()
    }

    pub fn load(&mut self, ty: TypeId, region: Region, base: Value) -> Typed {
        let layout = self.schema.layout(ty);
        Typed { ty, slots: self.load_slots(&layout.image.slots, region, base) }
    }

    pub fn store(&mut self, value: &Typed, region: Region, base: Value) {
        for (slot, &bits) in self.schema.layout(value.ty).image.slots.iter().zip(&value.slots) {
            self.b.store(access(region, slot), base, bits);
        }
    }

    pub fn allocate(&mut self, image: &Image, region: Region, values: &[Value]) -> Value {
        let fields = image.slots.iter().map(|slot| access(region, slot)).collect();
        self.b.word_op(Op::New { size: image.shape.stride.max(1), fields }, values)
    }

    pub fn arrive(&mut self, join: &mut Join, value: Typed) {
        let value = self.convert(value, join.ty);
        self.b.arrive(&mut join.merge, value.slots);
    }

    pub fn finish_join(&mut self, join: Join) -> Typed {
        match self.b.merge(join.merge) {
            Some(slots) => Typed { ty: join.ty, slots },
            None => self.unreachable(join.ty),
        }
    }

    /// The value of one of two pieces of code.
    pub fn if_else(
        &mut self,
        truth: Value,
        ty: TypeId,
        yes: impl FnOnce(&mut Self) -> Typed,
        no: impl FnOnce(&mut Self) -> Typed,
    ) -> Typed {
        let mut join = Join::new(ty);
        let otherwise = self.b.split(truth);
        let value = yes(self);
        self.arrive(&mut join, value);
        self.b.enter(otherwise);
        let value = no(self);
        self.arrive(&mut join, value);
        self.finish_join(join)
    }

    pub fn if_then(&mut self, truth: Value, build: impl FnOnce(&mut Self)) {
        let mut merge = Merge::default();
        let otherwise = self.b.split(truth);
        build(self);
        self.b.arrive(&mut merge, Values::new());
        self.b.enter(otherwise);
        self.b.arrive(&mut merge, Values::new());
        self.b.merge(merge);
    }

    pub fn subject_of(&self, value: Typed) -> Subject {
        Subject { members: self.schema.types.members(value.ty), value }
    }

    /// Whether the value is this member of its type.
    pub fn is_member(&mut self, value: &Typed, member: TypeId) -> Value {
        match &self.schema.layout(value.ty).form {
            Form::Union(union) => self.is_case(union, value.slots[union.selector], member),
            Form::Dynamic if value.ty == TypeId::ANYTHING => {
                let void = self.type_word(TypeId::VOID);
                let condition = if member == TypeId::VOID { Condition::Eq } else { Condition::Ne };
                self.b.compare(condition, value.slots[0], void)
            }
            _ => self.b.truth(value.ty == member),
        }
    }

    /// Whether the subject is one of the members that `wanted` picks.
    pub fn is_among(&mut self, subject: &Subject, mut wanted: impl FnMut(TypeId) -> bool) -> Value {
        let (yes, no): (Vec<_>, Vec<_>) = subject.members.iter().partition(|&&member| wanted(member));
        let fewer = if yes.len() <= no.len() { &yes } else { &no };
        let truths: Vec<_> = fewer.iter().map(|&member| self.is_member(&subject.value, member)).collect();
        let truth = self.b.any(truths);
        if yes.len() <= no.len() { truth } else { self.b.not(truth) }
    }

    fn is_case(&mut self, union: &Union, selector: Value, member: TypeId) -> Value {
        match union.case(member) {
            None => self.b.truth(false),
            Some(Case { mark: Some(mark), .. }) => self.b.compare_with(Condition::Eq, selector, *mark),
            Some(_) => {
                let marks = union.cases.iter().filter_map(|case| case.mark.map(Interval::single));
                let marked = marks.reduce(Interval::hull).map(|marks| self.b.within(selector, marks));
                let marked = self.b.any(marked);
                self.b.not(marked)
            }
        }
    }

    /// The value as a member that it is known to be.
    pub fn member(&mut self, value: &Typed, member: TypeId) -> Typed {
        if value.ty == member {
            return value.clone();
        }
        let slots = match &self.schema.layout(value.ty).form {
            Form::Union(union) => {
                let places = union.case(member).map_or(&[][..], |case| &case.slots);
                let classes = self.classes(member);
                places.iter().zip(classes).map(|(&at, class)| self.b.reinterpret(value.slots[at], class)).collect()
            }
            _ if member == TypeId::VOID => Values::new(),
            _ => value.slots.clone(),
        };
        Typed { ty: member, slots }
    }

    /// A member as a value of a union that has it.
    pub fn inject(&mut self, member: Typed, ty: TypeId) -> Typed {
        let layout = self.schema.layout(ty);
        let Form::Union(union) = &layout.form else { return member };
        let Some(case) = union.case(member.ty) else { return self.unreachable(ty) };
        let mut slots: Values = layout.image.slots.iter().map(|slot| self.b.zero(slot.storage.class())).collect();
        for (&at, &own) in case.slots.iter().zip(&member.slots) {
            slots[at] = self.b.reinterpret(own, layout.image.slots[at].storage.class());
        }
        if let Some(mark) = case.mark {
            slots[union.selector] = self.b.word(mark);
        }
        Typed { ty, slots }
    }

    /// Builds code for each member that the subject may be. Each piece must end its own path.
    pub fn for_members(&mut self, subject: &Subject, mut build: impl FnMut(&mut Self, Typed)) {
        let mut visit = |this: &mut Self, member| {
            let member = this.member(&subject.value, member);
            build(this, member);
        };
        if let Form::Union(union) = &self.schema.layout(subject.value.ty).form
            && subject.members.len() >= SWITCH_MEMBERS
            && union.cases.iter().all(|case| case.mark.is_some())
        {
            let blocks = self.b.switch(subject.value.slots[union.selector], union.cases.len());
            for (case, block) in union.cases.iter().zip(blocks) {
                if subject.members.contains(&case.ty) {
                    self.b.enter(block);
                    visit(self, case.ty);
                }
            }
        } else if let Some((&last, others)) = subject.members.split_last() {
            for &member in others {
                let truth = self.is_member(&subject.value, member);
                let otherwise = self.b.split(truth);
                visit(self, member);
                self.b.enter(otherwise);
            }
            visit(self, last);
        }
        self.b.terminate(Terminator::Unreachable);
    }

    /// Computes a value of type `ty` in a different way for each member that the subject may be.
    pub fn dispatch(
        &mut self,
        subject: &Subject,
        ty: TypeId,
        mut build: impl FnMut(&mut Self, Typed) -> Typed,
    ) -> Typed {
        if let [member] = subject.members[..] {
            let member = self.member(&subject.value, member);
            let value = build(self, member);
            return self.convert(value, ty);
        }
        let mut join = Join::new(ty);
        self.for_members(subject, |this, member| {
            let value = build(this, member);
            this.arrive(&mut join, value);
        });
        self.finish_join(join)
    }

    pub fn dispatch_truth(&mut self, subject: &Subject, mut build: impl FnMut(&mut Self, Typed) -> Value) -> Value {
        self.dispatch(subject, TypeId::BOOL, |this, member| Typed::bool(build(this, member))).slots[0]
    }
}
