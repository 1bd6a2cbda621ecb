//! Errors about names: those that are missing, doubled, used too early, or of the wrong kind.

use super::other_languages::{self, look_up};
use super::spelling::{nearest, with_nearest};
use super::wording::{Problem, Wording};
use crate::check::symbols::{Definition, Origin, Symbol};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::hir::{FunctionId, VariableId};
use crate::library;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::Ident;

/// Past this many errors, nobody reads guesses, and making them would take quadratic time.
const MAX_GUESSES: usize = 100;

pub(crate) enum NameError {
    DeclaredTwice {
        first: Definition,
        second: Symbol,
    },
    UndeclaredValue(Name),
    UndeclaredType(Name),
    UsedTooEarly {
        name: Name,
        declared: Span,
    },
    /// A function is mentioned before a variable that it needs is initialised.
    NeededTooEarly {
        function: FunctionId,
        variable: VariableId,
    },
    TypeAsValue(Name),
    /// The name of a collection type, such as `List`, which can only be called.
    ConstructorAsValue(Name),
    ValueAsType(Name),
    /// The name of a module is used as a value or a type.
    ModuleAlone(Name),
    NotAModule(Name),
    KeyTwice {
        key: Name,
        first: Span,
    },
    AssignsBuiltin(Name),
    AssignsFunction(Definition),
    AssignsImport(Name),
    AssignsFixed(Definition, Origin),
}

impl Problem for NameError {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |code, message: String| Diagnostic::error(code, span, message);
        let fixed = |name, what: &str| {
            error(Code::FixedReassigned, format!("`{}` is {what}, so it cannot be assigned", w.text(name)))
        };
        match self {
            Self::DeclaredTwice { first, second } => {
                let error =
                    error(Code::DeclaredTwice, format!("`{}` is declared twice in this scope", w.text(first.name)))
                        .secondary(first.span, "first declared here");
                match (first.symbol, second) {
                    (Symbol::Variable(_), Symbol::Variable(_)) => error.hint(
                        "choose another name, or make the first a `var` and assign it; only an inner block may hide it",
                    ),
                    _ => error,
                }
            }
            Self::UndeclaredValue(name) => {
                let built_in = w.library().value_names().chain(["true", "false", "null"]);
                w.undeclared(Ident { name, span }, false, other_languages::VALUES, built_in)
            }
            Self::UndeclaredType(name) => {
                let primitives = ["int", "float", "str", "bool", "sym", "void", "never", "anything"];
                w.undeclared(
                    Ident { name, span },
                    true,
                    other_languages::TYPES,
                    library::type_names().chain(primitives),
                )
            }
            Self::UsedTooEarly { name, declared } => {
                let error = error(Code::UsedTooEarly, format!("`{}` is used before it is initialised", w.text(name)))
                    .secondary(declared, "declared here");
                if declared < span && w.program.functions[w.function].span > declared {
                    return error.hint("a function that calls itself must be declared with `function`");
                }
                error
            }
            Self::NeededTooEarly { function, variable } => {
                let variable = &w.program.variables[variable];
                let [function, name] = [w.program.functions[function].name, variable.name]
                    .map(|name| name.map_or("", |name| w.text(name)));
                error(Code::UsedTooEarly, format!("`{function}` needs `{name}`, which is not initialised yet"))
                    .secondary(variable.span, "initialised here")
                    .hint(format!("declare `{name}` before this use of `{function}`"))
            }
            Self::TypeAsValue(name) => {
                error(Code::WrongNamespace, format!("`{}` is a type, but a value is needed here", w.text(name)))
            }
            Self::ConstructorAsValue(name) => Self::TypeAsValue(name)
                .word(span, w)
                .hint(format!("build one with a call, as in `{}.<…>()`", w.text(name))),
            Self::ValueAsType(name) => {
                error(Code::WrongNamespace, format!("`{}` is a value, but a type is needed here", w.text(name)))
            }
            Self::ModuleAlone(name) => error(
                Code::WrongNamespace,
                format!("`{}` is a module, which is neither a value nor a type", w.text(name)),
            )
            .hint(format!("name something in it, as in `{}.name`", w.text(name))),
            Self::NotAModule(name) => error(Code::WrongNamespace, format!("`{}` is not a module", w.text(name)))
                .note("an entry of a type takes no type arguments"),
            Self::KeyTwice { key, first } => error(Code::KeyTwice, format!("`{}` is written twice", w.text(key)))
                .secondary(first, "first written here"),
            Self::AssignsBuiltin(name) => fixed(name, "built in"),
            Self::AssignsFunction(function) => {
                fixed(function.name, "a function").secondary(function.span, "declared here")
            }
            Self::AssignsImport(name) => fixed(name, "imported").hint("only its own module can assign it"),
            Self::AssignsFixed(variable, origin) => {
                let name = w.text(variable.name);
                let hint = match origin {
                    Origin::Loop => {
                        format!("a `for` loop sets its own variable; change a copy: `let var copy = {name};`")
                    }
                    Origin::Receiver => "write one of its fields, as in `this.name = value;`".into(),
                    Origin::Parameter => format!("declare the parameter as `var {name}`"),
                    Origin::Annotated | Origin::Inferred => {
                        format!("put `var` before its name, as in `let var {name}`")
                    }
                };
                let fix = (!matches!(origin, Origin::Loop | Origin::Receiver)).then_some(Fix::MakeVar(variable.span));
                fixed(variable.name, "fixed").secondary(variable.span, "declared here").hint(hint).fix(fix)
            }
        }
    }
}

impl Wording<'_> {
    fn undeclared<'n>(
        &self,
        ident: Ident,
        is_type: bool,
        table: &[(&[&str], &str)],
        built_in: impl Iterator<Item = &'n str>,
    ) -> Diagnostic {
        let name = self.text(ident.name);
        let message = format!("{}`{name}` is not declared", if is_type { "the type " } else { "" });
        let error = Diagnostic::error(Code::NeverDeclared, ident.span, message);
        let replacement = |text| Fix::ReplaceName(Edit { span: ident.span, text });
        if let Some((hint, code)) = self.receiver_hint(ident.name) {
            return error.hint(hint).fix(code.map(replacement));
        }
        let synonyms = if is_type { other_languages::TYPE_SYNONYMS } else { other_languages::VALUE_SYNONYMS };
        if let Some(ours) = look_up(synonyms, name) {
            return error.hint(format!("write `{ours}`")).fix(replacement(ours.into()));
        }
        if let Some(advice) = look_up(table, name).or(name.contains("${").then_some(other_languages::TEMPLATE)) {
            return error.hint(advice);
        }
        if self.errors_so_far > MAX_GUESSES {
            return error;
        }
        let declared = self.scopes.names().filter(|&name| {
            let is_value = |symbol| matches!(symbol, Symbol::Variable(_) | Symbol::Function(_));
            let is_either = |symbol| {
                matches!(symbol, Symbol::Module(_))
                    || matches!(symbol, Symbol::Function(new) if self.program.classes.contains_key(&new))
            };
            self.lookup(name).is_some_and(|found| is_either(found.symbol) || is_value(found.symbol) != is_type)
        });
        let declared: Vec<_> = declared.map(|name| self.text(name)).collect();
        if let Some(module) = self.library().exporter_of(name)
            && nearest(name, declared.iter().copied()).is_none()
        {
            let fix = Fix::Import { name: ident.span, module: module.name };
            return error.hint(format!("import it: `from \"std:{}\" import {name};`", module.name)).fix(fix);
        }
        with_nearest(error, name, declared.into_iter().chain(built_in.map(|name| name as &str)))
    }
}
