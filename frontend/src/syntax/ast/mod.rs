//! The syntax tree. Nodes live in an arena, are `Copy`, and know their span.
//!
//! An `Error` node stands where the parser has already reported something, so nothing more should be said about it.
//! No tree is deeper than [`MAX_NESTING`](crate::limits::MAX_NESTING): whatever can be long is a slice.

mod classes;
mod methods;
mod types;

pub use self::classes::{ClassDecl, Constructor, ConstructorParameter, Field, Member, MemberKind, Modifiers};
pub use self::types::{Primitive, Type, TypeEntry, TypeKind};
use crate::name::Name;
use crate::source::Span;

/// A name where it is written. Backticks are not part of it.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// The statements between braces, or those of a whole file.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub statements: &'a [Stmt<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// Without the final `;`.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StmtKind<'a> {
    Let(&'a Let<'a>),
    Type(&'a TypeAlias<'a>),
    Function(&'a FunctionDecl<'a>),
    /// Only at the top level of a file.
    Class(&'a ClassDecl<'a>),
    /// Only at the top level of a file, as is `public`.
    Import(&'a Import<'a>),
    /// `target = value` or `target op= value`. The target is a `Name`, an `Access` or an `Error`.
    Assign {
        target: &'a Expr<'a>,
        op: Option<BinaryOp>,
        value: &'a Expr<'a>,
    },
    /// `set (a, b) = value`, or `_ = value`. The leaves of the pattern are `Target` and `Discard`.
    Destructure {
        target: &'a Binding<'a>,
        value: &'a Expr<'a>,
    },
    /// The operand is an `Access` or an `Error`.
    Delete(&'a Expr<'a>),
    While(&'a While<'a>),
    ForRange(&'a ForRange<'a>),
    ForEach(&'a ForEach<'a>),
    /// The parser has checked that it is in a loop of the same function, as it has for `Continue`.
    Break,
    Continue,
    /// The parser has checked that it is in the body of a function.
    Return(Option<&'a Expr<'a>>),
    Expr(&'a Expr<'a>),
    /// It may have been any statement, a `return` included.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub struct Let<'a> {
    pub public: bool,
    /// Has neither label nor default.
    pub binding: Binding<'a>,
    /// Missing in `let var x?: T;`. The parser accepts any `let x: T;` too, which is error 2203.
    pub value: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeAlias<'a> {
    pub public: bool,
    pub name: Ident,
    pub parameters: &'a [TypeParameter<'a>],
    pub ty: &'a Type<'a>,
}

/// `T narrows Bound ?= Default`
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter<'a> {
    pub name: Ident,
    pub bound: Option<&'a Type<'a>>,
    pub default: Option<&'a Type<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct FunctionDecl<'a> {
    pub public: bool,
    pub name: Ident,
    pub type_parameters: &'a [TypeParameter<'a>],
    pub function: Function<'a>,
}

/// What declared functions and lambdas share.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    /// The parser has checked that labelled parameters follow unlabelled ones, and that optional ones come last.
    pub parameters: &'a [Binding<'a>],
    pub result: Option<&'a Type<'a>>,
    pub body: Body<'a>,
    /// False if nothing in it, however deep, is an assignment to a variable.
    pub may_assign: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    Block(Block<'a>),
    /// `=> e`. Also an `Error`, when the header was too broken to trust the parameters.
    Expr(&'a Expr<'a>),
}

/// `from "path" import a, B as C, all as m`
#[derive(Clone, Copy, Debug)]
pub struct Import<'a> {
    pub path: Ident,
    pub items: &'a [ImportItem],
}

#[derive(Clone, Copy, Debug)]
pub enum ImportItem {
    /// `name`, or `name as alias`
    One { name: Ident, alias: Option<Ident> },
    /// `all as alias`
    All { alias: Ident },
}

/// `while`, `until`, and their `do`-first forms.
#[derive(Clone, Copy, Debug)]
pub struct While<'a> {
    /// `until`
    pub negated: bool,
    /// `do { … } while c`
    pub body_first: bool,
    pub condition: &'a Expr<'a>,
    pub body: Block<'a>,
}

/// `for i from start to end by step do { … }`
#[derive(Clone, Copy, Debug)]
pub struct ForRange<'a> {
    /// A fixed `Name` or `Discard`, perhaps with a type.
    pub binding: Binding<'a>,
    pub start: &'a Expr<'a>,
    pub end: &'a Expr<'a>,
    pub step: Option<&'a Expr<'a>>,
    pub body: Block<'a>,
}

/// `for pattern: T of iterable do { … }`
#[derive(Clone, Copy, Debug)]
pub struct ForEach<'a> {
    pub binding: Binding<'a>,
    pub iterable: &'a Expr<'a>,
    pub body: Block<'a>,
}

/// `key= pattern: T ?= default`: a parameter, an entry of a pattern, or what `let` and `for` declare.
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    /// A parameter's label or a record pattern's key. In `$a` it has the same span as the pattern.
    pub key: Option<Ident>,
    pub pattern: Pattern<'a>,
    /// Written `name?: T`: the type is `T?` and the default is `null`. Never together with `default`.
    pub optional: bool,
    pub ty: Option<&'a Type<'a>>,
    pub default: Option<&'a Expr<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum PatternKind<'a> {
    /// `mutable` is `var` or `unfixed`; written before a whole pattern, it is set on every name inside.
    Name {
        name: Name,
        mutable: bool,
    },
    /// `_`
    Discard,
    /// No entry has a key, and those with defaults come last. `(p)` is a pattern of one item; `()` has none.
    Tuple(&'a [Binding<'a>]),
    /// Every entry has a key.
    Record(&'a [Binding<'a>]),
    /// In a `Destructure` only: a `Name` or an `Access` to assign to.
    Target(&'a Expr<'a>),
    Error,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

/// A value written out, in an expression or as a unit type. A `-` before a number is part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Name),
    Atom(Name),
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal),
    Template(&'a [TemplatePart<'a>]),
    Name(Name),
    /// `(e)`
    Group(&'a Expr<'a>),
    /// In either kind of bracket. `[]` and `()` are the empty tuple.
    Tuple(&'a [TupleItem<'a>]),
    Record(&'a [RecordItem<'a>]),
    /// `{}` is the empty set.
    Set(&'a [Expr<'a>]),
    Map(&'a [MapItem<'a>]),
    Access {
        base: &'a Expr<'a>,
        mode: AccessMode,
        accessor: &'a Accessor<'a>,
    },
    /// `base.<A, B>`. `f.<int>(x)` is a `Call` of this.
    Instantiate {
        base: &'a Expr<'a>,
        arguments: &'a [Type<'a>],
    },
    /// Labelled arguments follow unlabelled ones. A method call is a `Call` of an `Access`.
    Call {
        callee: &'a Expr<'a>,
        arguments: &'a [Argument<'a>],
    },
    Unary {
        op: UnaryOp,
        operand: &'a Expr<'a>,
    },
    /// Operators of one precedence level, applied from left to right; at least one link.
    /// `a ^ b ^ c` has one link, whose operand is `b ^ c`.
    Chain {
        first: &'a Expr<'a>,
        links: &'a [Link<'a>],
    },
    /// `operand as <ty>`
    Claim {
        operand: &'a Expr<'a>,
        ty: &'a Type<'a>,
    },
    /// `operand is <ty>`, or `isnt` when negated.
    Is {
        operand: &'a Expr<'a>,
        negated: bool,
        ty: &'a Type<'a>,
    },
    /// `if … else if … else …`, with at least one branch.
    If {
        branches: &'a [Branch<'a>],
        otherwise: Option<&'a Expr<'a>>,
    },
    Switch(&'a Switch<'a>),
    Block(&'a Block<'a>),
    Lambda(&'a Function<'a>),
    Error,
}

#[derive(Clone, Copy, Debug)]
pub enum TemplatePart<'a> {
    Text(Name),
    /// An empty `{{ }}` leaves no part.
    Expr(Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct TupleItem<'a> {
    /// `#value`
    pub splice: bool,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct RecordItem<'a> {
    /// `None` for the splice `##value`. In `$a` the key has the same span as the value.
    pub key: Option<Ident>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct MapItem<'a> {
    pub key: Expr<'a>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Argument<'a> {
    /// In `$a` the label has the same span as the value.
    pub label: Option<Ident>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessMode {
    /// `.`
    Plain,
    /// `?.`
    Optional,
    /// `!.`
    Claim,
}

#[derive(Clone, Copy, Debug)]
pub enum Accessor<'a> {
    Index(i64, Span),
    Key(Ident),
    /// `[e]`; never in a type.
    Computed(Expr<'a>),
    /// Nothing follows the dot, as while someone is typing. Reported already; the span is the dot's.
    Missing(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// `!`
    Not,
    /// `?`
    Empty,
    Plus,
    Negate,
    ToInt,
    ToFloat,
}

#[derive(Clone, Copy, Debug)]
pub struct Link<'a> {
    pub op: BinaryOp,
    pub op_span: Span,
    pub operand: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotLess,
    NotGreater,
    Equal,
    NotEqual,
    Identical,
    NotIdentical,
    And,
    Nand,
    Or,
    Nor,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    /// `unless`
    pub negated: bool,
    pub condition: Expr<'a>,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Switch<'a> {
    pub subject: Expr<'a>,
    pub cases: &'a [Case<'a>],
    pub default: Option<&'a Expr<'a>>,
}

/// `case a, b -> body`
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    pub values: &'a [Expr<'a>],
    pub body: Expr<'a>,
}
