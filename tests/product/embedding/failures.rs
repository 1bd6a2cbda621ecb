//! Errors and panics on either side harm neither, and skip no destructor.

use std::error::Error;
use std::sync::Arc;

use counterpoint::{Caller, Diagnostic, Instance, RunOptions, Streams};

use super::{call, code, compile, each_instance, error, host};

const CAUGHT: &str = r#"
    function caught<T>(action: \() => T): str {
        let outcome = attempt.(action);
        return if outcome.ok then to_str.(outcome.value) else """{{ outcome.code }} {{ outcome.message }}""";
    }"#;

#[test]
fn an_error_of_the_host_can_be_caught_and_is_otherwise_placed_at_the_call() {
    let source = r#"from "host" import parse;
        public function bare(text: str): int => parse.(text);
        public function careful(text: str): str => caught.(\() => bare.(text));"#;
    let module = host().function("parse", |text: &str| text.parse::<i64>().map_err(|_| format!("no number: {text}")));
    each_instance(&compile(&[source, CAUGHT].concat(), module), |instance| {
        for _ in 0..4 {
            assert_eq!(call::<_, String>(instance, "careful", "x").unwrap(), "3504 no number: x");
            assert_eq!(call::<_, String>(instance, "careful", "12").unwrap(), "12");
            let error = call::<_, i64>(instance, "bare", "y").unwrap_err();
            let trace: Vec<_> = error.trace().iter().map(|frame| frame.function.as_str()).collect();
            assert_eq!((error.name(), error.file(), error.line(), trace), ("HostError", "main.cp", 2, vec!["bare"]));
        }
    });
}

#[test]
fn a_panic_ends_the_call_and_nothing_else() {
    let source = r#"from "host" import check;
        public function f(n: int): str => caught.(\() => check.(n));"#;
    let module = host().function("check", |n: i64| if n < 0 { panic!("negative") } else { n });
    each_instance(&compile(&[source, CAUGHT].concat(), module), |instance| {
        for _ in 0..4 {
            assert_eq!(
                error(call::<_, String>(instance, "f", -1)),
                "3601 The host function `check` panicked: negative"
            );
            assert_eq!(call::<_, String>(instance, "f", 1).unwrap(), "1");
        }
    });
}

#[test]
fn a_script_that_fails_or_exits_keeps_its_changes_and_can_be_called_again() {
    let source = "let var calls = 0;
        public function f(n: int): int { calls += 1; if n < 0 then { exit.(3); }; return calls * 10 / n; }";
    each_instance(&compile(source, host()), |instance| {
        let failed = call::<_, i64>(instance, "f", 0).unwrap_err();
        assert_eq!((failed.code(), failed.line()), (3202, 2));
        assert_eq!(code(call::<_, i64>(instance, "f", -1)), 3603);
        assert_eq!(call::<_, i64>(instance, "f", 1).unwrap(), 30);
    });
}

#[test]
fn every_destructor_runs_however_a_call_back_ends() {
    let alive = Arc::new(());
    let token = alive.clone();
    let relay = move |caller: &mut Caller, how: String, depth: i64| -> Result<i64, Box<dyn Error>> {
        let _held = token.clone();
        assert!(how != "panic" || depth > 0, "at the bottom");
        let descend = caller.function("descend")?;
        Ok(caller.call(descend, (how, depth - 1))?)
    };
    let source = r#"from "host" import relay;
        public function descend(how: str, depth: int): int {
            if depth >= 0 || how == "forever" then { return relay.(how, depth) + 1; };
            if how == "exit" then { exit.(0); };
            return 0 / (if how == "divide" then 0 else 1);
        }
        public function f(how: str): str => caught.(\() => descend.(how, 3));"#;
    let program = compile(&[source, CAUGHT].concat(), host().function("relay", relay));
    each_instance(&program, |instance| {
        for _ in 0..2 {
            for (how, expected) in [("panic", 3601), ("exit", 3603), ("forever", 3401)] {
                assert_eq!(code(call::<_, String>(instance, "f", how)), expected);
            }
            assert_eq!(call::<_, String>(instance, "f", "divide").unwrap(), "3202 Division by zero.");
            assert_eq!(call::<_, String>(instance, "f", "well").unwrap(), "4");
            assert_eq!(Arc::strong_count(&alive), 2);
        }
    });
    drop(program);
    assert_eq!(Arc::strong_count(&alive), 1);
}

#[test]
fn a_host_can_handle_only_the_errors_that_a_script_could() {
    let ignore = |caller: &mut Caller, name: &str| -> Result<Vec<(u16, u32)>, Diagnostic> {
        let (failing, fine) = (caller.function::<(), ()>(name)?, caller.function::<(), ()>("fine")?);
        let outcomes = [caller.call(failing, ()), caller.call(fine, ())];
        Ok(outcomes.into_iter().filter_map(Result::err).map(|error| (error.code(), error.line())).collect())
    };
    let source = r#"from "host" import ignore;
        public function fails(): void { panic.("no"); }
        public function exits(): void { exit.(1); }
        let var count = 0;
        public function fine(): void { count += 1; }
        public function f(name: str): str => caught.(\() => [ignore.(name), count]);"#;
    each_instance(&compile(&[source, CAUGHT].concat(), host().function("ignore", ignore)), |instance| {
        let exited = call::<_, String>(instance, "f", "exits").unwrap_err();
        assert_eq!((exited.code(), exited.line(), exited.trace().last().unwrap().line), (3603, 3, 6));
        assert_eq!(call::<_, String>(instance, "f", "fails").unwrap(), "[[[3303, 2]], 1]");
        assert!(call::<_, String>(instance, "f", "missing").unwrap().starts_with("3504 the script has no public"));
    });
}

#[test]
fn output_that_cannot_be_written_fails_that_call() {
    let program = compile("public function say(text: str): void { write.(text); }", host());
    let mut room = [0; 4];
    let mut instance = Instance::new(&program, &RunOptions::default(), Streams::new().stdout(&mut room[..])).unwrap();
    call::<_, ()>(&mut instance, "say", "abc").unwrap();
    assert_eq!(code(call::<_, ()>(&mut instance, "say", "de")), 3501);
    call::<_, ()>(&mut instance, "say", "").unwrap();
}
