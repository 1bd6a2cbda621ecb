//! Declared functions, lambdas and calls.

use super::ty::{INT, Ty, joined};
use super::{Context, Generator, TURNS};

/// The most statements that one call site may be expected to run, over all the iterations of its loops.
const CALL_BUDGET: u32 = 4 * TURNS;
/// A lambda is written as if it ran this often, which keeps every function value cheap.
const LAMBDA_WEIGHT: u32 = TURNS / 3;
/// The most that a recursive function is asked to count down from.
const RECURSION_DEPTH: usize = 4;

#[derive(Clone)]
pub struct Function {
    name: String,
    parameters: Vec<Parameter>,
    result: Ty,
    /// A generic function takes a `T` first.
    is_generic: bool,
    /// A recursive function takes its countdown before its other parameters.
    is_recursive: bool,
    cost: u32,
}

#[derive(Clone)]
struct Parameter {
    ty: Ty,
    label: Option<String>,
    is_optional: bool,
}

impl Generator {
    /// Writes code that may not leave the function or loop around it.
    pub fn detached<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|g| {
            g.context.in_loop = false;
            g.context.result = None;
            write(g)
        })
    }

    /// A function's declaration, and calls to it.
    pub fn function(&mut self, depth: u32) -> String {
        let outer_cost = std::mem::take(&mut self.cost);
        self.in_generic = self.chance(20);
        let (mut function, mut text) = self.scoped(|g| g.declare_function(depth + 1));
        self.in_generic = false;
        function.cost = std::mem::replace(&mut self.cost, outer_cost).max(self.context.weight);
        function.cost /= self.context.weight;

        let uses = if self.context.weight * function.cost <= CALL_BUDGET { 1 + self.below(2) } else { 1 };
        for _ in 0..uses {
            text += &self.use_function(&function);
        }
        self.functions.extend((!function.is_generic).then_some(function));
        text
    }

    fn declare_function(&mut self, depth: u32) -> (Function, String) {
        let (name, is_generic) = (self.fresh("f"), self.in_generic);
        let is_recursive = self.context.weight == 1 && self.chance(25);
        let weight = self.context.weight * if is_recursive { 16 } else { 2 };
        self.context = Context { weight, in_function: true, ..Context::default() };

        let countdown = is_recursive.then(|| self.declare(&INT, false));
        let (parameters, mut header) = self.parameters();
        header.splice(..0, countdown.iter().map(|name| format!("{name}: int")));
        let result = self.any_type(2);
        let function = Function { name, parameters, result: result.clone(), is_generic, is_recursive, cost: 0 };
        self.context.result = Some(result.clone());

        let mut body = String::new();
        if let Some(countdown) = countdown {
            body += &format!("if {countdown} <= 0 then {{ return {}; }};\n", self.value(&result, 1));
            for _ in 0..=self.below(2) {
                let call = self.call(&function, Some(format!("{countdown} - 1")), &Ty::Parameter, 1);
                body += &self.let_statement(&result, &call);
            }
        }
        if self.chance(75) {
            body += &self.statements(depth.min(1));
        }
        let signature =
            format!("{}{}({}): {result}", function.name, if is_generic { "<T>" } else { "" }, header.join(", "));
        (function, format!("function {signature} {{\n{body}return {};\n}}\n", self.value(&result, 2)))
    }

    /// Declares some parameters: plain, then labelled, with the optional ones last.
    fn parameters(&mut self) -> (Vec<Parameter>, Vec<String>) {
        let count = if self.chance(5) { 9 } else { self.below(4) } + usize::from(self.in_generic);
        let least = usize::from(self.in_generic);
        let [first_labelled, first_optional] = [(); 2].map(|()| least + self.below(2 * count + 1));
        let parameter = |index: usize| {
            let ty = if index < least { Ty::Parameter } else { self.any_type(if count > 4 { 0 } else { 2 }) };
            let is_optional = index >= first_optional;
            let default = if is_optional { format!(" ?= {}", self.value(&ty, 1)) } else { String::new() };
            let label = (index >= first_labelled).then(|| self.fresh("label"));
            let binding =
                if self.chance(25) { format!("var {}", self.declare(&ty, true)) } else { self.binding(&ty, 1) };
            let prefix = label.as_ref().map_or(String::new(), |label| format!("{label}= "));
            let text = format!("{prefix}{binding}: {ty}{default}");
            (Parameter { ty, label, is_optional }, text)
        };
        (0..count).map(parameter).unzip()
    }

    /// A statement that calls the function, or makes a value of it.
    fn use_function(&mut self, function: &Function) -> String {
        let argument = self.any_type(2);
        let result = function.result.instantiate(&argument);
        if !function.is_recursive && function.cost <= LAMBDA_WEIGHT && self.chance(20) {
            let required = function.parameters.iter().filter(|parameter| !parameter.is_optional);
            let ty =
                Ty::Function(required.map(|parameter| parameter.ty.instantiate(&argument)).collect(), result.into());
            let value =
                if function.is_generic { format!("{}.<{argument}>", function.name) } else { function.name.clone() };
            return self.let_statement(&ty, &value);
        }
        let call = self.call(function, None, &argument, 1);
        self.let_statement(&result, &call)
    }

    fn call(&mut self, function: &Function, countdown: Option<String>, type_argument: &Ty, depth: u32) -> String {
        self.cost += self.context.weight * function.cost;
        let countdown =
            countdown.or_else(|| function.is_recursive.then(|| self.below(RECURSION_DEPTH + 1).to_string()));
        let (mut positional, mut labelled, mut in_order) = (Vec::from_iter(countdown), Vec::new(), true);
        for Parameter { ty, label, is_optional } in &function.parameters {
            let value = self.value(&ty.instantiate(type_argument), depth);
            match label {
                _ if *is_optional && (self.chance(40) || (!in_order && label.is_none())) => in_order = false,
                Some(label) if !in_order || self.chance(70) => {
                    labelled.push(format!("{label}= {value}"));
                    in_order = false;
                }
                _ => positional.push(value),
            }
        }
        self.random.shuffle(&mut labelled);
        let instance = if function.is_generic { format!("<{type_argument}>") } else { String::new() };
        format!("{}.{instance}({})", function.name, joined(positional.iter().chain(&labelled), ", "))
    }

    /// A call to a declared function or a function value whose result fits `ty`.
    pub fn call_giving(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let fits = |result: &Ty| result.fits(ty) && (result == ty || !result.mentions(&|ty| *ty == Ty::Anything));
        let is_affordable = |function: &Function| self.context.weight * function.cost <= CALL_BUDGET;
        let declared =
            self.functions.iter().rfind(|function| fits(&function.result) && is_affordable(function)).cloned();
        if let Some(function) = declared.filter(|_| self.chance(60)) {
            return Some(self.call(&function, None, &Ty::Parameter, depth));
        }
        let (place, callee) = self.place(0, |ty| matches!(ty, Ty::Function(_, result) if fits(result)))?;
        Some(self.call_value(&place, &callee, depth))
    }

    /// A statement that calls some function value and keeps the result.
    pub fn call_statement(&mut self, depth: u32) -> Option<String> {
        let (place, callee) = self.place(0, |ty| matches!(ty, Ty::Function(..)))?;
        let Ty::Function(_, result) = &callee else { return None };
        let call = self.call_value(&place, &callee, depth);
        Some(self.let_statement(result, &call))
    }

    fn call_value(&mut self, place: &str, callee: &Ty, depth: u32) -> String {
        let Ty::Function(parameters, _) = callee else { unreachable!("{callee} is not a function") };
        let call = format!("{place}.({})", joined(parameters.iter().map(|ty| self.value(ty, depth)), ", "));
        // A function that calls a value could be that value.
        if self.context.in_function { format!("({{ spend.(); {call}; }})") } else { call }
    }

    pub fn lambda(&mut self, parameters: &[Ty], result: &Ty, depth: u32) -> String {
        self.scoped(|g| {
            g.context = Context { weight: LAMBDA_WEIGHT, in_function: true, ..Context::default() };
            let cost = g.cost;
            let header = joined(parameters.iter().map(|ty| format!("{}: {ty}", g.binding(ty, 0))), ", ");
            g.context.result = Some(result.clone());
            let body = if depth > 0 && g.chance(50) {
                format!("{{\n{}return {};\n}}", g.statement(0), g.value(result, depth))
            } else {
                format!("=> {}", g.value(result, depth))
            };
            g.cost = cost;
            format!("(\\({header}): {result} {body})")
        })
    }
}
