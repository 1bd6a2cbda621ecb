//! Matches the entries of a tuple, record or collection literal with those of a type that it could be built as.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::search::Coercion;
use super::state::Coercer;
use crate::hir::{ExprId, ExprKind, Part};
use crate::name::Name;
use crate::types::{Collection, CollectionKind, Entry, Members, Step, Type, TypeId, required_count};

/// A value that a tuple or record literal gives to one of its entries.
#[derive(Clone, Copy)]
pub(crate) struct LiteralEntry {
    pub key: LiteralKey,
    /// The position of the part that gives it, and its expression, unless it is spliced in.
    pub part: Option<(usize, ExprId)>,
    pub entry: Entry,
}

/// Most literals are short, and a long one is made of many such.
type Few<T> = SmallVec<[T; 4]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LiteralKey {
    Item(usize),
    Named(Name),
}

/// A written part of a literal, and the type that it must be coerced to.
pub(super) struct PartTarget {
    pub part: usize,
    /// It is the key of a map's entry, rather than the value.
    pub is_key: bool,
    pub key: LiteralKey,
    pub value: ExprId,
    pub ty: TypeId,
}

impl From<LiteralKey> for Step {
    fn from(key: LiteralKey) -> Self {
        match key {
            LiteralKey::Item(index) => Self::Index(index as i64),
            LiteralKey::Named(name) => Self::Key(name),
        }
    }
}

impl Coercer<'_> {
    /// The values that the parts of a tuple or record literal give, less those that a later part is sure to replace.
    pub fn literal_entries(&self, parts: &[Part]) -> Few<LiteralEntry> {
        let mut sources: Few<LiteralEntry> = Few::with_capacity(parts.len());
        let mut has_splice = false;
        for (position, &part) in parts.iter().enumerate() {
            let next = sources.len();
            let mut written = |key, value| {
                sources.push(LiteralEntry {
                    key,
                    part: Some((position, value)),
                    entry: Entry::required(self.ty(value)),
                });
            };
            match part {
                Part::Item(value) | Part::Pair(_, value) => written(LiteralKey::Item(next), value),
                Part::Named(key, value) => written(LiteralKey::Named(key), value),
                Part::Splice(value) => {
                    let spliced = |key, entry| LiteralEntry { key, part: None, entry };
                    match self.types.get(self.ty(value)) {
                        Type::Tuple(items) => {
                            sources.extend(items.iter().zip(next..).map(|(&e, i)| spliced(LiteralKey::Item(i), e)))
                        }
                        Type::Record(entries) => {
                            sources.extend(entries.iter().map(|&(key, e)| spliced(LiteralKey::Named(key), e)))
                        }
                        Type::Collection(from) => {
                            sources.push(spliced(LiteralKey::Item(next), Entry::required(from.value)))
                        }
                        _ => {}
                    }
                    has_splice = true;
                }
            }
        }
        if has_splice {
            let mut overridden = FxHashSet::default();
            sources.reverse();
            sources.retain(|source| match source.key {
                LiteralKey::Named(key) if source.entry.optional => !overridden.contains(&key),
                LiteralKey::Named(key) => overridden.insert(key),
                LiteralKey::Item(_) => true,
            });
            sources.reverse();
        }
        sources
    }

    /// The record type whose entries come from `sources`.
    pub fn record_of(&mut self, sources: &[LiteralEntry]) -> TypeId {
        let mut entries: FxHashMap<Name, Entry> = FxHashMap::default();
        for source in sources {
            let LiteralKey::Named(key) = source.key else { continue };
            let merge = |earlier: &mut Entry| {
                earlier.ty = self.types.union([earlier.ty, source.entry.ty]);
                earlier.optional &= source.entry.optional;
            };
            entries.entry(key).and_modify(merge).or_insert(source.entry);
        }
        self.types.record(entries.into_iter().collect(), self.names)
    }

    /// The entry of a tuple, record, list or dict type that this key of a literal would fill.
    pub fn entry_for_key(&self, target: TypeId, key: LiteralKey) -> Option<Entry> {
        match (self.types.get(target), key) {
            (Type::Tuple(items), LiteralKey::Item(index)) => items.get(index).copied(),
            (Type::Record(_), LiteralKey::Named(key)) => self.types.record_entry(self.names, target, key),
            (Type::Collection(collection), _) => Some(Entry::required(collection.value)),
            _ => None,
        }
    }

    pub(super) fn parts(&self, literal: ExprId) -> Few<Part> {
        match self.kind(literal) {
            ExprKind::Build(parts) => Few::from_slice(parts),
            _ => Few::new(),
        }
    }

    /// The entries of a literal that must each find their place in `member`. A collection takes them all alike.
    pub(super) fn entries_to_place(&self, literal: ExprId, member: TypeId) -> Few<LiteralEntry> {
        match self.types.get(member) {
            Type::Collection(_) => Few::new(),
            _ => self.literal_entries(&self.parts(literal)),
        }
    }

    pub(super) fn literal_coercion(&mut self, literal: ExprId, target: TypeId) -> Option<Coercion> {
        let sources = self.literal_entries(&self.parts(literal));
        let members = self.buildable(literal, &sources, target);
        match members[..] {
            [] => None,
            [only] => Some(only),
            _ => self.member_for_literal(literal, &sources, members),
        }
        .map(Coercion::Rebuild)
    }

    /// The members of `target` that the literal could be built as.
    pub(super) fn buildable(&mut self, literal: ExprId, sources: &[LiteralEntry], target: TypeId) -> Members {
        let mut members = self.types.members(target);
        members.retain(|member| {
            self.has_shape(literal, sources, *member) && self.can_coerce_parts(literal, sources, *member)
        });
        members
    }

    /// Whether `member` is of a kind that the literal can build, and needs no entry that it lacks.
    pub(super) fn has_shape(&self, literal: ExprId, sources: &[LiteralEntry], member: TypeId) -> bool {
        let natural = self.types.get(self.ty(literal));
        let is_empty = sources.is_empty();
        match (natural, self.types.get(member)) {
            (Type::Tuple(own), Type::Tuple(items)) => required_count(own) >= required_count(items),
            (Type::Tuple(_), Type::Record(entries)) => is_empty && entries.iter().all(|(_, entry)| entry.optional),
            (Type::Record(_), Type::Record(_)) => {
                (self.types.entry_pairs(self.ty(literal), member).into_iter().flatten())
                    .all(|(own, expected)| expected.optional || own.is_some_and(|own| !own.optional))
            }
            (_, Type::Collection(expected)) => match (natural, expected.kind) {
                (Type::Tuple(_), CollectionKind::List) | (Type::Record(_), CollectionKind::Dict) => true,
                (Type::Tuple(_), CollectionKind::Dict) => is_empty,
                (Type::Collection(own), CollectionKind::Map) if own.kind == CollectionKind::Set => is_empty,
                (Type::Collection(own), kind) => own.kind == kind,
                _ => false,
            },
            _ => false,
        }
    }

    /// The written parts of a literal that `member` keeps.
    pub(super) fn part_targets(
        &self,
        literal: ExprId,
        sources: &[LiteralEntry],
        member: TypeId,
    ) -> impl Iterator<Item = PartTarget> + use<> {
        let destination = |source: &LiteralEntry| {
            let ((part, value), key) = (source.part?, source.key);
            Some(PartTarget { part, is_key: false, key, value, ty: self.entry_for_key(member, key)?.ty })
        };
        let (in_collection, in_entries) = match *self.types.get(member) {
            Type::Collection(collection) => (Some(collection_targets(self.parts(literal), collection)), Few::new()),
            _ => (None, sources.iter().filter_map(destination).collect()),
        };
        in_collection.into_iter().flatten().chain(in_entries)
    }

    fn can_coerce_parts(&mut self, literal: ExprId, sources: &[LiteralEntry], member: TypeId) -> bool {
        let spliced_fit = if let Type::Collection(Collection { value, .. }) = *self.types.get(member) {
            let splices = self.parts(literal).into_iter().filter(|part| matches!(part, Part::Splice(_)));
            let entries: Vec<LiteralEntry> = splices.flat_map(|splice| self.literal_entries(&[splice])).collect();
            entries.iter().all(|source| {
                matches!(self.type_coercion(source.entry.ty, value), Some(Coercion::Keep | Coercion::Adapt(_)))
            })
        } else {
            (sources.iter().filter(|source| source.part.is_none())).all(|source| {
                self.entry_for_key(member, source.key).is_none_or(|to| self.types.converts(source.entry.ty, to.ty))
            })
        };
        spliced_fit && self.part_targets(literal, sources, member).all(|to| self.can_coerce(to.value, to.ty))
    }
}

/// These are made one at a time, since a collection may have very many parts.
fn collection_targets(parts: Few<Part>, collection: Collection) -> impl Iterator<Item = PartTarget> {
    let item = if collection.kind == CollectionKind::Set { collection.key } else { collection.value };
    // Each part has two sides, of which only a pair uses the first.
    (0..2 * parts.len()).filter_map(move |side| {
        let (part, is_key) = (side / 2, side % 2 == 0);
        let (key, value, ty) = match (parts[part], is_key) {
            (Part::Pair(key, _), true) => (LiteralKey::Item(part), key, collection.key),
            (Part::Item(value) | Part::Pair(_, value), false) => (LiteralKey::Item(part), value, item),
            (Part::Named(key, value), false) => (LiteralKey::Named(key), value, item),
            (Part::Item(_) | Part::Named(..), true) | (Part::Splice(_), _) => return None,
        };
        Some(PartTarget { part, is_key, key, value, ty })
    })
}
