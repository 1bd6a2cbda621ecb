//! Finds the entries that a coercion drops, where that is likely a mistake.

use super::literal::{LiteralEntry, LiteralKey};
use super::state::Coercer;
use crate::check::messages::{Lint, Warning, nearest};
use crate::hir::{ExprId, Part};
use crate::types::{Members, Type, TypeId};

impl Coercer<'_> {
    /// For a literal that is being built as `member`, which has no place for some of its entries.
    pub(super) fn warn_if_dropped(&mut self, literal: ExprId, entries: &[LiteralEntry], member: TypeId) {
        match self.types.get(member) {
            Type::Tuple(items) if items.len() <= 1 && entries.len() > items.len() => {
                let is_list = match items.first().copied() {
                    Some(item) => entries.iter().all(|given| match given.part {
                        Some((_, value)) => self.can_coerce(value, item.ty),
                        None => self.type_coercion(given.entry.ty, item.ty).is_some(),
                    }),
                    // It splices an empty tuple, as an accumulator that started as `[]` does.
                    None => self.parts(literal).len() > entries.len(),
                };
                if is_list {
                    let warning = self.dropped_items(literal, entries.len(), member);
                    self.state.warnings.push((self.span(literal), warning));
                }
            }
            Type::Record(kept) => {
                let is_given = |key| entries.iter().any(|given| given.key == LiteralKey::Named(key));
                let has_spread = self.parts(literal).iter().any(|part| matches!(part, Part::Splice(_)));
                for given in entries {
                    let (LiteralKey::Named(written), Some((_, value))) = (given.key, given.part) else { continue };
                    if self.types.record_entry(self.names, member, written).is_some() {
                        continue;
                    }
                    if has_spread {
                        let lint = Lint::KeyBesideSpread { record: member, written };
                        self.state.warnings.push((self.span(value), Warning::Lint(lint)));
                    }
                    let absent = kept.iter().filter(|&&(key, entry)| entry.optional && !is_given(key));
                    let meant = nearest(self.names.text(written), absent.map(|&(key, _)| self.names.text(key)));
                    if let Some(meant) = meant.and_then(|meant| self.names.get(meant)) {
                        self.state
                            .warnings
                            .push((self.span(value), Warning::MisspeltKey { record: member, written, meant }));
                    }
                }
            }
            _ => {}
        }
    }

    /// The warning for a literal of `given` items that goes to a shorter tuple.
    #[cold]
    pub fn dropped_items(&mut self, literal: ExprId, given: usize, tuple: TypeId) -> Warning {
        let kept = self.types.get(tuple).parts();
        let items = if kept.is_empty() { self.types.get(self.ty(literal)).parts() } else { kept };
        Warning::DroppedItems { tuple, given, list: self.list_of_kinds(items, false) }
    }

    /// The type of a list for items like these.
    pub fn list_of_kinds(&mut self, items: Members, mutable: bool) -> TypeId {
        let item = self.types.join(items);
        let item = self.types.map_members(item, |types, member| types.scalar_kind(member));
        self.types.list(if item == TypeId::NEVER { TypeId::INT } else { item }, mutable)
    }
}
