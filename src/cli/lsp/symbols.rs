//! The outline of a document, from its syntax tree alone.

use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::Span;
use counterpoint_frontend::syntax::ast::{
    Block, Body, ClassDecl, MemberKind, Pattern, PatternKind, StmtKind, TypeKind,
};
use counterpoint_frontend::syntax::{Arena, ParseOptions, parse};
use lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind,
};

use super::analysis::Analysis;
use super::requests::Query;

pub fn symbols(query: &Query<'_>) -> DocumentSymbolResponse {
    let (analysis, arena) = (query.analysis, Arena::new());
    let parsed = parse(&arena, &mut Names::new(), analysis.file, analysis.text(), ParseOptions::default());
    let type_kind = if query.client.struct_symbols { SymbolKind::Struct } else { SymbolKind::Class };
    let nested = declared_in(analysis, type_kind, &parsed.root);
    if query.client.nested_symbols {
        return DocumentSymbolResponse::DocumentSymbolList(nested);
    }
    let mut flat = Vec::new();
    flatten(nested, None, &query.document.uri, &mut flat);
    DocumentSymbolResponse::SymbolInformationList(flat)
}

#[expect(deprecated, reason = "the structure cannot be built without its field `deprecated`")]
fn flatten(nested: Vec<DocumentSymbol>, container: Option<&str>, uri: &str, flat: &mut Vec<SymbolInformation>) {
    for DocumentSymbol { name, kind, range, children, .. } in nested {
        let base_symbol_information =
            BaseSymbolInformation { name: name.clone(), kind, tags: None, container_name: container.map(Into::into) };
        flat.push(SymbolInformation {
            base_symbol_information,
            location: Location { uri: uri.into(), range },
            deprecated: None,
        });
        flatten(children.unwrap_or_default(), Some(&name), uri, flat);
    }
}

fn declared_in(analysis: &Analysis, type_kind: SymbolKind, block: &Block<'_>) -> Vec<DocumentSymbol> {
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
                symbols.push(symbol(analysis, type_kind, alias.name.span, statement.span, fields.collect()));
            }
            StmtKind::Class(class) => {
                let members = members_of(analysis, type_kind, class);
                symbols.push(symbol(analysis, SymbolKind::Class, class.name.span, statement.span, members));
            }
            StmtKind::Function(declaration) => {
                let locals = locals_of(analysis, type_kind, &declaration.function.body);
                symbols.push(symbol(analysis, SymbolKind::Function, declaration.name.span, statement.span, locals));
            }
            _ => {}
        }
    }
    symbols
}

fn locals_of(analysis: &Analysis, type_kind: SymbolKind, body: &Body<'_>) -> Vec<DocumentSymbol> {
    match body {
        Body::Block(body) => declared_in(analysis, type_kind, body),
        Body::Expr(_) => Vec::new(),
    }
}

fn members_of(analysis: &Analysis, type_kind: SymbolKind, class: &ClassDecl<'_>) -> Vec<DocumentSymbol> {
    let field = |name, whole| symbol(analysis, SymbolKind::Field, name, whole, Vec::new());
    let mut symbols = Vec::new();
    for member in class.members {
        match member.kind {
            MemberKind::Constructor(new) => {
                let locals = declared_in(analysis, type_kind, &new.body);
                symbols.push(symbol(analysis, SymbolKind::Constructor, new.keyword, member.span, locals));
                let fields = new.parameters.iter().filter(|parameter| parameter.field.is_some());
                symbols.extend(fields.map(|parameter| field(parameter.binding.pattern.span, parameter.binding.span)));
            }
            MemberKind::Field(own) => symbols.push(field(own.name.span, member.span)),
            MemberKind::Method(_, method) => {
                let locals = locals_of(analysis, type_kind, &method.function.body);
                symbols.push(symbol(analysis, SymbolKind::Method, method.name.span, member.span, locals));
            }
        }
    }
    symbols
}

fn variables(analysis: &Analysis, pattern: &Pattern<'_>, statement: Span, symbols: &mut Vec<DocumentSymbol>) {
    match pattern.kind {
        PatternKind::Name { mutable, .. } => {
            let kind = if mutable { SymbolKind::Variable } else { SymbolKind::Constant };
            symbols.push(symbol(analysis, kind, pattern.span, statement, Vec::new()));
        }
        PatternKind::Tuple(entries) | PatternKind::Record(entries) => {
            entries.iter().for_each(|entry| variables(analysis, &entry.pattern, statement, symbols));
        }
        PatternKind::Discard | PatternKind::Target(_) | PatternKind::Error => {}
    }
}

#[expect(deprecated, reason = "the structure cannot be built without its field `deprecated`")]
fn symbol(
    analysis: &Analysis,
    kind: SymbolKind,
    name: Span,
    whole: Span,
    children: Vec<DocumentSymbol>,
) -> DocumentSymbol {
    DocumentSymbol {
        name: analysis.sources.snippet(name).to_owned(),
        kind,
        range: analysis.range(whole),
        selection_range: analysis.range(name),
        children: Some(children),
        detail: None,
        tags: None,
        deprecated: None,
    }
}
