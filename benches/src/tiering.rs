//! Checks that compiling pays for itself: with default flags, no program may be much slower than if it were only
//! interpreted, even on one core, and none may wait long for the compiler.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::Setup;
use crate::column::Column;
use crate::compilation::{Compilation, Shares};
use crate::markdown::{self, times_as_long};
use crate::process::Invocation;
use crate::results::Cell;
use crate::workload::Workload;

/// How many times the interpreter's time a program may take, after [`SLACK`] seconds are forgiven.
const FREE_LIMIT: f64 = 1.1;
const PINNED_LIMIT: f64 = 1.2;
const SLACK: f64 = 0.002;
/// The share of the time, over all programs, that they may wait for the compiler.
const WAITED_LIMIT: f64 = 0.05;
const LONGEST_WAIT_LIMIT: f64 = 0.010;
/// The programs that must do better at full size: how many times another column's time each may take.
const TARGETS: [(&str, Column, f64); 3] =
    [("lukewarm", Column::Interp, 0.75), ("lukewarm", Column::Bun, 1.5), ("interpreter", Column::Bun, 1.0)];

/// The same program with default flags and with `--tier interp`.
#[derive(Default)]
struct Pair {
    default: Cell,
    interpreted: Cell,
}

impl Pair {
    fn ratio(&self) -> f64 {
        self.default.median() / self.interpreted.median()
    }

    fn exceeds(&self, limit: f64) -> bool {
        self.default.median() > limit * self.interpreted.median() + SLACK
    }
}

#[derive(Default)]
struct Measured {
    name: String,
    free: Pair,
    pinned: Pair,
    compilation: Compilation,
    /// The peer, the ratio to it, and the limit, for each of [`TARGETS`] that applies.
    targets: Vec<(Column, f64, f64)>,
}

/// Prints the report. It is an error for anything to be past its limit.
pub fn check(workloads: &[&Workload], files: &[PathBuf], setup: &Setup) -> Result<()> {
    let mut programs = Vec::new();
    for workload in workloads {
        programs.push(measure_workload(workload, setup).context(workload.name)?);
    }
    for file in files {
        let name = file.display().to_string();
        let command = |flags: &[&str]| Invocation::new(&setup.binary).args(["run"]).args(flags).args([file]);
        programs.push(measure(&name, command, None, setup).context(name)?.0);
    }
    let (report, misses) = judge(&programs);
    print!("{report}");
    ensure!(misses.is_empty(), "these are past their limits:\n{}", misses.join("\n"));
    Ok(())
}

fn measure_workload(workload: &Workload, setup: &Setup) -> Result<Measured> {
    let targets = TARGETS.iter().filter(|(name, ..)| *name == workload.name && !setup.quick);
    let with_bun = targets.clone().any(|(_, peer, _)| *peer == Column::Bun) && Column::Bun.version(setup).is_some();
    let input = workload.input(setup.quick, &setup.scratch)?;
    let bun = if with_bun { Column::Bun.prepare(workload, setup)? } else { None };
    let source = workload.source("cp", &setup.scratch)?.context("it has no Counterpoint source")?;
    let command = |flags: &[&str]| input.give(Invocation::new(&setup.binary).args(["run"]).args(flags).args([&source]));
    let (mut measured, bun) = measure(workload.name, command, bun.map(|bun| input.give(bun)), setup)?;
    for &(_, peer, limit) in targets {
        let cell = if peer == Column::Bun { &bun } else { &measured.free.interpreted };
        if !cell.seconds.is_empty() {
            measured.targets.push((peer, measured.free.default.median() / cell.median(), limit));
        }
    }
    Ok(measured)
}

/// Times a program in every way, in turn, and also `peer` if there is one.
fn measure(
    name: &str,
    command: impl Fn(&[&str]) -> Invocation,
    peer: Option<Invocation>,
    setup: &Setup,
) -> Result<(Measured, Cell)> {
    const INTERPRETED: &[&str] = &["--tier", "interp"];
    eprint!("{name} ");
    let mut measured = Measured { name: name.into(), ..Measured::default() };
    let mut peer_cell = Cell::default();
    for round in 0..setup.runs {
        for (pair, pinned) in [(&mut measured.free, false), (&mut measured.pinned, true)] {
            pair.default.add(&command(&[]).pinned(pinned).run(&setup.scratch)?);
            // The interpreter can take seconds, and more runs would not change so clear a result.
            if round < setup.slow_runs || pair.ratio() > 0.5 {
                pair.interpreted.add(&command(INTERPRETED).pinned(pinned).run(&setup.scratch)?);
            }
        }
        measured.compilation.add(&command(&["--stats"]).run(&setup.scratch)?);
        if let Some(peer) = &peer {
            peer_cell.add(&peer.run(&setup.scratch)?);
        }
        eprint!(".");
    }
    eprintln!();
    Ok((measured, peer_cell))
}

/// The report, and a line for each limit that is passed.
fn judge(programs: &[Measured]) -> (String, Vec<String>) {
    let headings = ["program", "default", "interpreter", "ratio", "ratio on one core"];
    let mut rows = vec![markdown::row(headings.into_iter().chain(Compilation::HEADINGS))];
    let mut limits = vec![markdown::row(["measurement", "value", "limit"])];
    let mut misses = Vec::new();
    for program @ Measured { name, free, pinned, .. } in programs {
        let [default, interpreted] = [&free.default, &free.interpreted].map(|cell| format!("{:.3}", cell.median()));
        let times = [name.clone(), default, interpreted, times_as_long(free.ratio()), times_as_long(pinned.ratio())];
        let shares = Shares::of(&[&program.compilation]);
        rows.push(markdown::row(times.into_iter().chain(shares.entries())));
        for (pair, limit, place) in [(free, FREE_LIMIT, ""), (pinned, PINNED_LIMIT, " on one core")] {
            if pair.exceeds(limit) {
                misses.push(format!("{name} takes {} the interpreter's time{place}", times_as_long(pair.ratio())));
            }
        }
        if shares.longest_wait.is_some_and(|seconds| seconds > LONGEST_WAIT_LIMIT) {
            let [.., longest] = shares.entries();
            misses.push(format!("{name} waits {longest} at once"));
        }
        for &(peer, ratio, limit) in &program.targets {
            limits.push(vec![format!("{name} / {}", peer.title()), times_as_long(ratio), times_as_long(limit)]);
            if ratio > limit {
                misses.push(format!("{name} / {} is {}", peer.title(), times_as_long(ratio)));
            }
        }
    }

    let overall = Shares::of(&programs.iter().map(|program| &program.compilation).collect::<Vec<_>>());
    let [_, waited, longest] = overall.entries();
    if overall.waited.is_some_and(|share| share > WAITED_LIMIT) {
        misses.push(format!("the programs wait for {waited} of their time"));
    }
    let highest = |ratio: fn(&Measured) -> f64| times_as_long(programs.iter().map(ratio).fold(0.0, f64::max));
    let with_slack = |limit| format!("{} + {} ms", times_as_long(limit), SLACK * 1e3);
    limits.extend([
        vec!["highest ratio".into(), highest(|program| program.free.ratio()), with_slack(FREE_LIMIT)],
        vec!["highest ratio on one core".into(), highest(|program| program.pinned.ratio()), with_slack(PINNED_LIMIT)],
        vec!["waited, over all programs".into(), waited, format!("{}%", WAITED_LIMIT * 100.0)],
        vec!["longest wait".into(), longest, format!("{} ms", LONGEST_WAIT_LIMIT * 1e3)],
    ]);
    let times = markdown::section("Seconds with default flags and with `--tier interp`: medians", &rows);
    (times + &markdown::section("Limits", &limits), misses)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::Run;

    fn misses(free: [f64; 2], pinned: [f64; 2], statistics: &str) -> Vec<String> {
        let pair = |seconds: [f64; 2]| {
            let [default, interpreted] = seconds.map(|seconds| Cell { seconds: vec![seconds], peak_bytes: 0 });
            Pair { default, interpreted }
        };
        let mut program = Measured { name: "p".into(), free: pair(free), pinned: pair(pinned), ..Measured::default() };
        program.compilation.add(&Run { seconds: free[0], errors: statistics.into(), ..Run::default() });
        judge(&[program]).1
    }

    #[test]
    fn one_core_and_short_runs_are_given_more_room() {
        assert!(misses([0.003, 0.001], [1.15, 1.0], "").is_empty());
        assert_eq!(misses([1.15, 1.0], [1.0, 1.0], ""), ["p takes 1.15× the interpreter's time"]);
        assert_eq!(misses([1.0, 1.0], [1.25, 1.0], ""), ["p takes 1.25× the interpreter's time on one core"]);
    }

    #[test]
    fn waits_are_limited_singly_and_together() {
        assert_eq!(misses([1.0; 2], [1.0; 2], "waited: 11 ms\nlongest wait: 11 ms"), ["p waits 11.00 ms at once"]);
        let often = misses([1.0; 2], [1.0; 2], "waited: 60 ms\nlongest wait: 1 ms");
        assert_eq!(often, ["the programs wait for 6.0% of their time"]);
    }
}
