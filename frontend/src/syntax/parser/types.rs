//! Type expressions.

use smallvec::smallvec;

use super::patterns::EntryShape;
use super::recovery::error;
use super::{Items, Kind, Parse, Parser};
use crate::diagnostic::Fix;
use crate::syntax::ast::*;

fn shape(entry: &TypeEntry<'_>) -> EntryShape {
    let span = entry.key.map_or(entry.ty.span, |key| key.span.to(entry.ty.span));
    EntryShape { keyed: entry.key.is_some(), optional: entry.optional, span }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn ty(&mut self) -> Parse<Type<'a>> {
        self.joined(Kind::Pipe, TypeKind::Union, |p| p.joined(Kind::Amp, TypeKind::Intersection, Self::type_term))
    }

    /// A type that `=` follows, so that `int?= 1` is `int? = 1`.
    pub(super) fn type_before_equal(&mut self) -> Parse<Type<'a>> {
        let outer = std::mem::replace(&mut self.equal_follows_type, true);
        let ty = self.ty();
        self.equal_follows_type = outer;
        ty
    }

    fn joined(
        &mut self,
        operator: Kind,
        join: fn(&'a [Type<'a>]) -> TypeKind<'a>,
        member: impl Fn(&mut Self) -> Parse<Type<'a>>,
    ) -> Parse<Type<'a>> {
        let first = member(self)?;
        if !self.at(operator) {
            return Ok(first);
        }
        let mut members: Items<_> = smallvec![first];
        while self.eat(operator) {
            members.push(member(self)?);
        }
        Ok(Type { kind: join(self.slice(&members)), span: self.span_from(first.span.start) })
    }

    /// A primary type with its suffixes, or `mut` and such a term.
    fn type_term(&mut self) -> Parse<Type<'a>> {
        self.nested(|p| {
            let start = p.token.start;
            let mut kind = match p.after(Kind::Mut, Self::type_term)? {
                Some(inner) => TypeKind::Mut(inner),
                None => p.primary_type()?,
            };
            loop {
                let ty = Type { kind, span: p.span_from(start) };
                match p.type_suffix(ty)? {
                    Some(longer) => kind = longer,
                    None => return Ok(ty),
                }
            }
        })
    }

    fn type_suffix(&mut self, base: Type<'a>) -> Parse<Option<TypeKind<'a>>> {
        Ok(Some(match (self.token.kind, self.peek(1)) {
            (Kind::Question, _) => {
                self.bump();
                TypeKind::Nullable(self.wrap(base)?)
            }
            (Kind::QuestionEqual, _) if self.equal_follows_type => {
                self.split(Kind::Equal);
                TypeKind::Nullable(self.wrap(base)?)
            }
            (Kind::OpenBracket, Kind::CloseBracket) => {
                self.bump();
                self.bump();
                TypeKind::List(self.wrap(base)?)
            }
            (Kind::OpenBrace, Kind::CloseBrace) if self.touches_previous() => {
                self.bump();
                self.bump();
                TypeKind::Set(self.wrap(base)?)
            }
            (opener @ (Kind::OpenBracket | Kind::OpenParen), Kind::Integer | Kind::Minus) => {
                self.bump();
                if !self.at_signed(Kind::Integer) {
                    return Err(self.expected("a count"));
                }
                let count = self.integer()?;
                self.expect(if opener == Kind::OpenParen { Kind::CloseParen } else { Kind::CloseBracket })?;
                TypeKind::Repeat { item: self.wrap(base)?, count }
            }
            (Kind::Dot, Kind::Less)
                if let TypeKind::Access { base, accessor: &Accessor::Key(name) } = base.kind
                    && let TypeKind::Named { name: module, arguments: [] } = base.kind =>
            {
                self.bump();
                TypeKind::Qualified { module, name, arguments: self.angled(Self::ty)? }
            }
            (Kind::Dot, _) => {
                self.bump();
                let Some(accessor) = self.plain_accessor()? else { return Err(self.expected("a key or an index")) };
                TypeKind::Access { base: self.wrap(base)?, accessor: self.alloc(accessor) }
            }
            (Kind::DotDot | Kind::DotDotDot, _) => return Err(self.range_bound_error(base.span)),
            _ => return Ok(None),
        }))
    }

    fn primary_type(&mut self) -> Parse<TypeKind<'a>> {
        let primitive = match self.token.kind {
            Kind::Never => Primitive::Never,
            Kind::Void => Primitive::Void,
            Kind::Bool => Primitive::Bool,
            Kind::Int => Primitive::Int,
            Kind::Float => Primitive::Float,
            Kind::Str => Primitive::Str,
            Kind::Sym => Primitive::Sym,
            Kind::Anything => Primitive::Anything,
            Kind::Name => return self.named_type(),
            Kind::OpenBracket if self.peek(1) == Kind::Colon => return self.dict_type(),
            Kind::OpenParen | Kind::OpenBracket => return self.tuple_or_record_type(),
            Kind::OpenBrace => return self.map_type(),
            Kind::Backslash => return self.function_type(),
            _ => return self.unit_or_range_type(),
        };
        self.bump();
        Ok(TypeKind::Primitive(primitive))
    }

    fn named_type(&mut self) -> Parse<TypeKind<'a>> {
        let name = self.take_word();
        if self.at(Kind::Less) {
            let problem = error(self.span(), "type arguments need a dot before their `<`");
            self.report(match &self.text[name.span.range()] {
                "Vec" | "Array" | "ArrayList" => problem.hint("a list of `T` is `T[]`"),
                "Option" | "Optional" | "Maybe" => problem.hint("a `T` or `null` is `T?`"),
                "HashMap" | "Record" => problem.hint("a map is `{K -> V}`"),
                "HashSet" => problem.hint("a set of `T` is `T{}`"),
                name => problem.hint(format!("write `{name}.<…>`")).fix(Fix::replace(self.gap(), ".")),
            });
        } else if self.at(Kind::Dot) && self.peek(1) == Kind::Less {
            self.bump();
        } else {
            return Ok(TypeKind::Named { name, arguments: &[] });
        }
        Ok(TypeKind::Named { name, arguments: self.angled(Self::ty)? })
    }

    fn unit_or_range_type(&mut self) -> Parse<TypeKind<'a>> {
        let (literal, bound) = (self.literal("a type")?, self.spelling(-1));
        let (Literal::Int(start), Kind::DotDot | Kind::DotDotDot) = (literal, self.token.kind) else {
            return Ok(TypeKind::Literal(literal));
        };
        let (dots, closed) = (self.span(), self.at(Kind::DotDotDot));
        // `3.` is a float, so the dots must not touch a decimal bound.
        let reads_as_float = self.touches_previous() && !bound.starts_with('\\');
        self.bump();
        if !self.at_signed(Kind::Integer) {
            return Err(if self.at(Kind::End) {
                self.expected("an integer")
            } else {
                self.range_bound_error(self.span())
            });
        }
        let end = self.integer()?;
        if reads_as_float {
            let problem = error(dots, format!("a range needs a space before its dots, since `{bound}.` is a float"));
            self.report(problem.hint(format!("write `{start} {} {end}`", &self.text[dots.range()])));
        }
        Ok(TypeKind::Range { start, end, closed })
    }

    fn range_bound_error(&mut self, bound: crate::source::Span) -> super::Abandoned {
        self.abandon(error(bound, "the bounds of a range are integer literals").hint("write it as in `3 .. 6`"))
    }

    fn dict_type(&mut self) -> Parse<TypeKind<'a>> {
        self.bump();
        self.bump();
        let value = self.boxed(Self::ty)?;
        self.expect(Kind::CloseBracket)?;
        Ok(TypeKind::Dict(value))
    }

    fn map_type(&mut self) -> Parse<TypeKind<'a>> {
        const FORMS: &str = "write a record type as `[a: int]`, a map type as `{str -> int}`, a set type as `int{}`";
        if self.at_braced_record(1) || self.peek(1).starts_only_statement() {
            return Err(self.expected_form("a type", FORMS));
        }
        self.bump();
        let key = self.boxed(Self::ty)?;
        let Some(value) = self.after(Kind::Arrow, Self::ty)? else { return Err(self.expected_form("`->`", FORMS)) };
        self.expect(Kind::CloseBrace)?;
        Ok(TypeKind::Map { key, value })
    }

    fn tuple_or_record_type(&mut self) -> Parse<TypeKind<'a>> {
        let opener_at = self.at;
        let entries = self.bracketed(Self::type_entry)?;
        if let [TypeEntry { key: None, optional: false, ty }] = entries[..]
            && self.closed_group(opener_at)
        {
            return Ok(TypeKind::Group(self.alloc(ty)));
        }
        let is_record = self.check_entry_order(entries.iter().map(shape))?;
        let entries = self.slice(&entries);
        Ok(if is_record { TypeKind::Record(entries) } else { TypeKind::Tuple(entries) })
    }

    fn function_type(&mut self) -> Parse<TypeKind<'a>> {
        const FORM: &str = "a function type is written `\\(int, str) => bool`";
        self.bump();
        if !self.at(Kind::OpenParen) {
            return Err(self.expected_form("`(`", FORM));
        }
        let parameters = self.bracketed(Self::type_entry)?;
        self.check_parameter_order(parameters.iter().map(shape))?;
        let Some(result) = self.after(Kind::FatArrow, Self::ty)? else { return Err(self.expected_form("`=>`", FORM)) };
        Ok(TypeKind::Function { parameters: self.slice(&parameters), result })
    }

    /// `T`, `?: T`, `key: T` or `key?: T`.
    fn type_entry(&mut self) -> Parse<TypeEntry<'a>> {
        let keyed = self.token.kind.is_word() && matches!(self.peek(1), Kind::Colon | Kind::QuestionColon);
        let key = keyed.then(|| self.take_word());
        let optional = self.eat(Kind::QuestionColon);
        if keyed && !optional {
            self.bump();
        }
        Ok(TypeEntry { key, optional, ty: self.ty()? })
    }

    /// One or more items between the current token, a `<`, and its `>`.
    pub(super) fn angled<T: Copy>(&mut self, item: impl Fn(&mut Self) -> Parse<T>) -> Parse<&'a [T]> {
        self.bump();
        self.eat(Kind::Comma);
        let mut items: Items<T> = smallvec![item(self)?];
        while self.eat(Kind::Comma) && !self.at(Kind::Greater) && !self.at(Kind::GreaterEqual) {
            items.push(item(self)?);
        }
        self.close_angle()?;
        Ok(self.slice(&items))
    }

    pub(super) fn close_angle(&mut self) -> Parse<()> {
        if !self.at(Kind::GreaterEqual) {
            return self.expect(Kind::Greater);
        }
        self.split(Kind::Equal);
        Ok(())
    }
}
