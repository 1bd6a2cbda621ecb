//! Which Rust functions and closures a script can call, and the glue that converts their arguments and results.

use std::any::Any;
use std::error::Error;
use std::fmt::Display;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::border::Shape;
use counterpoint_runtime::vm::{HostCall, Returned};
use counterpoint_runtime::{Failure, Outcome};

use super::caller::Caller;
use super::exports::Exports;
use crate::diagnostic::Diagnostic;
use crate::value::{FromScript, ToScript};

/// A function or closure that can be given to [`HostModule::function`](super::HostModule::function).
///
/// - It takes up to twelve parameters, each a [`FromScript`] type or `&str`, after an optional `&mut` [`Caller`].
/// - It gives a [`ToScript`] type, or a `Result` of one whose error is `Display`.
/// - It is `Fn + Send + Sync`, since it may be re-entered, and all the instances of a program share it.
///
/// `Marker` only tells the implementations apart, and is always inferred.
///
/// ```compile_fail,E0277
/// let count = std::rc::Rc::new(std::cell::Cell::new(0));
/// counterpoint::HostModule::new("host", []).function("count", move || count.replace(1_i64));
/// ```
///
/// A `&str` is lent for one call:
///
/// ```compile_fail
/// counterpoint::HostModule::new("host", []).function("keep", |text: &'static str| text.is_empty());
/// ```
#[diagnostic::on_unimplemented(
    note = "write the type of each parameter: a `FromScript` type or `&str`, after an optional `&mut Caller`",
    note = "the result must be a `ToScript` type or a `Result` of one, and the closure must be `Fn + Send + Sync`"
)]
pub trait HostFunction<Marker>: Glue<Marker> {}

impl<Marker, F: Glue<Marker>> HostFunction<Marker> for F {}

/// Calls a host function for a script. It cannot be named outside this crate, which seals [`HostFunction`].
pub trait Glue<Marker>: Send + Sync + 'static {
    /// The shapes of the parameters, and that of the result.
    fn shapes() -> (Vec<Shape>, Shape);

    fn answer<'a>(&self, call: HostCall<'a>, exports: &Exports) -> Outcome<Returned<'a>>;
}

/// A type that a host function can take.
pub trait Parameter {
    /// The type, with any borrow in it limited to one call.
    type Lent<'a>;

    fn shape() -> Shape;

    fn take<'a>(call: &mut HostCall<'a>, position: usize) -> Outcome<Self::Lent<'a>>;
}

impl<T: FromScript> Parameter for T {
    type Lent<'a> = T;

    fn shape() -> Shape {
        T::shape()
    }

    #[inline(always)]
    fn take<'a>(call: &mut HostCall<'a>, position: usize) -> Outcome<Self::Lent<'a>> {
        call.argument(position, T::read)
    }
}

impl Parameter for &str {
    type Lent<'a> = &'a str;

    fn shape() -> Shape {
        Shape::Text
    }

    #[inline(always)]
    fn take<'a>(call: &mut HostCall<'a>, position: usize) -> Outcome<Self::Lent<'a>> {
        call.text(position)
    }
}

/// A type that a host function can give.
pub trait Reply {
    type Value: ToScript;

    fn into_value(self) -> Outcome<Self::Value>;
}

impl<T: ToScript> Reply for T {
    type Value = T;

    #[inline(always)]
    fn into_value(self) -> Outcome<T> {
        Ok(self)
    }
}

impl<T: ToScript, E: Display + 'static> Reply for Result<T, E> {
    type Value = T;

    #[inline(always)]
    fn into_value(self) -> Outcome<T> {
        self.map_err(|error| failure_of(&error, &error))
    }
}

/// A script's own error, passed on from a call back into it, keeps its code.
#[cold]
fn failure_of(error: &dyn Any, text: &dyn Display) -> Box<Failure> {
    let passed_on = (error.downcast_ref::<Diagnostic>())
        .or_else(|| error.downcast_ref::<Box<dyn Error>>()?.downcast_ref())
        .or_else(|| error.downcast_ref::<Box<dyn Error + Send + Sync>>()?.downcast_ref());
    let Some(error) = passed_on else { return Failure::new(Code::HostFailed, text.to_string()) };
    let code = if error.inner.code.can_be_caught() { error.inner.code } else { Code::HostFailed };
    let hint = format!("The host passed this on from {}:{}:{}.", error.file(), error.line(), error.column());
    Failure::hinted(code, error.message(), hint)
}

#[inline(always)]
fn reply<R: Reply>(call: HostCall<'_>, reply: R) -> Outcome<Returned<'_>> {
    let value = reply.into_value()?;
    call.finish(
        #[inline(always)]
        |target| value.write(target),
    )
}

/// The marker of a function that takes a [`Caller`].
pub struct CallsBack;

// The first bound on `F` lets the parameters' types be inferred, and the second makes it take any borrow. The inner
// function says which of the two a call means.
macro_rules! glue {
    ($($ty:ident $argument:ident $position:literal)*) => {
        #[allow(unused_mut, clippy::too_many_arguments)]
        impl<F, R: Reply, $($ty: Parameter),*> Glue<fn($($ty),*) -> R> for F
        where
            F: Fn($($ty),*) -> R + for<'a> Fn($($ty::Lent<'a>),*) -> R + Send + Sync + 'static,
        {
            fn shapes() -> (Vec<Shape>, Shape) {
                (vec![$($ty::shape()),*], R::Value::shape())
            }

            #[inline(always)]
            fn answer<'a>(&self, mut call: HostCall<'a>, _: &Exports) -> Outcome<Returned<'a>> {
                #[inline(always)]
                fn apply<R, $($ty),*>(function: impl Fn($($ty),*) -> R, $($argument: $ty),*) -> R {
                    function($($argument),*)
                }
                $(let $argument = $ty::take(&mut call, $position)?;)*
                reply(call, apply(self, $($argument),*))
            }
        }

        #[allow(clippy::too_many_arguments)]
        impl<F, R: Reply, $($ty: Parameter),*> Glue<(CallsBack, fn($($ty),*) -> R)> for F
        where
            F: Fn(&mut Caller, $($ty),*) -> R + for<'a> Fn(&mut Caller, $($ty::Lent<'a>),*) -> R + Send + Sync + 'static,
        {
            fn shapes() -> (Vec<Shape>, Shape) {
                (vec![$($ty::shape()),*], R::Value::shape())
            }

            #[inline(always)]
            fn answer<'a>(&self, mut call: HostCall<'a>, exports: &Exports) -> Outcome<Returned<'a>> {
                #[inline(always)]
                fn apply<R, $($ty),*>(
                    function: impl Fn(&mut Caller, $($ty),*) -> R,
                    caller: &mut Caller,
                    $($argument: $ty),*
                ) -> R {
                    function(caller, $($argument),*)
                }
                $(let $argument = $ty::take(&mut call, $position)?;)*
                let result = apply(self, &mut Caller { vm: call.vm(), exports }, $($argument),*);
                reply(call, result)
            }
        }
    };
}

for_each_tuple!(glue);
