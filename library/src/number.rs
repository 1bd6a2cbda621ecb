//! Numbers, and their text.

mod decimal;

use std::fmt::Write;

use counterpoint_runtime::native::{Context, Str};
use counterpoint_runtime::{Failure, Outcome, natives, write_float};

/// No float has more digits than this after its point.
const MAX_DIGITS: i64 = 1074;

// These are single instructions, or have a result whose range the checker works out.
primitives! {
    /// The ratio of a circle's circumference to its diameter.
    Constant("PI: 3.141592653589793", Pure);

    /// The float that is greater than every other. `-INF` is less than every other.
    Infinity("INF: float", Pure);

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

    /// `max.(low, min.(x, high))`: the nearest number to `x` in `low ... high`.
    Clamp("clamp(x: int | float, low: int | float, high: int | float): int | float", Pure);

    /// The square root. Error 3201 for a negative number.
    Sqrt("sqrt(x: float): float", Computes);

    /// The greatest whole number that is not above `x`. Use `int x` to get an integer.
    Floor("floor(x: float): float", Pure);

    /// The least whole number that is not below `x`.
    Ceil("ceil(x: float): float", Pure);
}

natives!(
    /// The nearest whole number. Halves go away from zero.
    #[native("round(x: float): float", Pure)]
    fn round(x: f64) -> f64 {
        x.round()
    }

    /// The number with 0 to 1074 digits after the point, rounded from its exact value, as C's `%.*f` does.
    #[native("fixed(x: float, digits: int): str", Computes)]
    fn fixed<'h>(cx: &mut Context<'h>, x: f64, digits: i64) -> Outcome<Str<'h>> {
        if !(0..=MAX_DIGITS).contains(&digits) {
            return Err(Failure::bad_argument(format!("`fixed` takes 0 ... {MAX_DIGITS} digits, not {digits}.")));
        }
        let mut buffer = [0; _];
        if let Some(text) = decimal::fixed_point(x, digits as u32, &mut buffer) {
            return cx.text(text);
        }
        cx.write_text(digits as usize, |out| {
            if x.is_finite() { _ = write!(out, "{x:.*}", digits as usize) } else { write_float(out, x) }
        })
    }

    /// Reads an optional sign and digits, with no spaces. `null` for anything else, or if it does not fit. Error 3303
    /// unless `radix` is in `2 ... 36`.
    #[native("parse_int(text: str, $radix: int ?= 10): int?", Computes)]
    fn parse_int(text: &str, radix: i64) -> Outcome<Option<i64>> {
        match radix {
            10 => Ok(text.parse().ok()),
            2..=36 => Ok(i64::from_str_radix(text, radix as u32).ok()),
            _ => Err(Failure::bad_argument(format!("`parse_int` takes a radix in 2 ... 36, not {radix}."))),
        }
    }

    /// Reads decimal notation with an optional exponent, or `inf`, `-inf` or `nan`. `null` for anything else, or if it
    /// is too large.
    #[native("parse_float(text: str): float?", Pure)]
    fn parse_float(text: &str) -> Option<f64> {
        text.parse().ok().filter(|number: &f64| number.is_finite() || matches!(text, "inf" | "-inf" | "nan"))
    }
);
