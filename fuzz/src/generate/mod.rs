//! Random programs that are well typed, that end, and that print what they computed.
//!
//! Generation is directed by types: [`Generator::value`] writes an expression for a place of a given type. Every
//! compound expression is parenthesised and every statement starts a line, which is what the shrinker cuts along.
//!
//! Some programs are not written freely, but in the [`shapes`] of real code, with free code in their holes.
//!
//! Programs end because loops have bounded iterations, recursion counts down, collections and strings stop growing at
//! a limit, and a call through a function value inside a function spends fuel.

mod classes;
mod functions;
mod identities;
mod kernels;
mod loops;
mod mutations;
mod narrowing;
mod nests;
mod patterns;
mod places;
mod scalars;
mod scenarios;
mod shapes;
mod statements;
mod ty;
mod types;
mod values;

use std::ops::RangeInclusive;

use functions::Function;
use ty::Ty;

/// Declarations that a program gets if it mentions them. Each may mention only later ones.
const PRELUDE: [(&str, &str); 6] = [
    ("same.", "function same<V>(value: V): V => value;"),
    ("clip.", "function clip(text: str): str => if text.count > 40 then \"long\" else text;"),
    ("spend.", "function spend(): void { fuel -= 1; assert.(fuel > 0); }"),
    ("fuel", "let var fuel = 150;"),
    ("first.", "function first<V>(items: V[], otherwise: V): V => if items.count > 0 then items.0 else otherwise;"),
    ("Chain", "type Chain = [head: -128 ... 127, tail: Chain] | null;"),
];

/// The most iterations that nested loops may take together.
const TURNS: u32 = 160;

/// Each program leans one way, since a few features at a time meet more often than all of them at once.
#[derive(Clone, Copy, PartialEq)]
enum Focus {
    Numbers,
    Values,
    Everything,
}

#[derive(Clone)]
struct Variable {
    /// A name, or any expression that is cheap to repeat.
    name: String,
    /// The declared type; for a fixed number, maybe only a supertype of the inferred one.
    ty: Ty,
    assignable: bool,
}

/// What surrounds the code being written.
#[derive(Clone, Default)]
struct Context {
    /// How many times the code runs for each run of its function.
    weight: u32,
    in_loop: bool,
    in_function: bool,
    /// The type that `return` takes, where it is allowed.
    result: Option<Ty>,
}

struct Generator {
    random: fastrand::Rng,
    focus: Focus,
    /// The chance in percent of choosing a form that can fail when it runs.
    risk: u32,
    variables: Vec<Variable>,
    functions: Vec<Function>,
    context: Context,
    in_generic: bool,
    /// An estimate of the statements that the current function runs.
    cost: u32,
    /// Once these are spent, whatever is still open is finished in the simplest way.
    expressions_left: u32,
    /// How many turns the loop that drives the [`shapes`] takes.
    iterations: u32,
    names: u32,
}

pub fn program(seed: u64) -> String {
    let mut text = Generator::new(seed).top_level();
    for (mention, declaration) in PRELUDE {
        if text.contains(mention) {
            text = format!("{declaration}\n{text}");
        }
    }
    text
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self {
            focus: [Focus::Numbers, Focus::Values, Focus::Everything, Focus::Everything][random.usize(..4)],
            risk: [0, 3, 8, 25][random.usize(..4)],
            random,
            variables: Vec::new(),
            functions: Vec::new(),
            context: Context { weight: 1, ..Context::default() },
            in_generic: false,
            cost: 0,
            expressions_left: 120,
            iterations: 0,
            names: 0,
        }
    }

    fn top_level(&mut self) -> String {
        if self.chance(30) {
            return self.shaped_program();
        } else if self.chance(15) {
            return self.class_program();
        }
        let mut text = String::new();
        if self.chance(18) {
            text += &self.nest();
        } else if self.chance(if self.focus == Focus::Numbers { 70 } else { 8 }) {
            text += &self.kernel();
        } else if self.chance(25) {
            text += &self.scenario();
            text += &self.several(0..=1, |g| g.statement(2)).concat();
        } else {
            text += &self.several(1..=3, |g| g.declaration(1)).concat();
            text += &self.several(1..=3, |g| g.statement(2)).concat();
        }
        text + &self.print_since(0)
    }

    /// Prints the variables declared since there were `count` of them.
    fn print_since(&self, count: usize) -> String {
        let names = self.variables[count..].iter().map(|variable| &variable.name);
        if names.len() == 0 { String::new() } else { format!("print.([{}]);\n", ty::joined(names, ", ")) }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.usize(..limit)
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn risky(&mut self) -> bool {
        self.chance(self.risk)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn several<T>(&mut self, count: RangeInclusive<usize>, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(count)).map(|_| make(self)).collect()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn bind(&mut self, name: &str, ty: Ty, assignable: bool) {
        self.variables.push(Variable { name: name.into(), ty, assignable });
    }

    fn declare(&mut self, ty: &Ty, assignable: bool) -> String {
        let name = self.fresh("v");
        self.bind(&name, ty.clone(), assignable);
        name
    }

    /// A variable in scope that passes the test, more likely a recent one.
    fn variable(&mut self, test: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let found: Vec<_> = self.variables.iter().filter(|variable| test(variable)).collect();
        let last = found.len().checked_sub(1)?;
        Some(found[self.random.usize(..=last).max(self.random.usize(..=last))].clone())
    }

    /// Forgets afterwards the names that `write` declares and its changes to the context.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, functions, context) = (self.variables.len(), self.functions.len(), self.context.clone());
        let result = write(self);
        self.variables.truncate(variables);
        self.functions.truncate(functions);
        self.context = context;
        result
    }

    /// Whether the code may run many times, so that what it builds from its own results must not grow freely.
    fn repeats(&self) -> bool {
        self.context.weight > 1 || self.context.in_function
    }
}

#[cfg(test)]
mod tests {
    use super::program;

    #[test]
    fn a_seed_gives_one_program_and_seeds_differ() {
        assert_eq!(program(7), program(7));
        assert_ne!(program(7), program(8));
    }

    #[test]
    fn a_small_batch_covers_the_language() {
        let text: String = (0..2000).map(program).collect();
        let forms = "?. !. ## ?= switch until continue delete Chain anything <T> attempt. sort_by. parse_json. ushr. 4294967296 class";
        for form in forms.split(' ') {
            assert!(text.contains(form), "{form}");
        }
    }
}
