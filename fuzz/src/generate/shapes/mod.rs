//! Programs in the shapes that people write: some state, small functions that work on it, and a loop that calls them.
//!
//! Each family writes a [`Shape`] as a [`sketch`], which leaves the types, the variant of the algorithm and some of the
//! code to chance. A program takes one or two shapes and drives them from one loop. What the loop does changes with
//! its `age`, so that code which was cold when it was compiled runs later.
//!
//! To add a family, write a function that gives a `Shape`, and list it in [`FAMILIES`]. Families share a scope, so each
//! needs names of its own.

mod containers;
mod hashes;
mod literals;
mod machines;
mod modules;
mod parsers;
mod passes;
mod procedures;
mod records;
mod recursion;
mod sketch;
mod tables;
mod text;

use super::ty::{INT, Ty};
use super::{Context, Generator};
use sketch::Macros;

/// Procedures are listed more than once, since they vary the most.
const FAMILIES: &[fn(&mut Generator) -> Shape] = &[
    Generator::procedures,
    Generator::procedures,
    Generator::procedures,
    Generator::binary_heap,
    Generator::queue,
    Generator::search_tree,
    Generator::interner,
    Generator::cache,
    Generator::parser,
    Generator::state_machine,
    Generator::stack_machine,
    Generator::mutual_recursion,
    Generator::text_builder,
    Generator::sliding_windows,
    Generator::large_literal,
    Generator::reshaped_records,
    Generator::passes_over_rows,
    Generator::hash_function,
    Generator::standard_modules,
];

/// The code in a shape is written as if it ran this often, which keeps its loops short.
const WEIGHT: u32 = 40;

/// Every text here is a sketch.
struct Shape {
    /// These alone are plain text, and go at the top of the file.
    imports: &'static str,
    macros: Macros,
    declarations: String,
    /// Statements for the driving loop, in which `n` is a pseudo-random natural number.
    uses: Vec<String>,
    /// The expressions to print at the end, with commas between them.
    state: String,
}

impl Shape {
    fn new(macros: Macros, declarations: impl Into<String>, uses: &[&str], state: &str) -> Self {
        let uses = uses.iter().map(|&statement| statement.into()).collect();
        Self { imports: "", macros, declarations: declarations.into(), uses, state: state.into() }
    }
}

impl Generator {
    /// A whole program, which prints its own results.
    pub fn shaped_program(&mut self) -> String {
        // A program that fails in its first iterations would never get hot.
        self.risk /= 8;
        self.iterations = if self.chance(3) { self.random.u32(1000..2500) } else { self.random.u32(8..90) };
        let (imports, body) = self.scoped(Self::driven_shapes);
        imports
            + &match self.below(5) {
                0 | 1 => body,
                2 => format!("{{\n{body}}}\n"),
                3 => format!("function main(): void {{\n{body}}}\nmain.();\n"),
                _ => format!("function main(): void {{\n{body}}}\nmain.();\nmain.();\n"),
            }
    }

    /// The imports, and the code.
    fn driven_shapes(&mut self) -> (String, String) {
        let mut text = String::from("let var age = 0;\nlet var digest = 0;\nlet var latest: anything = null;\n");
        // Calls of function values spend fuel, of which there is too little for a long loop.
        self.context.in_function = self.iterations > 1000;
        text += &self.several(0..=2, |g| g.declaration(1)).concat();
        self.bind("age", INT, false);
        self.bind("digest", INT, true);
        self.context = Context { weight: WEIGHT, in_function: true, ..Context::default() };

        let mut families = self.several(1..=2, |g| g.below(FAMILIES.len()));
        families.dedup();
        let (mut all_imports, mut uses, mut report) = (String::new(), Vec::new(), String::new());
        for family in families {
            let Shape { imports, macros, declarations, uses: own, state } = FAMILIES[family](self);
            all_imports += imports;
            text += &self.fill(&declarations, &macros);
            for (index, statement) in own.iter().enumerate() {
                // The first use is what feeds the shape, so it is never rare.
                let sketch = if index == 0 { statement.clone() } else { self.now_and_then(statement) };
                uses.push(self.fill(&sketch, &macros));
            }
            report += &self.fill(&format!("print.([{state}]);\n"), &macros);
        }
        self.random.shuffle(&mut uses);
        (all_imports, text + &self.driver(&uses.concat()) + &report + "print.(latest);\n" + &self.print_since(0))
    }

    fn now_and_then(&mut self, statement: &str) -> String {
        match self.below(6) {
            0 | 1 => statement.into(),
            2 => format!("if @test(n) then {{\n{statement}\n}};\n"),
            3 => format!("if mod.(n, «2¦3¦5») == 0 then {{\n{statement}\n}};\n"),
            _ => format!("if @phase then {{\n{statement}\n}};\n"),
        }
    }

    fn driver(&mut self, uses: &str) -> String {
        let macros = Macros::default()
            .with("uses", uses)
            .with("iterations", self.iterations)
            .with("seed", self.random.u32(..))
            .with("draw", "age += 1;\nseed = seed * 6364136223846793005 + 1442695040888963407;")
            .with("n", "«mod.(ushr.(seed, 33), «4¦13¦100¦1000»)¦ushr.(seed, «33¦56¦60»)¦age»");
        let sketch = r"
            let var seed = @seed;
            «for _ from 0 to @iterations do {
                @draw
                let n: int = @n;
                @uses
            };¦for lap from 0 to 3 do {
                while age < (lap + 1) * @iterations / 3 do {
                    @draw
                    let n: int = @n;
                    @uses
                };
                print.(digest);
            };¦@define(iteration)(n: int): void {
                @uses
            };
            while age < @iterations do {
                @draw
                «iteration.(@n);¦@see(attempt.(\() => iteration.(@n)))»
            };»";
        self.fill(sketch, &macros)
    }

    /// A condition whose odds change as the program runs.
    fn phase(&mut self) -> String {
        let (moment, period) = (self.random.u32(self.iterations / 4..self.iterations), self.random.u32(2..20));
        match self.below(7) {
            0..=2 => format!("(age > {moment})"),
            3 => format!("(age == {moment})"),
            4 => format!("(age < {moment})"),
            5 => format!("(mod.(age, {period}) == 0)"),
            _ => format!("(age > {moment} || mod.(age, 31) == {period})"),
        }
    }

    /// Defines `@Item`, a random type, and `@item(…)`, a value of it.
    fn items(&mut self) -> Macros {
        let item = if self.chance(30) { self.int_type() } else { self.any_type(2) };
        Macros::default().with("Item", &item).with("MaybeItem", item.nullable()).with_values("item", item)
    }

    /// Adds `@Key`, and `@key(n)`, which makes a key from an integer. Ordered keys can be compared with `<`.
    fn keys(&mut self, macros: Macros, ordered: bool) -> Macros {
        let keys = [
            (INT.to_string(), "«(#0)¦((#0) * 4294967296)¦(7 - (#0))»"),
            (Ty::Int(0, 255).to_string(), "mod.((#0) * 37, 256)"),
            (Ty::Int(-128, 127).to_string(), "(mod.(#0, 256) - 128)"),
            ("float".into(), "((#0) * -0.5)"),
            ("str".into(), r#""""«k¦a rather long key ¦é»{{ #0 }}""""#),
            ("[int, int]".into(), "[(#0) / 3, mod.(#0, 3)]"),
            ("[name: str, at: 0 .. 4]".into(), r#"[name= """{{ (#0) / 4 }}""", at= mod.(#0, 4)]"#),
            ("(int | str)".into(), r#"(if mod.(#0, 2) == 0 then #0 else """{{ #0 }}""")"#),
            ("[float, bool, ?: int]".into(), "[(#0) * 0.25, (#0) > 5]"),
        ];
        let (ty, key) = self.pick(&keys[..if ordered { 5 } else { keys.len() }]);
        macros.with("Key", ty).with("key", self.choose(key))
    }
}
