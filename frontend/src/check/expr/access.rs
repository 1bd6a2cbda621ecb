//! Reading entries with `.`, `?.` and `!.`.

use crate::check::context::{Context, Expected};
use crate::check::messages::EntryError;
use crate::hir::{ExprId, ExprKind, Key, Missing};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Accessor};
use crate::types::{IntSet, Lookup, Members, Presence, Step, Type, TypeId};

impl Context<'_> {
    pub fn access(&mut self, base: ExprId, mode: AccessMode, accessor: &Accessor, span: Span) -> ExprId {
        let base = self.erase_parameters(base);
        let holders = self.holders(base, mode);
        let has_tuple = !matches!(self.types.get(holders), Type::Record(_) | Type::Collection(_) | Type::Str(_));
        let counts = if has_tuple { self.narrower().tuple_counts(base) } else { None };
        let assignments = self.flow.assignments();
        let key = match mode {
            AccessMode::Optional if holders != self.ty(base) => {
                self.conditionally(|this| this.key(base, holders, accessor))
            }
            _ => self.key(base, holders, accessor),
        };
        let Some(key) = key else { return self.invalid(span) };
        if holders == TypeId::NEVER || holders == TypeId::ERROR {
            return base;
        }
        let Some(lookup) = self.look_up_in_all(base, mode, key, counts.as_ref(), accessor.span()) else {
            return self.invalid(span);
        };
        let value = self.read_entry(base, key, mode, lookup, span);
        if assignments != self.flow.assignments() {
            self.flow.set_outdated(value);
        }
        value
    }

    /// The members of a base that must have the entry.
    pub fn holders(&mut self, base: ExprId, mode: AccessMode) -> TypeId {
        let ty = self.ty(base);
        if mode == AccessMode::Optional { self.types.without_member(ty, TypeId::NULL) } else { ty }
    }

    /// `None` after an error.
    pub fn key(&mut self, base: ExprId, holders: TypeId, accessor: &Accessor) -> Option<Key> {
        self.index_entries(accessor, holders);
        match accessor {
            Accessor::Index(index, _) => Some(Key::Index(*index)),
            Accessor::Key(key) => Some(Key::Name(key.name)),
            Accessor::Computed(key) => self.computed_key(base, holders, key).map(Key::Computed),
            Accessor::Missing(_) => None,
        }
    }

    fn computed_key(&mut self, base: ExprId, holders: TypeId, written: &ast::Expr) -> Option<ExprId> {
        let members = self.types.members(holders);
        let expected = members.first().and_then(|&member| self.types.key_type(member));
        let mut key = self.expression(written, Expected::of(expected));
        if holders == TypeId::ERROR || self.ty(key) == TypeId::ERROR {
            return None;
        }
        for &member in &members {
            let Some(expected) = self.types.key_type(member) else {
                self.report(self.span(base).to(written.span), EntryError::NotIndexable { base, member });
                return None;
            };
            if matches!(expected, TypeId::INT | TypeId::SYM) {
                key = self.erase_parameters(key);
            }
            let coerced = match members.len() {
                1 => self.try_coerce(key, expected),
                _ => self.types.is_subtype(self.ty(key), expected).then_some(key),
            };
            let Some(coerced) = coerced else {
                self.report(self.span(key), EntryError::WrongKeyType { holder: member, found: self.ty(key), expected });
                return None;
            };
            key = coerced;
        }
        Some(key)
    }

    /// What a key finds across the members of a base; `None` after an error.
    pub fn look_up_in_all(
        &mut self,
        base: ExprId,
        mode: AccessMode,
        key: Key,
        counts: Option<&IntSet>,
        span: Span,
    ) -> Option<Lookup> {
        let holders = self.holders(base, mode);
        let (mut found, mut presence) = (Members::new(), Presence::Certain);
        for member in self.types.members(holders) {
            if let Key::Name(name) = key
                && let Some(field) = self.types.class_member(member, name)
                && !self.check_visible(member, field, span)
            {
                return None;
            }
            let lookup = match key {
                Key::Index(index) => self.types.look_up(self.names, member, Step::Index(index), counts),
                Key::Name(name) => self.types.look_up(self.names, member, Step::Key(name), counts),
                Key::Computed(key) => self.types.look_up_computed(self.names, member, self.ty(key), counts),
            };
            let entry_presence = match (lookup, key, mode) {
                (Some(lookup), ..) => lookup.presence,
                (None, Key::Computed(_), AccessMode::Plain) => Presence::Unchecked,
                (None, ..) if self.is_damaged_class(member) => return None,
                // An earlier error keeps tests from narrowing this union.
                (None, ..) if member != holders && self.types.is_erroneous(holders) => return None,
                (None, ..) => {
                    let others_have_it = key.step(self.program, self.types, self.names).is_some_and(|step| {
                        self.types
                            .members(self.ty(base))
                            .into_iter()
                            .any(|other| self.types.look_up(self.names, other, step, None).is_some())
                    });
                    self.report(span, EntryError::Missing { base, member, key, others_have_it });
                    return None;
                }
            };
            found.extend(lookup.map(|lookup| lookup.ty));
            if entry_presence != Presence::Certain && presence != Presence::Optional {
                presence = entry_presence;
            }
        }
        if found.is_empty() {
            self.report(span, EntryError::NeverFound { base, holders, key });
        }
        Some(Lookup { ty: self.types.union(found), presence })
    }

    /// Reads what `lookup` has found, as narrowly as is known.
    pub fn read_entry(&mut self, base: ExprId, key: Key, mode: AccessMode, lookup: Lookup, span: Span) -> ExprId {
        let known = self.narrower().entry_type(base, key, lookup.ty);
        let is_proved = lookup.presence == Presence::Optional && known.is_some_and(|(_, is_present)| is_present);
        let is_present = is_proved || lookup.presence == Presence::Certain;
        let may_be_null = self.types.has_member(self.ty(base), TypeId::NULL);
        let (missing, otherwise) = match mode {
            _ if is_present && !may_be_null => (Missing::Impossible, TypeId::NEVER),
            AccessMode::Optional => (Missing::Null, TypeId::NULL),
            AccessMode::Plain if lookup.presence == Presence::Optional => (Missing::Fail, TypeId::VOID),
            AccessMode::Plain | AccessMode::Claim => (Missing::Fail, TypeId::NEVER),
        };
        let complete = |this: &mut Self, entry| {
            let entry = if mode == AccessMode::Claim { this.types.without_void(entry) } else { entry };
            this.types.union([entry, otherwise])
        };
        let ty = complete(self, lookup.ty);
        let value = self.emit(ExprKind::Access { base, key, missing }, ty, span);
        let Some((known, _)) = known else {
            let lapse = self.narrower().lapse(base, key);
            self.lapsed_reads.extend(lapse.map(|lapse| (span, lapse)));
            return value;
        };
        let known = complete(self, known);
        self.wrap(ExprKind::Narrow, value, known)
    }
}
