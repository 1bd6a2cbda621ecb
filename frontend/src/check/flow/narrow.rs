//! Narrowing: recording what a test shows about a place, and using it when the place is read.
//!
//! Tuples and records never change, so a fact about a path from a variable holds until that variable is assigned. A
//! path through a writable field of an object [holds for less long](super::fields).

use rustc_hash::FxHashMap;

use super::facts::Fact;
use super::table::{Flow, PlaceId};
use crate::check::messages::Lapse;
use crate::check::symbols::Declarations;
use crate::hir::{ExprId, ExprKind, FunctionId, Key, Missing, Program, VariableId};
use crate::name::{Name, Names};
use crate::source::Span;
use crate::types::{COUNT, Entry, IntSet, Members, Presence, Step, Type, TypeId, Types};

/// The table of facts, with all that it takes to tell which place an expression reads.
pub(crate) struct Narrower<'a> {
    pub(super) flow: &'a mut Flow,
    pub(super) types: &'a mut Types,
    pub(super) names: &'a mut Names,
    pub(super) program: &'a Program,
    pub(super) declarations: &'a Declarations,
    /// The function being checked.
    pub(super) function: FunctionId,
}

/// The members of a tagged union, by the value of their tag.
pub(crate) struct TagIndex {
    base: ExprId,
    /// The place of the tag.
    place: PlaceId,
    by_value: FxHashMap<TypeId, Members>,
    /// The members whose tag has several values, each with the type of its tag.
    others: Vec<(TypeId, TypeId)>,
}

impl<'a> Narrower<'a> {
    pub fn new(
        flow: &'a mut Flow,
        types: &'a mut Types,
        names: &'a mut Names,
        program: &'a Program,
        declarations: &'a Declarations,
        function: FunctionId,
    ) -> Self {
        Self { flow, types, names, program, declarations, function }
    }

    /// The type that a variable has here.
    pub fn variable_type(&mut self, variable: VariableId) -> TypeId {
        let declared = self.program.variables[variable].ty;
        let fact = self.existing_variable(variable).and_then(|place| self.flow.fact_for_read(place, self.types));
        fact.map_or(declared, |fact| fact.restrict(declared, self.types))
    }

    /// If anything is known of an entry of type `declared`: the type that it has here, and whether it is surely present.
    pub fn entry_type(&mut self, base: ExprId, key: Key, declared: TypeId) -> Option<(TypeId, bool)> {
        let place = self.flow.existing_entry(self.existing_place(base)?, self.fixed_step(base, key)?)?;
        let fact = self.flow.fact_for_read(place, self.types)?;
        Some((fact.restrict(declared, self.types), !self.types.has_member(fact.ty, TypeId::VOID)))
    }

    /// What has ended the narrowing of an entry, if a call or a write has.
    pub fn lapse(&self, base: ExprId, key: Key) -> Option<Lapse> {
        self.flow.lapse_of(self.flow.existing_entry(self.existing_place(base)?, self.fixed_step(base, key)?)?)
    }

    /// The type of a tuple or record, with its entries as narrow as they are known to be.
    pub fn refined_type(&mut self, value: ExprId) -> TypeId {
        let ty = self.ty(value);
        self.existing_place(value).map_or(ty, |place| self.refine(ty, place))
    }

    /// The counts that a tuple is known to have.
    pub fn tuple_counts(&self, tuple: ExprId) -> Option<IntSet> {
        self.known_counts(self.existing_place(tuple)?)
    }

    /// Records that `value`, which has just been used, was one of `values`, and what follows for the base it came from.
    pub fn observe(&mut self, value: ExprId, values: TypeId) {
        if !self.is_path(value) {
            return;
        }
        let may_be_null = self.types.overlaps(values, TypeId::NULL);
        self.observe_nullness(value, values, may_be_null);
    }

    /// As [`Narrower::observe`], for when more is known of `null` than `Object` or a type parameter can say.
    pub fn observe_nullness(&mut self, value: ExprId, values: TypeId, may_be_null: bool) {
        let values = self.types.without_void(values);
        let source = self.program.unconverted(value);
        let declared = self.ty(source);
        let converted = (self.types.is_generic(declared) || self.types.has_member(declared, TypeId::OBJECT))
            && self
                .types
                .members(declared)
                .into_iter()
                .filter(|&member| self.is_opaque(member))
                .any(|member| !self.types.has_member(values, member));
        let mut fact = Fact { converted, ..Fact::of(values) };
        let is_optional = matches!(self.kind(source), ExprKind::Access { missing: Missing::Null, .. });
        let is_informative = values != self.ty(value) || is_optional && !may_be_null;
        let place = if is_informative { self.place(source) } else { None };
        let ExprKind::Access { base, key, .. } = *self.kind(source) else {
            return place.into_iter().for_each(|place| self.flow.set(place, fact));
        };

        if self.flow.is_outdated(source) {
            return;
        }
        let may_miss = is_optional && may_be_null;
        if may_miss {
            fact.ty = self.types.union([values, TypeId::VOID]);
        }
        let step = self.fixed_step(base, key);
        if let Some(place) = place {
            self.flow.set(place, fact);
            if let (Some(Step::Index(index @ 0..)), false) = (step, may_miss) {
                self.observe_item(base, index);
            }
        }
        // Only the members of the base that could have given such a value are left, which is how a tag narrows.
        let mut holders = self.types.members(self.ty(base));
        holders.retain(|&mut member| match step.and_then(|step| self.types.look_up(self.names, member, step, None)) {
            _ if member == TypeId::NULL => may_miss,
            Some(lookup) => may_miss && lookup.presence != Presence::Certain || self.could_hold(lookup.ty, fact),
            None => true,
        });
        let holders = self.types.union(holders);
        if holders != self.ty(base) && !self.types.is_erroneous(self.ty(base)) {
            self.observe(base, holders);
        }
    }

    /// As [`Narrower::observe`], where `values` may give the value other entries than it was read with.
    pub fn observe_conversion(&mut self, value: ExprId, values: TypeId) {
        if let Some(place) = self.existing_place(value)
            && self.types.members(self.ty(value)).iter().any(|&member| self.is_opaque(member))
        {
            self.flow.forget_entries(place);
        }
        self.observe(value, values);
    }

    /// If `tag` reads an entry that tells the members of a large union apart: the members that have each of its values.
    pub fn index_tag(&mut self, tag: ExprId) -> Option<TagIndex> {
        let source = self.program.unconverted(tag);
        let ExprKind::Access { base, key, missing: Missing::Impossible } = *self.kind(source) else { return None };
        if !self.types.has_many_members(self.ty(base)) || self.flow.is_outdated(source) {
            return None;
        }
        let (step, place) = (self.fixed_step(base, key)?, self.place(source)?);
        if self.flow.fields_on_path(place).next().is_some() {
            return None;
        }
        let mut index = TagIndex { base, place, by_value: FxHashMap::default(), others: Vec::new() };
        for member in self.types.members(self.ty(base)) {
            let entry = self.types.look_up(self.names, member, step, None)?.ty;
            match self.types.is_unit(entry) {
                true => index.by_value.entry(entry).or_default().push(member),
                false => index.others.push((member, entry)),
            }
        }
        Some(index)
    }

    /// As [`Narrower::observe`] for a tag that was one of `values`, without a look at every member of the union.
    pub fn observe_tag(&mut self, index: &TagIndex, tag: ExprId, values: &[TypeId]) {
        let all = self.types.union(values.iter().copied());
        if !values.iter().all(|&value| self.types.is_unit(value)) {
            return self.observe(tag, all);
        }
        let mut holders: Members =
            values.iter().filter_map(|value| index.by_value.get(value)).flatten().copied().collect();
        holders
            .extend(index.others.iter().filter(|other| self.could_hold(other.1, Fact::of(all))).map(|other| other.0));
        self.flow.set(index.place, Fact::of(all));
        let holders = self.types.union(holders);
        self.observe(index.base, holders);
    }

    /// Whether a test that rules a few scalars out of `value` should use [`Narrower::observe_exclusion`].
    pub fn defers_exclusion(&self, value: ExprId) -> bool {
        let ty = self.ty(value);
        self.types.is_long(ty)
            && self.types.is_scalar(ty)
            && match *self.kind(self.program.unconverted(value)) {
                ExprKind::Variable(_) => true,
                // With one kind of base and an entry that is surely there, the test says nothing of the base.
                ExprKind::Access { base, missing: Missing::Impossible, .. } => {
                    !matches!(self.types.get(self.ty(base)), Type::Union(_))
                }
                _ => false,
            }
    }

    /// Records that `value` was none of `scalars`, without making the type that is left.
    pub fn observe_exclusion(&mut self, value: ExprId, scalars: TypeId) {
        let source = self.program.unconverted(value);
        if let Some(place) = self.place(source).filter(|_| !self.flow.is_outdated(source)) {
            self.flow.exclude(place, self.ty(value), scalars, self.types);
        }
    }

    /// Records that a variable has been given a value of type `given`, a subtype of its own.
    pub fn observe_assignment(&mut self, variable: VariableId, given: TypeId) {
        self.flow.count_assignment();
        self.flow.forget_variable(variable);
        let declared = self.program.variables[variable].ty;
        let kept = self.assigned_members(declared, given);
        if kept != declared
            && let Some(place) = self.variable_place(variable)
        {
            self.flow.set(place, Fact::of(kept));
        }
    }

    /// Records a write to a field of the object that `base` gave, if that is known. `written` has each type that the field is
    /// declared with, and the type of the value that it was given.
    pub fn observe_field_write(&mut self, base: Option<ExprId>, field: Name, written: &[(TypeId, TypeId)], span: Span) {
        let now = self.program.exprs.next_key();
        let base = base.filter(|&base| !self.passes_through(base, field));
        let place = base.and_then(|base| self.path_from(base, Key::Name(field), now));
        self.flow.end_at_write(field, now, span);
        let (Some(base), Some((place, _))) = (base, place) else { return };
        self.flow.forget_entries(place);
        let kept: Members = written.iter().map(|&(declared, given)| self.assigned_members(declared, given)).collect();
        let kept = self.types.union(kept);
        let (kept, declared) = (self.types.without_void(kept), self.types.union(written.iter().map(|pair| pair.0)));
        let mut fields = self
            .types
            .members(self.ty(base))
            .into_iter()
            .filter_map(|own| self.types.class_member(own, field)?.field());
        if kept != declared || fields.any(|own| own.entry.optional) {
            self.flow.set(place, Fact::of(kept));
        }
    }

    /// The members of `declared` that a value of its subtype `given` could be.
    fn assigned_members(&mut self, declared: TypeId, given: TypeId) -> TypeId {
        if given == declared || self.types.has_member(declared, TypeId::OBJECT) || self.types.is_erroneous(given) {
            return declared;
        }
        let is_generic = self.types.is_generic(given) || self.types.is_generic(declared);
        let given = self.types.without_void(given);
        self.types.map_members(given, |types, member| match types.get(member) {
            _ if types.has_member(declared, member) => member,
            scalar if scalar.is_scalar() => {
                let kind = types.scalar_kind(member);
                if kind != TypeId::BOOL && types.has_member(declared, kind) { kind } else { member }
            }
            Type::Class(_) => {
                let read_only = types.with_mutability(member, false);
                if types.has_member(declared, read_only) { read_only } else { declared }
            }
            // Which member it goes to depends on the type arguments.
            _ if is_generic => declared,
            _ => types.choose_member(member, declared).unwrap_or(declared),
        })
    }

    /// A tuple that has an item has all those before it.
    fn observe_item(&mut self, tuple: ExprId, index: i64) {
        let Some(parent) = self.place(tuple) else { return };
        let enough = IntSet::range(index.saturating_add(1), i64::MAX);
        let counts = self.known_counts(parent).map_or(enough.clone(), |known| known.intersection(&enough));
        let place = self.flow.entry(parent, Step::Key(self.names.intern(COUNT)));
        self.flow.set(place, Fact::of(self.types.ints(counts)));
    }

    /// Whether a member of a type may hold values of any type.
    fn is_opaque(&self, member: TypeId) -> bool {
        matches!(self.types.get(member), Type::Object | Type::Parameter(_))
    }

    fn could_hold(&mut self, entry: TypeId, fact: Fact) -> bool {
        let possible = fact.restrict(entry, self.types);
        self.types.without_void(possible) != TypeId::NEVER || self.types.is_generic(entry)
    }

    fn refine(&mut self, ty: TypeId, place: PlaceId) -> TypeId {
        // In a union, a refined member could be taken for another.
        if self.types.is_recursive(ty) || !self.flow.knows_entries(place) {
            return ty;
        }
        match self.types.get(ty).clone() {
            Type::Tuple(items) => {
                let counts = self.known_counts(place);
                let counts = self.types.tuple_counts(ty, counts.as_ref());
                let items = items.iter().zip(0..counts.max()).map(|(&item, index)| Entry {
                    optional: index >= counts.min(),
                    ..self.refine_entry(item, place, Step::Index(index))
                });
                let refined = Type::Tuple(items.collect());
                self.types.intern(refined)
            }
            Type::Record(entries) => {
                let entries =
                    entries.iter().map(|&(key, entry)| (key, self.refine_entry(entry, place, Step::Key(key))));
                let refined = Type::Record(entries.collect());
                self.types.intern(refined)
            }
            _ => ty,
        }
    }

    fn refine_entry(&mut self, entry: Entry, parent: PlaceId, step: Step) -> Entry {
        let Some(place) = self.flow.existing_entry(parent, step) else { return entry };
        let fact = self.flow.fact_for_read(place, self.types);
        let optional = entry.optional && fact.is_none_or(|fact| self.types.has_member(fact.ty, TypeId::VOID));
        let ty = match fact {
            // Converting the entry would change the value.
            Some(fact) if fact.converted && self.types.depth(fact.ty) > 0 => return Entry { optional, ..entry },
            Some(fact) => fact.restrict(entry.ty, self.types),
            None => entry.ty,
        };
        Entry { ty: self.refine(ty, place), optional }
    }

    fn known_counts(&self, tuple: PlaceId) -> Option<IntSet> {
        let count = self.flow.existing_entry(tuple, Step::Key(self.names.get(COUNT)?))?;
        self.types.int_part(self.flow.fact(count)?.ty).cloned()
    }
}
