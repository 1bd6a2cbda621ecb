//! Runs many cases, keeps count, and shrinks and reports those that fail.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::oracle::{self, Case, Failure, Trial};
use crate::shrink::shrink;
use crate::worker::Worker;

/// A case that takes longer has hung. Far above what any case needs, so that a busy machine fails none.
const PATIENCE: Duration = Duration::from_secs(120);
/// A cut may make a loop endless, so candidates get less time.
const SHRINKING_PATIENCE: Duration = Duration::from_secs(1);
/// Shrinking settles for what it has after this long.
const SHRINKING_TIME: Duration = Duration::from_secs(40);
const PROGRESS_INTERVAL: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
pub struct Campaign {
    /// The seed of the first case; each next case adds one
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Worker processes
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Stop after this many failures
    #[arg(long, default_value_t = 10)]
    max_failures: u64,
    /// Report failures as they are
    #[arg(long)]
    no_shrink: bool,
    /// Also save each failure in this directory
    #[arg(long, value_name = "DIRECTORY")]
    save: Option<PathBuf>,
}

#[derive(Clone, Copy)]
pub enum Extent {
    Cases(u64),
    Time(Duration),
}

#[derive(Default)]
struct Tally {
    /// How many cases passed, by how they ended.
    endings: BTreeMap<String, u64>,
    /// How many failed, by symptom.
    symptoms: BTreeMap<String, u64>,
    reported: Duration,
}

impl Tally {
    fn failures(&self) -> u64 {
        self.symptoms.values().sum()
    }

    fn summary(&self, elapsed: Duration) -> String {
        let cases = self.endings.values().sum::<u64>() + self.failures();
        format!("{cases} cases in {:.1} s, {} failed", elapsed.as_secs_f64(), self.failures())
    }
}

impl Campaign {
    /// Whether every case passed.
    pub fn run(&self, extent: Extent, case: impl Fn(u64) -> Case + Sync) -> Result<bool> {
        let (start, next, tally) = (Instant::now(), AtomicU64::new(0), Mutex::new(Tally::default()));
        let tally = || tally.lock().expect("no job panics");
        let job = || -> Result<()> {
            let mut worker = Worker::default();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let is_over = match extent {
                    Extent::Cases(count) => index >= count,
                    Extent::Time(limit) => start.elapsed() >= limit,
                };
                if is_over || tally().failures() >= self.max_failures {
                    return Ok(());
                }
                let case = case(self.seed.wrapping_add(index));
                match worker.judge(&case, PATIENCE)? {
                    Ok(ending) => *tally().endings.entry(ending).or_default() += 1,
                    Err(failure) => {
                        *tally().symptoms.entry(failure.symptom.clone()).or_default() += 1;
                        self.report(&mut worker, case, failure)?;
                    }
                }
                let mut tally = tally();
                if start.elapsed() > tally.reported + PROGRESS_INTERVAL {
                    tally.reported = start.elapsed();
                    eprintln!("{}", tally.summary(tally.reported));
                }
            }
        };
        std::thread::scope(|scope| {
            let jobs: Vec<_> = (0..self.jobs).map(|_| scope.spawn(job)).collect();
            jobs.into_iter().try_for_each(|job| job.join().expect("no job panics"))
        })?;

        let tally = tally();
        println!("{}", tally.summary(start.elapsed()));
        tally.endings.iter().for_each(|(ending, count)| println!("{count:>9} {ending}"));
        tally.symptoms.iter().for_each(|(symptom, count)| println!("{count:>9} FAILED: {symptom}"));
        Ok(tally.failures() == 0)
    }

    fn report(&self, worker: &mut Worker, case: Case, failure: Failure) -> Result<()> {
        // What a model expects holds only of the case as it was made.
        let keeps_whole = self.no_shrink || matches!(case.trial, Trial::Model(_));
        let (case, failure) = if keeps_whole { (case, failure) } else { minimise(worker, case, failure)? };
        print(&case, &failure);
        let Some(directory) = &self.save else { return Ok(()) };
        let path = directory.join(format!("{}.cp", case.seed));
        let saved = std::fs::create_dir_all(directory).and_then(|()| std::fs::write(&path, &case.source));
        saved.with_context(|| format!("cannot write {}", path.display()))
    }
}

/// Judges one case, and shrinks it if it fails. Whether it passed.
pub fn replay(case: Case) -> Result<bool> {
    let mut worker = Worker::default();
    let verdict = worker.judge(&case, PATIENCE)?;
    match verdict.clone() {
        Ok(ending) => println!("every mode agrees: it {ending}"),
        Err(failure) => {
            let (case, failure) = minimise(&mut worker, case, failure)?;
            print(&case, &failure);
        }
    }
    Ok(verdict.is_ok())
}

fn print(case: &Case, failure: &Failure) {
    let source = String::from_utf8_lossy(&case.source);
    let Failure { symptom, detail } = failure;
    println!("==== seed {}, {}: {symptom}\n{detail}\n----\n{}\n", case.seed, case.setting.path, source.trim_end());
}

/// The smallest case found that fails with the same symptom.
fn minimise(worker: &mut Worker, case: Case, failure: Failure) -> Result<(Case, Failure)> {
    let (trial, source) = (case.trial.clone(), case.source.clone());
    let (mut best, start) = ((case, failure), Instant::now());
    let mut still_fails = |source: &[u8]| -> Result<bool> {
        let candidate = best.0.with_source(source);
        match worker.judge(&candidate, SHRINKING_PATIENCE)? {
            Err(failure) if failure.symptom == best.1.symptom => best = (candidate, failure),
            _ => return Ok(false),
        }
        Ok(true)
    };
    let small = shrink(source, |source| Ok(start.elapsed() < SHRINKING_TIME && still_fails(source)?))?;
    if let (Trial::Agreement | Trial::Decisions, Ok(text)) = (trial, String::from_utf8(small))
        && worker.judge(&Case::new(Trial::Frontend, 0, text.clone()), PATIENCE)?.is_ok()
    {
        // The formatter has just survived this text in the worker, so it can run here.
        let tidy = best.0.with_source(oracle::tidy(text));
        if let Err(failure) = worker.judge(&tidy, PATIENCE)?
            && failure.symptom == best.1.symptom
        {
            return Ok((tidy, failure));
        }
    }
    Ok(best)
}
