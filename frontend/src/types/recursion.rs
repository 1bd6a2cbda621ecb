//! Recursive types. One is drafted with holes where it refers to itself; finishing the draft merges its nodes with all
//! that unfold to the same infinite tree, old or new, so that equal structure still means equal id.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Interned, Members, Traits, Type, TypeId, Types};

#[derive(Clone, Default)]
pub(super) struct Cycles {
    /// What each filled hole stands for.
    filled: FxHashMap<TypeId, TypeId>,
    /// The final form of compound drafts.
    finished: FxHashMap<TypeId, TypeId>,
    /// Sets of compound types that all contain one another.
    groups: Vec<Box<[TypeId]>>,
    group_of: FxHashMap<TypeId, usize>,
    groups_by_fingerprint: FxHashMap<u64, Vec<usize>>,
}

/// A compound type as a node of a graph: its form without its parts, and the members of each part.
struct Node {
    id: TypeId,
    form: Type,
    parts: Vec<Members>,
}

/// The state of a search for strongly connected drafts, by Tarjan's method.
#[derive(Default)]
struct Search {
    stack: Vec<TypeId>,
    positions: FxHashMap<TypeId, usize>,
}

impl Types {
    /// A stand-in for a type that is still being worked out.
    pub fn hole(&mut self) -> TypeId {
        self.interned.push(Interned { ty: Type::Error, traits: Traits { open: true, ..Traits::default() } })
    }

    pub fn fill(&mut self, hole: TypeId, ty: TypeId) {
        self.cycles.filled.insert(hole, ty);
    }

    pub fn is_hole(&self, ty: TypeId) -> bool {
        self.is_draft(ty) && *self.get(ty) == Type::Error
    }

    /// Whether it mentions a hole.
    pub fn is_draft(&self, ty: TypeId) -> bool {
        self.interned[ty].traits.open
    }

    /// Whether this compound type contains itself.
    pub fn is_recursive(&self, ty: TypeId) -> bool {
        self.cycles.group_of.contains_key(&ty)
    }

    /// The type that a draft describes. All its holes must be filled.
    pub fn finish_draft(&mut self, draft: TypeId) -> TypeId {
        if !self.is_draft(draft) {
            return draft;
        }
        for member in self.expand(draft) {
            self.finish_from(member, &mut Search::default());
        }
        let members = self.expand(draft);
        self.union(members)
    }

    /// `ty` with each type parameter on the left of a pair replaced by the type on its right.
    pub fn substitute(&mut self, ty: TypeId, arguments: &[(TypeId, TypeId)]) -> TypeId {
        if !self.is_generic(ty) || arguments.is_empty() {
            return ty;
        }
        let question = <[_; 1]>::try_from(arguments).ok().map(|[pair]| (ty, pair));
        if let Some(known) = question.and_then(|question| self.substitutions.get(question)) {
            return known;
        }
        let draft = self.draft_substitution(ty, &mut arguments.iter().copied().collect());
        let result = self.finish_draft(draft);
        question.map_or(result, |question| self.substitutions.keep(question, result))
    }

    fn draft_substitution(&mut self, ty: TypeId, done: &mut FxHashMap<TypeId, TypeId>) -> TypeId {
        if !self.is_generic(ty) {
            return ty;
        }
        if let Some(&result) = done.get(&ty) {
            return result;
        }
        let hole = self.is_recursive(ty).then(|| self.hole());
        done.extend(hole.map(|hole| (ty, hole)));
        let result = match self.get(ty).clone() {
            Type::Union(_) => self.map_members(ty, |types, member| types.draft_substitution(member, done)),
            Type::Parameter(_) if let Some(operands) = self.deferred_intersection(ty) => {
                let [other, class] = operands.map(|operand| {
                    let draft = self.draft_substitution(operand, done);
                    self.finish_draft(draft)
                });
                self.class_intersection(other, class)
            }
            other => {
                let replaced = other.map_parts(|part| self.draft_substitution(part, done));
                self.intern(replaced)
            }
        };
        self.cycles.filled.extend(hole.map(|hole| (hole, result)));
        done.insert(ty, result);
        result
    }

    /// The members of a draft, looking through filled holes and using what is finished already.
    pub fn expand(&mut self, draft: TypeId) -> Members {
        let (mut pending, mut seen, mut members) = (self.members(draft), Members::new(), Members::new());
        while let Some(member) = pending.pop() {
            match self.cycles.filled.get(&member) {
                Some(_) if seen.contains(&member) => {}
                Some(&content) => {
                    seen.push(member);
                    pending.extend(self.members(content));
                }
                None => members.push(self.cycles.finished.get(&member).copied().unwrap_or(member)),
            }
        }
        let union = self.union(members);
        self.members(union)
    }

    fn node(&mut self, id: TypeId) -> Node {
        let parts = self.get(id).parts().into_iter().map(|part| self.expand(part)).collect();
        Node { id, form: self.get(id).clone().map_parts(|_| TypeId::NEVER), parts }
    }

    /// Gives the lowest position on the stack that `draft` leads back to.
    fn finish_from(&mut self, draft: TypeId, search: &mut Search) -> usize {
        if !self.is_draft(draft) || self.cycles.finished.contains_key(&draft) {
            return usize::MAX;
        }
        if let Some(&position) = search.positions.get(&draft) {
            return position;
        }
        let position = search.stack.len();
        search.stack.push(draft);
        search.positions.insert(draft, position);
        let successors = self.node(draft).parts.into_iter().flatten();
        let lowest = successors.fold(usize::MAX, |lowest, next| lowest.min(self.finish_from(next, search)));
        if lowest < position {
            return lowest;
        }
        let nodes: Vec<Node> = search.stack.split_off(position).into_iter().map(|id| self.node(id)).collect();
        if lowest == position {
            self.finish_cycle(nodes);
        } else {
            let ty = self.assemble(&nodes[0]);
            let id = self.intern(ty);
            self.cycles.finished.insert(draft, id);
        }
        usize::MAX
    }

    fn assemble(&mut self, node: &Node) -> Type {
        let mut parts = node.parts.iter();
        node.form.clone().map_parts(|_| {
            let members = parts.next().into_iter().flatten();
            let finished: Members = members.map(|id| *self.cycles.finished.get(id).unwrap_or(id)).collect();
            self.union(finished)
        })
    }

    fn finish_cycle(&mut self, mut nodes: Vec<Node>) {
        // If the cycle equals a known one, it either refers to that one or looks the same from outside.
        let drafts = nodes.len();
        let fingerprint = self.fingerprint(&nodes);
        let mentioned: Vec<TypeId> = nodes.iter().flat_map(|node| node.parts.iter().flatten().copied()).collect();
        let mut candidates: Vec<usize> =
            mentioned.iter().filter_map(|id| self.cycles.group_of.get(id)).copied().collect();
        candidates.extend(self.cycles.groups_by_fingerprint.get(&fingerprint).into_iter().flatten());
        candidates.sort_unstable();
        candidates.dedup();
        for group in candidates {
            nodes.extend(self.cycles.groups[group].clone().into_iter().map(|id| self.node(id)));
        }

        let classes = bisimilar_classes(&nodes);
        let mut ids: FxHashMap<usize, TypeId> = (drafts..nodes.len()).map(|i| (classes[i], nodes[i].id)).collect();
        let outside = mentioned.iter().map(|&id| self.interned[id].traits).filter(|traits| !traits.open);
        let mut traits = outside.fold(Traits::default(), Traits::including);
        traits.depth += 1;
        let mut fresh = Vec::new();
        for (node, &class) in nodes[..drafts].iter().zip(&classes) {
            let id = *ids.entry(class).or_insert_with(|| {
                let id = self.interned.push(Interned { ty: node.form.clone(), traits });
                fresh.push((id, node));
                id
            });
            self.cycles.finished.insert(node.id, id);
        }
        if fresh.is_empty() {
            return;
        }
        let group = self.cycles.groups.len();
        for &(id, node) in &fresh {
            self.interned[id].ty = self.assemble(node);
            self.make_findable(id);
            self.cycles.group_of.insert(id, group);
        }
        self.cycles.groups.push(fresh.iter().map(|&(id, _)| id).collect());
        self.cycles.groups_by_fingerprint.entry(fingerprint).or_default().push(group);
    }

    /// The same for every draft of one cycle, however far unrolled.
    fn fingerprint(&self, nodes: &[Node]) -> u64 {
        let outside = |part: &Members| part.iter().copied().filter(|&id| !self.is_draft(id)).collect::<Members>();
        let hash =
            |node: &Node| FxBuildHasher.hash_one((&node.form, node.parts.iter().map(outside).collect::<Vec<_>>()));
        let mut hashes: Vec<u64> = nodes.iter().map(hash).collect();
        hashes.sort_unstable();
        hashes.dedup();
        FxBuildHasher.hash_one(hashes)
    }
}

/// Numbers the nodes so that two have the same number exactly when they unfold to the same tree.
fn bisimilar_classes(nodes: &[Node]) -> Vec<usize> {
    let indices: FxHashMap<TypeId, usize> = nodes.iter().enumerate().map(|(index, node)| (node.id, index)).collect();
    let (mut classes, mut count) = (vec![0; nodes.len()], 1);
    loop {
        let mut numbers = FxHashMap::default();
        let describe = |part: &Members| {
            let mut members: Vec<Result<usize, TypeId>> =
                part.iter().map(|id| indices.get(id).map(|&index| classes[index]).ok_or(*id)).collect();
            members.sort_unstable();
            members.dedup();
            members
        };
        let refined = nodes.iter().map(|node| {
            let next = numbers.len();
            *numbers.entry((&node.form, node.parts.iter().map(describe).collect::<Vec<_>>())).or_insert(next)
        });
        classes = refined.collect();
        if numbers.len() == count {
            return classes;
        }
        count = numbers.len();
    }
}
