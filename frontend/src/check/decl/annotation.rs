//! Reads type expressions into terms: their names resolved and their syntax gone, so that an alias can be expanded long
//! after its file was parsed.

use rustc_hash::FxHashMap;

use crate::check::context::Context;
use crate::check::messages::{NameError, TypeError};
use crate::check::symbols::{Operator, Symbol, Term};
use crate::library;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, Accessor, Ident, Primitive, TypeEntry, TypeKind};
use crate::types::{CollectionKind, Entry, FunctionType, IntSet, ParameterType, Step, Type, TypeId, TypeParameter};

impl Context<'_> {
    pub fn annotation(&mut self, written: &ast::Type) -> TypeId {
        if let TypeKind::Primitive(primitive) = written.kind {
            return primitive_type(primitive);
        }
        let term = self.term(written);
        self.evaluate_fully(&term, &[])
    }

    /// Declares the type parameters of a function.
    pub fn type_parameters(&mut self, parameters: &[ast::TypeParameter]) -> Box<[TypeId]> {
        let declare = |parameter: &ast::TypeParameter| {
            let bound = parameter.bound.map_or(TypeId::ANYTHING, |bound| self.annotation(bound));
            let ty = self.new_type_parameter(parameter.name.name, bound);
            self.note_constraint(ty, parameter);
            if let Some(written) = parameter.default {
                let default = self.annotation(written);
                self.check_bound(default, bound, written.span);
                self.declarations.defaults.insert(ty, default);
            }
            self.declare(parameter.name, Symbol::Parameter(ty));
            ty
        };
        parameters.iter().map(declare).collect()
    }

    pub fn new_type_parameter(&mut self, name: Name, bound: TypeId) -> TypeId {
        let serial = self.tick();
        self.types.intern(Type::Parameter(TypeParameter { serial, name, bound }))
    }

    pub fn check_bound(&mut self, argument: TypeId, bound: TypeId, span: Span) -> bool {
        let holds = self.types.is_subtype(argument, bound);
        if !holds {
            self.report(span, TypeError::OutOfBound { argument, bound });
        }
        holds
    }

    pub fn check_type_argument_count(&mut self, name: Ident, given: usize, least: usize, most: usize) -> bool {
        let fits = (least..=most).contains(&given);
        if !fits {
            self.report(name.span, TypeError::AliasArgumentCount { name: name.name, least, most, given });
        }
        fits
    }

    /// Reports each key that was written before. Gives whether there was none.
    pub fn check_keys(&mut self, keys: impl Iterator<Item = Ident>) -> bool {
        let (mut seen, errors) = (FxHashMap::default(), self.diagnostics.count());
        for key in keys {
            if let Some(first) = seen.insert(key.name, key.span) {
                self.report(key.span, NameError::KeyTwice { key: key.name, first });
            }
        }
        self.diagnostics.count() == errors
    }

    pub fn term(&mut self, written: &ast::Type) -> Term {
        self.term_under(written, false)
    }

    fn terms<'a>(&mut self, written: impl IntoIterator<Item = &'a ast::Type<'a>>) -> Vec<Term> {
        written.into_iter().map(|ty| self.term(ty)).collect()
    }

    /// `mutable` says that a `mut` stands before this type and its suffixes.
    fn term_under(&mut self, written: &ast::Type, mutable: bool) -> Term {
        let span = written.span;
        let term = |operator, operands| Term { operator, operands, span };
        let collection = |kind, operands| Term::collection(kind, operands, mutable, span);
        let entry = |entry: &TypeEntry| Entry { ty: TypeId::NEVER, optional: entry.optional };
        match written.kind {
            TypeKind::Error => Term::known(TypeId::ERROR, span),
            TypeKind::Primitive(primitive) => Term::known(primitive_type(primitive), span),
            TypeKind::Literal(literal) => Term::known(self.unit_type(literal), span),
            TypeKind::Range { start, end, closed } => {
                let both_ends = IntSet::range(start.min(end), start.max(end));
                let set = if closed { both_ends } else { both_ends.difference(&IntSet::only(end)) };
                Term::known(self.types.ints(set), span)
            }
            TypeKind::Named { name, arguments } => {
                let symbol = self.resolve(name).map(|definition| definition.symbol);
                self.named_term(name, symbol, arguments, mutable, span)
            }
            TypeKind::Qualified { module, name, arguments } => match self.qualified(module, &Accessor::Key(name)) {
                Some((_, member)) => self.named_term(name, Some(member.symbol), arguments, mutable, span),
                None => {
                    match self.resolve(module).map(|definition| definition.symbol) {
                        Some(Symbol::Broken) => {}
                        Some(_) => self.report(module.span, NameError::NotAModule(module.name)),
                        None => self.report(module.span, NameError::UndeclaredType(module.name)),
                    }
                    Term::known(TypeId::ERROR, span)
                }
            },
            TypeKind::Access { base, accessor }
                if let TypeKind::Named { name: module, arguments: [] } = base.kind
                    && let Some((name, member)) = self.qualified(module, accessor) =>
            {
                self.named_term(name, Some(member.symbol), &[], mutable, span)
            }
            TypeKind::Group(inner) => self.term(inner),
            TypeKind::Tuple(items) => {
                let form = Type::Tuple(items.iter().map(entry).collect());
                term(Operator::Compound(form), self.terms(items.iter().map(|item| &item.ty)))
            }
            TypeKind::Record(entries) => {
                let mut keyed: Vec<_> = entries.iter().filter_map(|entry| Some((entry.key?.name, entry))).collect();
                keyed.sort_by_key(|&(key, _)| self.text(key));
                let operands = self.terms(keyed.iter().map(|(_, entry)| &entry.ty));
                if !self.check_keys(entries.iter().filter_map(|entry| entry.key)) || keyed.is_empty() {
                    return Term::known(TypeId::ERROR, span);
                }
                term(
                    Operator::Compound(Type::Record(keyed.iter().map(|&(key, e)| (key, entry(e))).collect())),
                    operands,
                )
            }
            TypeKind::Repeat { item, count } => term(Operator::Repeat(count), vec![self.term_under(item, mutable)]),
            TypeKind::Nullable(inner) => {
                term(Operator::Union, vec![self.term_under(inner, mutable), Term::known(TypeId::NULL, span)])
            }
            TypeKind::List(item) => collection(CollectionKind::List, vec![self.term_under(item, mutable)]),
            TypeKind::Set(item) => collection(CollectionKind::Set, vec![self.term_under(item, mutable)]),
            TypeKind::Dict(value) => collection(CollectionKind::Dict, self.terms([value])),
            TypeKind::Map { key, value } => collection(CollectionKind::Map, self.terms([key, value])),
            TypeKind::Mut(inner) => match self.term_under(inner, true) {
                reached if reached.reaches_class() => reached,
                operand => term(Operator::Mutable, vec![operand]),
            },
            TypeKind::Union(members) => term(Operator::Union, self.terms(members)),
            TypeKind::Intersection(members) => term(Operator::Intersection, self.terms(members)),
            TypeKind::Function { parameters, result } => {
                self.check_keys(parameters.iter().filter_map(|parameter| parameter.key));
                let forms = parameters.iter().map(|parameter| ParameterType {
                    label: parameter.key.map(|key| key.name),
                    ty: TypeId::NEVER,
                    optional: parameter.optional,
                });
                let form = Type::Function(FunctionType { parameters: forms.collect(), result: TypeId::NEVER });
                let operands = self.terms(parameters.iter().map(|parameter| &parameter.ty).chain([result]));
                term(Operator::Compound(form), operands)
            }
            TypeKind::Access { base, accessor } => match *accessor {
                Accessor::Index(index, _) => term(Operator::Access(Step::Index(index)), self.terms([base])),
                Accessor::Key(key) => term(Operator::Access(Step::Key(key.name)), self.terms([base])),
                Accessor::Computed(_) | Accessor::Missing(_) => Term::known(TypeId::ERROR, span),
            },
        }
    }

    /// `symbol` is what the program declares by that name.
    fn named_term(
        &mut self,
        name: Ident,
        symbol: Option<Symbol>,
        arguments: &[ast::Type],
        mutable: bool,
        span: Span,
    ) -> Term {
        let operands = self.terms(arguments);
        let invalid = Term::known(TypeId::ERROR, span);
        let (operator, least, most) = match symbol {
            Some(Symbol::Broken) => return invalid,
            Some(Symbol::Parameter(ty)) => (Operator::Known(ty), 0, 0),
            Some(Symbol::Argument(position)) => (Operator::Argument(position), 0, 0),
            Some(Symbol::Alias(id)) => {
                let alias = &self.declarations.aliases[id];
                (Operator::Alias(id), alias.required, alias.parameter_count)
            }
            Some(Symbol::Function(function))
                if let Some(class) = self.declarations.classes.of_constructor(function) =>
            {
                let (id, alias) = (class.alias, &self.declarations.aliases[class.alias]);
                // What did not parse may have been its type parameters.
                if class.is_damaged && alias.parameter_count == 0 && !operands.is_empty()
                    || !self.check_type_argument_count(name, operands.len(), alias.required, alias.parameter_count)
                {
                    return invalid;
                }
                let class = Term { operator: Operator::Alias(id), operands, span };
                return if mutable { Term { operator: Operator::Mutable, operands: vec![class], span } } else { class };
            }
            Some(Symbol::Module(_)) => {
                self.report(name.span, NameError::ModuleAlone(name.name));
                return invalid;
            }
            None if let Some(ty) = library::type_named(self.text(name.name)) => (Operator::Known(ty), 0, 0),
            None if let Some(kind) = library::collection_named(self.text(name.name)) => {
                let count = library::type_parameter_count(kind);
                let fits = self.check_type_argument_count(name, operands.len(), 1, count);
                return match fits {
                    true if operands.len() < count => {
                        Term { operator: Operator::UniformMap { mutable }, operands, span }
                    }
                    true => Term::collection(kind, operands, mutable, span),
                    false => invalid,
                };
            }
            None if !self.declarations.builtins.library.has_global(self.text(name.name)) => {
                self.report(name.span, NameError::UndeclaredType(name.name));
                return invalid;
            }
            None | Some(Symbol::Variable(_) | Symbol::Function(_)) => {
                self.report(name.span, NameError::ValueAsType(name.name));
                return invalid;
            }
        };
        let fits = self.check_type_argument_count(name, operands.len(), least, most);
        if fits { Term { operator, operands, span } } else { invalid }
    }
}

fn primitive_type(primitive: Primitive) -> TypeId {
    match primitive {
        Primitive::Never => TypeId::NEVER,
        Primitive::Void => TypeId::VOID,
        Primitive::Bool => TypeId::BOOL,
        Primitive::Int => TypeId::INT,
        Primitive::Float => TypeId::FLOAT,
        Primitive::Str => TypeId::STR,
        Primitive::Sym => TypeId::SYM,
        Primitive::Anything => TypeId::ANYTHING,
    }
}
