//! Random types, and random supertypes of a given type.

use super::ty::{Collection, Entry, INT, Kind, POSITIONS, Ty};
use super::{Focus, Generator};

pub const ATOMS: [&str; 4] = ["A", "B", "C", "D"];
pub const KEYS: [&str; 10] = ["a", "b", "c", "d", "e", "g", "h", "i", "j", "k"];

/// The ranges that exactly fill a machine type.
const WIDTHS: [(i64, i64); 8] = [
    (0, 255),
    (0, 255),
    (-128, 127),
    (0, 65_535),
    (-32_768, 32_767),
    (0, u32::MAX as i64),
    (i32::MIN as i64, i32::MAX as i64),
    (0, i64::MAX),
];

impl Generator {
    /// The bounds of a range: one that fills a machine type, or misses by one either way, or is small.
    pub fn bounds(&mut self) -> (i64, i64) {
        let (low, high) = self.pick(&WIDTHS);
        match self.below(10) {
            0..=3 => (low, high),
            4..=6 => (low + self.pick(&[-1, 0, 0, 1]), high.saturating_add(self.pick(&[-2, -1, 0, 1]))),
            7 => {
                let low = self.random.i64(-4..3);
                (low, low + self.random.i64(0..12))
            }
            8 => {
                let ends = [self.edge(), self.edge()];
                (ends[0].min(ends[1]), ends[0].max(ends[1]))
            }
            _ => {
                let low = self.edge();
                (low, low.saturating_add(self.pick(&[1, 254, 255, 256, 65_535])))
            }
        }
    }

    pub fn int_type(&mut self) -> Ty {
        let (low, high) = self.bounds();
        if self.chance(30) { INT } else { Ty::Int(low, high) }
    }

    fn scalar_type(&mut self) -> Ty {
        match self.below(14) {
            _ if self.in_generic && self.chance(40) => Ty::Parameter,
            0 | 1 => Ty::Float,
            2 => Ty::Bool,
            3 | 4 if self.focus != Focus::Numbers => Ty::Str,
            5 if self.focus != Focus::Numbers => match self.below(3) {
                0 => Ty::Sym,
                count => Ty::union(ATOMS[..=count].iter().map(|name| Ty::Atom(name))),
            },
            _ => self.int_type(),
        }
    }

    pub fn any_type(&mut self, depth: u32) -> Ty {
        if depth == 0 || self.chance(if self.focus == Focus::Numbers { 85 } else { 30 }) {
            return self.scalar_type();
        }
        match self.below(if self.focus == Focus::Values { 11 } else { 20 }) {
            0..=4 => self.aggregate_type(depth),
            5 | 6 => self.any_type(depth - 1).nullable(),
            7 | 8 => self.mixed_union(depth),
            9 => self.tagged_union(depth),
            10 => self.pick(&[Ty::Anything, Ty::Chain]),
            11..=14 => Ty::list(self.any_type(depth - 1), self.chance(85)),
            15..=17 => {
                let (key, item, mutable) = (self.key_type(), self.any_type(depth - 1), self.chance(85));
                match self.below(4) {
                    0 => Ty::collection(Kind::Dict, Ty::Sym, item, mutable),
                    1 => Ty::collection(Kind::Set, key, Ty::Bool, mutable),
                    _ => Ty::collection(Kind::Map, key, item, mutable),
                }
            }
            _ => Ty::Function(self.several(0..=2, |g| g.any_type(depth - 1)), self.any_type(depth - 1).into()),
        }
    }

    fn key_type(&mut self) -> Ty {
        match self.below(8) {
            0 => self.aggregate_type(1),
            1 => self.mixed_union(0),
            2 | 3 => Ty::Str,
            _ => self.scalar_type(),
        }
    }

    pub fn aggregate_type(&mut self, depth: u32) -> Ty {
        if self.chance(50) {
            return Ty::Record(self.entries(&KEYS, depth));
        }
        let mut entries = self.entries(&POSITIONS, depth);
        let required = self.below(entries.len() + 2);
        entries.iter_mut().enumerate().for_each(|(index, entry)| entry.optional = index >= required);
        Ty::Tuple(entries)
    }

    /// Mostly few; sometimes more than fit in registers.
    fn entries(&mut self, keys: &[&'static str], depth: u32) -> Vec<Entry> {
        let (count, depth) = if self.chance(6) { (5 + self.below(6), 0) } else { (1 + self.below(3), depth - 1) };
        keys[..count].iter().map(|key| Entry { key, ty: self.any_type(depth), optional: self.chance(30) }).collect()
    }

    /// A union of members that are of different kinds, but for ranges.
    fn mixed_union(&mut self, depth: u32) -> Ty {
        let simple = [Ty::Null, Ty::Bool, Ty::Float, Ty::Str, Ty::Atom("A"), self.int_type(), self.int_type()];
        let mut members = self.several(2..=3, |g| g.pick(&simple));
        if depth > 0 && self.chance(50) {
            members.push(match self.below(4) {
                0 => Ty::list(self.scalar_type(), self.chance(50)),
                _ => self.aggregate_type(depth),
            });
        }
        Ty::union(members)
    }

    pub fn tagged_union(&mut self, depth: u32) -> Ty {
        let tags = &ATOMS[..2 + self.below(3)];
        let member = |tag: &&'static str| {
            let mut entries = if self.chance(20) { Vec::new() } else { self.entries(&KEYS, depth) };
            entries.insert(0, Entry::required("kind", Ty::Atom(tag)));
            Ty::Record(entries)
        };
        Ty::union(tags.iter().map(member))
    }

    /// A type that `ty` converts to: wider, with entries dropped or made optional, or a read-only view.
    pub fn supertype(&mut self, ty: &Ty) -> Ty {
        let wider = match ty {
            _ if self.chance(6) => Ty::Anything,
            Ty::Int(low, high) => {
                let (other_low, other_high) = self.bounds();
                Ty::Int(other_low.min(*low), other_high.max(*high))
            }
            Ty::Atom(_) => Ty::Sym,
            Ty::Tuple(entries) => {
                let mut entries = self.weaker_entries(entries, &POSITIONS);
                let required = entries.iter().take_while(|entry| !entry.optional).count();
                entries[required..].iter_mut().for_each(|entry| entry.optional = true);
                Ty::Tuple(entries)
            }
            Ty::Record(entries) if ty.tag().is_some() => {
                let rest = if entries.len() > 1 { self.weaker_entries(&entries[1..], &KEYS) } else { Vec::new() };
                Ty::Record([&entries[..1], &rest].concat())
            }
            Ty::Record(entries) => Ty::Record(self.weaker_entries(entries, &KEYS)),
            Ty::Union(members) => Ty::union(members.iter().map(|member| self.supertype(member))),
            Ty::Collection(Collection { kind, key, item, .. }) => {
                let key = if matches!(**key, Ty::Int(..)) && self.chance(50) { INT } else { (**key).clone() };
                let item = if *kind == Kind::Set { Ty::Bool } else { self.supertype(item) };
                Ty::collection(*kind, key, item, false)
            }
            Ty::Function(parameters, result) => {
                let narrower = |parameter: &Ty| match self.pick(&parameter.members()) {
                    INT => self.int_type(),
                    Ty::Anything => self.any_type(1),
                    member => member,
                };
                Ty::Function(parameters.iter().map(narrower).collect(), self.supertype(result).into())
            }
            _ => ty.clone(),
        };
        if self.chance(15) { wider.nullable() } else { wider }
    }

    /// Keeps the first few entries, or keeps them all and adds an optional one.
    fn weaker_entries(&mut self, entries: &[Entry], keys: &[&'static str]) -> Vec<Entry> {
        let kept = 1 + self.below(entries.len() + 1);
        let weaken = |entry: &Entry| {
            let ty = if self.chance(40) { self.supertype(&entry.ty) } else { entry.ty.clone() };
            Entry { key: entry.key, ty, optional: entry.optional || self.chance(20) }
        };
        let mut weaker: Vec<_> = entries.iter().take(kept).map(weaken).collect();
        if let Some(key) = keys.get(entries.len()).filter(|_| kept > entries.len()) {
            weaker.push(Entry { key, ty: self.scalar_type(), optional: true });
        }
        weaker
    }
}
