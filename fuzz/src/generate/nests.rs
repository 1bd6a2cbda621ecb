//! Nests of loops that pass a few variables among themselves and through memory. Little is computed, so that the
//! program is mostly what loop entry, slot sharing and the passes that move loads must get right: joins and back edges.

use super::Generator;

/// The most iterations that the innermost loop of a nest may take in all.
const TURNS: u32 = 400;

const STATE: &str = "let var a = 3;\nlet var b = -7;\nlet var c = 40;\nlet var x = 0.5;\n\
    let var pair: [int, int] = [1, 2];\nlet var held: int? = null;\nlet var link: Chain = null;\n\
    let var xs: mut int[] = [5, 0, -2, 9, 4, 1, 7, 3];\nlet var ys: mut int[] = [2, 6, 1, 0, 8, -4, 3, 5];\n\
    let grid: mut int[][] = [xs, ys, xs, [0, 1, 2, 3, 4, 5, 6, 7]];\nlet table: mut {int -> int} = {};\n\
    let cells: mut [n: int, tag?: 0 .. 8][] = [[n= 1], [n= 2, tag= 3], [n= 3], [n= 4, tag= 0]];\n";
const HELPERS: &str = "function bump(by: int): int {\nb += by;\nreturn b;\n}\n\
    function poke(list: mut int[], at: int): int {\nlist.[mod.(at, 8)] += 1;\nreturn list.0;\n}\n";
const SHOW: &str = "print.([a, b, c, x, pair, held, link?.head, xs, ys, grid, table, cells]);\n";

#[derive(Clone)]
struct Nest {
    /// The integers that can be read, the most recent last.
    names: Vec<String>,
    iterations: u32,
    has_helpers: bool,
    can_return: bool,
}

impl Generator {
    pub fn nest(&mut self) -> String {
        let (has_helpers, place) = (self.chance(35), self.below(4));
        let mut nest =
            Nest { names: ["a", "b", "c"].map(String::from).into(), iterations: 1, has_helpers, can_return: place > 1 };
        let code = self.several(1..=2, |g| g.nested_loop(&mut nest, 3)).concat();
        let state = format!("{STATE}{}", if has_helpers { HELPERS } else { "" });
        match place {
            0 | 1 => format!("{state}{code}{SHOW}"),
            2 => format!("{state}function run(): void {{\n{code}}}\nrun.();\nrun.();\n{SHOW}"),
            _ => format!("function run(): void {{\n{state}{code}{SHOW}}}\nrun.();\nrun.();\n"),
        }
    }

    fn nested_loop(&mut self, outer: &mut Nest, depth: u32) -> String {
        let iterations = self.random.u32(1..=(TURNS / outer.iterations).clamp(1, 12));
        let bound = match self.below(3) {
            0 => format!("mod.({}, {})", self.nest_operand(outer), iterations + 1),
            _ => iterations.to_string(),
        };
        let counter = self.fresh("i");
        let mut nest = Nest { iterations: outer.iterations * iterations, ..outer.clone() };
        nest.names.push(counter.clone());
        let body = self.nest_block(&mut nest, depth);
        let form = self.below(8);
        if form > 3 {
            outer.names.push(counter.clone());
        }
        let (declared, step) = (format!("let var {counter} = 0;\n"), format!("{counter} += 1;\n"));
        match form {
            0 | 1 => format!("for {counter} from 0 to {bound} do {{\n{body}}};\n"),
            2 => format!("for {counter} from {bound} to 0 by -{} do {{\n{body}}};\n", 1 + self.below(2)),
            3 if iterations >= 8 => format!("for {counter} of xs do {{\n{body}}};\n"),
            3 => format!("for {counter} from -1 to {bound} by 2 do {{\n{body}}};\n"),
            4 | 5 => format!("{declared}while {counter} < {bound} do {{\n{step}{body}}};\n"),
            6 => format!("{declared}do {{\n{step}{body}}} while {counter} < {bound};\n"),
            _ => format!("{declared}while true do {{\n{step}if {counter} > {bound} then {{ break; }};\n{body}}};\n"),
        }
    }

    fn nest_block(&mut self, outer: &mut Nest, depth: u32) -> String {
        let mut nest = outer.clone();
        let mut text = self.several(1..=3, |g| g.nest_statement(&mut nest, depth)).concat();
        if depth > 1 && self.chance(40) {
            text += &self.nested_loop(&mut nest, depth - 1);
        }
        text
    }

    fn nest_statement(&mut self, nest: &mut Nest, depth: u32) -> String {
        let (variable, value) = (self.pick(&["a", "b", "c"]), self.nest_value(nest));
        let (list, index) = (self.pick(&["xs", "ys", "grid.[mod.(a, 4)]"]), self.nest_index(nest, 8));
        match self.below(if depth > 0 { 24 } else { 19 }) {
            0..=3 => format!("{variable} {} {value};\n", self.pick(&["=", "+="])),
            4..=6 => {
                nest.names.push(self.fresh("t"));
                format!("let t{} = {value};\n", self.names)
            }
            7 => self.pick(&["set (a, b) = (b, a);\n", "set (a, b, c) = (b, c, a);\n", "set (b, c) = pair;\n"]).into(),
            8..=10 => format!("{list}.[{index}] {} {value};\n", self.pick(&["=", "+="])),
            11 => self.pick(&["set (xs, ys) = (ys, xs);\n", "ys = xs;\n", "grid.1 = xs;\n", "xs = grid.3;\n"]).into(),
            12 => format!("pair = [pair.1, {value}];\n"),
            13 => format!("held = if {} then {value} else null;\n", self.nest_test(nest)),
            14 => format!("x = x * 0.5 + {value};\n"),
            15 if self.chance(30) => format!("delete table.[{index}];\n"),
            15 => format!("table.[{index}] = {value};\n"),
            16 => {
                let at = self.nest_index(nest, 4);
                format!("cells.[{at}] = [##cells.[{at}], n= {value}{}];\n", self.pick(&["", ", tag= mod.(c, 8)"]))
            }
            17 if self.chance(30) => "link = link?.tail;\n".into(),
            17 => format!("link = [head= mod.({value}, 128), tail= link];\n"),
            18 => {
                let exits = ["break", "continue", if nest.can_return { "return" } else { "break" }];
                format!("if {} then {{ {}; }};\n", self.nest_test(nest), self.pick(&exits))
            }
            19 | 20 => format!("if {} then {{\n{}}};\n", self.nest_test(nest), self.nest_block(nest, depth - 1)),
            21 => {
                let [yes, no] = [(); 2].map(|()| self.nest_block(nest, depth - 1));
                format!("if {} then {{\n{yes}}} else {{\n{no}}};\n", self.nest_test(nest))
            }
            _ => self.nested_loop(nest, depth - 1),
        }
    }

    fn nest_value(&mut self, nest: &Nest) -> String {
        if self.chance(50) { self.nest_operand(nest) } else { self.arithmetic(&mut |g| g.nest_operand(nest)) }
    }

    fn nest_test(&mut self, nest: &Nest) -> String {
        match self.below(3) {
            0 => format!("(mod.({}, {}) == 1)", self.nest_operand(nest), 2 + self.below(4)),
            _ => format!("({} {} {})", self.nest_operand(nest), self.ordering(), self.nest_operand(nest)),
        }
    }

    fn nest_index(&mut self, nest: &Nest, count: usize) -> String {
        let name = self.pick(&nest.names);
        match self.below(4) {
            _ if self.risky() => name,
            0 => self.below(count).to_string(),
            1 => format!("rem.({name}, {count})"),
            _ => format!("mod.({name}, {count})"),
        }
    }

    fn nest_operand(&mut self, nest: &Nest) -> String {
        match self.below(18) {
            0 | 1 => self.small().to_string(),
            2 | 3 => format!("{}.[{}]", self.pick(&["xs", "ys", "grid.2"]), self.nest_index(nest, 8)),
            4 => self.pick(&["pair.0", "pair.1", "(held || 5)", "(link?.head || 0)", "table.count"]).into(),
            5 => format!("(table?.[{}] || 0)", self.nest_index(nest, 8)),
            6 => format!("(cells.[{}]{})", self.nest_index(nest, 4), self.pick(&[".n", "?.tag || 9"])),
            7 if nest.has_helpers => format!("bump.({})", self.pick(&nest.names)),
            8 if nest.has_helpers => format!("poke.(ys, {})", self.pick(&nest.names)),
            _ => self.pick(&nest.names),
        }
    }
}
