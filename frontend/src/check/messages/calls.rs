//! Errors about calls and their type arguments. A `callee` is the place where the name of what is called is written.

use super::other_languages;
use super::spelling::{likely_meant, with_key_meant};
use super::wording::{Problem, Wording, quantity};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::hir::ExprId;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::AccessMode;
use crate::types::{CellSource, ParameterType, TypeId};

pub(crate) enum CallError<'a> {
    NotCallable(TypeId),
    /// A method is called on a value that may be `null` or absent.
    NullableReceiver {
        method: &'a str,
        base: ExprId,
        mode: AccessMode,
    },
    LabelTwice(Name),
    UnknownLabel {
        callee: Span,
        label: Name,
        parameters: &'a [ParameterType],
    },
    MissingArgument {
        callee: Span,
        label: Name,
        given: usize,
    },
    ArgumentCount {
        callee: Span,
        least: usize,
        most: usize,
        given: usize,
    },
    NotGeneric,
    /// A generic function is used as a value without type arguments.
    GenericAsValue,
    CannotInfer {
        callee: Span,
        parameter: TypeId,
    },
    /// Recursion that would need a new specialisation at each level.
    PolymorphicRecursion,
    MethodNotCalled(&'a str),
    NoStaticFunction {
        ty: Name,
        key: Name,
    },
    /// The receiver is a union of different kinds of collection.
    MixedReceiver(TypeId),
    /// Values of this type are to be sorted or compared.
    Unordered(TypeId),
    /// `parse_json` to a type that holds a function.
    Undecodable(TypeId),
    /// A type is to be read from cells, but this part of it, which may be all, cannot be.
    UnfitForCells {
        ty: TypeId,
        part: TypeId,
        source: CellSource,
    },
    InvalidPattern {
        fault: String,
        /// A character whose backslash was taken by the string that the pattern is written as.
        lost: Option<char>,
    },
    ConstructorArguments(Name),
    ConstructorNeedsTypes {
        constructor: Name,
        count: usize,
    },
    CannotCopy {
        constructor: Name,
        source: TypeId,
    },
}

impl Problem for CallError<'_> {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |code, message: String| Diagnostic::error(code, span, message);
        let wrong_count = |name, given, message| {
            let advice = other_languages::argument_count(name, given);
            advice.into_iter().fold(error(Code::ArgumentCount, message), Diagnostic::hint)
        };
        match self {
            Self::NotCallable(ty) => {
                let error = error(Code::NotCallable, format!("a value of type `{}` cannot be called", w.show(ty)));
                match w.sources.snippet(span).ends_with(".count") {
                    true => {
                        let call = Span { start: span.end, end: span.end + ".()".len() as u32, ..span };
                        let fix = (w.sources.snippet(call) == ".()").then(|| Fix::replace(call, ""));
                        error.hint("`count` is not a method: leave out the `.()`").fix(fix)
                    }
                    false => w.with_absence_hint(error, ty, span),
                }
            }
            Self::NullableReceiver { method, base, mode } => {
                let code = if mode == AccessMode::Optional { Code::NotCallable } else { Code::NoSuchEntry };
                let error = error(code, format!("`{method}` cannot be called on `{}`", w.show(w.ty(base))));
                w.with_absence_hint(error, w.ty(base), w.span(base))
            }
            Self::LabelTwice(label) => error(Code::KeyTwice, format!("`{}` is given twice", w.text(label))),
            Self::UnknownLabel { callee, label, parameters } => {
                let (name, label) = (w.quote(callee, "the function"), w.text(label));
                let error = error(Code::NoSuchEntry, format!("`{name}` has no parameter labelled `{label}`"))
                    .hint("only a parameter declared as `$name` or `label= name` can be passed by label");
                let labels = parameters.iter().filter_map(|parameter| Some(w.text(parameter.label?)));
                likely_meant(label, labels).into_iter().fold(error, with_key_meant)
            }
            Self::MissingArgument { callee, label, given } => {
                let name = w.quote(callee, "the function");
                wrong_count(name, given, format!("`{name}` needs an argument for `{}`", w.text(label)))
            }
            Self::ArgumentCount { callee, least, most, given } => {
                let (name, takes) = (w.quote(callee, "the function"), quantity(least, most, "argument"));
                let error = wrong_count(name, given, format!("`{name}` takes {takes}, but is given {given}"));
                w.class_named_at(callee).into_iter().fold(error, |error, class| w.with_constructor_hint(error, class))
            }
            Self::NotGeneric => error(Code::ArgumentCount, "only a generic function takes type arguments".into()),
            Self::GenericAsValue => {
                let name = w.quote(span, "f");
                error(Code::ArgumentCount, format!("`{name}` is generic, so as a value it needs its type arguments"))
                    .hint(format!("write them, as in `{name}.<int>`"))
            }
            Self::CannotInfer { callee, parameter } => {
                let (name, parameter) = (w.quote(callee, "f"), w.show(parameter));
                error(Code::ArgumentCount, format!("nothing here says what `{parameter}` is in this call of `{name}`"))
                    .hint(format!("write the type arguments, as in `{name}.<int>(…)`"))
            }
            Self::PolymorphicRecursion => {
                error(Code::TooComplex, "recursion must pass type parameters on unchanged".into())
                    .note("a generic function is compiled once for each set of type arguments")
            }
            Self::MethodNotCalled(method) => {
                error(Code::InvalidOperation, format!("the method `{method}` is not called here"))
                    .hint(format!("call it, as in `.{method}.(…)`"))
            }
            Self::NoStaticFunction { ty, key } => {
                error(Code::NoSuchEntry, format!("`{}` has no function `{}`", w.text(ty), w.text(key)))
                    .hint("build a collection with `List.<T>(…)`, `List.filled.<T>(count, item)` and the like")
            }
            Self::MixedReceiver(ty) => {
                error(Code::InvalidOperation, format!("`{}` is not one kind of collection", w.show(ty)))
            }
            Self::Unordered(ty) => {
                error(Code::InvalidOperation, format!("values of type `{}` have no order", w.show(ty)))
                    .note("numbers, strings and bools are each ordered among themselves, and so are tuples of them")
                    .hint("order them by a key, as in `sort_by_key.(\\(x) => [x.age, x.name])`, or with `sort_by`")
            }
            Self::Undecodable(ty) => error(
                Code::NotSubtype,
                format!("JSON cannot hold a function or an object, but `{}` needs one", w.show(ty)),
            )
            .hint("read a record, and make any object from its entries"),
            Self::UnfitForCells { ty, part, source } => {
                let reason = if part == ty { String::new() } else { format!(": `{}` is not a cell", w.show(part)) };
                error(Code::NotSubtype, format!("`{}` cannot be read from {}{reason}", w.show(ty), source.name()))
                    .hint(format!("read {}", source.advice()))
            }
            Self::InvalidPattern { fault, lost } => {
                let advice = lost.map(|lost| {
                    format!(
                        "a plain string drops the backslash of `\\{lost}`; write a template: `\"\"\"\\{lost}\"\"\"`"
                    )
                });
                let error = error(Code::NotAssignable, format!("this pattern is not valid: {fault}"));
                advice.into_iter().fold(error, Diagnostic::hint)
            }
            Self::ConstructorArguments(constructor) => {
                let message = format!("`{}` takes at most one argument, without a label", w.text(constructor));
                error(Code::ArgumentCount, message).hint("put the items in a tuple: `[1, 2]`")
            }
            Self::ConstructorNeedsTypes { constructor, count } => {
                let (name, example) = (w.text(constructor), if count == 1 { "int" } else { "str, int" });
                error(Code::ArgumentCount, format!("nothing here says what this `{name}` holds"))
                    .hint(format!("write the type arguments, as in `{name}.<{example}>()`"))
            }
            Self::CannotCopy { constructor, source } => error(
                Code::NotAssignable,
                format!("a `{}` cannot be built from `{}`", w.text(constructor), w.show(source)),
            ),
        }
    }
}
