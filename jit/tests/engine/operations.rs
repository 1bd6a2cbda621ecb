//! Every operation on awkward numbers, with each operand in a slot and as a constant.

use std::fmt::Write;

use super::assert_answers;

const WORDS: [i64; 11] = [i64::MIN, -7, -1, 0, 1, 4, 7, 0xffff_ffff, 1 << 32, 1 << 40, i64::MAX];
const FLOATS: [f64; 6] = [f64::NEG_INFINITY, -1.5, -0.0, 0.0, 3.0, f64::NAN];

/// `body` ends a function that has operands `A` and `B`, and returns a word. Pairs without an answer are left out.
fn check<T: Copy + std::fmt::Debug>(class: &str, samples: &[T], body: &str, answer: impl Fn(T, T) -> Option<i64>) {
    let (mut functions, mut main, mut expected) = (Vec::new(), String::new(), Vec::new());
    for (&a, &b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
        let Some(answer) = answer(a, b) else { continue };
        let (a, b) = (format!("{a:?}"), format!("{b:?}"));
        for (left, right) in [("x", "y"), (a.as_str(), "y"), ("x", b.as_str())] {
            let body = body.replace('B', right).replace('A', left);
            let function = format!("function f -> word {{\nb0(x {class}, y {class}):\n{body}\n}}\n");
            let id = functions.iter().position(|known| *known == function).unwrap_or(functions.len());
            functions.extend((id == functions.len()).then_some(function));
            _ = writeln!(main, "r = call f{id} {a}, {b}\nstore_global g{} r", expected.len());
            expected.push(answer);
        }
    }
    assert_answers(&format!("{}function main {{\nb0:\n{main}return\n}}", functions.concat()), &expected);
}

#[test]
fn integer_arithmetic_wraps_and_never_traps() {
    let wide = |name: &str, answer: fn(i128, i128) -> Option<i128>| {
        check("word", &WORDS, &format!("r = {name} A, B\nreturn r"), |a, b| Some(answer(a.into(), b.into())? as i64));
    };
    wide("add", |a, b| Some(a + b));
    wide("sub", |a, b| Some(a - b));
    wide("mul", |a, b| Some(a * b));
    wide("div", i128::checked_div);
    wide("rem", i128::checked_rem);
    wide("mod", |a, b| Some((a.checked_rem(b)? + b) % b));
    wide("and", |a, b| Some(a & b));
    wide("or", |a, b| Some(a | b));
    wide("xor", |a, b| Some(a ^ b));
    wide("shl", |a, b| Some(a << (b & 63)));
    wide("shr", |a, b| Some(a >> (b & 63)));
    wide("ushr", |a, b| Some(i128::from(a as u64) >> (b & 63)));
    wide("min", |a, b| Some(a.min(b)));
    wide("rotl", |a, b| Some((a as u64).rotate_left(b as u32).into()));
    wide("rotl32", |a, b| Some((a as u32).rotate_left(b as u32).into()));
    wide("rotl16", |a, b| Some((a as u16).rotate_left(b as u32).into()));
    wide("rotl8", |a, b| Some((a as u8).rotate_left(b as u32).into()));
    wide("popcnt", |a, _| Some((a as u64).count_ones().into()));
    wide("clz", |a, _| Some((a as u64).leading_zeros().into()));
    wide("ctz", |a, _| Some((a as u64).trailing_zeros().into()));
    wide("udiv", |a, b| i128::from(a as u64).checked_div((b as u64).into()));
}

#[test]
fn constant_factors_and_divisors_give_exact_results() {
    let samples = [i64::MIN, i64::MIN + 1, -1000, -24, -1, 0, 2, 3, 5, 9, 12, 31, 33, 40, 641, (1 << 62) + 1, i64::MAX];
    check("word", &samples, "r = mul A, B\nreturn r", |a, b| Some(a.wrapping_mul(b)));
    check("word", &samples, "r = div A, B\nreturn r", |a, b| (b != 0).then(|| a.wrapping_div(b)));
    check("word", &samples, "r = rem A, B\nreturn r", |a, b| (b != 0).then(|| a.wrapping_rem(b)));
}

#[test]
fn a_step_of_a_hash_is_exact_whatever_the_sign_and_size_of_its_terms() {
    let samples = [i64::MIN, -1, 0, 1, 0x7fff_fffe, 0x7fff_ffff, (1 << 61) - 1, 1 << 61, i64::MAX];
    for (factor, modulus) in [(31, 1_000_000_007), (48_271, 0x7fff_ffff), (33, 0xffff_ffff), (17, 0xffff)] {
        let step = |a: i64, b| a.wrapping_mul(factor).wrapping_add(b);
        let start = format!("p = mul A, {factor}\ns = add p, B");
        check("word", &samples, &format!("{start}\nr = mod s, {modulus}\nreturn r"), |a, b| {
            Some(step(a, b).rem_euclid(modulus))
        });
        check("word", &samples, &format!("{start}\nr = and s, 4294967295\nreturn r"), |a, b| {
            Some(step(a, b) & 0xffff_ffff)
        });
    }
}

#[test]
fn a_divisor_of_all_ones_is_exact_on_each_side_of_the_limit_for_folding() {
    let samples = [0, 254, 255, 256, 510, 0x7f80, 0x7fff, 0xfeff, 0xffff];
    for mask in [0x7fff, 0xffff] {
        let body = format!("w 0...{mask} = and A, {mask}\nr = mod w, 255\nreturn r");
        check("word", &samples, &body, |a, _| Some((a & mask) % 255));
    }
}

#[test]
fn a_remainder_beside_its_quotient_is_exact() {
    let body = |name: &str| format!("r = {name} A, B\nq = div A, B\nh = mul q, 1000003\ns = xor h, r\nreturn s");
    let mixed = |a: i64, b: i64, rest: i64| a.wrapping_div(b).wrapping_mul(1_000_003) ^ rest;
    check("word", &WORDS, &body("rem"), |a, b| (b != 0).then(|| mixed(a, b, a.wrapping_rem(b))));
    let modulo = |a: i128, b: i128| ((a % b + b) % b) as i64;
    check("word", &WORDS, &body("mod"), |a, b| (b != 0).then(|| mixed(a, b, modulo(a.into(), b.into()))));
}

#[test]
fn two_shifts_are_a_rotation_only_if_no_bit_is_lost_or_added() {
    for (shift, right) in [("ushr", 57), ("shr", 57), ("ushr", 56), ("ushr", 25), ("shr", 25)] {
        for (range, word_mask, result_mask) in
            [("", -1, -1), ("", -1, 0xffff_ffff), ("0...4294967295", 0xffff_ffff, 0xffff_ffff)]
        {
            let body = format!(
                "w {range} = and A, {word_mask}\nh = shl w, 7\nl = {shift} w, {right}\nb = or h, l\nr = and b, {result_mask}\nreturn r"
            );
            check("word", &[i64::MIN + 5, -7, 0xfedc_ba98, 0x1234_5678_9abc_def0], &body, |a, _| {
                let word: i64 = a & word_mask;
                let low = if shift == "shr" { word >> right } else { (word.cast_unsigned() >> right).cast_signed() };
                Some((word << 7 | low) & result_mask)
            });
        }
    }
}

#[test]
fn a_product_fused_with_a_sum_is_still_rounded() {
    let body = "p float = fmul A, B\nr float = fadd p, -1.0\nw = float_to_bits r\nreturn w";
    check("float", &[0.1, 10.0, 3.0], body, |a, b| Some((a * b - 1.0f64).to_bits().cast_signed()));
    let body = "p = mul A, B\nr = add 5, p\nreturn r";
    check("word", &WORDS, body, |a, b| Some(a.wrapping_mul(b).wrapping_add(5)));
}

#[test]
fn float_arithmetic_keeps_signed_zeros_and_nans() {
    let float = |name: &str, answer: fn(f64, f64) -> f64| {
        let body = format!("r float = {name} A, B\nw = float_to_bits r\nok = eq r, r\ns = select ok, w, -1\nreturn s");
        let bits = |number: f64| if number.is_nan() { -1 } else { number.to_bits().cast_signed() };
        check("float", &FLOATS, &body, |a, b| Some(bits(answer(a, b))));
    };
    float("fadd", |a, b| a + b);
    float("fsub", |a, b| a - b);
    float("fmul", |a, b| a * b);
    float("fdiv", |a, b| a / b);
    float("fmin", |a, b| if a.is_nan() || a < b || (a == b && a.is_sign_negative()) { a } else { b });
    float("fmax", |a, b| if a.is_nan() || a > b || (a == b && a.is_sign_positive()) { a } else { b });
}

/// As a value, and as a branch that falls through each way.
fn check_comparison<T: Copy + std::fmt::Debug>(class: &str, samples: &[T], name: &str, holds: impl Fn(T, T) -> bool) {
    let ends = [
        "return t",
        "branch t, b1, b2\nb1:\nreturn 1\nb2 cold:\nreturn 0",
        "branch t, b1, b2\nb1 cold:\nreturn 1\nb2:\nreturn 0",
    ];
    for end in ends {
        check(class, samples, &format!("t = {name} A, B\n{end}"), |a, b| Some(holds(a, b).into()));
    }
}

#[test]
fn comparisons_agree_as_values_and_as_branches() {
    fn ordered<T: Copy + PartialOrd + std::fmt::Debug>(class: &str, samples: &[T]) {
        check_comparison(class, samples, "eq", |a, b| a == b);
        check_comparison(class, samples, "ne", |a, b| a != b);
        check_comparison(class, samples, "lt", |a, b| a < b);
        check_comparison(class, samples, "le", |a, b| a <= b);
        check_comparison(class, samples, "gt", |a, b| a > b);
        check_comparison(class, samples, "ge", |a, b| a >= b);
    }
    let words = [i64::MIN, -1, 0, i64::MAX];
    ordered("word", &words);
    ordered("float", &FLOATS[2..]);
    check_comparison("word", &words, "ult", |a, b| a.cast_unsigned() < b.cast_unsigned());
    check_comparison("word", &words, "uge", |a, b| a.cast_unsigned() >= b.cast_unsigned());
}

#[test]
fn a_switch_takes_its_last_edge_for_any_other_word() {
    for edges in [2, 8] {
        let targets = super::joined(edges, |at| format!("b1({at})"));
        let body = format!("switch A, {targets}\nb1(r):\nreturn r");
        let last = edges as i64 - 1;
        check("word", &WORDS, &body, |a, _| Some(if (0..last).contains(&a) { a } else { last }));
    }
}

#[test]
fn a_switch_with_few_cases_finds_each_however_its_edges_are_spread() {
    let words = [i64::MIN, -1, 0, 1, 2, 3, 4, 5, 63, 64, 66, 69, 70, 1 << 32];
    let spreads: [fn(usize) -> usize; 4] = [|at| at % 2, |at| at % 3, |at| at / 2, |at| at.min(3)];
    for (edges, case) in [6, 64, 70].into_iter().flat_map(|edges| spreads.map(|case| (edges, case))) {
        let targets = super::joined(edges, |at| format!("b1({})", case(at)));
        check("word", &words, &format!("switch A, {targets}\nb1(r):\nreturn r"), |a, b| {
            (a == b).then(|| case(usize::try_from(a).unwrap_or(usize::MAX).min(edges - 1)) as i64)
        });
    }
}
