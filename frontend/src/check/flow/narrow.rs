//! Narrowing: recording what a test shows about a place, and using it when the place is read.
//!
//! Tuples and records never change, so a fact about a path from a variable holds until that variable is assigned.

use super::facts::{Fact, PlaceId};
use crate::check::context::Context;
use crate::check::expr::entry::{COUNT, Presence, Step};
use crate::hir::{ExprId, ExprKind, FunctionKind, Key, Missing, VariableId};
use crate::source::Span;
use crate::types::{Entry, IntSet, Type, TypeId};

impl Context<'_> {
    /// Reads a variable as narrowly as is known.
    pub fn read_variable(&mut self, variable: VariableId, span: Span) -> ExprId {
        let value = self.load(variable, span);
        let fact = self.existing_place(value).and_then(|place| self.flow.fact(place));
        self.narrowed(value, fact)
    }

    pub fn narrowed(&mut self, value: ExprId, fact: Option<Fact>) -> ExprId {
        let Some(fact) = fact else { return value };
        let ty = self.restrict(self.ty(value), fact);
        if ty == self.ty(value) { value } else { self.emit(ExprKind::Narrow(value), ty, self.span(value)) }
    }

    /// The part of `ty` that a fact leaves possible.
    pub fn restrict(&mut self, ty: TypeId, fact: Fact) -> TypeId {
        if let Some(known) = self.restrictions.get((ty, fact)) {
            return known;
        }
        let possible = self.types.map_members(ty, |types, member| match types.get(member) {
            _ if types.has_member(fact.ty, member) => member,
            Type::Void => TypeId::NEVER,
            Type::Error => member,
            Type::Object => types.without_void(fact.ty),
            Type::Parameter(_) if fact.converted => types.without_void(fact.ty),
            _ if fact.converted && !types.get(member).is_scalar() || types.has_member(fact.ty, TypeId::OBJECT) => {
                if types.overlaps(member, fact.ty) {
                    member
                } else {
                    TypeId::NEVER
                }
            }
            scalar if scalar.is_scalar() => {
                let possible = if fact.converted { types.erase_parameters(fact.ty) } else { fact.ty };
                types.scalar_within(member, possible)
            }
            _ => TypeId::NEVER,
        });
        self.restrictions.keep((ty, fact), possible)
    }

    /// Gives a tuple or record that is read whole the types that its entries are known to have.
    pub fn refined(&mut self, value: ExprId) -> ExprId {
        let Some(place) = self.existing_place(value) else { return value };
        let ty = self.refine(self.ty(value), place);
        let refined = self.wrap(ExprKind::Narrow, value, ty);
        if refined != value {
            self.marks[refined].refined = true;
        }
        refined
    }

    fn refine(&mut self, ty: TypeId, place: PlaceId) -> TypeId {
        // In a union, a refined member could be taken for another.
        if self.types.is_recursive(ty) || !self.flow.knows_entries(place) {
            return ty;
        }
        match self.types.get(ty).clone() {
            Type::Tuple(items) => {
                let counts = self.known_counts(Some(place));
                let counts = self.tuple_counts(ty, counts.as_ref());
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
        let fact = self.flow.fact(place);
        let optional = entry.optional && fact.is_none_or(|fact| self.types.has_member(fact.ty, TypeId::VOID));
        let ty = match fact {
            // Converting the entry would change the value.
            Some(fact) if fact.converted && self.types.depth(fact.ty) > 0 => return Entry { optional, ..entry },
            Some(fact) => self.restrict(entry.ty, fact),
            None => entry.ty,
        };
        Entry { ty: self.refine(ty, place), optional }
    }

    /// The counts that the tuple in a place is known to have.
    pub fn known_counts(&self, place: Option<PlaceId>) -> Option<IntSet> {
        let count = self.flow.existing_entry(place?, Step::Key(self.names.get(COUNT)?))?;
        self.types.int_part(self.flow.fact(count)?.ty).cloned()
    }

    /// Whether nothing but the code being checked can change the variable.
    pub fn is_narrowable(&self, variable: VariableId) -> bool {
        let (info, declared) = (&self.declarations.variables[variable], &self.program.variables[variable]);
        let is_top_level = || self.program.functions[self.frame.function].kind == FunctionKind::Module;
        !info.mutable || !info.shared && (declared.owner == self.frame.function || is_top_level())
    }

    pub fn existing_place(&self, value: ExprId) -> Option<PlaceId> {
        match *self.kind(value) {
            ExprKind::Narrow(inner) | ExprKind::Convert(inner) => self.existing_place(inner),
            ExprKind::Variable(variable) => {
                self.declarations.variables[variable].place.filter(|_| self.is_narrowable(variable))
            }
            ExprKind::Access { base, key, .. } => {
                self.flow.existing_entry(self.existing_place(base)?, self.fixed_step(base, key)?)
            }
            _ => None,
        }
    }

    fn place(&mut self, value: ExprId) -> Option<PlaceId> {
        match *self.kind(value) {
            ExprKind::Narrow(inner) | ExprKind::Convert(inner) => self.place(inner),
            ExprKind::Variable(variable) => self.variable_place(variable),
            ExprKind::Access { base, key, .. } => {
                let step = self.fixed_step(base, key)?;
                let parent = self.place(base)?;
                Some(self.flow.entry(parent, step))
            }
            _ => None,
        }
    }

    fn variable_place(&mut self, variable: VariableId) -> Option<PlaceId> {
        let is_narrowable = self.is_narrowable(variable);
        let place = &mut self.declarations.variables[variable].place;
        is_narrowable.then(|| *place.get_or_insert_with(|| self.flow.new_root(variable)))
    }

    /// The step that an access takes, if what it reads can never change.
    pub fn fixed_step(&self, base: ExprId, key: Key) -> Option<Step> {
        let step = match key {
            Key::Index(index) => Step::Index(index),
            Key::Name(name) => Step::Key(name),
            // Any other expression might assign the variable.
            Key::Computed(key) if matches!(self.kind(key), ExprKind::Literal | ExprKind::Variable(_)) => {
                self.step_of(self.ty(key))?
            }
            Key::Computed(_) => return None,
        };
        let is_fixed = |&member: &TypeId| match (self.types.get(member), step) {
            (Type::Record(_), Step::Key(key)) => self.record_entry(member, key).is_some(),
            (other, _) => matches!(other, Type::Null | Type::Tuple(_)),
        };
        self.types.members(self.ty(base)).iter().all(is_fixed).then_some(step)
    }

    /// Records that `value`, which has just been used, was one of `values`, and what follows for the base it came from.
    pub fn observe(&mut self, value: ExprId, values: TypeId) {
        if !self.is_path(value) {
            return;
        }
        let may_be_null = self.types.overlaps(values, TypeId::NULL);
        self.observe_nullness(value, values, may_be_null);
    }

    /// Whether it reads a variable or an entry, as all that can be narrowed does.
    fn is_path(&self, value: ExprId) -> bool {
        use ExprKind::{Access, Convert, Narrow, Variable};
        matches!(self.kind(value), Narrow(_) | Convert(_) | Variable(_) | Access { .. })
    }

    /// As [`Context::observe`], for when more is known of `null` than `Object` or a type parameter can say.
    pub fn observe_nullness(&mut self, value: ExprId, values: TypeId, may_be_null: bool) {
        let values = self.types.without_void(values);
        let mut source = value;
        while let ExprKind::Narrow(inner) | ExprKind::Convert(inner) = *self.kind(source) {
            source = inner;
        }
        let is_opaque = |&member: &TypeId| matches!(self.types.get(member), Type::Object | Type::Parameter(_));
        let mut opaque = self.types.members(self.ty(source)).into_iter().filter(is_opaque);
        let converted = opaque.any(|member| !self.types.has_member(values, member));
        let mut fact = Fact { ty: values, converted };
        let is_optional = matches!(self.kind(source), ExprKind::Access { missing: Missing::Null, .. });
        let is_news = values != self.ty(value) || is_optional && !may_be_null;
        let place = if is_news { self.place(source) } else { None };
        let ExprKind::Access { base, key, .. } = *self.kind(source) else {
            return place.into_iter().for_each(|place| self.flow.set(place, Some(fact)));
        };

        if self.marks[source].outdated {
            return;
        }
        let may_miss = is_optional && may_be_null;
        if may_miss {
            fact.ty = self.types.union([values, TypeId::VOID]);
        }
        let step = self.fixed_step(base, key);
        if let Some(place) = place {
            self.flow.set(place, Some(fact));
            if let (Some(Step::Index(index @ 0..)), false) = (step, may_miss) {
                self.observe_item(base, index);
            }
        }
        let mut holders = self.types.members(self.ty(base));
        holders.retain(|&mut member| match step.and_then(|step| self.reach(member, step, None)) {
            _ if member == TypeId::NULL => may_miss,
            Some(reach) => may_miss && reach.presence != Presence::Certain || self.could_hold(reach.ty, fact),
            None => true,
        });
        let holders = self.types.union(holders);
        if holders != self.ty(base) && !self.types.is_erroneous(self.ty(base)) {
            self.observe(base, holders);
        }
    }

    fn could_hold(&mut self, entry: TypeId, fact: Fact) -> bool {
        let possible = self.restrict(entry, fact);
        self.types.without_void(possible) != TypeId::NEVER || self.types.is_generic(entry)
    }

    /// A tuple that has an item has all those before it.
    fn observe_item(&mut self, tuple: ExprId, index: i64) {
        let Some(parent) = self.place(tuple) else { return };
        let enough = IntSet::range(index.saturating_add(1), i64::MAX);
        let counts = self.known_counts(Some(parent)).map_or(enough.clone(), |known| known.intersection(&enough));
        let place = self.flow.entry(parent, Step::Key(self.names.intern(COUNT)));
        self.flow.set(place, Some(Fact { ty: self.types.ints(counts), converted: false }));
    }

    /// As [`Context::observe`], where `values` may give the value other entries than it was read with.
    pub fn observe_conversion(&mut self, value: ExprId, values: TypeId) {
        let is_opaque = |&member: &TypeId| matches!(self.types.get(member), Type::Object | Type::Parameter(_));
        if let Some(place) = self.existing_place(value)
            && self.types.members(self.ty(value)).iter().any(is_opaque)
        {
            self.flow.forget_entries(place);
        }
        self.observe(value, values);
    }

    /// Ends all narrowing of a variable.
    pub fn forget_variable(&mut self, variable: VariableId) {
        if let Some(place) = self.declarations.variables[variable].place {
            self.flow.forget(place);
        }
    }

    /// Records that a variable has been given a value of type `given`, a subtype of its own.
    pub fn observe_assignment(&mut self, variable: VariableId, given: TypeId) {
        self.flow.assignments += 1;
        self.forget_variable(variable);
        let declared = self.program.variables[variable].ty;
        if given == declared || self.types.has_member(declared, TypeId::OBJECT) || self.types.is_erroneous(given) {
            return;
        }
        let is_generic = self.types.is_generic(given) || self.types.is_generic(declared);
        let given = self.types.without_void(given);
        let kept = self.types.map_members(given, |types, member| match types.get(member) {
            _ if types.has_member(declared, member) => member,
            scalar if scalar.is_scalar() => {
                let kind = types.scalar_kind(member);
                if kind != TypeId::BOOL && types.has_member(declared, kind) { kind } else { member }
            }
            // Which member it goes to depends on the type arguments.
            _ if is_generic => declared,
            _ => types.choose_member(member, declared).unwrap_or(declared),
        });
        if kept != declared
            && let Some(place) = self.variable_place(variable)
        {
            self.flow.set(place, Some(Fact { ty: kept, converted: false }));
        }
    }
}
