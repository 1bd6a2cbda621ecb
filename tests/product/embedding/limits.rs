//! Limits on time, memory and depth, and interrupts. An instance goes on after each.

use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use counterpoint::{Caller, HostModule, Instance, Interrupt, Streams};

use super::{call, code, compile, each_instance_with, host, modes};

const SOURCE: &str = r#"
    from "host" import started, swallow;
    from "std:time" import sleep;
    public function spin(): void { started.(); while true do { attempt.(\() => 1); }; }
    public function doze(): void { started.(); sleep.(1000); }
    public function nested(): void { while true do { swallow.(); }; }
    public function recurse(n: int): int => recurse.(n + 1) + 1;
    public function sum(n: int): int => if n == 0 then 0 else sum.(n - 1) + n;
    public function hoard(count: int): int {
        let kept: mut int[][] = [];
        for i from 0 to count do { kept.append.(List.filled.(100, i)); };
        return kept.count;
    }
    public function size(items: int[]): int => items.count;"#;

fn module(started: impl Fn() + Send + Sync + 'static) -> HostModule {
    let swallow = |caller: &mut Caller| _ = caller.function::<(), ()>("spin").and_then(|spin| caller.call(spin, ()));
    host().function("started", started).function("swallow", swallow)
}

#[test]
fn each_call_has_its_own_time() {
    let limit = Duration::from_millis(300);
    let program = compile(SOURCE, module(|| {}));
    thread::scope(|scope| {
        for mut options in modes() {
            options.timeout = Some(limit);
            let program = &program;
            scope.spawn(move || {
                let instance = &mut Instance::new(program, &options, Streams::new()).unwrap();
                // The last pause is long enough for the thread that keeps the time to go to sleep.
                for (name, pause) in [("spin", 0), ("nested", 0), ("doze", 700)] {
                    thread::sleep(Duration::from_millis(pause));
                    let start = Instant::now();
                    assert_eq!(code(call::<_, ()>(instance, name, ())), 3403);
                    assert!(start.elapsed() >= limit);
                    // Only a call that really was that slow may fail.
                    let start = Instant::now();
                    assert!(call::<_, i64>(instance, "sum", 3).is_ok_and(|sum| sum == 6) || start.elapsed() >= limit);
                }
            });
        }
    });
}

#[test]
fn a_limit_that_ends_with_a_call_never_stops_the_next_early() {
    let limit = Duration::from_millis(1);
    let source =
        "public function wait(seconds: float): void { let end = clock.() + seconds; while clock.() < end do {}; }";
    let mut options = modes()[1].clone();
    options.timeout = Some(limit);
    let program = compile(source, host());
    let start = || Instance::new(&program, &options, Streams::new()).ok();
    let mut instance = std::iter::repeat_with(start).take(1000).flatten().next().unwrap();
    let wait = instance.function::<f64, ()>("wait").unwrap();
    for round in 0..400 {
        let start = Instant::now();
        let outcome = instance.call(wait, if round % 2 == 0 { 0.001 + f64::from(round) * 4e-6 } else { 0.0001 });
        assert!(outcome.is_ok() || start.elapsed() >= limit);
    }
}

#[test]
fn another_thread_can_interrupt_a_call_a_top_level_or_a_run() {
    let (interrupt, (started, starts)) = (Interrupt::new(), mpsc::channel());
    let module = module(move || started.send(()).unwrap());
    let (program, endless) = (compile(SOURCE, module.clone()), compile(&format!("{SOURCE} spin.();"), module));
    let remote = interrupt.clone();
    let interrupter = thread::spawn(move || starts.iter().for_each(|()| remote.interrupt()));
    for mut options in modes() {
        options.interrupt = Some(interrupt.clone());
        let instance = &mut Instance::new(&program, &options, Streams::new()).unwrap();
        for name in ["spin", "doze", "nested"] {
            assert_eq!(code(call::<_, ()>(instance, name, ())), 3404);
            interrupt.interrupt();
            assert_eq!(call::<_, i64>(instance, "sum", 3).unwrap(), 6);
        }
        assert_eq!(code(Instance::new(&endless, &options, Streams::new())), 3404);
        assert_eq!(code(endless.run(&options, Streams::new())), 3404);
    }
    drop((program, endless));
    interrupter.join().unwrap();
}

#[test]
fn an_instance_survives_a_full_stack_and_a_full_heap_even_on_a_small_thread() {
    let work = || {
        each_instance_with(
            &compile(SOURCE, module(|| {})),
            |options| options.max_heap = Some(8 << 20),
            |instance| {
                for _ in 0..2 {
                    assert_eq!(code(call::<_, i64>(instance, "recurse", 0)), 3401);
                    assert_eq!(call::<_, i64>(instance, "sum", 100_000).unwrap(), 5_000_050_000);
                    assert_eq!(code(call::<_, i64>(instance, "hoard", i64::MAX)), 3402);
                    assert_eq!(call::<_, i64>(instance, "hoard", 5_000).unwrap(), 5_000);
                    assert_eq!(code(call::<_, i64>(instance, "size", vec![0_i64; 2 << 20])), 3402);
                }
                // Together these are many times the limit.
                let items = vec![0_i64; 10_000];
                (0..400).for_each(|_| assert_eq!(call::<_, i64>(instance, "size", &items).unwrap(), 10_000));
            },
        );
    };
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

/// The figures are the whole process's, so the work is done in one that runs no other test.
#[test]
fn dropped_instances_leave_no_addresses_threads_or_descriptors() {
    const ALONE: &str = "COUNTERPOINT_TEST_ALONE";
    if std::env::var_os(ALONE).is_none() {
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let output = alone.args(["--exact", thread::current().name().unwrap()]).env(ALONE, "1").output().unwrap();
        return assert!(crate::support::Outcome::from(output).success().contains("1 passed"));
    }
    let source = r#"from "std:fs" import lines; let open = lines.("/proc/self/status");
        public function f(): str? => open.next.();"#;
    let program = compile(source, host());
    let holdings = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let kibibytes: usize =
            status.split_once("VmSize:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
        (kibibytes, ["task", "fd"].map(|folder| std::fs::read_dir(format!("/proc/self/{folder}")).unwrap().count()))
    };
    let (addresses, counts) = holdings();
    for _ in 0..30 {
        let test = |instance: &mut Instance| assert!(call::<_, Option<String>>(instance, "f", ()).unwrap().is_some());
        each_instance_with(&program, |options| options.timeout = Some(Duration::from_secs(600)), test);
    }
    // A thread is still listed for a moment after it has been joined.
    let has_settled = |_| {
        thread::sleep(Duration::from_millis(10));
        holdings().1 == counts
    };
    assert!((0..1000).any(has_settled) && holdings().0 < addresses + (400 << 10));
}

#[test]
fn an_interrupt_during_a_last_host_function_ends_the_call() {
    let interrupt = Interrupt::new();
    let handle = interrupt.clone();
    let source = "from 'host' import stop; public function last(): void => stop.();";
    let program = compile(source, host().function("stop", move || handle.interrupt()));
    each_instance_with(
        &program,
        |options| options.interrupt = Some(interrupt.clone()),
        |instance| assert_eq!(code(call::<_, ()>(instance, "last", ())), 3404),
    );
}

#[test]
fn a_writer_that_panics_fails_only_the_call_that_wrote() {
    struct Broken;

    impl std::io::Write for Broken {
        fn write(&mut self, _: &[u8]) -> std::io::Result<usize> {
            panic!("the writer is broken")
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }

    let program = compile("public function say(): void => print.(1); public function two(): int => 2;", host());
    let instance = &mut Instance::new(&program, &modes()[0], Streams::new().stdout(Broken)).unwrap();
    assert!(call::<_, ()>(instance, "say", ()).is_err());
    assert_eq!(call::<_, i64>(instance, "two", ()).unwrap(), 2);
}
