//! What could stand at a place: the names in scope, or what may follow a dot.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::index::Declared;
use super::{Ide, is_at};
use crate::doc::Item;
use crate::library::{self, Declaration, Owner};
use crate::source::FileId;
use crate::syntax::{CONTEXTUAL_KEYWORDS, KEYWORDS, quoted_key, quoted_name};
use crate::types::{COUNT, ClassId, ClassMember, Entry, MemberKind, Type, TypeId};

#[derive(Debug, Default)]
pub struct Completions {
    /// An item replaces the text from here to the cursor. They are not filtered by that text.
    pub start: usize,
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub name: String,
    pub kind: CompletionKind,
    /// Its type or signature.
    pub detail: String,
    /// Markdown, or nothing.
    pub doc: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Function,
    Type,
    Entry,
    Method,
    Module,
    Class,
    Keyword,
    Label,
    /// A file or a standard module, in the path of an import.
    File,
    Folder,
}

impl Completion {
    pub(in crate::check) fn bare(name: impl Into<String>, kind: CompletionKind) -> Self {
        Self { name: name.into(), kind, detail: String::new(), doc: String::new() }
    }

    fn of_item(item: Item, kind: CompletionKind) -> Self {
        Self { name: item.name, kind, detail: item.signature.text, doc: item.doc }
    }

    /// The text to insert, quoted as it must be.
    pub fn text(&self) -> Cow<'_, str> {
        use CompletionKind::*;
        match self.kind {
            Entry if self.name.parse::<u64>().is_ok() => self.name.as_str().into(),
            Entry | Method => quoted_key(&self.name),
            Variable | Function | Type | Module | Class => quoted_name(&self.name),
            Label => format!("{}= ", quoted_key(&self.name)).into(),
            File | Folder => self.name.replace('\\', "\\\\").replace('"', "\\\"").replace('\'', "\\'").into(),
            Keyword => self.name.as_str().into(),
        }
    }
}

impl Ide<'_> {
    /// Whether the checker got as far as an expression that starts at a place.
    pub(in crate::check) fn has_expression(&self, file: FileId, start: u32) -> bool {
        self.index.types.iter().any(|(span, _)| span.file == file && span.start == start)
    }

    /// The names in scope at a place, the library's included, sorted; and then the keywords.
    pub(in crate::check) fn names_at(&self, file: FileId, offset: u32) -> Vec<Completion> {
        let visible = self.index.declared.iter().filter(|declared| is_at(declared.visible, file, offset));
        let mut found: Vec<Completion> = visible.map(|declared| self.declared_completion(declared)).collect();
        found.extend(self.library().globals().map(|global| {
            let kind = if global.is_constant() { CompletionKind::Variable } else { CompletionKind::Function };
            self.builtin_completion(global, kind, TypeId::NEVER)
        }));
        found.extend(library::type_names().map(|name| Completion::bare(name, CompletionKind::Type)));
        found.sort_by(|a, b| a.name.cmp(&b.name));
        found.dedup_by(|a, b| a.name == b.name);
        let keywords = KEYWORDS.iter().chain(CONTEXTUAL_KEYWORDS);
        found.extend(keywords.map(|&word| Completion::bare(word, CompletionKind::Keyword)));
        found
    }

    /// What may follow a dot that has the token `base` before it; `None` if the checker did not learn its type.
    pub(in crate::check) fn entries_at(&self, file: FileId, offset: u32, base: &str) -> Option<Vec<Completion>> {
        if let Some((_, module)) = self.index.qualified.iter().find(|(span, _)| is_at(*span, file, offset)) {
            let exports = self.index.exports.get(module)?.iter();
            let mut found: Vec<_> = exports.map(|export| self.declared_completion(export)).collect();
            found.sort_by(|a, b| a.name.cmp(&b.name));
            return Some(found);
        }
        let &(_, holder, inside) = self.index.accesses.iter().find(|(span, ..)| is_at(*span, file, offset))?;
        if holder != TypeId::ERROR {
            return Some(self.shared_entries(holder, inside));
        }
        // The name of a collection type is no value, but it has functions such as `List.filled`.
        let owner = Some(Owner::Collection(library::collection_named(base)?));
        let functions =
            self.library().iter().map(|(_, it)| it).filter(|it| it.owner == owner && it.public && !it.is_method());
        Some(functions.map(|it| self.builtin_completion(it, CompletionKind::Function, TypeId::NEVER)).collect())
    }

    fn declared_completion(&self, declared: &Declared) -> Completion {
        let detail = match (declared.kind, self.item(declared.span)) {
            (CompletionKind::Module, _) => String::new(),
            (CompletionKind::Function, Some(function)) => function.signature.text,
            (CompletionKind::Variable, _) => self.types.display_roughly(declared.ty, self.names),
            _ => self.types.display_definition(declared.ty, self.names),
        };
        Completion {
            name: self.names.text(declared.name).into(),
            kind: declared.kind,
            detail,
            doc: self.doc(declared.span),
        }
    }

    fn builtin_completion(&self, builtin: &Declaration, kind: CompletionKind, receiver: TypeId) -> Completion {
        Completion::of_item(self.builtin_item(builtin, receiver), kind)
    }

    /// The entries and methods that every member of `base` has, `null` and `void` aside.
    fn shared_entries(&self, base: TypeId, inside: Option<ClassId>) -> Vec<Completion> {
        let present = self.types.members(base).into_iter().filter(|&it| it != TypeId::NULL && it != TypeId::VOID);
        let shared = present.map(|member| self.entries_of(member, inside)).reduce(|mut shared, other| {
            let other: FxHashMap<_, _> = other.into_iter().map(|twin| (twin.name, twin.detail)).collect();
            shared.retain_mut(|entry| {
                let twin = other.get(&entry.name);
                if let Some(twin) = twin.filter(|&twin| entry.kind == CompletionKind::Entry && *twin != entry.detail) {
                    entry.detail = format!("{} | {twin}", entry.detail);
                }
                twin.is_some()
            });
            shared
        });
        shared.unwrap_or_default()
    }

    fn entries_of(&self, member: TypeId, inside: Option<ClassId>) -> Vec<Completion> {
        let holder = self.types.get(member);
        let mut found: Vec<Completion> = match holder {
            Type::Tuple(items) => {
                items.iter().enumerate().map(|(index, &item)| self.entry(&index.to_string(), item)).collect()
            }
            Type::Record(entries) => Vec::from_iter(entries.iter().map(|&(key, entry)| {
                let key = self.names.text(key);
                let doc = self.key_declaration(member, key).map(|written| self.doc(written));
                Completion { doc: doc.unwrap_or_default(), ..self.entry(key, entry) }
            })),
            Type::Str(_) | Type::Collection(_) => Vec::new(),
            Type::Class(class) => {
                let usable = self.types.class(class.id).members().iter().filter(|own| {
                    (own.public || inside == Some(class.id))
                        && (class.mutable || !matches!(own.kind, MemberKind::Method { mutates: true, .. }))
                });
                return usable.map(|own| self.member_completion(own)).collect();
            }
            _ => return Vec::new(),
        };
        if found.iter().all(|entry| entry.name != COUNT) {
            found
                .push(Completion { detail: "int".into(), ..Completion::of_item(Item::count(), CompletionKind::Entry) });
        }
        let is_mutable = matches!(holder, Type::Collection(collection) if collection.mutable);
        let methods = self.library().methods(holder).filter(|method| is_mutable || !method.needs_mut());
        found.extend(methods.map(|method| self.builtin_completion(method, CompletionKind::Method, member)));
        found
    }

    fn entry(&self, key: &str, entry: Entry) -> Completion {
        let detail = self.types.display_roughly(entry.ty, self.names) + if entry.optional { " | void" } else { "" };
        Completion { detail, ..Completion::bare(key, CompletionKind::Entry) }
    }

    fn member_completion(&self, member: &ClassMember) -> Completion {
        let name = self.names.text(member.name);
        match (member.kind, self.item(member.span)) {
            (MemberKind::Field(field), _) => Completion { doc: self.doc(member.span), ..self.entry(name, field.entry) },
            (MemberKind::Method { .. }, Some(method)) => Completion::of_item(method, CompletionKind::Method),
            (MemberKind::Method { .. }, None) => Completion::bare(name, CompletionKind::Method),
        }
    }
}
