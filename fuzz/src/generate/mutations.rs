//! Statements that change a collection.

use super::Generator;
use super::ty::{Collection, INT, Kind, Ty};

/// Code that repeats adds nothing to a collection of this many entries.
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
        let has_room = format!("{name}.count < {LONGEST}");
        let operator = if *collection.item == INT && self.chance(30) { "+=" } else { "=" };
        let (guard, change) = match (collection.kind, self.below(14)) {
            (Kind::List, 0..=3) => (has_room, format!("{name}.append.({item})")),
            (Kind::List, 4) => {
                (has_room, format!("{name}.insert.({}, {item})", self.pick(&["0", &format!("{name}.count")])))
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
            (Kind::List, 11) if matches!(*collection.item, Ty::Int(..) | Ty::Float | Ty::Str) => {
                return format!("{name}.sort.();\n");
            }
            (Kind::List, 12) if self.context.weight < 4 => {
                let pair = [(*collection.item).clone(), (*collection.item).clone()];
                return format!("{name}.sort_by.({});\n", self.lambda(&pair, &INT, 2));
            }
            (Kind::List, _) => return format!("{name}.reverse.();\n"),
            (Kind::Map | Kind::Dict, 0..=3) => return format!("delete {name}.{accessor};\n"),
            _ => (has_room, format!("{name}.{accessor} {} {item}", if self.risky() { operator } else { "=" })),
        };
        format!("if {guard} then {{ {change}; }};\n")
    }
}
