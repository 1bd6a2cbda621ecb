//! Reads a crate's modules, and the paths that each one mentions. It works on tokens, so it sees inside macro calls too.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The segments of a path as it is written, or those that lead from the crate's root to a module.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    pub is_folder: bool,
    /// Every path in a `use` or in code.
    pub mentions: BTreeSet<Segments>,
    /// The path behind each name that a `use` brings in.
    pub imports: BTreeMap<String, Segments>,
    /// The paths before each `::*`.
    pub globs: Vec<Segments>,
    /// The names of the items that it declares.
    pub items: BTreeSet<String>,
}

pub type Modules = BTreeMap<Segments, Module>;

pub fn read_crate(root: &Path) -> Modules {
    let mut modules = Modules::new();
    Reader { modules: &mut modules, path: Vec::new(), folder: root.parent().unwrap() }.file(root);
    modules
}

/// The reading of one module.
struct Reader<'a> {
    modules: &'a mut Modules,
    path: Segments,
    /// Where the files of its submodules are.
    folder: &'a Path,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.path.clone()).or_default()
    }

    fn file(&mut self, file: &Path) {
        self.module().is_folder = self.folder.is_dir();
        self.code(std::fs::read_to_string(file).unwrap().parse().unwrap());
    }

    fn code(&mut self, code: TokenStream) {
        let tokens: Vec<_> = code.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (_, [attribute, item @ ..]) if is(first, '#') && is_cfg_test(attribute) => {
                    let ends_item = |token: &TokenTree| is(token, ';') || is(token, ',') || braced(token).is_some();
                    item.iter().position(ends_item).map_or(&[], |end| &item[end + 1..])
                }
                (TokenTree::Ident(word), [TokenTree::Ident(name), body, rest @ ..]) if word == "mod" => {
                    self.submodule(&name.to_string(), braced(body));
                    rest
                }
                (TokenTree::Ident(word), [next, ..]) if word == "use" && !is(next, '<') => {
                    let end = after.iter().position(|token| is(token, ';')).unwrap_or(after.len());
                    self.use_tree(&[], &after[..end]);
                    &after[end..]
                }
                (TokenTree::Ident(word), [TokenTree::Ident(name), ..]) if is_item_keyword(&word.to_string()) => {
                    self.module().items.insert(name.to_string());
                    after
                }
                (TokenTree::Ident(_), _) => {
                    let (path, rest) = leading_path(rest);
                    self.module().mentions.extend((path.len() > 1).then_some(path));
                    rest
                }
                (TokenTree::Group(group), _) => {
                    self.code(group.stream());
                    after
                }
                (TokenTree::Punct(_) | TokenTree::Literal(_), _) => after,
            };
        }
    }

    fn submodule(&mut self, name: &str, inline: Option<TokenStream>) {
        let (path, folder) = ([&self.path[..], &[name.to_owned()]].concat(), self.folder.join(name));
        let mut reader = Reader { modules: self.modules, path, folder: &folder };
        let files = [folder.with_extension("rs"), folder.join("mod.rs")];
        match (inline, files.iter().find(|file| file.exists())) {
            (Some(code), _) => reader.code(code),
            (None, Some(file)) => reader.file(file),
            (None, None) => panic!("the module {} has no file", folder.display()),
        }
    }

    /// Reads `a::b`, `a::b as c`, `a::*` or `a::{…}`, which follows `prefix`.
    fn use_tree(&mut self, prefix: &[String], tokens: &[TokenTree]) {
        let (segments, rest) = leading_path(tokens);
        let mut path = [prefix, &segments].concat();
        if let Some(branches) = rest.last().and_then(braced) {
            let branches: Vec<_> = branches.into_iter().collect();
            for branch in branches.split(|token| is(token, ',')).filter(|branch| !branch.is_empty()) {
                self.use_tree(&path, branch);
            }
            return;
        }
        path.pop_if(|last| last == "self");
        match rest.last() {
            Some(star) if is(star, '*') => self.module().globs.push(path.clone()),
            alias => {
                let name = alias.map(TokenTree::to_string).or_else(|| path.last().cloned()).unwrap_or_default();
                self.module().imports.insert(name, path.clone());
            }
        }
        self.module().mentions.insert(path);
    }
}

/// The segments of the `a::b::c` that the tokens start with, and what follows it.
fn leading_path(mut tokens: &[TokenTree]) -> (Segments, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(segment), rest @ ..] = tokens {
        path.push(segment.to_string());
        match rest {
            [TokenTree::Punct(first), second, rest @ ..]
                if first.as_char() == ':' && first.spacing() == Spacing::Joint && is(second, ':') =>
            {
                tokens = rest
            }
            _ => return (path, rest),
        }
    }
    (path, tokens)
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punctuation) if punctuation.as_char() == character)
}

fn braced(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
        _ => None,
    }
}

fn is_cfg_test(attribute: &TokenTree) -> bool {
    attribute.to_string().replace(' ', "") == "[cfg(test)]"
}

fn is_item_keyword(word: &str) -> bool {
    ["const", "enum", "fn", "static", "struct", "trait", "type"].contains(&word)
}
