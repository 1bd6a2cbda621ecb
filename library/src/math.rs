//! The mathematical functions that are not single instructions, and chance.

use counterpoint_runtime::native::{Context, Number};
use counterpoint_runtime::{Failure, Outcome, natives};

natives!(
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

    /// The angle in radians, from `-PI / 2` to `PI / 2`, that has this sine. Error 3201 unless `x` is from -1 to 1.
    #[native("asin(x: float): float", Pure)]
    fn asin(x: f64) -> Number {
        Number(x.asin())
    }

    /// The angle in radians, from 0 to `PI`, that has this cosine. Error 3201 unless `x` is from -1 to 1.
    #[native("acos(x: float): float", Pure)]
    fn acos(x: f64) -> Number {
        Number(x.acos())
    }

    /// The angle in radians, from `-PI / 2` to `PI / 2`, that has this tangent. Error 3201 for `nan`.
    #[native("atan(x: float): float", Pure)]
    fn atan(x: f64) -> Number {
        Number(x.atan())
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

    /// The logarithm to base 2. Error 3201 for a negative number.
    #[native("log2(x: float): float", Pure)]
    fn log2(x: f64) -> Number {
        Number(x.log2())
    }

    /// The logarithm to base 10. Error 3201 for a negative number.
    #[native("log10(x: float): float", Pure)]
    fn log10(x: f64) -> Number {
        Number(x.log10())
    }

    /// The distance of the point (`x`, `y`) from the origin, with no overflow on the way. Error 3201 if that is `nan`.
    #[native("hypot(x: float, y: float): float", Pure)]
    fn hypot(x: f64, y: f64) -> Number {
        Number(x.hypot(y))
    }

    /// The greatest common divisor, which is 0 only of two zeros. It has no sign, but wraps at 2 ^ 63 as `abs` does.
    #[native("gcd(a: int, b: int): int", Pure)]
    fn gcd(a: i64, b: i64) -> i64 {
        binary_gcd(a.unsigned_abs(), b.unsigned_abs()).cast_signed()
    }

    /// A random number, at least 0 and below 1. Not for secrets.
    #[native("random(): float", External(&[]))]
    fn random(cx: &mut Context) -> f64 {
        cx.random().f64()
    }

    /// A random integer in `from .. to`, each as likely as any other. Error 3303 if there is none.
    #[native("random_int(from: int, to: int): int", External(&[]))]
    fn random_int(cx: &mut Context, from: i64, to: i64) -> Outcome<i64> {
        if from >= to {
            return Err(Failure::bad_argument(format!("`random_int` has no integer to give in {from} .. {to}.")));
        }
        Ok(cx.random().i64(from..to))
    }

    /// Makes what `random` and `random_int` give repeatable.
    #[native("seed_random(seed: int): void", External(&[]))]
    fn seed_random(cx: &mut Context, seed: i64) {
        cx.random().seed(seed.cast_unsigned());
    }
);

/// Stein's algorithm, which needs no division.
fn binary_gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}
