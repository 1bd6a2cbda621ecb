//! `profile` and `run --perf-map`. Programs here run until the clock says to stop, so any machine gives enough samples.

use std::io::{BufRead, BufReader};

use serde_json::Value;

use crate::support::{Outcome, Sandbox, TIERS};

/// Three loops, on lines 5 to 7, that do the same work in the ratio 6:3:1.
const THREE_LOOPS: &str = "\
function step(x: int): int => bit_xor.(x * 31, shr.(x, 7)) + 1;
let var x = 1;
let start = clock.();
while clock.() - start < 1.0 do {
    for _ from 0 to 60000 do { x = step.(x); };
    for _ from 0 to 30000 do { x = step.(x); };
    for _ from 0 to 10000 do { x = step.(x); };
};
print.(x == 0);
";

/// Spends at least a third of a second in a function with this name. On a busy machine that would give too few samples, so
/// it also makes a least number of calls.
fn busy(name: &str) -> String {
    format!(
        "function {name}(xs: int[]): int {{
            let var sum = 0;
            for i from 0 to xs.count do {{ sum += xs.[xs.[i]]; }};
            return sum;
        }}
        let xs = List.filled.<int>(5000, args.count);
        let var total = 0;
        let start = clock.(); let var calls = 0;
        while clock.() - start < 0.3 || calls < 100_000 do {{ total += {name}.(xs); calls += 1; }};
        print.(total);"
    )
}

fn profile(source: &str, flags: &[&str]) -> Outcome {
    Sandbox::new().with("a.cp", source).run(&[&["profile"], flags, &["a.cp"]].concat())
}

fn report(source: &str, flags: &[&str]) -> Value {
    let outcome = profile(source, &[flags, &["--format", "json"]].concat());
    serde_json::from_str(&outcome.stderr).unwrap_or_else(|_| panic!("{outcome:?}"))
}

fn on_line<'a>(report: &'a Value, list: &str, line: u64) -> &'a Value {
    let found = report[list].as_array().unwrap().iter().find(|entry| entry["line"] == line);
    found.unwrap_or_else(|| panic!("no {list} on line {line}: {report:#}"))
}

#[test]
fn time_is_credited_to_the_loop_that_took_it_in_every_tier() {
    for (flags, tier) in TIERS.into_iter().zip(["interp", "jit", "jit"]) {
        let report = report(THREE_LOOPS, flags);
        let share = |line| on_line(&report, "loops", line)["share"].as_f64().unwrap();
        let all = share(5) + share(6) + share(7);
        assert!(all > 0.85, "{report:#}");
        // Wide enough for a busy machine, which takes few samples.
        for (line, expected) in [(5, 0.6), (6, 0.3), (7, 0.1)] {
            assert!((share(line) / all - expected).abs() < 0.14, "{report:#}");
        }
        assert_eq!((&report["loops"][0]["line"], &report["loops"][1]["tier"]), (&4.into(), &tier.into()));
        assert!(on_line(&report, "loops", 4)["self_share"].as_f64().unwrap() < 0.2);
        assert!(report["functions"].as_array().unwrap().iter().any(|function| function["name"] == "step"));
    }
}

#[test]
fn counts_are_exact_in_every_tier() {
    let source = "type Chain = [next: Chain] | null;
        function link(next: Chain): Chain => [next= next];
        let var chain: Chain = null;
        for i from 0 to 50 do {
            for j from 0 to 100 by 7 do { if j > 30 then { break; }; chain = link.(chain); };
            let var k = 0;
            do { k += 1; } while k < 3;
        };
        print.(chain == chain);";
    for flags in TIERS {
        let report = report(source, &[flags, &["--counts"]].concat());
        assert_eq!([4, 5, 7].map(|line| on_line(&report, "loops", line)["turns"].as_u64()), [50, 300, 150].map(Some));
        let link = on_line(&report, "functions", 2);
        assert_eq!((link["calls"].as_u64(), link["allocations"].as_u64()), (Some(250), Some(250)), "{flags:?}");
    }
}

#[test]
fn remarks_say_which_checks_are_left() {
    let report = report(&busy("sum_of"), &[]);
    let remarks = on_line(&report, "loops", 3)["remarks"].as_array().unwrap();
    let count = |kind: &str| remarks.iter().find(|remark| remark["kind"] == kind).map(|remark| &remark["count"]);
    assert_eq!((count("bounds_check"), count("bounds_check_removed")), (Some(&1.into()), Some(&1.into())));
    assert!(count("not_vectorised").is_some());
}

#[test]
fn the_text_report_fits_a_screen_and_leaves_the_output_alone() {
    let outcome = profile(&busy("sum_of"), &[]);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "0\n"));
    assert!(outcome.stderr.contains("a.cp:3  for i from 0 to xs.count") && outcome.stderr.contains("sum_of  a.cp:1"));
    assert!(outcome.stderr.lines().count() <= 40 && outcome.stderr.lines().all(|line| line.chars().count() <= 100));
    assert!(profile(&busy("sum_of"), &["--lines"]).stderr.contains("^ 1 bounds check left"));
}

#[test]
fn names_stay_text_in_every_format() {
    let name = "<b>&;\u{1b}[2J 7";
    let sandbox = Sandbox::new().with("a.cp", busy(&format!("`{name}`")));
    let written = |format| {
        sandbox.run(&["profile", "--format", format, "--output", "out", "a.cp"]).success();
        let written = sandbox.read("out");
        assert!(!written.contains('\u{1b}'), "{written}");
        written
    };
    assert!(written("text").contains(r"<b>&;\u{1b}[2J 7"));
    let svg = written("flamegraph");
    assert!(svg.starts_with("<svg") && svg.contains("&lt;b&gt;&amp;") && !svg.contains("<b>"));
    let (picture, script) = svg.split_once("<script>").unwrap();
    assert!(picture.contains(r#"data-line="3""#) && !script.contains("a.cp") && script.matches("]]>").count() == 1);

    let folded = written("folded");
    let stacks = folded.lines().map(|line| line.rsplit_once(' ').unwrap());
    let (hottest, _) = stacks.max_by_key(|(_, count)| count.parse::<u32>().unwrap()).unwrap();
    assert!(matches!(hottest.split(';').collect::<Vec<_>>()[..], ["<top level>", "loop a.cp:9", _, "loop a.cp:3"]));

    let chrome: Value = serde_json::from_str(&written("cpuprofile")).unwrap();
    let [nodes, samples, deltas] = ["nodes", "samples", "timeDeltas"].map(|key| chrome[key].as_array().unwrap());
    assert!(nodes.iter().any(|node| node["callFrame"]["functionName"] == name));
    assert!(samples.len() == deltas.len() && samples.iter().all(|id| nodes.iter().any(|node| node["id"] == *id)));
}

#[test]
fn a_program_that_fails_or_is_too_short_is_told_so() {
    let failed = profile(&(busy("f") + "panic.(\"late\");"), &[]);
    failed.fails_with(1, "late");
    failed.fails_with(1, "Profile of a.cp");
    profile("exit.(3);", &[]).fails_with(3, "too short to sample");
}

#[test]
fn a_loop_whose_condition_is_a_call_is_shown_by_its_first_line() {
    let source = "function early(): bool => clock.() < 0.2;\ndo {\n\t_ = max.(1, 2);\n} while early.();";
    assert_eq!(on_line(&report(source, &[]), "loops", 2)["source"], "do {");
}

#[test]
fn the_report_never_replaces_the_program_and_a_bad_path_is_found_first() {
    profile("print.(1);", &["--output", "./a.cp"]).fails_with(2, "part of the program");
    let outcome = profile("print.(1);", &["--output", "missing/out"]);
    outcome.fails_with(2, "cannot write missing/out");
    assert_eq!(outcome.stdout, "");
}

#[test]
fn ctrl_c_gives_a_report_from_a_loop_or_a_wait_for_input() {
    let endless = "let var x = 1; while x != 0 do { x = bit_or.(x * 3, 1); };";
    for (rest, tier) in [(endless, "interp"), (endless, "jit"), ("print.(read_line.());", "auto")] {
        let sandbox = Sandbox::new().with("a.cp", format!("{}eprint.(\"ready\");{rest}", busy("f")));
        let mut child = sandbox.command(&["profile", "--tier", tier, "a.cp"]).spawn().unwrap();
        let (_open, mut stderr) = (child.stdin.take(), BufReader::new(child.stderr.take().unwrap()).lines());
        assert_eq!(stderr.next().unwrap().unwrap(), "ready");
        // SAFETY: this signals the child, which has not been waited for.
        unsafe { libc::kill(child.id().cast_signed(), libc::SIGINT) };
        assert!(stderr.next().unwrap().unwrap().contains("stopped by Ctrl-C"));
        let outcome = Outcome::from(child.wait_with_output().unwrap());
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(130), "0\n"));
    }
}

#[test]
fn the_perf_map_names_compiled_code() {
    let sandbox = Sandbox::new().with("a.cp", "function f(): int => 1;\nprint.(f.());");
    let child = sandbox.command(&["run", "--perf-map", "--tier", "jit", "--no-opt", "a.cp"]).spawn().unwrap();
    let path = format!("/tmp/perf-{}.map", child.id());
    Outcome::from(child.wait_with_output().unwrap()).success();
    let map = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let [address, size, name] = map.lines().last().unwrap().splitn(3, ' ').collect::<Vec<_>>()[..] else {
        panic!("{map}")
    };
    assert!(
        [address, size].iter().all(|number| u64::from_str_radix(number, 16).is_ok()) && name == "f (a.cp:1)",
        "{map}"
    );
}

#[test]
fn the_text_report_names_the_built_ins_of_a_function_that_was_inlined_into_a_loop() {
    let source = "function hot(text: str): int => text.upper.().count;
        let var text = 'a';
        let var total = 0;
        for i from 0 to 20_000 do { total += hot.(text); };
        text = 'é'.repeat.(20_000);
        let start = clock.();
        while clock.() - start < 0.4 do { total += hot.(text); };";
    for tier in TIERS {
        let text = profile(source, tier).stderr;
        let below_hot = text.lines().skip_while(|line| !line.contains("  hot  a.cp:1")).nth(1).unwrap_or_default();
        assert!(below_hot.contains("self includes") && below_hot.contains("upper"), "{text}");
    }
}
