//! Forwarding of loads, and scalar replacement.

use insta::assert_snapshot;

use super::after;
use crate::opt::{escape, forward};

#[test]
fn a_store_is_forwarded_unless_another_may_have_overwritten_it() {
    let before = "function f -> word, word {
        b0(buffer, other, i):
            next = add i, 1
            here = offset 8 buffer, i
            there = offset 8 buffer, next
            store item<0:8>+0:i64 here, 1
            store item<0:8>+0:i64 there, 2
            store item<1:8>+0:i64 other, 3
            kept = load item<0:8>+0:i64 here
            store item<0:8>+0:i64 other, 4
            lost = load item<0:8>+0:i64 here
            return kept, lost
        }";
    assert_snapshot!(after(before, forward::run), @"
    function f -> word, word {
    b0(v0, v1, v2):
        v3 = add v2, 1
        v4 = offset 8 v0, v2
        v5 = offset 8 v0, v3
        store item<0:8>+0:i64 v4, 1
        store item<0:8>+0:i64 v5, 2
        store item<1:8>+0:i64 v1, 3
        store item<0:8>+0:i64 v1, 4
        v6 = load item<0:8>+0:i64 v4
        return 1, v6
    }
    ");
}

#[test]
fn a_global_is_carried_round_a_loop_and_still_stored() {
    let before = "global word
        function f {
        b0(n):
            jump b1
        b1 loop0:
            total = load_global g0
            guard ne division_by_zero total, 7
            next = add total, 1
            store_global g0 next
            more = lt next, n
            branch more, b1, b2
        b2:
            return
        }";
    assert_snapshot!(after(before, forward::run), @"
    function f {
    b0(v0):
        v1 = load_global g0
        jump b1(v1)
    b1(v2) loop0:
        guard ne division_by_zero v2, 7
        v3 = add v2, 1
        store_global g0 v3
        v4 = lt v3, v0
        branch v4, b1(v3), b2
    b2:
        return
    }
    ");
}

#[test]
fn appending_reloads_the_header_only_after_growing() {
    let before = "function f {
        b0(list object):
            jump b1
        b1 loop0:
            address = push 0:8 list
            store item<0:8>+0:i64 address, 1
            jump b1
        }";
    assert_snapshot!(after(before, forward::run), @"
    function f {
    b0(v0 object):
        v1 = load list<0:8>+8:i64 v0
        v2 = load list<0:8>+16:i64 v0
        v3 = load list<0:8>+0:ref v0
        jump b1(v1, v2, v3)
    b1(v4 0...1099511627776, v5, v6) loop0:
        v7 = ne v4, v5
        branch v7, b3(v5, v6), b2
    b2 cold:
        grow 0:8 v0
        v8 = load list<0:8>+16:i64 v0
        v9 = load list<0:8>+0:ref v0
        jump b3(v8, v9)
    b3(v10, v11):
        v12 = add v4, 1
        store list<0:8>+8:i64 v0, v12
        v13 = offset 8 v11, v4
        store item<0:8>+0:i64 v13, 1
        jump b1(v12, v10, v11)
    }
    ");
}

#[test]
fn a_lookup_is_shared_until_a_table_changes() {
    let before = "function f -> word, word {
        b0(table, layout, key):
            first = builtin table_find table, layout, key
            store entry<0:8>+0:i64 first, 1
            second = builtin table_find table, layout, key
            call f1 table
            third = builtin table_find table, layout, key
            return second, third
        }
        function clear {
        b0(table):
            builtin table_clear table
            return
        }";
    assert_snapshot!(after(before, forward::run), @"
    function f -> word, word {
    b0(v0, v1, v2):
        v3 = builtin table_find v0, v1, v2
        store entry<0:8>+0:i64 v3, 1
        call f1 v0
        v4 = builtin table_find v0, v1, v2
        return v3, v4
    }
    ");
}

#[test]
fn only_a_cell_that_does_not_escape_becomes_values() {
    let before = "function f -> word {
        b0(flag, closure):
            own = new 8 [cell<0:8>+0:i64] 1
            shared = new 8 [cell<0:8>+0:i64] 2
            branch flag, b1, b2
        b1:
            store cell<0:8>+0:i64 own, 3
            call_closure closure, shared
            jump b2
        b2:
            a = load cell<0:8>+0:i64 own
            b = load cell<0:8>+0:i64 shared
            sum = add a, b
            return sum
        }";
    assert_snapshot!(after(before, |function, _| assert!(escape::run(function))), @"
    function f -> word {
    b0(v0, v1):
        v2 = new 8 [cell<0:8>+0:i64] 2
        branch v0, b1, b2(1)
    b1:
        call_closure v1, v2
        jump b2(3)
    b2(v3):
        v4 = load cell<0:8>+0:i64 v2
        v5 = add v3, v4
        return v5
    }
    ");
}
