//! The Rust API, as an embedder uses it.

use std::time::Duration;

use counterpoint::{CompileOptions, Diagnostic, Program, RunOptions, Severity, Streams, Tier};

fn compile(source: &str) -> Program {
    Program::compile("embedded.cp", source, &CompileOptions::default()).unwrap()
}

fn run(program: &Program, choose: impl FnOnce(&mut RunOptions)) -> (String, Result<u8, Diagnostic>) {
    let (mut options, mut output) = (RunOptions::default(), Vec::new());
    choose(&mut options);
    let outcome = program.run(&options, Streams::new().stdin(&b"from stdin\n"[..]).stdout(&mut output));
    (String::from_utf8(output).unwrap(), outcome)
}

#[test]
fn compile_errors_are_values() {
    let source = "let a: 0 .. 3 = 3;\n\tmissing;";
    let errors = Program::compile("bad.cp", source, &CompileOptions::default()).err().unwrap();
    let places: Vec<_> =
        errors.iter().map(|error| (error.code(), error.file(), error.line(), error.column())).collect();
    assert_eq!(places, [(2303, "bad.cp", 1, 17), (2101, "bad.cp", 2, 2)]);
    assert!(errors[1].to_string().contains("missing;"));
}

#[test]
fn warnings_stop_compilation_only_when_denied() {
    let source = "[1].[3];";
    assert_eq!(compile(source).warnings()[0].severity(), Severity::Warning);
    let mut options = CompileOptions::default();
    options.deny_warnings = true;
    assert!(Program::compile("a.cp", source, &options).is_err());
}

#[test]
fn each_run_starts_afresh_with_its_own_arguments_and_streams() {
    let program = compile(
        "let var runs = 0; function f(): void { runs += 1; } f.(); print.((runs, args, read_line.())); exit.(7);",
    );
    for (tier, argument) in [(Tier::Interpreter, "a"), (Tier::Jit, "b"), (Tier::Auto, "c")] {
        let (output, status) =
            run(&program, |options| (options.tier, options.arguments) = (tier, vec![argument.to_owned()]));
        assert_eq!((output, status.unwrap()), (format!("[1, [\"{argument}\"], \"from stdin\"]\n"), 7));
    }
}

#[test]
fn no_limit_takes_the_host_down_even_on_a_small_thread() {
    let sources = [
        ("function f(n: int): int => f.(n + 1) + 1; f.(0);", 3401),
        ("let xs = List.<int>(); while true do { xs.append.(1); };", 3402),
        ("while true do {};", 3403),
    ];
    let work = move || {
        for ((source, code), tier) in
            sources.into_iter().flat_map(|case| [(case, Tier::Interpreter), (case, Tier::Jit)])
        {
            let timeout = (code == 3403).then_some(Duration::from_millis(20));
            let (_, outcome) = run(&compile(source), |options| {
                (options.tier, options.max_heap, options.timeout) = (tier, Some(16 << 20), timeout);
            });
            assert_eq!(outcome.unwrap_err().code(), code);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_run_time_error_has_a_trace_and_keeps_earlier_output() {
    let (output, outcome) = run(&compile("function f(): void { panic.(\"no\"); }\nprint.(1);\nf.();"), |_| {});
    let error = outcome.unwrap_err();
    let trace: Vec<_> = error.trace().iter().map(|frame| (frame.function.as_str(), frame.line)).collect();
    assert_eq!((output.as_str(), error.name(), error.message()), ("1\n", "Panic", "no"));
    assert_eq!(trace, [("f", 1), ("<top level>", 3)]);
}

#[test]
fn one_program_runs_on_several_threads_at_once() {
    let program = compile("let var n = 0; for i from 0 to 200_000 do { n += List.<int>([i, i]).count; }; print.(n);");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(run(&program, |_| {}).0, "400000\n"));
        }
    });
}
