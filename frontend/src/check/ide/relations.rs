//! Which words of a program stand for one thing, and so must be renamed together.
//!
//! The answer is a list of pairs, whose connected components are the things. That lets a caller join the answers for
//! several programs that share files. A name is paired with its declaration. Labels and record keys need no declaration,
//! so `labels` and `record_keys` pair them by their types.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Ide, Shorthand};
use crate::library::collection_named;
use crate::source::{FileId, Span};
use crate::syntax::ast::{Accessor, ExprKind, ImportItem, PatternKind, StmtKind, TypeKind};
use crate::syntax::{self, Arena, Node};

/// A word in the source. The shorthand `$name` is two: first its key, and then its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Occurrence {
    pub span: Span,
    pub is_shorthand_key: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declares {
    /// A name in a scope, which no other file can use.
    LocalName,
    PublicName,
    /// A member, a label, or a key of a record type.
    Key,
}

/// Why a word must keep its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Obstacle {
    BuiltIn,
    /// It is matched with data that the program reads, such as JSON or flags.
    ReadFromData,
    /// It is a key of a dict, or may be the value of a computed key.
    UsedAsValue,
}

#[derive(Default)]
pub struct Relations {
    /// A word that is related to no other is paired with itself.
    pub same: Vec<(Occurrence, Occurrence)>,
    /// Each `as` of an import, with the name that it stands for.
    pub aliases: Vec<(Occurrence, Occurrence)>,
    pub declarations: FxHashMap<Occurrence, Declares>,
    pub obstacles: Vec<(Occurrence, Obstacle)>,
    pub shorthands: FxHashMap<Span, Shorthand>,
}

/// Finds the [`Relations`] of a program.
pub(super) struct Relater<'a, 't> {
    pub ide: &'t Ide<'a>,
    /// The syntax nodes of every file, the library's included.
    pub nodes: &'t [Node<'t>],
    /// The declarations that each use of a name means.
    pub targets: FxHashMap<Span, Vec<Span>>,
    pub found: Relations,
}

impl Ide<'_> {
    /// The relations among the words that have one of these spellings, and their aliases.
    pub fn relations(&self, spellings: &[&str]) -> Relations {
        let arena = Arena::new();
        let (mut nodes, mut found) = (Vec::new(), Relations::default());
        for (file, source) in self.sources.files() {
            for node in syntax::nodes(&self.tree(&arena, file)) {
                found.shorthands.extend(Shorthand::all_in(node, source.text()).into_iter().map(|it| (it.word, it)));
                nodes.push(node);
            }
        }
        let mut targets: FxHashMap<Span, Vec<Span>> = FxHashMap::default();
        self.index.definitions.iter().for_each(|&(used, target)| targets.entry(used).or_default().push(target));
        let mut relater = Relater { ide: self, nodes: &nodes, targets, found };
        relater.relate_names();
        relater.relate_builtins();
        relater.relate_labels();
        spellings.iter().for_each(|key| relater.relate_record_keys(key));
        self.restrict_to(relater.found, spellings)
    }

    fn restrict_to(&self, mut all: Relations, spellings: &[&str]) -> Relations {
        let mut wanted: FxHashSet<&str> = spellings.iter().copied().collect();
        let aliases: Vec<_> = all.aliases.iter().map(|(a, b)| [self.word(a.span), self.word(b.span)]).collect();
        // From an alias to its original, and then to the other aliases of that.
        for [from, to] in [[0, 1], [1, 0]] {
            let reached: Vec<_> =
                aliases.iter().filter(|pair| wanted.contains(pair[from])).map(|pair| pair[to]).collect();
            wanted.extend(reached);
        }
        let is_wanted = |word: &Occurrence| wanted.contains(self.word(word.span));
        all.same.retain(|(word, _)| is_wanted(word));
        all.aliases.retain(|(alias, _)| is_wanted(alias));
        all.declarations.retain(|word, _| is_wanted(word));
        all.obstacles.retain(|(word, _)| is_wanted(word));
        all
    }
}

pub(super) fn name(span: Span) -> Occurrence {
    Occurrence { span, is_shorthand_key: false }
}

impl Relater<'_, '_> {
    /// The key or label at a span.
    pub fn key(&self, span: Span) -> Occurrence {
        Occurrence { span, is_shorthand_key: self.found.shorthands.contains_key(&span) }
    }

    pub fn pair(&mut self, a: Occurrence, b: Occurrence) {
        self.found.same.push((a, b));
    }

    pub fn declare(&mut self, word: Occurrence, declares: Declares) {
        self.pair(word, word);
        self.found.declarations.insert(word, declares);
    }

    pub fn forbid_renaming(&mut self, word: Occurrence, obstacle: Obstacle) {
        self.pair(word, word);
        self.found.obstacles.push((word, obstacle));
    }

    fn relate_names(&mut self) {
        let ide = self.ide;
        // The empty span is that of `this`.
        let is_written = |span: &Span| span.start < span.end;
        let declared = ide.index.declared.iter().map(|declared| declared.span);
        for span in declared.chain(ide.index.definitions.iter().map(|&(_, target)| target)).filter(is_written) {
            self.declare(name(span), Declares::LocalName);
        }
        let members: FxHashSet<Span> = ide.types.classes().flat_map(|it| it.members()).map(|it| it.span).collect();
        members.iter().for_each(|&member| self.declare(name(member), Declares::Key));

        // Where a name is written as its module spells it, an alias of the same spelling does not apply.
        let mut unaliased: FxHashSet<Span> = ide.index.qualified.iter().map(|&(key, _)| key).collect();
        let (mut aliases, mut pattern_keys) =
            (FxHashMap::<(FileId, &str, Span), Span>::default(), FxHashSet::default());
        for &node in self.nodes {
            match node {
                Node::Stmt(statement) if let StmtKind::Import(import) = statement.kind => {
                    for &item in import.items {
                        let ImportItem::One { name: original, alias: Some(alias) } = item else { continue };
                        let targets = self.targets.get(&alias.span).into_iter().flatten();
                        aliases.extend(
                            targets.map(|&target| ((alias.span.file, ide.word(alias.span), target), alias.span)),
                        );
                        unaliased.insert(original.span);
                        self.declare(name(alias.span), Declares::LocalName);
                        self.found.aliases.push((name(alias.span), name(original.span)));
                    }
                }
                Node::Stmt(statement) => {
                    statement.kind.each_public_name(&mut |ident| self.declare(name(ident.span), Declares::PublicName));
                }
                Node::Binding(binding) if let PatternKind::Record(entries) = binding.pattern.kind => {
                    pattern_keys.extend(entries.iter().filter_map(|entry| Some(entry.key?.span)));
                }
                Node::Expr(_) | Node::Type(_) | Node::Binding(_) => {}
            }
        }

        for &(used, target) in &ide.index.definitions {
            let alias = aliases.get(&(used.file, ide.word(used), target)).filter(|_| !unaliased.contains(&used));
            let is_key = pattern_keys.contains(&used) && members.contains(&target);
            let word = if is_key { self.key(used) } else { name(used) };
            match is_written(&target) {
                true => self.pair(word, name(alias.copied().unwrap_or(target))),
                false => self.forbid_renaming(word, Obstacle::BuiltIn),
            }
        }
    }

    fn relate_builtins(&mut self) {
        let ide = self.ide;
        for &(used, builtin, _) in &ide.index.builtins {
            self.forbid_renaming(name(used), Obstacle::BuiltIn);
            if let Some(signature) = &ide.declarations.builtins.signatures[builtin] {
                self.pair(name(used), name(ide.program.functions[signature.function].span));
            }
        }
        // The checker does not note constants and types, nor the two words of `List.filled` apart.
        let mut first_uses = FxHashMap::default();
        for &node in self.nodes {
            let (global, key) = match node {
                Node::Expr(expr) if let ExprKind::Name(_) = expr.kind => (expr.span, None),
                Node::Expr(expr)
                    if let ExprKind::Access { base, accessor: Accessor::Key(key), .. } = expr.kind
                        && collection_named(ide.word(base.span)).is_some() =>
                {
                    (base.span, Some(key.span))
                }
                Node::Type(ty) if let TypeKind::Named { name, .. } = ty.kind => (name.span, None),
                Node::Stmt(_) | Node::Expr(_) | Node::Type(_) | Node::Binding(_) => continue,
            };
            if !self.targets.contains_key(&global) && !ide.is_library(global.file) && ide.is_global(ide.word(global)) {
                let word = name(key.unwrap_or(global));
                self.forbid_renaming(word, Obstacle::BuiltIn);
                self.pair(word, *first_uses.entry(ide.word(word.span)).or_insert(word));
            }
        }
    }
}
