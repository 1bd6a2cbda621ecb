//! The compiler's thread, and what happens when compiling fails or would take too long.

use crate::support::{Outcome, Sandbox};

/// It sums for a third of a second, which is ample time for the compiler to answer, and prints what it can check.
const HOT: &str = "
    function step(n: int): int => n + 3;
    let var total = 0;
    let var rounds = 0;
    while clock.() < 0.3 do {
        for _ from 0 to 1000 do { total = step.(total); };
        rounds += 1;
    };
    print.(total == 3000 * rounds);";

#[test]
fn a_failure_to_compile_costs_one_warning_and_not_the_result() {
    let run = |format| {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&["run", "--jit-fail", "--message-format", format, "-e", HOT]);
        Outcome::from(command.env_remove("RUST_BACKTRACE").output().unwrap())
    };
    let outcome = run("text");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "true\n"));
    assert_eq!(outcome.stderr.matches("warning").count(), 1, "{}", outcome.stderr);
    assert!(outcome.stderr.contains("please report") && !outcome.stderr.contains("panicked"), "{}", outcome.stderr);

    let warning: serde_json::Value = serde_json::from_str(&run("json").stderr).expect("it is one object");
    assert_eq!((warning["severity"].as_str(), warning["code"].as_u64()), (Some("warning"), Some(3900)));
}

#[test]
fn a_failure_to_compile_is_fatal_in_the_modes_for_testing() {
    for mode in [["--tier", "jit"], ["--jit-threshold", "5"], ["--jit-chaos", "1"]] {
        let outcome = Sandbox::new().run(&["run", "--jit-fail", mode[0], mode[1], "-e", HOT]);
        outcome.fails_with(1, "a failure was asked for");
    }
}

#[test]
fn a_threshold_compiles_the_same_code_every_time() {
    let source = "function f(n: int): int => if n < 2 then n else f.(n - 1) + f.(n - 2);
        for i from 0 to 15 do { f.(i); };";
    let compiled = || {
        let report = Sandbox::new().run(&["run", "--stats", "--jit-threshold", "10", "-e", source]).stderr;
        let rows = report.lines().filter(|line| line.contains(" at <"));
        rows.map(|row| row.split_whitespace().skip(3).take(2).collect::<Vec<_>>().join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(compiled(), ["baseline f", "function f", "baseline <top", "loop in"]);
}

#[test]
fn a_loop_too_large_to_optimise_runs_as_baseline_code_in_every_mode() {
    const COUNT: usize = 600;
    let each = |line: &dyn Fn(usize) -> String| (0..COUNT).map(line).collect::<String>();
    let source = format!(
        "function wide(): int {{ {} for i from 0 to 1200 do {{ {} }}; return 0 {}; }} print.(wide.());",
        each(&|at| format!("let var v{at} = 0;\n")),
        each(&|at| format!("if mod.(i, {COUNT}) == {at} then {{ v{at} += 1; }};\n")),
        each(&|at| format!("+ v{at}")),
    );
    for mode in [["--tier", "auto"], ["--tier", "jit"], ["--jit-threshold", "2"]] {
        let outcome = Sandbox::new().with("wide.cp", &source).run(&["run", "--stats", mode[0], mode[1], "wide.cp"]);
        assert_eq!(outcome.stdout, "1200\n", "{}", outcome.stderr);
        let of_wide: Vec<_> = outcome.stderr.lines().filter(|row| row.contains(" wide at")).collect();
        assert!(matches!(of_wide[..], [only] if only.contains("baseline")), "{}", outcome.stderr);
    }
}
