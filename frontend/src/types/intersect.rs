//! Works out the intersection `A & B`, member by member and entry by entry.

use rustc_hash::FxHashMap;

use super::{Entry, Members, Type, TypeId, Types};
use crate::limits::MAX_UNION_MEMBERS;
use crate::name::{Name, Names};

struct Intersector<'a> {
    types: &'a mut Types,
    names: &'a Names,
    /// A pair that is still being worked on has a hole here once it has been met again.
    results: FxHashMap<(TypeId, TypeId), Option<TypeId>>,
    work: usize,
}

impl Types {
    /// `None` if no type describes the intersection, or it is too large.
    pub fn intersect(&mut self, a: TypeId, b: TypeId, names: &Names) -> Option<TypeId> {
        let draft = Intersector { types: self, names, results: FxHashMap::default(), work: 0 }.of_types(a, b)?;
        Some(if self.is_draft(a) || self.is_draft(b) { draft } else { self.finish_draft(draft) })
    }

    /// A record of entries with distinct keys, in any order; with none, the empty tuple.
    pub fn record(&mut self, mut entries: Vec<(Name, Entry)>, names: &Names) -> TypeId {
        if entries.is_empty() {
            return self.tuple([]);
        }
        entries.sort_unstable_by_key(|&(key, _)| names.text(key));
        self.intern(Type::Record(entries.into()))
    }
}

impl Intersector<'_> {
    fn of_types(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        if a == b {
            return Some(a);
        }
        if let Some(known) = self.results.get_mut(&(a, b)) {
            return Some(*known.get_or_insert_with(|| self.types.hole()));
        }
        self.results.insert((a, b), None);
        let (left, right) = (self.types.expand(a), self.types.expand(b));
        let mut members = Members::new();
        for &a in &left {
            for &b in &right {
                members.extend(Some(self.of_members(a, b)?).filter(|&member| member != TypeId::NEVER));
            }
            if members.len() > MAX_UNION_MEMBERS {
                return None;
            }
        }
        self.work += members.len();
        if self.work > MAX_UNION_MEMBERS * 16 {
            return None;
        }
        let result = self.types.union(members);
        if let Some(Some(hole)) = self.results.insert((a, b), Some(result)) {
            self.types.fill(hole, result);
        }
        Some(result)
    }

    fn of_members(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        if a == b {
            return Some(a);
        }
        if self.types.is_hole(a) || self.types.is_hole(b) {
            return None;
        }
        Some(match (self.types.get(a).clone(), self.types.get(b).clone()) {
            (Type::Error, _) | (_, Type::Error) => TypeId::ERROR,
            (Type::Void, _) | (_, Type::Void) => TypeId::NEVER,
            (Type::Object, _) => b,
            (_, Type::Object) => a,
            (Type::Class(_), _) | (_, Type::Class(_)) if self.types.is_draft(a) || self.types.is_draft(b) => {
                self.class_drafts(a, b)?
            }
            (_, Type::Class(_)) => self.types.class_intersection(a, b),
            (Type::Class(_), _) => self.types.class_intersection(b, a),
            (Type::Collection(left), Type::Collection(right)) if left.kind != right.kind => TypeId::NEVER,
            (Type::Parameter(_), _)
            | (_, Type::Parameter(_))
            | (Type::Collection(_), Type::Collection(_))
            | (Type::Function(_), Type::Function(_)) => return self.smaller(a, b),
            (Type::Tuple(left), Type::Tuple(right)) => {
                let (mut items, shorter) = if left.len() < right.len() { (right, left) } else { (left, right) };
                for (item, &other) in items.iter_mut().zip(&shorter) {
                    *item = self.of_entries(*item, other)?;
                }
                if items.iter().any(is_impossible) { TypeId::NEVER } else { self.types.intern(Type::Tuple(items)) }
            }
            (Type::Record(left), Type::Record(right)) => {
                let mut entries: FxHashMap<Name, Entry> = left.into_iter().collect();
                for (key, entry) in right {
                    let merged = entries.get(&key).map_or(Some(entry), |&other| self.of_entries(other, entry))?;
                    entries.insert(key, merged);
                }
                if entries.values().any(is_impossible) {
                    return Some(TypeId::NEVER);
                }
                self.types.record(entries.into_iter().collect(), self.names)
            }
            (left, right) => left.scalar_intersection(&right).map_or(TypeId::NEVER, |shared| self.types.intern(shared)),
        })
    }

    fn of_entries(&mut self, a: Entry, b: Entry) -> Option<Entry> {
        Some(Entry { ty: self.of_types(a.ty, b.ty)?, optional: a.optional && b.optional })
    }

    /// Of a class and another type, one of them unfinished. Only different kinds of value can be told apart yet.
    fn class_drafts(&self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let [left, right] = [a, b].map(|ty| self.types.as_class(ty).map(|class| class.id));
        let has_parameter = [a, b].iter().any(|&ty| matches!(self.types.get(ty), Type::Parameter(_)));
        (left != right && !has_parameter).then_some(TypeId::NEVER)
    }

    /// Whichever is a subtype of the other.
    fn smaller(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        if self.types.is_draft(a) || self.types.is_draft(b) {
            return None;
        }
        [(a, b), (b, a)].into_iter().find(|&(inner, outer)| self.types.is_subtype(inner, outer)).map(|(inner, _)| inner)
    }
}

fn is_impossible(entry: &Entry) -> bool {
    entry.ty == TypeId::NEVER && !entry.optional
}
