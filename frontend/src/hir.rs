//! The checked program: what the checker hands to lowering.
//!
//! Names are resolved, every expression has a type, and patterns, compound assignments, `switch`, `unless`, `until`,
//! labels and built-ins used as values are spelled out in simpler nodes. Only a program without errors is lowered.
//!
//! Subtyping is implicit: wherever a value goes to a place with a type (a variable, parameter, result, entry, element
//! or the type of a branching expression), lowering converts it. So is the VoidError of using void as a value. Types
//! may mention the type parameters in scope; lowering substitutes them.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use crate::name::Name;
use crate::source::Span;
pub use crate::syntax::ast::{BinaryOp, Literal};
use crate::types::TypeId;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "function");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(u32);
entity_impl!(VariableId, "variable");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(u32);
entity_impl!(ExprId, "expr");

/// A position in the table of natives that lowering is handed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NativeId(u32);
entity_impl!(NativeId);

/// All checked modules. It only grows, so that the REPL can add to it.
#[derive(Default)]
pub struct Program {
    pub functions: PrimaryMap<FunctionId, Function>,
    pub variables: PrimaryMap<VariableId, Variable>,
    pub exprs: PrimaryMap<ExprId, Expr>,
    /// The built-ins that have been mentioned, primitives aside. Each is a declared function with no parent.
    pub builtins: FxHashMap<FunctionId, BuiltinBody>,
    /// The constructor of each class, with its methods. All are declared functions that no block lists. A method takes its
    /// receiver first, and the type parameters of its class before its own.
    pub classes: FxHashMap<FunctionId, Vec<FunctionId>>,
    /// The top levels of the standard modules that have been imported.
    pub standard_modules: Vec<FunctionId>,
}

#[derive(Clone, Copy)]
pub enum BuiltinBody {
    /// The function has parameters, but its body is this native.
    Native(NativeId),
    /// The function is written in Counterpoint. With the built-ins that it calls, it has this many expressions.
    Source { size: usize },
}

impl Program {
    /// Whether a function is a built-in, or is written inside one or in a standard module.
    pub fn is_in_library(&self, function: FunctionId) -> bool {
        let mut enclosing = std::iter::successors(Some(function), |&inner| self.functions[inner].parent);
        enclosing
            .all(|outer| self.functions[outer].kind != FunctionKind::Module || self.standard_modules.contains(&outer))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// The top level of a file: no parameters and no result.
    Module,
    Declared,
    Lambda,
}

pub struct Function {
    pub kind: FunctionKind,
    pub name: Option<Name>,
    pub span: Span,
    pub parent: Option<FunctionId>,
    /// Its own type parameters, each a `Type::Parameter`.
    pub type_parameters: Box<[TypeId]>,
    /// A `Type::Function`.
    pub ty: TypeId,
    /// One for each parameter of `ty`.
    pub parameters: Box<[Parameter]>,
    /// Its value, if it finishes, is the result; a function whose result is just `void` discards it.
    pub body: ExprId,
    /// The variables of enclosing functions, globals aside, that it mentions: itself, through its lambdas, or through
    /// the declared functions that it mentions.
    pub captures: Vec<VariableId>,
    /// For a declared function that is used as a value and not declared at the top of a module: a hidden `int` variable
    /// of the parent, which each [`ExprKind::Function`] naming it counts as mentioning. Lowering sets it on entering the
    /// declaring block, so that all mentions made from that block are `===`. The lambda that stands for a built-in has
    /// one too, which a `Let` just before it sets.
    pub identity: Option<VariableId>,
}

pub struct Parameter {
    pub variable: VariableId,
    /// Present exactly when the parameter is optional.
    pub default: Option<ExprId>,
    /// The statements that take a destructured parameter apart, run before the next parameter's default.
    pub unpack: Box<[ExprId]>,
}

pub struct Variable {
    /// `None` for one that the checker made up.
    pub name: Option<Name>,
    pub span: Span,
    pub ty: TypeId,
    pub owner: FunctionId,
    /// Some [`ExprKind::Assign`] targets it, or one in a later REPL input may.
    pub reassigned: bool,
    /// A function other than its owner mentions it.
    pub captured: bool,
    /// Declared directly at the top of a module, and captured, public, or visible to later REPL inputs.
    pub global: bool,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    /// Where a run-time error in this very node is reported. If it is empty, the caller is blamed.
    pub span: Span,
}

pub enum ExprKind {
    /// The one value of the expression's unit type; `void` for a statement that does nothing.
    Literal,
    /// A scalar in a long literal. Its type is its whole kind, such as `int`, since making a unit type for each would be
    /// most of the work of checking. Coercion turns it into a `Literal` if its destination is any narrower.
    Constant(Literal),
    /// Has the variable's declared type.
    Variable(VariableId),
    /// A lambda, or a declared function as a value, with its own type arguments.
    Function(FunctionId, Box<[TypeId]>),
    /// A new function that calls a method, with these type arguments, on this object.
    BoundMethod(FunctionId, Box<[TypeId]>, ExprId),
    /// The text forms of the parts, joined.
    Template(Box<[ExprId]>),
    /// A fresh tuple, record, collection or object of the expression's type, which is not a union. Parts run in order;
    /// those that a tuple or record type does not name are dropped, and optional entries that no part gives are absent.
    Build(Box<[Part]>),
    /// On a union, each member is accessed in its own way. `Key::Name` of `count` is the count wherever the language
    /// says so. The type is the union of what the members give.
    Access {
        base: ExprId,
        key: Key,
        missing: Missing,
    },
    Unary(UnaryOp, ExprId),
    /// Operators applied from left to right, flat so that a long sum is not a deep tree.
    Chain(ExprId, Box<[Link]>),

    /// To a supertype, as a type parameter goes to its bound.
    Convert(ExprId),
    /// As `Convert`, but ints that the type does not admit become floats, and tuples become lists.
    Adapt(ExprId),
    /// To a type that narrowing has proved the value to have.
    Narrow(ExprId),
    /// `as`: like `Narrow`, but checked.
    Claim(ExprId),
    Is(ExprId, TypeId),

    /// Arguments are in the order of evaluation; optional parameters may be left out.
    Call(Callee, Box<[Argument]>),
    /// Arguments are by position, a method's receiver first; optional ones may be left off the end.
    Primitive(Primitive, Box<[ExprId]>),

    /// Has the value of its last statement, unless its type is just `void`.
    Block {
        functions: Box<[FunctionId]>,
        statements: Box<[ExprId]>,
    },
    /// The first arm whose condition holds. If the type is just `void`, the arms' values are discarded.
    If {
        arms: Box<[Arm]>,
        otherwise: Option<ExprId>,
    },
    Let(VariableId, ExprId),
    Assign(VariableId, ExprId),
    /// Writes to a `mut` collection (not a union): base, key and value run in that order. A set takes a `bool`.
    /// Or writes a field, which has one type in all the classes that the base may be of.
    Store {
        base: ExprId,
        key: Key,
        value: ExprId,
    },
    Delete {
        base: ExprId,
        key: Key,
    },
    While {
        condition: ExprId,
        body: ExprId,
        test_first: bool,
    },
    ForRange {
        variable: VariableId,
        from: ExprId,
        to: ExprId,
        step: Option<ExprId>,
        body: ExprId,
    },
    /// Over a string or one kind of collection; a tuple comes adapted to a list. Maps and dicts give `[key, value]`.
    ForEach {
        variable: VariableId,
        source: ExprId,
        body: ExprId,
    },
    Break,
    Continue,
    Return(Option<ExprId>),
    /// The end of an exhaustive `switch`, or what stands for an expression with an error.
    Unreachable,
}

#[derive(Clone, Copy)]
pub enum Part {
    /// The next item of a tuple, list or set.
    Item(ExprId),
    /// An entry of a record or dict, or a field of an object.
    Named(Name, ExprId),
    /// An entry of a map.
    Pair(ExprId, ExprId),
    /// Every entry that the value has; its type is not a union. A tuple or record takes its own kind; a dict a record or
    /// dict; a list or set a tuple, list or set; a map a map, or a tuple or list of pairs. A collection takes each
    /// entry as `Adapt` would.
    Splice(ExprId),
}

#[derive(Clone, Copy)]
pub enum Key {
    Index(i64),
    Name(Name),
    Computed(ExprId),
}

/// What an access does when the entry is not there.
#[derive(Clone, Copy)]
pub enum Missing {
    /// `.` and `!.` raise VoidError.
    Fail,
    /// `?.` gives `null`, and also takes `null` for a base.
    Null,
    /// A pattern's default. The base may have members that lack the entry altogether.
    Default(ExprId),
    /// Narrowing has proved that it is there.
    Impossible,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Empty,
    Negate,
    ToInt,
    ToFloat,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub op: BinaryOp,
    pub operand: ExprId,
    /// The type of the chain up to and including this link.
    pub ty: TypeId,
    pub span: Span,
}

pub enum Callee {
    /// A declared function, with its own type arguments.
    Declared(FunctionId, Box<[TypeId]>),
    /// One of [`Program::builtins`], with all its type arguments. A method takes its receiver first.
    Builtin(FunctionId, Box<[TypeId]>),
    /// An expression whose type is one function type.
    Value(ExprId),
}

#[derive(Clone, Copy)]
pub struct Argument {
    pub position: u32,
    pub value: ExprId,
}

#[derive(Clone, Copy)]
pub struct Arm {
    pub condition: ExprId,
    pub body: ExprId,
}

/// An operation that the compiler understands. The `library` crate gives each its signature and says what it does.
///
/// A receiver's type is not a union, and a callback's is one function type. Number arguments may be any mix of `int` and
/// `float` unless the operation takes only `int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Print,
    Eprint,
    Write,
    /// Prints a value, unless it is void, as the REPL does. The second argument is the text of its type.
    Show,
    Assert,
    Attempt,
    /// The one value of its type.
    Constant,
    Select,
    ToStr,
    /// `a, b, otherwise`: -1, 0 or 1. Only if the type is too large to compare in place is `otherwise` evaluated and given.
    Order,
    /// As `Order`, for whether `a` comes first.
    Precedes,

    Infinity,
    Mod,
    Rem,
    Abs,
    Min,
    Max,
    Clamp,
    Sqrt,
    Floor,
    Ceil,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    Shl,
    Shr,
    Ushr,
    BitCount,
    LeadingZeros,
    TrailingZeros,
    RotateLeft,
    RotateRight,

    ListFilled,
    ListWithRoom,
    ListAppend,
    ListPop,
    ListInsert,
    ListRemoveAt,
    ListGetUnchecked,
    ListSetUnchecked,
    ListAdopt,
    ListSortByKeys,
    ListHoldsInts,
    ListHoldsFloats,
    ListRelation,
    ListComparand,
    TableHas,
    TableClear,
}
