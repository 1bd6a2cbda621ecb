//! Assignment to variables and to entries of collections, and `delete`.

use crate::check::context::{Context, Origin, Want};
use crate::check::decl::scope::Symbol;
use crate::check::expr::condition::is_logical;
use crate::check::expr::entry::COUNT;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{BinaryOp, ExprId, ExprKind, Key, Missing, VariableId};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Ident, PatternKind};
use crate::types::{CollectionKind, Type, TypeId};

/// Something that can be assigned to.
#[derive(Clone, Copy)]
enum Target {
    Variable(VariableId),
    /// With the type of what it takes.
    Entry(ExprId, Key, TypeId),
    /// Evaluating its base never ends.
    Never(ExprId),
    Invalid,
}

impl Context<'_> {
    pub fn assignment(
        &mut self,
        written: &ast::Expr,
        op: Option<BinaryOp>,
        value: &ast::Expr,
        span: Span,
        out: &mut Vec<ExprId>,
    ) {
        let mut target = self.target(written);
        let want = Want::Type(self.target_type(target));
        let value = match op {
            None => self.stored(value, want),
            Some(op) => {
                let current = self.current_value(&mut target, written.span, out);
                let op_span = Span { start: written.span.end, end: value.span.start.max(written.span.end), ..span };
                let links = [ast::Link { op, op_span: self.trimmed(op_span), operand: *value }];
                if is_logical(op) {
                    let outcomes = self.truthiness(current);
                    let (value, outcomes) = self.logical((current, outcomes), &links, want, span);
                    self.either_way(&outcomes);
                    value
                } else {
                    self.chain(current, &links, span)
                }
            }
        };
        out.push(self.store(target, value, written.span));
    }

    pub fn assign_value(&mut self, written: &ast::Expr, value: ExprId, out: &mut Vec<ExprId>) {
        let target = self.target(written);
        out.push(self.store(target, value, written.span));
    }

    pub fn destructure(&mut self, target: &ast::Binding, value: &ast::Expr, out: &mut Vec<ExprId>) {
        if matches!(target.pattern.kind, PatternKind::Discard) {
            return out.push(self.expression(value, Want::Nothing));
        }
        let value = self.expression(value, Want::Any);
        let value = self.shaped(&target.pattern, value);
        self.bind(target, value, out);
    }

    /// The type that a literal should have to go to a place of a pattern: a variable's own, or else as `given`.
    pub fn place_hint(&self, place: &ast::Expr, given: TypeId) -> TypeId {
        let ast::ExprKind::Name(name) = place.kind else { return given };
        match self.lookup(name).map(|definition| definition.symbol) {
            Some(Symbol::Variable(variable)) => self.program.variables[variable].ty,
            _ => given,
        }
    }

    pub fn delete(&mut self, written: &ast::Expr, span: Span) -> ExprId {
        let (base, key) = match self.target(written) {
            Target::Entry(base, key, _) => (base, key),
            Target::Never(base) => return base,
            Target::Variable(_) | Target::Invalid => return self.invalid(span),
        };
        if matches!(self.types.get(self.ty(base)), Type::Collection(list) if list.kind == CollectionKind::List) {
            let error = Diagnostic::error(Code::InvalidOperation, span, "`delete` is for maps, sets and dicts");
            return self.fail(error.hint("remove an item from a list with `list.remove_at.(index)`"));
        }
        self.emit(ExprKind::Delete { base, key }, TypeId::VOID, span)
    }

    fn target_type(&self, target: Target) -> TypeId {
        match target {
            Target::Variable(variable) => self.program.variables[variable].ty,
            Target::Entry(_, _, ty) => ty,
            Target::Never(_) => TypeId::ANYTHING,
            Target::Invalid => TypeId::ERROR,
        }
    }

    fn store(&mut self, target: Target, value: ExprId, span: Span) -> ExprId {
        let ty = self.target_type(target);
        if let Target::Variable(variable) = target {
            self.warn_of_outgrowing(variable, value);
        }
        let value = self.try_fit(value, ty).unwrap_or_else(|| {
            let error = self.mismatch(value, ty);
            self.fail(match target {
                Target::Variable(variable) => self.with_declaration_hint(error, variable),
                Target::Entry(..) if ty == TypeId::NEVER => error.hint(crate::check::messages::suggest::EMPTY_HINT),
                _ => error,
            })
        });
        let kind = match target {
            Target::Variable(variable) => {
                self.observe_assignment(variable, self.ty(value));
                ExprKind::Assign(variable, value)
            }
            Target::Entry(base, key, _) => ExprKind::Store { base, key, value },
            Target::Never(base) => return base,
            Target::Invalid => ExprKind::Unreachable,
        };
        self.emit(kind, TypeId::VOID, span)
    }

    /// Reads a target that is about to be written, making sure that its base and key are evaluated once.
    fn current_value(&mut self, target: &mut Target, span: Span, out: &mut Vec<ExprId>) -> ExprId {
        match *target {
            Target::Invalid => self.invalid(span),
            Target::Never(_) => self.emit(ExprKind::Unreachable, TypeId::NEVER, span),
            Target::Variable(variable) => self.read_variable(variable, span),
            Target::Entry(base, key, ty) => {
                let base = self.temporary(base, out);
                let computed = if let Key::Computed(key) = key { Some(self.temporary(key, out)) } else { None };
                let [(base, key), stored] = [(); 2]
                    .map(|()| (self.load(base, span), computed.map_or(key, |key| Key::Computed(self.load(key, span)))));
                *target = Target::Entry(stored.0, stored.1, ty);
                self.emit(ExprKind::Access { base, key, missing: Missing::Fail }, ty, span)
            }
        }
    }

    fn target(&mut self, written: &ast::Expr) -> Target {
        let target = match written.kind {
            ast::ExprKind::Name(name) => self.variable_target(Ident { name, span: written.span }),
            ast::ExprKind::Access { base, mode, accessor } => self.entry_target(base, mode, accessor, written.span),
            _ => Ok(Target::Invalid),
        };
        let target = target.map_err(|error| self.report(*error)).unwrap_or(Target::Invalid);
        self.index_type(written.span, self.target_type(target));
        target
    }

    fn variable_target(&mut self, ident: Ident) -> Result<Target, Box<Diagnostic>> {
        let definition = self.resolve(ident);
        let name = self.text(ident.name);
        let fixed = |what: &str| {
            Diagnostic::error(
                Code::FixedReassigned,
                ident.span,
                format!("`{name}` is {what}, so it cannot be assigned"),
            )
        };
        let error = match definition.map(|definition| (definition, definition.symbol)) {
            None if crate::check::library::global_names().any(|known| known == name) => fixed("built in"),
            None => self.undeclared_value(ident),
            Some((_, Symbol::Broken)) => return Ok(Target::Invalid),
            Some((_, Symbol::Alias(_) | Symbol::Parameter(_) | Symbol::Argument(_))) => self.type_as_value(ident),
            Some((definition, Symbol::Function(_))) => fixed("a function").secondary(definition.span, "declared here"),
            Some((definition, Symbol::Variable(variable))) => match self.declarations.variables[variable] {
                info if info.ready.is_none() => self.too_early(ident, definition.span),
                _ if definition.imported => fixed("imported").hint("only its own module can assign it"),
                info if !info.mutable => {
                    fixed("fixed").secondary(definition.span, "declared here").hint(match info.origin {
                        Origin::Loop => {
                            format!("a `for` loop sets its own variable; change a copy: `let var copy = {name};`")
                        }
                        Origin::Parameter => format!("declare the parameter as `var {name}`"),
                        Origin::Annotated | Origin::Inferred => {
                            format!("put `var` before its name, as in `let var {name}`")
                        }
                    })
                }
                _ => {
                    self.mention_variable(variable);
                    self.program.variables[variable].reassigned = true;
                    return Ok(Target::Variable(variable));
                }
            },
        };
        Err(error.into())
    }

    fn entry_target(
        &mut self,
        base: &ast::Expr,
        mode: AccessMode,
        accessor: &ast::Accessor,
        span: Span,
    ) -> Result<Target, Box<Diagnostic>> {
        let base = self.operand(base);
        let base = self.erased(base);
        let ty = self.ty(base);
        let Some(key) = self.key(base, ty, accessor).filter(|_| ty != TypeId::ERROR) else {
            return Ok(Target::Invalid);
        };
        if mode == AccessMode::Optional {
            let error = Diagnostic::error(Code::InvalidOperation, span, "`?.` can read an entry, but not write one");
            return Err(error.into());
        }
        let is_value = matches!(self.types.get(ty), Type::Tuple(_) | Type::Record(_));
        let reach = if is_value && matches!(key, Key::Computed(_)) || ty == TypeId::NEVER {
            ty
        } else {
            let Some(reach) = self.reach_all(base, AccessMode::Plain, key, None, accessor.span()) else {
                return Ok(Target::Invalid);
            };
            reach.ty
        };
        match self.types.get(ty) {
            Type::Never => Ok(Target::Never(base)),
            _ if matches!(key, Key::Name(name) if self.text(name) == COUNT) && !is_value => {
                Err(Diagnostic::error(Code::Immutable, span, "a count cannot be assigned").into())
            }
            Type::Collection(collection) if collection.mutable => Ok(Target::Entry(base, key, reach)),
            _ => Err(self.immutable(base, span).into()),
        }
    }

    /// The error of changing `value`, which is not a `mut` collection.
    pub fn immutable(&self, value: ExprId, span: Span) -> Diagnostic {
        let ty = self.ty(value);
        let error = |message: String| Diagnostic::error(Code::Immutable, span, message);
        let (shown, code) = (self.show(ty), self.brief(self.span(value), "old"));
        let is_mutable = |&member: &TypeId| matches!(self.types.get(member), Type::Collection(own) if own.mutable);
        match self.types.get(ty) {
            Type::Str(_) => error("a string cannot be changed".into()).hint("build a new one with a template"),
            Type::Record(_) => error("a record cannot be changed".into())
                .hint(format!("build a new one, as in `[##{code}, key= value]`")),
            Type::Tuple(_) => error(format!("`{shown}` is a tuple, which cannot be changed"))
                .hint("for a list, give the variable a type such as `mut int[]`, or copy with `List.(tuple)`"),
            Type::Collection(_) => {
                error(format!("`{shown}` is read-only")).hint(format!("declare it as `mut {shown}`"))
            }
            Type::Union(members) if members.iter().all(is_mutable) => {
                let message = format!("a write needs one collection type, but this is the union `{shown}`");
                Diagnostic::error(Code::InvalidOperation, span, message).hint("narrow it first, as with `is <T>`")
            }
            _ => error(format!("`{shown}` is not one `mut` collection")).hint("narrow it first, as with `is <T>`"),
        }
    }

    fn with_declaration_hint(&self, error: Diagnostic, variable: VariableId) -> Diagnostic {
        let declared = &self.program.variables[variable];
        let error = error.secondary(declared.span, format!("declared as `{}`", self.show(declared.ty)));
        match declared.ty {
            TypeId::NULL => error.hint("say what else it may hold: `let var name: T? = null;`"),
            _ => error,
        }
    }

    /// The part of a span that is not white space.
    fn trimmed(&self, span: Span) -> Span {
        let text = self.sources.snippet(span);
        let start = span.start + (text.len() - text.trim_start().len()) as u32;
        Span { start, end: start + text.trim().len() as u32, ..span }
    }
}
