//! The Rust types that a native may take and give, and how each is made from words or into one.

use std::convert::Infallible;
use std::marker::PhantomData;

use counterpoint_frontend::types::{MAX_COUNT, TypeId};
use counterpoint_ir::native::{Passing, Returning};
use cranelift_entity::EntityRef;

use super::{Any, Context, List, ListMut, Made, Str, Type};
use crate::object::Text;
use crate::{Failure, Outcome};

/// The words of a call that are yet to be taken.
pub struct Arguments<'h>(&'h [u64]);

impl<'h> Arguments<'h> {
    #[inline(always)]
    pub(super) fn new(words: &'h [u64]) -> Self {
        Self(words)
    }

    #[inline(always)]
    fn word(&mut self) -> u64 {
        *self.0.split_off_first().expect("a native is given all its arguments")
    }

    #[inline(always)]
    fn ty(&mut self) -> TypeId {
        TypeId::new(self.word() as usize)
    }
}

/// The type of a native's parameter.
///
/// | Rust | Counterpoint |
/// | --- | --- |
/// | `bool`, `i64`, `f64` | `bool`; `int` or a range; `float` |
/// | `&str`, [`Str`] | `str` |
/// | `Option<P>` | `P?`, or a parameter written `name?: P` |
/// | [`Any`] | Any type |
/// | [`List`], [`ListMut`] | `T[]`, `mut T[]` |
/// | [`Type`] | The next type parameter |
///
/// # Safety
/// `take` must consume exactly the words that `PASSING` stands for.
pub unsafe trait Parameter<'h> {
    const PASSING: Passing;

    /// # Safety
    /// The next words must be what `PASSING` says, or zeros if the result is not used.
    unsafe fn take(arguments: &mut Arguments<'h>) -> Self;
}

macro_rules! parameters {
    ($($ty:ty: $passing:ident, |$arguments:ident| $take:expr;)*) => {$(
        // SAFETY: each entry takes the words that its kind of passing documents.
        unsafe impl<'h> Parameter<'h> for $ty {
            const PASSING: Passing = Passing::$passing;

            #[inline(always)]
            unsafe fn take($arguments: &mut Arguments<'h>) -> Self {
                $take
            }
        }
    )*};
}

parameters! {
    bool: Bool, |from| from.word() != 0;
    i64: Int, |from| from.word().cast_signed();
    f64: Float, |from| f64::from_bits(from.word());
    // SAFETY: the word is a string, which the call keeps alive.
    Str<'h>: Text, |from| Str(unsafe { Text::at(from.word()) }, PhantomData);
    // SAFETY: as above.
    &'h str: Text, |from| unsafe { Str::take(from) }.as_str();
    Any<'h>: Any, |from| Any { ty: from.word(), payload: from.word(), call: PhantomData };
    List<'h>: List, |from| List { reference: from.word(), item: from.ty(), call: PhantomData };
    // SAFETY: a `mut` list is passed as any list is.
    ListMut<'h>: MutableList, |from| ListMut(unsafe { List::take(from) });
    Type<'h>: Type, |from| Type(from.ty(), PhantomData);
}

// SAFETY: it takes the flag, and then takes or skips the words of the argument.
unsafe impl<'h, P: Parameter<'h>> Parameter<'h> for Option<P> {
    const PASSING: Passing = Passing::Optional(&P::PASSING);

    #[inline(always)]
    unsafe fn take(arguments: &mut Arguments<'h>) -> Self {
        let is_given = arguments.word() != 0;
        let (own, rest) = arguments.0.split_at(const { P::PASSING.width() });
        arguments.0 = rest;
        // SAFETY: the flag says that these words are an argument.
        is_given.then(|| unsafe { P::take(&mut Arguments(own)) })
    }
}

/// A `float` result for which NaN is error 3201.
pub struct Number(pub f64);

/// The type of a native's result.
///
/// | Rust | Counterpoint |
/// | --- | --- |
/// | `()`, `Infallible` | `void`, `never` |
/// | `bool`, `i64`, `f64`, [`Number`], [`Str`] | `bool`; `int` or a range, which is checked; `float`; `str` |
/// | `Option` of `i64`, `f64` or [`Str`] | `int?`, `float?`, `str?` |
/// | `Option<usize>` | `Count?`, an offset or a count |
/// | [`Made`] | Anything else |
/// | `Outcome<R>` | As `R`, or else an error that is raised at the user's call |
///
/// # Safety
/// The word must be what `RETURNING` says.
pub unsafe trait Return {
    const RETURNING: Returning;
    const CAN_FAIL: bool = false;

    fn into_word(self, cx: &mut Context) -> Outcome<u64>;
}

macro_rules! returns {
    ($($ty:ty: $returning:ident, |$value:pat_param, $cx:pat_param| $word:expr;)*) => {$(
        // SAFETY: each entry gives the word that its kind of result documents.
        unsafe impl Return for $ty {
            const RETURNING: Returning = Returning::$returning;

            #[inline(always)]
            fn into_word(self, $cx: &mut Context) -> Outcome<u64> {
                let $value = self;
                $word
            }
        }
    )*};
}

returns! {
    (): Void, |(), _| Ok(0);
    bool: Bool, |truth, _| Ok(truth.into());
    i64: Int, |number, _| Ok(number.cast_unsigned());
    f64: Float, |number, _| Ok(number.to_bits());
    Number: Number, |Number(number), _| Ok(number.to_bits());
    Str<'_>: Text, |text, _| Ok(text.0.address());
    Option<Str<'_>>: OptionalText, |text, _| Ok(text.map_or(0, |text| text.0.address()));
    Option<usize>: OptionalCount, |count, _| count.map_or(Ok(u64::MAX), checked_count);
    Option<i64>: OptionalInt, |number, cx| Ok(cx.lend(number.map(i64::cast_unsigned)));
    Option<f64>: OptionalFloat, |number, cx| Ok(cx.lend(number.map(f64::to_bits)));
    Made<'_>: Payload, |made, cx| if made.ty == cx.result { Ok(made.payload) } else { Err(misfit()) };
}

// SAFETY: there is no such value.
unsafe impl Return for Infallible {
    const RETURNING: Returning = Returning::Never;

    fn into_word(self, _: &mut Context) -> Outcome<u64> {
        match self {}
    }
}

// SAFETY: the word is that of `R`.
unsafe impl<R: Return> Return for Outcome<R> {
    const RETURNING: Returning = R::RETURNING;
    const CAN_FAIL: bool = true;

    #[inline(always)]
    fn into_word(self, cx: &mut Context) -> Outcome<u64> {
        self?.into_word(cx)
    }
}

#[inline(always)]
fn checked_count(count: usize) -> Outcome<u64> {
    if count <= MAX_COUNT as usize { Ok(count as u64) } else { Err(misfit()) }
}

#[cold]
pub(super) fn misfit() -> Box<Failure> {
    Failure::internal("the result of a native does not fit its signature")
}
