//! Calls within and between tiers.

use counterpoint_jit::{Tier, Unit};

use super::{assert_answers, code, engine, every_tier, joined, module, options, run};

#[test]
fn any_number_of_values_crosses_between_tiers_both_ways() {
    const COUNT: usize = 40;
    let class = |at: usize| if at.is_multiple_of(3) { "float" } else { "word" };
    let declared = |name: &str| joined(COUNT, |at| format!("{name}{at} {}", class(at)));
    let reversed = |name: &str| joined(COUNT, |at| format!("{name}{}", COUNT - 1 - at));
    let (classes, names) =
        (joined(COUNT, |at| class(at).to_owned()), |name: &str| joined(COUNT, |at| format!("{name}{at}")));
    let start = joined(COUNT, |at| if at.is_multiple_of(3) { format!("{at}.0") } else { at.to_string() });
    let store = |at| match at % 3 {
        0 => format!("w{at} = float_to_int x{at}\nstore_global g{at} w{at}\n"),
        _ => format!("store_global g{at} x{at}\n"),
    };
    // The loop is hot before the function that it calls from its fifth iteration on.
    let functions = format!(
        "function reverse -> {classes} {{
        b0({}):
            return {}
        }}
        function main {{
        b0:
            jump b1(0, {start})
        b1(i, {}) loop0:
            next = add i, 1
            early = lt i, 4
            branch early, b1(next, {}), b2
        b2:
            more = lt i, 13
            branch more, b3, b4
        b3:
            {} = call f0 {}
            jump b1(next, {})
        b4:
            {}
            return
        }}",
        declared("p"),
        reversed("p"),
        declared("x"),
        names("x"),
        declared("y"),
        names("x"),
        names("y"),
        (0..COUNT).map(store).collect::<String>(),
    );
    assert_answers(&functions, &(0..COUNT as i64).rev().collect::<Vec<_>>());
}

/// Recurses `depth` deep, keeping `live` values across each call.
fn recursion(live: usize, depth: i64) -> String {
    let before: String = (0..live).map(|at| format!("x{at} = load_global g0\n")).collect();
    let after: String = (0..live).map(|at| format!("s{} = add s{at}, x{at}\n", at + 1)).collect();
    format!(
        "function down -> word {{
        b0(n):
            done = eq n, 0
            branch done, b1, b2
        b1:
            return 0
        b2:
            {before}
            m = sub n, 1
            r = call f0 m
            s0 = add r, 1
            {after}
            return s{live}
        }}
        function main {{
        b0:
            r = call f0 {depth}
            store_global g0 r
            return
        }}"
    )
}

#[test]
fn a_hundred_thousand_nested_calls_work_with_large_frames() {
    assert_answers(&recursion(120, 100_000), &[100_000]);
}

#[test]
fn runaway_recursion_is_an_error_with_a_short_trace() {
    let module = module(1, &recursion(0, -1));
    for options in every_tier() {
        let raised = run(&mut engine(&module, options)).unwrap_err();
        assert_eq!(code(&raised), 3401);
        let names: Vec<_> = raised.trace.frames.iter().map(|frame| frame.name.as_str()).collect();
        assert!(matches!(names[..], ["down", .., "down", "main"]) && names.len() < 30, "{names:?}");
        assert!(raised.trace.omitted > 100_000);
    }
}

#[test]
fn the_native_tier_compiles_just_what_is_called() {
    let functions = "
        function unused {
        b0:
            return
        }
        function target -> word {
        b0(closure, x):
            y = add x, 1
            return y
        }
        function main {
        b0:
            c = closure f1
            r = call_closure c, 41
            store_global g0 r
            return
        }";
    assert_answers(functions, &[42]);
    let mut engine = engine(&module(1, functions), options(Tier::Native, 1));
    run(&mut engine).unwrap();
    let compilations = &engine.log().compilations;
    assert_eq!(compilations.iter().map(|made| made.name.as_str()).collect::<Vec<_>>(), ["main", "target"]);
    assert!(compilations.iter().all(|made| matches!(made.unit, Unit::Function(_))));
}

#[test]
fn a_function_is_optimised_again_only_if_a_cold_call_turns_hot() {
    let versions = |late_from: i64| {
        let functions = format!(
            "function triple -> word {{
            b0(x):
                y = mul x, 3
                return y
            }}
            function step -> word {{
            b0(i):
                late = ge i, {late_from}
                branch late, b1, b2(i)
            b1:
                tripled = call f0 i
                jump b2(tripled)
            b2(result):
                return result
            }}
            function main {{
            b0:
                jump b1(0, 0)
            b1(i, total) loop0:
                part = call f1 i
                sum = add total, part
                next = add i, 1
                more = lt next, 1000
                branch more, b1(next, sum), b2
            b2:
                store_global g0 sum
                return
            }}"
        );
        let mut engine = engine(&module(1, &functions), options(Tier::Auto, 100));
        assert_eq!(run(&mut engine).unwrap(), [(0..1000).sum::<i64>() + 2 * (late_from..1000).sum::<i64>()]);
        let is_step = |unit: &&Unit| matches!(unit, Unit::Function(id) if id.as_u32() == 1);
        super::optimised(&engine).iter().filter(is_step).count()
    };
    assert_eq!([versions(995), versions(500)], [1, 2]);
}
