//! Spellings of operators, and small questions about the nodes of the tree.

use super::*;
use crate::source::Span;

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Not => "!",
            Self::Empty => "?",
            Self::Plus => "+",
            Self::Negate => "-",
            Self::ToInt => "int",
            Self::ToFloat => "float",
        }
    }
}

impl BinaryOp {
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Power)
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual | Self::Identical | Self::NotIdentical)
    }

    /// Whether it short-circuits.
    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Nand | Self::Or | Self::Nor)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Power => "^",
            Self::Less => "<",
            Self::Greater => ">",
            Self::LessOrEqual => "<=",
            Self::GreaterOrEqual => ">=",
            Self::NotLess => "!<",
            Self::NotGreater => "!>",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Identical => "===",
            Self::NotIdentical => "!==",
            Self::And => "&&",
            Self::Nand => "!&",
            Self::Or => "||",
            Self::Nor => "!|",
        }
    }
}

impl AccessMode {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plain => ".",
            Self::Optional => "?.",
            Self::Claim => "!.",
        }
    }
}

impl Accessor<'_> {
    pub fn span(&self) -> Span {
        match *self {
            Self::Index(_, span) | Self::Missing(span) => span,
            Self::Key(key) => key.span,
            Self::Computed(index) => index.span,
        }
    }
}

impl ImportItem {
    /// The name that it declares.
    pub fn local(self) -> Ident {
        match self {
            Self::One { name, alias } => alias.unwrap_or(name),
            Self::All { alias } => alias,
        }
    }
}

impl StmtKind<'_> {
    /// Calls `visit` with each name that it declares as `public`.
    pub fn each_public_name(&self, visit: &mut impl FnMut(Ident)) {
        match *self {
            Self::Let(declaration) if declaration.public => declaration.binding.each_name(&mut |name, _| visit(name)),
            Self::Type(alias) if alias.public => visit(alias.name),
            Self::Class(class) if class.public => visit(class.name),
            Self::Function(function) if function.public => visit(function.name),
            _ => {}
        }
    }
}

impl Binding<'_> {
    /// Whether the value may be left out.
    pub fn is_optional(&self) -> bool {
        self.optional || self.default.is_some()
    }

    /// Calls `visit` with each name that it declares, and whether that is a `var`.
    pub fn each_name(&self, visit: &mut impl FnMut(Ident, bool)) {
        match self.pattern.kind {
            PatternKind::Name { name, mutable } => visit(Ident { name, span: self.pattern.span }, mutable),
            PatternKind::Tuple(entries) | PatternKind::Record(entries) => {
                entries.iter().for_each(|entry| entry.each_name(visit))
            }
            PatternKind::Target(_) | PatternKind::Discard | PatternKind::Error => {}
        }
    }
}
