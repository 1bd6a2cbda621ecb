//! Relates the labels of arguments to those of parameters.
//!
//! A direct call names its function. A call of a value does not, and a function type has labels of its own. So those are
//! related to every function that is used as a value and has the same label at the same position.

use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::{Declares, Obstacle, Occurrence, Relater, name};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{Accessor, Argument, Binding, Expr, ExprKind, MemberKind, PatternKind, StmtKind, TypeKind};
use crate::types::Type;

/// Where the label of each parameter is, if it has one.
type Labels = Vec<Option<Span>>;

/// The words that have one spelling and one position.
#[derive(Default)]
struct Namesakes {
    /// In function types, and in calls of values.
    indirect: Vec<Occurrence>,
    /// Of the functions that are values.
    parameters: Vec<Span>,
}

fn labels_of(parameters: &[Binding]) -> Labels {
    parameters.iter().map(|parameter| Some(parameter.key?.span)).collect()
}

/// Where the name that an expression ends in is written.
fn last_name(expr: &Expr) -> Option<Span> {
    match expr.kind {
        ExprKind::Name(_) => Some(expr.span),
        ExprKind::Access { accessor: Accessor::Key(key), .. } => Some(key.span),
        ExprKind::Instantiate { base, .. } => last_name(base),
        _ => None,
    }
}

impl Relater<'_, '_> {
    pub fn relate_labels(&mut self) {
        let (ide, functions) = (self.ide, self.declared_functions());
        let builtins: FxHashSet<(_, u32)> = ide.index.builtins.iter().map(|(span, ..)| (span.file, span.end)).collect();
        let (mut namesakes, mut callees) = (FxHashMap::<(&str, usize), Namesakes>::default(), FxHashSet::default());
        let mut values: Vec<Labels> = Vec::new();
        for &node in self.nodes {
            match node {
                Node::Expr(expr) if let ExprKind::Call { callee, arguments } = expr.kind => {
                    callees.extend(last_name(callee));
                    let called = self.functions_named(callee, &functions);
                    let is_built_in = last_name(callee).is_some_and(|word| {
                        builtins.contains(&(word.file, word.end))
                            || self.targets.get(&word).is_some_and(|it| ide.builtin_of(it[0].file).is_some())
                    });
                    for label in arguments.iter().filter_map(|Argument { label, .. }| Some((*label)?.span)) {
                        let word = self.key(label);
                        let parameters = called.iter().copied().flatten().flatten();
                        parameters
                            .filter(|&&own| ide.word(own) == ide.word(label))
                            .for_each(|&own| self.pair(word, name(own)));
                        if is_built_in {
                            self.forbid_renaming(word, Obstacle::BuiltIn);
                        } else if called.is_empty() {
                            for position in self.positions_of(callee, ide.word(label)) {
                                namesakes.entry((ide.word(label), position)).or_default().indirect.push(word);
                            }
                        }
                    }
                }
                Node::Expr(expr) if let ExprKind::Lambda(lambda) = expr.kind => {
                    let labels = labels_of(lambda.parameters);
                    labels.iter().flatten().for_each(|&label| self.declare(name(label), Declares::Key));
                    values.push(labels);
                }
                Node::Expr(expr) => {
                    let named = self.functions_named(expr, &functions);
                    // The methods of a union must agree on their labels.
                    for (a, b) in named.array_windows().flat_map(|[a, b]| a.iter().zip(b.iter())) {
                        a.zip(*b).into_iter().for_each(|(a, b)| self.pair(name(a), name(b)));
                    }
                    if last_name(expr).is_some_and(|word| !callees.contains(&word)) {
                        values.extend(named.into_iter().cloned());
                    }
                }
                Node::Type(ty) if let TypeKind::Function { parameters, .. } = ty.kind => {
                    for (position, label) in
                        parameters.iter().enumerate().filter_map(|(at, it)| Some((at, it.key?.span)))
                    {
                        self.declare(name(label), Declares::Key);
                        namesakes.entry((ide.word(label), position)).or_default().indirect.push(name(label));
                    }
                }
                Node::Stmt(_) | Node::Type(_) | Node::Binding(_) => {}
            }
        }
        for (position, label) in values.iter().flat_map(|labels| labels.iter().enumerate()) {
            if let Some((label, found)) = label.and_then(|it| Some((it, namesakes.get_mut(&(ide.word(it), position))?)))
            {
                found.parameters.push(label);
            }
        }
        for Namesakes { indirect, parameters } in namesakes.into_values() {
            let words = indirect.iter().copied().chain(parameters.into_iter().map(name));
            words.for_each(|word| self.pair(word, indirect[0]));
        }
    }

    /// The labels of each function, method and class, by where its name is declared.
    fn declared_functions(&mut self) -> FxHashMap<Span, Labels> {
        let mut functions = FxHashMap::default();
        for node in self.nodes {
            let Node::Stmt(statement) = node else { continue };
            if let StmtKind::Function(declared) = statement.kind {
                functions.insert(declared.name.span, labels_of(declared.function.parameters));
            }
            let StmtKind::Class(class) = statement.kind else { continue };
            for member in class.members {
                match member.kind {
                    MemberKind::Method(_, it) => {
                        drop(functions.insert(it.name.span, labels_of(it.function.parameters)))
                    }
                    MemberKind::Constructor(new) => {
                        // Each parameter of `new` can be passed by its name.
                        let label = |Binding { key, pattern, .. }| {
                            let own = matches!(pattern.kind, PatternKind::Name { .. }).then_some(pattern.span);
                            key.map(|key| key.span).or(own)
                        };
                        functions.insert(class.name.span, new.parameters.iter().map(|it| label(it.binding)).collect());
                    }
                    MemberKind::Field(_) => {}
                }
            }
        }
        functions.values().flatten().flatten().for_each(|&label| self.declare(name(label), Declares::Key));
        functions
    }

    /// The labels of the declared functions that an expression names. Only a method of a union has several.
    fn functions_named<'f>(&self, expr: &Expr, functions: &'f FxHashMap<Span, Labels>) -> Vec<&'f Labels> {
        let targets = last_name(expr).and_then(|word| self.targets.get(&word));
        targets.into_iter().flatten().filter_map(|target| functions.get(target)).collect()
    }

    /// Where a label stands among the parameters of a value that is called.
    fn positions_of(&self, callee: &Expr, label: &str) -> Vec<usize> {
        let (types, label) = (self.ide.types, self.ide.names.get(label));
        let members = self.ide.type_of(callee.span).into_iter().flat_map(|ty| self.bounds_of(ty));
        let position = |member| match types.get(member) {
            Type::Function(function) => function.parameters.iter().position(|it| label.is_some() && it.label == label),
            _ => None,
        };
        members.filter_map(position).collect()
    }
}
