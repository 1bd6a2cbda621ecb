//! The nodes of a class declaration.

use super::{Binding, Block, Expr, FunctionDecl, Ident, Type, TypeParameter};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct ClassDecl<'a> {
    pub public: bool,
    pub name: Ident,
    pub type_parameters: &'a [TypeParameter<'a>],
    pub members: &'a [Member<'a>],
    /// Part of it did not parse, so it may be meant to have other members too.
    pub is_damaged: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    pub kind: MemberKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum MemberKind<'a> {
    Constructor(Constructor<'a>),
    Field(Field<'a>),
    Method(Modifiers, FunctionDecl<'a>),
}

/// The parser has checked that only a field is `readonly`, and only a method `mut`.
#[derive(Clone, Copy, Debug)]
pub struct Modifiers {
    pub private: bool,
    pub readonly: bool,
    pub mutates: bool,
}

/// `new (parameters) { … }`
#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub keyword: Span,
    pub parameters: &'a [ConstructorParameter<'a>],
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct ConstructorParameter<'a> {
    /// Present if it is also a field. Its pattern is then a fixed `Name`.
    pub field: Option<Modifiers>,
    pub binding: Binding<'a>,
}

/// `name: T = value`, or `name?: T`. The parser accepts `name: T` too, which is error 2203.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub modifiers: Modifiers,
    pub name: Ident,
    pub optional: bool,
    pub ty: &'a Type<'a>,
    pub value: Option<&'a Expr<'a>>,
}

impl<'a> ClassDecl<'a> {
    /// The first `new`; another is an error.
    pub fn constructor(&self) -> Option<&'a Constructor<'a>> {
        self.members.iter().find_map(|member| match &member.kind {
            MemberKind::Constructor(constructor) => Some(constructor),
            MemberKind::Field(_) | MemberKind::Method(..) => None,
        })
    }

    /// Each method, with the span of its whole declaration.
    pub fn methods(&self) -> impl Iterator<Item = (&'a FunctionDecl<'a>, Span)> + use<'a> {
        self.members.iter().filter_map(|member| match &member.kind {
            MemberKind::Method(_, method) => Some((method, member.span)),
            MemberKind::Constructor(_) | MemberKind::Field(_) => None,
        })
    }
}
