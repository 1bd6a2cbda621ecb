//! Looks for wrong answers and crashes in Counterpoint. `docs/testing.md` says how to run it.

mod campaign;
mod data;
mod expectation;
mod generate;
mod model;
mod modes;
mod mutate;
mod oracle;
mod real;
mod shrink;
mod worker;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Parser;

use campaign::{Campaign, Extent};
use oracle::{Case, Setting, Trial};

/// Looks for wrong answers and crashes, and shrinks what it finds.
#[derive(Parser)]
#[command(name = "cargo fuzz-suite")]
enum Command {
    /// Run generated programs in every mode, and require the same output and errors
    Programs {
        /// How many programs to run
        #[arg(long, default_value_t = 200_000)]
        count: u64,
        /// Run for this long instead
        #[arg(long, conflicts_with = "count")]
        seconds: Option<u64>,
        #[command(flatten)]
        campaign: Campaign,
    },
    /// Run the repository's tests, examples and benchmarks while the compiler decides at random
    Real {
        /// Only the programs whose paths contain this
        #[arg(default_value = "", hide_default_value = true)]
        filter: String,
        /// How many times to run each program, with other decisions
        #[arg(long, default_value_t = 20)]
        rounds: u64,
        #[command(flatten)]
        campaign: Campaign,
    },
    /// Feed mutated source to the lexer, parser, checker and formatter
    Frontend {
        /// How long to run
        #[arg(long, default_value_t = 1800)]
        seconds: u64,
        /// Run this many inputs, however long they take
        #[arg(long, conflicts_with = "seconds")]
        count: Option<u64>,
        #[command(flatten)]
        campaign: Campaign,
    },
    /// Read generated and damaged CSV, and compare the rows with a model
    Csv(DataCampaign),
    /// Read generated and jumbled command lines, and compare the flags with a model
    Flags(DataCampaign),
    /// Print the program that a seed generates
    Show { seed: u64 },
    /// Run a program of your own in every mode, and shrink it if they disagree
    Shrink {
        file: PathBuf,
        /// Chooses the tier switches and the compiler's decisions
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    #[command(hide = true)]
    Worker,
}

#[derive(clap::Args)]
struct DataCampaign {
    /// How long to run
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    /// Run this many inputs, however long they take
    #[arg(long, conflicts_with = "seconds")]
    count: Option<u64>,
    #[command(flatten)]
    campaign: Campaign,
}

impl DataCampaign {
    fn run(&self, case: fn(u64) -> Case) -> Result<bool> {
        self.campaign.run(self.count.map_or(Extent::Time(Duration::from_secs(self.seconds)), Extent::Cases), case)
    }
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Whether everything passed.
fn run(command: Command) -> Result<bool> {
    match command {
        Command::Programs { count, seconds, campaign } => {
            let extent = seconds.map(Duration::from_secs).map_or(Extent::Cases(count), Extent::Time);
            campaign.run(extent, |seed| Case::new(Trial::Agreement, seed, generate::program(seed)))
        }
        Command::Real { filter, rounds, campaign } => {
            let programs = real::RealPrograms::of_repository(&filter)?;
            campaign.run(Extent::Cases(programs.count().saturating_mul(rounds)), |seed| programs.case(seed))
        }
        Command::Frontend { seconds, count, campaign } => {
            let corpus = mutate::Corpus::of_repository()?;
            let extent = count.map_or(Extent::Time(Duration::from_secs(seconds)), Extent::Cases);
            campaign.run(extent, |seed| Case::new(Trial::Frontend, seed, corpus.mutant(seed)))
        }
        Command::Csv(campaign) => campaign.run(data::csv::case),
        Command::Flags(campaign) => campaign.run(data::flags::case),
        Command::Show { seed } => {
            print!("{}", oracle::tidy(generate::program(seed)));
            Ok(true)
        }
        Command::Shrink { file, seed } => {
            let source = std::fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            let setting = Setting::of_file(&std::path::absolute(file)?);
            campaign::replay(Case { trial: Trial::Agreement, seed, source, setting })
        }
        Command::Worker => worker::serve().map(|()| true),
    }
}
