//! The signature of every built-in function and method.

use self::Form::*;
use crate::hir::Intrinsic as I;

/// A type in a signature.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Anything,
    Void,
    Never,
    Bool,
    Int,
    Float,
    Number,
    Str,
    /// An index or a count.
    Count,
    /// Of the receiver: a list's item, or a map's value.
    Item,
    /// Of the receiver: a map's key, or a set's element.
    Key,
    /// The function's one type parameter.
    T,
    Nullable(&'static Form),
    /// A fresh `mut` list.
    ListOf(&'static Form),
    Callback(&'static [Form], &'static Form),
    /// What `attempt` gives.
    Attempted,
}

#[derive(Clone, Copy)]
pub enum Receiver {
    Text,
    List,
    /// A map, dict or set.
    Table,
    /// A map or dict.
    Pairs,
    Collection,
}

pub struct Builtin {
    pub name: &'static str,
    pub intrinsic: I,
    /// A name that ends in `?` is that of an optional parameter, which comes last.
    pub parameters: &'static [(&'static str, Form)],
    pub result: Form,
}

const fn def(name: &'static str, intrinsic: I, parameters: &'static [(&'static str, Form)], result: Form) -> Builtin {
    Builtin { name, intrinsic, parameters, result }
}

const VALUE: &[(&str, Form)] = &[("value", Anything)];
const NUMBERS: &[(&str, Form)] = &[("a", Number), ("b", Number)];
const FLOAT: &[(&str, Form)] = &[("x", Float)];
const INTS: &[(&str, Form)] = &[("a", Int), ("b", Int)];
const SHIFT: &[(&str, Form)] = &[("n", Int), ("count", Int)];
const TEXT: &[(&str, Form)] = &[("text", Str)];
const PART: &[(&str, Form)] = &[("part", Str)];
const ITEM: &[(&str, Form)] = &[("item", Item)];
const SLICE: &[(&str, Form)] = &[("from", Int), ("to?", Int)];

pub static FUNCTIONS: &[Builtin] = &[
    def("print", I::Print, VALUE, Void),
    def("eprint", I::Eprint, VALUE, Void),
    def("write", I::Write, VALUE, Void),
    def("env", I::Env, &[("name", Str)], Nullable(&Str)),
    def("clock", I::Clock, &[], Float),
    def("exit", I::Exit, &[("status", Int)], Never),
    def("assert", I::Assert, &[("condition", Bool), ("message?", Str)], Void),
    def("panic", I::Panic, &[("message", Str)], Never),
    def("attempt", I::Attempt, &[("action", Callback(&[], &T))], Attempted),
    def("mod", I::Mod, NUMBERS, Number),
    def("rem", I::Rem, NUMBERS, Number),
    def("abs", I::Abs, &[("x", Number)], Number),
    def("min", I::Min, NUMBERS, Number),
    def("max", I::Max, NUMBERS, Number),
    def("sqrt", I::Sqrt, FLOAT, Float),
    def("floor", I::Floor, FLOAT, Float),
    def("ceil", I::Ceil, FLOAT, Float),
    def("round", I::Round, FLOAT, Float),
    def("sin", I::Sin, FLOAT, Float),
    def("cos", I::Cos, FLOAT, Float),
    def("tan", I::Tan, FLOAT, Float),
    def("atan2", I::Atan2, &[("y", Float), ("x", Float)], Float),
    def("exp", I::Exp, FLOAT, Float),
    def("log", I::Log, FLOAT, Float),
    def("bit_and", I::BitAnd, INTS, Int),
    def("bit_or", I::BitOr, INTS, Int),
    def("bit_xor", I::BitXor, INTS, Int),
    def("bit_not", I::BitNot, &[("n", Int)], Int),
    def("shl", I::Shl, SHIFT, Int),
    def("shr", I::Shr, SHIFT, Int),
    def("ushr", I::Ushr, SHIFT, Int),
    def("random", I::Random, &[], Float),
    def("seed_random", I::SeedRandom, &[("seed", Int)], Void),
    def("fixed", I::Fixed, &[("x", Float), ("digits", Int)], Str),
    def("parse_int", I::ParseInt, TEXT, Nullable(&Int)),
    def("parse_float", I::ParseFloat, TEXT, Nullable(&Float)),
    def("from_code_point", I::FromCodePoint, &[("code_point", Int)], Str),
    def("read_file", I::ReadFile, &[("path", Str)], Str),
    def("write_file", I::WriteFile, &[("path", Str), ("text", Str)], Void),
    def("read_line", I::ReadLine, &[], Nullable(&Str)),
    def("read_stdin", I::ReadStdin, &[], Str),
    def("parse_json", I::ParseJson, TEXT, T),
    def("to_json", I::ToJson, VALUE, Str),
];

/// `List.filled`
pub static FILLED: Builtin = def("filled", I::ListFilled, &[("count", Int), ("item", T)], ListOf(&T));

pub static METHODS: &[(Receiver, &[Builtin])] = &[
    (
        Receiver::List,
        &[
            def("append", I::ListAppend, ITEM, Void),
            def("pop", I::ListPop, &[], Item),
            def("insert", I::ListInsert, &[("index", Int), ("item", Item)], Void),
            def("remove_at", I::ListRemoveAt, &[("index", Int)], Item),
            def("reverse", I::ListReverse, &[], Void),
            def("sort", I::ListSort, &[], Void),
            def("sort_by", I::ListSortBy, &[("compare", Callback(&[Item, Item], &Int))], Void),
            def("slice", I::ListSlice, SLICE, ListOf(&Item)),
            def("map", I::ListMap, &[("change", Callback(&[Item], &T))], ListOf(&T)),
            def("filter", I::ListFilter, &[("keep", Callback(&[Item], &Bool))], ListOf(&Item)),
            def("fold", I::ListFold, &[("initial", T), ("combine", Callback(&[T, Item], &T))], T),
            def("join", I::ListJoin, &[("separator", Str)], Str),
            def("contains", I::ListContains, ITEM, Bool),
            def("index_of", I::ListIndexOf, ITEM, Nullable(&Count)),
        ],
    ),
    (Receiver::Collection, &[def("clear", I::Clear, &[], Void)]),
    (Receiver::Table, &[def("has", I::Has, &[("key", Key)], Bool)]),
    (Receiver::Pairs, &[def("keys", I::Keys, &[], ListOf(&Key)), def("values", I::Values, &[], ListOf(&Item))]),
    (
        Receiver::Text,
        &[
            def("slice", I::TextSlice, SLICE, Str),
            def("split", I::TextSplit, &[("separator", Str)], ListOf(&Str)),
            def("lines", I::TextLines, &[], ListOf(&Str)),
            def("trim", I::TextTrim, &[], Str),
            def("find", I::TextFind, PART, Nullable(&Count)),
            def("contains", I::TextContains, PART, Bool),
            def("starts_with", I::TextStartsWith, PART, Bool),
            def("ends_with", I::TextEndsWith, PART, Bool),
            def("replace", I::TextReplace, &[("old", Str), ("new", Str)], Str),
            def("upper", I::TextUpper, &[], Str),
            def("lower", I::TextLower, &[], Str),
            def("repeat", I::TextRepeat, &[("count", Int)], Str),
        ],
    ),
];

impl Builtin {
    /// Whether it changes its receiver.
    pub fn needs_mut(&self) -> bool {
        use I::*;
        matches!(
            self.intrinsic,
            ListAppend | ListPop | ListInsert | ListRemoveAt | ListReverse | ListSort | ListSortBy | Clear
        )
    }

    pub fn is_generic(&self) -> bool {
        matches!(self.result, T | ListOf(&T) | Attempted)
    }

    /// Its signature for people, given how the key and item types of its receiver are written.
    pub fn describe(&self, key: &str, item: &str) -> String {
        let parameters = self.parameters.iter().map(|(name, form)| format!("{name}: {}", form.describe(key, item)));
        let generic = if self.is_generic() { "<T>" } else { "" };
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        format!("{}{generic}({parameters}): {}", self.name, self.result.describe(key, item))
    }
}

impl Form {
    fn describe(&self, key: &str, item: &str) -> String {
        let before_suffix = |inner: &Form| {
            let text = inner.describe(key, item);
            if text.contains(' ') && !text.ends_with(']') { format!("({text})") } else { text }
        };
        String::from(match self {
            Anything => "anything",
            Void => "void",
            Never => "never",
            Bool => "bool",
            Int | Count => "int",
            Float => "float",
            Number => "int | float",
            Str => "str",
            Item => item,
            Key => key,
            T => "T",
            Attempted => "[ok: true, value: T] | [ok: false, code: int, message: str]",
            Nullable(inner) => return format!("{}?", before_suffix(inner)),
            ListOf(inner) => return format!("mut {}[]", before_suffix(inner)),
            Callback(parameters, result) => {
                let parameters: Vec<String> = parameters.iter().map(|form| form.describe(key, item)).collect();
                return format!("\\({}) => {}", parameters.join(", "), result.describe(key, item));
            }
        })
    }
}
