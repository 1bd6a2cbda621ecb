//! Works out the edit that a [`Fix`] stands for.

use super::{Ide, Shorthand};
use crate::diagnostic::{Edit, Fix};
use crate::source::Span;
use crate::syntax::ast::{Block, ExprKind, Ident, Import, ImportItem, Stmt, StmtKind};
use crate::syntax::{self, Arena, Node, quoted_key, start_with_comments};

pub struct QuickFix {
    pub title: String,
    /// It may be in another file than the mistake.
    pub edit: Edit,
}

impl Ide<'_> {
    /// `None` if the code is not of a form that the fix can be made in.
    pub fn quick_fix(&self, fix: &Fix) -> Option<QuickFix> {
        let arena = Arena::new();
        let tree = |span: Span| self.tree(&arena, span.file);
        let titled = |title: String, edit| Some(QuickFix { title, edit });
        match *fix {
            Fix::Edit(ref edit) => Some(self.plain_fix(edit.clone())),
            Fix::Respell { within, ref written, ref meant } => {
                let edit = self.respelling(within, written, meant)?;
                titled(format!("Change to `{meant}`"), edit)
            }
            Fix::RespellKey { at, ref meant } => {
                let (root, text) = (tree(at), quoted_key(meant).into_owned());
                let edit = match self.shorthand_at(&root, at) {
                    Some(short) => short.expand(self.sources.text(at.file), &text, self.sources.snippet(at)),
                    None => Edit { span: key_at(&root, at)?, text },
                };
                titled(format!("Change to `{meant}`"), edit)
            }
            Fix::ReplaceName(ref edit @ Edit { span, ref text }) => {
                let expand =
                    |short: Shorthand| short.expand(self.sources.text(span.file), self.sources.snippet(span), text);
                titled(format!("Change to `{text}`"), self.shorthand_at(&tree(span), span).map_or(edit.clone(), expand))
            }
            Fix::Import { name, module } => {
                let title = format!("Import `{}` from `std:{module}`", self.word(name));
                titled(title, self.added_import(&tree(name), name, &format!("std:{module}")))
            }
            Fix::RemoveImport(name) => {
                titled(format!("Remove the import of `{}`", self.word(name)), self.removed_import(&tree(name), name)?)
            }
            Fix::MakePublic(name) => {
                let statement = tree(name).statements.iter().rfind(|statement| statement.span.start <= name.start)?;
                titled(format!("Make `{}` public", self.word(name)), insertion(name, statement.span.start, "public "))
            }
            Fix::MakeVar(name) => {
                // A parameter that is also a field cannot be a `var`.
                if self.types.classes().any(|class| class.members().iter().any(|member| member.span == name)) {
                    return None;
                }
                let before = &self.sources.text(name.file)[..name.start as usize];
                let start = before.strip_suffix('$').unwrap_or(before).len() as u32;
                titled(format!("Make `{}` a `var`", self.word(name)), insertion(name, start, "var "))
            }
        }
    }

    fn plain_fix(&self, edit: Edit) -> QuickFix {
        let title = match (self.sources.snippet(edit.span), edit.text.trim()) {
            ("", new) => format!("Insert `{new}`"),
            (old, "") => format!("Remove `{old}`"),
            (_, new) => format!("Change to `{new}`"),
        };
        QuickFix { title, edit }
    }

    fn respelling(&self, within: Span, written: &str, meant: &str) -> Option<Edit> {
        if self.word(within) == written {
            return Some(Edit { span: within, text: quoted_key(meant).into_owned() });
        }
        let [(at, _)] = self.sources.snippet(within).match_indices(written).collect::<Vec<_>>()[..] else {
            return None;
        };
        let start = within.start + at as u32;
        Some(Edit { span: Span::new(within.file, start, start + written.len() as u32), text: meant.to_owned() })
    }

    fn shorthand_at(&self, root: &Block, word: Span) -> Option<Shorthand> {
        let text = self.sources.text(word.file);
        syntax::nodes(root).flat_map(|node| Shorthand::all_in(node, text)).find(|short| short.word == word)
    }

    /// The name joins an import of its module, or else gets one after the last import, or else before all the code.
    fn added_import(&self, root: &Block, name: Span, path: &str) -> Edit {
        let (text, written) = (self.sources.text(name.file), self.sources.snippet(name));
        let is_of_module = |import: &Import| self.sources.snippet(import.path.span).trim_matches(['"', '\'']) == path;
        if let Some(last) = imports(root).filter(|(_, it)| is_of_module(it)).find_map(|(_, it)| it.items.last()) {
            return insertion(name, last.local().span.end, &format!(", {written}"));
        }
        let line = format!("from \"{path}\" import {written};");
        match imports(root).last() {
            Some((last, _)) => insertion(name, end_of_statement(text, last), &format!("\n{line}")),
            None => {
                let first = root.statements.first().map_or(0, |first| first.span.start as usize);
                insertion(name, start_with_comments(text, first) as u32, &format!("{line}\n\n"))
            }
        }
    }

    fn removed_import(&self, root: &Block, name: Span) -> Option<Edit> {
        let text = self.sources.text(name.file);
        let position_in = |import: &Import| import.items.iter().position(|item| item.local().span == name);
        let (statement, import, position) = imports(root).find_map(|(own, it)| Some((own, it, position_in(it)?)))?;
        let (start, end) = match (position, import.items) {
            (_, [_]) => {
                let end = end_of_statement(text, statement);
                let is_whole_line = text[end as usize..].starts_with('\n')
                    && text[..statement.span.start as usize].chars().next_back().is_none_or(|last| last == '\n');
                (statement.span.start, end + u32::from(is_whole_line))
            }
            (0, [first, second, ..]) => (start_of_item(text, *first)?, start_of_item(text, *second)?),
            (_, items) => (items.get(position.checked_sub(1)?)?.local().span.end, name.end),
        };
        Some(Edit { span: Span::new(name.file, start, end), text: String::new() })
    }
}

fn insertion(Span { file, .. }: Span, at: u32, text: &str) -> Edit {
    Edit { span: Span::new(file, at, at), text: text.to_owned() }
}

fn imports<'a>(root: &Block<'a>) -> impl Iterator<Item = (&'a Stmt<'a>, &'a Import<'a>)> {
    root.statements.iter().filter_map(|statement| match statement.kind {
        StmtKind::Import(import) => Some((statement, import)),
        _ => None,
    })
}

/// With its `;`.
fn end_of_statement(text: &str, statement: &Stmt) -> u32 {
    let after = text[statement.span.end as usize..].trim_start().strip_prefix(';');
    after.map_or(statement.span.end, |after| (text.len() - after.len()) as u32)
}

fn start_of_item(text: &str, item: ImportItem) -> Option<u32> {
    match item {
        ImportItem::One { name, .. } => Some(name.span.start),
        ImportItem::All { alias } => {
            let before = text[..alias.span.start as usize].trim_end().strip_suffix("as")?;
            Some(before.trim_end().strip_suffix("all")?.len() as u32)
        }
    }
}

/// The key or label that is at a span, or whose value is.
fn key_at(root: &Block, at: Span) -> Option<Span> {
    let of = |key: Option<Ident>, value: Span| {
        // The checker drops parentheses from the span of a value.
        key.map(|key| key.span)
            .filter(|&key| key == at || value.to(at) == value)
            .map(|key| (value.end - value.start, key))
    };
    let found = syntax::nodes(root).filter_map(|node| match node {
        Node::Expr(expr) if let ExprKind::Record(items) = expr.kind => {
            items.iter().find_map(|it| of(it.key, it.value.span))
        }
        Node::Expr(expr) if let ExprKind::Call { arguments, .. } = expr.kind => {
            arguments.iter().find_map(|argument| of(argument.label, argument.value.span))
        }
        Node::Stmt(_) | Node::Expr(_) | Node::Type(_) | Node::Binding(_) => None,
    });
    found.min().map(|(_, key)| key)
}
