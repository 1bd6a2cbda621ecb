//! Creates and drops many instances, and reads from `/proc` what the process still holds.

use std::num::NonZeroU32;
use std::time::{Duration, Instant};
use std::{fs, thread};

use counterpoint::{CompileOptions, HostModule, Instance, Interrupt, Program, RunOptions, Streams};

const WARM_UP: usize = 1_000;
const INSTANCES: usize = 10_000;
/// The allocator may keep a little more or less, but one lost page for every tenth instance is well over this.
const RESIDENT_SLACK_KIB: usize = 1 << 10;
/// `malloc` sets 64 MiB of addresses aside for each thread that runs at once. One lost instance would be gigabytes.
const ADDRESS_SLACK_KIB: usize = 256 << 10;

const SCRIPT: &str = r#"
from "host" import label;
from "std:fs" import lines;
let open = lines.("/proc/self/status");
let labels: mut str[] = [];
public function work(n: int): int {
	let var total = 0;
	labels.append.(label.(n));
	for i from 0 to n do { total = bit_xor.(total * 31, i); };
	return total;
}"#;

/// Compiles afresh, as a host that reloads does. Some instances get hot enough to start the compiler's thread, some
/// compile on this one, and some have a time limit.
fn live_and_die(number: usize, interrupt: &Interrupt) {
    let mut checking = CompileOptions::default();
    checking.host_modules.push(HostModule::new("host", []).function("label", |n: i64| format!("label {n}")));
    let program = Program::compile("instances.cp", SCRIPT, &checking).unwrap();
    let mut running = RunOptions::default();
    running.interrupt = Some(interrupt.clone());
    running.timeout = (number % 4 == 1).then_some(Duration::from_secs(10));
    running.jit_threshold = NonZeroU32::new(100).filter(|_| number % 20 == 2);
    let mut instance = Instance::new(&program, &running, Streams::new()).unwrap();
    let work = instance.function::<i64, i64>("work").unwrap();
    instance.call(work, if number % 20 == 3 { 500_000 } else { 500 }).unwrap();
}

/// Resident size and address space in KiB, threads, and descriptors.
fn holdings() -> [usize; 4] {
    // Nothing waits for a compiler's thread, which ends when it has finished its job.
    thread::sleep(Duration::from_millis(200));
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let field = |name| status.split_once(name).unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
    [field("VmRSS:"), field("VmSize:"), field("Threads:"), fs::read_dir("/proc/self/fd").unwrap().count()]
}

/// Prints what is held before and after, and gives whether nothing grew.
pub fn watch() -> bool {
    let interrupt = Interrupt::new();
    (0..WARM_UP).for_each(|number| live_and_die(number, &interrupt));
    let (before, start) = (holdings(), Instant::now());
    (0..INSTANCES).for_each(|number| live_and_die(number, &interrupt));
    let (each, after) = (start.elapsed() / INSTANCES as u32, holdings());

    println!("\n| After | Resident | Address space | Threads | Descriptors |\n| --- | ---: | ---: | ---: | ---: |");
    for (count, [resident, addresses, threads, descriptors]) in [(WARM_UP, before), (WARM_UP + INSTANCES, after)] {
        println!("| {count} instances | {resident} KiB | {addresses} KiB | {threads} | {descriptors} |");
    }
    println!("\nCompiling, starting, calling and dropping one took {each:.1?}.");
    (0..4).all(|figure| after[figure] <= before[figure] + [RESIDENT_SLACK_KIB, ADDRESS_SLACK_KIB, 0, 0][figure])
}
