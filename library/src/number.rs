//! Numbers, and their text.

use std::fmt::Write;

use counterpoint_runtime::native::{Context, Number, Str};
use counterpoint_runtime::{Failure, Outcome, natives, write_float};

/// No float has more digits than this after its point.
const MAX_DIGITS: i64 = 1074;

// These are single instructions, or have a result whose range the checker works out.
primitives! {
    /// The ratio of a circle's circumference to its diameter.
    Constant("PI: 3.141592653589793", Pure);

    /// The remainder, with the sign of `b`. Error 3202 if `b` is zero. Of floats, it can round up to `b` itself.
    Mod("mod(a: int | float, b: int | float): int | float", Computes);

    /// The remainder, with the sign of `a`. Error 3202 if `b` is zero.
    Rem("rem(a: int | float, b: int | float): int | float", Computes);

    /// The number without its sign.
    Abs("abs(x: int | float): int | float", Pure);

    /// The lesser of two numbers; `nan` if either is.
    Min("min(a: int | float, b: int | float): int | float", Pure);

    /// The greater of two numbers; `nan` if either is.
    Max("max(a: int | float, b: int | float): int | float", Pure);

    /// The square root. Error 3201 for a negative number.
    Sqrt("sqrt(x: float): float", Computes);

    /// The greatest whole number that is not above `x`. Use `int x` to get an integer.
    Floor("floor(x: float): float", Pure);

    /// The least whole number that is not below `x`.
    Ceil("ceil(x: float): float", Pure);

    /// The bits that are set in both.
    BitAnd("bit_and(a: int, b: int): int", Pure);

    /// The bits that are set in either.
    BitOr("bit_or(a: int, b: int): int", Pure);

    /// The bits that are set in just one of the two.
    BitXor("bit_xor(a: int, b: int): int", Pure);

    /// The number with every bit flipped.
    BitNot("bit_not(n: int): int", Pure);

    /// Shifts left. The count is taken modulo 64.
    Shl("shl(n: int, count: int): int", Pure);

    /// Shifts right, keeping the sign. The count is taken modulo 64.
    Shr("shr(n: int, count: int): int", Pure);

    /// Shifts right, bringing in zeros. The count is taken modulo 64.
    Ushr("ushr(n: int, count: int): int", Pure);
}

natives!(
    /// The nearest whole number. Halves go away from zero.
    #[native("round(x: float): float", Pure)]
    fn round(x: f64) -> f64 {
        x.round()
    }

    /// The sine of an angle in radians.
    #[native("sin(x: float): float", Pure)]
    fn sin(x: f64) -> f64 {
        x.sin()
    }

    /// The cosine of an angle in radians.
    #[native("cos(x: float): float", Pure)]
    fn cos(x: f64) -> f64 {
        x.cos()
    }

    /// The tangent of an angle in radians.
    #[native("tan(x: float): float", Pure)]
    fn tan(x: f64) -> f64 {
        x.tan()
    }

    /// The angle of the point (`x`, `y`) from the x axis, in radians from `-PI` to `PI`.
    #[native("atan2(y: float, x: float): float", Pure)]
    fn atan2(y: f64, x: f64) -> f64 {
        y.atan2(x)
    }

    /// *e* to the power `x`.
    #[native("exp(x: float): float", Pure)]
    fn exp(x: f64) -> f64 {
        x.exp()
    }

    /// The natural logarithm. Error 3201 for a negative number.
    #[native("log(x: float): float", Pure)]
    fn log(x: f64) -> Number {
        Number(x.ln())
    }

    /// A random number, at least 0 and below 1. Not for secrets.
    #[native("random(): float", External(&[]))]
    fn random(cx: &mut Context) -> f64 {
        cx.random().f64()
    }

    /// Makes what `random` gives repeatable.
    #[native("seed_random(seed: int): void", External(&[]))]
    fn seed_random(cx: &mut Context, seed: i64) {
        cx.random().seed(seed.cast_unsigned());
    }

    /// The number with 0 to 1074 digits after the point, rounded from its exact value, as C's `%.*f` does.
    #[native("fixed(x: float, digits: int): str", Computes)]
    fn fixed<'h>(cx: &mut Context<'h>, x: f64, digits: i64) -> Outcome<Str<'h>> {
        if !(0..=MAX_DIGITS).contains(&digits) {
            return Err(Failure::bad_argument(format!("`fixed` takes 0 ... {MAX_DIGITS} digits, not {digits}.")));
        }
        cx.write_text(digits as usize, |out| {
            if x.is_finite() { _ = write!(out, "{x:.*}", digits as usize) } else { write_float(out, x) }
        })
    }

    /// Reads an optional sign and decimal digits, with no spaces. `null` for anything else, or if it does not fit.
    #[native("parse_int(text: str): int?", Pure)]
    fn parse_int(text: &str) -> Option<i64> {
        text.parse().ok()
    }

    /// Reads decimal notation with an optional exponent, or `inf`, `-inf` or `nan`. `null` for anything else, or if it
    /// is too large.
    #[native("parse_float(text: str): float?", Pure)]
    fn parse_float(text: &str) -> Option<f64> {
        text.parse().ok().filter(|number: &f64| number.is_finite() || matches!(text, "inf" | "-inf" | "nan"))
    }
);
