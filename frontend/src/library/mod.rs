//! The table of built-ins that the checker is handed. The `library` crate fills it, and this crate only reads it.
//!
//! A declaration is kept as text, and is found by its name. Nothing in it is parsed until a program mentions it, so the
//! size of the library costs a program almost nothing.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::{Index, Range};

use cranelift_entity::{PrimaryMap, entity_impl};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

mod constraint;
mod module;
mod outline;
mod type_names;

pub use self::constraint::Constraint;
pub use self::module::StandardModule;
pub use self::outline::Outline;
pub(crate) use self::type_names::{collection_named, type_named, type_names, type_parameter_count};
use crate::hir::{NativeId, Primitive};
use crate::types::{CollectionKind, Type};

/// The type of any count or offset. Only the library can name it, and users see it as `int`.
pub(crate) const COUNT_TYPE: &str = "Count";
/// A method takes its receiver as a first parameter of this name.
const RECEIVER: &str = "this";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BuiltinId(u32);
entity_impl!(BuiltinId, "builtin");

#[derive(Clone, Default)]
pub struct Library {
    declarations: PrimaryMap<BuiltinId, Declaration>,
    by_name: HashTable<BuiltinId>,
    pub modules: Vec<StandardModule>,
}

/// One built-in function, method or constant.
#[derive(Clone)]
pub struct Declaration {
    /// A signature; or, for what is written in Counterpoint, the whole function.
    text: Cow<'static, str>,
    /// Where the name is in the text, with its owner: `print`, or `str.trim`.
    path: Range<usize>,
    /// Where the name starts, after any owner.
    name_start: usize,
    doc: Cow<'static, str>,
    pub owner: Option<Owner>,
    /// One that is not public can be named only by the library's own code.
    pub public: bool,
    pub implementation: Implementation,
}

/// The kind of type that a method, or a function such as `List.filled`, belongs to; or the module that exports a native.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Str,
    Collection(CollectionKind),
    Module(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Implementation {
    /// An operation that the compiler understands.
    Primitive(Primitive, Effect),
    /// A Rust function.
    Native(NativeId, Effect),
    /// A function in Counterpoint, which has the effects of what it calls.
    Source,
}

/// What a built-in does besides giving its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing: it cannot fail, and does not allocate. A call may be moved, shared or dropped.
    Pure,
    /// It may allocate or fail, and changes nothing that exists.
    Computes,
    /// As `Computes`, and it changes its receiver.
    Mutates,
    /// It reads or changes something outside the program's values, for which it needs these permissions.
    External(&'static [Permission]),
}

/// What a host may deny a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    Read,
    Write,
    Env,
    Run,
}

impl Library {
    /// # Panics
    /// If the library has something of that name already.
    pub fn add(&mut self, declaration: Declaration) -> BuiltinId {
        let key = declaration.key();
        assert!(self.find(key.0, key.1).is_none(), "`{}` is declared twice", declaration.path());
        let (hash, id) = (FxBuildHasher.hash_one(key), self.declarations.push(declaration));
        self.by_name.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(self.declarations[id].key()));
        id
    }

    pub fn find(&self, owner: Option<Owner>, name: &str) -> Option<BuiltinId> {
        let is_named = |&id: &BuiltinId| self.declarations[id].key() == (owner, name);
        self.by_name.find(FxBuildHasher.hash_one((owner, name)), is_named).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (BuiltinId, &Declaration)> {
        self.declarations.iter()
    }

    /// The functions and constants that every program can name.
    pub fn globals(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations.values().filter(|declaration| declaration.public && declaration.owner.is_none())
    }

    pub(crate) fn value_names(&self) -> impl Iterator<Item = &str> {
        self.globals().map(Declaration::name)
    }

    /// Whether every program has a value or a type of this name.
    pub(crate) fn has_global(&self, name: &str) -> bool {
        self.find(None, name).is_some_and(|id| self[id].public) || type_names().any(|known| known == name)
    }

    /// The public methods of a type that is not a union.
    pub fn methods(&self, receiver: &Type) -> impl Iterator<Item = &Declaration> + use<'_> {
        let owner = Owner::of(receiver);
        self.declarations.values().filter(move |method| method.owner == owner && method.public && method.is_method())
    }
}

impl Index<BuiltinId> for Library {
    type Output = Declaration;

    fn index(&self, id: BuiltinId) -> &Declaration {
        &self.declarations[id]
    }
}

impl Declaration {
    /// A primitive or a native. Its signature is a function's header without the keyword, such as
    /// `str.repeat(this: str, count: int): str`, or a constant's name and type. It is public unless it starts with
    /// `private`.
    pub fn with_signature(
        signature: impl Into<Cow<'static, str>>,
        doc: impl Into<Cow<'static, str>>,
        implementation: Implementation,
    ) -> Self {
        let text = signature.into();
        let start = if text.starts_with("private ") { "private ".len() } else { 0 };
        Self::new(text, start, start == 0, doc.into(), implementation)
    }

    /// The functions of a file of Counterpoint, found without parsing it. Each must follow a `%%%` comment that starts a
    /// line, and the name of a method is in backticks, as in `` `List.map` ``.
    pub fn all_in(source: &'static str) -> impl Iterator<Item = Self> {
        let mut marks = memchr::memmem::find_iter(source.as_bytes(), "%%%").peekable();
        std::iter::from_fn(move || {
            let (open, close) = (marks.next()? + "%%%".len(), marks.next()?);
            let text = source[close + "%%%".len()..marks.peek().copied().unwrap_or(source.len())].trim();
            let header = text.strip_prefix("public ");
            let name = header.unwrap_or(text).trim_start_matches("function ").trim_start_matches('`');
            let (start, doc) = (text.len() - name.len(), &source[open..close]);
            Some(Self::new(text.into(), start, header.is_some(), doc.into(), Implementation::Source))
        })
    }

    fn new(
        text: Cow<'static, str>,
        start: usize,
        public: bool,
        doc: Cow<'static, str>,
        implementation: Implementation,
    ) -> Self {
        let length = text[start..].bytes().take_while(|byte| !b"(<:`".contains(byte)).count();
        let path = start..start + length;
        let prefix = text[path.clone()].split_once('.').map(|(prefix, _)| prefix);
        let owner = prefix.map(|prefix| Owner::named(prefix).expect("a method belongs to `str` or to a collection"));
        let name_start = start + prefix.map_or(0, |prefix| prefix.len() + 1);
        Self { text, path, name_start, doc, owner, public, implementation }
    }

    /// Moves it into a standard module. If it is public, only an import can name it.
    #[must_use]
    pub fn in_module(self, module: &'static str) -> Self {
        Self { owner: self.public.then_some(Owner::Module(module)), ..self }
    }

    pub fn name(&self) -> &str {
        &self.text[self.name_start..self.path.end]
    }

    /// Its name, after that of its owner if it has one.
    pub fn path(&self) -> &str {
        &self.text[self.path.clone()]
    }

    /// What it does, as one paragraph of Markdown.
    pub fn doc(&self) -> String {
        self.doc.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether it is a value such as `PI`, which is named and not called.
    pub fn is_constant(&self) -> bool {
        self.text[self.path.end..].starts_with(':')
    }

    pub fn is_method(&self) -> bool {
        self.receiver_onwards().is_some()
    }

    /// Whether it is a method that changes its receiver.
    pub fn needs_mut(&self) -> bool {
        self.receiver_onwards().is_some_and(|ty| ty.starts_with("mut "))
    }

    pub fn primitive(&self) -> Option<Primitive> {
        if let Implementation::Primitive(primitive, _) = self.implementation { Some(primitive) } else { None }
    }

    /// Its text as a `function` statement. A mere signature is given an empty body, and a constant no parameters.
    pub(crate) fn statement(&self) -> Cow<'_, str> {
        if self.implementation == Implementation::Source {
            return Cow::Borrowed(&self.text);
        }
        let parentheses = if self.is_constant() { "()" } else { "" };
        format!("function `{}`{parentheses}{} {{}}", self.path(), &self.text[self.path.end..]).into()
    }

    /// The text from the type of the receiver on.
    fn receiver_onwards(&self) -> Option<&str> {
        self.owner?;
        let (_, parameters) = self.text.split_once('(')?;
        parameters.trim_start().strip_prefix(RECEIVER)?.strip_prefix(": ")
    }

    fn key(&self) -> (Option<Owner>, &str) {
        (self.owner, self.name())
    }
}

impl Owner {
    /// Whose methods a type that is not a union has. A tuple has those of a list, into which it is copied.
    pub fn of(ty: &Type) -> Option<Self> {
        match ty {
            Type::Str(_) => Some(Self::Str),
            Type::Tuple(_) => Some(Self::Collection(CollectionKind::List)),
            Type::Collection(collection) => Some(Self::Collection(collection.kind)),
            _ => None,
        }
    }

    fn named(name: &str) -> Option<Self> {
        if name == "str" { Some(Self::Str) } else { collection_named(name).map(Self::Collection) }
    }
}
