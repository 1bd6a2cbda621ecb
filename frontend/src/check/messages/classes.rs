//! Errors about classes and their members, and what to add to other errors where an object is the cause.

use super::wording::{Problem, Wording};
use crate::check::symbols::{Origin, Symbol};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::hir::{ExprId, ExprKind, FunctionId, FunctionKind, Key};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{quoted_key, quoted_name};
use crate::types::{ClassId, ClassMember, Type, TypeId};

/// What other languages call a constructor.
const FOREIGN_CONSTRUCTORS: [&str; 4] = ["constructor", "__init__", "init", "initialize"];

/// An error is matched against this many of the latest reads whose narrowing had ended.
const MAX_LAPSED_READS: usize = 32;

pub(crate) enum ClassError {
    MemberTwice {
        first: ClassMember,
    },
    SecondConstructor {
        first: Span,
    },
    NoInitialValue(ClassId, Name),
    /// `this` in an initialiser, or in a default of `new`.
    ThisTooEarly,
    Private {
        class: TypeId,
        member: ClassMember,
    },
    /// A field is written, or a `mut` method named, through `object`, which may be of the read-only type `class`.
    ReadOnly {
        object: ExprId,
        class: TypeId,
        member: ClassMember,
    },
    WritesReadonly(ClassMember),
    /// A field of a class of a standard module is written from outside that module.
    WritesStandard(Name),
    WritesMethod(ClassMember),
    DeletesRequired(ClassMember),
    /// Two classes of a union have a method of this name, with different parameters.
    UnlikeMethods {
        name: Name,
        classes: [TypeId; 2],
    },
    /// The name is a method in one member of a union, but an entry in `holder`.
    NotAMethod {
        name: Name,
        holder: TypeId,
    },
    /// A record pattern names a method.
    MethodInPattern(Name),
    NotIterable(TypeId),
}

/// What ended the narrowing of a writable field.
#[derive(Clone, Copy)]
pub(crate) struct Lapse {
    pub cause: LapseCause,
    pub span: Span,
    /// It may have happened in an earlier iteration of a loop.
    pub in_loop: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum LapseCause {
    Call,
    Write,
    Function,
    Default,
}

impl Problem for ClassError {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |code, message: String| Diagnostic::error(code, span, message);
        let unwritable = |member: ClassMember, what: &str| {
            error(Code::Immutable, format!("`{}` is {what}", w.text(member.name)))
                .secondary(member.span, "declared here")
        };
        match self {
            Self::MemberTwice { first } => {
                error(Code::DeclaredTwice, format!("`{}` is declared twice in this class", w.text(first.name)))
                    .secondary(first.span, "first declared here")
            }
            Self::SecondConstructor { first } => error(Code::DeclaredTwice, "a class has at most one `new`".into())
                .secondary(first, "first declared here")
                .hint("give parameters defaults, or write a function that calls the class"),
            Self::NoInitialValue(class, name) => {
                let name = w.text(name);
                let error = error(Code::NotInitialised, format!("the field `{name}` has no initial value")).hint(format!(
                    "write `{name}: T = …;`, or `{name}?: T;` to start absent, or take it as `new (public {name}: T) {{}}`"
                ));
                w.with_constructor_hint(error, class)
            }
            Self::ThisTooEarly => {
                error(Code::UsedTooEarly, "`this` is used before the object has all its fields".into())
                    .hint("an initialiser or a default can use the parameters of `new`; use `this` in its body")
            }
            Self::Private { class, member } => {
                let class = w.types.as_class(class).map_or("", |class| w.text(w.types.class(class.id).name));
                error(Code::NoSuchEntry, format!("`{}` is private to `{class}`", w.text(member.name)))
                    .secondary(member.span, "declared here")
            }
            Self::ReadOnly { object, class, member } => {
                let (name, shown) = (w.text(member.name), w.show(class));
                let message = match member.field() {
                    Some(_) => format!("`{name}` cannot be written through `{shown}`, which is read-only"),
                    None => format!("`{name}` is a `mut` method, but `{shown}` is read-only"),
                };
                w.with_mut_hint(error(Code::Immutable, message), object, class)
            }
            Self::WritesReadonly(member) => unwritable(member, "`readonly`, so it cannot be written")
                .hint("it gets its value from its initialiser, or as a parameter of `new`"),
            Self::WritesStandard(name) => {
                error(Code::Immutable, format!("`{}` cannot be written: only its class changes it", w.text(name)))
            }
            Self::WritesMethod(member) => unwritable(member, "a method, so it cannot be written")
                .hint("for behaviour that changes, declare a field of a function type"),
            Self::DeletesRequired(member) => unwritable(member, "a required field, so it cannot be deleted")
                .hint(format!("declare it as optional: `{}?: T;`", w.text(member.name))),
            Self::UnlikeMethods { name, classes } => {
                let [first, other] = classes.map(|class| w.show(class));
                let message = format!("`{}` has other parameters in `{other}` than in `{first}`", w.text(name));
                let declarations = classes.iter().filter_map(|&class| w.types.class_member(class, name));
                declarations
                    .fold(error(Code::NoSuchEntry, message), |error, own| error.secondary(own.span, "declared here"))
                    .hint("declare the same parameters in each class, or find out which it is first, with `is <T>`")
            }
            Self::NotAMethod { name, holder } => {
                let message =
                    format!("`{}` is a method of some members, but not of `{}`", w.text(name), w.show(holder));
                error(Code::NoSuchEntry, message).hint("find out which it is first, with `is <T>`")
            }
            Self::MethodInPattern(name) => {
                error(Code::NoSuchEntry, format!("`{}` is a method, and a pattern takes only fields", w.text(name)))
            }
            Self::NotIterable(class) => {
                error(Code::InvalidOperation, format!("`for` cannot loop over `{}`", w.show(class)))
                    .hint("give the class a method `mut next(): T?`, which gives `null` at the end")
            }
        }
    }
}

impl Wording<'_> {
    /// Says where to write the `mut` that `object`, of the read-only type `class`, lacks.
    pub(super) fn with_mut_hint(&self, error: Diagnostic, object: ExprId, class: TypeId) -> Diagnostic {
        let object = self.program.unconverted(object);
        let shown = self.show(class);
        match self.program.exprs[object].kind {
            ExprKind::Variable(id) => {
                let variable = &self.program.variables[id];
                let (name, declared) = (variable.name.map_or("x", |name| self.text(name)), self.show(variable.ty));
                let wanted =
                    if declared.contains('|') { format!("mut ({declared})") } else { format!("mut {declared}") };
                let hint = match self.declarations.variables[id].origin {
                    Origin::Receiver => return self.with_mut_method_hint(error, variable.owner),
                    _ if self.types.has_member(variable.ty, TypeId::OBJECT) => {
                        format!("test it with `is <mut {shown}>`")
                    }
                    _ if matches!(self.types.get(variable.ty), Type::Parameter(_)) => {
                        format!("give `{declared}` a `mut` bound: `<{declared} narrows mut {shown}>`")
                    }
                    Origin::Parameter => format!("declare the parameter as `{name}: {wanted}`"),
                    Origin::Annotated => format!("declare it as `{name}: {wanted}`"),
                    Origin::Loop => writable_items(&declared),
                    Origin::Inferred => format!("where its value comes from, write the type as `mut {shown}`"),
                };
                error.secondary(variable.span, format!("declared as `{declared}`")).hint(hint)
            }
            ExprKind::Access { base, key: Key::Name(name), .. }
                if let Some(field) = self.types.class_member(self.ty(base), name) =>
            {
                error.secondary(field.span, "declared here").hint(format!("give the field the type `mut {shown}`"))
            }
            ExprKind::Access { base, .. } if matches!(self.types.get(self.ty(base)), Type::Collection(_)) => {
                error.hint(writable_items(&self.show(self.ty(object))))
            }
            _ => error.hint(format!("where it comes from, write the type as `mut {shown}`")),
        }
    }

    fn with_mut_method_hint(&self, error: Diagnostic, method: FunctionId) -> Diagnostic {
        let path = self.program.functions[method].name.map_or("", |name| self.text(name));
        match path.rsplit('.').next().unwrap_or(path) {
            name if FOREIGN_CONSTRUCTORS.contains(&name) => error
                .hint(format!("the constructor is written `new (…) {{ … }}`; a method that writes is `mut {name}(…)`")),
            name => error
                .hint(format!("mark the method as one that changes its object: `mut {name}(…)`"))
                .fix(Fix::insert_before(self.program.functions[method].span, "mut ")),
        }
    }

    /// Points out a method that was probably meant to be the constructor.
    pub(super) fn with_constructor_hint(&self, error: Diagnostic, class: ClassId) -> Diagnostic {
        let definition = self.types.class(class);
        let constructor = self.declarations.classes.by_id.get(&class).map(|info| info.constructor);
        let takes_arguments =
            constructor.is_some_and(|new| !self.program.signature(new, self.types).parameters.is_empty());
        let mut foreign = FOREIGN_CONSTRUCTORS.iter().filter_map(|name| definition.member(self.names.get(name)?));
        match foreign.find(|member| member.field().is_none() && !takes_arguments) {
            Some(method) => error.secondary(method.span, "this is an ordinary method").hint(
                "the constructor is written `new (public x: int) { … }`, where `public` makes a parameter a field",
            ),
            None => error,
        }
    }

    /// The class that the name at `callee` means.
    pub(super) fn class_named_at(&self, callee: Span) -> Option<ClassId> {
        let Symbol::Function(function) = self.lookup(self.names.get(self.sources.snippet(callee))?)?.symbol else {
            return None;
        };
        self.declarations.classes.by_constructor.get(&function).copied()
    }

    /// The names of the members of a class that the code being checked may use.
    pub(super) fn visible_members(&self, holder: TypeId) -> impl Iterator<Item = &str> {
        let id = self.types.as_class(holder).map(|class| class.id);
        let members = id.into_iter().flat_map(|id| self.types.class(id).members());
        members.filter(move |own| own.public || id == self.declarations.classes.current).map(|own| self.text(own.name))
    }

    /// For a name that is not declared: how to reach the object or the member that was probably meant, and the code
    /// for it if there is any.
    pub(super) fn receiver_hint(&self, name: Name) -> Option<(String, Option<String>)> {
        let class = self.types.class(self.declarations.classes.current?);
        match self.text(name) {
            text if class.member(name).is_some() => {
                let code = format!("this.{}", quoted_key(text));
                Some((format!("a member is reached through its object: `this.{text}`"), Some(code)))
            }
            text @ ("self" | "Self") => {
                let code = if text == "self" { "this".into() } else { quoted_name(self.text(class.name)).into_owned() };
                Some(("in a method the object is `this`, and its type is the name of the class".into(), Some(code)))
            }
            "super" => {
                Some(("there is no inheritance: keep the other object in a field, and call its methods".into(), None))
            }
            _ => None,
        }
    }

    /// Says how to get from `found` to `expected`, if an object is why the one is not the other.
    pub(super) fn with_object_hint(
        &self,
        error: Diagnostic,
        value: ExprId,
        found: TypeId,
        expected: TypeId,
    ) -> Diagnostic {
        let is_record = |ty| self.types.members(ty).iter().any(|&own| matches!(self.types.get(own), Type::Record(_)));
        let wanted: Vec<_> =
            self.types.members(expected).into_iter().filter_map(|own| self.types.as_class(own)).collect();
        for member in self.types.members(found).into_iter().filter(|&own| !self.types.has_member(expected, own)) {
            let Some(class) = self.types.as_class(member) else { continue };
            match wanted.iter().find(|other| other.id == class.id) {
                Some(other) if other.arguments != class.arguments => {
                    return error.note("the type arguments of a class must be the very same");
                }
                Some(other) if other.mutable && !class.mutable => {
                    let error = error.note("a read-only object cannot become `mut`");
                    return if self.ty(value) == found { self.with_mut_hint(error, value, member) } else { error };
                }
                None if wanted
                    .iter()
                    .any(|other| self.types.class(other.id).name == self.types.class(class.id).name) =>
                {
                    return error.note("these are two classes of one name, declared in different places");
                }
                None if is_record(expected) => {
                    return error.hint("an object is not a record: copy its fields, as in `[x= object.x]`");
                }
                Some(_) | None => {}
            }
        }
        match wanted.first().filter(|_| is_record(found)) {
            Some(class) => error.hint(format!(
                "a record is not an object: make one with `{}.(…)`",
                self.text(self.types.class(class.id).name)
            )),
            None => error,
        }
    }

    /// If a type error is about one of these reads, whose narrowing had ended: names what ended it.
    pub(crate) fn with_lapse(&self, error: Diagnostic, reads: &[(Span, Lapse)]) -> Diagnostic {
        let is_beside = |read: Span| {
            let gap = Span { start: read.end.min(error.span.end), end: read.start.max(error.span.start), ..read };
            let is_punctuation = |character: char| character.is_whitespace() || ".?!()[".contains(character);
            read.file == error.span.file
                && (gap.start >= gap.end || self.sources.snippet(gap).chars().all(is_punctuation))
        };
        let is_type_error = matches!(
            error.code,
            Code::InvalidOperation | Code::NotSubtype | Code::NotAssignable | Code::NoSuchEntry | Code::NotCallable
        );
        let mut latest = reads.iter().rev().take(MAX_LAPSED_READS);
        let Some(&(read, lapse)) = latest.find(|(read, _)| is_type_error && is_beside(*read)) else { return error };
        let (code, place) = (self.quote(read, "object.field"), if lapse.in_loop { " in this loop" } else { "" });
        let (reason, label) = match lapse.cause {
            LapseCause::Call => {
                let call = match self.quote(lapse.span, "") {
                    "" => "a call".to_owned(),
                    call if call.ends_with(')') => format!("the call `{call}`"),
                    iterator => format!("the call of `next` on `{iterator}`"),
                };
                (format!("ended at {call}{place}, which may change it"), Some("this ends the narrowing"))
            }
            LapseCause::Write => {
                let write = self.quote(lapse.span, "the field");
                (
                    format!("ended at the change to `{write}`{place}, which may be the same field"),
                    Some("this ends the narrowing"),
                )
            }
            LapseCause::Function if self.program.functions[self.function].kind == FunctionKind::Lambda => {
                ("does not hold in a lambda, which may run later".into(), None)
            }
            LapseCause::Function => ("does not hold in another function, which may run later".into(), None),
            LapseCause::Default => ("does not hold in a default".into(), None),
        };
        let error = Diagnostic {
            message: format!("{}: the narrowing of `{code}` {reason}", error.message.trim_end_matches('.')),
            ..error
        };
        let error = label.into_iter().fold(error, |error, label| error.secondary(lapse.span, label));
        error.hint(format!(
            "copy it first, as in `let value = {code};`, and test the copy; or make the field `readonly`"
        ))
    }
}

/// Says how to write a collection of writable objects, whose read-only type is `item`.
fn writable_items(item: &str) -> String {
    let item = if item.contains('|') { format!("({item})") } else { item.to_owned() };
    format!("give the items a `mut` of their own, as in `mut (mut {item})[]` or `{{str -> mut {item}}}`")
}
