//! A built-in's signature as people are shown it, in an editor or on the library's page.

use super::{COUNT_TYPE, Constraint, Declaration};
use crate::name::Names;
use crate::source::{FileId, Span};
use crate::syntax::ast::{self, StmtKind, TypeKind};
use crate::syntax::{self, Arena, ParseOptions};

/// The parts of a signature, as text.
#[derive(Default)]
pub struct Outline {
    /// The type of a method's receiver.
    pub receiver: Option<String>,
    /// What a call gives, with its brackets: `<U>(change: \(T) => U)`. A constant has none.
    pub parameters: String,
    pub result: String,
}

impl Declaration {
    /// Parses the signature. `contents`, if given, are the types of the receiver's keys and values, which then stand in
    /// for the type parameters that name them.
    pub fn outline(&self, contents: Option<[&str; 2]>) -> Outline {
        let (arena, text) = (Arena::new(), self.statement());
        let parsed = syntax::parse(&arena, &mut Names::new(), FileId::default(), &text, ParseOptions::default());
        let [ast::Stmt { kind: StmtKind::Function(written), .. }] = parsed.root.statements else {
            return Outline::default();
        };
        let code = |span: Span| &text[span.range()];
        let (receiver, parameters) = written.function.parameters.split_at(usize::from(self.is_method()));
        let receiver = receiver.first().and_then(|receiver| receiver.ty);
        let of_receiver = receiver.map_or([None; 2], key_and_value).map(|ty| ty.map(|ty| code(ty.span)));

        let mut replacements = vec![(COUNT_TYPE, "int")];
        replacements
            .extend(of_receiver.into_iter().zip(contents.into_iter().flatten()).filter_map(|(a, b)| Some((a?, b))));
        let show = |span| replace_words(code(span), &replacements);
        let own =
            written.type_parameters.iter().filter(|parameter| !of_receiver.contains(&Some(code(parameter.name.span))));
        let own = own.map(|parameter| {
            let bound = parameter.bound.filter(|bound| Constraint::named(code(bound.span)).is_none());
            show(bound.map_or(parameter.name.span, |bound| parameter.name.span.to(bound.span)))
        });
        let own = own.collect::<Vec<_>>().join(", ");
        let parameters = parameters.iter().map(|parameter| show(parameter.span)).collect::<Vec<_>>().join(", ");
        Outline {
            receiver: receiver.map(|ty| show(ty.span)),
            parameters: match own.as_str() {
                _ if self.is_constant() => String::new(),
                "" => format!("({parameters})"),
                _ => format!("<{own}>({parameters})"),
            },
            result: written.function.result.map_or("void".into(), |ty| show(ty.span)),
        }
    }
}

/// What is written for the keys and the values of a collection type.
fn key_and_value<'a>(ty: &'a ast::Type<'a>) -> [Option<&'a ast::Type<'a>>; 2] {
    match ty.kind {
        TypeKind::Mut(inner) => key_and_value(inner),
        TypeKind::List(value) | TypeKind::Dict(value) => [None, Some(value)],
        TypeKind::Set(key) => [Some(key), None],
        TypeKind::Map { key, value } => [Some(key), Some(value)],
        _ => [None; 2],
    }
}

/// Replaces the names of types, adding parentheses where a suffix would otherwise bind too tightly.
fn replace_words(mut text: &str, replacements: &[(&str, &str)]) -> String {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut replaced = String::new();
    while let Some(start) = text.find(is_word) {
        let end = text[start..].find(|character| !is_word(character)).map_or(text.len(), |length| start + length);
        replaced += &text[..start];
        let word = &text[start..end];
        let new = replacements.iter().find(|(old, _)| *old == word).map_or(word, |(_, new)| new);
        text = &text[end..];
        let is_grouped = text.starts_with(['[', '?', '{']) && new.contains(' ') && !new.ends_with(']');
        replaced.extend(if is_grouped { ["(", new, ")"] } else { ["", new, ""] });
    }
    replaced + text
}
