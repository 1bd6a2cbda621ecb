//! The library's functions. Those that are a few instructions, or that call back into the program, are built in place;
//! the rest call a built-in.

mod failure;
mod list;
mod number;
mod sort;
mod text;

use counterpoint_frontend::hir::{ExprId, Intrinsic};
use counterpoint_frontend::types::TypeId;

use super::Body;
use super::value::Typed;
use crate::builtin::Builtin;
use crate::ssa::{Condition, Value, Values};

impl Body<'_> {
    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[ExprId], ty: TypeId) -> Typed {
        use Intrinsic as I;
        use TypeId as T;
        if let Some((builtin, parameters)) = plain_builtin(intrinsic) {
            let result = self.call_builtin(builtin, arguments, parameters);
            return if builtin.result().is_some() { self.returned(result, ty) } else { Typed::VOID };
        }
        match intrinsic {
            I::Print => self.output(Builtin::Print, arguments),
            I::Eprint => self.output(Builtin::Eprint, arguments),
            I::Write => self.output(Builtin::Write, arguments),
            I::Show => {
                let shown = self.outcome(arguments[0]);
                let ([ty, payload], description) = (self.dynamic(&shown), self.scalar(arguments[1], T::STR));
                self.b.builtin(Builtin::Show, &[ty, payload, description]);
                Typed::VOID
            }
            I::Assert | I::AssertEqual => self.assert(intrinsic, arguments),
            I::Attempt => self.attempt(arguments[0], ty),
            I::Env => {
                let text = self.call_builtin(Builtin::Env, arguments, &[T::STR]);
                self.unless_zero(text, ty, |_| Typed::text(text))
            }
            I::ReadLine => {
                let text = self.b.builtin(Builtin::ReadLine, &[]);
                self.unless_zero(text, ty, |_| Typed::text(text))
            }
            I::ParseInt => self.parse_number(Builtin::ParseInt, arguments, T::INT, ty),
            I::ParseFloat => self.parse_number(Builtin::ParseFloat, arguments, T::FLOAT, ty),
            I::TextSlice | I::TextFind | I::TextContains => self.text_method(intrinsic, arguments, ty),
            I::ParseJson => {
                let ty = self.held(ty);
                let arguments = [self.scalar(arguments[0], T::STR), self.type_word(ty)];
                let payload = self.b.builtin(Builtin::ParseJson, &arguments);
                self.unpack_payload(payload, ty)
            }
            I::ToJson => {
                let value = self.operand(arguments[0]);
                let arguments = self.dynamic(&value);
                Typed::text(self.b.builtin(Builtin::ToJson, &arguments))
            }
            _ => match self.number_function(intrinsic, arguments, ty) {
                Some(number) => number,
                None => self.collection_function(intrinsic, arguments, ty),
            },
        }
    }

    /// Calls a built-in whose arguments are scalars of these kinds.
    fn call_builtin(&mut self, builtin: Builtin, arguments: &[ExprId], kinds: &[TypeId]) -> Value {
        let evaluate = |(&argument, &kind)| match kind {
            TypeId::FLOAT => self.float_argument(argument),
            _ => self.scalar(argument, kind),
        };
        let arguments: Values = arguments.iter().zip(kinds).map(evaluate).collect();
        self.b.builtin(builtin, &arguments)
    }

    pub(super) fn builtin_as(&mut self, ty: TypeId, builtin: Builtin, arguments: &[Value]) -> Typed {
        let slot = self.b.builtin(builtin, arguments);
        self.returned(slot, ty)
    }

    /// The one slot that a built-in gave, as a value of the type that the checker says it has.
    fn returned(&mut self, slot: Value, ty: TypeId) -> Typed {
        if self.classes(ty).is_empty() { Typed::unit(ty) } else { self.defined(ty, Values::from_slice(&[slot])) }
    }

    /// `null` if the word is zero.
    fn unless_zero(&mut self, word: Value, ty: TypeId, value: impl FnOnce(&mut Self) -> Typed) -> Typed {
        let nonzero = self.b.compare_with(Condition::Ne, word, 0);
        self.either(nonzero, ty, value, |_| Typed::NULL)
    }

    /// The bounds of `slice.(from, to?)`, which the library clamps.
    fn slice_bounds(&mut self, arguments: &[ExprId]) -> [Value; 2] {
        [(0, 0), (1, i64::MAX)].map(|(position, default)| match arguments.get(position) {
            Some(&bound) => self.scalar(bound, TypeId::INT),
            None => self.b.word(default),
        })
    }
}

/// The functions that are nothing but a built-in on scalars, with the kinds of their arguments.
fn plain_builtin(intrinsic: Intrinsic) -> Option<(Builtin, &'static [TypeId])> {
    use {Builtin as B, Intrinsic as I, TypeId as T};
    Some(match intrinsic {
        I::Args => (B::Args, &[]),
        I::Clock => (B::Clock, &[]),
        I::Exit => (B::Exit, &[T::INT]),
        I::Panic => (B::Panic, &[T::STR]),
        I::Round => (B::Round, &[T::FLOAT]),
        I::Sin => (B::Sin, &[T::FLOAT]),
        I::Cos => (B::Cos, &[T::FLOAT]),
        I::Tan => (B::Tan, &[T::FLOAT]),
        I::Atan2 => (B::Atan2, &[T::FLOAT, T::FLOAT]),
        I::Exp => (B::Exp, &[T::FLOAT]),
        I::Random => (B::Random, &[]),
        I::SeedRandom => (B::SeedRandom, &[T::INT]),
        I::Fixed => (B::Fixed, &[T::FLOAT, T::INT]),
        I::TextSplit => (B::TextSplit, &[T::STR, T::STR]),
        I::TextLines => (B::TextLines, &[T::STR]),
        I::TextTrim => (B::TextTrim, &[T::STR]),
        I::TextStartsWith => (B::TextStartsWith, &[T::STR, T::STR]),
        I::TextEndsWith => (B::TextEndsWith, &[T::STR, T::STR]),
        I::TextReplace => (B::TextReplace, &[T::STR, T::STR, T::STR]),
        I::TextUpper => (B::TextUpper, &[T::STR]),
        I::TextLower => (B::TextLower, &[T::STR]),
        I::TextRepeat => (B::TextRepeat, &[T::STR, T::INT]),
        I::FromCodePoint => (B::FromCodePoint, &[T::INT]),
        I::ReadFile => (B::ReadFile, &[T::STR]),
        I::WriteFile => (B::WriteFile, &[T::STR, T::STR]),
        I::ReadStdin => (B::ReadStdin, &[]),
        _ => return None,
    })
}
