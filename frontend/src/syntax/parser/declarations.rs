//! `let`, `type`, `function` and imports, and where a class starts.

use super::recovery::error;
use super::{Items, Jumps, Kind, Parse, Parser};
use crate::diagnostic::Fix;
use crate::source::Span;
use crate::syntax::ast::*;

#[derive(Clone, Copy)]
enum Declares {
    Variable,
    Type,
    Function,
    Class,
    Imports,
}

impl<'a> Parser<'a, '_> {
    /// Parses a declaration, if one starts here.
    pub(super) fn declaration(&mut self) -> Option<Parse<StmtKind<'a>>> {
        let (declares, public) = self.declaration_at(self.at)?;
        let top_level_word = match declares {
            _ if public => Some("public"),
            Declares::Imports => Some("import"),
            Declares::Class => Some("class"),
            Declares::Variable | Declares::Type | Declares::Function => None,
        };
        if let Some(word) = top_level_word.filter(|_| self.depth > 0) {
            self.report(error(self.span(), format!("`{word}` is only allowed at the top level of a file")));
        }
        if public {
            let example = match declares {
                Declares::Type => "public type T = …",
                Declares::Variable => "public let x = …",
                Declares::Class => "public class C { … }",
                Declares::Function | Declares::Imports => "public function f() …",
            };
            self.keyword_spelt(&["public"], example);
        }
        let public = public && self.depth == 0;
        Some(match declares {
            Declares::Variable => self.variable(public),
            Declares::Type => self.type_alias(public),
            Declares::Function => self.function_declaration(public),
            Declares::Class if self.depth > 0 => self.class(public).and(Err(super::Abandoned)),
            Declares::Class => self.class(public),
            Declares::Imports => self.import(),
        })
    }

    /// What the statement at token `at` declares, and whether it is public. Other languages' keywords count.
    fn declaration_at(&self, at: usize) -> Option<(Declares, bool)> {
        let declares = |at: usize| {
            let [first, second, ..] = self.tokens[at..] else { return None };
            Some(match (first.kind, second.kind) {
                (Kind::Let | Kind::Var | Kind::Unfixed, _) => Declares::Variable,
                (Kind::Type, _) => Declares::Type,
                (Kind::Function, _) => Declares::Function,
                (Kind::Name, Kind::String) if first.text(self.text) == "from" => Declares::Imports,
                (Kind::Name, Kind::Name) => match first.text(self.text) {
                    "const" | "val" | "local" | "auto" => Declares::Variable,
                    "fn" | "def" | "func" | "fun" => Declares::Function,
                    "class" => Declares::Class,
                    _ => return None,
                },
                _ => return None,
            })
        };
        let token = self.tokens[at];
        if token.kind == Kind::Name && matches!(token.text(self.text), "public" | "pub" | "export") {
            return declares(at + 1).filter(|found| !matches!(found, Declares::Imports)).map(|found| (found, true));
        }
        declares(at).map(|found| (found, false))
    }

    /// Takes a keyword, and reports it if it is another language's word for one of ours.
    pub(super) fn keyword_spelt(&mut self, ours: &[&str], example: &str) {
        let word = self.spelling(0);
        if !ours.contains(&word) {
            let message = format!("Counterpoint says `{}`, not `{word}`", ours[0]);
            self.report(
                error(self.span(), message).hint(format!("write `{example}`")).fix(Fix::replace(self.span(), ours[0])),
            );
        }
        self.bump();
    }

    fn variable(&mut self, public: bool) -> Parse<StmtKind<'a>> {
        match self.token.kind {
            Kind::Var | Kind::Unfixed => {
                let problem = error(self.span(), "a declaration starts with `let`").hint("write `let var x = 1;`");
                self.report(problem.fix(Fix::insert_before(self.span(), "let ")));
            }
            _ => self.keyword_spelt(&["let"], "let x = 1;`, or for a variable that changes `let var x = 1;"),
        }
        let binding = self.variable_binding()?;
        let value = match binding.optional {
            true if self.at(Kind::Equal) => {
                return Err(self.expected_form("`;`", "`x?: T` starts as `null`; with a value, write `x: T? = …`"));
            }
            _ if binding.ty.is_some() || self.at(Kind::Semicolon) => self.after(Kind::Equal, Self::expression)?,
            _ => {
                self.expect(Kind::Equal)?;
                Some(self.boxed(Self::expression)?)
            }
        };
        Ok(StmtKind::Let(self.alloc(Let { public, binding, value })))
    }

    fn type_alias(&mut self, public: bool) -> Parse<StmtKind<'a>> {
        self.bump();
        let name = self.name()?;
        let parameters = self.type_parameters()?;
        self.expect(Kind::Equal)?;
        let ty = self.boxed(Self::ty)?;
        Ok(StmtKind::Type(self.alloc(TypeAlias { public, name, parameters, ty })))
    }

    pub(super) fn type_parameters(&mut self) -> Parse<&'a [TypeParameter<'a>]> {
        if !self.at(Kind::Less) {
            return Ok(&[]);
        }
        self.angled(|p| {
            let name = p.name()?;
            let mut bound = None;
            if p.at_word("narrows") || p.at_word("extends") || p.at(Kind::Colon) {
                p.keyword_spelt(&["narrows"], "<T narrows int | float>");
                bound = Some(p.boxed(Self::ty)?);
            }
            Ok(TypeParameter { name, bound, default: p.after(Kind::QuestionEqual, Self::ty)? })
        })
    }

    fn function_declaration(&mut self, public: bool) -> Parse<StmtKind<'a>> {
        let is_indented = self.at_word("def")
            && self.text[self.token.start as usize..].lines().next().is_some_and(|line| !line.contains(['{', '=']));
        self.keyword_spelt(&["function"], "function add(a: int, b: int): int { … }");
        if is_indented {
            // Its body, which ends where the indentation does, would only raise more errors.
            while !self.at(Kind::End) && !self.text[..self.token.start as usize].ends_with('\n') {
                self.bump();
            }
            return Err(super::Abandoned);
        }
        let name = self.name()?;
        let type_parameters = self.type_parameters()?;
        let function = self.function()?;
        Ok(StmtKind::Function(self.alloc(FunctionDecl { public, name, type_parameters, function })))
    }

    /// Parameters, result type and body.
    pub(super) fn function(&mut self) -> Parse<Function<'a>> {
        let assignments = self.assignments;
        let parameters = self.within(Jumps::default(), Self::parameters)?;
        let mut result = None;
        if self.at(Kind::Colon) || self.at(Kind::Arrow) {
            self.keyword_spelt(&[":"], "function f(a: int): int");
            result = Some(self.boxed(Self::ty)?);
        }
        let body = self.within(Jumps { in_function: true, in_loop: false }, |p| match p.token.kind {
            Kind::OpenBrace => Ok(Body::Block(p.block()?)),
            Kind::FatArrow => {
                p.bump();
                Ok(Body::Expr(p.boxed(Self::expression)?))
            }
            _ if matches!(result, Some(Type { kind: TypeKind::Set(_), .. })) => {
                Err(p.expected_form("a body", "`T{}` is a set type; put a space before an empty body: `T {}`"))
            }
            _ => Err(p.expected_form("a body", "write `{ … }` or `=> value`")),
        })?;
        Ok(Function { parameters, result, body, may_assign: self.assignments != assignments })
    }

    fn import(&mut self) -> Parse<StmtKind<'a>> {
        self.bump();
        let path = self.string()?;
        if !self.eat_word("import") {
            return Err(self.expected("`import`"));
        }
        let mut items = Items::new();
        while items.is_empty() || self.eat(Kind::Comma) && !self.at(Kind::Semicolon) {
            items.push(self.import_item()?);
        }
        if self.depth > 0 {
            return Err(super::Abandoned);
        }
        Ok(StmtKind::Import(self.alloc(Import { path, items: self.slice(&items) })))
    }

    fn import_item(&mut self) -> Parse<ImportItem> {
        if self.at(Kind::Star) {
            return Err(self.expected_form("a name", "a whole module is imported with `import all as name`"));
        }
        let is_all = self.at_word("all");
        let name = self.name()?;
        let alias = if self.eat(Kind::As) { Some(self.name()?) } else { None };
        Ok(match alias {
            Some(alias) if is_all => ImportItem::All { alias },
            _ => ImportItem::One { name, alias },
        })
    }

    /// What is certain of the skipped statement that began at token `first`: the names that it declares.
    /// Keeping them saves an error at each of their uses.
    #[cold]
    pub(super) fn salvage_declaration(&mut self, first: usize, span: Span) -> Option<StmtKind<'a>> {
        let (declares, public) = self.declaration_at(first)?;
        let names = self.declared_names(first + usize::from(public), declares);
        let name = *names.first()?;
        let span = Span { start: span.end, ..span };
        let ty = self.alloc(Type { kind: TypeKind::Error, span });
        let value = self.alloc(Expr { kind: ExprKind::Error, span });
        let binding = |kind, span| {
            let pattern = Pattern { kind, span };
            Binding { key: None, pattern, optional: false, ty: Some(ty), default: None, span }
        };
        let variable = |name: &Ident| binding(PatternKind::Name { name: name.name, mutable: true }, name.span);
        Some(match declares {
            Declares::Type => StmtKind::Type(self.alloc(TypeAlias { public, name, parameters: &[], ty })),
            Declares::Class => {
                let class = ClassDecl { public, name, type_parameters: &[], members: &[], is_damaged: true };
                StmtKind::Class(self.alloc(class))
            }
            Declares::Function => {
                let function =
                    Function { parameters: &[], result: Some(ty), body: Body::Expr(value), may_assign: false };
                StmtKind::Function(self.alloc(FunctionDecl { public, name, type_parameters: &[], function }))
            }
            Declares::Variable | Declares::Imports => {
                let binding = match names[..] {
                    [_] => variable(&name),
                    _ => {
                        binding(PatternKind::Tuple(self.arena.alloc_slice_fill_iter(names.iter().map(variable))), span)
                    }
                };
                StmtKind::Let(self.alloc(Let { public, binding, value: Some(value) }))
            }
        })
    }

    /// The distinct names in binding position among the tokens from `keyword` up to the current one.
    fn declared_names(&mut self, keyword: usize, declares: Declares) -> Vec<Ident> {
        let mut names: Vec<Ident> = Vec::new();
        let mut open = 0;
        for at in keyword + 1..self.at {
            let [previous, token, next] = [at - 1, at, at + 1].map(|at| self.tokens[at]);
            open += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
            let binds = match declares {
                Declares::Type | Declares::Function | Declares::Class => at == keyword + 1,
                Declares::Imports => previous.kind != Kind::String && next.kind != Kind::As,
                _ if open == 0 && matches!(token.kind, Kind::Colon | Kind::QuestionColon | Kind::Equal) => break,
                _ if open == 0 => names.is_empty() || previous.kind == Kind::Comma,
                _ => next.kind != Kind::Equal && !matches!(previous.kind, Kind::Colon | Kind::QuestionEqual),
            };
            if binds && token.kind == Kind::Name {
                let name = self.names.intern(token.text(self.text).trim_matches('`'));
                names.push(Ident { name, span: Span::new(self.file, token.start, token.end) });
            }
        }
        names.sort_by_key(|ident| ident.name);
        names.dedup_by_key(|ident| ident.name);
        names
    }
}
