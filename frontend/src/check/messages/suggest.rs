//! Errors about names and keys that do not exist, with guesses at what was meant.

use super::other_languages::{self, look_up};
use crate::check::context::Context;
use crate::check::decl::scope::Symbol;
use crate::check::expr::entry::{COUNT, Step};
use crate::check::library;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, Key};
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::types::{CollectionKind, Type, TypeId};

/// Code longer than this is not quoted in a message.
const MAX_QUOTED: usize = 40;

/// Past this many diagnostics, nobody reads guesses, and making them would take quadratic time.
const MAX_GUESSES: usize = 100;

pub(crate) const EMPTY_HINT: &str =
    "an empty literal has no items to infer from: write its type, as in `let m: mut {str -> int} = {};`";

/// "2 arguments", or "1 to 3 arguments".
pub(crate) fn quantity(least: usize, most: usize, noun: &str) -> String {
    match (least, most) {
        (_, 0) => format!("no {noun}s"),
        (1, 1) => format!("1 {noun}"),
        _ if least == most => format!("{most} {noun}s"),
        _ => format!("{least} to {most} {noun}s"),
    }
}

/// The candidate that `written` is most likely a misspelling of.
pub(crate) fn nearest<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (most, folded) = (written.len() / 3, written.to_lowercase());
    let similar =
        candidates.filter(|candidate| *candidate != written && candidate.len().abs_diff(written.len()) <= most);
    let scored = similar.map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, candidate)| candidate)
}

pub(crate) fn with_nearest<'a>(
    error: Diagnostic,
    written: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match nearest(written, candidates).filter(|_| written.len() <= MAX_QUOTED) {
        Some(meant) => error.hint(format!("did you mean `{meant}`?")),
        None => error,
    }
}

impl Context<'_> {
    /// The code at `span` if it is short enough to quote, else `otherwise`.
    pub fn brief<'s>(&'s self, span: Span, otherwise: &'s str) -> &'s str {
        Some(self.sources.snippet(span))
            .filter(|code| code.len() <= MAX_QUOTED && !code.contains('\n'))
            .unwrap_or(otherwise)
    }

    pub fn undeclared_value(&self, ident: Ident) -> Diagnostic {
        self.undeclared(ident, false, other_languages::VALUES, library::value_names().chain(["true", "false", "null"]))
    }

    pub fn undeclared_type(&self, ident: Ident) -> Diagnostic {
        let primitives = ["int", "float", "str", "bool", "sym", "void", "never", "anything"];
        self.undeclared(ident, true, other_languages::TYPES, library::type_names().chain(primitives))
    }

    fn undeclared(
        &self,
        ident: Ident,
        is_type: bool,
        table: &[(&[&str], &str)],
        built_in: impl Iterator<Item = &'static str>,
    ) -> Diagnostic {
        let name = self.text(ident.name);
        let message = format!("{}`{name}` is not declared", if is_type { "the type " } else { "" });
        let error = Diagnostic::error(Code::NeverDeclared, ident.span, message);
        if let Some(advice) = look_up(table, name).or(name.contains("${").then_some(other_languages::TEMPLATE)) {
            return error.hint(advice);
        }
        if self.diagnostics.len() > MAX_GUESSES {
            return error;
        }
        let declared = self.scopes.names().filter(|&name| {
            let is_value = |symbol| matches!(symbol, Symbol::Variable(_) | Symbol::Function(_));
            self.lookup(name).is_some_and(|definition| is_value(definition.symbol) != is_type)
        });
        with_nearest(error, name, declared.map(|name| self.text(name)).chain(built_in.map(|name| name as &str)))
    }

    /// The error of a key that `member`, a member of the type of `base`, does not have.
    pub fn no_entry(&mut self, base: ExprId, member: TypeId, key: Key, span: Span) -> Diagnostic {
        let step = match key {
            Key::Index(index) => Some(Step::Index(index)),
            Key::Name(name) => Some(Step::Key(name)),
            Key::Computed(key) => self.step_of(self.ty(key)),
        };
        let entry = step.map_or("entry under this key".into(), |step| self.describe_step(step));
        let whole = self.ty(base);
        let noun = match self.types.get(member) {
            _ if whole != member || !matches!(key, Key::Name(_)) => None,
            Type::Str(_) => Some("string"),
            Type::Int(_) | Type::Float(_) => Some("number"),
            Type::Tuple(items) if !items.is_empty() => Some("tuple"),
            Type::Collection(collection) => Some(match collection.kind {
                CollectionKind::List => "list",
                CollectionKind::Set => "set",
                CollectionKind::Dict => "dict",
                CollectionKind::Map => "map",
            }),
            _ => None,
        };
        let message = match member {
            _ if let (Some(noun), Key::Name(name)) = (noun, key) => {
                format!("a {noun} has no method `{}`", self.text(name))
            }
            _ if self.types.has_member(whole, TypeId::OBJECT) => {
                format!("a value of type `{}` may have no {entry}", self.show(whole))
            }
            TypeId::NULL | TypeId::VOID if whole != member => {
                let state = if member == TypeId::NULL { "`null`" } else { "absent" };
                format!("`{}` may be {state}, and then has no {entry}", self.brief(self.span(base), "this"))
            }
            _ => format!("`{}` has no {entry}", self.show(member)),
        };
        let error = self.with_base_hint(Diagnostic::error(Code::NoSuchEntry, span, message), base, member);
        match step {
            _ if error.hint.is_some() => error,
            Some(step)
                if self.types.members(whole).into_iter().any(|other| self.reach(other, step, None).is_some()) =>
            {
                let note = format!("the value is `{}`, and only some of its members have that", self.show(whole));
                let error = error.note(note).hint("find out which it is first, by comparing a tag or with `is <T>`");
                self.with_narrowing_note(error, self.brief(self.span(base), "x"))
            }
            Some(Step::Key(key)) => self.with_key_hint(error, member, self.text(key)),
            _ => error,
        }
    }

    fn with_key_hint(&self, error: Diagnostic, holder: TypeId, key: &str) -> Diagnostic {
        let mut known: Vec<&str> = library::methods(self.types, holder).map(|method| method.name).collect();
        known.extend((self.key_type(holder).is_some()).then_some(COUNT));
        if let Type::Record(entries) = self.types.get(holder) {
            known.extend(entries.iter().map(|&(name, _)| self.text(name)));
        }
        let local =
            look_up(other_languages::ENTRIES, key).and_then(|meant| meant.iter().find(|name| known.contains(name)));
        let error = match self.types.get(holder) {
            _ if let Some(&meant) = local => {
                let call = if meant == COUNT { "" } else { ".(…)" };
                return error.hint(format!("it is called `{meant}` here: write `x.{meant}{call}`"));
            }
            Type::Int(_) | Type::Float(_) if library::value_names().any(|name| name == key) => {
                error.hint(format!("it is a function: `{key}.(x)`"))
            }
            Type::Record(_) => error,
            _ if let Some(advice) = look_up(other_languages::METHODS, key) => return error.hint(advice),
            Type::Collection(map) if map.kind == CollectionKind::Map => {
                error.hint("read a map with `map.[key]` or `map?.[key]`, write with `map.[key] = value`, and use `delete map.[key]`")
            }
            Type::Collection(set) if set.kind == CollectionKind::Set => {
                error.hint("test a set with `set.[item]`, add with `set.[item] = true`, and use `delete set.[item]`")
            }
            _ => error,
        };
        with_nearest(error, key, known.into_iter())
    }

    /// Says how to get past the member of a base that has no entries.
    pub fn with_base_hint(&self, error: Diagnostic, base: ExprId, member: TypeId) -> Diagnostic {
        match member {
            _ if self.types.has_member(self.ty(base), TypeId::OBJECT) => {
                error.hint("find out what it is first, with `is <T>`")
            }
            _ if self.ty(base) == member => error,
            TypeId::NULL => {
                let error = error.hint("read an entry with `?.`, or test with `!= null` first");
                self.with_narrowing_note(error, self.brief(self.span(base), "x"))
            }
            TypeId::VOID => self.with_absence_hint(error, self.ty(base), self.span(base)),
            _ => error,
        }
    }

    /// Says how to get from a value that may be absent or `null`, if `ty` is such, to one that is there.
    pub fn with_absence_hint(&self, error: Diagnostic, ty: TypeId, span: Span) -> Diagnostic {
        let code = self.brief(span, "x");
        if self.types.has_member(ty, TypeId::OBJECT) {
            return error.hint(format!("find out what it is first, as with `{code} is <int>`"));
        }
        if self.types.has_member(ty, TypeId::VOID) {
            let Some((base, key)) = code.rsplit_once('.').filter(|(_, key)| !key.starts_with('(')) else {
                return if ty == TypeId::VOID {
                    error
                } else {
                    error.hint("it may be void: claim a value with `as <T>`")
                };
            };
            let advice = format!(
                "it may be absent: `{base}?.{key}` gives `null` then, and `{base}!.{key}` claims that it is there"
            );
            return error.hint(match key.parse::<u32>() {
                Ok(index) => format!("{advice}; or check `{base}.count > {index}` first"),
                Err(_) => advice,
            });
        }
        if ty != TypeId::NULL && self.types.has_member(ty, TypeId::NULL) {
            let error =
                error.hint(format!("it may be `null`: test `{code} != null` first, or give a fallback with `||`"));
            return self.with_narrowing_note(error, code);
        }
        error
    }

    /// Where a test of `code` would have no effect, says so in place of the advice to make one.
    fn with_narrowing_note(&self, error: Diagnostic, code: &str) -> Diagnostic {
        let root = code.split(['.', '?', '!']).next().and_then(|root| self.lookup(self.names.get(root)?));
        let note = match root.map(|definition| (definition.name, definition.symbol)) {
            Some((name, Symbol::Variable(variable))) if !self.is_narrowable(variable) => {
                format!("no test narrows `{}` here, since another function could assign it", self.text(name))
            }
            _ if code.contains(".[") => "no test narrows an entry of a collection".into(),
            _ => return error,
        };
        error.note(note).hint(format!("copy it first, as in `let value = {code};`, and test the copy"))
    }
}
