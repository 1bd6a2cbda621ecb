//! Instances, handles, host functions and calls back into the script.

use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, Barrier};

use counterpoint::{Caller, Diagnostic, Instance, Permission, RunOptions, Streams};

use super::{call, code, compile, each_instance, each_instance_with, error, host, modes, try_compile};

const COUNTER: &str = "let var total = 100; public function add(n: int): int { total += n; return total; }";

#[test]
fn the_top_level_runs_once_and_its_variables_last() {
    let program =
        compile(r#"print.("start"); let var n = 0; public function tick(): void { n += 1; print.(n); }"#, host());
    for options in modes() {
        let mut output = Vec::new();
        let mut instance = Instance::new(&program, &options, Streams::new().stdout(&mut output)).unwrap();
        let tick = instance.function::<(), ()>("tick").unwrap();
        (0..3).for_each(|_| instance.call(tick, ()).unwrap());
        drop(instance);
        assert_eq!(output, b"start\n1\n2\n3\n");
    }
}

#[test]
fn a_handle_works_only_with_its_own_instance_which_outlives_the_program() {
    let start = || Instance::new(&compile(COUNTER, host()), &RunOptions::default(), Streams::new()).unwrap();
    let (mut first, mut second) = (start(), start());
    let [add, other] = [&mut first, &mut second].map(|instance| instance.function::<i64, i64>("add").unwrap());
    assert_eq!(code(second.call(add, 1)), 3602);
    assert_eq!((first.call(add, 1).unwrap(), second.call(other, 2).unwrap()), (101, 102));
    drop(first);
    assert_eq!(code(start().call(add, 1)), 3602);
}

#[test]
fn one_handle_takes_borrows_of_any_length() {
    each_instance(&compile("public function size(a: str, b: int[]): int => a.count + b.count;", host()), |instance| {
        let size = instance.function::<(&'static str, &'static [i64]), usize>("size").unwrap();
        for count in 0..5 {
            assert_eq!(instance.call(size, (&"x".repeat(count), &vec![0; count])).unwrap(), 2 * count);
        }
    });
}

#[test]
fn results_stay_right_as_a_function_gets_hot() {
    let source =
        r#"from "host" import twice; public function f(n: int, x: float): [int, float] => [twice.(n), x / 2.0];"#;
    each_instance_with(
        &compile(source, host().function("twice", |n: i64| 2 * n)),
        |_| {},
        |instance| {
            let f = instance.function::<(i32, f64), (i32, f64)>("f").unwrap();
            (0..50_000).for_each(|n| assert_eq!(instance.call(f, (n, n.into())).unwrap(), (2 * n, f64::from(n) / 2.0)));
        },
    );
}

#[test]
fn host_functions_are_checked_like_any_other() {
    let module = || host().function("byte", |n: u8| n).function("roll($sides: 2 ... 20): 1 ... 20", |sides: i64| sides);
    let codes = |code: &str| {
        let errors =
            try_compile(&format!("from \"host\" import byte, roll;\n{code}"), module()).err().unwrap_or_default();
        errors.iter().map(|error| (error.code(), error.line())).collect::<Vec<_>>()
    };
    assert_eq!(codes("let face: 1 ... 20 = roll.(sides= 6); let small: 0 ... 255 = byte.(face);"), []);
    for (code, expected) in
        [("byte.(256);", 2303), ("roll.(1);", 2303), ("byte.();", 2306), ("let s: str = byte.(1);", 2303)]
    {
        assert_eq!(codes(code), [(expected, 2)], "{code}");
    }
    assert_eq!(codes("from \"host\" import missing;"), [(2104, 2)]);
}

#[test]
fn a_host_function_may_have_defaults_state_and_many_arguments_and_be_a_value() {
    let count = Arc::new(AtomicI64::new(0));
    let counted = count.clone();
    type Twelve = [f64; 12];
    let module = host()
        .function("count", move || _ = counted.fetch_add(1, Ordering::Relaxed))
        .function("pad(text: str, $width: int ?= 3, $with?: str)", |text: &str, width: usize, with: Option<String>| {
            with.unwrap_or(".".into()).repeat(width) + text
        })
        .function("ends", |a: Twelve, text: &str, b: Twelve, _: (), c: Twelve| {
            format!("{} {text} {} {}", a[0], b[5], c[11])
        })
        .function("words", |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>());
    let source = r#"
        from "host" import count, pad, ends, words;
        public function f(v: float[12]): str[] {
            for i from 0 to 10 do { count.(); };
            let sorted = words.("b a");
            sorted.sort.();
            return [pad.("a"), pad.("b", with= "-"), ends.(v, "x", v, null, v), to_str.(sorted.map.(words))];
        }"#;
    each_instance(&compile(source, module), |instance| {
        let texts: Vec<String> = call(instance, "f", std::array::from_fn::<_, 12, _>(|n| n as f64)).unwrap();
        assert_eq!(texts, ["...a", "---b", "0 x 5 11", r#"[["a"], ["b"]]"#]);
    });
    assert_eq!(count.load(Ordering::Relaxed), 60);
}

#[test]
fn a_bad_signature_is_an_error_and_never_runs() {
    let attempt = |signature| {
        let program = try_compile("from \"host\" import all as host;", host().function(signature, |n: i64| n));
        error(
            program
                .map_err(|mut errors| errors.remove(0))
                .and_then(|program| program.run(&RunOptions::default(), Streams::new())),
        )
    };
    assert!(attempt("f(n: str): int").starts_with("2303 n: the script has `str`"));
    assert!(attempt("f(n: int): float").starts_with("2303 result: the script has `float`"));
    assert!(attempt("f(): int").contains("0 in the signature, but 1 in Rust"));
    assert!(attempt("f(n: Unknown)").starts_with("2101"));
    assert!(attempt("f<T>(n: T): T").contains("cannot be generic"));
    assert!(attempt("f(): void {} function g(n: int): int").contains("just that function"));
    assert!(attempt("two words").starts_with("1201"));
}

#[test]
fn a_module_can_need_a_permission() {
    let source =
        r#"from "host" import load; public function f(): int => load.(); public function g(): str? => env.("HOME");"#;
    let program = compile(source, counterpoint::HostModule::new("host", [Permission::Read]).function("load", || 1));
    each_instance_with(
        &program,
        |options| options.deny = vec![Permission::Read],
        |instance| {
            assert_eq!(code(call::<_, i64>(instance, "f", ())), 3503);
            assert!(call::<_, Option<String>>(instance, "g", ()).is_ok());
        },
    );
    each_instance_with(
        &program,
        |options| options.deny = vec![Permission::Env],
        |instance| {
            assert_eq!(call::<_, i64>(instance, "f", ()).unwrap(), 1);
            assert_eq!(code(call::<_, Option<String>>(instance, "g", ())), 3503);
        },
    );
}

#[test]
fn a_call_back_sees_and_changes_the_state_of_its_caller() {
    let again = |caller: &mut Caller, label: &str, depth: i64| -> Result<String, Diagnostic> {
        let descend = caller.function::<i64, Vec<String>>("descend")?;
        Ok(format!("{label}({})", caller.call(descend, depth - 1)?.join(" ")))
    };
    let source = r#"
        from "host" import again;
        let var calls = 0;
        let seen: mut int[] = [];
        public function descend(depth: int): str[] {
            calls += 1;
            seen.append.(depth);
            let [before, own] = [calls + seen.count, """own{{ depth }}"""];
            let inner = if depth == 0 then "" else again.("""at{{ depth }}""", depth);
            return [own, inner, to_str.(calls + seen.count - before)];
        }"#;
    each_instance(&compile(source, host().function("again", again)), |instance| {
        for _ in 0..5 {
            assert_eq!(
                call::<_, Vec<String>>(instance, "descend", 2).unwrap(),
                ["own2", "at2(own1 at1(own0  0) 2)", "4"]
            );
        }
    });
}

#[test]
fn the_top_level_cannot_be_called_back_since_its_variables_may_be_unset() {
    let early = |caller: &mut Caller| code(caller.function::<(), i64>("size"));
    let source = r#"from "host" import early; exit.(early.() - 3600); let text = "late"; public function size(): int => text.count;"#;
    let program = compile(source, host().function("early", early));
    for options in modes() {
        assert_eq!(program.run(&options, Streams::new()).unwrap(), 2);
        assert_eq!(error(Instance::new(&program, &options, Streams::new())), "3603 The script exited with status 2.");
    }
}

#[test]
fn a_host_function_may_run_other_scripts() {
    let evaluate = |text: &str| -> Result<i64, Diagnostic> {
        let program =
            compile(&format!("function f(n: int): int => f.(n + 1) + 1; public function g(): int => {text};"), host());
        call(&mut Instance::new(&program, &RunOptions::default(), Streams::new())?, "g", ())
    };
    let source = r#"from "host" import evaluate;
        public function f(text: str): int { let got = attempt.(\() => evaluate.(text)); return if got.ok then got.value else got.code; }"#;
    each_instance(&compile(source, host().function("evaluate", evaluate)), |instance| {
        assert_eq!(call::<_, i64>(instance, "f", "f.(0)").unwrap(), 3504);
        assert_eq!(call::<_, i64>(instance, "f", "6 * 7").unwrap(), 42);
    });
}

#[test]
fn a_call_back_from_another_stack_is_refused() {
    let elsewhere = |caller: &mut Caller| {
        let add = caller.function::<i64, i64>("add").unwrap();
        (code(stacker::grow(1 << 20, || caller.call(add, 1))), caller.call(add, 1).unwrap())
    };
    let source = format!("from \"host\" import elsewhere; {COUNTER} public function f(): [int, int] => elsewhere.();");
    each_instance(&compile(&source, host().function("elsewhere", elsewhere)), |instance| {
        assert_eq!(call::<_, (u16, i64)>(instance, "f", ()).unwrap(), (3602, 101));
    });
}

#[test]
fn instances_on_several_threads_run_at_once() {
    // No call can get past the barrier until all of them are inside the script.
    let barrier = Barrier::new(modes().len());
    let source = r#"from "host" import meet;
        let texts: mut str[] = [];
        public function work(n: int): int { meet.(); for i from 0 to n do { texts.append.(to_str.(i)); }; meet.(); return texts.count; }"#;
    let program = &compile(source, host().function("meet", move || _ = barrier.wait()));
    std::thread::scope(|scope| {
        for (options, count) in modes().into_iter().zip(30_000..) {
            scope.spawn(move || {
                let mut instance = Instance::new(program, &options, Streams::new()).unwrap();
                assert_eq!(call::<i64, i64>(&mut instance, "work", count).unwrap(), count);
            });
        }
    });
}
