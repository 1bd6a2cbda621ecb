//! Answers questions about code that is still being typed, for an editor and for the REPL.
//!
//! The code is finished in a few likely ways, and each is checked until one gives an answer. None leaves a definition.

use std::mem::take;
use std::path::Path;

use super::Checker;
use super::context::{Context, Options, Tables};
use super::decl::Loader;
use super::ide::{self, Completion, CompletionKind, Completions, Ide, SignatureHelp};
use super::symbols::{Definition, Symbol};
use crate::doc;
use crate::source::{FileId, Span};
use crate::syntax::{Cursor, PLACEHOLDER, Typing};

/// A text with LF line ends and no byte order mark, and the byte of it that a cursor is at.
#[derive(Clone, Copy)]
pub struct Unfinished<'a> {
    /// What its imports are relative to.
    pub path: &'a str,
    pub text: &'a str,
    pub offset: usize,
}

impl Checker {
    /// What could be typed at the cursor.
    pub fn complete(&mut self, mut tables: Tables<'_>, code: Unfinished<'_>, loader: &mut dyn Loader) -> Completions {
        let cursor = Cursor::new(code.text, code.offset);
        let (start, tables) = (cursor.start as u32, &mut tables);
        let items = match cursor.typing {
            Typing::Free => None,
            Typing::ImportPath(folder) => Some(ide::import_paths(self.library(), Path::new(code.path), folder)),
            Typing::ImportName { path, ref listed } => {
                let text = format!("from {path} import all as module; module.{PLACEHOLDER};");
                let key = text.len() as u32 - 1;
                let exports = self.probe(tables, code.path, &text, loader, |ide, file| ide.entries_at(file, key, ""));
                let unlisted = exports.into_iter().flatten().filter(|export| !listed.contains(&export.name.as_str()));
                Some(unlisted.chain([Completion::bare("all", CompletionKind::Keyword)]).collect())
            }
            Typing::AfterDot { base } => cursor.finished().iter().find_map(|text| {
                self.probe(tables, code.path, text, loader, |ide, file| ide.entries_at(file, start + 1, base))
            }),
            Typing::Name => Some(self.names_in_scope(tables, code.path, &cursor, loader)),
            Typing::Argument => {
                let help = self.signature_help(tables.reborrow(), code, loader);
                let labels = help.iter().flat_map(SignatureHelp::labels);
                Some(labels.chain(self.names_in_scope(tables, code.path, &cursor, loader)).collect())
            }
        };
        Completions { start: cursor.start, items: items.unwrap_or_default() }
    }

    /// The signature of the call that the cursor is in.
    pub fn signature_help(
        &mut self,
        mut tables: Tables<'_>,
        code: Unfinished<'_>,
        loader: &mut dyn Loader,
    ) -> Option<SignatureHelp> {
        let cursor = Cursor::new(code.text, code.offset);
        let call = cursor.call()?;
        // The arguments have no say in what is called, so they need not be mended.
        let finished = Cursor::new(code.text, call.arguments_start).finished();
        let mut texts = [code.text].into_iter().chain(finished.iter().skip(1).map(String::as_str));
        texts.find_map(|text| self.probe(&mut tables, code.path, text, loader, |ide, file| ide.signature(file, call)))
    }

    /// The signature and doc of a name, as [`doc::look_up`] gives them. It may also be one that earlier REPL inputs have
    /// declared, or a member of any expression.
    pub fn describe(&mut self, mut tables: Tables<'_>, name: &str, loader: &mut dyn Loader) -> Result<String, String> {
        let name = name.trim().trim_end_matches(';');
        let declared = tables.names.get(name).and_then(|name| self.environment.scopes.definitions(name).next());
        let item = self.probe(&mut tables, "<doc>", name, loader, |ide, file| match declared {
            Some(Definition { symbol: Symbol::Module(module), .. }) => Some(ide.module_page(module)),
            _ => ide.item_at_end(file),
        });
        if let Some(item) = item {
            return Ok(item.to_string());
        }
        // A member may also be named after its class or type, as in `Account.balance`.
        let member = name.rsplit_once('.').and_then(|(holder, member)| {
            let holder = self.probe(&mut tables, "<doc>", holder, loader, |ide, file| ide.item_at_end(file))?;
            (!holder.members.is_empty()).then(|| holder.look_up(member))
        });
        member.unwrap_or_else(|| doc::look_up(self.library(), name))
    }

    fn names_in_scope(
        &mut self,
        tables: &mut Tables,
        path: &str,
        cursor: &Cursor,
        loader: &mut dyn Loader,
    ) -> Vec<Completion> {
        let (start, mut first) = (cursor.start as u32, None);
        // Where no expression can stand, as in a type, the scopes of the first attempt are as good as any.
        let found = cursor.finished().iter().find_map(|text| {
            self.probe(tables, path, text, loader, |ide, file| {
                let is_checked = ide.has_expression(file, start);
                first = first.take().or_else(|| (!is_checked).then(|| ide.names_at(file, start)));
                is_checked.then(|| ide.names_at(file, start))
            })
        });
        found.or(first).unwrap_or_default()
    }

    /// Checks a text, asks a question of it, and forgets it.
    fn probe<T>(
        &mut self,
        tables: &mut Tables<'_>,
        path: &str,
        text: &str,
        loader: &mut dyn Loader,
        ask: impl FnOnce(&Ide<'_>, FileId) -> T,
    ) -> T {
        let environment = &mut self.environment;
        let (names, modules) = (environment.scopes.len(), environment.declarations.modules.len());
        let (index, variables) = (take(&mut environment.index), environment.declarations.variables.clone());
        // One byte order mark is dropped, and that must not be one that the offsets count.
        let file = tables.sources.add(path, format!("\u{FEFF}{text}"));
        let options = Options { index: true, show: false, inline: true, lint_unused: false, ..self.options };
        Context::new(options, environment, tables.reborrow()).entry_file(file, loader);

        // The scope of a REPL is never left, so nothing has noted its names.
        let scopes = &environment.scopes;
        let in_scope = scopes.names().filter_map(|name| scopes.lookup(name, &environment.declarations, tables.names));
        let in_scope = in_scope.map(|it| Definition { imported: it.span.file != file, ..it });
        environment.index.add_scope(
            Span::new(file, 0, u32::MAX),
            in_scope,
            &environment.program,
            &environment.declarations,
        );
        let answer = ask(&self.ide(tables.sources, tables.names, tables.types), file);

        let environment = &mut self.environment;
        environment.index = index;
        environment.scopes.truncate(names);
        environment.declarations.modules.truncate(modules);
        // A lambda that assigns an earlier variable would otherwise end its narrowing for good.
        variables.iter().for_each(|(id, &info)| environment.declarations.variables[id] = info);
        answer
    }
}
