//! The error of a value that cannot be coerced to the type of its destination.

use super::hints::{BYTE_HINT, EMPTY_HINT};
use super::spelling::nearest;
use super::wording::{Problem, Wording, quantity};
use crate::check::symbols::Origin;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind, Variable, VariableId};
use crate::name::Name;
use crate::source::Span;
use crate::types::{CollectionKind, Step, Type, TypeId};

/// The innermost part of a value that is at fault, and what is wrong with it.
pub(crate) struct Mismatch {
    /// The whole value, and the way from there to the part.
    pub value: ExprId,
    pub path: Vec<PathStep>,
    pub found: TypeId,
    pub expected: TypeId,
    /// Several members of `expected` would take it, and none is the best.
    pub is_ambiguous: bool,
    /// It would do if it could not be `null` or void.
    pub is_only_absent: bool,
    /// Where inside the two types they part, and how, if that is not plain from the types themselves.
    pub difference: Option<(Vec<PathStep>, Difference)>,
    pub destination: Destination,
}

/// A step into a value or a type.
#[derive(Clone, Copy)]
pub(crate) enum PathStep {
    Entry(Step),
    CollectionValue,
    FunctionResult,
}

/// Why one type is not a subtype of another.
pub(crate) enum Difference {
    Unrelated(TypeId, TypeId),
    ReadOnly,
    /// Both are `mut` collections, which are invariant.
    Invariant,
    Keys(TypeId, TypeId),
    ParameterCount {
        least: usize,
        most: usize,
        given: usize,
    },
    /// Counts from 0.
    Parameter(usize, ParameterFault),
    TooFewItems {
        needed: usize,
        given: usize,
    },
    MissingEntry {
        step: Step,
        found: TypeId,
        expected: TypeId,
    },
    OptionalEntry(Step),
}

pub(crate) enum ParameterFault {
    Label { own: Name, offered: Name },
    Required,
    Refuses(TypeId),
}

/// What the value was meant for, where that makes for a better hint.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    Other,
    Variable(VariableId),
    /// An entry of a collection that was inferred from an empty literal.
    EmptyCollection,
    /// The result of a function that has none.
    VoidResult,
    Condition,
}

/// A hint for a mismatch in one argument of a built-in, or in its result if it is a lambda.
#[derive(Clone, Copy)]
pub(crate) struct ArgumentAdvice {
    pub argument: Span,
    /// Where the last expression of the lambda ends.
    pub result_end: Option<u32>,
    pub advice: Advice,
}

#[derive(Clone, Copy)]
pub(crate) enum Advice {
    /// The argument orders two items.
    Comparator,
    /// The argument combines items with an accumulator that starts as this integer.
    IntegerAccumulator(i64),
    /// The receiver was inferred from an empty literal.
    EmptyReceiver,
    /// The receiver is a `mut` list of this `mut` type.
    WritableItems(TypeId),
}

impl Problem for Mismatch {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = self.describe(span, w);
        let error = match self.destination {
            Destination::Other => error,
            Destination::Variable(variable)
                if self.is_only_absent
                    && self.path.is_empty()
                    && w.types.has_member(self.found, TypeId::NULL)
                    && w.declarations.variables[variable].origin == Origin::Inferred =>
            {
                let name = w.program.variables[variable].name.map_or("x", |name| w.text(name));
                let declared = w.show(self.expected);
                let nullable =
                    if declared.contains(['|', '\\']) { format!("({declared})?") } else { format!("{declared}?") };
                w.with_declaration_hint(error, variable).hint(format!(
                    "it may be `null`: declare `let var {name}: {nullable}`, or test it with `!= null` first"
                ))
            }
            Destination::Variable(variable) => w.with_declaration_hint(error, variable),
            Destination::EmptyCollection => error.hint(EMPTY_HINT),
            Destination::VoidResult => {
                error.hint("a function that gives a value needs a result type: `function f(…): T { … }`")
            }
            Destination::Condition => w.with_condition_hint(error, self.value),
        };
        let advice = w.advice.iter().find_map(|advice| advice.hint(span, self.found, w));
        advice.into_iter().fold(error, Diagnostic::hint)
    }
}

impl ArgumentAdvice {
    fn hint(&self, span: Span, found: TypeId, w: &Wording) -> Option<String> {
        if span != self.argument && Some(span.end) != self.result_end {
            return None;
        }
        match self.advice {
            Advice::Comparator => Some(
                "it takes two items and gives a negative, zero or positive `int`: \
                 `\\(a, b) => if a < b then -1 else if a > b then 1 else 0`"
                    .into(),
            ),
            Advice::IntegerAccumulator(start) => (found == TypeId::FLOAT)
                .then(|| format!("the first argument sets the type of the result: start from `{start}.0`")),
            Advice::EmptyReceiver => Some(EMPTY_HINT.into()),
            Advice::WritableItems(item) => {
                let shown = w.show(item);
                let read_only = shown.strip_prefix("mut ")?;
                [read_only, &format!("{read_only}[]"), &format!("mut ({read_only})[]")].contains(&&*w.show(found)).then(|| {
                    format!("`mut {read_only}[]` makes the items writable too; a list that takes read-only ones is `mut ({read_only})[]`")
                })
            }
        }
    }
}

impl Mismatch {
    fn describe(&self, span: Span, w: &Wording) -> Diagnostic {
        let (source, target) = (self.found, self.expected);
        let [mut found, mut expected] = [source, target].map(|ty| w.show(ty));
        if found == expected || expected != w.types.display(target, w.names) {
            [found, expected] = [source, target].map(|ty| w.types.display(ty, w.names));
        }
        let error = |message| Diagnostic::error(Code::NotAssignable, span, message);
        if self.is_ambiguous {
            let message =
                format!("`{found}` fits several members of `{expected}`, and each drops something that another keeps");
            return error(message).hint("give the value the type of one member first");
        }
        let at = if self.path.is_empty() { String::new() } else { format!(" at `{}`", w.path(&self.path)) };
        let summary = format!("expected `{expected}`{at}, but found `{found}`");
        let reason = self.difference.as_ref().map(|(path, difference)| match path[..] {
            [] => w.difference(difference),
            _ => format!("at `{}`, {}", w.path(path), w.difference(difference)),
        });
        let error = match reason {
            // An earlier error has left parts of the types unknown, so only the reason is worth showing.
            Some(reason) if w.types.is_erroneous(source) || w.types.is_erroneous(target) => error(reason),
            Some(reason) => error(summary).note(reason),
            None => error(summary),
        };
        if self.is_only_absent {
            return w.with_absence_hint(error, source, span);
        }
        let error = w.with_object_hint(error, self.value, source, target);
        match (w.types.get(source), w.types.get(target)) {
            (Type::Void, _) => error.note("this gives no value"),
            (Type::Float(_), Type::Int(_)) => error.hint("convert it with `int x`, or make the destination a `float`"),
            (Type::Int(given), Type::Int(_)) if given.single().is_none() => {
                w.with_range_hint(error, self.value, &expected)
            }
            (_, Type::Str(_)) if w.is_byte(source) => error.hint(BYTE_HINT),
            (Type::Int(_) | Type::Float(_), _) if target == TypeId::STR => {
                error.hint(format!("turn it into text with a template: `\"\"\"{{{{ {} }}}}\"\"\"`", w.quote(span, "x")))
            }
            (Type::Tuple(_), Type::Collection(list)) if list.kind == CollectionKind::List && list.mutable => error
                .hint("a tuple is not a `mut` list: declare the variable with that type, or copy it with `List.(…)`"),
            (Type::Collection(set), Type::Collection(dict))
                if (set.kind, dict.kind) == (CollectionKind::Set, CollectionKind::Dict) =>
            {
                error.hint("a dict is written `[key= value]`, and the empty one `[]`")
            }
            (Type::Tuple(_), Type::Collection(table))
                if matches!(table.kind, CollectionKind::Set | CollectionKind::Map) =>
            {
                error.hint("sets and maps are written in braces: `{1, 2}`, `{key -> value}`, `{}`")
            }
            (_, Type::Never) => error.note("no value has the type `never`"),
            (Type::Parameter(parameter), Type::Object) if parameter.bound == TypeId::ANYTHING => {
                error.hint(format!("a type argument may be `void`; rule that out with `<{found} narrows Object>`"))
            }
            _ if w.types.has_member(source, TypeId::OBJECT) => {
                error.hint(format!("test it with `is <{expected}>`, or claim it with `as <{expected}>`"))
            }
            _ => error,
        }
    }
}

impl Wording<'_> {
    fn key(&self, step: Step) -> String {
        match step {
            Step::Index(index) => index.to_string(),
            Step::Key(key) => self.text(key).to_owned(),
        }
    }

    fn path(&self, path: &[PathStep]) -> String {
        let steps = path.iter().map(|&step| match step {
            PathStep::Entry(step) => format!(".{}", self.key(step)),
            PathStep::CollectionValue => ".[…]".into(),
            PathStep::FunctionResult => ".(…)".into(),
        });
        steps.collect()
    }

    fn difference(&self, difference: &Difference) -> String {
        match *difference {
            Difference::Unrelated(found, expected) => {
                format!("`{}` is not `{}`", self.show(found), self.show(expected))
            }
            Difference::ReadOnly => "a read-only collection cannot become `mut`".into(),
            Difference::Invariant => {
                "`mut` collections must have the very same item type; a read-only one need not".into()
            }
            Difference::Keys(from, to) => {
                format!("keys of `{}` cannot be read as `{}`", self.show(from), self.show(to))
            }
            Difference::ParameterCount { least, most, given } => {
                format!("the function takes {}, but would be given {given}", quantity(least, most, "argument"))
            }
            Difference::Parameter(position, ref fault) => {
                let fault = match *fault {
                    ParameterFault::Label { own, offered } => {
                        format!("is labelled `{}`, not `{}`", self.text(own), self.text(offered))
                    }
                    ParameterFault::Required => "must be optional".into(),
                    ParameterFault::Refuses(ty) => format!("must accept `{}`", self.show(ty)),
                };
                format!("parameter {} {fault}", position + 1)
            }
            Difference::TooFewItems { needed, given } => {
                format!("the tuple needs {}, but may have only {given}", quantity(needed, needed, "item"))
            }
            Difference::MissingEntry { step, found, expected } => self.missing_entry(&self.key(step), found, expected),
            Difference::OptionalEntry(step) => format!("`{}` may be absent", self.key(step)),
        }
    }

    fn missing_entry(&self, key: &str, given: TypeId, expected: TypeId) -> String {
        let Type::Record(entries) = self.types.get(given) else { return format!("`{key}` is missing") };
        let unused = entries
            .iter()
            .filter(|(name, _)| self.types.record_entry(self.names, expected, *name).is_none())
            .map(|&(name, _)| self.text(name));
        match nearest(key, unused) {
            Some(written) => format!("`{key}` is missing; is `{written}` a misspelling of it?"),
            None => format!("`{key}` is missing"),
        }
    }

    fn with_range_hint(&self, error: Diagnostic, value: ExprId, expected: &str) -> Diagnostic {
        let check = format!("compare it with the bounds first, or claim the range with `as <{expected}>`");
        // A `let var` with no type is an `int`, whatever range it starts in.
        if let ExprKind::Variable(variable) = self.program.exprs[value].kind
            && self.declarations.variables[variable].origin == Origin::Inferred
            && let Variable { name: Some(name), span, ty: TypeId::INT, reassigned: true, .. } =
                self.program.variables[variable]
        {
            let declaration = format!("let var {}: {expected}", self.text(name));
            return error
                .secondary(span, "with no type, this is an `int`")
                .hint(format!("declare `{declaration}`, or {check}"));
        }
        error.hint(check)
    }

    fn with_declaration_hint(&self, error: Diagnostic, variable: VariableId) -> Diagnostic {
        let declared = &self.program.variables[variable];
        let error = error.secondary(declared.span, format!("declared as `{}`", self.show(declared.ty)));
        match declared.ty {
            TypeId::NULL => error.hint("say what else it may hold: `let var name: T? = null;`"),
            _ => error,
        }
    }
}
