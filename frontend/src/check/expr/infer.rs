//! Type arguments: checking those that are written, and inferring those that are not.

use rustc_hash::FxHashSet;

use super::call::Call;
use crate::check::coerce::{Coercion, Widening};
use crate::check::context::{Context, Expected};
use crate::check::messages::{CallError, TypeError};
use crate::hir::{ExprId, FunctionId};
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{CollectionKind, FunctionType, Members, ParameterType, Type, TypeId};

/// Something that can be called, with its type parameters if it has any.
pub(crate) struct Generic {
    pub parameters: Box<[TypeId]>,
    pub signature: FunctionType,
    /// How arguments are widened before type arguments are read from them.
    pub widening: Widening,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variance {
    /// The type argument must be a supertype of what was seen.
    Lower,
    Upper,
    Exact,
}

/// What has been seen opposite each type parameter.
struct Evidence<'a> {
    parameters: &'a [TypeId],
    seen: Vec<(usize, Variance, TypeId)>,
    visited: FxHashSet<(TypeId, TypeId, Variance)>,
}

struct Inference<'a> {
    callee: &'a Generic,
    expected: Option<TypeId>,
    /// From the arguments as widened, as they are, and from the expected result.
    evidence: [Evidence<'a>; 3],
    /// The arguments checked so far, each with its parameter's type.
    checked: Vec<(ExprId, TypeId)>,
    /// The type arguments that a lambda's parameters have been given, and that cannot change.
    fixed: Vec<Option<TypeId>>,
}

/// The ways of choosing type arguments, in order of preference.
#[derive(Clone, Copy)]
enum Strategy {
    Widened,
    Expected,
    AsGiven,
    Upper,
}

impl Generic {
    pub fn declared(context: &Context, function: FunctionId) -> Self {
        let parameters = context.program.functions[function].type_parameters.clone();
        Self { parameters, ..Self::plain(context.program.signature(function, context.types)) }
    }

    pub fn plain(signature: FunctionType) -> Self {
        Self { parameters: [].into(), signature, widening: Widening::Literals }
    }

    pub fn pairs(&self, arguments: &[TypeId]) -> Vec<(TypeId, TypeId)> {
        self.parameters.iter().copied().zip(arguments.iter().copied()).collect()
    }
}

impl Evidence<'_> {
    fn of(&self, parameter: usize, variance: Variance) -> Members {
        self.seen.iter().filter(|seen| (seen.0, seen.1) == (parameter, variance)).map(|seen| seen.2).collect()
    }
}

impl Context<'_> {
    pub fn mentions_parameter(&mut self, ty: TypeId, parameter: TypeId) -> bool {
        self.types.substitute(ty, &[(parameter, TypeId::NEVER)]) != ty
    }

    pub fn mentions_unknown(&mut self, ty: TypeId) -> bool {
        self.mentions_parameter(ty, self.unknown)
    }

    pub fn instantiate(&mut self, callee: &Generic, arguments: &[TypeId]) -> FunctionType {
        let pairs = callee.pairs(arguments);
        let parameters = callee.signature.parameters.iter();
        let parameters =
            parameters.map(|&own| ParameterType { ty: self.types.substitute(own.ty, &pairs), ..own }).collect();
        FunctionType { parameters, result: self.types.substitute(callee.signature.result, &pairs) }
    }

    /// The type arguments that are written, and the defaults of the rest; `None` after an error.
    pub fn instance_arguments(
        &mut self,
        callee: &Generic,
        name: Span,
        written: Option<&[ast::Type]>,
    ) -> Option<Box<[TypeId]>> {
        let Some(written) = written else {
            if !callee.parameters.is_empty() {
                self.report(name, CallError::GenericAsValue);
            }
            return callee.parameters.is_empty().then(Box::default);
        };
        let mut arguments: Vec<TypeId> = written.iter().map(|argument| self.annotation(argument)).collect();
        let defaults: Vec<_> = callee.parameters.iter().map(|p| self.declarations.defaults.get(p).copied()).collect();
        let required = defaults.iter().rposition(Option::is_none).map_or(0, |last| last + 1);
        let (least, most, given) = (required, defaults.len(), written.len());
        if !(least..=most).contains(&given) {
            self.report(name, TypeError::FunctionArgumentCount { least, most, given });
            return None;
        }
        for &default in defaults[written.len()..].iter().flatten() {
            arguments.push(self.types.substitute(default, &callee.pairs(&arguments)));
        }
        self.check_bounds(callee, &arguments, |position| written.get(position).map_or(name, |argument| argument.span))
            .then(|| arguments.into())
    }

    fn bounds(&mut self, callee: &Generic, arguments: &[TypeId]) -> Members {
        let pairs = callee.pairs(arguments);
        let bounds = callee.parameters.iter().map(|&parameter| match self.types.get(parameter) {
            Type::Parameter(parameter) => self.types.substitute(parameter.bound, &pairs),
            _ => TypeId::ANYTHING,
        });
        bounds.collect()
    }

    fn check_bounds(&mut self, callee: &Generic, arguments: &[TypeId], span: impl Fn(usize) -> Span) -> bool {
        let mut bounds = self.bounds(callee, arguments).into_iter().enumerate();
        bounds.all(|(position, bound)| self.check_bound(arguments[position], bound, span(position)))
    }

    /// Checks the arguments of a call, without coercing them, and gives them with the type arguments that they imply.
    pub fn infer(&mut self, callee: &Generic, positions: &[usize], call: Call) -> Option<(Box<[TypeId]>, Vec<ExprId>)> {
        let evidence = || Evidence { parameters: &callee.parameters, seen: Vec::new(), visited: FxHashSet::default() };
        let mut inference = Inference {
            callee,
            expected: call.expected.ty().filter(|&ty| !self.mentions_unknown(ty) && ty != TypeId::ERROR),
            evidence: [evidence(), evidence(), evidence()],
            checked: Vec::new(),
            fixed: vec![None; callee.parameters.len()],
        };
        if let Some(expected) = inference.expected.filter(|&expected| !self.types.has_member(expected, TypeId::OBJECT))
        {
            self.gather(callee.signature.result, expected, Variance::Upper, &mut inference.evidence[2]);
        }

        // A lambda that takes its parameter types from the call waits until the other arguments have been checked.
        let mut order: Vec<usize> = (0..positions.len()).collect();
        order.sort_by_key(|&written| self.depends_on_context(&call.arguments[written].value));
        let mut values = Vec::with_capacity(order.len());
        for written in order {
            let (argument, formal) =
                (&call.arguments[written].value, callee.signature.parameters[positions[written]].ty);
            if self.depends_on_context(argument) {
                self.gather_annotations(argument, formal, &mut inference);
                self.fix_parameters(&mut inference, formal);
            }
            let hint: Members = inference.fixed.iter().map(|fixed| fixed.unwrap_or(self.unknown)).collect();
            let hint = self.types.substitute(formal, &callee.pairs(&hint));
            let value = self.expression(argument, Expected::Type(hint));
            let wide = self.coercer().widen(value, callee.widening);
            // Parentheses make a tuple of what could not be one as a group.
            let is_item = self.coercions.is_parenthesised(value)
                && matches!(self.types.get(formal), Type::Tuple(_))
                && !self.has_shape_of(value, formal, callee);
            for (evidence, ty) in inference.evidence.iter_mut().zip([wide, self.ty(value)]) {
                let ty = if is_item { self.types.tuple([ty]) } else { ty };
                self.gather(formal, ty, Variance::Lower, evidence);
            }
            inference.checked.push((value, formal));
            values.push((written, value));
        }

        let mut arguments = Vec::new();
        for (position, solved) in self.solve(&inference).into_iter().enumerate() {
            let parameter = callee.parameters[position];
            let default = self.declarations.defaults.get(&parameter).copied();
            let default = default.map(|default| self.types.substitute(default, &callee.pairs(&arguments)));
            let is_mentioned = inference.checked.iter().any(|&(_, formal)| self.mentions_parameter(formal, parameter));
            let is_excused = call.expected == Expected::Type(TypeId::ERROR);
            let fallback = if is_mentioned { Some(TypeId::NEVER) } else { is_excused.then_some(TypeId::ERROR) };
            let Some(argument) = solved.or(default).or(fallback) else {
                self.report(call.span, CallError::CannotInfer { callee: call.name, parameter });
                return None;
            };
            arguments.push(argument);
        }
        values.sort_unstable();
        let values = values.into_iter().map(|(_, value)| value).collect();
        self.check_bounds(callee, &arguments, |_| call.span).then(|| (arguments.into(), values))
    }

    /// Whether some type arguments could make `formal` a supertype of the type of `value`.
    fn has_shape_of(&mut self, value: ExprId, formal: TypeId, callee: &Generic) -> bool {
        let shape = self.types.substitute(formal, &callee.pairs(&vec![TypeId::ERROR; callee.parameters.len()]));
        self.types.is_subtype(self.ty(value), shape)
    }

    fn depends_on_context(&self, argument: &ast::Expr) -> bool {
        match argument.kind {
            ast::ExprKind::Group(inner) => self.depends_on_context(inner),
            ast::ExprKind::Lambda(lambda) => lambda.parameters.iter().any(|parameter| parameter.ty.is_none()),
            ast::ExprKind::Name(name) => self.lookup(name).is_none(),
            _ => false,
        }
    }

    /// Notes the types that are written in a lambda, before it is checked.
    fn gather_annotations(&mut self, argument: &ast::Expr, formal: TypeId, inference: &mut Inference) {
        let ast::ExprKind::Lambda(lambda) = argument.kind else { return };
        let Some(signature) = self.expected_signature(Expected::Type(formal), lambda.parameters.len()) else { return };
        let parameters = lambda.parameters.iter().zip(&signature.parameters);
        let mut written: Vec<_> = parameters
            .filter_map(|(own, offered)| Some((offered.ty, self.written_type(own)?, Variance::Upper)))
            .collect();
        written.extend(lambda.result.map(|result| (signature.result, self.annotation(result), Variance::Lower)));
        for (formal, actual, variance) in written {
            inference.evidence[..2].iter_mut().for_each(|evidence| self.gather(formal, actual, variance, evidence));
        }
    }

    /// Fixes the type arguments that appear in the parameters of a function that is expected.
    fn fix_parameters(&mut self, inference: &mut Inference, formal: TypeId) {
        let Some(signature) = self.expected_signature(Expected::Type(formal), 0) else { return };
        let expected = self.choose(inference, Strategy::Expected);
        for (position, solved) in self.solve(inference).into_iter().enumerate() {
            let parameter = inference.callee.parameters[position];
            if signature.parameters.iter().any(|offered| self.mentions_parameter(offered.ty, parameter)) {
                // `null` and `[]` are where an accumulator starts, not all that it can be.
                let is_start = solved.is_some_and(|ty| ty == TypeId::NULL || ty == self.types.tuple([]));
                let upper = inference.evidence[1].of(position, Variance::Upper).first().copied();
                inference.fixed[position] = if is_start { upper.or(expected[position]) } else { solved };
            }
        }
    }

    /// The first choice under which the arguments fit, and if possible the result does too.
    fn solve(&mut self, inference: &Inference) -> Vec<Option<TypeId>> {
        let mut acceptable = None;
        for strategy in [Strategy::Widened, Strategy::Expected, Strategy::AsGiven, Strategy::Upper] {
            let choice = self.choose(inference, strategy);
            let arguments: Members = choice.iter().map(|chosen| chosen.unwrap_or(TypeId::ERROR)).collect();
            let pairs = inference.callee.pairs(&arguments);
            let mut bounds = self.bounds(inference.callee, &arguments).into_iter().zip(&arguments);
            let fits = bounds.all(|(bound, &argument)| self.types.is_subtype(argument, bound))
                && inference.checked.iter().all(|&(value, formal)| {
                    let ty = self.types.substitute(formal, &pairs);
                    self.coercer().can_coerce(value, ty)
                });
            let result = self.types.substitute(inference.callee.signature.result, &pairs);
            if fits && inference.expected.is_none_or(|expected| self.types.is_subtype(result, expected)) {
                return choice;
            }
            acceptable = acceptable.or(fits.then_some(choice));
        }
        acceptable.unwrap_or_else(|| self.choose(inference, Strategy::Widened))
    }

    fn choose(&mut self, inference: &Inference, strategy: Strategy) -> Vec<Option<TypeId>> {
        let [widened, given, expected] = &inference.evidence;
        let choose = |position| {
            let lower =
                if matches!(strategy, Strategy::AsGiven) { given } else { widened }.of(position, Variance::Lower);
            let lower = (!lower.is_empty()).then(|| self.types.join(lower));
            let first = |evidence: &Evidence, variance| evidence.of(position, variance).first().copied();
            let upper = first(given, Variance::Upper);
            let expected =
                [Variance::Exact, Variance::Upper, Variance::Lower].into_iter().find_map(|v| first(expected, v));
            inference.fixed[position].or(first(given, Variance::Exact)).or(match strategy {
                Strategy::Widened | Strategy::AsGiven => {
                    let is_too_wide =
                        lower.zip(upper).is_some_and(|(lower, upper)| !self.types.is_subtype(lower, upper));
                    lower.filter(|_| !is_too_wide).or(upper).or(expected)
                }
                Strategy::Expected => expected.or(lower).or(upper),
                Strategy::Upper => upper.or_else(|| {
                    let parameter = inference.callee.parameters[position];
                    let bound = self.types.erase_parameters(parameter);
                    // Only a bound that asks for a conversion helps: a `float`, or a list.
                    lower.map(|lower| {
                        if self.types.is_subtype(lower, bound) || self.types.is_generic(bound) { lower } else { bound }
                    })
                }),
            })
        };
        (0..inference.fixed.len()).map(choose).collect()
    }

    /// Notes what stands in `actual` wherever a type parameter stands in `formal`.
    fn gather(&mut self, formal: TypeId, actual: TypeId, variance: Variance, evidence: &mut Evidence) {
        if !self.types.is_generic(formal)
            || actual == TypeId::NEVER
            || !evidence.visited.insert((formal, actual, variance))
        {
            return;
        }
        if let Some(position) = evidence.parameters.iter().position(|&parameter| parameter == formal) {
            return evidence.seen.push((position, variance, actual));
        }
        if let Some([other, _]) = self.types.deferred_intersection(formal) {
            return self.gather(other, actual, variance, evidence);
        }
        if actual == TypeId::ERROR {
            return self
                .types
                .get(formal)
                .parts()
                .into_iter()
                .for_each(|part| self.gather(part, actual, variance, evidence));
        }
        match (self.types.get(formal).clone(), self.types.get(actual).clone()) {
            (Type::Union(members), _) => self.gather_union(&members, actual, variance, evidence),
            (_, Type::Union(members)) => {
                members.iter().for_each(|&member| self.gather(formal, member, variance, evidence))
            }
            (_, Type::Parameter(parameter)) => self.gather(formal, parameter.bound, variance, evidence),
            (Type::Collection(formal), Type::Collection(actual)) if formal.kind == actual.kind => {
                let is_exact = if variance == Variance::Upper { actual.mutable } else { formal.mutable };
                let variance = if is_exact { Variance::Exact } else { variance };
                self.gather(formal.key, actual.key, variance, evidence);
                self.gather(formal.value, actual.value, variance, evidence);
            }
            (Type::Collection(formal), literal @ (Type::Tuple(_) | Type::Record(_)))
                if matches!(formal.kind, CollectionKind::List | CollectionKind::Dict) =>
            {
                literal.parts().into_iter().for_each(|item| self.gather(formal.value, item, variance, evidence));
            }
            (Type::Class(formal), Type::Class(actual)) if formal.id == actual.id => {
                for (&formal, &actual) in formal.arguments.iter().zip(&actual.arguments) {
                    self.gather(formal, actual, Variance::Exact, evidence);
                }
            }
            (Type::Function(formal), Type::Function(actual)) => {
                let opposite = match variance {
                    Variance::Lower => Variance::Upper,
                    Variance::Upper => Variance::Lower,
                    Variance::Exact => Variance::Exact,
                };
                for (formal, actual) in formal.parameters.iter().zip(&actual.parameters) {
                    self.gather(formal.ty, actual.ty, opposite, evidence);
                }
                self.gather(formal.result, actual.result, variance, evidence);
            }
            _ => {
                for (actual, formal) in self.types.entry_pairs(actual, formal).into_iter().flatten() {
                    actual.into_iter().for_each(|actual| self.gather(formal.ty, actual.ty, variance, evidence));
                }
            }
        }
    }

    /// Each member of `actual` goes to the members of like shape; what has none goes to a bare type parameter.
    fn gather_union(&mut self, formal: &[TypeId], actual: TypeId, variance: Variance, evidence: &mut Evidence) {
        let (bare, others): (Members, Members) = formal.iter().copied().partition(|m| evidence.parameters.contains(m));
        let unknowns: Vec<_> = evidence.parameters.iter().map(|&parameter| (parameter, TypeId::ERROR)).collect();
        let mut rest = Members::new();
        for member in self.types.members(actual) {
            let mut alike = others.clone();
            alike.retain(|other| {
                let shape = self.types.substitute(*other, &unknowns);
                self.coercer()
                    .type_coercion(member, shape)
                    .is_some_and(|coercion| coercion == Coercion::Keep || shape != *other)
                    || variance == Variance::Upper && self.types.is_subtype(shape, member)
            });
            rest.extend(alike.is_empty().then_some(member));
            alike.into_iter().for_each(|other| self.gather(other, member, variance, evidence));
        }
        let rest = self.types.union(rest);
        bare.into_iter().take(1).for_each(|parameter| self.gather(parameter, rest, variance, evidence));
    }
}
