//! Expressions of any type. `depth` bounds the nesting of everything that the type does not demand.

use super::Generator;
use super::ty::{Collection, Entry, INT, Kind, Ty, joined};
use super::types::{ATOMS, KEYS};

impl Generator {
    /// An expression for a place that expects `ty`. A number, `bool` or `str` needs no such place.
    pub fn value(&mut self, ty: &Ty, depth: u32) -> String {
        self.expressions_left = self.expressions_left.saturating_sub(1);
        let depth = if self.expressions_left == 0 { 0 } else { depth };
        if self.chance(if depth == 0 { 70 } else { 25 })
            && let Some(read) = self.read(ty, depth)
        {
            return read;
        }
        if depth > 0 && self.chance(22) {
            return self.control(ty, depth - 1);
        }
        match ty {
            Ty::Null => "null".into(),
            Ty::Bool => self.condition(depth),
            Ty::Int(low, high) => self.int_within(*low, *high, depth),
            Ty::Float => self.float(depth),
            Ty::Str => self.string(depth),
            Ty::Atom(name) => format!(".{name}"),
            Ty::Sym => format!(".{}", if self.chance(30) { self.pick(&ATOMS) } else { self.pick(&KEYS[..4]) }),
            Ty::Anything => {
                let inner = self.any_type(depth.min(2));
                // `anything` inside `anything` could double in size at every iteration of a loop.
                let nests = self.repeats() && inner.mentions(&|ty| *ty == Ty::Anything);
                self.exactly(if nests { &INT } else { &inner }, depth.saturating_sub(1))
            }
            Ty::Tuple(entries) => self.tuple(entries, depth.saturating_sub(1)),
            Ty::Record(entries) => self.record(entries, depth.saturating_sub(1)),
            Ty::Chain if depth == 0 => "null".into(),
            Ty::Union(_) | Ty::Chain => {
                let member = self.pick(&ty.members());
                let is_compound = matches!(member, Ty::Tuple(_) | Ty::Record(_) | Ty::Collection(_) | Ty::Function(..));
                if is_compound { self.exactly(&member, depth) } else { self.value(&member, depth) }
            }
            Ty::Collection(collection) => self.collection(collection, depth.saturating_sub(1)),
            Ty::Function(parameters, result) => self.lambda(parameters, result, depth.saturating_sub(1)),
            Ty::Parameter => self.variable(|variable| variable.ty == Ty::Parameter).expect("a `T` parameter").name,
        }
    }

    /// An expression whose static type is `ty` itself, whatever is expected of it or has been narrowed.
    pub fn exactly(&mut self, ty: &Ty, depth: u32) -> String {
        let value = self.value(ty, depth);
        if self.chance(50) {
            return format!("same.<{ty}>({value})");
        }
        let name = self.fresh("t");
        format!("({{ let {name}: {ty} = {value}; {name}; }})")
    }

    /// Forms that can give any type.
    fn control(&mut self, ty: &Ty, depth: u32) -> String {
        match self.below(12) {
            0..=2 => self.call_giving(ty, depth).unwrap_or_else(|| self.value(ty, depth)),
            3 => self.scoped(|g| format!("({{\n{}{};\n}})", g.statement(depth.min(1)), g.value(ty, depth))),
            4 => {
                let subject = self.exactly(&INT, depth);
                let cases = format!("case 0 -> {} case 1, -1, 255 -> {}", self.value(ty, 0), self.value(ty, depth));
                format!("(switch {subject} {{ {cases} }} default {})", self.value(ty, 0))
            }
            5 | 6 => self.narrowing_expression(ty, depth).unwrap_or_else(|| self.value(ty, depth)),
            7 => {
                self.risk += 40;
                let lambda = self.lambda(&[], ty, depth + 1);
                self.risk -= 40;
                let (name, otherwise) = (self.fresh("t"), self.value(ty, 0));
                format!("({{ let {name} = attempt.({lambda}); if {name}.ok then {name}.value else {otherwise}; }})")
            }
            8 if !ty.mentions(&|ty| *ty == Ty::Parameter) => {
                let (name, wide) = (self.fresh("t"), self.exactly(ty, depth));
                format!("({{ let {name}: anything = {wide}; {name} as <{ty}>; }})")
            }
            _ => format!(
                "(if {} then {} else {})",
                self.condition(depth + 1),
                self.value(ty, depth),
                self.value(ty, depth)
            ),
        }
    }

    fn tuple(&mut self, entries: &[Entry], depth: u32) -> String {
        let required = entries.iter().filter(|entry| !entry.optional).count();
        let present = &entries[..self.random.usize(required..=entries.len())];
        let spliced = if self.chance(10) { self.below(required + 1) } else { 0 };
        let mut items = Vec::new();
        if spliced > 0 {
            items.push(format!("#{}", self.exactly(&Ty::Tuple(entries[..spliced].to_vec()), depth)));
        }
        items.extend(present[spliced..].iter().map(|entry| self.value(&entry.ty, depth)));
        if present.len() == entries.len() && self.chance(8) {
            items.push(self.string(0));
        }
        format!("[{}]", items.join(", "))
    }

    fn record(&mut self, entries: &[Entry], depth: u32) -> String {
        let base = self.chance(12).then(|| format!("##{}", self.exactly(&Ty::Record(entries.to_vec()), depth)));
        let mut properties = Vec::new();
        for entry in entries {
            if (base.is_none() && !entry.optional) || self.chance(50) {
                properties.push(format!("{}= {}", entry.key, self.value(&entry.ty, depth)));
            }
        }
        if self.chance(8) {
            properties.push(format!("dropped= {}", self.string(0)));
        }
        self.random.shuffle(&mut properties);
        format!("[{}]", joined(base.into_iter().chain(properties), ", "))
    }

    fn collection(&mut self, collection: &Collection, depth: u32) -> String {
        let Collection { kind, key, item, .. } = collection;
        let count = if self.chance(10) { 0..=0 } else { 1..=3 };
        match kind {
            Kind::List if self.chance(45) => self.computed_list(item, depth),
            Kind::List => format!("[{}]", self.several(count, |g| g.value(item, depth)).join(", ")),
            Kind::Set => format!("({{{}}})", self.several(count, |g| g.value(key, depth)).join(", ")),
            Kind::Map => {
                let pairs = self.several(count, |g| format!("{} -> {}", g.value(key, 0), g.value(item, depth)));
                format!("({{{}}})", pairs.join(", "))
            }
            Kind::Dict => {
                let keys = &KEYS[..self.random.usize(count)];
                format!("[{}]", joined(keys.iter().map(|key| format!("{key}= {}", self.value(item, depth))), ", "))
            }
        }
    }

    /// A fresh list from a constructor or a method.
    fn computed_list(&mut self, item: &Ty, depth: u32) -> String {
        let same_kind = Ty::list(item.clone(), false);
        match self.below(if depth == 0 { 1 } else { 7 }) {
            0 | 1 => format!("List.filled.<{item}>({}, {})", self.pick(&[0, 1, 2, 5, 9]), self.value(item, depth)),
            2 => format!("List.<{item}>({})", self.exactly(&same_kind, depth)),
            3 => format!("{}.slice.({}, {})", self.exactly(&same_kind, depth), self.small(), self.small()),
            4 => {
                let source = self.exactly(&same_kind, depth);
                format!("{source}.filter.({})", self.lambda(std::slice::from_ref(item), &Ty::Bool, depth))
            }
            5 => format!("List.generate.<{item}>({}, {})", self.below(5), self.lambda(&[INT], item, depth)),
            _ => {
                let from = self.any_type(1);
                let source = self.exactly(&Ty::list(from.clone(), false), depth);
                format!("{source}.map.({})", self.lambda(&[from], item, depth))
            }
        }
    }
}
