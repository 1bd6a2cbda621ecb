//! The methods of classes: calling one, and binding one to its object. On a union, both are desugared into a test of
//! the class, so every call is a direct one.
//!
//! ```text
//! f.().scale.(g.())
//!
//! let shape = f.(); let by = g.();
//! if shape is <Circle> then `Circle.scale`.(shape, by) else `Square.scale`.(shape, by)
//! ```

use super::call::Call;
use super::infer::Generic;
use crate::check::context::Context;
use crate::check::messages::{CallError, ClassError, EntryError};
use crate::hir::{Argument, Arm, Callee, ExprId, ExprKind, FunctionId, Key, VariableId};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Accessor, Ident};
use crate::types::{ClassMember, FunctionType, MemberKind, Members, Step, Type, TypeId};

/// A method that every class of a receiver has.
struct Method {
    /// Its result is the union of theirs.
    generic: Generic,
    classes: Members,
    /// For each of the classes.
    implementations: Vec<Implementation>,
}

struct Implementation {
    function: FunctionId,
    /// A function type without the receiver, in terms of the type parameters of [`Method::generic`].
    ty: TypeId,
}

impl Context<'_> {
    /// The name in an accessor, if some class that the base may be of has a method of that name.
    pub fn class_method_named(&mut self, base: ExprId, accessor: &Accessor) -> Option<Ident> {
        let &Accessor::Key(key) = accessor else { return None };
        let ty = self.types.erase_parameters(self.ty(base));
        let has_it =
            |&class: &TypeId| self.types.class_member(class, key.name).is_some_and(|own| own.field().is_none());
        (self.types.has_class(ty) && self.types.members(ty).iter().any(has_it)).then_some(key)
    }

    /// Reports a private member that is used outside its class. Gives whether it may be used.
    pub fn check_visible(&mut self, class: TypeId, member: ClassMember, span: Span) -> bool {
        let is_inside = self.types.as_class(class).map(|class| class.id) == self.declarations.classes.current;
        self.index_definition(span, member.span);
        if !member.public && !is_inside {
            self.report(span, ClassError::Private { class, member });
        }
        member.public || is_inside
    }

    /// Whether it is a class that did not parse, and so may have members that are not listed.
    pub fn is_damaged_class(&self, member: TypeId) -> bool {
        let info = self.types.as_class(member).and_then(|class| self.declarations.classes.by_id.get(&class.id));
        info.is_some_and(|info| info.is_damaged)
    }

    pub fn class_method_call(&mut self, base: ExprId, mode: AccessMode, name: Ident, call: Call) -> ExprId {
        let base = self.erase_parameters(base);
        if [TypeId::NULL, TypeId::VOID].iter().any(|&absent| self.types.has_member(self.ty(base), absent)) {
            let method = &self.text(name.name).to_owned();
            self.report(name.span, CallError::NullableReceiver { method, base, mode });
            return self.abandon(call);
        }
        let Some(method) = self.find_method(base, self.ty(base), name) else { return self.abandon(call) };
        let Some(applied) = self.apply(&method.generic, Call { name: name.span, ..call }) else {
            return self.invalid(call.span);
        };
        let invoke = |this: &mut Self, position: usize, receiver, arguments: &[Argument]| {
            let (function, type_arguments, ty) =
                this.method_instance(&method, position, &applied.type_arguments, call.span);
            let result = this.types.signature(ty).result;
            let others = arguments.iter().map(|&argument| Argument { position: argument.position + 1, ..argument });
            let arguments = [Argument { position: 0, value: receiver }].into_iter().chain(others).collect();
            this.emit(ExprKind::Call(Callee::Declared(function, type_arguments), arguments), result, call.span)
        };
        if method.classes.len() == 1 {
            return invoke(self, 0, base, &applied.arguments);
        }
        let mut statements = Vec::new();
        let receiver = self.temporary(base, &mut statements);
        let kept: Vec<_> =
            applied.arguments.iter().map(|own| (own.position, self.temporary(own.value, &mut statements))).collect();
        let result = applied.signature.result;
        statements.push(self.by_class(receiver, &method.classes, result, call.span, |this, position, receiver| {
            let load = |&(position, variable)| Argument { position, value: this.load(variable, call.span) };
            let arguments: Vec<Argument> = kept.iter().map(load).collect();
            invoke(this, position, receiver, &arguments)
        }));
        self.fixed_sequence(statements, call.span)
    }

    /// A method that is named but not called. Through `?.`, it is `null` if the base is.
    pub(super) fn bound_method(
        &mut self,
        base: ExprId,
        mode: AccessMode,
        name: Ident,
        written: Option<&[ast::Type]>,
        span: Span,
    ) -> ExprId {
        let base = self.erase_parameters(base);
        let holders = self.holders(base, mode);
        let Some(method) = self.find_method(base, holders, name) else { return self.invalid(span) };
        let Some(own) = self.instance_arguments(&method.generic, span, written) else { return self.invalid(span) };
        let FunctionType { parameters, result } = self.instantiate(&method.generic, &own);
        let (mut ty, mut cases) = (self.types.function_type(parameters, result), method.classes.clone());
        if holders != self.ty(base) {
            ty = self.types.union([ty, TypeId::NULL]);
            cases.push(TypeId::NULL);
        }
        let mut statements = Vec::new();
        let receiver = self.temporary(base, &mut statements);
        statements.push(self.by_class(receiver, &cases, ty, span, |this, position, receiver| {
            if position == method.classes.len() {
                return receiver;
            }
            let (function, type_arguments, ty) = this.method_instance(&method, position, &own, span);
            this.emit(ExprKind::BoundMethod(function, type_arguments, receiver), ty, span)
        }));
        self.fixed_sequence(statements, span)
    }

    /// An expression of type `ty` that has other code for each of the `cases`, which are the members of the type of
    /// `object`. `build` is given the position of one, and the object narrowed to it.
    pub fn by_class(
        &mut self,
        object: VariableId,
        cases: &[TypeId],
        ty: TypeId,
        span: Span,
        mut build: impl FnMut(&mut Self, usize, ExprId) -> ExprId,
    ) -> ExprId {
        let (mut arms, mut otherwise, is_reachable) = (Vec::new(), None, self.flow.is_reachable());
        for (position, &case) in cases.iter().enumerate() {
            let narrowed = self.load(object, span);
            let narrowed = self.wrap(ExprKind::Narrow, narrowed, case);
            let body = build(self, position, narrowed);
            if position + 1 == cases.len() {
                otherwise = Some(body);
            } else {
                let tested = self.load(object, span);
                arms.push(Arm { condition: self.emit(ExprKind::Is(tested, case), TypeId::BOOL, span), body });
            }
        }
        // A case that never finishes says nothing of the others.
        self.flow.set_reachable(is_reachable);
        self.emit(ExprKind::If { arms: arms.into(), otherwise }, ty, span)
    }

    /// A sequence that coercion treats as one value, as it would a call.
    fn fixed_sequence(&mut self, statements: Vec<ExprId>, span: Span) -> ExprId {
        let sequence = self.sequence(statements, span);
        self.coercions.set_flexible(sequence, false);
        sequence
    }

    /// The function of one of the classes, all its type arguments given the method's `own`, and its type.
    fn method_instance(
        &mut self,
        method: &Method,
        position: usize,
        own: &[TypeId],
        span: Span,
    ) -> (FunctionId, Box<[TypeId]>, TypeId) {
        let Implementation { function, ty } = method.implementations[position];
        let of_class = self.types.get(method.classes[position]).parts();
        let all: Box<[TypeId]> = of_class.into_iter().chain(own.iter().copied()).collect();
        if !all.is_empty() {
            self.mention_instance(function, &all, span);
        }
        (function, all, self.types.substitute(ty, &method.generic.pairs(own)))
    }

    /// The method of that name in each of the `holders`; `None` after an error.
    fn find_method(&mut self, base: ExprId, holders: TypeId, name: Ident) -> Option<Method> {
        self.index_entries(&Accessor::Key(name), holders);
        let classes = self.types.members(holders);
        let (mut shared, mut implementations): (Option<Generic>, _) = (None, Vec::new());
        let mut results = Members::new();
        for &class in &classes {
            let (function, declared) = self.declared_method(base, class, name)?;
            let mut substitution = self.types.class_substitution(class);
            let own = self.program.functions[function].type_parameters[substitution.len()..].to_vec();
            let parameters = match &shared {
                Some(first) => first.parameters.clone(),
                None => self.fresh_type_parameters(&own, substitution.clone()),
            };
            substitution.extend(own.iter().copied().zip(parameters.iter().copied()));
            let ty = self.types.substitute(declared, &substitution);
            let signature = self.types.signature(ty);
            results.push(signature.result);
            let same_bounds = own.len() == parameters.len()
                && own.iter().zip(&parameters).all(|(&own, &shared)| {
                    let bound = self.types.erase_once(own);
                    self.types.substitute(bound, &substitution) == self.types.erase_once(shared)
                });
            let first = shared.get_or_insert_with(|| Generic { parameters, ..Generic::plain(signature.clone()) });
            if !same_bounds || first.signature.parameters != signature.parameters {
                if !self.types.is_erroneous(ty)
                    && !self.types.is_erroneous(implementations.first().map_or(ty, |own: &Implementation| own.ty))
                {
                    self.report(name.span, ClassError::UnlikeMethods { name: name.name, classes: [classes[0], class] });
                }
                return None;
            }
            implementations.push(Implementation { function, ty });
        }
        let mut generic = shared?;
        generic.signature.result = self.types.union(results);
        let shown = self.types.intern(Type::Function(generic.signature.clone()));
        self.index_type(name.span, shown);
        Some(Method { generic, classes, implementations })
    }

    /// The function for a method of one member of a base, and its type as declared; `None` after an error.
    fn declared_method(&mut self, base: ExprId, class: TypeId, name: Ident) -> Option<(FunctionId, TypeId)> {
        let member = self.types.class_member(class, name.name);
        let Some(member @ ClassMember { kind: MemberKind::Method { ty, mutates }, .. }) = member else {
            if self.types.look_up(self.names, class, Step::Key(name.name), None).is_some() {
                self.report(name.span, ClassError::NotAMethod { name: name.name, holder: class });
            } else if !self.is_damaged_class(class) {
                let key = Key::Name(name.name);
                self.report(name.span, EntryError::Missing { base, member: class, key, others_have_it: true });
            }
            return None;
        };
        self.check_visible(class, member, name.span).then_some(())?;
        let holder = self.types.as_class(class)?;
        let function = *self.declarations.classes.by_id.get(&holder.id)?.methods.get(&name.name)?;
        if mutates && !holder.mutable {
            self.report(name.span, ClassError::ReadOnly { object: base, class, member });
        }
        Some((function, ty))
    }

    /// Copies of a method's type parameters, with the arguments of its class in their bounds and defaults. Inside the
    /// method those arguments may mention the originals, which inference must not take for what it is looking for.
    fn fresh_type_parameters(&mut self, own: &[TypeId], mut substitution: Vec<(TypeId, TypeId)>) -> Box<[TypeId]> {
        let copy = |&parameter: &TypeId| {
            let &Type::Parameter(declared) = self.types.get(parameter) else { return parameter };
            let bound = self.types.substitute(declared.bound, &substitution);
            let fresh = self.new_type_parameter(declared.name, bound);
            if let Some(&default) = self.declarations.defaults.get(&parameter) {
                self.declarations.defaults.insert(fresh, self.types.substitute(default, &substitution));
            }
            substitution.push((parameter, fresh));
            fresh
        };
        own.iter().map(copy).collect()
    }
}
