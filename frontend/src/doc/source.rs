//! Reads the declarations of a source text, with their `%%%` comments. The text need not parse.

use rustc_hash::FxHashMap;

use super::{Item, Signature};
use crate::library::{COUNT_TYPE, Constraint, Declaration};
use crate::name::Names;
use crate::source::{FileId, Span};
use crate::syntax::ast::{
    Binding, ClassDecl, FunctionDecl, Ident, MemberKind, Modifiers, PatternKind, Stmt, StmtKind, TypeKind,
    TypeParameter,
};
use crate::syntax::{self, Arena, DocComments, Node, ParseOptions, one_line, unquoted};

pub(crate) struct SourceDocs<'t> {
    reader: Reader<'t>,
    /// Every variable, function, type, class and member, by where its name starts.
    items: FxHashMap<u32, Item>,
    /// Where the public names start, in order.
    public: Vec<u32>,
    /// Where each key of a record type starts, by where the name of its alias does.
    keys: FxHashMap<(u32, &'t str), Span>,
}

impl<'t> SourceDocs<'t> {
    /// In the library, the types that only it can name are shown as users see them.
    pub fn read(file: FileId, text: &'t str, is_library: bool) -> Self {
        let (arena, reader) = (Arena::new(), Reader { text, comments: DocComments::of(text), is_library });
        let options = ParseOptions { optional_final_semicolon: true };
        let parsed = syntax::parse(&arena, &mut Names::new(), file, text, options);
        let (mut items, mut public, mut keys) = (FxHashMap::default(), Vec::new(), FxHashMap::default());
        for node in syntax::nodes(&parsed.root) {
            let Node::Stmt(statement) = node else { continue };
            let (mut declared, is_public) = reader.declared_by(statement);
            public.extend(declared.iter().filter(|_| is_public).map(|item| item.start));
            if let StmtKind::Class(class) = statement.kind {
                declared.extend(reader.members(class).into_iter().map(|(member, _)| member));
            } else if let StmtKind::Type(alias) = statement.kind
                && let TypeKind::Record(entries) = alias.ty.kind
            {
                let written = entries.iter().filter_map(|entry| entry.key);
                keys.extend(written.map(|key| ((alias.name.span.start, reader.name(key.span)), key.span)));
            }
            items.extend(declared.into_iter().map(|item| (item.start, item)));
        }
        public.sort_unstable();
        Self { reader, items, public, keys }
    }

    /// The whole file, under this title, with its public names for members.
    pub fn page(&self, title: &str) -> Item {
        Item {
            name: title.to_owned(),
            signature: Signature::plain(title.to_owned()),
            doc: self.reader.comments.of_file.map(|doc| self.reader.prose(doc)).unwrap_or_default(),
            members: self.public.iter().filter_map(|start| self.items.get(start)).cloned().collect(),
            start: 0,
        }
    }

    pub fn item(&self, name: Span) -> Option<&Item> {
        self.items.get(&name.start)
    }

    /// The doc of anything that is declared here, a parameter or a key too.
    pub fn doc(&self, name: Span) -> String {
        self.item(name).map_or_else(|| self.reader.doc(name.start), |item| item.doc.clone())
    }

    /// Where a key is written in the record type that an alias names.
    pub fn key(&self, alias: Span, key: &str) -> Option<Span> {
        self.keys.get(&(alias.start, key)).copied()
    }
}

impl Item {
    /// A built-in, shown by this name. `contents` are as for [`Declaration::outline`].
    pub(crate) fn of_builtin(builtin: &Declaration, name: &str, contents: Option<[&str; 2]>) -> Self {
        let outline = builtin.outline(contents);
        let text = format!("{name}{}: {}", outline.parameters, outline.result);
        // A receiver's contents may be cut short, and so not parse. The plain outline then gives the parameters.
        let signature = match builtin.is_constant() {
            true => None,
            false => parsed_signature(name, &outline.parameters, &outline.result).or_else(|| {
                let plain = builtin.outline(None);
                parsed_signature(name, &plain.parameters, &plain.result)
            }),
        };
        let signature = signature.unwrap_or(Signature::plain(text));
        Self { name: builtin.name().to_owned(), signature, doc: builtin.doc(), ..Self::default() }
    }
}

fn parsed_signature(name: &str, parameters: &str, result: &str) -> Option<Signature> {
    let (arena, text) = (Arena::new(), format!("function f{parameters}: {result} {{}}"));
    let parsed = syntax::parse(&arena, &mut Names::new(), FileId::default(), &text, ParseOptions::default());
    let [Stmt { kind: StmtKind::Function(function), .. }] = parsed.root.statements else { return None };
    let reader = Reader { text: &text, comments: DocComments::default(), is_library: false };
    (!parsed.has_errors()).then(|| reader.function_signature(name, function))
}

struct Reader<'t> {
    text: &'t str,
    comments: DocComments<'t>,
    is_library: bool,
}

impl<'t> Reader<'t> {
    /// What a statement declares, and whether it is public.
    fn declared_by(&self, statement: &Stmt) -> (Vec<Item>, bool) {
        let plain = |name: Ident, text| self.item(name.span, Signature::plain(text));
        match statement.kind {
            StmtKind::Let(declaration) => {
                let (binding, mut items) = (declaration.binding, Vec::new());
                let is_single = matches!(binding.pattern.kind, PatternKind::Name { .. });
                binding.each_name(&mut |name, mutable| {
                    let end = binding.ty.filter(|_| is_single).map_or(name.span, |ty| ty.span);
                    let text = format!("let {}{}", if mutable { "var " } else { "" }, self.code(name.span.to(end)));
                    items.push(Item { doc: self.doc(statement.span.start), ..plain(name, text) });
                });
                (items, declaration.public)
            }
            StmtKind::Type(alias) => {
                let head = self.generic(&self.code(alias.name.span), alias.parameters);
                let entries = if let TypeKind::Record(entries) = alias.ty.kind { entries } else { &[] };
                let keys = entries.iter().filter_map(|entry| {
                    let key = entry.key.filter(|key| self.comments.before(key.span.start).is_some())?;
                    Some(plain(key, self.code(key.span.to(entry.ty.span))))
                });
                let item = plain(alias.name, format!("type {head} = {}", self.code(alias.ty.span)));
                (vec![Item { members: keys.collect(), ..item }], alias.public)
            }
            StmtKind::Function(function) => {
                let signature = self.function_signature(&self.code(function.name.span), function);
                (vec![self.item(function.name.span, signature)], function.public)
            }
            StmtKind::Class(class) => {
                let head = self.generic(&self.code(class.name.span), class.type_parameters);
                let members = self.members(class).into_iter().filter_map(|(member, public)| public.then_some(member));
                (vec![Item { members: members.collect(), ..plain(class.name, format!("class {head}")) }], class.public)
            }
            _ => (Vec::new(), false),
        }
    }

    /// Each member, and whether it is public.
    fn members(&self, class: &ClassDecl) -> Vec<(Item, bool)> {
        let field = |modifiers: Modifiers, name: Span, ty: String| {
            let text = format!("{}{}{ty}", if modifiers.readonly { "readonly " } else { "" }, self.code(name));
            (self.item(name, Signature::plain(text)), !modifiers.private)
        };
        let mut members = Vec::new();
        for member in class.members {
            match member.kind {
                MemberKind::Constructor(new) => {
                    // Each parameter of `new` can be passed by its name.
                    let parameters = new.parameters.iter().map(|own| {
                        let ((text, label), pattern) = (self.parameter(&own.binding), own.binding.pattern);
                        let is_named = matches!(pattern.kind, PatternKind::Name { .. });
                        (text, label.or(is_named.then(|| self.name(pattern.span).to_owned())))
                    });
                    members.push((self.item(new.keyword, Signature::of_call("new ", parameters, "")), true));
                    members.extend(new.parameters.iter().filter_map(|own| {
                        let name = own.binding.pattern.span;
                        let ty = own.binding.ty.map(|ty| self.code(Span { start: name.end, ..ty.span }));
                        Some(field(own.field?, name, ty.unwrap_or_default()))
                    }));
                }
                MemberKind::Field(own) => {
                    let ty = self.code(Span { start: own.name.span.end, ..own.ty.span });
                    members.push(field(own.modifiers, own.name.span, ty));
                }
                MemberKind::Method(modifiers, method) => {
                    let name =
                        format!("{}{}", if modifiers.mutates { "mut " } else { "" }, self.code(method.name.span));
                    members.push((
                        self.item(method.name.span, self.function_signature(&name, &method)),
                        !modifiers.private,
                    ));
                }
            }
        }
        members
    }

    fn item(&self, name: Span, signature: Signature) -> Item {
        let (start, members) = (name.start, Vec::new());
        Item { name: self.name(name).to_owned(), signature, doc: self.doc(start), members, start }
    }

    fn function_signature(&self, name: &str, declaration: &FunctionDecl) -> Signature {
        let result = declaration.function.result.map_or("void".into(), |result| self.code(result.span));
        let parameters = declaration.function.parameters.iter().map(|parameter| self.parameter(parameter));
        Signature::of_call(&self.generic(name, declaration.type_parameters), parameters, &format!(": {result}"))
    }

    fn parameter(&self, parameter: &Binding) -> (String, Option<String>) {
        (self.code(parameter.span), parameter.key.map(|key| self.name(key.span).to_owned()))
    }

    /// A name with its type parameters.
    fn generic(&self, name: &str, parameters: &[TypeParameter]) -> String {
        let is_hidden = |bound: Span| self.is_library && Constraint::named(self.name(bound)).is_some();
        let shown = parameters.iter().map(|parameter| {
            let last = parameter.default.or(parameter.bound.filter(|bound| !is_hidden(bound.span)));
            self.code(last.map_or(parameter.name.span, |last| parameter.name.span.to(last.span)))
        });
        match shown.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => name.to_owned(),
            shown => format!("{name}<{shown}>"),
        }
    }

    fn name(&self, span: Span) -> &'t str {
        unquoted(self.text.get(span.range()).unwrap_or_default())
    }

    fn code(&self, span: Span) -> String {
        let code = self.text.get(span.range()).unwrap_or_default();
        one_line(code, |token| if self.is_library && token == COUNT_TYPE { "int" } else { token })
    }

    fn doc(&self, start: u32) -> String {
        self.comments.before(start).map(|comment| self.prose(comment)).unwrap_or_default()
    }

    /// A comment without the indentation that its lines share. In the library, each is one paragraph.
    fn prose(&self, comment: &str) -> String {
        if self.is_library {
            return comment.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        let (first, rest) = comment.split_once('\n').unwrap_or((comment, ""));
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let shared = rest.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
        let rest = rest.lines().map(|line| line[shared.min(indent(line))..].trim_end());
        [first.trim()].into_iter().chain(rest).collect::<Vec<_>>().join("\n").trim_matches('\n').to_owned()
    }
}
