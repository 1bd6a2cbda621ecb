//! Subtyping, overlap and intersection, against the values that small types have.

use fastrand::Rng;

use crate::name::{Name, Names};
use crate::types::{Entry, IntSet, Type, TypeId, Types};

/// A tuple's entries go by position; a record's by the position of their key in `World::keys`.
#[derive(Clone, Debug, PartialEq)]
enum Value {
    Null,
    Bool(bool),
    Int(i64),
    Entries { is_record: bool, entries: Vec<Option<Value>> },
}

struct World {
    rng: Rng,
    types: Types,
    names: Names,
    keys: [Name; 2],
}

impl World {
    fn new(seed: u64) -> Self {
        let mut names = Names::new();
        Self {
            rng: Rng::with_seed(seed),
            types: Types::default(),
            keys: ["a", "b"].map(|key| names.intern(key)),
            names,
        }
    }

    fn ty(&mut self, depth: u32) -> TypeId {
        let members: Vec<TypeId> = (0..self.rng.usize(1..=2)).map(|_| self.member(depth)).collect();
        self.types.union(members)
    }

    fn member(&mut self, depth: u32) -> TypeId {
        match self.rng.u8(..if depth == 0 { 4 } else { 14 }) {
            0 => [TypeId::NULL, TypeId::TRUE, TypeId::BOOL][self.rng.usize(..3)],
            1..4 => self.types.ints(IntSet::range(self.rng.i64(0..=1), self.rng.i64(1..=2))),
            4..9 => {
                let required = self.rng.usize(..=2);
                let items = (0..self.rng.usize(..=2))
                    .map(|index| Entry { ty: self.ty(depth - 1), optional: index >= required });
                let tuple = Type::Tuple(items.collect());
                self.types.intern(tuple)
            }
            _ => {
                let (keys, chosen) = (self.keys, [0..1, 1..2, 0..2][self.rng.usize(..3)].clone());
                let entries = keys[chosen]
                    .iter()
                    .map(|&key| (key, Entry { ty: self.ty(depth - 1), optional: self.rng.bool() }))
                    .collect();
                self.types.record(entries, &self.names)
            }
        }
    }

    fn entries(&self, member: TypeId) -> Option<(bool, [Option<Entry>; 2])> {
        match self.types.get(member) {
            Type::Tuple(items) => Some((false, [0, 1].map(|index| items.get(index).copied()))),
            Type::Record(entries) => {
                Some((true, self.keys.map(|key| entries.iter().find(|e| e.0 == key).map(|e| e.1))))
            }
            _ => None,
        }
    }

    /// Every value that a place of this type can hold.
    fn values(&self, ty: TypeId) -> Vec<Value> {
        let of_member = |member| match (self.types.get(member), self.entries(member)) {
            (Type::Bool(only), _) => {
                [true, false].into_iter().filter(|&b| *only != Some(!b)).map(Value::Bool).collect()
            }
            (Type::Int(set), _) => set.values().map(Value::Int).collect(),
            (_, Some((is_record, entries))) => {
                let [firsts, seconds] = entries.map(|entry| {
                    let present = entry.into_iter().flat_map(|entry| self.values(entry.ty)).map(Some);
                    present.chain(entry.is_none_or(|entry| entry.optional).then_some(None)).collect::<Vec<_>>()
                });
                let pairs = firsts.iter().flat_map(|a| seconds.iter().map(move |b| vec![a.clone(), b.clone()]));
                let whole = pairs.filter(|pair| is_record || pair[0].is_some() || pair[1].is_none());
                whole.map(|entries| Value::Entries { is_record, entries }).collect()
            }
            _ => vec![Value::Null],
        };
        self.types.members(ty).into_iter().flat_map(of_member).collect()
    }

    /// `value is <ty>`; when `exactly`, the type must also name every entry.
    fn passes(&self, value: &Value, ty: TypeId, exactly: bool) -> bool {
        self.types.members(ty).into_iter().any(|member| match (value, self.types.get(member)) {
            (Value::Null, Type::Null) => true,
            (Value::Bool(value), Type::Bool(only)) => *only != Some(!value),
            (Value::Int(value), Type::Int(set)) => set.contains(*value),
            (Value::Entries { is_record, entries }, _) => self.entries(member).is_some_and(|(kind, named)| {
                kind == *is_record
                    && entries.iter().zip(named).all(|pair| match pair {
                        (Some(value), Some(entry)) => self.passes(value, entry.ty, exactly),
                        (Some(_), None) => !exactly,
                        (None, entry) => entry.is_none_or(|entry| entry.optional),
                    })
            }),
            _ => false,
        })
    }

    fn has_compound_unions(&self, ty: TypeId) -> bool {
        let members = self.types.members(ty);
        members.iter().filter(|&&member| self.types.get(member).is_compound()).count() > 1
            || members
                .iter()
                .flat_map(|&member| self.types.get(member).parts())
                .any(|part| self.has_compound_unions(part))
    }

    fn each_pair(seed: u64, mut check: impl FnMut(&mut Self, TypeId, TypeId, &str)) {
        let mut world = Self::new(seed);
        for round in 0..20_000 {
            let [a, b] = [(); 2].map(|()| world.ty(1 + u32::from(round % 4 == 0)));
            let shown = [a, b].map(|ty| world.types.display(ty, &world.names)).join(" and ");
            check(&mut world, a, b, &shown);
        }
    }
}

#[test]
fn a_subtype_is_one_whose_values_all_pass() {
    let mut subtypes = 0;
    World::each_pair(1, |world, a, b, shown| {
        let values = world.values(a);
        for (claimed, exactly) in [(world.types.is_subtype(a, b), false), (world.types.is_lossless(a, b), true)] {
            let all_pass = values.iter().all(|value| world.passes(value, b, exactly));
            // A tuple whose values are spread over several members of a union is not a subtype of it.
            assert!(claimed == all_pass || all_pass && world.has_compound_unions(b), "{shown}");
            subtypes += usize::from(claimed);
        }
    });
    assert!(subtypes > 1000);
}

#[test]
fn types_overlap_when_some_value_passes() {
    World::each_pair(2, |world, a, b, shown| {
        let some_pass = world.values(a).iter().any(|value| world.passes(value, b, false));
        assert_eq!(world.types.overlaps(a, b), some_pass, "{shown}");
    });
}

#[test]
fn a_value_passes_an_intersection_when_it_passes_both_sides() {
    World::each_pair(3, |world, a, b, shown| {
        let both = world.types.intersect(a, b, &world.names).expect("tuples, records and scalars always intersect");
        for value in [a, b, both].into_iter().flat_map(|ty| world.values(ty)).take(200) {
            let passes = |ty| world.passes(&value, ty, false);
            assert_eq!(passes(both), passes(a) && passes(b), "{value:?} in {shown}");
        }
    });
}

#[test]
fn a_join_holds_both_sides_whole_and_the_chosen_member_drops_nothing_needlessly() {
    World::each_pair(4, |world, a, b, shown| {
        let joined = world.types.join([a, b]);
        for member in [a, b].into_iter().flat_map(|ty| world.types.members(ty)).collect::<Vec<_>>() {
            let chosen = world.types.choose_member(member, joined).expect("a join is a supertype");
            assert!(world.values(member).iter().all(|value| world.passes(value, chosen, true)), "{shown}");
        }
    });
}
