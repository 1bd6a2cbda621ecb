//! Extracting, rotating, hoisting from and versioning loops.

use cranelift_entity::EntityRef;
use insta::assert_snapshot;

use super::{after, simplify};
use crate::opt::{carry, extract_loop, hoist, rotate, unroll, version};
use crate::ssa::Block;

const SUM: &str = "function f -> word, word {
    b0(n, step):
        jump b1(0, 0)
    b1(i, total) loop0:
        more = lt i, n
        branch more, b2, b3
    b2:
        sum = add total, i
        next = add i, step
        jump b1(next, sum)
    b3:
        return total, n
    }";

#[test]
fn an_extracted_loop_takes_what_it_uses_and_gives_what_is_live() {
    let pass = |function: &mut crate::ssa::Function, _: &mut crate::opt::Context| {
        let (&[n, step], &[i, total]) = (function.parameters(), &function.blocks[Block::new(1)].parameters[..]) else {
            unreachable!()
        };
        let extracted = extract_loop(function, Block::new(1), &|value| (value == step).then_some(3));
        assert_eq!(extracted.inputs, [i, total, n]);
        assert_eq!((extracted.exits[0].resume, &extracted.exits[0].outputs[..]), (Block::new(3), &[(1, total)][..]));
        *function = extracted.function;
    };
    assert_snapshot!(after(SUM, pass), @"
    function f -> word, word {
    b0(v0, v1, v2):
        jump b1(v0, v1)
    b1(v3, v4) loop0:
        v5 = lt v3, v2
        branch v5, b2, b3
    b2:
        v6 = add v4, v3
        v7 = add v3, 3
        jump b1(v7, v6)
    b3:
        return 0, v4
    }
    ");
}

#[test]
fn the_test_moves_to_the_bottom() {
    assert_snapshot!(after(SUM, |function, _| rotate::run(function)), @"
    function f -> word, word {
    b0(v0, v1):
        v2 = lt 0, v0
        branch v2, b1(0, 0), b2(0)
    b1(v3, v4) loop0:
        v5 = add v3, v4
        v6 = add v4, v1
        v7 = lt v6, v0
        branch v7, b1(v5, v6), b2(v5)
    b2(v8):
        return v8, v0
    }
    ");
}

#[test]
fn checks_are_not_hoisted_past_effects_nor_loads_past_their_tests() {
    let before = "function f {
        b0(divisor, maybe, sure object):
            jump b1
        b1 loop0:
            guard ne division_by_zero divisor, 0
            quotient = div 100, divisor
            builtin print quotient
            guard ne division_by_zero quotient, 0
            present = ne maybe, 0
            branch present, b2, b1
        b2:
            a = load list<0:8>+8:i64 maybe
            b = load list<0:8>+8:i64 sure
            builtin print a, b
            jump b1
        }";
    assert_snapshot!(after(before, hoist::run), @"
    function f {
    b0(v0, v1, v2 object):
        guard ne division_by_zero v0, 0
        v3 = div 100, v0
        v4 = ne v1, 0
        v5 = load list<0:8>+8:i64 v2
        jump b1
    b1 loop0:
        builtin print v3
        guard ne division_by_zero v3, 0
        branch v4, b2, b1
    b2:
        v6 = load list<0:8>+8:i64 v1
        builtin print v6, v5
        jump b1
    }
    ");
}

#[test]
fn a_linear_index_is_checked_at_both_ends_and_a_cold_copy_keeps_the_check() {
    let before = "function f -> word {
        b0(start, end, count 0...1000, buffer):
            jump b1(start)
        b1(i) loop0:
            doubled = mul i, 2
            position = index doubled, count
            address = offset 8 buffer, position
            store item<0:8>+0:i64 address, i
            next = add i, 1
            more = lt next, end
            branch more, b1(next), b2
        b2:
            return i
        }";
    let pass = |function: &mut _, context: &mut crate::opt::Context| {
        simplify(function, context);
        version::run(function, context);
        simplify(function, context);
    };
    assert_snapshot!(after(before, pass), @"
    function f -> word {
    b0(v0, v1, v2 0...1000, v3):
        v4 = mul v0, 2
        v5 = ult v4, v2
        branch v5, b1, b4(v0)
    b1:
        v6 = add v1, -1
        v7 = sub v6, v0
        v8 = ult v7, 2147483648
        branch v8, b2, b4(v0)
    b2:
        v9 = mul v6, 2
        v10 = ult v9, v2
        branch v10, b3(v0), b4(v0)
    b3(v11) loop0:
        v12 = mul v11, 2
        v13 = offset 8 v3, v12
        store item<0:8>+0:i64 v13, v11
        v14 = add v11, 1
        v15 = lt v14, v1
        branch v15, b3(v14), b5(v11)
    b4(v16) loop0 cold:
        v17 = mul v16, 2
        v18 = index v17, v2
        v19 = offset 8 v3, v18
        store item<0:8>+0:i64 v19, v16
        v20 = add v16, 1
        v21 = lt v20, v1
        branch v21, b4(v20), b5(v16)
    b5(v22):
        return v22
    }
    ");
}

#[test]
fn a_few_iterations_are_written_out() {
    let before = "function f -> word {
        b0:
            jump b1(-1)
        b1(i) loop0:
            builtin print i
            next = add i, 1
            more = le next, 1
            branch more, b1(next), b2
        b2:
            return i
        }";
    let pass = |function: &mut _, context: &mut crate::opt::Context| {
        simplify(function, context);
        assert!(unroll::run(function, context));
        crate::opt::tidy::run(function);
        simplify(function, context);
    };
    assert_snapshot!(after(before, pass), @"
    function f -> word {
    b0:
        builtin print -1
        builtin print 0
        builtin print 1
        return 1
    }
    ");
}

/// Fills a row of a table from left to right, and then does `more`.
fn filled_row(more: &str) -> String {
    let before = format!(
        "function f {{
        b0(row, above, n):
            jump b1(1)
        b1(i):
            previous = add i, -1
            left_at = offset 8 row, previous
            left = load item<0:8>+0:i64 left_at
            up_at = offset 8 above, i
            up = load item<0:8>+0:i64 up_at
            cheaper = min left, up
            best = min cheaper, n
            at = offset 8 row, i
            store item<0:8>+0:i64 at, best
            {more}
            next = add i, 1
            again = lt next, n
            branch again, b1(next), b2
        b2:
            return
        }}"
    );
    after(&before, |function, context| {
        simplify(function, context);
        carry::run(function, context);
    })
}

#[test]
fn an_item_goes_from_iteration_to_iteration_in_a_register_and_is_used_last() {
    assert_snapshot!(filled_row(""), @"
    function f {
    b0(v0, v1, v2):
        v3 = add 1, -1
        v4 = offset 8 v0, v3
        v5 = load item<0:8>+0:i64 v4
        jump b1(1, v5)
    b1(v6, v7):
        v8 = offset 8 v1, v6
        v9 = load item<0:8>+0:i64 v8
        v10 = min v9, v2
        v11 = min v7, v10
        v12 = offset 8 v0, v6
        store item<0:8>+0:i64 v12, v11
        v13 = add v6, 1
        v14 = lt v13, v2
        branch v14, b1(v13, v11), b2
    b2:
        return
    }
    ");
}

#[test]
fn an_item_that_another_store_may_change_is_loaded_again() {
    assert!(filled_row("store item<0:8>+0:i64 up_at, 0").contains("b1(v3):"));
}

#[test]
fn a_small_loop_makes_two_iterations_for_each_jump_back() {
    let before = "function f -> word {
        b0(n):
            jump b1(n)
        b1(x):
            half = shr x, 1
            again = gt half, 9
            branch again, b1(half), b2
        b2:
            return half
        }";
    assert_snapshot!(after(before, |function, _| _ = unroll::double(function)), @"
    function f -> word {
    b0(v0):
        jump b1(v0)
    b1(v1):
        v2 = shr v1, 1
        v3 = gt v2, 9
        branch v3, b2, b3(v2)
    b2:
        v4 = shr v2, 1
        v5 = gt v4, 9
        branch v5, b1(v4), b3(v4)
    b3(v6):
        return v6
    }
    ");
}

#[test]
fn room_is_reserved_for_a_loop_that_appends_unless_it_may_stop_early() {
    let reserves = |body_end: &str| {
        let text = format!(
            "function f {{
            b0(list object, n):
                jump b1(0)
            b1(i):
                more = lt i, n
                branch more, b2, b3
            b2:
                address = push 0:8 list
                store item<0:8>+0:i64 address, i
                next = add i, 1
                stop = eq i, 7
                {body_end}
            b3:
                return
            }}"
        );
        let mut function = crate::text::parse(&text).unwrap().functions.values().next().unwrap().clone();
        crate::opt::reserve::run(&mut function);
        crate::text::print(&function).matches("reserve").count()
    };
    assert_eq!([reserves("jump b1(next)"), reserves("branch stop, b3, b1(next)")], [1, 0]);
}
