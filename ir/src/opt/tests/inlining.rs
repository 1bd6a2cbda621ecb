//! Inlining, as the whole pipeline does it.

use cranelift_entity::EntityRef;
use insta::assert_snapshot;

use crate::opt::{
    Check, InlineHistory, InlineObstacle, NoSnapshot, Optimised, Options, RemarkKind, estimate_frequencies, optimise,
};
use crate::ssa::{FuncId, InstData, Op, Terminator};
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

#[test]
fn the_base_case_of_a_recursive_function_is_tested_before_the_call() {
    let before = "function f -> word {
        b0(n):
            result = call f1 n
            return result
        }
        function sum -> word {
        b0(n):
            done = eq n, 0
            branch done, b1, b2
        b1:
            return 7
        b2:
            next = sub n, 1
            rest = call f1 next
            total = add rest, n
            return total
        }";
    let function = optimised(before, Options::default()).function;
    assert!(matches!(function.blocks[function.entry()].terminator, Terminator::Branch(..)), "{}", print(&function));
    let calls: Vec<_> = function.insts.values().filter(|inst| matches!(inst.op, Op::Call(_))).collect();
    assert!(matches!(calls[..], [only] if function.inline_stack(only.origin) == [FuncId::new(0)]));
}

/// The calls that are left in the first function, when its blocks have run this often.
fn calls_left(text: &str, counts: &[u64]) -> Vec<usize> {
    let module = parse(text).unwrap();
    let mut function = module.functions[FuncId::new(0)].clone();
    estimate_frequencies(&mut function, &crate::opt::Profile { counts: counts.to_vec(), is_stale: false }, None);
    let optimised = optimise(&module, function, &Options::default(), &NoSnapshot, &mut InlineHistory::default());
    let callee = |inst: &InstData| if let Op::Call(callee) = inst.op { Some(callee.index()) } else { None };
    optimised.function.insts.values().filter_map(callee).collect()
}

#[test]
fn only_the_calls_that_ran_are_inlined() {
    let callee = "function g {\nb0(x):\nstore_global g0 x\nreturn\n}\n";
    let text = format!(
        "global word
        function f {{
        b0(x):
            negative = lt x, 0
            branch negative, b1, b2
        b1:
            call f1 x
            return
        b2:
            call f2 x
            return
        }}
        {callee}{callee}"
    );
    assert_eq!(calls_left(&text, &[1000, 0, 1000]), [1]);
    assert_eq!(calls_left(&text, &[1000, 1000, 0]), [2]);
    // Three calls are too few to show that anything is rare.
    assert!(calls_left(&text, &[3, 3, 0]).is_empty());
}

#[test]
fn a_cycle_of_functions_is_not_inlined_all_the_way_round() {
    let step = |next: usize| format!("function step {{\nb0(x):\ncall f{next} x\nstore_global g0 x\nreturn\n}}\n");
    assert_eq!(calls_left(&format!("global word\n{}", [1, 2, 3, 0].map(step).concat()), &[]), [2]);
}
