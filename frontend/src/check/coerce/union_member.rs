//! Which member of a union a value goes to when several would take it: the one that keeps every entry that any other
//! keeps, and of those the one that turns the fewest ints into floats.
//!
//! ```text
//! let p: [x: int] | [x: int, y: int] = [x= 1, y= 2];   % the second member, since the first would drop `y`
//! ```

use rustc_hash::FxHashMap;

use super::literal::{LiteralEntry, LiteralKey};
use super::search::Coercion;
use super::state::Coercer;
use crate::hir::{ExprId, ExprKind, FunctionId};
use crate::types::{Collection, CollectionKind, Members, Type, TypeId};

/// What [`Coercer::pin`] has worked out so far.
#[derive(Default)]
struct Pins {
    known: FxHashMap<(TypeId, TypeId), TypeId>,
    has_chosen: bool,
}

impl Coercer<'_> {
    /// Takes the members that the literal could be built as. `None` if each drops something that another keeps.
    pub(super) fn member_for_literal(
        &mut self,
        literal: ExprId,
        sources: &[LiteralEntry],
        members: Members,
    ) -> Option<TypeId> {
        let mut best = self.keeping_most(&members, |this, more, less| this.built_keeps(literal, sources, more, less));
        if best.len() > 1 {
            let floats: Vec<usize> = best.iter().map(|&member| self.built_floats(literal, sources, member)).collect();
            let fewest = floats.iter().min();
            best = best.into_iter().zip(&floats).filter(|&(_, own)| Some(own) == fewest).map(|pair| pair.0).collect();
        }
        let (natural, rest) = (self.ty(literal), self.types.union(best.iter().copied()));
        if self.types.is_subtype(natural, rest) {
            return self.types.choose_member(natural, rest);
        }
        self.narrowest(best)
    }

    /// Takes the result types that the results of the lambda fit.
    pub(super) fn result_for_lambda(&mut self, lambda: FunctionId, results: &[TypeId]) -> Option<TypeId> {
        if results.len() < 2 {
            return results.first().copied();
        }
        let values = self.result_values(lambda);
        let best = self.keeping_most(results, |this, more, less| values.iter().all(|&v| this.keeps(v, more, less)));
        best.into_iter()
            .min_by_key(|&result| values.iter().map(|&value| self.floats_made(value, result)).sum::<usize>())
    }

    /// Whether a tuple in `source` would lose entries as a subtype of `target`, which also has a list to offer.
    pub(super) fn list_may_keep_more(&mut self, source: TypeId, target: TypeId) -> bool {
        matches!(self.types.get(target), Type::Union(members) if members.iter().any(|&own| self.is_view_list(own)))
            && self.types.members(source).into_iter().any(|member| {
                matches!(self.types.get(member), Type::Tuple(_)) && !self.types.is_lossless(member, target)
            })
    }

    /// The tuple or read-only list in `target` that a tuple which is built already goes to.
    pub(super) fn member_for_tuple(&mut self, tuple: TypeId, target: TypeId) -> Option<TypeId> {
        let members = self.members_taking_tuple(tuple, target);
        let best = self.keeping_most(&members, |this, more, less| this.tuple_keeps(tuple, more, less));
        self.narrowest(best)
    }

    /// The union of what the members of `source` are adapted to. Lowering prefers a tuple to a list, so the tuples are
    /// left out if one would take what is meant for a list, and the lists can take everything.
    pub(super) fn adapted_union(&mut self, source: TypeId, members: Members) -> TypeId {
        let all = self.types.union(members.iter().copied());
        let is_diverted = (self.types.members(source).into_iter().zip(members)).any(|(member, to)| {
            matches!(self.types.get(member), Type::Tuple(_))
                && self.is_view_list(to)
                && self.types.is_subtype(member, all)
        });
        if !is_diverted {
            return all;
        }
        let rest = self.types.retain_members(all, |types, member| !matches!(types.get(member), Type::Tuple(_)));
        if self.types.members(source).into_iter().all(|member| self.adapted(member, rest).is_some()) {
            rest
        } else {
            all
        }
    }

    /// Whether `value` fails to fit only because no member of `target` keeps the most.
    pub(super) fn is_ambiguous(&mut self, value: ExprId, target: TypeId) -> bool {
        let ty = self.ty(value);
        if self.state.is_flexible(value) && matches!(self.kind(value), ExprKind::Build(_)) {
            let sources = self.literal_entries(&self.parts(value));
            if self.buildable(value, &sources, target).len() > 1 {
                return true;
            }
        }
        self.types.is_subtype(ty, target)
            || matches!(self.types.get(ty), Type::Tuple(_)) && self.members_taking_tuple(ty, target).len() > 1
    }

    fn is_view_list(&self, ty: TypeId) -> bool {
        matches!(self.types.get(ty), Type::Collection(Collection { kind: CollectionKind::List, mutable: false, .. }))
    }

    fn members_taking_tuple(&mut self, tuple: TypeId, target: TypeId) -> Members {
        let items = self.types.get(tuple).parts();
        let mut members = self.types.members(target);
        members.retain(|&mut member| match *self.types.get(member) {
            Type::Collection(Collection { value, .. }) => {
                self.is_view_list(member) && items.iter().all(|&item| self.types.converts(item, value))
            }
            _ => self.types.converts(tuple, member),
        });
        members
    }

    fn keeping_most(&mut self, members: &[TypeId], keeps: impl Fn(&mut Self, TypeId, TypeId) -> bool) -> Members {
        let keeps_most = |&own: &TypeId| members.iter().all(|&other| own == other || keeps(self, own, other));
        members.iter().copied().filter(keeps_most).collect()
    }

    /// Of members that would hold the same, a value before a collection, and a subtype before its supertype. Their
    /// text breaks any tie, so that the choice does not depend on the order in which types were interned.
    fn narrowest(&mut self, mut members: Members) -> Option<TypeId> {
        if members.len() > 1 {
            members.sort_by_cached_key(|&member| {
                (
                    matches!(self.types.get(member), Type::Collection(_)),
                    self.types.display_definition(member, self.names),
                )
            });
        }
        members.into_iter().reduce(|best, other| {
            if self.types.is_subtype(other, best) && !self.types.is_subtype(best, other) { other } else { best }
        })
    }

    /// The type that a literal which fits `target` would be built as.
    fn built_as(&mut self, literal: ExprId, target: TypeId) -> TypeId {
        if let Some(Coercion::Rebuild(member)) = self.find_coercion(literal, target) {
            member
        } else {
            self.ty(literal)
        }
    }

    /// Whether `value`, which fits both types, keeps as `more` every entry that it keeps as `less`.
    fn keeps(&mut self, value: ExprId, more: TypeId, less: TypeId) -> bool {
        match self.kind(value) {
            _ if more == less || self.types.has_member(more, TypeId::OBJECT) => true,
            ExprKind::Build(_) if self.state.marks[value].flexible => {
                let (more, less) = (self.built_as(value, more), self.built_as(value, less));
                more == less || self.built_keeps(value, &self.literal_entries(&self.parts(value)), more, less)
            }
            ExprKind::Block { .. } | ExprKind::If { .. } if self.state.marks[value].flexible => {
                self.program.tails(value).into_iter().all(|end| self.keeps(end, more, less))
            }
            _ => self.type_keeps(self.ty(value), more, less),
        }
    }

    fn built_keeps(&mut self, literal: ExprId, sources: &[LiteralEntry], more: TypeId, less: TypeId) -> bool {
        let has_entries = sources.iter().all(|source| {
            match (self.entry_for_key(more, source.key), self.entry_for_key(less, source.key)) {
                (Some(more), Some(less)) => source.part.is_some() || self.type_keeps(source.entry.ty, more.ty, less.ty),
                (_, less) => less.is_none(),
            }
        });
        // Both are in the order of the parts.
        let mut in_more = self.part_targets(literal, sources, more);
        has_entries
            && self.part_targets(literal, sources, less).all(|less| {
                let more = in_more.find(|more| (more.part, more.is_key) == (less.part, less.is_key));
                more.is_some_and(|more| self.keeps(less.value, more.ty, less.ty))
            })
    }

    fn type_keeps(&mut self, source: TypeId, more: TypeId, less: TypeId) -> bool {
        self.types.members(source).into_iter().all(|member| {
            if !matches!(self.types.get(member), Type::Tuple(_)) {
                return self.types.keeps(member, more, less);
            }
            let [more, less] = [more, less].map(|target| {
                self.adapted(member, target).filter(|&taken| self.types.depth(taken) > 0).unwrap_or(member)
            });
            self.tuple_keeps(member, more, less)
        })
    }

    /// `more` and `less` are each a tuple or a list.
    fn tuple_keeps(&mut self, tuple: TypeId, more: TypeId, less: TypeId) -> bool {
        self.types.get(tuple).parts().into_iter().enumerate().all(|(index, item)| {
            let [more, less] = [more, less].map(|member| self.entry_for_key(member, LiteralKey::Item(index)));
            less.is_none_or(|less| more.is_some_and(|more| self.types.keeps(item, more.ty, less.ty)))
        })
    }

    /// How many parts of `value`, which fits `target`, would be turned from ints into floats.
    pub fn floats_made(&mut self, value: ExprId, target: TypeId) -> usize {
        match self.find_coercion(value, target) {
            Some(Coercion::Rebuild(member)) => {
                self.built_floats(value, &self.literal_entries(&self.parts(value)), member)
            }
            Some(Coercion::Tails) => {
                self.program.tails(value).into_iter().map(|end| self.floats_made(end, target)).sum()
            }
            Some(Coercion::Result(lambda, result)) => {
                self.result_values(lambda).into_iter().map(|end| self.floats_made(end, result)).sum()
            }
            Some(Coercion::Enclose(tuple)) => {
                self.becomes_float(self.ty(value), self.types.get(tuple).parts()[0]).into()
            }
            Some(Coercion::Adapt(_) | Coercion::Erase) => self.becomes_float(self.ty(value), target).into(),
            None | Some(Coercion::Keep | Coercion::Unnarrow(_)) => 0,
        }
    }

    fn built_floats(&mut self, literal: ExprId, sources: &[LiteralEntry], member: TypeId) -> usize {
        let spliced = sources.iter().filter(|source| {
            let to = self.entry_for_key(member, source.key).filter(|_| source.part.is_none());
            to.is_some_and(|to| self.becomes_float(source.entry.ty, to.ty))
        });
        let spliced = spliced.count();
        let written = self.part_targets(literal, sources, member);
        spliced + written.map(|to| self.floats_made(to.value, to.ty)).sum::<usize>()
    }

    fn becomes_float(&mut self, source: TypeId, target: TypeId) -> bool {
        let source = self.types.erase_parameters(source);
        (self.types.members(source).into_iter())
            .any(|member| matches!(self.types.get(member), Type::Int(_)) && !self.types.is_subtype(member, target))
    }

    /// Converts a value of a generic type to the members of `target` that its bounds choose. Left alone, each
    /// specialisation would choose for itself.
    pub(super) fn pin_members(&mut self, value: ExprId, target: TypeId) -> ExprId {
        let (source, mut pins) = (self.ty(value), Pins::default());
        let pinned = self.pin(source, target, &mut pins);
        if pins.has_chosen && self.types.converts(source, pinned) && self.types.converts(pinned, target) {
            return self.program.wrap(ExprKind::Convert, value, pinned);
        }
        value
    }

    /// `target`, with each union in it cut down to the members that its subtype `source` goes to.
    fn pin(&mut self, source: TypeId, target: TypeId, pins: &mut Pins) -> TypeId {
        if source == target || self.types.depth(target) == 0 {
            return target;
        }
        if let Some(&known) = pins.known.get(&(source, target)) {
            return known;
        }
        pins.known.insert((source, target), target);
        let pinned = match (self.types.get(source).clone(), self.types.get(target).clone()) {
            _ if self.types.has_member(target, source) => source,
            (Type::Parameter(parameter), _) => self.pin(parameter.bound, target, pins),
            (Type::Union(members), Type::Union(_)) => {
                let members: Members = members.iter().map(|&member| self.pin(member, target, pins)).collect();
                self.types.union(members)
            }
            (_, Type::Union(_)) => {
                let chosen = self.types.choose_member(source, target);
                chosen.map_or(target, |chosen| self.pin(source, chosen, pins))
            }
            (Type::Collection(from), Type::Collection(mut to)) if !to.mutable => {
                to.value = self.pin(from.value, to.value, pins);
                self.types.intern(Type::Collection(to))
            }
            (Type::Function(from), Type::Function(to)) => {
                let result = self.pin(from.result, to.result, pins);
                self.types.function_type(to.parameters, result)
            }
            (_, to) if let Some(pairs) = self.types.entry_pairs(source, target) => {
                let mut given = pairs.into_iter().map(|(from, _)| from);
                let to = to.map_parts(|part| given.next().flatten().map_or(part, |from| self.pin(from.ty, part, pins)));
                self.types.intern(to)
            }
            _ => target,
        };
        let is_compound = |member: &&TypeId| self.types.get(**member).is_compound();
        pins.has_chosen |= pinned != target && self.types.members(target).iter().filter(is_compound).count() > 1;
        pins.known.insert((source, target), pinned);
        pinned
    }
}
