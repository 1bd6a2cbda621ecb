//! The growth check: ten times the size may cost at most [`LIMIT`] times the time and the memory.
//!
//! Each case runs at a trivial size, to find the fixed costs, which are subtracted; then at a scale that is raised until
//! its time can be measured; then at ten times that size. Times are processor time, so a busy machine matters little.

mod constructs;
mod library;
mod modules;

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use anyhow::{Result, ensure};

use crate::Setup;
use crate::markdown;
use crate::process::{Invocation, Run};

const LIMIT: f64 = 15.0;
/// The larger run is stopped at this ratio, since a quadratic case would take a hundred times as long.
const CUT_OFF: f64 = 30.0;
/// Smaller costs than these are mostly noise, so a ratio is never taken to less.
const MEASURABLE_SECONDS: f64 = 0.008;
const MEASURABLE_BYTES: f64 = 6e6;
/// A case is over the limit only if it is so this many times running.
const ATTEMPTS: usize = 3;
const TIME_OUT: Duration = Duration::from_secs(5);

/// The cases that may exceed the limit. `docs/performance.md` names each, with the reason and the way round.
const KNOWN: &[&str] = &[
    "list.insert, in the middle",
    "list.remove_at, from the middle",
    "string, prepended to",
    "string, appended to and cut back",
    "run: branches over many variables",
    "run: union of records",
    "run: warnings on one line",
];

pub struct Case {
    pub name: String,
    subject: Subject,
}

enum Subject {
    Library(library::Operation),
    Source(constructs::Construct),
}

#[derive(Clone, Copy)]
struct Scale {
    size: u64,
    /// How often a library operation is repeated. A source file is read once.
    repeats: u64,
}

impl Scale {
    const TRIVIAL: Scale = Scale { size: 10, repeats: 1 };

    fn tenfold(self) -> Self {
        Self { size: self.size * 10, ..self }
    }
}

pub fn cases() -> Vec<Case> {
    library::cases().chain(constructs::cases()).collect()
}

/// How many times as much a case cost at ten times `size`.
struct Growth {
    size: u64,
    time: f64,
    memory: f64,
}

impl Growth {
    fn between(size: u64, fixed: &Run, small: &Run, large: &Run) -> Self {
        let ratio = |cost: fn(&Run) -> f64, least: f64| {
            (cost(large) - cost(fixed)).max(least) / (cost(small) - cost(fixed)).max(least)
        };
        Self {
            size,
            time: if large.stopped { f64::INFINITY } else { ratio(|run| run.processor_seconds, MEASURABLE_SECONDS) },
            memory: ratio(|run| run.peak_bytes as f64, MEASURABLE_BYTES),
        }
    }

    fn worst(&self) -> f64 {
        self.time.max(self.memory)
    }
}

/// Prints the report. It is an error for a case to fail, or to exceed the limit without being known to.
pub fn check(cases: &[Case], setup: &Setup) -> Result<()> {
    let runner = Runner { binary: &setup.binary, directory: &setup.scratch.join("growth") };
    let mut rows = vec![markdown::row(["case", "size", "time", "memory", "verdict"])];
    let mut failures = Vec::new();
    for case in cases {
        let measured = if setup.quick {
            runner.finish(case, Scale::TRIVIAL).map(|_| None)
        } else {
            runner.measure(case).map(Some)
        };
        match measured {
            Ok(None) => {}
            Ok(Some(growth)) => {
                let [time, memory] = [growth.time, growth.memory].map(show);
                let verdict = match (growth.worst() > LIMIT, KNOWN.contains(&case.name.as_str())) {
                    (false, _) => "",
                    (true, true) => "known",
                    (true, false) => {
                        failures.push(format!("{}: {time} the time, {memory} the memory", case.name));
                        "too steep"
                    }
                };
                rows.push(vec![case.name.clone(), growth.size.to_string(), time, memory, verdict.into()]);
            }
            Err(error) => failures.push(format!("{}: {error:#}", case.name)),
        }
        eprint!(".");
    }
    eprintln!();
    print!("{}", markdown::section("The cost of ten times the size", &rows));
    println!("\n{} of {} cases passed.", cases.len() - failures.len(), cases.len());
    ensure!(failures.is_empty(), "these failed, or grew more than {LIMIT}×:\n{}", failures.join("\n"));
    Ok(())
}

fn show(ratio: f64) -> String {
    if ratio.is_finite() { format!("{ratio:.1}×") } else { format!("over {CUT_OFF}×") }
}

struct Runner<'a> {
    binary: &'a Path,
    /// Holds the files of one run.
    directory: &'a Path,
}

impl Runner<'_> {
    fn measure(&self, case: &Case) -> Result<Growth> {
        let fixed = self.fastest_of_two(case, Scale::TRIVIAL)?;
        let scale = self.calibrate(case, &fixed)?;
        let mut growth = self.compare(case, scale, &fixed)?;
        for _ in 1..ATTEMPTS {
            if growth.worst() > LIMIT && !KNOWN.contains(&case.name.as_str()) {
                growth = self.compare(case, scale, &fixed)?;
            }
        }
        // Operations are timed at sizes that fit the caches, and those are too small to show in the peak memory.
        if matches!(case.subject, Subject::Library(_)) && growth.worst() <= LIMIT {
            let scale = Scale { size: library::SIZE_FOR_MEMORY, repeats: 1 };
            let (small, large) = (self.finish(case, scale)?, self.finish(case, scale.tenfold())?);
            growth.memory = Growth::between(scale.size, &fixed, &small, &large).memory;
        }
        Ok(growth)
    }

    /// The first scale whose time can be measured, or else the largest that the case allows.
    fn calibrate(&self, case: &Case, fixed: &Run) -> Result<Scale> {
        let mut scale = match &case.subject {
            Subject::Library(_) => Scale { size: library::SIZE_FOR_TIME, repeats: 1 },
            Subject::Source(construct) => Scale { size: construct.largest.min(50), repeats: 1 },
        };
        loop {
            let seconds = self.finish(case, scale)?.processor_seconds - fixed.processor_seconds;
            let (knob, largest) = match &case.subject {
                Subject::Library(_) => (&mut scale.repeats, library::MOST_REPEATS),
                Subject::Source(construct) => (&mut scale.size, construct.largest),
            };
            if seconds >= MEASURABLE_SECONDS * 1.25 || *knob >= largest {
                return Ok(scale);
            }
            let factor = if seconds < MEASURABLE_SECONDS / 4.0 { 4 } else { 2 };
            *knob = largest.min(*knob * factor);
        }
    }

    fn compare(&self, case: &Case, scale: Scale, fixed: &Run) -> Result<Growth> {
        let small = self.finish(case, scale)?;
        let seconds = (small.processor_seconds - fixed.processor_seconds).max(MEASURABLE_SECONDS);
        let large =
            self.run(case, scale.tenfold(), Duration::from_secs_f64(fixed.processor_seconds + CUT_OFF * seconds))?;
        Ok(Growth::between(scale.size, fixed, &small, &large))
    }

    fn fastest_of_two(&self, case: &Case, scale: Scale) -> Result<Run> {
        let (first, second) = (self.finish(case, scale)?, self.finish(case, scale)?);
        Ok(if first.processor_seconds < second.processor_seconds { first } else { second })
    }

    fn finish(&self, case: &Case, scale: Scale) -> Result<Run> {
        let run = self.run(case, scale, TIME_OUT)?;
        ensure!(!run.stopped, "size {} took over {TIME_OUT:?}", scale.size);
        Ok(run)
    }

    fn run(&self, case: &Case, scale: Scale, limit: Duration) -> Result<Run> {
        fs::create_dir_all(self.directory)?;
        let invocation = case.subject.prepare(Invocation::new(self.binary), scale, self.directory)?;
        let run = invocation.stopping_after(limit).run(self.directory);
        fs::remove_dir_all(self.directory)?;
        let run = run?;
        // The REPL reports an error and carries on, so its status alone would not tell.
        let error = run.errors.lines().find(|line| line.starts_with("error"));
        ensure!(error.is_none(), "{}", error.unwrap_or_default());
        // What we hold would count towards the peak memory of the next run.
        Ok(Run { output: String::new(), errors: String::new(), ..run })
    }
}

impl Subject {
    /// Writes the files of one run into `directory`, and completes the command.
    fn prepare(&self, command: Invocation, scale: Scale, directory: &Path) -> io::Result<Invocation> {
        match self {
            Self::Library(operation) => operation.prepare(command, scale, directory),
            Self::Source(construct) => construct.prepare(command, scale.size, directory),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn growth(costs: [(f64, u64); 3]) -> Growth {
        let run = |(processor_seconds, megabytes): (f64, u64)| Run {
            processor_seconds,
            peak_bytes: megabytes * 1_000_000,
            ..Run::default()
        };
        let [fixed, small, large] = costs.map(run);
        Growth::between(1, &fixed, &small, &large)
    }

    #[test]
    fn fixed_costs_do_not_hide_a_steep_case() {
        let steep = growth([(1.0, 100), (1.25, 110), (6.0, 200)]);
        assert_eq!((steep.time, steep.memory), (20.0, 10.0));
        assert!(growth([(1.0, 100), (2.0, 110), (11.0, 400)]).worst() > LIMIT);
    }

    #[test]
    fn noise_is_not_growth() {
        assert!(growth([(0.002, 10), (0.002, 10), (0.006, 14)]).worst() < LIMIT);
    }

    #[test]
    fn names_are_unique_and_the_docs_explain_each_known_case() {
        let names: Vec<_> = cases().into_iter().map(|case| case.name).collect();
        assert_eq!(names.iter().collect::<std::collections::BTreeSet<_>>().len(), names.len());
        let docs = fs::read_to_string(crate::package_directory().join("../docs/performance.md")).unwrap();
        for known in KNOWN {
            assert!(names.iter().any(|name| name == known), "no case is named {known}");
            assert!(docs.contains(&format!("`{known}`")), "docs/performance.md does not explain `{known}`");
        }
    }
}
