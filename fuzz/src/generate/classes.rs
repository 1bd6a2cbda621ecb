//! Programs about objects: two classes, and a loop that reaches a few objects by many aliases.
//!
//! Tests of fields are mixed freely with writes and calls, and a field is only ever read in ways that need no narrowing.
//! So the program is well typed whatever the checker concludes, and `--check-values` tests each conclusion as it is used.

use super::Generator;
use super::ty::{INT, Ty};

/// The fields that both classes have: `f0` and `f1` may be `null`, and `f2` is optional.
const FIELDS: usize = 3;

/// Writable objects. `a` and `b` may be the same one, `u` is of either class, and `v` is reassigned.
const WRITABLE: [&str; 6] = ["a", "a", "b", "u", "v", "holder.own"];

impl Generator {
    pub fn class_program(&mut self) -> String {
        let types: Vec<Ty> = (0..FIELDS).map(|_| self.any_type(1)).collect();
        let fixed = self.any_type(2);
        let mut text = ["Ant", "Bee"].map(|name| self.class(name, &types, &fixed)).concat();
        let made = [(); 3].map(|()| self.value(&fixed, 1));
        text += &format!(
            "class Holder<H> {{\nnew (public own: H) {{}}\nmut swap(other: H): H {{\nlet old = this.own;\nthis.own = other;\n\
             return old;\n}}\n}}\ntype Bug = Ant | Bee;\n\
             let ants: mut Ant[] = [Ant.({}), Ant.(key= {})];\nlet bugs: mut (mut Bug)[] = [ants.0, Bee.({}), ants.1];\n\
             let seen: Bug[] = bugs;\nlet holder = Holder.(ants.0);\nlet visits: mut {{Bug -> int}} = {{}};\n",
            made[0], made[1], made[2]
        );
        let iterations = self.random.u32(3..20);
        let body = self.scoped(|g| {
            g.context.weight = iterations;
            g.context.in_function = true;
            g.bind("i", INT, false);
            // A `readonly` field lasts as a variable does, so free code may narrow it.
            g.bind("a.key", fixed.clone(), false);
            g.several(3..=8, |g| g.object_statement(&types, 2)).concat()
        });
        let second = self.pick(&["ants.0", "ants.[mod.(i, 2)]", "ants.[mod.(i / 2, 2)]", "Ant.(ants.1.key)"]);
        text + &format!(
            "function visit(i: int, a: mut Ant, b: mut Ant, u: mut Bug, any: anything): void {{\nlet var v = b;\n{body}}}\n\
             for i from 0 to {iterations} do {{\nvisit.(i, ants.[mod.(i, 2)], {second}, bugs.[mod.(i, 3)], seen.[mod.(i, 2)]);\n}};\n\
             print.([seen, visits.values.(), ants.0 == ants.1]);\n"
        )
    }

    fn class(&mut self, name: &str, types: &[Ty], fixed: &Ty) -> String {
        let [first, second, changed] = [0, 1, 1].map(|field| self.member_value(&types[field]));
        let (cleared, step, iterations) = (self.below(2), self.random.u32(1..200), self.below(3));
        let mut members = vec![
            format!("new (public readonly key: {fixed}) {{}}\n"),
            format!("f0: {} = {first};\n", types[0].nullable()),
            format!("f1: {} = {second};\n", types[1].nullable()),
            format!("f2?: {};\n", types[2]),
            "link: mut Ant? = null;\n".to_owned(),
            "small: 0 ... 255 = 0;\n".to_owned(),
            "private left: int = 0;\n".to_owned(),
            format!(
                "mut spoil(by: int ?= {step}): int {{\nthis.f{cleared} = null;\ndelete this.f2;\n\
                 this.small = mod.(this.small + by, 256);\nreturn this.small;\n}}\n"
            ),
            format!("mut reverse(): void {{\nthis.f1 = {changed};\nthis.link = null;\n}}\n"),
            format!(
                "mut next(): int? {{\nthis.f0 = null;\nthis.left = mod.(this.left + 1, {});\n\
                 return if this.left == 0 then null else this.left;\n}}\n",
                iterations + 1
            ),
        ];
        self.random.shuffle(&mut members);
        format!("class {name} {{\n{}}}\n", members.concat())
    }

    fn member_value(&mut self, ty: &Ty) -> String {
        self.scoped(|g| {
            g.context.in_function = true;
            g.value(&ty.nullable(), 1)
        })
    }

    fn object_statement(&mut self, types: &[Ty], depth: u32) -> String {
        let (object, other, field) = (self.pick(&WRITABLE), self.pick(&WRITABLE), self.below(FIELDS));
        match self.below(if depth == 0 { 14 } else { 21 }) {
            0..=2 => self.field_reads(),
            3..=4 => format!("{object}.f{field} = {};\n{}", self.value(&types[field], 1), self.field_reads()),
            5 if field == 2 => format!("delete {object}.f2;\n"),
            5 => format!("{object}.f{field} = {other}.f{field};\n"),
            6 => format!("set ({object}.f0, {other}.f0) = ({other}.f0, null);\n"),
            7 => format!("{object}.link = {};\n", self.pick(&["a", "b", "v", "null", "Ant.(a.key)", "b.link"])),
            8 => format!("{object}.small = mod.({other}.small * 3 + i, 256);\n"),
            9 => format!("{};\n", self.spoiling_call()),
            10 => {
                self.pick(&["v = a;\n", "v = holder.swap.(v);\n", "holder.own = b;\n", "bugs.reverse.();\n"]).to_owned()
            }
            11 => format!("visits.[{object}] = (visits?.[{other}] || 0) + 1;\n"),
            12 => format!("print.([{object} === {other}, {object} == any, any is <mut Bug>, any is <Ant>]);\n"),
            13 => format!("{{\nlet linked = {object}.link;\nif linked != null then {{ linked.f0 = null; }};\n}};\n"),
            14..=17 => {
                let (test, inside) = (self.field_test(), self.object_block(types, depth));
                format!("if {test} then {{\n{inside}}} else {{\n{}}};\n", self.field_reads())
            }
            18 => format!("for _ from 0 to 2 do {{\n{}{}}};\n", self.field_reads(), self.object_block(types, depth)),
            19 => format!("for _ of {object} do {{\n{}}};\n", self.field_reads()),
            _ => {
                let (name, reads) = (self.fresh("later"), self.field_reads());
                format!("let {name} = \\(): void {{\n{reads}}};\n{}{name}.();\n", self.object_block(types, depth))
            }
        }
    }

    fn object_block(&mut self, types: &[Ty], depth: u32) -> String {
        self.several(1..=3, |g| g.object_statement(types, depth - 1)).concat() + &self.field_reads()
    }

    fn spoiling_call(&mut self) -> String {
        let object = self.pick(&WRITABLE);
        let forms = [
            "#.spoil.()",
            "#.spoil.(i)",
            "(#.spoil).()",
            "[1].fold.(0, \\(_, n) => a.spoil.(n))",
            "{ #.reverse.(); 1; }",
        ];
        format!("({})", self.pick(&forms).replace('#', object))
    }

    fn field_path(&mut self) -> String {
        let object = self.pick(&["a", "a", "a", "u", "v", "a.link?", "holder.own"]);
        let field = self.pick(&["f0", "f0", "f1", "f2", "small"]);
        let is_optional = field == "f2" && !object.ends_with('?');
        format!("{object}{}.{field}", if is_optional { "?" } else { "" })
    }

    fn field_test(&mut self) -> String {
        match self.below(8) {
            0 => format!("({} && {})", self.field_test(), self.field_test()),
            1 => format!("({} && {} >= 0)", self.field_test(), self.spoiling_call()),
            2 => format!("(a.small < min.({}, 100))", self.spoiling_call()),
            3 => self.pick(&["(a.small < 128)", "(u is <Ant>)", "(a.link != null)", "(a.f0 == null)"]).to_owned(),
            _ => format!("({} != null)", self.field_path()),
        }
    }

    fn field_reads(&mut self) -> String {
        format!("print.([{}]);\n", self.several(2..=4, Self::field_path).join(", "))
    }
}
