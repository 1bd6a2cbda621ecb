//! Functions that call each other in a random graph. Each passes on a smaller `depth`, so the calls end.

use super::Shape;
use crate::generate::Generator;

/// How a function gives its result: its type, a result made from the integer `#0`, and an integer made from a result.
const RESULTS: [[&str; 3]; 5] = [
    ["int", "#0", "#0"],
    ["bool", "mod.(#0, 2) == 0", "(if #0 then 1 else 2)"],
    ["float", "mod.(#0, 1000) * 0.5", "(int #0)"],
    ["int?", "if mod.(#0, 3) == 0 then null else #0", "(#0 || 7)"],
    ["[int, str, float]", r#"[#0, "r", 0.5]"#, "#0.0"],
];

impl Generator {
    pub(super) fn mutual_recursion(&mut self) -> Shape {
        let common = self.pick(&RESULTS);
        let results = self.several(2..=5, |g| if g.chance(60) { common } else { g.pick(&RESULTS) });
        let branches = self.chance(50);
        let mut text = String::from("let trail: mut int[] = [];\n");
        for (index, [ty, result, _]) in results.iter().enumerate() {
            let call = |g: &mut Self| {
                let callee = if g.chance(60) { (index + 1) % results.len() } else { g.below(results.len()) };
                (callee, format!("visit{callee}.(depth - «1¦1¦2», «n¦@arithmetic(n, depth)», «item¦@item(n, depth)»)"))
            };
            let [(callee, first), (other, second)] = [(); 2].map(|()| call(self));
            let [one, two] =
                [(callee, &first), (other, &second)].map(|(callee, call)| results[callee][2].replace("#0", call));
            let rest = match self.below(4) {
                0 if results[callee][0] == *ty => format!("return {first};"),
                _ if !branches => format!("let sum = «{one}¦if «@phase¦@test(n, depth)» then {one} else {two}» + n;"),
                1 => format!("let var sum = n;\nfor _ from 0 to mod.(n, 3) do {{ sum += {one}; }};"),
                _ => format!("let var sum = {one};\nif «true¦@phase¦@test(sum)» then {{ sum -= {two}; }};"),
            };
            let finish = if rest.starts_with("return") {
                String::new()
            } else {
                format!("@aside(sum)\n«¦trail.[-1] = sum;»\nreturn {};", result.replace("#0", "sum"))
            };
            text += &format!(
                "function visit{index}(depth: int, n: int, item: @Item): {ty} {{
                    «¦if trail.count > 20 then {{ trail.clear.(); }};
                    trail.append.(depth);»
                    if depth <= 0 then {{
                        «¦latest = item;»
                        return {};
                    }};
                    if trail.count == 0 then {{ trail.append.(n); }};
                    @aside(n, depth)
                    {rest}
                    {finish}
                }}\n",
                result.replace("#0", "n")
            );
        }
        let entry = |g: &mut Self| {
            let deepest = if branches { 5 } else { 25 };
            format!("print.(visit{}.(mod.(«n¦age», {deepest}), n, @item(n)));", g.below(results.len()))
        };
        let uses = self.several(1..=2, entry);
        Shape { imports: "", macros: self.items(), declarations: text, uses, state: "trail".into() }
    }
}
