//! Tidying, simplifying, threading, and the passes that reshape branches.

use insta::assert_snapshot;

use super::{after, after_with, simplify};
use crate::opt::{Snapshot, select, switch, thread, ties};
use crate::ssa::{Global, Storage};

#[test]
fn needless_parameters_and_dead_cycles_go() {
    let before = "function f -> word {
        b0(n, k):
            jump b1(0, k, 1)
        b1(i, same, unused) loop0:
            more = lt i, n
            branch more, b2, b3
        b2:
            next = add i, same
            doubled = mul unused, 2
            jump b1(next, same, doubled)
        b3:
            jump b4(i)
        b4(result):
            return result
        }";
    assert_snapshot!(after(before, |_, _| {}), @"
    function f -> word {
    b0(v0, v1):
        jump b1(0)
    b1(v2) loop0:
        v3 = lt v2, v0
        branch v3, b2, b3
    b2:
        v4 = add v2, v1
        jump b1(v4)
    b3:
        return v2
    }
    ");
}

#[test]
fn constants_fold_through_branches_and_repeats_are_shared() {
    let before = "function f -> word, word {
        b0(x, y):
            wrapped = div -9223372036854775808, -1
            negative = lt wrapped, 0
            branch negative, b1(3), b1(y)
        b1(k):
            a = add x, k
            b = sub a, 1
            guard ne division_by_zero y, 0
            first = div b, y
            guard ne division_by_zero y, 0
            second = div b, y
            low = mod second, 8
            return first, low
        }";
    assert_snapshot!(after(before, simplify), @"
    function f -> word, word {
    b0(v0, v1):
        v2 = add v0, 2
        guard ne division_by_zero v1, 0
        v3 = div v2, v1
        v4 = and v3, 7
        return v3, v4
    }
    ");
}

#[test]
fn floats_keep_their_signed_zeros_and_nans() {
    let before = "function f -> float, float, float, word, float {
        b0(x float):
            plus float = fadd x, 0.0
            times float = fmul x, 0.0
            zero float = fmul -1.0, 0.0
            same = eq x, x
            half float = fdiv x, 2.0
            third float = fdiv half, 3.0
            return plus, times, zero, same, third
        }";
    assert_snapshot!(after(before, simplify), @"
    function f -> float, float, float, word, float {
    b0(v0 float):
        v1 float = fadd v0, 0.0
        v2 float = fmul v0, 0.0
        v3 = eq v0, v0
        v4 float = fmul v0, 0.5
        v5 float = fdiv v4, 3.0
        return v1, v2, -0.0, v3, v5
    }
    ");
}

#[test]
fn float_constants_go_to_the_right_and_doubling_is_a_sum() {
    let before = "function f -> float {
        b0(x float):
            double float = fmul 2.0, x
            more float = fadd 1.5, double
            rest float = fsub 1.0, more
            return rest
        }";
    assert_snapshot!(after(before, simplify), @"
    function f -> float {
    b0(v0 float):
        v1 float = fadd v0, v0
        v2 float = fadd v1, 1.5
        v3 float = fsub 1.0, v2
        return v3
    }
    ");
}

#[test]
fn only_calls_that_merely_compute_are_shared() {
    let before = "function f -> word, word {
        b0(x):
            a = call f1 x
            b = call f1 x
            c = call f2 b
            d = call f2 b
            return c, d
        }
        function pure -> word {
        b0(x):
            return x
        }
        function noisy -> word {
        b0(x):
            builtin print
            return x
        }";
    assert_snapshot!(after(before, simplify), @"
    function f -> word, word {
    b0(v0):
        v1 = call f1 v0
        v2 = call f2 v1
        v3 = call f2 v1
        return v2, v3
    }
    ");
}

/// Global 0 holds a closure of function 1 at address 4096, which has captured 7.
struct Running;

impl Snapshot for Running {
    fn global(&self, _: Global) -> Option<u64> {
        Some(4096)
    }

    fn read(&self, address: u64, _: Storage) -> Option<u64> {
        [(4096, 1), (4112, 7)].into_iter().find(|slot| slot.0 == address).map(|slot| slot.1)
    }
}

#[test]
fn what_a_running_program_has_fixed_becomes_constant() {
    let before = "global word fixed
        global word
        function f -> word, word {
        b0:
            closure = load_global g0
            changing = load_global g1
            captured = load fixed+16:i64 closure
            unreadable = load fixed+24:i64 closure
            result = call_closure closure, captured, changing
            return result, unreadable
        }
        function code -> word {
        b0(closure, a, b):
            return a
        }";
    assert_snapshot!(after_with(&Running, before, simplify), @"
    function f -> word, word {
    b0:
        v0 = load_global g1
        v1 = load fixed+24:i64 4096
        v2 = call f1 4096, 7, v0
        return v2, v1
    }
    ");
}

#[test]
fn a_tag_that_was_just_chosen_is_not_tested() {
    let before = "function f -> word {
        b0(found, x):
            branch found, b1(1, x), b1(0, 0)
        b1(tag, payload):
            present = eq tag, 1
            branch present, b2, b3
        b2:
            builtin print payload
            jump b3
        b3:
            return payload
        }";
    assert_snapshot!(after(before, |function, _| assert!(thread::run(function, 4))), @"
    function f -> word {
    b0(v0, v1):
        branch v0, b1, b2(0)
    b1:
        builtin print v1
        jump b2(v1)
    b2(v2):
        return v2
    }
    ");
}

#[test]
fn small_arms_become_selections_but_loads_do_not() {
    let before = "function f -> word {
        b0(x, p):
            small = lt x, 10
            branch small, b1, b2(x)
        b1:
            tripled 0...27 = mul x, 3
            jump b2(tripled)
        b2(y):
            present = ne p, 0
            branch present, b3, b4(y)
        b3:
            z = load fixed+0:i64 p
            jump b4(z)
        b4(result):
            return result
        }";
    assert_snapshot!(after(before, |function, _| select::run(function)), @"
    function f -> word {
    b0(v0, v1):
        v2 = lt v0, 10
        v3 = mul v0, 3
        v4 = select v2, v3, v0
        v5 = ne v1, 0
        branch v5, b1, b2(v4)
    b1:
        v6 = load fixed+0:i64 v1
        jump b2(v6)
    b2(v7):
        return v7
    }
    ");
}

#[test]
fn a_chain_of_tests_becomes_a_switch() {
    let test = |(block, constant)| {
        format!("b{block}:\n is{block} = eq x, {constant}\n branch is{block}, b7({block}), b{}\n", block + 1)
    };
    let chain: String = (1..).zip([20, 21, 23, 26, 24]).map(test).collect();
    let before = format!("function f -> word {{\n b0(x):\n jump b1\n {chain} b6:\n return 0\n b7(r):\n return r\n }}");
    let pass = |function: &mut _, context: &mut crate::opt::Context| {
        simplify(function, context);
        switch::run(function);
    };
    assert_snapshot!(after(&before, pass), @"
    function f -> word {
    b0(v0):
        v1 = sub v0, 20
        switch v1, b1(1), b1(2), b2, b1(3), b1(5), b2, b1(4), b2
    b1(v2):
        return v2
    b2:
        return 0
    }
    ");
}

#[test]
fn a_test_that_is_used_again_does_not_end_a_switch() {
    let test = |n| format!("b{n}:\n is{n} = eq x, {n}\n branch is{n}, b{}, b{}\n", if n == 3 { 8 } else { 7 }, n + 1);
    let chain: String = (1..6).map(test).collect();
    let before = format!(
        "function f -> word {{\n b0(x 0...6):\n jump b1\n {chain} b6:\n return 0\n b7:\n return 1\n b8:\n return is2\n }}"
    );
    let text = after(&before, |function, context| {
        simplify(function, context);
        switch::run(function)
    });
    assert!(text.contains("switch") && !text.contains("branch"), "{text}");
}

#[test]
fn a_comparison_that_breaks_ties_becomes_a_selection() {
    let pick = |second: &str| {
        let before = format!(
            "function f -> word {{
            b0(a float, b float, at):
                less = lt a, b
                branch less, b3, b1
            b1:
                tied = {second}
                branch tied, b2, b4(at)
            b2:
                builtin print
                jump b3
            b3:
                next = mul at, 3
                jump b4(next)
            b4(chosen):
                return chosen
            }}"
        );
        after(&before, |function, _| ties::run(function) && select::run(function))
    };
    assert!(pick("eq b, a").contains("select"), "{}", pick("eq b, a"));
    // Both a tie and a NaN fail `gt`, so a test for equality could not stand for it.
    assert!(!pick("gt a, b").contains("select"));
}

#[test]
fn a_branch_whose_edges_were_exchanged_still_gives_its_arguments() {
    let before = "function f -> word {
        b0(flag 0...1):
            opposite = eq flag, 0
            branch opposite, b1, b2(1)
        b1:
            builtin print
            jump b2(2)
        b2(result):
            return result
        }";
    assert_snapshot!(after(before, simplify), @"
    function f -> word {
    b0(v0 0...1):
        branch v0, b2(1), b1
    b1:
        builtin print
        jump b2(2)
    b2(v1):
        return v1
    }
    ");
}

#[test]
fn a_step_down_a_tree_becomes_a_selection_unless_the_objects_differ() {
    let step = |other: &str| {
        let before = format!(
            "function f -> word {{
            b0(less, node, twin):
                branch less, b1, b2
            b1:
                left = load field<1>+8:ref node
                jump b3(left)
            b2:
                right = load field<2>+16:ref {other}
                jump b3(right)
            b3(child):
                return child
            }}"
        );
        after(&before, |function, _| select::run(function))
    };
    assert!(step("node").contains("select") && !step("node").contains("branch"));
    assert!(!step("twin").contains("select"));
}

#[test]
fn a_conjunction_makes_no_truth_value() {
    let before = "function f -> word {
        b0(a, b, c):
            same = eq a, b
            differ = ne a, b
            branch differ, b2(same), b1
        b1:
            less = lt a, c
            jump b2(less)
        b2(both):
            branch both, b3, b4
        b3:
            return a
        b4:
            return c
        }";
    let text = after(before, |function, context| {
        simplify(function, context);
        thread::run(function, 4)
    });
    assert_snapshot!(text, @"
    function f -> word {
    b0(v0, v1, v2):
        v3 = ne v0, v1
        branch v3, b3, b1
    b1:
        v4 = lt v0, v2
        branch v4, b2, b3
    b2:
        return v0
    b3:
        return v2
    }
    ");
}
