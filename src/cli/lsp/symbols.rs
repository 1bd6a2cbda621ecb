//! The outline of a document, from its syntax tree alone.

use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::Span;
use counterpoint_frontend::syntax::ast::{Block, Body, Pattern, PatternKind, StmtKind, TypeKind};
use counterpoint_frontend::syntax::{Arena, ParseOptions, parse};
use serde_json::{Value, json};

use super::analysis::Analysis;

/// The protocol's numbers.
#[derive(Clone, Copy)]
enum SymbolKind {
    Field = 8,
    Function = 12,
    Variable = 13,
    Constant = 14,
    Struct = 23,
}

pub fn symbols(analysis: &Analysis) -> Value {
    let (arena, text) = (Arena::new(), analysis.sources.text(analysis.file));
    let parsed = parse(&arena, &mut Names::new(), analysis.file, text, ParseOptions::default());
    declared_in(analysis, &parsed.root).into()
}

fn declared_in(analysis: &Analysis, block: &Block<'_>) -> Vec<Value> {
    let mut symbols = Vec::new();
    for statement in block.statements {
        match statement.kind {
            StmtKind::Let(declaration) => {
                variables(analysis, &declaration.binding.pattern, statement.span, &mut symbols)
            }
            StmtKind::Type(alias) => {
                let entries = if let TypeKind::Record(entries) = alias.ty.kind { entries } else { &[] };
                let fields = entries.iter().filter_map(|entry| {
                    let key = entry.key?.span;
                    Some(symbol(analysis, SymbolKind::Field, key, key.to(entry.ty.span), Vec::new()))
                });
                symbols.push(symbol(analysis, SymbolKind::Struct, alias.name.span, statement.span, fields.collect()));
            }
            StmtKind::Function(declaration) => {
                let locals = match &declaration.function.body {
                    Body::Block(body) => declared_in(analysis, body),
                    Body::Expr(_) => Vec::new(),
                };
                symbols.push(symbol(analysis, SymbolKind::Function, declaration.name.span, statement.span, locals));
            }
            _ => {}
        }
    }
    symbols
}

fn variables(analysis: &Analysis, pattern: &Pattern<'_>, statement: Span, symbols: &mut Vec<Value>) {
    match pattern.kind {
        PatternKind::Name { mutable, .. } => {
            let kind = if mutable { SymbolKind::Variable } else { SymbolKind::Constant };
            symbols.push(symbol(analysis, kind, pattern.span, statement, Vec::new()));
        }
        PatternKind::Tuple(entries) | PatternKind::Record(entries) => {
            entries.iter().for_each(|entry| variables(analysis, &entry.pattern, statement, symbols));
        }
        PatternKind::Discard | PatternKind::Place(_) | PatternKind::Error => {}
    }
}

fn symbol(analysis: &Analysis, kind: SymbolKind, name: Span, whole: Span, children: Vec<Value>) -> Value {
    json!({
        "name": analysis.sources.snippet(name),
        "kind": kind as u8,
        "range": analysis.range(whole),
        "selectionRange": analysis.range(name),
        "children": children,
    })
}
