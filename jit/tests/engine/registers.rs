//! More values than there are registers, kept across loops, joins and calls.

use std::fmt::Write;

use super::{assert_answers, joined};

const ITERATIONS: i64 = 50;

/// Each iteration passes every value on to the parameter of another, so spilled ones must be moved all at once. One in
/// eight also calls a function, in a block of the given kind.
fn check_rotation(count: usize, kind: &str) {
    let names = |prefix: &str| joined(count, |at| format!("{prefix}{at}"));
    let rotated = |first: &str| joined(count, |at| if at == 0 { first.to_owned() } else { format!("p{}", at - 1) });
    let mut text = format!(
        "function mix -> word {{
        b0(a, b):
            c = mul a, 31
            d = xor c, b
            return d
        }}
        function main {{
        b0:
            jump b1(0, {starts})
        b1(i, {parameters}) loop0:
            more = lt i, {ITERATIONS}
            branch more, b2, b5
        b2:
            phase = and i, 7
            calls = eq phase, 3
            sum = add p{last}, i
            branch calls, b3, b4({plain})
        b3 {kind}:
            mixed = call f0 sum, p0
            jump b4({called})
        b4({results}):
            next = add i, 1
            jump b1(next, {results})
        b5:\n",
        starts = joined(count, |at| (at * at).to_string()),
        parameters = names("p"),
        last = count - 1,
        plain = rotated("sum"),
        called = rotated("mixed"),
        results = names("q"),
    );
    (0..count).for_each(|at| _ = writeln!(text, "store_global g{at} p{at}"));

    let mut values: Vec<i64> = (0..count as i64).map(|at| at * at).collect();
    for i in 0..ITERATIONS {
        let (sum, first) = (values[count - 1].wrapping_add(i), values[0]);
        values.rotate_right(1);
        values[0] = if i & 7 == 3 { sum.wrapping_mul(31) ^ first } else { sum };
    }
    assert_answers(&format!("{text}return\n}}"), &values);
}

#[test]
fn values_that_trade_places_survive_spilling() {
    // The last count is more than the spiller plans for.
    for count in [2, 12, 14, 40, 220] {
        check_rotation(count, "");
        check_rotation(count, "cold");
    }
}
