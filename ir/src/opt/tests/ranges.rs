//! What intervals remove, and what they must not.

use insta::assert_snapshot;

use super::after;
use crate::opt::ranges;

fn after_ranges(text: &str) -> String {
    after(text, |function, _| ranges::run(function))
}

#[test]
fn counters_within_a_count_need_no_check() {
    let before = "function f {
        b0(count 0...1000000):
            last = add count, -1
            jump b1(0, last)
        b1(up, down) loop0:
            more = lt up, down
            branch more, b2, b3
        b2:
            low = index up, count
            high = index down, count
            beyond = add down, 1
            unsure = index beyond, count
            builtin print low, high, unsure
            higher = add up, 1
            lower = add down, -1
            jump b1(higher, lower)
        b3:
            return
        }";
    assert_snapshot!(after_ranges(before), @"
    function f {
    b0(v0 0...1000000):
        v1 -1...999999 = add v0, -1
        jump b1(0, v1)
    b1(v2 0...999999, v3 -1...999999) loop0:
        v4 0...1 = lt v2, v3
        branch v4, b2, b3
    b2:
        v5 2...1000000 = add v3, 1
        guard ult index v5, v0
        builtin print v2, v3, v5
        v6 1...999999 = add v2, 1
        v7 0...999997 = add v3, -1
        jump b1(v6, v7)
    b3:
        return
    }
    ");
}

#[test]
fn a_sum_of_naturals_may_wrap_to_a_negative_index() {
    let before = "function f -> word, word {
        b0(a 0...9223372036854775807, b 0...9, count 0...100):
            sum = add a, b
            half = div sum, 2
            position = index sum, count
            return half, position
        }";
    assert_snapshot!(after_ranges(before), @"
    function f -> word, word {
    b0(v0 0...9223372036854775807, v1 0...9, v2 0...100):
        v3 = add v0, v1
        v4 -4611686018427387904...4611686018427387903 = div v3, 2
        v5 = index v3, v2
        return v4, v5
    }
    ");
}

#[test]
fn a_negative_index_does_not_share_a_positive_one_s_check() {
    let before = "function f -> word, word {
        b0(i 0...50, count 0...100):
            here = index i, count
            previous = add i, -1
            there = index previous, count
            return here, there
        }";
    assert_snapshot!(after_ranges(before), @"
    function f -> word, word {
    b0(v0 0...50, v1 0...100):
        guard ult index v0, v1
        v2 -1...49 = add v0, -1
        v3 = index v2, v1
        return v0, v3
    }
    ");
}

#[test]
fn division_is_as_cheap_as_its_operands_allow() {
    let before = "function f -> word, word, word {
        b0(x, small 0...1000, large 0...99999999999, divisor 1...9):
            guard ne division_by_zero divisor, 0
            narrow = mod small, divisor
            wide = div large, divisor
            parity = and x, 1
            even = eq parity, 0
            branch even, b1, b2
        b1:
            exact = div x, 2
            return narrow, wide, exact
        b2:
            rounded = div x, 2
            return narrow, wide, rounded
        }";
    assert_snapshot!(after_ranges(before), @"
    function f -> word, word, word {
    b0(v0, v1 0...1000, v2 0...99999999999, v3 1...9):
        v4 0...8 = rem32 v1, v3
        v5 0...99999999999 = udiv v2, v3
        v6 0...1 = and v0, 1
        v7 0...1 = eq v6, 0
        branch v7, b1, b2
    b1:
        v8 -4611686018427387904...4611686018427387903 = shr v0, 1
        return v4, v5, v8
    b2:
        v9 -4611686018427387904...4611686018427387903 = div v0, 2
        return v4, v5, v9
    }
    ");
}
