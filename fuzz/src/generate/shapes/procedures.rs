//! Small functions with side effects. Each is a random run of changes to shared state, reads of it, branches on what
//! was read, and calls to the earlier ones. They stay small enough to be inlined.

use super::{Macros, Shape};
use crate::generate::Generator;
use crate::generate::ty::{INT, Kind, Ty, joined};

struct Procedure {
    name: String,
    /// Those after the first, which is an integer.
    parameters: Vec<Ty>,
    result: Option<Ty>,
}

impl Generator {
    pub(super) fn procedures(&mut self) -> Shape {
        let mut declarations = self.several(1..=3, Self::shared_state).concat();
        let mut procedures = Vec::new();
        for _ in 0..self.random.usize(1..=4) {
            let (procedure, text) = self.scoped(|g| g.procedure(&procedures));
            declarations += &text;
            procedures.push(procedure);
        }
        let called = procedures.iter().rev().map(|procedure| {
            let call = self.scoped(|g| {
                g.bind("n", INT, false);
                g.procedure_call(procedure)
            });
            let name = self.fresh("t");
            match procedure.result {
                None => format!("{call};"),
                Some(Ty::Int(..)) => format!("let {name} = {call};\n@mix({name})"),
                Some(_) => format!("let {name} = {call};\n@see({name})"),
            }
        });
        Shape { imports: "", macros: Macros::default(), declarations, uses: called.collect(), state: String::new() }
    }

    fn shared_state(&mut self) -> String {
        self.expressions_left = 6;
        let item = self.any_type(1);
        let ty = match self.below(8) {
            0..=3 => Ty::list(item, true),
            4 => Ty::collection(Kind::Map, self.pick(&[INT, Ty::Str]), item, true),
            5 => Ty::collection(Kind::Set, INT, Ty::Bool, true),
            _ => item,
        };
        let value = self.value(&ty, 0);
        self.let_statement(&ty, &value)
    }

    fn procedure(&mut self, earlier: &[Procedure]) -> (Procedure, String) {
        let parameters = self.several(0..=2, |g| match g.variable(|_| true) {
            Some(variable) if g.chance(60) => variable.ty,
            _ => g.any_type(1),
        });
        let result = self.chance(75).then(|| if self.chance(60) { INT } else { self.any_type(1) });
        let header =
            joined([&INT].into_iter().chain(&parameters).map(|ty| format!("{}: {ty}", self.declare(ty, false))), ", ");
        self.context.result = result.clone();
        let mut body = self.several(2..=6, |g| g.procedure_step(earlier, 1)).concat();
        if let Some(result) = &result {
            body += &format!("return {};\n", self.value(result, 0));
        }
        let (name, result_name) = (self.fresh("f"), result.as_ref().map_or("void".into(), Ty::to_string));
        let text = format!("@define({name})({header}): {result_name} {{\n{body}}};\n");
        (Procedure { name, parameters, result }, text)
    }

    fn procedure_step(&mut self, earlier: &[Procedure], depth: u32) -> String {
        self.expressions_left = 5;
        let step = match self.below(if depth > 0 { 15 } else { 10 }) {
            0..=3 => self.mutation(0),
            4 => self.assignment(1),
            5 | 6 => self.place(0, |_| true).map(|(place, ty)| match ty {
                Ty::Str | Ty::Collection(_) => self.let_statement(&INT, &format!("{place}.count - 1")),
                _ => self.let_statement(&ty, &place),
            }),
            7 => self.variable(|_| true).map(|variable| format!("print.({});\n", variable.name)),
            8 | 9 if !earlier.is_empty() => {
                let callee = &earlier[self.below(earlier.len())];
                let call = self.procedure_call(callee);
                Some(callee.result.as_ref().map_or(format!("{call};\n"), |result| self.let_statement(result, &call)))
            }
            8 | 9 => None,
            10..=13 => Some(self.procedure_branch(earlier, depth - 1)),
            _ => self.repetition(0),
        };
        step.unwrap_or_else(|| self.declaration(1))
    }

    fn procedure_branch(&mut self, earlier: &[Procedure], depth: u32) -> String {
        let condition = if self.chance(40) { self.phase() } else { self.condition(1) };
        let arm = |g: &mut Self| g.scoped(|g| g.several(1..=2, |g| g.procedure_step(earlier, depth)).concat());
        let then = arm(self);
        match self.below(4) {
            0 => format!("if {condition} then {{\n{then}{}\n}};\n", self.exit().unwrap_or("return;".into())),
            1 => format!("if {condition} then {{\n{then}}} else {{\n{}}};\n", arm(self)),
            _ => format!("if {condition} then {{\n{then}}};\n"),
        }
    }

    fn procedure_call(&mut self, procedure: &Procedure) -> String {
        let arguments = [&INT].into_iter().chain(&procedure.parameters).map(|ty| self.value(ty, 0));
        format!("{}.({})", procedure.name, joined(arguments, ", "))
    }
}
