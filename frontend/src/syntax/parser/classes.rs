//! Classes and their members. Every word that is special here is an ordinary name elsewhere, and can name a member.

use super::patterns::{EntryShape, FIXED};
use super::recovery::error;
use super::{Items, Jumps, Kind, Parse, Parser};
use crate::source::Span;
use crate::syntax::ast::*;

const NO_INHERITANCE: &str = "give each class the method, and call it through a union: `type Shape = Circle | Square;`";

/// The modifiers before a member or a parameter of `new`, each with where it is written.
#[derive(Default)]
struct WrittenModifiers {
    public: Option<Span>,
    private: Option<Span>,
    readonly: Option<Span>,
    mutates: Option<Span>,
}

impl WrittenModifiers {
    fn meaning(&self) -> Modifiers {
        Modifiers {
            private: self.private.is_some(),
            readonly: self.readonly.is_some(),
            mutates: self.mutates.is_some(),
        }
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn class(&mut self, public: bool) -> Parse<StmtKind<'a>> {
        self.bump();
        let name = self.name()?;
        let type_parameters = self.type_parameters()?;
        let mut is_damaged = self.reject_inheritance();
        let opener = self.token;
        if !self.eat(Kind::OpenBrace) {
            return Err(self.expected_form("`{`", "write `class Point { new (public x: int, public y: int) {} }`"));
        }
        let mut members = Items::new();
        while !matches!(self.token.kind, Kind::CloseBrace | Kind::End) {
            let (first, start) = (self.at, self.token.start);
            if self.eat(Kind::Semicolon) {
                continue;
            }
            let member = self.nested(Self::member).map(|kind| Member { kind, span: self.span_from(start) });
            match member.and_then(|member| self.terminator().map(|()| member)) {
                Ok(member) => members.push(member),
                Err(_) => {
                    self.skip_statement(first);
                    is_damaged = true;
                }
            }
        }
        if !self.eat(Kind::CloseBrace) {
            self.unclosed(opener, Kind::CloseBrace, false)?;
        }
        self.block_end = Some(self.previous_end);
        let members = self.slice(&members);
        Ok(StmtKind::Class(self.alloc(ClassDecl { public, name, type_parameters, members, is_damaged })))
    }

    /// Reports and skips `extends Base` and its relatives. Gives whether there was one.
    fn reject_inheritance(&mut self) -> bool {
        let inherits = self.at_word("extends") || self.at_word("implements") || self.at(Kind::Colon);
        if inherits {
            self.report(error(self.span(), "a class inherits nothing, and implements nothing").hint(NO_INHERITANCE));
            while !matches!(self.token.kind, Kind::OpenBrace | Kind::Semicolon | Kind::End) {
                self.bump();
            }
        }
        inherits
    }

    fn member(&mut self) -> Parse<MemberKind<'a>> {
        let written = self.modifiers(|next| next.is_word())?;
        if self.at_word("new") && self.peek(1) == Kind::OpenParen {
            if let Some(modifier) = written.private.or(written.readonly).or(written.mutates) {
                self.report(error(modifier, "`new` takes no modifier but `public`"));
            }
            return self.constructor().map(MemberKind::Constructor);
        }
        if !self.token.kind.is_word() {
            return Err(self.expected_form("a member", "write a field, `n: int = 0;`, a method, or `new (…) { … }`"));
        }
        self.reject_foreign_member()?;
        let (modifiers, name) = (written.meaning(), self.take_word());
        if matches!(self.token.kind, Kind::OpenParen | Kind::Less) {
            if let Some(modifier) = written.readonly {
                let hint = "leave it out: only a `mut` method can change its object";
                self.report(error(modifier, "only a field can be `readonly`").hint(hint));
            }
            let (type_parameters, function) = (self.type_parameters()?, self.function()?);
            return Ok(MemberKind::Method(modifiers, FunctionDecl { public: false, name, type_parameters, function }));
        }
        self.reject_mut_field(&written);
        let optional = self.at(Kind::QuestionColon);
        if !self.eat(Kind::QuestionColon) && !self.eat(Kind::Colon) {
            return Err(self.expected_form("`:`", "a field is written with its type: `count: int = 0;`"));
        }
        let ty = self.boxed(Self::type_before_equal)?;
        let value = self.within(Jumps::default(), |p| p.after(Kind::Equal, Self::expression))?;
        Ok(MemberKind::Field(Field { modifiers, name, optional, ty, value }))
    }

    /// Takes the words that are followed by what `starts_subject` accepts.
    fn modifiers(&mut self, starts_subject: fn(Kind) -> bool) -> Parse<WrittenModifiers> {
        let mut written = WrittenModifiers::default();
        while starts_subject(self.peek(1)) {
            let has_visibility = written.public.or(written.private).is_some();
            let (is_doubled, place) = match self.spelling(0) {
                "public" => (has_visibility, &mut written.public),
                "private" => (has_visibility, &mut written.private),
                "readonly" => (written.readonly.is_some(), &mut written.readonly),
                "mut" => (written.mutates.is_some(), &mut written.mutates),
                _ => break,
            };
            if is_doubled {
                let message = format!("`{}` repeats or contradicts an earlier modifier", self.spelling(0));
                return Err(self.abandon(error(self.span(), message)));
            }
            *place = Some(self.bump());
        }
        Ok(written)
    }

    fn reject_mut_field(&mut self, written: &WrittenModifiers) {
        if let Some(modifier) = written.mutates {
            let hint =
                "a field is writable unless it is `readonly`; for a writable list or object, write `name: mut T`";
            self.report(error(modifier, "only a method is marked `mut`").hint(hint));
        }
    }

    /// Reports a member that starts as it would in another language.
    fn reject_foreign_member(&mut self) -> Parse<()> {
        let word = self.spelling(0);
        let opens = self.peek(1) == Kind::OpenParen;
        let takes_fields = matches!(self.spelling(2), "public" | "private" | "readonly") && self.peek(3).is_word();
        let (message, hint) = match word {
            "constructor" if opens && takes_fields => {
                ("Counterpoint says `new`, not `constructor`".into(), "write `new (public x: int) { … }`")
            }
            _ if opens
                && matches!(self.spelling(2), "self" | "this")
                && matches!(self.peek(3), Kind::Comma | Kind::CloseParen) =>
            {
                let hint = "leave it out, and write `this.x` in the body; a method that writes is marked `mut`";
                return Err(self.abandon(error(self.token_span(2), "a method does not list its receiver").hint(hint)));
            }
            _ if !self.peek(1).is_word() => return Ok(()),
            "static" => (
                "a class has no `static` members".into(),
                "declare a `function` or a `let` at the top level, beside the class",
            ),
            "function" | "fn" | "def" | "func" | "fun" | "get" | "set" => {
                (format!("a method starts with its name, not with `{word}`"), "write `area(): int { … }`")
            }
            "let" | "var" | "unfixed" | "const" | "val" | "final" => (
                format!("a field starts with its name, not with `{word}`"),
                "write `count: int = 0;`, or `readonly count: int = 0;`",
            ),
            "protected" | "abstract" | "override" | "virtual" => {
                (format!("there is no inheritance, and so no `{word}`"), NO_INHERITANCE)
            }
            "pub" => {
                ("Counterpoint says `public`, not `pub`".into(), "leave it out: members are public unless `private`")
            }
            _ => return Ok(()),
        };
        let diagnostic = error(self.bump(), message).hint(hint);
        Err(self.abandon(diagnostic))
    }

    fn token_span(&self, distance: isize) -> Span {
        let token = self.token_at(distance);
        Span::new(self.file, token.start, token.end)
    }

    fn constructor(&mut self) -> Parse<Constructor<'a>> {
        let keyword = self.bump();
        let parameters = self.within(Jumps::default(), |p| p.bracketed(Self::constructor_parameter))?;
        // Each can be passed by name, so written labels need be in no order.
        let shape =
            |parameter: &ConstructorParameter| EntryShape { keyed: false, ..EntryShape::of(&parameter.binding) };
        self.check_parameter_order(parameters.iter().map(shape))?;
        if !self.at(Kind::OpenBrace) {
            return Err(self.expected_form("a body", "`new` has no result type, and its body may be empty: `{}`"));
        }
        let body = self.within(Jumps { in_function: true, in_loop: false }, Self::block)?;
        Ok(Constructor { keyword, parameters: self.slice(&parameters), body })
    }

    fn constructor_parameter(&mut self) -> Parse<ConstructorParameter<'a>> {
        let written = self.modifiers(|next| next.is_word() || next.is_opener() || next == Kind::Dollar)?;
        let binding = self.entry(FIXED)?;
        self.reject_mut_field(&written);
        let is_field = written.public.or(written.private).is_some();
        if let Some(modifier) = written.readonly.filter(|_| !is_field) {
            let hint = "to make the parameter a field, write `public readonly` or `private readonly`";
            return Err(self.abandon(error(modifier, "only a field can be `readonly`").hint(hint)));
        }
        if is_field && !matches!(binding.pattern.kind, PatternKind::Name { mutable: false, .. }) {
            let message = "a parameter that is also a field must be a plain name, without `var`";
            return Err(self.abandon(error(binding.span, message).hint("the field is writable, as `this.name`")));
        }
        Ok(ConstructorParameter { field: is_field.then(|| written.meaning()), binding })
    }
}
