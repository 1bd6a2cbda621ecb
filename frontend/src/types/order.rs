//! An order of types by their structure alone.
//!
//! The members of a union lie in the order in which they were interned, which any other line of the program can change.
//! So wherever behaviour depends on which of several equally good members is taken, they are first put in this order.
//! Roughly, the narrower type comes first: `0 ... 9`, then `int`, `float`, and last `Object`.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Entry, Members, Type, TypeId, Types, Units};
use crate::name::{Name, Names};

/// Types may be recursive, so they are compared down to one of these depths, and to the next only if they are alike.
const DEPTHS: [u32; 4] = [4, 16, 128, 1024];

struct Comparer<'a> {
    types: &'a Types,
    names: Option<&'a Names>,
    known: FxHashMap<(TypeId, TypeId, u32), Ordering>,
}

impl Types {
    /// Without `names`, types that differ in nothing but their names keep their places.
    pub fn sort_by_structure(&self, types: &mut [TypeId], names: Option<&Names>) {
        let mut comparer = Comparer { types: self, names, known: FxHashMap::default() };
        types.sort_by(|&a, &b| first_difference(DEPTHS.iter().map(|&depth| comparer.of_types(a, b, depth))));
    }
}

fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// The shorter comes first, and then the first difference decides.
fn compare_all<T>(a: &[T], b: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| first_difference(a.iter().zip(b).map(|(a, b)| compare(a, b))))
}

fn compare_units<T>(a: &Units<T>, b: &Units<T>, compare: impl FnOnce(&[T], &[T]) -> Ordering) -> Ordering {
    match (a, b) {
        (Units::Only(a), Units::Only(b)) => compare(a, b),
        _ => matches!(a, Units::All).cmp(&matches!(b, Units::All)),
    }
}

fn rank(ty: &Type) -> u8 {
    match ty {
        Type::Never => 0,
        Type::Void => 1,
        Type::Null => 2,
        Type::Bool(_) => 3,
        Type::Int(_) => 4,
        Type::Float(_) => 5,
        Type::Str(_) => 6,
        Type::Atom(_) => 7,
        Type::Tuple(_) => 8,
        Type::Record(_) => 9,
        Type::Collection(_) => 10,
        Type::Function(_) => 11,
        Type::Class(_) => 12,
        Type::Parameter(_) => 13,
        Type::Union(_) => 14,
        Type::Object => 15,
        Type::Error => 16,
    }
}

impl<'a> Comparer<'a> {
    fn of_types(&mut self, a: TypeId, b: TypeId, depth: u32) -> Ordering {
        if a == b || depth == 0 {
            return Ordering::Equal;
        } else if let Some(&known) = self.known.get(&(a, b, depth)) {
            return known;
        }
        let holds_everything = |ty| self.types.has_member(ty, TypeId::OBJECT);
        let order = holds_everything(a).cmp(&holds_everything(b)).then_with(|| self.of_parts(a, b, depth - 1));
        self.known.insert((a, b, depth), order);
        order
    }

    fn of_parts(&mut self, a: TypeId, b: TypeId, depth: u32) -> Ordering {
        let types = self.types;
        match (types.get(a), types.get(b)) {
            (Type::Bool(a), Type::Bool(b)) => (a.is_none(), a).cmp(&(b.is_none(), b)),
            (Type::Int(a), Type::Int(b)) => {
                (a.max().abs_diff(a.min()), a.intervals()).cmp(&(b.max().abs_diff(b.min()), b.intervals()))
            }
            (Type::Float(a), Type::Float(b)) => compare_units(a, b, |a, b| compare_all(a, b, u64::cmp)),
            (Type::Str(a), Type::Str(b)) | (Type::Atom(a), Type::Atom(b)) => {
                compare_units(a, b, |a, b| compare_all(&self.sorted_texts(a), &self.sorted_texts(b), Ord::cmp))
            }
            (Type::Tuple(a), Type::Tuple(b)) => compare_all(a, b, |&a, &b| self.of_entries(a, b, depth)),
            (Type::Record(a), Type::Record(b)) => compare_all(a, b, |a, b| {
                self.text(a.0).cmp(self.text(b.0)).then_with(|| self.of_entries(a.1, b.1, depth))
            }),
            (Type::Collection(a), Type::Collection(b)) => ((a.kind as u8, b.mutable).cmp(&(b.kind as u8, a.mutable)))
                .then_with(|| self.of_types(a.key, b.key, depth))
                .then_with(|| self.of_types(a.value, b.value, depth)),
            (Type::Function(a), Type::Function(b)) => {
                let parameters = compare_all(&a.parameters, &b.parameters, |a, b| {
                    let [own, other] = [a, b].map(|given| (given.optional, given.label.map(|label| self.text(label))));
                    own.cmp(&other).then_with(|| self.of_types(a.ty, b.ty, depth))
                });
                parameters.then_with(|| self.of_types(a.result, b.result, depth))
            }
            (Type::Class(a), Type::Class(b)) => ((a.id, b.mutable).cmp(&(b.id, a.mutable)))
                .then_with(|| compare_all(&a.arguments, &b.arguments, |&a, &b| self.of_types(a, b, depth))),
            (Type::Parameter(a), Type::Parameter(b)) => a.serial.cmp(&b.serial),
            (Type::Union(_), Type::Union(_)) => {
                let [a, b] = [a, b].map(|union| self.sorted_members(union, depth));
                compare_all(&a, &b, |&a, &b| self.of_types(a, b, depth))
            }
            (a, b) => rank(a).cmp(&rank(b)),
        }
    }

    fn of_entries(&mut self, a: Entry, b: Entry, depth: u32) -> Ordering {
        a.optional.cmp(&b.optional).then_with(|| self.of_types(a.ty, b.ty, depth))
    }

    fn sorted_members(&mut self, union: TypeId, depth: u32) -> Members {
        let mut members = self.types.members(union);
        members.sort_by(|&a, &b| self.of_types(a, b, depth));
        members
    }

    fn text(&self, name: Name) -> &'a str {
        self.names.map_or("", |names| names.text(name))
    }

    fn sorted_texts(&self, names: &[Name]) -> Vec<&'a str> {
        let mut texts: Vec<_> = names.iter().map(|&name| self.text(name)).collect();
        texts.sort_unstable();
        texts
    }
}
