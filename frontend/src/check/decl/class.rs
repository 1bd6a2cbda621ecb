//! Class declarations. A class is desugared into declared functions: a constructor, and one for each method.
//!
//! ```text
//! class Counter { new (public step: int) { check.(step); }  n: int = 0;  mut tick(): void { this.n += this.step; } }
//!
//! function Counter($step: int): mut Counter { let this = (an object with step= step, n= 0); check.(step); this }
//! function `Counter.tick`(this: mut Counter): void { this.n += this.step; }
//! ```
//!
//! Classes, aliases and functions may all mention one another, so a class is taken in four steps: its name, the type that
//! the name means, the types of its members, and last their code.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::context::{Context, Expected};
use crate::check::messages::ClassError;
use crate::check::symbols::{
    Alias, AliasDefinition, ClassInfo, DeclaredClass, Instantiation, Operator, Origin, Symbol, Term,
};
use crate::hir::{ExprId, ExprKind, FunctionId, FunctionKind, Parameter, Part, VariableId};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, Binding, ClassDecl, Constructor, FunctionDecl, Ident, Modifiers, PatternKind};
use crate::types::{Class, ClassField, ClassId, ClassMember, Entry, MemberKind, ParameterType, Type, TypeId};

fn name_of(binding: &Binding) -> Option<Ident> {
    let PatternKind::Name { name, .. } = binding.pattern.kind else { return None };
    Some(Ident { name, span: binding.pattern.span })
}

impl Context<'_> {
    pub fn declare_class<'a>(&mut self, written: &'a ClassDecl<'a>, span: Span) -> DeclaredClass<'a> {
        let id = self.types.new_class(written.name.name);
        let constructor = self.new_function(FunctionKind::Declared, Some(written.name.name), span);
        self.declarations.functions.insert(constructor, (written.name.span, true));
        self.declare(written.name, Symbol::Function(constructor));
        let alias = self.declarations.aliases.push(Alias::new(written.name, written.type_parameters));
        let (field_terms, methods) = Default::default();
        let info = ClassInfo { constructor, alias, field_terms, methods, is_damaged: written.is_damaged };
        self.declarations.classes.by_id.insert(id, info);
        self.declarations.classes.by_constructor.insert(constructor, id);

        let declare_method = |(method, span): (&FunctionDecl, Span)| {
            let name = format!("{}.{}", self.text(written.name.name), self.text(method.name.name));
            let name = self.names.intern(&name);
            self.new_function(FunctionKind::Declared, Some(name), span)
        };
        let methods: Vec<FunctionId> = written.methods().map(declare_method).collect();
        self.program.classes.insert(constructor, methods.clone());
        DeclaredClass { id, written, constructor, methods }
    }

    /// Says what the name of a class means as a type.
    pub fn define_class_type(&mut self, &DeclaredClass { id, written, .. }: &DeclaredClass) {
        let (span, count) = (written.name.span, written.type_parameters.len());
        let outer = self.scopes.enter();
        let (bounds, defaults) = self.alias_parameters(written.type_parameters);
        let field_terms = self.field_terms(written);
        self.scopes.leave(outer);
        let form = Type::Class(Class { id, arguments: vec![TypeId::NEVER; count].into(), mutable: false });
        let argument = |position| Term { operator: Operator::Argument(position), operands: Vec::new(), span };
        let body = Term { operator: Operator::Compound(form), operands: (0..count).map(argument).collect(), span };
        let Some(info) = self.declarations.classes.by_id.get_mut(&id) else { return };
        info.field_terms = field_terms;
        self.declarations.aliases[info.alias].definition = Some(Arc::new(AliasDefinition { bounds, defaults, body }));
    }

    fn field_terms(&mut self, written: &ClassDecl) -> FxHashMap<Name, Arc<Term>> {
        let parameters = written.constructor().into_iter().flat_map(|new| new.parameters).filter_map(|parameter| {
            let binding = &parameter.binding;
            Some((parameter.field?, name_of(binding)?, binding.ty?, binding.optional.then_some(TypeId::NULL)))
        });
        let fields = written.members.iter().filter_map(|member| match member.kind {
            ast::MemberKind::Field(own) => {
                Some((own.modifiers, own.name, own.ty, own.optional.then_some(TypeId::VOID)))
            }
            ast::MemberKind::Constructor(_) | ast::MemberKind::Method(..) => None,
        });
        let public = parameters.chain(fields).filter(|(modifiers, ..)| !modifiers.private);
        let terms = public.map(|(_, name, ty, otherwise)| {
            let operands = vec![self.term(ty), Term::known(otherwise.unwrap_or(TypeId::NEVER), ty.span)];
            (name.name, Arc::new(Term { operator: Operator::Union, operands, span: ty.span }))
        });
        terms.collect()
    }

    /// Gives the constructor and each member its type.
    pub fn class_signatures(&mut self, class: &DeclaredClass) {
        let DeclaredClass { id, written, constructor, .. } = *class;
        let outer = self.scopes.enter();
        let type_parameters = self.type_parameters(written.type_parameters);
        self.types.class_mut(id).parameters.clone_from(&type_parameters);
        let (mut methods, mut first_new, mut parameters) = (class.methods.iter(), None, Box::default());
        for member in written.members {
            match member.kind {
                ast::MemberKind::Constructor(new) => match first_new {
                    Some(first) => self.report(new.keyword, ClassError::SecondConstructor { first }),
                    None => (first_new, parameters) = (Some(new.keyword), self.constructor_parameters(id, &new)),
                },
                ast::MemberKind::Field(field) => {
                    let entry = Entry { ty: self.annotation(field.ty), optional: field.optional };
                    self.add_field(id, field.name, field.modifiers, entry);
                }
                ast::MemberKind::Method(modifiers, ref method) => {
                    let Some(&function) = methods.next() else { continue };
                    self.method_signature(id, function, modifiers, method);
                }
            }
        }
        self.scopes.leave(outer);
        let object = self.own_type(id, true);
        let ty = if written.is_damaged { TypeId::ERROR } else { self.types.function_type(parameters, object) };
        let function = &mut self.program.functions[constructor];
        (function.ty, function.type_parameters) = (ty, type_parameters);
    }

    /// The class with its own type parameters for arguments.
    fn own_type(&mut self, id: ClassId, mutable: bool) -> TypeId {
        self.types.intern(Type::Class(Class { id, arguments: self.types.class(id).parameters.clone(), mutable }))
    }

    /// Labels each parameter with its name, and adds those that are fields to the class.
    fn constructor_parameters(&mut self, id: ClassId, new: &Constructor) -> Box<[ParameterType]> {
        let labelled = |binding: Binding<'_>| binding.key.or(name_of(&binding));
        let bindings: Vec<Binding> =
            new.parameters.iter().map(|own| Binding { key: labelled(own.binding), ..own.binding }).collect();
        let parameters = self.parameter_types(&bindings, &[], false);
        for (written, parameter) in new.parameters.iter().zip(&parameters) {
            if let Some((modifiers, name)) = written.field.zip(name_of(&written.binding)) {
                self.add_field(id, name, modifiers, Entry::required(parameter.ty));
            }
        }
        parameters
    }

    fn add_field(&mut self, id: ClassId, name: Ident, modifiers: Modifiers, entry: Entry) {
        self.index_type(name.span, entry.ty);
        self.add_member(id, name, modifiers, MemberKind::Field(ClassField { entry, readonly: modifiers.readonly }));
    }

    /// Gives whether the name was free.
    fn add_member(&mut self, id: ClassId, Ident { name, span }: Ident, modifiers: Modifiers, kind: MemberKind) -> bool {
        self.index_definition(span, span);
        if let Some(first) = self.types.class(id).member(name) {
            self.report(span, ClassError::MemberTwice { first });
            return false;
        }
        self.types.class_mut(id).add(ClassMember { name, span, public: !modifiers.private, kind });
        true
    }

    fn method_signature(&mut self, id: ClassId, function: FunctionId, modifiers: Modifiers, written: &FunctionDecl) {
        self.declared_signature(function, written);
        let kind = MemberKind::Method { ty: self.program.functions[function].ty, mutates: modifiers.mutates };
        if self.add_member(id, written.name, modifiers, kind)
            && let Some(info) = self.declarations.classes.by_id.get_mut(&id)
        {
            info.methods.insert(written.name.name, function);
        }
        let own = self.program.signature(function, self.types);
        let receiver = ParameterType { label: None, ty: self.own_type(id, modifiers.mutates), optional: false };
        let method = &mut self.program.functions[function];
        method.ty = self.types.function_type([receiver].into_iter().chain(own.parameters).collect(), own.result);
        method.type_parameters = [&self.types.class(id).parameters[..], &method.type_parameters].concat().into();
    }

    /// Checks the code of the constructor and the methods.
    pub fn class_bodies(&mut self, class: &DeclaredClass) {
        let outer = self.scopes.enter();
        let outer_class = self.declarations.classes.current.replace(class.id);
        self.declare_type_parameters(class.written.type_parameters, &self.types.class(class.id).parameters.clone());
        self.mention_field_types(class.id);
        if !class.written.is_damaged {
            self.in_function(class.constructor, |this| this.constructor_body(class));
        }
        for (&function, (method, _)) in class.methods.iter().zip(class.written.methods()) {
            self.in_function(function, |this| this.method_body(class, method));
        }
        self.declarations.classes.current = outer_class;
        self.leave_scope(outer, self.program.functions[class.constructor].span);
    }

    fn declare_type_parameters(&mut self, written: &[ast::TypeParameter], types: &[TypeId]) {
        written.iter().zip(types).for_each(|(parameter, &ty)| self.declare(parameter.name, Symbol::Parameter(ty)));
    }

    /// A field that holds another instance of a generic class counts, for endless specialisation, as a call of one.
    fn mention_field_types(&mut self, id: ClassId) {
        let definition = self.types.class(id).clone();
        for member in definition.members() {
            let (mut pending, mut seen) =
                (Vec::from_iter(member.field().map(|own| own.entry.ty)), FxHashSet::default());
            while let Some(part) = pending.pop() {
                if !self.types.is_generic(part) || !seen.insert(part) {
                    continue;
                }
                pending.extend(self.types.get(part).parts());
                for (to, argument) in self.types.class_substitution(part) {
                    for &from in &definition.parameters {
                        if self.mentions_parameter(argument, from) {
                            let (unchanged, span) = (argument == from, member.span);
                            self.mentions.instantiations.push(Instantiation { from, to, unchanged, span });
                        }
                    }
                }
            }
        }
    }

    /// Declares `this`, not yet initialised.
    fn declare_receiver(&mut self, class: &ClassDecl) -> VariableId {
        let this =
            Ident { name: self.names.intern("this"), span: Span { end: class.name.span.start, ..class.name.span } };
        let variable = self.new_variable(None, this.span, false);
        self.declarations.variables[variable].origin = Origin::Receiver;
        self.declare(this, Symbol::Variable(variable));
        variable
    }

    fn method_body(&mut self, class: &DeclaredClass, written: &FunctionDecl) {
        let function = self.function.id;
        let signature = self.program.signature(function, self.types);
        let Some((receiver, parameters)) = signature.parameters.split_first() else { return };
        let outer = self.scopes.enter();
        let own = self.program.functions[function].type_parameters[class.written.type_parameters.len()..].to_vec();
        self.declare_type_parameters(written.type_parameters, &own);
        let variable = self.declare_receiver(class.written);
        self.initialise(variable, receiver.ty);
        self.function.result = Some(signature.result);
        self.function_body(&written.function, parameters, false, written.name.span);
        let method = &mut self.program.functions[function];
        let this = Parameter { variable, default: None, unpack: [].into() };
        method.parameters = [this].into_iter().chain(std::mem::take(&mut method.parameters)).collect();
        self.leave_scope(outer, self.program.functions[function].span);
    }

    fn constructor_body(&mut self, class: &DeclaredClass) {
        let (written, span) = (class.written, class.written.name.span);
        // Whoever has an object can call its methods, so the variables that they need must be ready by then.
        class.methods.iter().for_each(|&method| self.mention_function(method, span));
        let signature = self.program.signature(class.constructor, self.types);
        let around_receiver = self.scopes.enter();
        let this = self.declare_receiver(written);

        let around_parameters = self.scopes.enter();
        let new = written.constructor();
        let bindings = new.map_or(&[][..], |new| new.parameters).iter().map(|parameter| &parameter.binding);
        bindings.clone().for_each(|binding| self.declare_names(binding));
        let parameters = bindings.zip(&signature.parameters).map(|(binding, ty)| self.parameter(binding, ty.ty));
        let parameters: Box<[Parameter]> = parameters.collect();
        let parts = self.initial_fields(class, &parameters);
        self.program.functions[class.constructor].parameters = parameters;

        let object = self.emit(ExprKind::Build(parts.into()), signature.result, span);
        self.initialise(this, signature.result);
        let mut statements = vec![self.emit(ExprKind::Let(this, object), TypeId::VOID, span)];
        (self.function.result, self.function.constructed) = (Some(TypeId::VOID), Some(this));
        statements.extend(new.map(|new| self.block(&new.body, Expected::Discarded)));
        statements.push(self.load(this, span));
        self.program.functions[class.constructor].body = self.sequence(statements, span);
        self.leave_scope(around_parameters, new.map_or(span, |new| new.keyword.to(new.body.span)));
        self.leave_scope(around_receiver, self.program.functions[class.constructor].span);
    }

    /// The value that each field starts with: a parameter, or its initialiser.
    fn initial_fields(&mut self, class: &DeclaredClass, parameters: &[Parameter]) -> Vec<Part> {
        let mut parts = Vec::new();
        for (written, parameter) in class.written.constructor().iter().flat_map(|new| new.parameters).zip(parameters) {
            if let Some(name) = name_of(&written.binding).filter(|_| written.field.is_some()) {
                parts.push(Part::Named(name.name, self.load(parameter.variable, name.span)));
            }
        }
        for member in class.written.members {
            if let ast::MemberKind::Field(field) = member.kind {
                parts.extend(self.initialiser(class.id, &field).map(|value| Part::Named(field.name.name, value)));
            }
        }
        parts
    }

    fn initialiser(&mut self, id: ClassId, field: &ast::Field) -> Option<ExprId> {
        let Some(written) = field.value else {
            return (!field.optional)
                .then(|| self.fail(field.name.span, ClassError::NoInitialValue(id, field.name.name)));
        };
        let declared = self.types.class(id).member(field.name.name).filter(|member| member.span == field.name.span);
        let ty = declared.and_then(ClassMember::field).map_or(TypeId::ERROR, |own| own.entry.ty);
        let value = self.stored_value(written, Expected::Type(ty));
        Some(self.coerce(value, ty))
    }
}
