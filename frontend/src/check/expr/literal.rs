//! Tuple, record, set and map literals, at the types that they have when nothing else is asked of them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::coerce::widen::Widening;
use crate::check::context::{Context, Want};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind, Part};
use crate::limits::MAX_TUPLE_ITEMS;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, MapItem, RecordItem, TupleItem};
use crate::types::{Collection, CollectionKind, Entry, Members, Type, TypeId, required_count};

/// A value that a tuple or record literal gives to one of its entries.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub slot: Slot,
    /// The position of the part that gives it, unless it is spliced in.
    pub part: Option<(usize, ExprId)>,
    pub entry: Entry,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    Item(usize),
    Named(Name),
}

impl Context<'_> {
    pub fn tuple_literal(&mut self, items: &[TupleItem], want: Want, span: Span) -> ExprId {
        let mut hints = self.hints(want);
        if hints.len() > 1 && items.iter().any(|item| takes_hint(&item.value)) {
            let written = items.iter().take_while(|item| !item.splice).enumerate();
            self.keep_tagged(&mut hints, written.map(|(index, item)| (Slot::Item(index), &item.value)));
        }
        let mut parts = Vec::with_capacity(items.len());
        let (mut count, mut is_valid, mut splices_list) = (0, true, false);
        for (position, item) in items.iter().enumerate() {
            if !item.splice {
                let want = self.entry_hint(&hints, Slot::Item(count));
                parts.push(Part::Item(self.stored(&item.value, want)));
                count += 1;
                continue;
            }
            let value = self.spliced(&item.value);
            parts.push(Part::Splice(value));
            match self.types.get(self.ty(value)) {
                Type::Tuple(spliced) if required_count(spliced) == spliced.len() || position + 1 == items.len() => {
                    count += spliced.len();
                }
                Type::Collection(Collection { kind: CollectionKind::List, .. })
                    if self.hints_at(&hints, CollectionKind::List) =>
                {
                    splices_list = true;
                }
                Type::Never => {}
                _ => is_valid = self.bad_splice(value, "tuple"),
            }
        }
        if count > MAX_TUPLE_ITEMS.max(items.len()) {
            let message = format!("splicing may give a tuple at most {MAX_TUPLE_ITEMS} items");
            return self.fail(Diagnostic::error(Code::TooComplex, span, message));
        }
        if !is_valid {
            return self.invalid(span);
        }
        if let Some(unfinished) = self.never_built(&parts, span) {
            return unfinished;
        }
        let entries: Box<[Entry]> = self.sources(&parts).iter().map(|source| source.entry).collect();
        let ty = if splices_list {
            let item = self.types.union(entries.iter().map(|entry| entry.ty));
            self.types.list(item, true)
        } else {
            self.types.intern(Type::Tuple(entries))
        };
        self.build(parts, ty, span)
    }

    pub fn record_literal(&mut self, items: &[RecordItem], want: Want, span: Span) -> ExprId {
        let mut hints = self.hints(want);
        if hints.len() > 1 && items.iter().any(|item| takes_hint(&item.value)) {
            // A later splice may replace an entry.
            let written = items.iter().rev().map_while(|item| Some((Slot::Named(item.key?.name), &item.value)));
            self.keep_tagged(&mut hints, written);
        }
        let mut is_valid = self.check_keys(items.iter().filter_map(|item| item.key));
        let mut splices_dict = false;
        let mut parts = Vec::with_capacity(items.len());
        for item in items {
            if let Some(key) = item.key {
                let want = self.entry_hint(&hints, Slot::Named(key.name));
                parts.push(Part::Named(key.name, self.stored(&item.value, want)));
                continue;
            }
            let value = self.spliced(&item.value);
            match self.types.get(self.ty(value)) {
                Type::Record(_) | Type::Never => parts.push(Part::Splice(value)),
                Type::Tuple(items) if items.is_empty() => parts.push(Part::Splice(value)),
                Type::Collection(Collection { kind: CollectionKind::Dict, .. })
                    if self.hints_at(&hints, CollectionKind::Dict) =>
                {
                    parts.push(Part::Splice(value));
                    splices_dict = true;
                }
                _ => is_valid = self.bad_splice(value, "record"),
            }
        }
        if !is_valid {
            return self.invalid(span);
        }
        if let Some(unfinished) = self.never_built(&parts, span) {
            return unfinished;
        }
        let sources = self.sources(&parts);
        let ty = if splices_dict {
            let value = self.types.union(sources.iter().map(|source| source.entry.ty));
            self.collection(CollectionKind::Dict, TypeId::SYM, value)
        } else {
            self.record_of(&sources)
        };
        self.build(parts, ty, span)
    }

    pub fn set_literal(&mut self, items: &[ast::Expr], want: Want, span: Span) -> ExprId {
        let (want, _) = self.table_hints(want, CollectionKind::Set);
        let items: Vec<ExprId> = items.iter().map(|item| self.stored(item, want)).collect();
        let element = self.common_type(&items, Widening::Everything);
        let ty = self.collection(CollectionKind::Set, element, TypeId::NULL);
        self.build(items.into_iter().map(Part::Item).collect(), ty, span)
    }

    pub fn map_literal(&mut self, items: &[MapItem], want: Want, span: Span) -> ExprId {
        let (key_want, value_want) = self.table_hints(want, CollectionKind::Map);
        let pairs = items.iter().map(|item| (self.stored(&item.key, key_want), self.stored(&item.value, value_want)));
        let (keys, values): (Vec<_>, Vec<_>) = pairs.unzip();
        let [key, value] = [&keys, &values].map(|exprs| self.common_type(exprs, Widening::Everything));
        let ty = self.collection(CollectionKind::Map, key, value);
        self.build(keys.into_iter().zip(values).map(|(key, value)| Part::Pair(key, value)).collect(), ty, span)
    }

    /// A `mut` collection type.
    pub fn collection(&mut self, kind: CollectionKind, key: TypeId, value: TypeId) -> TypeId {
        self.types.intern(Type::Collection(Collection { kind, key, value, mutable: true }))
    }

    /// The widened type that holds each of some values.
    pub fn common_type(&mut self, values: &[ExprId], widening: Widening) -> TypeId {
        let widened: Members = values.iter().map(|&value| self.widen(value, widening)).collect();
        self.types.join(widened)
    }

    /// The values that the parts of a tuple or record literal give, less those that a later part is sure to replace.
    pub fn sources(&self, parts: &[Part]) -> Vec<Source> {
        let mut sources: Vec<Source> = Vec::with_capacity(parts.len());
        let mut has_splice = false;
        for (position, &part) in parts.iter().enumerate() {
            let next = sources.len();
            let mut written = |slot, value| {
                sources.push(Source { slot, part: Some((position, value)), entry: Entry::required(self.ty(value)) });
            };
            match part {
                Part::Item(value) | Part::Pair(_, value) => written(Slot::Item(next), value),
                Part::Named(key, value) => written(Slot::Named(key), value),
                Part::Splice(value) => {
                    let spliced = |slot, entry| Source { slot, part: None, entry };
                    match self.types.get(self.ty(value)) {
                        Type::Tuple(items) => {
                            sources.extend(items.iter().zip(next..).map(|(&e, i)| spliced(Slot::Item(i), e)))
                        }
                        Type::Record(entries) => {
                            sources.extend(entries.iter().map(|&(key, e)| spliced(Slot::Named(key), e)))
                        }
                        Type::Collection(from) => sources.push(spliced(Slot::Item(next), Entry::required(from.value))),
                        _ => {}
                    }
                    has_splice = true;
                }
            }
        }
        if has_splice {
            let mut settled = FxHashSet::default();
            sources.reverse();
            sources.retain(|source| match source.slot {
                Slot::Named(key) if source.entry.optional => !settled.contains(&key),
                Slot::Named(key) => settled.insert(key),
                Slot::Item(_) => true,
            });
            sources.reverse();
        }
        sources
    }

    /// The record type whose entries come from `sources`.
    pub fn record_of(&mut self, sources: &[Source]) -> TypeId {
        let mut entries: FxHashMap<Name, Entry> = FxHashMap::default();
        for source in sources {
            let Slot::Named(key) = source.slot else { continue };
            let merge = |earlier: &mut Entry| {
                earlier.ty = self.types.union([earlier.ty, source.entry.ty]);
                earlier.optional &= source.entry.optional;
            };
            entries.entry(key).and_modify(merge).or_insert(source.entry);
        }
        self.types.record(entries.into_iter().collect(), self.names)
    }

    /// The entry of a tuple, record, list or dict type that a slot of a literal would fill.
    pub fn slot_entry(&self, target: TypeId, slot: Slot) -> Option<Entry> {
        match (self.types.get(target), slot) {
            (Type::Tuple(items), Slot::Item(index)) => items.get(index).copied(),
            (Type::Record(_), Slot::Named(key)) => self.record_entry(target, key),
            (Type::Collection(collection), _) => Some(Entry::required(collection.value)),
            _ => None,
        }
    }

    fn build(&mut self, parts: Vec<Part>, ty: TypeId, span: Span) -> ExprId {
        let ty = self.within_depth(ty, span);
        let literal = self.emit(ExprKind::Build(parts.into()), ty, span);
        self.marks[literal].flexible = ty != TypeId::ERROR;
        literal
    }

    /// A literal that splices `never` has no known entries: its parts only run, as far as that one.
    fn never_built(&mut self, parts: &[Part], span: Span) -> Option<ExprId> {
        let last =
            parts.iter().position(|part| matches!(*part, Part::Splice(value) if self.ty(value) == TypeId::NEVER))?;
        let value =
            |&(Part::Item(value) | Part::Named(_, value) | Part::Pair(_, value) | Part::Splice(value)): &Part| value;
        let statements = parts[..=last].iter().map(value).collect();
        Some(self.emit(ExprKind::Block { functions: Box::default(), statements }, TypeId::NEVER, span))
    }

    fn spliced(&mut self, written: &ast::Expr) -> ExprId {
        let value = self.expression(written, Want::Any);
        self.erased(value)
    }

    /// Reports it, and gives `false`.
    fn bad_splice(&mut self, value: ExprId, kind: &str) -> bool {
        let (ty, span) = (self.ty(value), self.span(value));
        let error = |message| Diagnostic::error(Code::InvalidOperation, span, message);
        let wrong_kind = error(format!("only a {kind} can be spliced into a {kind}, and this is `{}`", self.show(ty)));
        match self.types.get(ty) {
            Type::Error => {}
            Type::Tuple(_) if kind == "tuple" => {
                self.report(error("a tuple with optional items can only be spliced last".into()))
            }
            Type::Tuple(_) => self.report(wrong_kind.hint("a tuple is spliced with a single `#`")),
            Type::Record(_) => self.report(wrong_kind.hint("a record is spliced with `##`")),
            &Type::Collection(Collection {
                kind: of @ (CollectionKind::List | CollectionKind::Dict), value, ..
            }) => {
                let (ty, example) = match of {
                    CollectionKind::List => (self.types.list(value, false), "[#a, #b]"),
                    _ => (ty, "[##a, ##b]"),
                };
                let hint = format!("give the literal a type to build: `let all: {} = {example};`", self.show(ty));
                self.report(wrong_kind.hint(hint));
            }
            Type::Union(members) if members.iter().all(|&member| self.types.get(member).is_compound()) => {
                let message = format!("a splice needs one {kind} type, but this is the union `{}`", self.show(ty));
                self.report(
                    error(message).hint("narrow it first: build the result in each `case` of a `switch` on its tag"),
                );
            }
            _ => self.report(self.with_absence_hint(wrong_kind, ty, span)),
        }
        false
    }

    /// The members of the wanted type that a literal could become.
    fn hints(&self, want: Want) -> Members {
        let mut members = want.ty().map_or_else(Members::new, |ty| self.types.members(ty));
        members.retain(|member| self.types.get(*member).is_compound() || *member == TypeId::ERROR);
        members
    }

    /// Leaves out the hints that the constants among some entries rule out, unless that is all of them.
    fn keep_tagged<'a>(&mut self, hints: &mut Members, entries: impl Iterator<Item = (Slot, &'a ast::Expr<'a>)>) {
        for (slot, value) in entries {
            let tag = match value.kind {
                ast::ExprKind::Literal(literal) => self.unit_type(literal),
                ast::ExprKind::Name(_) => self.place_hint(value, TypeId::ERROR),
                _ => continue,
            };
            if !self.types.is_unit(tag) {
                continue;
            }
            let mut kept = hints.clone();
            kept.retain(|hint| self.slot_entry(*hint, slot).is_none_or(|to| self.type_plan(tag, to.ty).is_some()));
            if !kept.is_empty() {
                *hints = kept;
            }
        }
    }

    fn hints_at(&self, hints: &[TypeId], kind: CollectionKind) -> bool {
        hints
            .iter()
            .any(|&hint| matches!(self.types.get(hint), Type::Collection(collection) if collection.kind == kind))
    }

    fn entry_hint(&mut self, hints: &[TypeId], slot: Slot) -> Want {
        if hints == [TypeId::ERROR] {
            return Want::Type(TypeId::ERROR);
        }
        let entries: Members =
            hints.iter().filter_map(|&hint| self.slot_entry(hint, slot)).map(|entry| entry.ty).collect();
        if entries.is_empty() { Want::Any } else { Want::Type(self.types.union(entries)) }
    }

    fn table_hints(&self, want: Want, kind: CollectionKind) -> (Want, Want) {
        let hint = self.hints(want).into_iter().find_map(|hint| match self.types.get(hint) {
            Type::Collection(table) if table.kind == kind => Some((Want::Type(table.key), Want::Type(table.value))),
            Type::Error => Some((want, want)),
            _ => None,
        });
        hint.unwrap_or((Want::Any, Want::Any))
    }
}

/// Whether it may be, or hold, a lambda that takes its parameter types from a hint.
fn takes_hint(value: &ast::Expr) -> bool {
    use ast::ExprKind::{Block, Group, If, Lambda, Map, Record, Set, Switch, Tuple};
    matches!(
        value.kind,
        Lambda(_) | Group(_) | Tuple(_) | Record(_) | Set(_) | Map(_) | If { .. } | Switch(_) | Block(_)
    )
}
