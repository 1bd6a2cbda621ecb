//! Reading what is in scope: variables, and random paths of accesses from them.

use super::Generator;
use super::ty::{Collection, Entry, INT, Kind, Ty};
use super::types::KEYS;

impl Generator {
    /// A read that fits `target`, with a fallback if what it finds could be null.
    pub fn read(&mut self, target: &Ty, depth: u32) -> Option<String> {
        // `anything` inside `anything` could double in size at every iteration of a loop.
        let may_nest = !self.repeats() || !target.mentions(&|ty| *ty == Ty::Anything);
        let fits = |ty: &Ty| ty.fits(target) && (may_nest || ty == target || !ty.mentions(&|ty| *ty == Ty::Anything));
        let (place, ty) = self.place(depth, |ty| fits(ty) || ty.without_null().is_some_and(|ty| fits(&ty)))?;
        Some(match target {
            _ if fits(&ty) => place,
            Ty::Int(..) | Ty::Float | Ty::Str | Ty::Bool => format!("({place} || {})", self.constant(target)),
            _ => {
                let name = self.fresh("t");
                let otherwise = self.value(target, 0);
                format!("({{ let {name} = {place}; if {name} != null then {name} else {otherwise}; }})")
            }
        })
    }

    fn constant(&mut self, scalar: &Ty) -> String {
        match scalar {
            Ty::Int(low, high) => self.int_within(*low, *high, 0),
            Ty::Float => self.float(0),
            Ty::Str => self.string(0),
            _ => self.condition(0),
        }
    }

    /// A variable or a path from one whose type passes the test.
    pub fn place(&mut self, depth: u32, test: impl Fn(&Ty) -> bool) -> Option<(String, Ty)> {
        for _ in 0..6 {
            let variable = self.variable(|_| true)?;
            let mut path = vec![(variable.name, variable.ty)];
            while let Some(next) =
                path.last().filter(|_| path.len() < 4).and_then(|(text, ty)| self.step(text, ty, depth))
            {
                path.push(next);
            }
            path.retain(|(_, ty)| test(ty));
            if !path.is_empty() {
                return Some(self.pick(&path));
            }
        }
        None
    }

    fn step(&mut self, base: &str, ty: &Ty, depth: u32) -> Option<(String, Ty)> {
        let present = ty.without_null();
        let (accessor, found, may_miss) = match present.as_ref().unwrap_or(ty) {
            Ty::Tuple(entries) if self.chance(20) => self.any_item(entries, depth)?,
            Ty::Tuple(entries) | Ty::Record(entries) => {
                let Entry { key, ty: found, optional } = self.pick(entries);
                let is_computed = KEYS.contains(&key) && self.chance(10);
                (if is_computed { format!("[.{key}]") } else { key.into() }, found, optional)
            }
            Ty::Collection(collection) => {
                let accessor = self.accessor(base, collection, present.is_none(), depth);
                (accessor, (*collection.item).clone(), collection.kind != Kind::Set)
            }
            Ty::Union(members) if members.iter().all(|member| member.tag().is_some()) => {
                ("kind".into(), Ty::Sym, false)
            }
            _ => return None,
        };
        Some(match (present.is_some(), may_miss) {
            (false, false) => (format!("{base}.{accessor}"), found),
            (false, true) if self.risky() => (format!("{base}!.{accessor}"), found),
            _ => (format!("{base}?.{accessor}"), found.nullable()),
        })
    }

    /// A negative or computed index into a tuple of scalars, which gives a union of its items.
    fn any_item(&mut self, entries: &[Entry], depth: u32) -> Option<(String, Ty, bool)> {
        let is_scalar = |entry: &Entry| matches!(entry.ty, Ty::Int(..) | Ty::Float | Ty::Str | Ty::Bool);
        let item = entries.iter().all(is_scalar).then(|| Ty::union(entries.iter().map(|entry| entry.ty.clone())))?;
        Some(if self.chance(50) {
            ("-1".into(), item, entries[0].optional)
        } else {
            (format!("[same.<int>({})]", self.small_or_variable(depth)), item, true)
        })
    }

    /// What follows the dot to reach an entry of a collection. `has_count` allows `base.count` in it.
    pub fn accessor(&mut self, base: &str, collection: &Collection, has_count: bool, depth: u32) -> String {
        match collection.kind {
            Kind::List if has_count => format!("[{}]", self.index(base, depth)),
            Kind::List => format!("[{}]", self.small_or_variable(depth)),
            Kind::Dict if self.chance(60) => self.pick(&KEYS[..4]).into(),
            // With no variables in sight, a key cannot send us looking for keys without end.
            _ if depth == 0 => {
                let parameters =
                    self.variables.iter().filter(|variable| variable.ty == Ty::Parameter).cloned().collect();
                let hidden = std::mem::replace(&mut self.variables, parameters);
                let key = self.key(&collection.key, 0);
                self.variables = hidden;
                key
            }
            _ => self.key(&collection.key, depth - 1),
        }
    }

    fn key(&mut self, ty: &Ty, depth: u32) -> String {
        let is_simple = matches!(ty, Ty::Int(..) | Ty::Str | Ty::Sym);
        format!("[{}]", if is_simple { self.value(ty, depth) } else { self.exactly(ty, depth) })
    }

    /// An index into `base`, often near one of its ends.
    pub fn index(&mut self, base: &str, depth: u32) -> String {
        let index = self.small_or_variable(depth);
        match self.below(8) {
            0 if !base.contains('(') => format!("mod.({index}, max.({base}.count, 1))"),
            1 if !base.contains('(') => format!("({base}.count - {})", self.below(3)),
            2 => format!("({index} - {})", self.below(4)),
            _ => index,
        }
    }

    fn small_or_variable(&mut self, depth: u32) -> String {
        match self.variable(|variable| matches!(variable.ty, Ty::Int(..))) {
            _ if depth > 1 && self.chance(15) => self.value(&INT, depth - 2),
            Some(variable) if self.chance(50) => variable.name,
            _ => self.pick(&[0, 0, 0, 1, 1, 2, -1, -1, -2, 4]).to_string(),
        }
    }
}
