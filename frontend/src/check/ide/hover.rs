//! What a place in the source means: its type or signature, its doc, and where it is declared.

use rustc_hash::FxHashMap;

use super::completion::CompletionKind;
use super::{Ide, is_at};
use crate::doc::{Item, Signature, paragraphs};
use crate::library::{Declaration, Owner};
use crate::source::{FileId, Span};
use crate::types::{COUNT, CollectionKind, Type, TypeId};

pub struct Hover {
    pub span: Span,
    /// A signature, or a type as it is narrowed there.
    pub code: String,
    /// Markdown, or nothing.
    pub doc: String,
}

impl Ide<'_> {
    /// What the innermost name or expression at a place is.
    pub fn hover(&self, file: FileId, offset: u32) -> Option<Hover> {
        if let Some((span, builtin)) = self.builtin_at(file, offset) {
            return Some(Hover { span, code: builtin.signature.text, doc: builtin.doc });
        }
        let around = self.index.types.iter().filter(|(span, _)| is_at(*span, file, offset));
        let innermost = around.min_by_key(|(span, _)| span.end - span.start).copied();
        let show = |(span, ty), doc| {
            (ty != TypeId::ERROR).then(|| Hover { span, code: self.types.display_roughly(ty, self.names), doc })
        };
        let Some((span, declaration)) = self.use_at(file, offset) else { return show(innermost?, String::new()) };
        let (item, doc) = (self.item(declaration), self.doc(declaration));
        let declared = self.index.declared.iter().find(|declared| declared.span == declaration);
        let code = match (declared, item) {
            (_, Some(Item { signature: Signature { text, parameters: Some(_) }, .. })) => text,
            (Some(class), _) if class.kind == CompletionKind::Class => {
                format!("class {}: {}", self.word(declaration), self.types.display_definition(class.ty, self.names))
            }
            (Some(alias), _) if alias.kind == CompletionKind::Type => {
                self.types.display_definition(alias.ty, self.names)
            }
            (Some(module), _) if module.kind == CompletionKind::Module => return None,
            _ => return show(innermost.or(declared.map(|declared| (span, declared.ty)))?, doc),
        };
        Some(Hover { span, code, doc })
    }

    /// Where the name at a place is declared, unless that is in the library.
    pub fn definition(&self, file: FileId, offset: u32) -> Option<Span> {
        self.use_at(file, offset).map(|(_, declaration)| declaration).filter(|span| !self.is_library(span.file))
    }

    /// The public names of a file, with the types that were inferred for its variables.
    pub fn page(&self, file: FileId) -> Item {
        let mut page = self.docs(file).page(self.sources.path(file));
        let declared = self.index.declared.iter().filter(|own| own.span.file == file && own.visible.end == u32::MAX);
        let types: FxHashMap<_, _> = declared.map(|own| (own.span.start, own.ty)).collect();
        for item in &mut page.members {
            self.add_inferred_type(item, types.get(&item.start).copied());
        }
        page
    }

    /// All that there is to say of the declared name, or the method, that ends a file.
    pub(in crate::check) fn item_at_end(&self, file: FileId) -> Option<Item> {
        let end = self.sources.text(file).len() as u32;
        if let Some((span, builtin)) = self.builtin_at(file, end) {
            // The manual says more of a global name.
            return (span.start > 0).then_some(builtin);
        }
        let (span, declaration) = self.use_at(file, end)?;
        let mut item = self.item(declaration).or_else(|| {
            let Hover { code, doc, .. } = self.hover(file, end)?;
            Some(Item { signature: Signature::plain(format!("{}: {code}", self.word(span))), doc, ..Item::default() })
        })?;
        self.add_inferred_type(&mut item, self.type_of(Span { start: 0, ..span }));
        Some(item)
    }

    pub(in crate::check) fn module_page(&self, position: usize) -> Item {
        let module = self.declarations.modules.get(position);
        match module.standard.and_then(|name| self.library().module(name)) {
            Some(standard) => Item::of_module(self.library(), standard),
            None => self.page(module.file),
        }
    }

    fn add_inferred_type(&self, item: &mut Item, ty: Option<TypeId>) {
        let text = &mut item.signature.text;
        let lacks_type = text.starts_with("let ") && !text.rsplit('`').next().unwrap_or(text).contains(':');
        if let Some(ty) = ty.filter(|&ty| lacks_type && ty != TypeId::ERROR) {
            *text += &format!(": {}", self.types.display_roughly(ty, self.names));
        }
    }

    /// The name at a place, and its declaration.
    pub(super) fn use_at(&self, file: FileId, offset: u32) -> Option<(Span, Span)> {
        let itself = self.index.declared.iter().map(|declared| (declared.span, declared.span));
        let mut uses = self.index.definitions.iter().copied().chain(itself);
        uses.find(|&(used, _)| used.start < used.end && is_at(used, file, offset)).or_else(|| {
            let &(key, base, _) = self.index.accesses.iter().find(|(key, ..)| is_at(*key, file, offset))?;
            let members = self.types.members(base);
            Some((key, members.into_iter().find_map(|record| self.key_declaration(record, self.word(key)))?))
        })
    }

    /// Where a key is written in the first alias of a record type.
    pub(super) fn key_declaration(&self, record: TypeId, key: &str) -> Option<Span> {
        let mut aliases = self.index.declared.iter().filter(|own| own.kind == CompletionKind::Type && own.ty == record);
        aliases.find_map(|alias| self.docs(alias.span.file).key(alias.span, key))
    }

    /// The built-in function, method or constant that is named at a place.
    pub(super) fn builtin_at(&self, file: FileId, offset: u32) -> Option<(Span, Item)> {
        let library = self.library();
        if let Some(&(span, id, receiver)) = self.index.builtins.iter().find(|used| is_at(used.0, file, offset)) {
            return Some((span, self.builtin_item(&library[id], receiver)));
        }
        if self.use_at(file, offset).is_some() {
            return None;
        }
        // The checker notes only calls and functions. That leaves counts, methods that are not called, and constants.
        if let Some(&(key, base, _)) = self.index.accesses.iter().find(|(key, ..)| is_at(*key, file, offset)) {
            let mut members = self.types.members(base).into_iter();
            let (owner, receiver) = members.find_map(|member| Some((Owner::of(self.types.get(member))?, member)))?;
            if self.word(key) == COUNT {
                return Some((key, Item::count()));
            }
            let method = library.methods(self.types.get(receiver)).find(|method| method.name() == self.word(key));
            let is_dict = owner == Owner::Collection(CollectionKind::Dict);
            return method.filter(|_| !is_dict).map(|method| (key, self.builtin_item(method, receiver)));
        }
        self.index.types.iter().filter(|(span, _)| is_at(*span, file, offset)).find_map(|&(span, _)| {
            let constant = library.globals().find(|global| global.name() == self.word(span))?;
            Some((span, self.builtin_item(constant, TypeId::NEVER)))
        })
    }

    /// A built-in, in terms of what its receiver holds.
    pub(super) fn builtin_item(&self, builtin: &Declaration, receiver: TypeId) -> Item {
        let contents = match self.types.get(receiver) {
            Type::Collection(of) => Some([of.key, of.value].map(|ty| self.types.display(ty, self.names))),
            _ => None,
        };
        Item::of_builtin(builtin, builtin.name(), contents.as_ref().map(|both| both.each_ref().map(String::as_str)))
    }

    /// What is declared at a span, unless it is a parameter or a key.
    pub(super) fn item(&self, declaration: Span) -> Option<Item> {
        match self.builtin_of(declaration.file) {
            Some(native) => Some(self.builtin_item(&self.library()[native], TypeId::NEVER)),
            // The empty span is that of `this`.
            None => {
                self.docs(declaration.file).item(declaration).filter(|_| declaration.start < declaration.end).cloned()
            }
        }
    }

    /// The doc of what is declared at a span. That of a class goes on with that of its `new`.
    pub(super) fn doc(&self, declaration: Span) -> String {
        match self.item(declaration) {
            Some(item) => paragraphs(&item.doc, item.constructor().map_or("", |new| &new.doc)),
            None if declaration.start == declaration.end => String::new(),
            None => self.docs(declaration.file).doc(declaration),
        }
    }
}
