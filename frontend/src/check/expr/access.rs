//! Reading entries with `.`, `?.` and `!.`.

use super::entry::{Presence, Reach, Step};
use crate::check::context::{Context, Want};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind, Key, Missing};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Accessor};
use crate::types::{IntSet, Members, Type, TypeId};

impl Context<'_> {
    pub fn access(&mut self, base: ExprId, mode: AccessMode, accessor: &Accessor, span: Span) -> ExprId {
        let base = self.erased(base);
        let holders = self.holders(base, mode);
        let has_tuple = !matches!(self.types.get(holders), Type::Record(_) | Type::Collection(_) | Type::Str(_));
        let counts = if has_tuple { self.known_counts(self.existing_place(base)) } else { None };
        let assignments = self.flow.assignments;
        let key = match mode {
            AccessMode::Optional if holders != self.ty(base) => self.perhaps(|this| this.key(base, holders, accessor)),
            _ => self.key(base, holders, accessor),
        };
        let Some(key) = key else { return self.invalid(span) };
        if holders == TypeId::NEVER || holders == TypeId::ERROR {
            return base;
        }
        let Some(reach) = self.reach_all(base, mode, key, counts.as_ref(), accessor.span()) else {
            return self.invalid(span);
        };
        let value = self.read_entry(base, key, mode, reach, span);
        if assignments != self.flow.assignments {
            self.marks[value].outdated = true;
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
        let wanted = members.first().and_then(|&member| self.key_type(member));
        let mut key = self.expression(written, Want::of(wanted));
        if holders == TypeId::ERROR || self.ty(key) == TypeId::ERROR {
            return None;
        }
        for &member in &members {
            let Some(wanted) = self.key_type(member) else {
                let message = format!("a value of type `{}` has no entries to look up", self.show(member));
                let error = Diagnostic::error(Code::InvalidOperation, self.span(base).to(written.span), message);
                self.report(self.with_base_hint(error, base, member));
                return None;
            };
            if matches!(wanted, TypeId::INT | TypeId::SYM) {
                key = self.erased(key);
            }
            let fitted = match members.len() {
                1 => self.try_fit(key, wanted),
                _ => self.types.is_subtype(self.ty(key), wanted).then_some(key),
            };
            let Some(fitted) = fitted else {
                self.report(self.bad_key(member, key, wanted));
                return None;
            };
            key = fitted;
        }
        Some(key)
    }

    fn bad_key(&self, holder: TypeId, key: ExprId, wanted: TypeId) -> Diagnostic {
        let (ty, span) = (self.ty(key), self.span(key));
        let [holder, shown, needed] = [holder, ty, wanted].map(|ty| self.show(ty));
        let message = format!("a key of `{holder}` must be `{needed}`, but this is `{shown}`");
        let error = Diagnostic::error(Code::NotSubtype, span, message);
        match self.types.get(ty) {
            Type::Str(_) if wanted == TypeId::SYM => error
                .hint("records and dicts are keyed by atoms, such as `.name`; for string keys use a map, `{str -> T}`"),
            _ if wanted == TypeId::NEVER => error.hint(crate::check::messages::suggest::EMPTY_HINT),
            Type::Float(_) if wanted == TypeId::INT => error.hint("convert it with `int x`"),
            _ => self.with_absence_hint(error, ty, span),
        }
    }

    /// What a key finds across the members of a base; `None` after an error.
    pub fn reach_all(
        &mut self,
        base: ExprId,
        mode: AccessMode,
        key: Key,
        counts: Option<&IntSet>,
        span: Span,
    ) -> Option<Reach> {
        let holders = self.holders(base, mode);
        let (mut found, mut presence) = (Members::new(), Presence::Certain);
        for member in self.types.members(holders) {
            let reach = match key {
                Key::Index(index) => self.reach(member, Step::Index(index), counts),
                Key::Name(name) => self.reach(member, Step::Key(name), counts),
                Key::Computed(key) => self.reach_computed(member, self.ty(key), counts),
            };
            let entry_presence = match (reach, key, mode) {
                (Some(reach), ..) => reach.presence,
                (None, Key::Computed(_), AccessMode::Plain) => Presence::Unchecked,
                // An earlier error keeps tests from narrowing this union.
                (None, ..) if member != holders && self.types.is_erroneous(holders) => return None,
                (None, ..) => {
                    let error = self.no_entry(base, member, key, span);
                    self.report(error);
                    return None;
                }
            };
            found.extend(reach.map(|reach| reach.ty));
            if entry_presence != Presence::Certain && presence != Presence::Optional {
                presence = entry_presence;
            }
        }
        if found.is_empty() {
            let error = self.no_entry(base, holders, key, span);
            self.report(
                Diagnostic::warning(error.code, span, error.message).note("this raises VoidError when it runs"),
            );
        }
        Some(Reach { ty: self.types.union(found), presence })
    }

    /// Reads what `reach` describes, as narrowly as is known.
    pub fn read_entry(&mut self, base: ExprId, key: Key, mode: AccessMode, reach: Reach, span: Span) -> ExprId {
        let place =
            self.existing_place(base).and_then(|parent| self.flow.existing_entry(parent, self.fixed_step(base, key)?));
        let fact = place.and_then(|place| self.flow.fact(place));
        let is_proved = reach.presence == Presence::Optional
            && fact.is_some_and(|fact| !self.types.has_member(fact.ty, TypeId::VOID));
        let is_present = is_proved || reach.presence == Presence::Certain;
        let may_be_null = self.types.has_member(self.ty(base), TypeId::NULL);
        let (missing, otherwise) = match mode {
            _ if is_present && !may_be_null => (Missing::Impossible, TypeId::NEVER),
            AccessMode::Optional => (Missing::Null, TypeId::NULL),
            AccessMode::Plain if reach.presence == Presence::Optional => (Missing::Fail, TypeId::VOID),
            AccessMode::Plain | AccessMode::Claim => (Missing::Fail, TypeId::NEVER),
        };
        let complete = |this: &mut Self, entry| {
            let entry = if mode == AccessMode::Claim { this.types.without_void(entry) } else { entry };
            this.types.union([entry, otherwise])
        };
        let ty = complete(self, reach.ty);
        let value = self.emit(ExprKind::Access { base, key, missing }, ty, span);
        let Some(fact) = fact else { return value };
        let known = self.restrict(reach.ty, fact);
        let known = complete(self, known);
        self.wrap(ExprKind::Narrow, value, known)
    }
}
