//! Errors about names and keys that do not exist, with guesses at what was meant.

use super::context::Context;
use super::entry::{COUNT, Step};
use super::library;
use super::scope::Symbol;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, Key};
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::types::{CollectionKind, Type, TypeId};

/// Code longer than this is not quoted in a message.
const MAX_QUOTED: usize = 40;

/// Past this many diagnostics, nobody reads guesses, and making them would take quadratic time.
const MAX_GUESSES: usize = 100;

/// Values that other languages have, and what to write here.
const FOREIGN_VALUES: &[(&[&str], &str)] = &[
    (&["True", "TRUE"], "write `true`"),
    (&["False", "FALSE"], "write `false`"),
    (&["None", "nil", "undefined", "NULL", "Nothing"], "write `null`"),
    (&["len", "length", "size"], "read the count with `value.count`"),
    (&["console", "println", "puts", "printf", "echo"], "write a line with `print.(value)`"),
    (&["Math", "math"], "the number functions need no prefix: `sqrt.(x)`, `floor.(x)`, `PI`"),
    (&["range"], "count with `for i from 0 to n do { … }`"),
    (&["pow"], "raise to a power with `a ^ b`"),
    (&["input", "readline"], "read a line with `read_line.()`"),
    (
        &["String", "string", "to_string", "tostring", "format"],
        "turn a value into text with a template: `\"\"\"{{ value }}\"\"\"`",
    ),
    (&["JSON", "json"], "use `parse_json.<T>(text)` and `to_json.(value)`"),
    (&["Array", "Vec", "list"], "build a list with `List.<T>()`"),
    (&["this", "self"], "functions have no receiver: pass the value as a parameter"),
];

const FOREIGN_TYPES: &[(&[&str], &str)] = &[
    (&["string", "String", "char"], "write `str`"),
    (&["number", "Number"], "write `int` or `float`"),
    (&["integer", "Int", "Integer", "long", "i32", "i64", "usize"], "write `int`"),
    (&["u8", "byte"], "write the range: `0 ... 255`"),
    (&["double", "Float", "f32", "f64"], "write `float`"),
    (&["boolean", "Bool", "Boolean"], "write `bool`"),
    (&["any", "Any", "unknown"], "write `anything`"),
    (&["obj", "object"], "write `Object`"),
    (&["Array", "Vec", "list"], "a list of `T` is `T[]`"),
    (&["Option", "Optional", "Maybe"], "a `T` or `null` is `T?`"),
    (&["HashMap", "dict", "map"], "a map is `{K -> V}`"),
];

/// Entries that other languages have, each with those here that may do instead.
const FOREIGN_ENTRIES: &[(&[&str], &[&str])] = &[
    (&["length", "len", "size"], &[COUNT]),
    (&["push", "add", "push_back"], &["append"]),
    (&["includes", "has", "contains", "contains_key", "containsKey"], &["contains", "has"]),
    (&["indexOf", "index", "find", "index_of"], &["index_of", "find"]),
    (&["reduce"], &["fold"]),
    (&["substring", "substr"], &["slice"]),
    (&["strip"], &["trim"]),
    (&["toUpperCase", "to_uppercase"], &["upper"]),
    (&["toLowerCase", "to_lowercase"], &["lower"]),
    (&["splitlines"], &["lines"]),
    (&["remove", "splice"], &["remove_at"]),
];

/// "2 arguments", or "1 to 3 arguments".
pub(super) fn quantity(least: usize, most: usize, noun: &str) -> String {
    match (least, most) {
        (_, 0) => format!("no {noun}s"),
        (1, 1) => format!("1 {noun}"),
        _ if least == most => format!("{most} {noun}s"),
        _ => format!("{least} to {most} {noun}s"),
    }
}

/// The candidate that `written` is most likely a misspelling of.
pub(super) fn nearest<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (most, folded) = (written.len() / 3, written.to_lowercase());
    let similar =
        candidates.filter(|candidate| *candidate != written && candidate.len().abs_diff(written.len()) <= most);
    let scored = similar.map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, candidate)| candidate)
}

pub(super) fn with_nearest<'a>(
    error: Diagnostic,
    written: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match nearest(written, candidates).filter(|_| written.len() <= MAX_QUOTED) {
        Some(meant) => error.hint(format!("did you mean `{meant}`?")),
        None => error,
    }
}

fn look_up<T: Copy>(table: &[(&[&str], T)], name: &str) -> Option<T> {
    table.iter().find(|(names, _)| names.contains(&name)).map(|&(_, advice)| advice)
}

impl Context<'_> {
    /// The code at `span` if it is short enough to quote, else `otherwise`.
    pub fn brief<'s>(&'s self, span: Span, otherwise: &'s str) -> &'s str {
        Some(self.sources.snippet(span))
            .filter(|code| code.len() <= MAX_QUOTED && !code.contains('\n'))
            .unwrap_or(otherwise)
    }

    pub fn undeclared_value(&self, ident: Ident) -> Diagnostic {
        self.undeclared(ident, false, FOREIGN_VALUES, library::value_names().chain(["true", "false", "null"]))
    }

    pub fn undeclared_type(&self, ident: Ident) -> Diagnostic {
        let primitives = ["int", "float", "str", "bool", "sym", "void", "never", "anything"];
        self.undeclared(ident, true, FOREIGN_TYPES, library::type_names().chain(primitives))
    }

    fn undeclared(
        &self,
        ident: Ident,
        is_type: bool,
        foreign: &[(&[&str], &str)],
        built_in: impl Iterator<Item = &'static str>,
    ) -> Diagnostic {
        let name = self.text(ident.name);
        let message = format!("{}`{name}` is not declared", if is_type { "the type " } else { "" });
        let error = Diagnostic::error(Code::NeverDeclared, ident.span, message);
        if let Some(advice) = look_up(foreign, name) {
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
        let message = match member {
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
                error.note(note).hint("find out which it is first, by comparing a tag or with `is <T>`")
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
        let local = look_up(FOREIGN_ENTRIES, key).and_then(|meant| meant.iter().find(|name| known.contains(name)));
        let error = match self.types.get(holder) {
            _ if let Some(meant) = local => return error.hint(format!("it is called `{meant}` here")),
            Type::Collection(map) if map.kind == CollectionKind::Map => {
                error.hint("read a map with `map.[key]` or `map?.[key]`, write with `map.[key] = value`, and use `delete map.[key]`")
            }
            Type::Collection(set) if set.kind == CollectionKind::Set => {
                error.hint("test a set with `set.[item]`, add with `set.[item] = true`, and use `delete set.[item]`")
            }
            Type::Int(_) | Type::Float(_) if library::value_names().any(|name| name == key) => {
                error.hint(format!("it is a function: `{key}.(x)`"))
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
            TypeId::NULL => error.hint("read an entry with `?.`, or test with `!= null` first"),
            TypeId::VOID => self.with_absence_hint(error, TypeId::VOID, self.span(base)),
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
                return error;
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

    /// Explains why a test may have had no effect.
    fn with_narrowing_note(&self, error: Diagnostic, code: &str) -> Diagnostic {
        let root = code.split(['.', '?', '!']).next().and_then(|root| self.lookup(self.names.get(root)?));
        match root.map(|definition| (definition.name, definition.symbol)) {
            Some((name, Symbol::Variable(variable))) if !self.is_narrowable(variable) => error.note(format!(
                "no test narrows `{}` here, since another function could assign it; copy it to a fixed variable first",
                self.text(name)
            )),
            _ if code.contains(".[") => {
                error.note("no test narrows an entry of a collection; copy it to a variable first")
            }
            _ => error,
        }
    }
}
