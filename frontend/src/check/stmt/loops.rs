//! Loops. Each starts by forgetting what is known of the variables that it assigns, so that one visit to its body
//! stands for every iteration.
//!
//! `until` is desugared by negating the condition, and a pattern in a `for` by binding it in the body:
//!
//! ```text
//! for (k, v) of map do { … }
//! for item of map do { let (k, v) = item; … }
//! ```

use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::check::flow::{Checkpoint, LoopExits};
use crate::check::messages::StatementError;
use crate::check::symbols::{Origin, Symbol};
use crate::hir::{ExprId, ExprKind, VariableId};
use crate::source::Span;
use crate::syntax::ast::{self, PatternKind};
use crate::types::{Collection, CollectionKind, IntSet, Members, Type, TypeId};

/// A tuple of more kinds of item than this is walked at its widened type.
const MAX_ITEM_KINDS: usize = 16;

impl Context<'_> {
    pub fn while_loop(&mut self, repeat: &ast::While, span: Span) -> ExprId {
        self.loop_over_fields(repeat.body.span, |this| this.tested_loop(repeat, span))
    }

    fn tested_loop(&mut self, repeat: &ast::While, span: Span) -> ExprId {
        let head = self.loop_head(&repeat.body);
        let mut exits = Vec::new();
        let first_body = repeat.body_first.then(|| {
            let (body, mut iteration) = self.loop_body(head, |this| this.block(&repeat.body, Expected::Discarded));
            iteration.continues.push(self.flow.rewind(head));
            self.flow.join_all(iteration.continues, self.types);
            exits = iteration.breaks;
            body
        });
        let (condition, outcomes) = self.condition(repeat.condition, repeat.negated);
        let tested = self.flow.checkpoint();
        self.flow.follow(&outcomes.no);
        self.flow.reachable_only_if(self.ty(condition) != TypeId::TRUE);
        exits.push(self.flow.since(head));
        self.flow.undo(tested);
        let body = first_body.unwrap_or_else(|| {
            self.flow.follow(&outcomes.yes);
            let (body, iteration) = self.loop_body(head, |this| this.block(&repeat.body, Expected::Discarded));
            exits.extend(iteration.breaks);
            body
        });
        self.flow.undo(head);
        self.flow.join_all(exits, self.types);
        let ty = if self.flow.is_reachable() { TypeId::VOID } else { TypeId::NEVER };
        self.emit(ExprKind::While { condition, body, test_first: !repeat.body_first }, ty, span)
    }

    pub fn range_loop(&mut self, repeat: &ast::ForRange, span: Span) -> ExprId {
        let mut bound = |written| {
            let value = self.expression_as(written, TypeId::INT);
            self.erase_parameters(value)
        };
        let (from, to, step) = (bound(repeat.start), bound(repeat.end), repeat.step.map(&mut bound));
        let ints = |value| self.types.int_part(self.ty(value)).cloned();
        let counter = match (ints(from), ints(to), step.map_or(Some(IntSet::only(1)), ints)) {
            (Some(from), Some(to), Some(step)) => self.types.ints(counter_range(&from, &to, &step)),
            _ => TypeId::ERROR,
        };
        let counter = if counter == TypeId::ERROR && !self.flow.is_reachable() { TypeId::INT } else { counter };
        let (variable, body) = self.for_body(&repeat.binding, counter, Some(TypeId::INT), &repeat.body);
        self.emit(ExprKind::ForRange { variable, from, to, step, body }, TypeId::VOID, span)
    }

    pub fn each_loop(&mut self, repeat: &ast::ForEach, span: Span) -> ExprId {
        let annotated = self.written_type(&repeat.binding).map(|item| self.types.list(item, false));
        let source = self.expression(repeat.iterable, Expected::of(annotated));
        let source = match annotated {
            Some(list) if self.coercions.is_flexible(source) => self.try_coerce(source, list).unwrap_or(source),
            _ => source,
        };
        let wide = self.coercer().widen(source, Widening::Undeclared);
        let source = self.erase_parameters(source);
        let members = self.types.members(self.ty(source));
        if !members.is_empty() && members.iter().all(|&member| self.types.as_class(member).is_some()) {
            return self.iterator_loop(repeat, source, span);
        }
        let is_tuple = matches!(self.types.get(self.ty(source)), Type::Tuple(_));
        let source = self.as_collection(source, false);
        let item = match *self.types.get(self.ty(source)) {
            Type::Str(_) => TypeId::STR,
            Type::Collection(Collection { kind: CollectionKind::List, value, .. }) => value,
            Type::Collection(Collection { kind: CollectionKind::Set, key, .. }) => key,
            Type::Collection(Collection { key, value, .. }) => self.types.tuple([key, value]),
            Type::Never | Type::Error => self.ty(source),
            _ => self.invalid_type(self.span(source), StatementError::NotIterable(self.ty(source))),
        };
        let wide = is_tuple.then(|| self.types.join(self.types.get(wide).parts()));
        let (variable, body) = self.for_body(&repeat.binding, item, wide, &repeat.body);
        if item == TypeId::NEVER && self.ty(source) == item {
            return source;
        }
        self.emit(ExprKind::ForEach { variable, source, body }, TypeId::VOID, span)
    }

    /// Turns tuples into a list, and a union of like collections into one. Anything else stays as it is.
    pub fn as_collection(&mut self, value: ExprId, widen: bool) -> ExprId {
        if matches!(self.types.get(self.ty(value)), Type::Collection(_)) {
            return value;
        }
        let common = |this: &mut Self, ty| {
            let (mut kinds, mut keys, mut values) = (Vec::new(), Members::new(), Members::new());
            for member in this.types.members(ty) {
                match this.types.get(member) {
                    Type::Tuple(items) => values.extend(items.iter().map(|item| item.ty)),
                    Type::Collection(collection) => values.push(collection.value),
                    _ => return None,
                }
                let (kind, key) = match this.types.get(member) {
                    Type::Collection(collection) => (collection.kind, collection.key),
                    _ => (CollectionKind::List, TypeId::INT),
                };
                kinds.push(kind);
                keys.push(key);
            }
            let kind = *kinds.first()?;
            Some(Collection { kind, key: this.types.join(keys), value: this.types.join(values), mutable: false })
        };
        let Some(mut collection) = common(self, self.ty(value)) else { return value };
        if widen || self.types.members(collection.value).len() > MAX_ITEM_KINDS {
            let wide = self.coercer().widen(value, Widening::Undeclared);
            collection = common(self, wide).unwrap_or(collection);
        }
        let ty = self.types.intern(Type::Collection(collection));
        self.try_coerce(value, ty).map_or(value, |coerced| self.wrap(ExprKind::Convert, coerced, ty))
    }

    /// The variable that takes each item, and the body with the statements that take the item apart.
    pub(super) fn for_body(
        &mut self,
        binding: &ast::Binding,
        item: TypeId,
        wide: Option<TypeId>,
        block: &ast::Block,
    ) -> (VariableId, ExprId) {
        self.loop_over_fields(block.span, |this| this.iteration(binding, item, wide, block))
    }

    fn iteration(
        &mut self,
        binding: &ast::Binding,
        item: TypeId,
        wide: Option<TypeId>,
        block: &ast::Block,
    ) -> (VariableId, ExprId) {
        let head = self.loop_head(block);
        let outer = self.scopes.enter();
        let mut statements = Vec::new();
        let is_plain = binding.ty.is_none();
        let variable = match binding.pattern.kind {
            PatternKind::Name { name, mutable: false } if is_plain => {
                let variable = self.new_variable(Some(name), binding.pattern.span, false);
                self.initialise(variable, item);
                self.declare(ast::Ident { name, span: binding.pattern.span }, Symbol::Variable(variable));
                self.index_type(binding.pattern.span, item);
                variable
            }
            _ => self.hidden_variable(item, binding.span),
        };
        self.declarations.variables[variable].wide = wide;
        if self.program.variables[variable].name.is_none() {
            self.declare_names(binding);
            let value = self.load(variable, binding.span);
            self.bind(binding, value, &mut statements);
        }
        for definition in self.scopes.current() {
            if let Symbol::Variable(variable) = definition.symbol {
                self.declarations.variables[variable].origin = Origin::Loop;
            }
        }
        let (body, _) = self.loop_body(head, |this| this.block(block, Expected::Discarded));
        statements.push(body);
        let body = self.sequence(statements, block.span);
        self.leave_scope(outer, block.span);
        self.flow.undo(head);
        (variable, body)
    }

    fn loop_head(&mut self, body: &ast::Block) -> Checkpoint {
        for name in self.writes.of_loop(body) {
            if let Some(Symbol::Variable(variable)) = self.lookup(name).map(|definition| definition.symbol) {
                self.flow.forget_variable(variable);
            }
        }
        self.flow.checkpoint()
    }

    fn loop_body(&mut self, head: Checkpoint, check: impl FnOnce(&mut Self) -> ExprId) -> (ExprId, LoopExits) {
        let fresh = || LoopExits::new(head);
        let outer = self.function.innermost_loop.replace(fresh());
        let body = check(self);
        (body, std::mem::replace(&mut self.function.innermost_loop, outer).unwrap_or_else(fresh))
    }

    /// `break` or `continue`.
    pub fn loop_jump(&mut self, kind: ExprKind, span: Span) -> ExprId {
        match &mut self.function.innermost_loop {
            Some(exits) if matches!(kind, ExprKind::Break) => exits.add_break(&self.flow),
            Some(exits) => exits.add_continue(&self.flow),
            None => {}
        }
        self.emit(kind, TypeId::NEVER, span)
    }
}

/// The values that a counter may take. If it can take none, those that it starts at, since a variable needs some.
fn counter_range(from: &IntSet, to: &IntSet, step: &IntSet) -> IntSet {
    let upward = to.max().checked_sub(1).filter(|_| step.max() > 0).map(|last| (from.min(), last));
    let downward = to.min().checked_add(1).filter(|_| step.min() < 0).map(|last| (last, from.max()));
    Some(IntSet::from_intervals(upward.into_iter().chain(downward)))
        .filter(|set| !set.is_empty())
        .unwrap_or(from.clone())
}
