//! Moves on edges, and entering a loop natively while it runs.

use counterpoint_jit::{Tier, Unit};

use super::{assert_answers, engine, joined, module, optimised, options, run};

#[test]
fn an_edge_may_shuffle_its_values_in_any_way() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let sources: Vec<_> = (0..5).map(|_| random.usize(0..5)).collect();
        let mut expected = vec![10, 11, 12, 13, 14];
        for _ in 0..7 {
            expected = sources.iter().map(|&source| expected[source]).collect();
        }
        let (names, shuffled) = (joined(5, |at| format!("x{at}")), joined(5, |at| format!("x{}", sources[at])));
        let stores: String = (0..5).map(|at| format!("store_global g{at} x{at}\n")).collect();
        let function = format!(
            "function main {{
            b0:
                jump b1(0, 10, 11, 12, 13, 14)
            b1(i, {names}) loop0:
                more = lt i, 7
                branch more, b2, b3
            b2:
                next = add i, 1
                jump b1(next, {shuffled})
            b3:
                {stores}
                return
            }}"
        );
        assert_answers(&function, &expected);
    }
}

/// Sums `step` until the sum passes 100, and leaves by a second exit with a value that only that exit has.
const SUM: &str = "
    function sum -> word {
    b0(step):
        jump b1(0, 0, 0.5)
    b1(i, total, half float) loop0:
        more = lt i, 1000
        branch more, b2, b3
    b2:
        grown = add total, step
        doubled float = fadd half, half
        next = add i, 1
        over = gt grown, 100
        branch over, b4, b1(next, grown, doubled)
    b3:
        return -1
    b4:
        power = float_to_int doubled
        answer = add power, grown
        return answer
    }";

#[test]
fn a_running_loop_is_entered_at_any_iteration_and_left_by_the_right_exit() {
    let module = module(1, &format!("{SUM}\nfunction main {{\nb0:\nr = call f0 9\nstore_global g0 r\nreturn\n}}"));
    for threshold in 2..=12 {
        let mut engine = engine(&module, options(Tier::Auto, threshold));
        assert_eq!(run(&mut engine).unwrap(), [2048 + 108]);
        assert!(matches!(optimised(&engine)[..], [Unit::Loop(_)]));
    }
}

#[test]
fn code_that_never_gets_hot_is_never_compiled() {
    let module = module(1, &format!("{SUM}\nfunction main {{\nb0:\nr = call f0 9\nreturn\n}}"));
    let mut engine = engine(&module, options(Tier::Auto, 100));
    run(&mut engine).unwrap();
    assert!(engine.log().compilations.is_empty());
}

#[test]
fn a_loop_compiled_with_one_calls_values_does_not_serve_another() {
    let functions = "function count -> word {
        b0(step):
            jump b1(0, 0)
        b1(i, total) loop0:
            grown = add total, step
            next = add i, 1
            more = lt next, 10000
            branch more, b1(next, grown), b2
        b2:
            return grown
        }
        function main {
        b0:
            a = call f0 1
            b = call f0 2
            store_global g0 a
            store_global g1 b
            return
        }";
    let mut engine = engine(&module(2, functions), options(Tier::Auto, 100));
    assert_eq!(run(&mut engine).unwrap(), [10_000, 20_000]);
    assert_eq!(optimised(&engine).iter().filter(|unit| matches!(unit, Unit::Loop(_))).count(), 2);
}
