//! Tuple, record, set and map literals, at the types that they have when nothing else is asked of them.

use super::rows::Rows;
use crate::check::coerce::LiteralKey;
use crate::check::context::{Context, Expected};
use crate::check::messages::{OperandError, SpliceKind};
use crate::hir::{ExprId, ExprKind, Part};
use crate::limits::MAX_TUPLE_ITEMS;
use crate::source::Span;
use crate::syntax::ast::{self, MapItem, RecordItem, TupleItem};
use crate::types::{Collection, CollectionKind, Entry, Members, Type, TypeId, required_count};

impl Context<'_> {
    pub fn tuple_literal(&mut self, items: &[TupleItem], expected: Expected, span: Span) -> ExprId {
        let mut candidates = self.candidates(expected);
        if candidates.len() > 1 && items.iter().any(|item| needs_expected_type(&item.value)) {
            let written = items.iter().take_while(|item| !item.splice).enumerate();
            self.keep_tagged(&mut candidates, written.map(|(index, item)| (LiteralKey::Item(index), &item.value)));
        }
        let mut parts = Vec::with_capacity(items.len());
        let mut rows = self.rows_for(&candidates, items.len());
        let (mut count, mut is_valid, mut splices_list) = (0, true, false);
        for (position, item) in items.iter().enumerate() {
            if !item.splice {
                parts.push(Part::Item(self.entry(&item.value, LiteralKey::Item(count), &candidates, &mut rows)));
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
                    if self.expects_kind(&candidates, CollectionKind::List) =>
                {
                    splices_list = true;
                }
                Type::Never => {}
                _ => is_valid = self.bad_splice(value, SpliceKind::Tuple),
            }
        }
        if count > MAX_TUPLE_ITEMS.max(items.len()) {
            return self.fail(span, OperandError::TooManySplicedItems);
        }
        if !is_valid {
            return self.invalid(span);
        }
        if let Some(unfinished) = self.never_built(&parts, span) {
            return unfinished;
        }
        let entries: Box<[Entry]> = self.coercer().literal_entries(&parts).iter().map(|source| source.entry).collect();
        let ty = if splices_list {
            let item = self.types.union(entries.iter().map(|entry| entry.ty));
            self.types.list(item, true)
        } else {
            self.types.intern(Type::Tuple(entries))
        };
        self.build(parts, ty, span)
    }

    pub fn record_literal(&mut self, items: &[RecordItem], expected: Expected, span: Span) -> ExprId {
        let mut candidates = self.candidates(expected);
        if candidates.len() > 1 && items.iter().any(|item| needs_expected_type(&item.value)) {
            // A later splice may replace an entry.
            let written = items.iter().rev().map_while(|item| Some((LiteralKey::Named(item.key?.name), &item.value)));
            self.keep_tagged(&mut candidates, written);
        }
        let mut is_valid = self.check_keys(items.iter().filter_map(|item| item.key));
        let (mut rows, mut splices_dict) = (self.rows_for(&candidates, items.len()), false);
        let mut parts = Vec::with_capacity(items.len());
        for item in items {
            if let Some(key) = item.key {
                let value = self.entry(&item.value, LiteralKey::Named(key.name), &candidates, &mut rows);
                parts.push(Part::Named(key.name, value));
                continue;
            }
            let value = self.spliced(&item.value);
            match self.types.get(self.ty(value)) {
                Type::Record(_) | Type::Never => parts.push(Part::Splice(value)),
                Type::Tuple(items) if items.is_empty() => parts.push(Part::Splice(value)),
                Type::Collection(Collection { kind: CollectionKind::Dict, .. })
                    if self.expects_kind(&candidates, CollectionKind::Dict) =>
                {
                    parts.push(Part::Splice(value));
                    splices_dict = true;
                }
                _ => is_valid = self.bad_splice(value, SpliceKind::Record),
            }
        }
        if !is_valid {
            return self.invalid(span);
        }
        if let Some(unfinished) = self.never_built(&parts, span) {
            return unfinished;
        }
        let sources = self.coercer().literal_entries(&parts);
        let ty = if splices_dict {
            let value = self.types.union(sources.iter().map(|source| source.entry.ty));
            self.collection(CollectionKind::Dict, TypeId::SYM, value)
        } else {
            self.coercer().record_of(&sources)
        };
        self.build(parts, ty, span)
    }

    pub fn set_literal(&mut self, items: &[ast::Expr], expected: Expected, span: Span) -> ExprId {
        let (expected, _) = self.expected_table(expected, CollectionKind::Set);
        let mut rows = Rows::new(expected, items.len());
        let parts = items.iter().map(|item| Part::Item(self.row(&mut rows, item))).collect();
        let element = self.type_of_rows(&rows);
        let ty = self.collection(CollectionKind::Set, element, TypeId::NULL);
        self.build(parts, ty, span)
    }

    pub fn map_literal(&mut self, items: &[MapItem], expected: Expected, span: Span) -> ExprId {
        let (expected_key, expected_value) = self.expected_table(expected, CollectionKind::Map);
        let [mut keys, mut values] = [expected_key, expected_value].map(|expected| Rows::new(expected, items.len()));
        let pairs =
            items.iter().map(|item| Part::Pair(self.row(&mut keys, &item.key), self.row(&mut values, &item.value)));
        let parts = pairs.collect();
        let [key, value] = [&keys, &values].map(|rows| self.type_of_rows(rows));
        let ty = self.collection(CollectionKind::Map, key, value);
        self.build(parts, ty, span)
    }

    /// A `mut` collection type.
    pub fn collection(&mut self, kind: CollectionKind, key: TypeId, value: TypeId) -> TypeId {
        self.types.intern(Type::Collection(Collection { kind, key, value, mutable: true }))
    }

    pub(super) fn build(&mut self, parts: Vec<Part>, ty: TypeId, span: Span) -> ExprId {
        let ty = self.within_depth(ty, span);
        let literal = self.emit(ExprKind::Build(parts.into()), ty, span);
        self.coercions.set_flexible(literal, ty != TypeId::ERROR);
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

    /// An entry of a tuple or record literal.
    fn entry(
        &mut self,
        written: &ast::Expr,
        key: LiteralKey,
        candidates: &[TypeId],
        rows: &mut Option<Rows>,
    ) -> ExprId {
        if let Some(rows) = rows {
            return self.row(rows, written);
        }
        let expected = self.expected_item(candidates, key);
        self.stored_value(written, expected)
    }

    fn spliced(&mut self, written: &ast::Expr) -> ExprId {
        let value = self.expression(written, Expected::Any);
        self.erase_parameters(value)
    }

    /// Reports a value that cannot be spliced, and gives `false`.
    fn bad_splice(&mut self, value: ExprId, into: SpliceKind) -> bool {
        let found = self.ty(value);
        let error = match *self.types.get(found) {
            Type::Error => return false,
            Type::Collection(Collection { kind: CollectionKind::List, value, .. }) => {
                OperandError::CollectionSplice { into, found, suggested: self.types.list(value, false) }
            }
            Type::Collection(Collection { kind: CollectionKind::Dict, .. }) => {
                OperandError::CollectionSplice { into, found, suggested: found }
            }
            _ => OperandError::Splice { into, found },
        };
        self.report(self.span(value), error);
        false
    }

    /// The members of the expected type that a literal could become.
    fn candidates(&self, expected: Expected) -> Members {
        let mut members = expected.ty().map_or_else(Members::new, |ty| self.types.members(ty));
        members.retain(|member| self.types.get(*member).is_compound() || *member == TypeId::ERROR);
        members
    }

    /// Leaves out the candidates that the constants among some entries rule out, unless that is all of them.
    fn keep_tagged<'a>(
        &mut self,
        candidates: &mut Members,
        entries: impl Iterator<Item = (LiteralKey, &'a ast::Expr<'a>)>,
    ) {
        for (key, value) in entries {
            let tag = match value.kind {
                ast::ExprKind::Literal(literal) => self.unit_type(literal),
                ast::ExprKind::Name(_) => self.target_type_or(value, TypeId::ERROR),
                _ => continue,
            };
            if !self.types.is_unit(tag) {
                continue;
            }
            let mut kept = candidates.clone();
            kept.retain(|candidate| {
                self.coercer()
                    .entry_for_key(*candidate, key)
                    .is_none_or(|to| self.coercer().type_coercion(tag, to.ty).is_some())
            });
            if !kept.is_empty() {
                *candidates = kept;
            }
        }
    }

    fn expects_kind(&self, candidates: &[TypeId], kind: CollectionKind) -> bool {
        candidates.iter().any(
            |&candidate| matches!(self.types.get(candidate), Type::Collection(collection) if collection.kind == kind),
        )
    }

    fn expected_item(&mut self, candidates: &[TypeId], key: LiteralKey) -> Expected {
        if candidates == [TypeId::ERROR] {
            return Expected::Type(TypeId::ERROR);
        }
        let entries: Members = candidates
            .iter()
            .filter_map(|&candidate| self.coercer().entry_for_key(candidate, key))
            .map(|entry| entry.ty)
            .collect();
        if entries.is_empty() { Expected::Any } else { Expected::Type(self.types.union(entries)) }
    }

    fn expected_table(&self, expected: Expected, kind: CollectionKind) -> (Expected, Expected) {
        let candidate = self.candidates(expected).into_iter().find_map(|candidate| match self.types.get(candidate) {
            Type::Collection(table) if table.kind == kind => {
                Some((Expected::Type(table.key), Expected::Type(table.value)))
            }
            Type::Error => Some((expected, expected)),
            _ => None,
        });
        candidate.unwrap_or((Expected::Any, Expected::Any))
    }
}

/// Whether it may be, or hold, a lambda that takes its parameter types from the expected type.
fn needs_expected_type(value: &ast::Expr) -> bool {
    use ast::ExprKind::{Block, Group, If, Lambda, Map, Record, Set, Switch, Tuple};
    matches!(
        value.kind,
        Lambda(_) | Group(_) | Tuple(_) | Record(_) | Set(_) | Map(_) | If { .. } | Switch(_) | Block(_)
    )
}
