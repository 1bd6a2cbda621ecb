//! Hot loops in the shapes that an optimiser attacks: element-wise work and reductions over narrow lists, with
//! indices that run off either end, lists that alias or change length, and counters that wrap.

use super::Generator;
use super::ty::{INT, Ty};

/// Around the multiples of every vector width and unrolling factor.
const LENGTHS: [i64; 14] = [0, 1, 3, 7, 8, 15, 16, 17, 31, 32, 33, 47, 64, 70];

/// The loop being written. It can name `source`, `target`, `k` and `total`.
struct Kernel {
    source: Ty,
    target: Ty,
    /// The integer operands that it may use.
    operands: Vec<String>,
    /// Whether it sticks to the shapes that can be vectorised.
    is_plain: bool,
}

impl Generator {
    pub fn kernel(&mut self) -> String {
        let mut item = || if self.chance(12) { Ty::Float } else { self.int_type() };
        let (source, other) = (item(), item());
        let target = if self.chance(50) { source.clone() } else { other };
        let length = self.pick(&LENGTHS);
        let mut text = self.filled_list("xs", &source, length);
        if source == target && self.chance(30) {
            text += "let ys = xs;\n";
        } else {
            let length = if self.chance(80) { length } else { self.pick(&LENGTHS) };
            text += &self.filled_list("ys", &target, length);
        }
        self.bind("xs", Ty::list(source.clone(), true), false);
        self.bind("ys", Ty::list(target.clone(), true), false);

        let seen_as = if source != Ty::Float && self.chance(12) { INT } else { source };
        let (source_type, target_type) = (Ty::list(seen_as.clone(), false), Ty::list(target.clone(), true));
        let k = self.int_type();
        let mut kernel = Kernel { source: seen_as, target, operands: Vec::new(), is_plain: self.chance(55) };
        let loops = self.several(1..=2, |g| g.kernel_loop(&mut kernel)).concat();
        let totals = format!("let var total = {};\nlet var sum = 0.0;\n", self.literal_within(i64::MIN, i64::MAX));
        let header = format!("(source: {source_type}, target: {target_type}, k: {k})");
        let calls =
            self.several(1..=3, |g| format!("print.(attempt.(\\() => kernel.(xs, ys, {})));\n", g.value(&k, 0)));
        let (calls, show) = (calls.concat(), "print.([total, sum]);\n");
        text + &match self.below(5) {
            0 => {
                let k_value = self.exactly(&k, 0);
                format!("let source: {source_type} = xs;\nlet target = ys;\nlet k = {k_value};\n{totals}{loops}{show}")
            }
            1 => format!("{totals}function kernel{header}: void {{\n{loops}}}\n{calls}{show}"),
            2 => format!("{{\n{totals}let kernel = \\{header}: void {{\n{loops}}};\n{calls}{show}}}\n"),
            _ => format!("function kernel{header}: [int, float] {{\n{totals}{loops}return [total, sum];\n}}\n{calls}"),
        }
    }

    /// Declares a list whose items reach both ends of their type.
    fn filled_list(&mut self, name: &str, item: &Ty, length: i64) -> String {
        let literal = |g: &mut Self| match item {
            Ty::Int(low, high) if g.chance(50) => g.random.i64(low..=high).to_string(),
            Ty::Int(low, high) => g.int_within(*low, *high, 0),
            _ => g.float(0),
        };
        // Parsing the items keeps the code small and the values unknown to the optimiser.
        let items: Vec<_> = (0..length).map(|_| literal(self)).collect();
        format!("let {name} = parse_json.<mut {item}[]>(\"[{}]\");\n", items.join(", "))
    }

    fn kernel_loop(&mut self, kernel: &mut Kernel) -> String {
        let (mut before, mut index) = (String::new(), "i");
        let neighbour = self.chance(15).then(|| self.pick(&["i - 1", "i - 1", "i + 1", "i - 2"]));
        let header = match self.below(if kernel.is_plain { 8 } else { 16 }) {
            _ if neighbour == Some("i + 1") => "for i from target.count - 2 to -1 by -1 do {".into(),
            _ if neighbour.is_some() => format!("for i from {} to target.count do {{", self.pick(&[0, 1, 1, 2])),
            0..=3 => "for i from 0 to source.count do {".into(),
            4 => "for i from 0 to target.count do {".into(),
            5 => format!("for i from {} to source.count - {} do {{", self.small(), self.small()),
            6 | 7 => {
                index = "";
                "for item of source do {".into()
            }
            8 => format!(
                "for i from source.count - 1 to {} by -{} do {{",
                self.pick(&[-1, -1, 0, -4]),
                1 + self.below(2)
            ),
            9 => format!("for i from 0 to source.count by {} do {{", self.pick(&["2", "3", "max.(k, 1)"])),
            10 => "for i from max.(k, -80) to min.(source.count, 80) do {".into(),
            11 | 12 => format!("for i {} do {{", self.counter_range(20)),
            13 => {
                before = format!("let var i = {};\n", self.pick(&[-1, -1, 0, -3]));
                format!("while i + 1 {} source.count do {{\ni += 1;", self.pick(&["<", "<", "<="]))
            }
            14 => {
                before = format!("let var i = {};\n", i64::MAX - 20);
                format!("while i {} do {{\ni += {};", self.pick(&["> 0", ">= 7", "!< -5"]), 1 + self.below(3))
            }
            _ => "for i from 0 to source.count do {\nfor j from 0 to min.(i, 3) do {\ntotal += j;".into(),
        };
        let closing = "};\n".repeat(header.matches('{').count());
        let read = |list: &str, ty: &Ty, index: &str| {
            let text = if index.is_empty() { "item".into() } else { format!("{list}.[{index}]") };
            if *ty == Ty::Float { format!("(int {text})") } else { text }
        };
        kernel.operands = vec![read("source", &kernel.source, index); 3];
        kernel.operands.push("k".into());
        if !index.is_empty() {
            kernel.operands.push(read("target", &kernel.target, index));
        }
        if !index.is_empty() && (!kernel.is_plain || self.chance(15)) {
            let other = self.kernel_index();
            kernel.operands.extend(["i".into(), "total".into(), read("source", &kernel.source, &other)]);
        }
        if !index.is_empty() && !kernel.is_plain && self.chance(40) {
            kernel.operands = ["i", "i", "k", "total", "(int (source?.[i] || 0))"].map(String::from).into();
        }
        let mut body = self.several(1..=2, |g| g.kernel_statement(kernel, index)).concat();
        if let Some(neighbour) = neighbour {
            let step = self.recurrence(kernel, &read("target", &kernel.target, neighbour));
            body = self.pick(&[step.clone(), step.clone() + &body, body + &step]);
        }
        format!("{{\n{before}{header}\n{body}{closing}}}\n")
    }

    /// Stores an item that depends on an earlier one.
    fn recurrence(&mut self, kernel: &Kernel, earlier: &str) -> String {
        let [a, b] = [(); 2].map(|()| self.kernel_value(kernel, 1));
        let [inner, outer] = [(); 2].map(|()| self.pick(&["min", "max"]));
        let value = self.pick(&[format!("{outer}.({inner}.({a}, {earlier} + 1), {b})"), format!("({earlier} + {a})")]);
        let stored = match kernel.target {
            Ty::Int(low, high) => self.confine(&value, low, high),
            _ => format!("float {value}"),
        };
        format!("target.[i] = {stored};\n")
    }

    fn kernel_index(&mut self) -> String {
        let forms = ["i + 1", "i - 1", "-1 - i", "-i", "i + k", "k", "i / 2", "i * 2", "0", "-1", "bit_and.(i, 7)"];
        let wrapped = ["source.count - 1 - i", "mod.(i * 7, source.count)", "rem.(i - 5, 4)", "i - source.count"];
        self.pick(&[&forms[..], &wrapped].concat()).into()
    }

    fn kernel_value(&mut self, kernel: &Kernel, depth: u32) -> String {
        match self.below(10) {
            0 if depth > 0 => {
                let test = self.kernel_test(kernel);
                format!(
                    "(if {test} then {} else {})",
                    self.kernel_value(kernel, depth - 1),
                    self.kernel_value(kernel, 0)
                )
            }
            1..=7 if depth > 0 => self.arithmetic(&mut |g| g.kernel_value(kernel, depth - 1)),
            0 | 1 => self.literal_within(i64::MIN, i64::MAX).to_string(),
            _ => self.pick(&kernel.operands),
        }
    }

    fn kernel_test(&mut self, kernel: &Kernel) -> String {
        format!("({} {} {})", self.kernel_value(kernel, 1), self.ordering(), self.kernel_value(kernel, 0))
    }

    fn kernel_statement(&mut self, kernel: &Kernel, index: &str) -> String {
        let depth = self.pick(&[0, 1, 1, 2, 2, 3]);
        let value = self.kernel_value(kernel, depth);
        let real = if index.is_empty() { "item".into() } else { format!("source.[{index}]") };
        let stored = match kernel.target {
            Ty::Int(low, high) => self.confine(&value, low, high),
            _ => format!("({real} {} {})", self.pick(&["+", "-", "*"]), self.float(0)),
        };
        match self.below(if kernel.is_plain { 11 } else { 18 }) {
            0..=4 if !index.is_empty() => format!("target.[i] = {stored};\n"),
            5 => format!("if {} then {{ total += 1; }};\n", self.kernel_test(kernel)),
            6 => format!("total = {}.(total, {value});\n", self.pick(&["min", "max", "bit_xor", "bit_or"])),
            7 => format!("if {value} {} total then {{ total = {value}; }};\n", self.pick(&["<", ">"])),
            8 => format!("sum += {real} * {};\n", self.float(0)),
            11 | 12 if !index.is_empty() => format!("target.[{}] = {stored};\n", self.kernel_index()),
            13 => format!("if {} then {{ {}; }};\n", self.kernel_test(kernel), self.pick(&["break", "continue"])),
            14 => format!(
                "if {} then {{ target.{}.(); }};\n",
                self.kernel_test(kernel),
                self.pick(&["pop", "pop", "clear"])
            ),
            15 => format!("if target.count < 90 then {{ target.append.({stored}); }};\n"),
            16 => format!("if {} then {{\n{}}};\n", self.kernel_test(kernel), self.kernel_statement(kernel, index)),
            17 => format!("total = total * 31 + {value};\n"),
            _ => format!("total += {value};\n"),
        }
    }
}
