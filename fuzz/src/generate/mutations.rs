//! Statements that change a collection.
//!
//! A change must not always sit behind its guard. Alone in a branch it ends its block, and then nothing tests how the
//! compiler treats the code that follows a change in the same block.

use super::Generator;
use super::ty::{Collection, INT, Kind, Ty};

/// Code that repeats does not let a collection stay longer than this.
const LONGEST: usize = 24;

impl Generator {
    pub fn mutation(&mut self, depth: u32) -> Option<String> {
        let is_mutable = |ty: &Ty| matches!(ty, Ty::Collection(Collection { mutable: true, .. }));
        let (place, ty) = self.place(0, |ty| is_mutable(ty) || ty.without_null().is_some_and(|ty| is_mutable(&ty)))?;
        let Ty::Collection(collection) = ty.without_null().unwrap_or_else(|| ty.clone()) else { return None };
        if is_mutable(&ty) && !place.contains('.') {
            return Some(self.change(&place, &collection, depth));
        }
        let name = self.fresh("t");
        let change = self.change(&name, &collection, depth);
        Some(format!("let {name}: {} = {place};\nif {name} != null then {{\n{change}}};\n", ty.nullable()))
    }

    fn change(&mut self, name: &str, collection: &Collection, depth: u32) -> String {
        let item = self.value(&collection.item, depth + 1);
        let accessor = self.accessor(name, collection, true, depth);
        let operator = if *collection.item == INT && self.chance(30) { "+=" } else { "=" };
        let (guard, change) = match (collection.kind, self.below(16)) {
            (Kind::List, 0..=3) => return self.growth(name, "pop", &format!("{name}.append.({item})")),
            (Kind::List, 4) => {
                let index = self.pick(&["0".into(), format!("{name}.count")]);
                return self.growth(name, "pop", &format!("{name}.insert.({index}, {item})"));
            }
            (Kind::List, 5 | 6) if self.risky() => return format!("{name}.{accessor} {operator} {item};\n"),
            (Kind::List, 5..=7) => {
                let index = self.pick(&["0", "1", "-1", "-2"]);
                (format!("{name}.count > 1"), format!("{name}.[{index}] {operator} {item}"))
            }
            (Kind::List, 8) if self.risky() => return format!("print.({name}.pop.());\n"),
            (Kind::List, 8 | 9) => {
                (format!("{name}.count > 0"), format!("{name}.{}", self.pick(&["pop.()", "remove_at.(0)"])))
            }
            (Kind::List, 10) => (self.condition(1), format!("{name}.clear.()")),
            (Kind::List, 11) if matches!(*collection.item, Ty::Int(..) | Ty::Float | Ty::Str | Ty::Bool) => {
                return format!("{name}.sort.();\n");
            }
            (Kind::List, 12) if self.context.weight < 4 => {
                let pair = [(*collection.item).clone(), (*collection.item).clone()];
                return format!("{name}.sort_by.({});\n", self.lambda(&pair, &INT, 2));
            }
            (Kind::List, 13) if self.context.weight < 4 => {
                let key = self.pick(&[INT, Ty::Float, Ty::Str]);
                let key = self.lambda(std::slice::from_ref(&*collection.item), &key, 2);
                return format!("{name}.sort_by_key.({key}, descending= {});\n", self.chance(50));
            }
            (Kind::List, 14) if self.chance(30) => return format!("{name}.reserve.({});\n", self.below(40)),
            (Kind::List, 14) => return self.growth(name, "clear", &format!("{name}.extend.({name})")),
            (Kind::List, _) => return format!("{name}.reverse.();\n"),
            (Kind::Map | Kind::Dict, 0..=3) => return format!("delete {name}.{accessor};\n"),
            _ => {
                let operator = if self.risky() { operator } else { "=" };
                let change = format!("{name}.{accessor} {operator} {item}");
                // There are too few atoms for a dict to grow long.
                return if collection.kind == Kind::Dict {
                    change + ";\n"
                } else {
                    self.growth(name, "clear", &change)
                };
            }
        };
        match self.exit() {
            Some(exit) if self.chance(30) => format!("unless {guard} then {{ {exit} }};\n{change};\n"),
            _ => format!("if {guard} then {{ {change}; }};\n"),
        }
    }

    /// A change that may add an entry, with a test before or after it that keeps the collection short.
    fn growth(&mut self, name: &str, shrinking_method: &str, change: &str) -> String {
        let trim = format!("if {name}.count > {LONGEST} then {{ {name}.{shrinking_method}.(); }};\n");
        match self.below(4) {
            _ if !self.repeats() => format!("{change};\n"),
            0 => format!("if {name}.count < {LONGEST} then {{ {change}; }};\n"),
            1 => format!("{change};\n{trim}"),
            _ => format!("{trim}{change};\n"),
        }
    }
}
