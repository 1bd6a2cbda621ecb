//! Subtyping and its relatives. Each is the greatest relation that its rules allow, which is what makes recursive types
//! work, and each question is answered once, which is what keeps shared types from costing exponential time.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Collection, Entry, FunctionType, Members, Type, TypeId, Types, required_count};

#[derive(Clone, Default)]
pub(super) struct Memo {
    answers: FxHashMap<Goal, bool>,
    /// Goals held true on the strength of one that is still being proved.
    assumed: Vec<Goal>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Fits(TypeId, TypeId, Leeway),
    Overlaps(TypeId, TypeId),
    /// A value of the first type keeps, as the second, every entry that it keeps as the third.
    Keeps(TypeId, TypeId, TypeId),
    Unambiguous(TypeId, TypeId),
}

/// What a conversion may do to the set of entries.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Leeway {
    drop: bool,
    /// Name an optional entry that the source does not.
    add: bool,
}

impl Leeway {
    const FULL: Self = Self { drop: true, add: true };
}

/// An entry of a target type, and the entry of the source type that goes there.
type EntryPairs = SmallVec<[(Option<Entry>, Entry); 8]>;

impl Types {
    /// Whether lowering can convert one type to the other.
    pub fn converts(&mut self, source: TypeId, target: TypeId) -> bool {
        self.is_subtype(source, target) && self.is_unambiguous(source, target)
    }

    pub fn is_subtype(&mut self, source: TypeId, target: TypeId) -> bool {
        self.fits(source, target, Leeway::FULL)
    }

    /// A subtype of which nothing would be dropped.
    pub fn is_lossless(&mut self, source: TypeId, target: TypeId) -> bool {
        self.fits(source, target, Leeway { drop: false, add: true })
    }

    /// Whether some value of `ty` could pass `is <test>`. It may say so wrongly of generic types, but never the reverse.
    pub fn overlaps(&mut self, ty: TypeId, test: TypeId) -> bool {
        ty != TypeId::NEVER && (ty == test || self.prove(Goal::Overlaps(ty, test)))
    }

    /// The member of `target` that a value of `member`, which is not a union, goes to: the one that keeps the most.
    pub fn choose_member(&mut self, member: TypeId, target: TypeId) -> Option<TypeId> {
        if self.has_member(target, member) {
            return Some(member);
        }
        self.fitting(member, target).into_iter().reduce(|best, other| {
            let better = self.keeps(member, other, best)
                && (!self.keeps(member, best, other) || self.is_subtype(other, best) && !self.is_subtype(best, other));
            if better { other } else { best }
        })
    }

    /// Whether, wherever the subtype `source` goes into a union in `target`, one member keeps all that any other keeps.
    pub fn is_unambiguous(&mut self, source: TypeId, target: TypeId) -> bool {
        source == target || self.depth(target) == 0 || self.prove(Goal::Unambiguous(source, target))
    }

    fn prove(&mut self, goal: Goal) -> bool {
        if let Some(&answer) = self.relations.answers.get(&goal) {
            return answer;
        }
        let mark = self.relations.assumed.len();
        self.relations.answers.insert(goal, true);
        self.relations.assumed.push(goal);
        let holds = match goal {
            Goal::Fits(source, target, leeway) => self.decide_fits(source, target, leeway),
            Goal::Overlaps(ty, test) => self.decide_overlaps(ty, test),
            Goal::Keeps(source, more, less) => self.decide_keeps(source, more, less),
            Goal::Unambiguous(source, target) => self.decide_unambiguous(source, target),
        };
        let Memo { answers, assumed } = &mut self.relations;
        if !holds {
            for doubtful in assumed.drain(mark..) {
                answers.remove(&doubtful);
            }
            answers.insert(goal, false);
        } else if mark == 0 {
            assumed.clear();
        }
        holds
    }

    fn fits(&mut self, source: TypeId, target: TypeId, leeway: Leeway) -> bool {
        if source == target || target == TypeId::ANYTHING {
            return true;
        }
        match (self.get(source), self.get(target)) {
            (Type::Never | Type::Error, _) | (_, Type::Error) => true,
            (a, b) if a.is_scalar() && b.is_scalar() => a.is_scalar_subset(b),
            (Type::Class(from), Type::Class(to)) => self.class_fits(from, to),
            _ => self.has_member(target, source) || self.prove(Goal::Fits(source, target, leeway)),
        }
    }

    fn decide_fits(&mut self, source: TypeId, target: TypeId, leeway: Leeway) -> bool {
        if self.deferred_intersection(source).is_some_and(|[other, _]| self.fits(other, target, leeway)) {
            return true;
        }
        match (self.get(source), self.get(target)) {
            (Type::Union(_), _) => self.members(source).into_iter().all(|member| self.fits(member, target, leeway)),

            (Type::Parameter(parameter), _) => {
                // The argument may have entries that the bound does not name: they could be dropped, or be mistaken
                // for optional entries of the target.
                let bound = parameter.bound;
                let keeps_all = self.has_member(target, TypeId::OBJECT);
                (keeps_all || (leeway.drop || !self.may_drop(bound)) && (leeway.add || !self.may_add(bound)))
                    && self.fits(bound, target, Leeway { add: false, ..leeway })
            }
            (_, Type::Union(_)) => self.members(target).into_iter().any(|member| self.fits(source, member, leeway)),
            (_, Type::Object) => source != TypeId::VOID,
            (&Type::Collection(from), &Type::Collection(to)) => self.collection_fits(from, to, leeway),

            (Type::Function(from), Type::Function(to)) => self.function_fits(&from.clone(), &to.clone(), leeway),
            _ => {
                let Some(pairs) = self.entry_pairs(source, target) else { return false };
                let kept = pairs.iter().filter(|(from, _)| from.is_some()).count();
                (leeway.drop || kept == self.get(source).parts().len())
                    && pairs
                        .iter()
                        .all(|(from, to)| from.map_or(to.optional && leeway.add, |e| to.optional || !e.optional))
                    && pairs.iter().all(|(from, to)| from.is_none_or(|from| self.fits(from.ty, to.ty, leeway)))
            }
        }
    }

    /// Whether a type argument may have entries that this bound does not name.
    fn may_drop(&mut self, bound: TypeId) -> bool {
        let erased = self.erase_parameters(bound);
        let has_entries = |&member: &TypeId| self.depth(member) > 0 && self.as_class(member).is_none();
        self.members(erased).iter().any(has_entries) || erased != bound && self.has_member(erased, TypeId::OBJECT)
    }

    /// Whether this bound may name optional entries that a type argument does not.
    fn may_add(&mut self, bound: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![bound], FxHashSet::default());
        while let Some(part) = pending.pop() {
            let adds = match self.get(part) {
                Type::Class(_) => continue,
                Type::Tuple(items) => items.iter().any(|item| item.optional),
                Type::Record(entries) => entries.iter().any(|(_, entry)| entry.optional),
                Type::Function(function) => function.parameters.iter().any(|parameter| self.depth(parameter.ty) > 0),
                Type::Parameter(_) => self.may_drop(part),
                _ => false,
            };
            if adds {
                return true;
            }
            pending.extend(self.get(part).parts().into_iter().filter(|&inner| seen.insert(inner)));
        }
        false
    }

    fn collection_fits(&mut self, from: Collection, to: Collection, leeway: Leeway) -> bool {
        if from.kind != to.kind {
            return false;
        }
        if to.mutable {
            let same = |a, b| a == b || self.is_erroneous(a) || self.is_erroneous(b);
            return from.mutable && same(from.key, to.key) && same(from.value, to.value);
        }
        self.fits(from.key, to.key, Leeway { drop: false, ..leeway }) && self.fits(from.value, to.value, leeway)
    }

    fn function_fits(&mut self, from: &FunctionType, to: &FunctionType, leeway: Leeway) -> bool {
        let Some((shared, extra)) = from.parameters.split_at_checked(to.parameters.len()) else { return false };
        // Arguments travel the other way.
        let backwards = Leeway { drop: leeway.add, add: true };
        extra.iter().all(|parameter| parameter.optional)
            && shared.iter().zip(&to.parameters).all(|(own, offered)| {
                own.label.zip(offered.label).is_none_or(|(a, b)| a == b)
                    && (own.optional || !offered.optional)
                    && self.fits(offered.ty, own.ty, backwards)
            })
            && self.fits(from.result, to.result, leeway)
    }

    /// `None` unless both are tuples or both are records.
    pub fn entry_pairs(&self, source: TypeId, target: TypeId) -> Option<EntryPairs> {
        match (self.get(source), self.get(target)) {
            (Type::Tuple(from), Type::Tuple(to)) => {
                Some(to.iter().enumerate().map(|(index, &entry)| (from.get(index).copied(), entry)).collect())
            }
            (Type::Record(from), Type::Record(to)) => {
                // Both are in the same order, so each search starts where the last one ended.
                let mut rest = &from[..];
                let mut find = |key| {
                    let index = rest.iter().position(|&(name, _)| name == key)?;
                    let found = rest[index].1;
                    rest = &rest[index + 1..];
                    Some(found)
                };
                Some(to.iter().map(|&(key, entry)| (find(key), entry)).collect())
            }
            _ => None,
        }
    }

    fn decide_overlaps(&mut self, ty: TypeId, test: TypeId) -> bool {
        match (self.get(ty), self.get(test)) {
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Union(_), _) => self.members(ty).into_iter().any(|member| self.overlaps(member, test)),
            (_, Type::Union(_)) => self.members(test).into_iter().any(|member| self.overlaps(ty, member)),
            (Type::Parameter(_), _) | (_, Type::Parameter(_)) => {
                // Arguments may have other entries than their bounds, so only the kinds of compound types tell.
                let (ty, test) = (self.erase_parameters(ty), self.erase_parameters(test));
                let kind = |member| std::mem::discriminant(self.get(member));
                let compound = |member: &TypeId| self.get(*member).is_compound();
                let kinds: FxHashSet<_> = self.members(ty).into_iter().filter(compound).map(kind).collect();
                self.members(test).into_iter().any(|member| kinds.contains(&kind(member))) || self.overlaps(ty, test)
            }
            (Type::Void, _) | (_, Type::Void | Type::Never) => false,
            (Type::Object, _) | (_, Type::Object) => true,
            (Type::Class(own), Type::Class(tested)) => self.class_may_fit(own, tested),
            (Type::Collection(a), Type::Collection(b)) if a.kind != b.kind => false,
            (Type::Collection(_), Type::Collection(_)) | (Type::Function(_), Type::Function(_)) => {
                self.is_generic(ty) || self.is_generic(test) || self.is_subtype(ty, test)
            }
            (Type::Tuple(items), Type::Tuple(tested)) if items.len() < required_count(tested) => false,
            (a, b) if a.is_scalar() => a.scalar_intersection(b).is_some(),
            _ => self.entry_pairs(ty, test).is_some_and(|pairs| {
                pairs.into_iter().all(|(own, tested)| match own {
                    Some(own) => own.optional && tested.optional || self.overlaps(own.ty, tested.ty),
                    None => tested.optional,
                })
            }),
        }
    }

    /// The members of `target` that `member` is a subtype of, in an order that interning does not affect.
    fn fitting(&mut self, member: TypeId, target: TypeId) -> Members {
        let mut fitting = self.members(target);
        fitting.retain(|candidate| self.is_subtype(member, *candidate));
        self.sort_by_structure(&mut fitting, None);
        fitting
    }

    /// Whether a value of `source` keeps, as `more`, every entry that it keeps as `less`.
    pub fn keeps(&mut self, source: TypeId, more: TypeId, less: TypeId) -> bool {
        more == less || more == source || self.depth(source) == 0 || self.prove(Goal::Keeps(source, more, less))
    }

    fn decide_keeps(&mut self, source: TypeId, more: TypeId, less: TypeId) -> bool {
        if self.has_member(more, TypeId::OBJECT) {
            return true;
        }
        if self.has_member(less, TypeId::OBJECT) {
            return self.keeps(source, more, source);
        }
        if [source, more, less].iter().any(|&ty| matches!(self.get(ty), Type::Union(_))) {
            return self.members(source).into_iter().all(|member| {
                let rivals = self.fitting(member, less);
                let candidates = self.fitting(member, more);
                rivals.iter().all(|&rival| candidates.iter().any(|&candidate| self.keeps(member, candidate, rival)))
            });
        }
        match (self.get(source), self.get(more), self.get(less)) {
            (Type::Collection(a), Type::Collection(b), Type::Collection(c)) => self.keeps(a.value, b.value, c.value),
            (Type::Function(a), Type::Function(b), Type::Function(c)) => self.keeps(a.result, b.result, c.result),
            _ => {
                let Some((in_more, in_less)) = self.entry_pairs(more, source).zip(self.entry_pairs(less, source))
                else {
                    return true;
                };
                in_more.into_iter().zip(in_less).all(|((more, own), (less, _))| {
                    less.is_none_or(|less| more.is_some_and(|more| self.keeps(own.ty, more.ty, less.ty)))
                })
            }
        }
    }

    fn decide_unambiguous(&mut self, source: TypeId, target: TypeId) -> bool {
        match (self.get(source), self.get(target)) {
            (Type::Union(_), _) => self.members(source).into_iter().all(|member| self.is_unambiguous(member, target)),
            (Type::Parameter(parameter), _) => {
                self.has_member(target, source) || self.is_unambiguous(parameter.bound, target)
            }
            (_, Type::Union(_)) => self.choose_member(source, target).is_none_or(|best| {
                best == source
                    || self.fitting(source, target).into_iter().all(|rival| self.keeps(source, best, rival))
                        && self.is_unambiguous(source, best)
            }),
            (Type::Collection(from), Type::Collection(to)) => self.is_unambiguous(from.value, to.value),
            (Type::Function(from), Type::Function(to)) => {
                let arguments = to.parameters.iter().zip(&from.parameters).map(|(offered, own)| (offered.ty, own.ty));
                let conversions: Vec<_> = arguments.chain([(from.result, to.result)]).collect();
                conversions.into_iter().all(|(from, to)| self.is_unambiguous(from, to))
            }
            _ => (self.entry_pairs(source, target).into_iter().flatten())
                .all(|(from, to)| from.is_none_or(|from| self.is_unambiguous(from.ty, to.ty))),
        }
    }
}
