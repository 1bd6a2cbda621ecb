//! Finds out why a value cannot be coerced: which part of the expression is at fault, and which entry of its type.

use super::literal::LiteralKey;
use super::state::Coercer;
use crate::check::messages::{Destination, Difference, Mismatch, ParameterFault, PathStep};
use crate::hir::{ExprId, ExprKind};
use crate::source::Span;
use crate::types::{Members, Step, Type, TypeId, required_count};

/// How far into a type an explanation goes.
const MAX_STEPS: usize = 16;

/// The outcome of comparing two compound types one level deep.
enum Compared {
    Differ(Difference),
    /// The difference lies in these two parts.
    Inside(PathStep, TypeId, TypeId),
}

impl Coercer<'_> {
    /// What is wrong with a value that cannot be coerced to `target`, and where.
    pub fn diagnose(&mut self, value: ExprId, target: TypeId, destination: Destination) -> (Span, Mismatch) {
        let (mut part, mut expected, mut path) = (value, target, Vec::new());
        while let Some((inner, ty, key)) = self.faulty_part(part, expected) {
            (part, expected) = (inner, ty);
            path.extend(key.map(|key| PathStep::Entry(key.into())));
        }
        let found = self.ty(part);
        let present = self.types.without_void(found);
        let present = self.types.without_member(present, TypeId::NULL);
        let mismatch = Mismatch {
            is_ambiguous: self.is_ambiguous(part, expected),
            is_only_absent: present != TypeId::NEVER
                && present != found
                && self.type_coercion(present, expected).is_some(),
            difference: self.difference(found, expected, self.state.is_flexible(part)),
            value,
            path,
            found,
            expected,
            destination,
        };
        (self.span(part), mismatch)
    }

    /// The first part of a literal, branch or lambda that does not fit, with the type that it should have had.
    fn faulty_part(&mut self, value: ExprId, target: TypeId) -> Option<(ExprId, TypeId, Option<LiteralKey>)> {
        if !self.state.is_flexible(value) {
            return None;
        }
        let (ends, ty) = match *self.kind(value) {
            ExprKind::Build(_) => {
                self.sharpen_row(value);
                let sources = self.literal_entries(&self.parts(value));
                let mut members = self.types.members(target);
                // The tags decide among all members, lest a missing entry be blamed on a tag that is right.
                let tagged = self.likeliest(self.ty(value), &members);
                members.retain(|member| {
                    self.has_shape(value, &sources, *member) && tagged.is_none_or(|own| own == *member)
                });
                let member = self.likeliest(self.ty(value), &members)?;
                let faulty = self.part_targets(value, &sources, member).find(|to| !self.can_coerce(to.value, to.ty))?;
                let is_table = matches!(self.types.get(self.ty(value)), Type::Collection(_));
                return Some((faulty.value, faulty.ty, (!is_table).then_some(faulty.key)));
            }
            ExprKind::Function(lambda, _) => match self.types.get(target) {
                Type::Function(expected) => (self.result_values(lambda), expected.result),
                _ => return None,
            },
            _ => (self.program.tails(value), target),
        };
        ends.into_iter().find(|&end| !self.can_coerce(end, ty)).map(|end| (end, ty, None))
    }

    /// The one member that `source` was meant to be: the only one of its kind, or the only one whose tags agree.
    fn likeliest(&mut self, source: TypeId, members: &[TypeId]) -> Option<TypeId> {
        let mut members = Members::from_slice(members);
        if members.len() > 1 {
            members.retain(|member| {
                self.types.entry_pairs(source, *member).is_some_and(|pairs| {
                    let mut tags = pairs.into_iter().filter(|(_, tag)| self.types.is_unit(tag.ty));
                    tags.all(|(given, tag)| given.is_some_and(|given| given.ty == tag.ty))
                })
            });
        }
        (members.len() == 1).then(|| members[0])
    }

    /// Follows the types inwards to where they part, if that is not plain from the types themselves.
    fn difference(
        &mut self,
        mut source: TypeId,
        mut target: TypeId,
        is_literal: bool,
    ) -> Option<(Vec<PathStep>, Difference)> {
        let mut path = Vec::new();
        for _ in 0..MAX_STEPS {
            let member =
                self.types.members(source).into_iter().find(|&member| !self.types.is_subtype(member, target))?;
            let kind = std::mem::discriminant(self.types.get(member));
            let mut alike = self.types.members(target);
            alike.retain(|other| {
                self.types.get(*other).is_compound() && std::mem::discriminant(self.types.get(*other)) == kind
            });
            let Some(expected) = self.likeliest(member, &alike) else { break };
            match self.compare(member, expected, is_literal && path.is_empty())? {
                Compared::Differ(difference) => return Some((path, difference)),
                Compared::Inside(step, inner, inner_target) => {
                    path.push(step);
                    (source, target) = (inner, inner_target);
                }
            }
        }
        (!path.is_empty()).then_some((path, Difference::Unrelated(source, target)))
    }

    fn compare(&mut self, source: TypeId, target: TypeId, is_literal: bool) -> Option<Compared> {
        use Compared::{Differ, Inside};
        match (self.types.get(source).clone(), self.types.get(target).clone()) {
            (Type::Collection(from), Type::Collection(to)) if from.kind == to.kind => Some(match () {
                () if to.mutable && !from.mutable => Differ(Difference::ReadOnly),
                () if to.mutable => Differ(Difference::Invariant),
                () if !self.types.is_subtype(from.value, to.value) => {
                    Inside(PathStep::CollectionValue, from.value, to.value)
                }
                () => Differ(Difference::Keys(from.key, to.key)),
            }),
            (Type::Function(from), Type::Function(to)) => {
                let least = from.parameters.iter().filter(|parameter| !parameter.optional).count();
                let (most, given) = (from.parameters.len(), to.parameters.len());
                if !(least..=most).contains(&given) {
                    return Some(Differ(Difference::ParameterCount { least, most, given }));
                }
                for (position, (own, offered)) in from.parameters.iter().zip(&to.parameters).enumerate() {
                    let fault = match own.label.zip(offered.label) {
                        Some((own, offered)) if own != offered => ParameterFault::Label { own, offered },
                        _ if offered.optional && !own.optional => ParameterFault::Required,
                        _ if !self.types.is_subtype(offered.ty, own.ty) => ParameterFault::Refuses(offered.ty),
                        _ => continue,
                    };
                    return Some(Differ(Difference::Parameter(position, fault)));
                }
                Some(Inside(PathStep::FunctionResult, from.result, to.result))
            }
            (Type::Tuple(from), Type::Tuple(to)) if required_count(&from) < required_count(&to) => {
                Some(Differ(Difference::TooFewItems { needed: required_count(&to), given: required_count(&from) }))
            }
            (_, to) => {
                let pairs = self.types.entry_pairs(source, target)?;
                pairs.into_iter().enumerate().find_map(|(position, (given, expected))| {
                    let step = match &to {
                        Type::Record(entries) => Step::Key(entries[position].0),
                        _ => Step::Index(position as i64),
                    };
                    match given {
                        None if !expected.optional => {
                            Some(Differ(Difference::MissingEntry { step, found: source, expected: target }))
                        }
                        Some(given) if given.optional && !expected.optional => {
                            Some(Differ(Difference::OptionalEntry(step)))
                        }
                        Some(given) if !is_literal && !self.types.is_subtype(given.ty, expected.ty) => {
                            Some(Inside(PathStep::Entry(step), given.ty, expected.ty))
                        }
                        _ => None,
                    }
                })
            }
        }
    }
}
