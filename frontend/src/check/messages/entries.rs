//! Errors about reading and writing the entries of a value.

use super::hints::EMPTY_HINT;
use super::other_languages::{self, look_up};
use super::spelling::{respelling, with_nearest};
use super::wording::{Problem, Wording};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, Key};
use crate::source::Span;
use crate::types::{COUNT, ClassMember, CollectionKind, Step, Type, TypeId};

pub(crate) enum EntryError {
    /// `member`, of the type of `base`, lacks the key. `others_have_it` speaks of the other members.
    Missing {
        base: ExprId,
        member: TypeId,
        key: Key,
        others_have_it: bool,
    },
    /// A computed key that is sure to find nothing. The language makes this an error at run time, so it is a warning.
    NeverFound {
        base: ExprId,
        holders: TypeId,
        key: Key,
    },
    NotIndexable {
        base: ExprId,
        member: TypeId,
    },
    WrongKeyType {
        holder: TypeId,
        found: TypeId,
        expected: TypeId,
    },
    OptionalWrite,
    CountWrite,
    /// A change to something other than a `mut` collection. `list` is the type that would do in place of a tuple.
    Immutable {
        value: ExprId,
        list: Option<TypeId>,
    },
    DeleteFromList,
}

impl Problem for EntryError {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        match self {
            Self::Missing { base, member, key, others_have_it } => {
                let (message, note) = w.lacks_entry(base, member, key);
                let error =
                    note.into_iter().fold(Diagnostic::error(Code::NoSuchEntry, span, message), Diagnostic::note);
                let error = w.with_base_hint(error, base, member);
                match w.step_of(key) {
                    _ if error.hint.is_some() => error,
Some(Step::Key(_)) if w.class_named_at(w.span(base)).is_some() => error.hint(format!("a class has no `static` members: make an object with `{}.(…)`, or declare a `function` beside the class", w.quote(w.span(base), "C"))),
                    Some(_) if others_have_it => {
                        let error = error.hint("find out which it is first, by comparing a tag or with `is <T>`");
                        w.with_narrowing_note(error, w.span(base))
                    }
                    Some(Step::Key(key)) => w.with_key_hint(error, member, w.text(key)),
                    Some(Step::Index(_)) | None => error,
                }
            }
            Self::NeverFound { base, holders, key } => {
                Diagnostic::warning(Code::NoSuchEntry, span, w.lacks_entry(base, holders, key).0)
                    .note("this raises VoidError when it runs")
            }
            Self::NotIndexable { base, member } => {
                let has = if w.ty(base) == member && member != TypeId::OBJECT { "has" } else { "may have" };
                let message = format!("a value of type `{}` {has} no entries to look up", w.show(w.ty(base)));
                w.with_base_hint(Diagnostic::error(Code::InvalidOperation, span, message), base, member)
            }
            Self::WrongKeyType { holder, found, expected } => {
                let [holder, shown, needed] = [holder, found, expected].map(|ty| w.show(ty));
                let message = format!("a key of `{holder}` must be `{needed}`, but this is `{shown}`");
                let error = Diagnostic::error(Code::NotSubtype, span, message);
                match w.types.get(found) {
                    Type::Str(_) if expected == TypeId::SYM => error.hint(
                        "records and dicts are keyed by atoms, such as `.name`; for string keys use a map, `{str -> T}`",
                    ),
                    _ if expected == TypeId::NEVER => error.hint(EMPTY_HINT),
                    Type::Float(_) if expected == TypeId::INT => error.hint("convert it with `int x`"),
                    _ => w.with_absence_hint(error, found, span),
                }
            }
            Self::OptionalWrite => {
                Diagnostic::error(Code::InvalidOperation, span, "`?.` can read an entry, but not write one")
            }
            Self::CountWrite => Diagnostic::error(Code::Immutable, span, "a count cannot be assigned"),
            Self::Immutable { value, list: None } => w.immutable(value, span),
            Self::Immutable { value, list: Some(list) } => w.immutable(value, span).hint(format!(
                "for a list, give the variable the type `{}`, or copy with `List.(tuple)`",
                w.show(list)
            )),
            Self::DeleteFromList => {
                Diagnostic::error(Code::InvalidOperation, span, "`delete` is for maps, sets and dicts")
                    .hint("remove an item from a list with `list.remove_at.(index)`")
            }
        }
    }
}

impl Wording<'_> {
    fn step_of(&self, key: Key) -> Option<Step> {
        key.step(self.program, self.types, self.names)
    }

    /// Says that the key does not exist, and why if the type does not make that plain.
    fn lacks_entry(&self, base: ExprId, member: TypeId, key: Key) -> (String, Option<String>) {
        let base_type = self.ty(base);
        let message = match key {
            Key::Index(index) => self.no_such_entry(base_type, Step::Index(index)),
            Key::Name(name) => self.no_such_entry(base_type, Step::Key(name)),
            Key::Computed(_) if let Some(step) = self.step_of(key) => self.no_such_entry(base_type, step),
            Key::Computed(key) => {
                let is_index = self.types.int_part(self.ty(key)).is_some();
                self.does_not_exist(base_type, is_index, &self.show(self.ty(key)))
            }
        };
        let note = match member {
            _ if base_type == member || self.types.has_member(base_type, TypeId::OBJECT) => None,
            TypeId::NULL | TypeId::VOID => {
                let state = if member == TypeId::NULL { "`null`" } else { "absent" };
                Some(format!("`{}` may be {state}", self.quote(self.span(base), "this")))
            }
            _ => Some(format!("it is missing from `{}`", self.show(member))),
        };
        (message, note)
    }

    pub(super) fn no_such_entry(&self, ty: TypeId, step: Step) -> String {
        match step {
            Step::Index(index) => self.does_not_exist(ty, true, &index.to_string()),
            Step::Key(key) => self.does_not_exist(ty, false, self.text(key)),
        }
    }

    /// The language's specification fixes this sentence, capital and full stop included.
    fn does_not_exist(&self, ty: TypeId, is_index: bool, key: &str) -> String {
        format!("{} `{key}` does not exist on type `{}`.", if is_index { "Index" } else { "Property" }, self.show(ty))
    }

    fn with_key_hint(&self, error: Diagnostic, holder: TypeId, key: &str) -> Diagnostic {
        let mut known: Vec<&str> = self.library().methods(self.types.get(holder)).map(|method| method.name()).collect();
        known.extend((self.types.key_type(holder).is_some()).then_some(COUNT));
        if let Some(class) = self.types.as_class(holder) {
            let is_standard = |own: &ClassMember| self.sources.path(own.span.file).starts_with("<std:");
            let error = error.hint(if self.types.class(class.id).members().iter().any(is_standard) {
                format!("it has `{}`", self.visible_members(holder).collect::<Vec<_>>().join("`, `"))
            } else {
                format!("a field is declared in its class, as in `{key}: T = …;`")
            });
            let error = with_nearest(error, key, self.visible_members(holder));
            return if self.declarations.classes.current == Some(class.id) {
                self.with_constructor_hint(error, class.id)
            } else {
                error
            };
        }
        if let Type::Record(entries) = self.types.get(holder) {
            known.extend(entries.iter().map(|&(name, _)| self.text(name)));
        }
        let local =
            look_up(other_languages::ENTRIES, key).and_then(|meant| meant.iter().find(|name| known.contains(name)));
        let error = match self.types.get(holder) {
            _ if local.is_some() && matches!(key, "min" | "max") => return error.hint(other_languages::EXTREME),
            _ if let Some(&meant) = local => {
                let call = if meant == COUNT { "" } else { ".(…)" };
                let fix = respelling(&error, key, meant);
                return error.hint(format!("it is called `{meant}` here: write `x.{meant}{call}`")).fix(fix);
            }
            Type::Int(_) | Type::Float(_) if self.library().value_names().any(|name| name == key) => {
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

    /// The error of changing `value`, which is not a `mut` collection.
    fn immutable(&self, value: ExprId, span: Span) -> Diagnostic {
        let ty = self.ty(value);
        let error = |message: String| Diagnostic::error(Code::Immutable, span, message);
        let (shown, code) = (self.show(ty), self.quote(self.span(value), "old"));
        let is_mutable = |&member: &TypeId| matches!(self.types.get(member), Type::Collection(own) if own.mutable);
        match self.types.get(ty) {
            Type::Str(_) => error("a string cannot be changed".into()).hint("build a new one with a template"),
            Type::Record(_) => error("a record cannot be changed".into())
                .hint(format!("build a new one, as in `[##{code}, key= value]`; for something that changes in place, declare a `class`")),
            Type::Tuple(_) => error(format!("`{shown}` is a tuple, which cannot be changed"))
                .hint("for a list, give the variable a type such as `mut int[]`, or copy with `List.(tuple)`"),
            Type::Collection(_) => {
                error(format!("`{shown}` is read-only")).hint(format!("declare it as `mut {shown}`"))
            }
            Type::Union(members) if members.iter().all(is_mutable) => {
                let message = format!("a write needs one collection type, but this is the union `{shown}`");
                Diagnostic::error(Code::InvalidOperation, span, message).hint("narrow it first, as with `is <T>`")
            }
            _ => error(format!("`{shown}` is not one `mut` collection")).hint("narrow it first, as with `is <T>`"),
        }
    }
}
