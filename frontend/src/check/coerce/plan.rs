//! Fits a checked expression to the type of its destination.
//!
//! First a plan is found, which changes nothing and is remembered, so that trying each member of a union at each level
//! of a literal stays cheap. Then the plan is carried out.

use crate::check::context::Context;
use crate::check::expr::literal::{Slot, Source};
use crate::hir::{BinaryOp, ExprId, ExprKind, FunctionId, Part};
use crate::types::{Collection, CollectionKind, FunctionType, IntSet, Members, Type, TypeId, required_count};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Plan {
    /// It is a subtype.
    Keep,
    /// Fit what was there before narrowing.
    Unnarrow(ExprId),
    /// Convert type parameters to their bounds first.
    Erase,
    /// Ints become floats and tuples lists, giving this type.
    Adapt(TypeId),
    /// Build the literal as this member of the target.
    Rebuild(TypeId),
    /// Read the parentheses around it as this tuple type.
    Enclose(TypeId),
    /// Fit each expression that it may end in.
    Ends,
    /// Give the lambda this result type.
    Result(FunctionId, TypeId),
}

impl Context<'_> {
    /// Reports an error if it does not fit.
    pub fn fit(&mut self, value: ExprId, target: TypeId) -> ExprId {
        self.try_fit(value, target).unwrap_or_else(|| {
            let error = self.mismatch(value, target);
            self.fail(error)
        })
    }

    /// The result has a subtype of `target`.
    pub fn try_fit(&mut self, value: ExprId, target: TypeId) -> Option<ExprId> {
        let fitted = self.fits(value, target).then(|| self.apply_fit(value, target));
        if !self.plans.is_empty() {
            self.plans = Default::default();
        }
        fitted
    }

    pub fn fits(&mut self, value: ExprId, target: TypeId) -> bool {
        self.plan(value, target).is_some()
    }

    pub fn plan(&mut self, value: ExprId, target: TypeId) -> Option<Plan> {
        let (ty, marks) = (self.ty(value), self.marks[value]);
        if ty == target || ty == TypeId::ERROR || target == TypeId::ERROR {
            return Some(Plan::Keep);
        }
        let unnarrowed = if let ExprKind::Narrow(inner) = *self.kind(value) { Some(inner) } else { None };
        let plan = match unnarrowed {
            _ if marks.flexible => self.flexible_plan(value, target),
            Some(inner) if marks.refined && self.converts(self.ty(inner), target) => Some(Plan::Unnarrow(inner)),
            // A value narrowed from a type parameter is still of that type.
            Some(inner) => self.type_plan(ty, target).or_else(|| {
                let is_generic = self.types.is_generic(self.ty(inner));
                (is_generic && self.fits(inner, target)).then_some(Plan::Unnarrow(inner))
            }),
            None => self.type_plan(ty, target),
        };
        if plan.is_some() || marks.parentheses == 0 {
            return plan;
        }
        self.marks[value].parentheses -= 1;
        let tuple = self.types.members(target).into_iter().find(|&member| match self.types.get(member) {
            Type::Tuple(items) if !items.is_empty() && required_count(items) <= 1 => self.fits(value, items[0].ty),
            _ => false,
        });
        self.marks[value].parentheses += 1;
        tuple.map(Plan::Enclose)
    }

    /// Whether lowering can convert one type to the other.
    pub fn converts(&mut self, source: TypeId, target: TypeId) -> bool {
        self.types.is_subtype(source, target) && self.types.is_unambiguous(source, target)
    }

    /// How any value of a type would fit.
    pub fn type_plan(&mut self, source: TypeId, target: TypeId) -> Option<Plan> {
        if self.types.is_subtype(source, target) && !self.list_may_keep_more(source, target) {
            return self.types.is_unambiguous(source, target).then_some(Plan::Keep);
        }
        let erased = self.types.erase_once(source);
        let adapted = self.types.members(source).into_iter().map(|member| self.adapted(member, target));
        match adapted.collect::<Option<Members>>() {
            Some(members) => Some(Plan::Adapt(self.adapted_union(source, members))),
            None => (erased != source && self.type_plan(erased, target).is_some()).then_some(Plan::Erase),
        }
    }

    /// The part of `target` that holds the values of `member` once they are adapted.
    pub fn adapted(&mut self, member: TypeId, target: TypeId) -> Option<TypeId> {
        if self.types.is_subtype(member, target) && !self.list_may_keep_more(member, target) {
            return self.types.is_unambiguous(member, target).then(|| self.landing(member, target));
        }
        match self.types.get(member).clone() {
            Type::Int(set) => {
                let admitted = self.types.int_part(target).map_or_else(IntSet::default, |ints| set.intersection(ints));
                let rest = self.types.ints(set.difference(&admitted));
                let floats = if self.types.has_member(target, TypeId::FLOAT) {
                    TypeId::FLOAT
                } else {
                    Some(self.as_floats(rest, |value| value)).filter(|&floats| self.types.is_subtype(floats, target))?
                };
                let admitted = self.types.ints(admitted);
                Some(self.types.union([admitted, floats]))
            }
            Type::Tuple(_) => self.member_for_tuple(member, target),
            _ => None,
        }
    }

    /// The part of `target` that the values of its subtype `source` end up in.
    fn landing(&mut self, source: TypeId, target: TypeId) -> TypeId {
        self.types.map_members(source, |types, member| {
            let moves = types.get(member).is_compound() && !types.is_generic(member) && !types.is_generic(target);
            moves.then(|| types.choose_member(member, target)).flatten().unwrap_or(member)
        })
    }

    fn flexible_plan(&mut self, value: ExprId, target: TypeId) -> Option<Plan> {
        if let Some(&plan) = self.plans.get(&(value, target)) {
            return plan;
        }
        let ty = self.ty(value);
        let plan = match *self.kind(value) {
            _ if self.types.has_member(target, TypeId::OBJECT) => self.type_plan(ty, target),
            ExprKind::Build(_) => self.literal_plan(value, target),
            ExprKind::Function(function, _) => {
                self.lambda_plan(function, target).or_else(|| self.type_plan(ty, target))
            }
            _ => {
                let early = self.early_results_for(value, target);
                let fit = self.ends(value).into_iter().all(|end| self.fits(end, target));
                (fit && self.type_plan(early, target).is_some()).then_some(Plan::Ends)
            }
        };
        self.plans.insert((value, target), plan);
        plan
    }

    /// The expressions whose value may be that of a block, an `if` or a short-circuit.
    pub fn ends(&self, value: ExprId) -> Vec<ExprId> {
        match self.kind(value) {
            ExprKind::Block { statements, .. } => statements.last().into_iter().copied().collect(),
            ExprKind::If { arms, otherwise } => arms.iter().map(|arm| arm.body).chain(*otherwise).collect(),
            ExprKind::Chain(_, links) => links.last().into_iter().map(|link| link.operand).collect(),
            _ => Vec::new(),
        }
    }

    /// The values that a short-circuit gives without reaching its last operand.
    pub fn early_results(&mut self, value: ExprId) -> TypeId {
        let ExprKind::Chain(first, links) = self.kind(value) else { return TypeId::NEVER };
        let Some((last, before)) = links.split_last() else { return TypeId::NEVER };
        self.short_circuit(before.last().map_or(self.ty(*first), |link| link.ty), last.op == BinaryOp::Or).0
    }

    /// As [`Context::early_results`], but the `null` or `false` that a `T` gave is still a `T` if `target` needs that.
    fn early_results_for(&mut self, value: ExprId, target: TypeId) -> TypeId {
        let early = self.early_results(value);
        let ExprKind::Chain(first, links) = self.kind(value) else { return early };
        let left = links.len().checked_sub(2).map_or(self.ty(*first), |before| links[before].ty);
        let is_and = links.last().is_some_and(|last| last.op == BinaryOp::And);
        if !is_and || !self.types.is_generic(left) || self.type_plan(early, target).is_some() {
            return early;
        }
        let members = self.types.members(left).into_iter().map(|member| match self.types.get(member) {
            Type::Parameter(_) => member,
            _ => self.split_by_truth(member).1,
        });
        let members: Members = members.collect();
        self.types.union(members)
    }

    fn lambda_plan(&mut self, function: FunctionId, target: TypeId) -> Option<Plan> {
        let results = self.types.members(target).into_iter().filter_map(|member| {
            let Type::Function(FunctionType { result, .. }) = *self.types.get(member) else { return None };
            let retyped = self.with_result(function, result);
            (self.converts(retyped, target) && self.results_fit(function, result)).then_some(result)
        });
        let results: Members = results.collect();
        self.result_for_lambda(function, &results).map(|result| Plan::Result(function, result))
    }

    pub fn parts(&self, literal: ExprId) -> Vec<Part> {
        match self.kind(literal) {
            ExprKind::Build(parts) => parts.to_vec(),
            _ => Vec::new(),
        }
    }

    fn literal_plan(&mut self, literal: ExprId, target: TypeId) -> Option<Plan> {
        let sources = self.sources(&self.parts(literal));
        let members = self.buildable(literal, &sources, target);
        match members[..] {
            [] => None,
            [only] => Some(only),
            _ => self.member_for_literal(literal, &sources, members),
        }
        .map(Plan::Rebuild)
    }

    /// The members of `target` that the literal could be built as.
    pub fn buildable(&mut self, literal: ExprId, sources: &[Source], target: TypeId) -> Members {
        let mut members = self.types.members(target);
        members.retain(|member| self.has_shape(literal, sources, *member) && self.parts_fit(literal, sources, *member));
        members
    }

    /// Whether `member` is of a kind that the literal can build, and needs no entry that it lacks.
    pub fn has_shape(&self, literal: ExprId, sources: &[Source], member: TypeId) -> bool {
        let natural = self.types.get(self.ty(literal));
        let is_empty = sources.is_empty();
        match (natural, self.types.get(member)) {
            (Type::Tuple(own), Type::Tuple(items)) => required_count(own) >= required_count(items),
            (Type::Tuple(_), Type::Record(entries)) => is_empty && entries.iter().all(|(_, entry)| entry.optional),
            (Type::Record(_), Type::Record(_)) => {
                (self.types.entry_pairs(self.ty(literal), member).into_iter().flatten())
                    .all(|(own, wanted)| wanted.optional || own.is_some_and(|own| !own.optional))
            }
            (_, Type::Collection(wanted)) => match (natural, wanted.kind) {
                (Type::Tuple(_), CollectionKind::List) | (Type::Record(_), CollectionKind::Dict) => true,
                (Type::Tuple(_), CollectionKind::Dict) => is_empty,
                (Type::Collection(own), CollectionKind::Map) if own.kind == CollectionKind::Set => is_empty,
                (Type::Collection(own), kind) => own.kind == kind,
                _ => false,
            },
            _ => false,
        }
    }

    /// The written parts of a literal that `member` keeps: the position of each, whether it is a map's key, its value,
    /// and the type that it must fit.
    pub fn destinations(&self, literal: ExprId, sources: &[Source], member: TypeId) -> Vec<Destination> {
        if let Type::Collection(collection) = *self.types.get(member) {
            let item = if collection.kind == CollectionKind::Set { collection.key } else { collection.value };
            let parts = self.parts(literal).into_iter().enumerate().flat_map(|(part, written)| {
                let to = |slot, value, ty, is_key| Some(Destination { part, is_key, slot, value, ty });
                match written {
                    Part::Item(value) => [to(Slot::Item(part), value, item, false), None],
                    Part::Named(key, value) => [to(Slot::Named(key), value, item, false), None],
                    Part::Pair(key, value) => {
                        [to(Slot::Item(part), key, collection.key, true), to(Slot::Item(part), value, item, false)]
                    }
                    Part::Splice(_) => [None, None],
                }
            });
            return parts.flatten().collect();
        }
        let destination = |source: &Source| {
            let ((part, value), slot) = (source.part?, source.slot);
            Some(Destination { part, is_key: false, slot, value, ty: self.slot_entry(member, slot)?.ty })
        };
        sources.iter().filter_map(destination).collect()
    }

    fn parts_fit(&mut self, literal: ExprId, sources: &[Source], member: TypeId) -> bool {
        let spliced_fit = if let Type::Collection(Collection { value, .. }) = *self.types.get(member) {
            let splices = self.parts(literal).into_iter().filter(|part| matches!(part, Part::Splice(_)));
            let entries: Vec<Source> = splices.flat_map(|splice| self.sources(&[splice])).collect();
            entries
                .iter()
                .all(|source| matches!(self.type_plan(source.entry.ty, value), Some(Plan::Keep | Plan::Adapt(_))))
        } else {
            (sources.iter().filter(|source| source.part.is_none())).all(|source| {
                self.slot_entry(member, source.slot).is_none_or(|to| self.converts(source.entry.ty, to.ty))
            })
        };
        spliced_fit && self.destinations(literal, sources, member).iter().all(|to| self.fits(to.value, to.ty))
    }

    /// Carries out the plan, which must exist.
    pub fn apply_fit(&mut self, value: ExprId, target: TypeId) -> ExprId {
        let fitted = match self.plan(value, target) {
            Some(Plan::Keep) if self.types.is_generic(self.ty(value)) => self.pinned(value, target),
            None | Some(Plan::Keep) => value,
            Some(Plan::Unnarrow(inner)) => self.apply_fit(inner, target),
            Some(Plan::Erase) => {
                let ty = self.types.erase_once(self.ty(value));
                let erased = self.wrap(ExprKind::Convert, value, ty);
                self.apply_fit(erased, target)
            }
            Some(Plan::Adapt(ty)) => self.wrap(ExprKind::Adapt, value, ty),
            Some(Plan::Rebuild(member)) => self.rebuild(value, member),
            Some(Plan::Enclose(tuple)) => {
                self.marks[value].parentheses -= 1;
                let item = self.apply_fit(value, self.types.get(tuple).parts()[0]);
                self.emit(ExprKind::Build([Part::Item(item)].into()), tuple, self.span(value))
            }
            Some(Plan::Ends) => self.fit_ends(value, target),
            Some(Plan::Result(function, result)) => {
                self.program.exprs[value].ty = self.fit_results(function, result);
                value
            }
        };
        if self.marks[value].flexible {
            self.marks[value].flexible = false;
        }
        fitted
    }

    fn rebuild(&mut self, literal: ExprId, member: TypeId) -> ExprId {
        let mut parts = self.parts(literal);
        let sources = self.sources(&parts);
        let destinations = self.destinations(literal, &sources, member);
        if destinations.len() < sources.len() {
            self.warn_of_dropping(literal, &sources, member);
        }
        for to in destinations {
            let fitted = self.apply_fit(to.value, to.ty);
            match &mut parts[to.part] {
                Part::Pair(key, _) if to.is_key => *key = fitted,
                Part::Item(value) | Part::Named(_, value) | Part::Pair(_, value) | Part::Splice(value) => {
                    *value = fitted
                }
            }
        }
        let expr = &mut self.program.exprs[literal];
        (expr.kind, expr.ty) = (ExprKind::Build(parts.into()), member);
        literal
    }

    fn fit_ends(&mut self, value: ExprId, target: TypeId) -> ExprId {
        let early = self.early_results_for(value, target);
        let ends: Vec<ExprId> = self.ends(value).into_iter().map(|end| self.apply_fit(end, target)).collect();
        let reached: Members = ends.iter().map(|&end| self.ty(end)).collect();
        let reached = self.types.union(reached);
        let reached = self.landing(reached, target);
        let ty = self.types.union([reached, early]);
        let expr = &mut self.program.exprs[value];
        let slots: Vec<&mut ExprId> = match &mut expr.kind {
            ExprKind::Block { statements, .. } => statements.last_mut().into_iter().collect(),
            ExprKind::If { arms, otherwise } => arms.iter_mut().map(|arm| &mut arm.body).chain(otherwise).collect(),
            ExprKind::Chain(_, links) => Vec::from_iter(links.last_mut().map(|link| {
                link.ty = ty;
                &mut link.operand
            })),
            _ => Vec::new(),
        };
        slots.into_iter().zip(ends).for_each(|(slot, end)| *slot = end);
        expr.ty = ty;
        self.marks[value].flexible = false;
        self.apply_fit(value, target)
    }

    /// Lets `[]` or `{}` be the kind of collection that another branch gives.
    pub fn like_sibling(&mut self, value: ExprId, sibling: TypeId) -> ExprId {
        let mut end = value;
        while let (true, [only]) = (self.marks[end].flexible, &self.ends(end)[..]) {
            end = *only;
        }
        if !self.marks[end].flexible || !matches!(self.kind(end), ExprKind::Build(parts) if parts.is_empty()) {
            return value;
        }
        let others = self.types.without_member(sibling, self.ty(end));
        let collections = self.types.retain_members(others, |types, m| matches!(types.get(m), Type::Collection(_)));
        self.try_fit(value, collections).unwrap_or(value)
    }
}

/// Where a written part of a literal goes.
pub(crate) struct Destination {
    pub part: usize,
    pub is_key: bool,
    pub slot: Slot,
    pub value: ExprId,
    pub ty: TypeId,
}
