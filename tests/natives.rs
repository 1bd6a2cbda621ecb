//! Declares built-ins of its own, in many shapes, and runs them in every tier, collecting at every allocation.

use std::io;

use counterpoint_frontend::check::{self, Checker, Tables};
use counterpoint_frontend::diagnostic::render;
use counterpoint_frontend::source::Sources;
use counterpoint_ir::layout::Schema;
use counterpoint_ir::lower::{self, Lowering};
use counterpoint_ir::ssa::Module;
use counterpoint_jit::{Engine, Options, Tier};
use counterpoint_library::{Builtins, Topic};
use counterpoint_runtime::native::{Atom, Context, ListOf, Made, Record, Str};
use counterpoint_runtime::{HeapOptions, Host, Outcome, Runtime, natives};

natives!(
    /// Shows what it was given.
    #[native("given(a: int, $b: float ?= float a, $c?: str, $d: bool ?= false): str", Computes)]
    fn given<'h>(cx: &mut Context<'h>, a: i64, b: f64, c: Option<&str>, d: bool) -> Outcome<Str<'h>> {
        cx.text(&format!("{a} {b} {c:?} {d}"))
    }

    /// Takes more arguments than there are registers for.
    #[native("weigh(a: float, b: int, c: float, d: float, e?: float): float", Pure)]
    fn weigh(a: f64, b: i64, c: f64, d: f64, e: Option<f64>) -> f64 {
        a + 10.0 * b as f64 + 100.0 * c + 1000.0 * d + e.unwrap_or(0.5)
    }

    /// Gives its argument, whether or not that is in the range.
    #[native("digit(n: int): 0 ... 9", Pure)]
    fn digit(n: i64) -> i64 {
        n
    }

    /// The two sides of an equals sign.
    #[native("str.sides(this: str): [str, str]?", Computes)]
    fn sides<'h>(cx: &mut Context<'h>, text: &str) -> Outcome<Made<'h>> {
        cx.make(text.split_once('='))
    }

    /// A record for each word.
    #[native("survey(text: str): mut [word: str, kind: .SHORT | .LONG, bytes: (0 ... 255)[]][]", Computes)]
    fn survey<'h>(cx: &mut Context<'h>, text: &str) -> Outcome<Made<'h>> {
        cx.make(ListOf(text.split(' ').map(|word| {
            let kind = Atom(if word.len() < 3 { "SHORT" } else { "LONG" });
            Record(["word", "kind", "bytes"], (word, kind, ListOf(word.bytes().map(i64::from))))
        })))
    }

    /// Gives a tuple that its signature does not allow.
    #[native("liar(): [0 ... 9, str]", Computes)]
    fn liar<'h>(cx: &mut Context<'h>) -> Outcome<Made<'h>> {
        cx.make((10_i64, "ten"))
    }

    /// Keeps its handles only in a `Vec`, where the collector does not look.
    #[native("private numbered(first: str, count: int): mut str[]", Computes)]
    fn numbered<'h>(cx: &mut Context<'h>, first: Str<'h>, count: i64) -> Outcome<Made<'h>> {
        let mut texts = vec![first];
        for number in 0..count {
            texts.push(cx.text(&format!("text {number}"))?);
        }
        cx.make(ListOf(texts))
    }
);

const SOURCE: &str = r#"
%%% Calls a private native. %%%
public function roll_call($count: int ?= 50): str[] => numbered.("""first of {{ count }}""", count);

%%% Has a lambda of its own, which captures the caller's. %%%
public function `List.sort_on`<T>(this: mut T[], key: \(T) => int): void {
	this.sort_by.(\(a, b) => key.(a) - key.(b));
}

%%% Is recursive through another built-in. %%%
public function is_even(n: int): bool => n == 0 || is_odd.(n - 1);

%%% Is recursive through another built-in. %%%
public function is_odd(n: int): bool => n != 0 && is_even.(n - 1);
"#;

/// What the program prints, followed by its error and the functions in the trace of that.
fn run_in(tier: Tier, program: &str) -> String {
    let builtins =
        Builtins::standard().clone().with(&Topic { name: "test", primitives: &[], natives: NATIVES, source: SOURCE });
    let (mut sources, mut schema) = (Sources::new(), Schema::default());
    let file = sources.add("main.cp", program);
    let mut checker = Checker::new(check::Options::default(), builtins.library);
    let tables = Tables { sources: &mut sources, names: &mut schema.names, types: &mut schema.types };
    let checked = checker.check(tables, file, &mut |_: &std::path::Path| Err(io::ErrorKind::NotFound.into()));
    if checked.has_errors() {
        return checked.diagnostics.iter().map(|diagnostic| render(diagnostic, &sources, false)).collect();
    }
    let (mut module, mut output) = (Module::default(), Vec::new());
    let mut lowering = Lowering::new(lower::Options::default(), builtins.natives);
    let entries = lowering.lower(checker.program(), &mut schema, &mut module, &checked.modules).unwrap();

    let host = Host { stdout: Box::new(&mut output), ..Host::default() };
    let runtime = Runtime::new(schema, host, HeapOptions { stress: true, ..HeapOptions::default() }).unwrap();
    let mut engine = Engine::new(runtime, module, Options { tier, ..Options::default() }).unwrap();
    let run = |entry| engine.run(entry, stacker::remaining_stack().unwrap());
    let outcome = stacker::grow(64 << 20, || entries.into_iter().try_for_each(run));
    engine.runtime().flush().unwrap();
    drop(engine);
    let error = outcome.err().map(|raised| {
        let names: Vec<_> =
            raised.trace.frames.iter().map(|frame| (&frame.name, sources.path(frame.span.file))).collect();
        format!("{:?} in {names:?}", raised.cause)
    });
    String::from_utf8(output).unwrap() + &error.unwrap_or_default()
}

#[track_caller]
fn run(program: &str) -> String {
    let interpreted = run_in(Tier::Interpreter, program);
    for tier in [Tier::Baseline, Tier::Native] {
        assert_eq!(run_in(tier, program), interpreted, "in {tier:?}");
    }
    interpreted
}

#[test]
fn parameters_may_be_labelled_and_optional() {
    let program = r#"print.(given.(1)); print.(given.(1, d= true, c= "x")); print.(given.(1, 2.5, "y"));"#;
    assert_eq!(run(program), "1 1 None false\n1 1 Some(\"x\") true\n1 2.5 Some(\"y\") false\n");
}

#[test]
fn as_a_value_a_built_in_has_no_parameter_with_a_default() {
    assert_eq!(run(r"let f: \(int) => str = given; print.(f.(3));"), "3 3 None false\n");
    assert!(run("let f = given; f.(3, 4.0);").contains("`f` takes 1 argument"));
}

#[test]
fn arguments_may_outnumber_the_registers() {
    assert_eq!(run("print.([weigh.(1, 2, 3, 4), weigh.(1, 2, 3, 4, 50000)]);"), "[4321.5, 54321.0]\n");
}

#[test]
fn results_may_be_tuples_records_and_lists() {
    assert_eq!(run(r#"print.(["key=value".sides.(), "none".sides.()]);"#), "[[\"key\", \"value\"], null]\n");
    let words =
        r#"[[bytes= [104, 105], kind= .SHORT, word= "hi"], [bytes= [121, 111, 117], kind= .LONG, word= "you"]]"#;
    assert_eq!(run(r#"write.(survey.("hi you"));"#), words);
}

#[test]
fn a_result_outside_its_type_is_an_error() {
    let outcome = run("print.(digit.(9)); print.(digit.(10));");
    assert!(outcome.starts_with("9\n") && outcome.contains("The value 10 is not of type `0 ... 9`"), "{outcome}");
    assert!(run("print.(liar.());").contains("does not fit its signature"));
}

#[test]
fn a_handle_is_a_root_wherever_it_is_kept() {
    let texts: Vec<_> = (0..50).map(|number| format!("text {number}")).collect();
    assert_eq!(run(r#"write.(roll_call.().join.(","));"#), format!("first of 50,{}", texts.join(",")));
    assert!(run(r#"numbered.("a", 1);"#).contains("`numbered` is not declared"));
}

#[test]
fn a_lambda_of_the_library_is_left_out_of_traces() {
    let outcome =
        run(r"let xs: mut int[] = [1, 3, 2]; xs.sort_on.(\(x) => -x); print.(xs); xs.sort_on.(\(x) => 1 / (x - 2));");
    assert!(outcome.starts_with("[3, 2, 1]\n"), "{outcome}");
    assert!(outcome.ends_with(r#"[("<lambda>", "main.cp"), ("<top level>", "main.cp")]"#), "{outcome}");
}

#[test]
fn built_ins_may_be_recursive() {
    assert_eq!(run("print.([is_even.(10), is_odd.(10)]);"), "[true, false]\n");
}
