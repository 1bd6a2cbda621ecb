//! Lists the global variables and the functions that the code of one function mentions.

use counterpoint_frontend::hir::{Callee, ExprId, ExprKind, FunctionId, Key, Missing, Part, Program, VariableId};

#[derive(Default)]
pub struct Mentions {
    /// The globals that it reads or writes.
    pub variables: Vec<VariableId>,
    /// The declared functions that it calls by name.
    pub callees: Vec<FunctionId>,
    /// Its lambdas, and the declared functions that it uses as values.
    pub closures: Vec<FunctionId>,
}

impl Mentions {
    pub fn of(program: &Program, function: FunctionId) -> Self {
        // Whoever has an object may call any of its methods, so a constructor counts as making a closure of each.
        let closures = program.classes.get(&function).cloned().unwrap_or_default();
        let function = &program.functions[function];
        let mut pending = vec![function.body];
        for parameter in &function.parameters {
            pending.extend(parameter.default.iter().chain(&parameter.unpack));
        }
        let mut mentions = Self { closures, ..Self::default() };
        while let Some(expr) = pending.pop() {
            mentions.visit(&program.exprs[expr].kind, &mut pending);
        }
        mentions.variables.retain(|&variable| program.variables[variable].global);
        mentions
    }

    /// Notes what one node mentions, and adds its children to `pending`.
    fn visit(&mut self, node: &ExprKind, pending: &mut Vec<ExprId>) {
        match *node {
            ExprKind::Literal
            | ExprKind::Constant(_)
            | ExprKind::Break
            | ExprKind::Continue
            | ExprKind::Unreachable => {}
            ExprKind::Variable(variable) => self.variables.push(variable),
            ExprKind::Let(variable, value) | ExprKind::Assign(variable, value) => {
                self.variables.push(variable);
                pending.push(value);
            }
            ExprKind::Function(function, _) => self.closures.push(function),
            ExprKind::BoundMethod(method, _, object) => {
                self.closures.push(method);
                pending.push(object);
            }
            ExprKind::Call(ref callee, ref arguments) => {
                match *callee {
                    Callee::Declared(function, _) | Callee::Builtin(function, _) => self.callees.push(function),
                    Callee::Value(value) => pending.push(value),
                }
                pending.extend(arguments.iter().map(|argument| argument.value));
            }
            ExprKind::Template(ref children)
            | ExprKind::Primitive(_, ref children)
            | ExprKind::Block { statements: ref children, .. } => pending.extend(children),
            ExprKind::Build(ref parts) => {
                for &part in parts {
                    match part {
                        Part::Item(value) | Part::Named(_, value) | Part::Splice(value) => pending.push(value),
                        Part::Pair(key, value) => pending.extend([key, value]),
                    }
                }
            }
            ExprKind::Access { base, key, missing } => {
                let default = match missing {
                    Missing::Default(default) => Some(default),
                    Missing::Fail | Missing::Null | Missing::Impossible => None,
                };
                pending.extend([base].into_iter().chain(computed(key)).chain(default));
            }
            ExprKind::Store { base, key, value } => pending.extend([base, value].into_iter().chain(computed(key))),
            ExprKind::Delete { base, key } => pending.extend([base].into_iter().chain(computed(key))),
            ExprKind::Unary(_, operand)
            | ExprKind::Convert(operand)
            | ExprKind::Adapt(operand)
            | ExprKind::Narrow(operand)
            | ExprKind::Claim(operand)
            | ExprKind::Is(operand, _) => pending.push(operand),
            ExprKind::Chain(first, ref links) => pending.extend(links.iter().map(|link| link.operand).chain([first])),
            ExprKind::If { ref arms, otherwise } => {
                pending.extend(arms.iter().flat_map(|arm| [arm.condition, arm.body]).chain(otherwise));
            }
            ExprKind::While { condition, body, .. } => pending.extend([condition, body]),
            ExprKind::ForRange { from, to, step, body, .. } => pending.extend([from, to, body].into_iter().chain(step)),
            ExprKind::ForEach { source, body, .. } => pending.extend([source, body]),
            ExprKind::Return(value) => pending.extend(value),
        }
    }
}

fn computed(key: Key) -> Option<ExprId> {
    match key {
        Key::Computed(key) => Some(key),
        Key::Index(_) | Key::Name(_) => None,
    }
}
