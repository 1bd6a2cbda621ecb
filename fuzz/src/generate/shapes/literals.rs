//! Large literals, which lowering turns into data when it can. One that a function returns must be fresh at each call.

use super::{Macros, Shape};
use crate::generate::Generator;
use crate::generate::ty::{Ty, joined};

/// Around the sizes at which a literal is built in another way.
const COUNTS: [usize; 8] = [12, 13, 16, 17, 18, 33, 70, 260];

const TABLE: &str = r"
    «let constants: @Table = @literal;
    @define(table)(): @Table => constants;¦@define(table)(): @Table => @literal;»
    @define(consult)(n: int): @Answer {
        let entries = table.();
        @aside(n)
        return entries?.[@at(n)];
    };";

impl Generator {
    pub(super) fn large_literal(&mut self) -> Shape {
        let item = Some(self.any_type(2)).filter(|ty| !ty.mentions(&|ty| matches!(ty, Ty::Function(..))));
        let item = item.unwrap_or(Ty::Str);
        let is_scalar = matches!(item, Ty::Int(..) | Ty::Float | Ty::Str);
        let count = self.pick(&COUNTS[..if is_scalar { COUNTS.len() } else { 6 }]);
        let visible = std::mem::take(&mut self.variables);
        let mut items = self.several(count..=count, |g| g.value(&item, 0));
        self.variables = visible;
        if self.chance(30) {
            items[self.below(count)] = "@item".into();
        }

        let keyed = |form: fn(usize, &String) -> String| {
            joined(items.iter().enumerate().map(|(at, item)| form(at, item)), ", ")
        };
        let (list, index) = (format!("[{}]", items.join(", ")), format!("mod.(#0, {}) - 1", count + 3));
        let (ty, literal, at) = match self.below(8) {
            0 => (
                "mut {int -> @Item}".into(),
                format!("({{{}}})", keyed(|at, item| format!("{} -> {item}", at * 3))),
                "#0".into(),
            ),
            1 => {
                let pairs = keyed(|at, item| format!("\"k{at}\" -> {item}"));
                ("mut {str -> @Item}".into(), format!("({{{pairs}}})"), r#""""k{{ #0 }}""""#.into())
            }
            2 if count <= 33 => (format!("(@Item)[{count}]"), list, index),
            _ => ("(mut List.<@Item>)".into(), list, index),
        };
        let change = if ty.contains("mut") {
            "«@see(table.().count)¦let changed = table.();\nchanged.[@at(2)] = @item(n);»"
        } else {
            "@see(table.())"
        };
        let macros = Macros::default()
            .with_all(["Table", "literal", "at"], [&ty, &literal, &at])
            .with("Item", &item)
            .with("Answer", item.nullable())
            .with_values("item", item);
        Shape::new(macros, TABLE, &["@see(consult.(n))", change], "table.()")
    }
}
