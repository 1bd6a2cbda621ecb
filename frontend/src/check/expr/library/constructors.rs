//! `List.<T>(…)`, `Set.<T>(…)`, `Dict.<T>(…)` and `Map.<K, V>(…)`, which copy the entries of their argument.

use crate::check::coerce::{Coercion, Widening};
use crate::check::context::{Context, Expected};
use crate::check::expr::call::Call;
use crate::check::messages::{CallError, Destination};
use crate::hir::{ExprId, ExprKind, Part};
use crate::library::type_parameter_count;
use crate::syntax::ast::Ident;
use crate::types::{Collection, CollectionKind, Members, Type, TypeId};

impl Context<'_> {
    pub(super) fn construct(&mut self, kind: CollectionKind, name: Ident, call: Call) -> ExprId {
        let count = type_parameter_count(kind);
        let written: Option<Members> =
            call.type_arguments.map(|types| types.iter().map(|ty| self.annotation(ty)).collect());
        if written.as_ref().is_some_and(|written| !self.check_type_argument_count(name, written.len(), 1, count)) {
            return self.abandon(call);
        }
        if call.arguments.len() > 1 || call.arguments.iter().any(|argument| argument.label.is_some()) {
            self.report(call.span, CallError::ConstructorArguments(name.name));
            return self.abandon(call);
        }

        // An entry is an item, or the key and value of a map as a pair.
        let written = written
            .map(|types| if count == 2 { self.types.tuple([types[0], types[types.len() - 1]]) } else { types[0] });
        let known = written.or_else(|| self.expected_entry(kind, call.expected));
        let hint = known.map(|entry| self.literal_form(kind, entry));
        let source = call.arguments.first().map(|argument| self.expression(&argument.value, Expected::of(hint)));
        let inferred = || {
            let wide = self.coercer().widen(source?, Widening::Undeclared);
            let entries = self.copied_entries(kind, wide).unwrap_or(Members::from_slice(&[TypeId::ERROR]));
            (!entries.is_empty()).then(|| self.types.join(entries))
        };
        let Some(entry) = known.or_else(inferred) else {
            return self.fail(call.span, CallError::ConstructorNeedsTypes { constructor: name.name, count });
        };
        let ty = self.collection_of(kind, entry);
        let Some(source) = source else { return self.emit(ExprKind::Build([].into()), ty, call.span) };

        if self.coercions.is_flexible(source)
            && let Some(built) = self.try_coerce(source, ty)
        {
            return self.wrap(ExprKind::Convert, built, ty);
        }
        let entry = self.entry_of(ty).unwrap_or(entry);
        let form = self.literal_form(kind, entry);
        let source = self.try_coerce(source, form).unwrap_or(source);
        let source = self.erase_parameters(source);
        let source = if matches!(self.types.get(self.ty(source)), Type::Union(_)) {
            self.as_collection(source, false)
        } else {
            source
        };
        let is_copyable = self.copied_entries(kind, self.ty(source)).is_some_and(|entries| {
            entries.into_iter().all(|given| {
                matches!(self.coercer().type_coercion(given, entry), Some(Coercion::Keep | Coercion::Adapt(_)))
            })
        });
        if !is_copyable && entry == TypeId::ERROR {
            self.report(self.span(source), CallError::CannotCopy { constructor: name.name, source: self.ty(source) });
        } else if !is_copyable {
            self.mismatch(source, form, Destination::Other);
        }
        self.emit(ExprKind::Build([Part::Splice(source)].into()), ty, call.span)
    }

    fn collection_of(&mut self, kind: CollectionKind, entry: TypeId) -> TypeId {
        match kind {
            CollectionKind::List => self.collection(kind, TypeId::INT, entry),
            CollectionKind::Dict => self.collection(kind, TypeId::SYM, entry),
            CollectionKind::Set => self.collection(kind, entry, TypeId::NULL),
            CollectionKind::Map => {
                let [key, value] = [0, 1].map(|side| {
                    let sides = self
                        .types
                        .members(entry)
                        .into_iter()
                        .map(|pair| self.types.get(pair).parts().get(side).copied());
                    let sides: Members = sides.map(|side| side.unwrap_or(TypeId::ERROR)).collect();
                    self.types.join(sides)
                });
                self.collection(kind, key, value)
            }
        }
    }

    fn entry_of(&mut self, collection: TypeId) -> Option<TypeId> {
        let Type::Collection(Collection { kind, key, value, .. }) = *self.types.get(collection) else { return None };
        Some(match kind {
            CollectionKind::List | CollectionKind::Dict => value,
            CollectionKind::Set => key,
            CollectionKind::Map => self.types.tuple([key, value]),
        })
    }

    fn expected_entry(&mut self, kind: CollectionKind, expected: Expected) -> Option<TypeId> {
        if expected == Expected::Type(TypeId::ERROR) {
            return Some(TypeId::ERROR);
        }
        let is_kind =
            |&member: &TypeId| matches!(self.types.get(member), Type::Collection(expected) if expected.kind == kind);
        let expected = self.types.members(expected.ty()?).into_iter().find(is_kind)?;
        self.entry_of(expected).filter(|&entry| !self.mentions_unknown(entry))
    }

    /// The read-only list or dict as which a literal argument is built.
    fn literal_form(&mut self, kind: CollectionKind, entry: TypeId) -> TypeId {
        if kind != CollectionKind::Dict {
            return self.types.list(entry, false);
        }
        self.types.intern(Type::Collection(Collection { kind, key: TypeId::SYM, value: entry, mutable: false }))
    }

    /// The types of the entries that a collection of this kind would copy from `source`, if it can copy from it.
    fn copied_entries(&mut self, kind: CollectionKind, source: TypeId) -> Option<Members> {
        use CollectionKind::{Dict, List, Map, Set};
        let source = self.types.erase_parameters(source);
        let mut entries = Members::new();
        for member in self.types.members(source) {
            match (self.types.get(member), kind) {
                (Type::Error, _) => entries.push(member),
                (tuple @ Type::Tuple(_), List | Set | Map) | (tuple @ Type::Record(_), Dict) => {
                    entries.extend(tuple.parts())
                }
                (Type::Collection(from), _)
                    if matches!(
                        (from.kind, kind),
                        (List, List | Set | Map) | (Set, List | Set) | (Dict, Dict) | (Map, Map)
                    ) =>
                {
                    entries.extend(self.entry_of(member));
                }
                _ => return None,
            }
        }
        let is_pair = |member: TypeId| matches!(self.types.get(member), Type::Tuple(items) if crate::types::required_count(items) >= 2);
        let are_pairs =
            entries.iter().flat_map(|&entry| self.types.members(entry)).all(|m| m == TypeId::ERROR || is_pair(m));
        (kind != Map || are_pairs).then_some(entries)
    }
}
