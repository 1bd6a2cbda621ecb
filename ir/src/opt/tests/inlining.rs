//! Inlining, as the whole pipeline does it.

use cranelift_entity::EntityRef;
use insta::assert_snapshot;

use crate::opt::{Check, InlineHistory, InlineObstacle, NoSnapshot, Optimised, Options, RemarkKind, optimise};
use crate::ssa::{FuncId, Op};
use crate::text::{parse, print};

fn optimised(text: &str, options: Options) -> Optimised {
    let module = parse(text).unwrap();
    optimise(&module, module.functions[FuncId::new(0)].clone(), &options, &NoSnapshot, &mut InlineHistory::default())
}

const CLOSURE: &str = "function f -> word {
    b0(x, list object):
        closure = new 24 [fixed+0:i64, fixed+8:i64, fixed+16:ref] 2, 0, list
        result = call f1 closure, x
        return result
    }
    function apply -> word {
    b0(closure, x):
        result = call_closure closure, x
        return result
    }
    function lambda -> word {
    b0(closure, x):
        list = load fixed+16:ref closure
        address = item 0:8 list, x
        result = load item<0:8>+0:i64 address
        return result
    }";

#[test]
fn a_closure_passed_to_a_function_is_inlined_and_never_made() {
    let Optimised { function, remarks } = optimised(CLOSURE, Options::default());
    assert_snapshot!(print(&function), @"
    function f -> word {
    b0(v0, v1 object):
        v2 0...1099511627776 = load list<0:8>+8:i64 v1
        v3 = index v0, v2
        v4 = load list<0:8>+0:ref v1
        v5 = offset 8 v4, v3
        v6 = load item<0:8>+0:i64 v5
        return v6
    }
    ");
    let has = |kind| remarks.iter().any(|remark| remark.kind == kind);
    assert!(has(RemarkKind::AllocationRemoved) && !has(RemarkKind::Allocation));
    assert!(has(RemarkKind::CheckRemains(Check::Bounds)));

    let check = function.insts.values().find(|inst| inst.op == Op::Index).unwrap();
    let frames = std::iter::successors(Some(check.origin), |&origin| function.origins[origin].caller);
    assert_eq!(frames.map(|origin| function.origins[origin].function.index()).collect::<Vec<_>>(), [2, 1, 0]);
}

#[test]
fn nothing_is_inlined_without_optimisation() {
    assert_snapshot!(print(&optimised(CLOSURE, Options::none()).function), @"
    function f -> word {
    b0(v0, v1 object):
        v2 = new 24 [fixed+0:i64, fixed+8:i64, fixed+16:ref] 2, 0, v1
        v3 = call f1 v2, v0
        return v3
    }
    ");
}

#[test]
fn endless_recursion_stays_a_call() {
    let before = "function forever -> word {
        b0(n):
            next = add n, 1
            result = call f0 next
            return result
        }";
    let Optimised { function, remarks } = optimised(before, Options::default());
    assert_snapshot!(print(&function), @"
    function forever -> word {
    b0(v0):
        v1 = add v0, 4
        v2 = call f0 v1
        return v2
    }
    ");
    let obstacle = RemarkKind::NotInlined(Some(FuncId::new(0)), InlineObstacle::Recursive);
    assert!(remarks.iter().any(|remark| remark.kind == obstacle));
}
