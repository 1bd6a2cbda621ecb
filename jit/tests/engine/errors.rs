//! Raising, catching and interrupting.

use counterpoint_ir::ssa::FuncId;
use counterpoint_jit::{Cause, Tier};

use super::{assert_answers, code, engine, every_tier, module, options, run, run_function};

/// `inner` fails on the twentieth iteration of the loop in `outer`, by way of a hidden function.
const FAILING: &str = "
    function inner -> word {
    b0(x):
        guard ne division_by_zero x, 0
        r = div 100, x
        return r
    }
    hidden function helper -> word {
    b0(x):
        r = call f0 x
        return r
    }
    function outer -> word {
    b0(closure):
        jump b1(19)
    b1(i) loop0:
        r = call f1 i
        next = sub i, 1
        jump b1(next)
    }
";

#[test]
fn a_trace_is_the_same_wherever_the_tiers_change() {
    let module = module(0, &format!("{FAILING}function main {{\nb0:\nr = call f2 0\nreturn\n}}"));
    for options in every_tier().into_iter().chain((1..22).map(|threshold| options(Tier::Auto, threshold))) {
        let mut engine = engine(&module, options);
        for _ in 0..2 {
            let raised = run(&mut engine).unwrap_err();
            let names: Vec<_> = raised.trace.frames.iter().map(|frame| frame.name.as_str()).collect();
            assert_eq!((code(&raised), names), (3202, vec!["inner", "outer", "main"]));
        }
    }
}

#[test]
fn an_attempt_catches_and_its_caller_keeps_its_values() {
    let main = "
        function main {
        b0:
            c = closure f2
            jump b1(0, 0)
        b1(i, total) loop1:
            r = builtin attempt c
            caught = builtin caught_code
            both = add r, caught
            sum = add total, both
            next = add i, 1
            more = lt next, 10
            branch more, b1(next, sum), b2
        b2:
            store_global g0 sum
            return
        }";
    assert_answers(&format!("{FAILING}{main}"), &[32_020]);
}

const ENDLESS: &str = "
    function spin -> word {
    b0(closure):
        jump b1
    b1 loop0:
        poll
        jump b1
    }
    function quiet {
    b0:
        return
    }
    function main {
    b0:
        c = closure f0
        r = builtin attempt c
        return
    }";

#[test]
fn another_thread_stops_a_loop_and_no_attempt_catches_that() {
    for options in every_tier() {
        let mut engine = engine(&module(0, ENDLESS), options);
        for time_out in [true, false] {
            let interrupt = engine.interrupt();
            let stopper = std::thread::spawn(move || {
                std::thread::sleep(std::time::Duration::from_millis(20));
                if time_out { interrupt.time_out() } else { interrupt.interrupt() }
            });
            let raised = run(&mut engine).unwrap_err();
            stopper.join().unwrap();
            assert!(if time_out { code(&raised) == 3403 } else { matches!(raised.cause, Cause::Interrupted) });
            run_function(&mut engine, FuncId::from_u32(1)).unwrap();
        }
    }
}
