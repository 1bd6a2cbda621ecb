//! Narrowing through runs of tests that are too long to make a type for each.

use crate::errors;
use crate::support::in_every_tier;

/// Enough for a narrowed type to be treated as long.
const MANY: usize = 700;

fn repeated(line: impl Fn(usize) -> String) -> String {
    (0..MANY).map(line).collect()
}

fn atoms() -> String {
    format!("type Op = {} .last;\n", repeated(|n| format!(".a{n} | ")))
}

#[test]
fn long_runs_of_tests_still_narrow_exactly() {
    let guards = repeated(|n| format!("if op == .a{n} then {{ return {n}; }};\n"));
    let tests = repeated(|n| format!("if op is <.a{n}> then {n} else "));
    let cases = repeated(|n| format!("case .a{n} -> {n}\n"));
    let holes = repeated(|n| format!("if p.x == {} then {{ return {n}; }};\n", 2 * n + 1));
    let evens = repeated(|n| format!("case {} -> -1\n", 2 * n));
    let source = format!(
        "{}function last(op: .last): int => -1;
        function guarded(op: Op): int {{ {guards} return last.(op); }}
        function chained(op: Op): int => {tests} last.(op);
        function switched(op: Op): int => switch op {{ {cases} case .last -> last.(op) }};
        function odd(p: [x: 0 .. {}]): int {{ {holes} return switch p.x {{ {evens} }}; }}
        for op of [.a3, .a650, .last] do {{ print.([guarded.(op), chained.(op), switched.(op)]); }};
        print.([odd.([x= 1301]), odd.([x= 1300])]);",
        atoms(),
        2 * MANY
    );
    for outcome in in_every_tier(&source, &["--check-values"]) {
        assert_eq!(outcome.success(), "[3, 3, 3]\n[650, 650, 650]\n[-1, -1, -1]\n[650, -1]\n");
    }
    assert_eq!(errors(&format!("{}function f(op: Op): int => switch op {{ {cases} }};", atoms())), ["2:28"]);
}

#[test]
fn long_runs_of_tests_prove_nothing_false() {
    let guards = repeated(|n| format!("if op == .a{n} then {{ return; }};\n"));
    let arms = repeated(|n| format!("if op == .a{n} then {{}} else "));
    let breaks = repeated(|n| format!("if op == .a{n} then {{ break; }};\n"));
    for (before, count) in [
        (format!("{guards} if flag then {{ print.(1); }};"), 0),
        (format!("{guards} if flag then {{ op = other; }};"), 1),
        (format!("{guards} if flag then {{ op = .a1; }};"), 1),
        (format!("if flag then {{ {guards} }};"), 1),
        (format!("{arms} {{}};"), 1),
        (format!("while true do {{ if op == .last then {{ break; }}; {breaks} }};"), 1),
    ] {
        let source =
            format!("{}function f(var op: Op, other: Op, flag: bool) {{ {before} let _only: .last = op; }}", atoms());
        assert_eq!(errors(&source).len(), count, "{}", &before[before.len() - 50..]);
    }
}

#[test]
fn a_long_switch_keeps_what_was_known_before_it() {
    let cases = repeated(|n| format!("case {} -> {{ print.({n}); }}\n", 3 * n));
    let source = format!(
        "function f(n: int?): 0 ... 9999 {{ if n == null || n < 0 || n > 9999 then {{ return 0; }};
            switch n {{ {cases} }} default {{ print.(0); }}; return n; }}"
    );
    assert_eq!(errors(&source), [""; 0]);
}

#[test]
fn a_long_switch_on_a_tag_narrows_the_record() {
    let members = repeated(|n| format!("[kind: .a{n}, v{n}: int] | "));
    let cases = repeated(|n| format!("case .a{n} -> {{ total += x.v{n}; }}\n"));
    let source = |after: &str| {
        format!(
            "function f(x: {members} [kind: .b | .c] | null): int {{ let var total = 0; if x == null then {{ return 0; }};
                switch x.kind {{ {cases} case .b, .c -> {{ print.(x.kind); }} }}; print.(x.kind); return {after}; }}"
        )
    };
    assert_eq!(errors(&source("total")), [""; 0]);
    assert_eq!(errors(&source("x.v0")).len(), 1);
}

#[test]
fn what_both_arms_prove_of_a_long_type_holds_after_them() {
    let source = format!(
        "{}function f(op: Op?, flag: bool): Op {{
            if flag then {{ if op == null || op == .a1 then {{ return .last; }}; }}
            else {{ if op == null || op == .a2 then {{ return .last; }}; }};
            return op;
        }}",
        atoms()
    );
    assert_eq!(errors(&source), [""; 0]);
}

#[test]
fn exact_narrowing_decides_whenever_it_could_matter() {
    let guards = repeated(|n| format!("if x == {} then {{ return 0; }};\n", 2 * n));
    let ranges = repeated(|n| format!("if x is <{} ... {}> then {{ return 0; }};\n", 4 * n, 4 * n + 1));
    let cases = repeated(|n| format!("case {} -> {{}}\n", 2 * n));
    let evens = repeated(|n| format!("{} | ", 2 * n));
    for body in [
        format!("{guards} if x == 1398 then {{ let _none: never = x; }};"),
        format!("{ranges} if x is <2796 ... 2798> then {{ let _one: 2798 = x; }};"),
        format!("switch x {{ {cases} }} default {{ return 0; }}; let _even: {evens} 0 = x;"),
    ] {
        let source = format!("function f(x: int): int {{ {body} return 1; }}");
        assert_eq!(errors(&source), [""; 0], "{}", &body[body.len() - 50..]);
    }
}
