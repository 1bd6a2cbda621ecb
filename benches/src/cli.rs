//! The command line: which measurements to make, and where their results go.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};

use crate::column::Column;
use crate::results::Results;
use crate::workload::{Group, WORKLOADS, Workload};
use crate::{Setup, chart, growth, package_directory, probes, suite, table, tiering};

/// The options that only a race against the peers can use.
const RACE_OPTIONS: [&str; 7] = ["columns", "profile", "no_slow", "json", "svg", "compare", "load"];

/// Times Counterpoint against its peers, once their outputs agree.
#[derive(Parser)]
#[command(name = "cargo bench-suite")]
struct Options {
    /// Run only the workloads, probes or growth cases whose name contains one of these
    filters: Vec<String>,
    /// Use small sizes: checks that everything runs and agrees, and measures little worth keeping
    #[arg(long)]
    quick: bool,
    /// Also run the held-out programs, which must never be profiled or tuned against
    #[arg(long)]
    held_out: bool,
    /// Instead, compare default flags with `--tier interp`, and fail if compiling does not pay
    #[arg(long, conflicts_with_all = RACE_OPTIONS)]
    tiering: bool,
    /// More programs for `--tiering`, run without arguments
    #[arg(long = "file", value_name = "FILE", num_args = 1.., requires = "tiering")]
    files: Vec<PathBuf>,
    /// Instead, try each built-in and each construct at two sizes, and fail if a cost grows out of proportion
    #[arg(long, conflicts_with_all = RACE_OPTIONS, conflicts_with_all = ["tiering", "held_out"])]
    growth: bool,
    /// The columns to run [default: all but `profile` and `rust`]
    #[arg(long, value_delimiter = ',')]
    columns: Vec<Column>,
    /// Add the `profile` column, which shows the cost of sampling
    #[arg(long)]
    profile: bool,
    /// Leave out the slow columns: our interpreter, Lua 5.4 and Python
    #[arg(long)]
    no_slow: bool,
    /// Runs of each program
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Runs of each program in the slow columns
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    slow_runs: u32,
    /// Measure this executable instead of building the release binary
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Save the results as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Draw the results as an SVG chart
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Show the change from results saved with `--json`
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
    /// Report results saved with `--json` instead of running anything
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,
}

impl Options {
    fn selects(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    /// Quick runs include the held-out programs, since agreement is no measurement.
    fn workloads(&self) -> Vec<&'static Workload> {
        let with_held_out = self.held_out || self.quick && !self.tiering;
        let wanted = WORKLOADS.iter().filter(|workload| with_held_out || workload.group != Group::HeldOut);
        wanted.filter(|workload| self.selects(workload.name)).collect()
    }

    /// Makes the scratch directory, and builds the release binary if it is `needed` and no other was named.
    fn set_up(&self, needed: bool) -> Result<Setup> {
        let target = target_directory()?;
        // A race of quick sizes is only for agreement, but short runs are a real test of tiering.
        let once = self.quick && !self.tiering;
        let setup = Setup {
            binary: self.binary.clone().unwrap_or_else(|| target.join("release/counterpoint")),
            scratch: target.join("bench-suite"),
            quick: self.quick,
            runs: if once { 1 } else { self.runs },
            slow_runs: if once { 1 } else { self.slow_runs },
        };
        fs::create_dir_all(&setup.scratch).with_context(|| format!("cannot create {}", setup.scratch.display()))?;
        if self.binary.is_none() && needed {
            build_release_binary()?;
        }
        Ok(setup)
    }

    fn wants(&self, column: Column) -> bool {
        let listed = self.columns.contains(&column);
        match column {
            Column::Profile => listed || self.profile,
            // It downloads crates that nothing else needs.
            Column::Rust => listed,
            _ => (listed || self.columns.is_empty()) && !(self.no_slow && column.is_slow()),
        }
    }
}

pub fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    if options.growth {
        let cases: Vec<_> = growth::cases().into_iter().filter(|case| options.selects(&case.name)).collect();
        ensure!(!cases.is_empty(), "no growth case matches");
        return growth::check(&cases, &options.set_up(true)?);
    }
    if options.tiering {
        let workloads = options.workloads();
        ensure!(!workloads.is_empty() || !options.files.is_empty(), "no workload matches");
        return tiering::check(&workloads, &options.files, &options.set_up(true)?);
    }
    let earlier = options.compare.as_deref().map(Results::load).transpose()?;
    let results = match &options.load {
        Some(path) => Results::load(path)?,
        None => measure(options)?,
    };
    print!("{}", table::report(&results));
    if let Some(earlier) = &earlier {
        print!("{}", table::comparison(earlier, &results));
    }
    if let Some(path) = &options.json {
        save(path, &serde_json::to_string_pretty(&results)?)?;
    }
    if let Some(path) = &options.svg {
        save(path, &chart::draw(&results))?;
    }
    ensure!(results.failures.is_empty(), "these failed:\n{}", results.failures.join("\n"));
    Ok(())
}

fn measure(options: &Options) -> Result<Results> {
    let workloads = options.workloads();
    let with_probes = options.wants(Column::Counterpoint);
    let probes: Vec<_> = probes::PROBES.iter().filter(|probe| with_probes && options.selects(probe.name)).collect();
    if workloads.is_empty() && probes.is_empty() {
        let listed = WORKLOADS.iter().filter(|workload| options.held_out || workload.group != Group::HeldOut);
        let names = listed.map(|workload| workload.name).chain(probes::PROBES.iter().map(|probe| probe.name));
        anyhow::bail!("nothing matches; the names are {}", names.collect::<Vec<_>>().join(", "));
    }

    let wanted: Vec<_> = Column::value_variants().iter().copied().filter(|&column| options.wants(column)).collect();
    let setup = options.set_up(wanted.iter().any(|column| column.is_ours()))?;

    let mut results = Results { machine: machine(), quick: options.quick, ..Results::default() };
    for column in wanted {
        match column.version(&setup) {
            Some(version) => drop(results.versions.insert(column, version)),
            None if column.is_ours() => anyhow::bail!("cannot run {}", setup.binary.display()),
            None => eprintln!("skipping {}: {}", column.title(), column.how_to_get()),
        }
    }
    let columns: Vec<_> = results.versions.keys().copied().collect();
    let steps = workloads.len() + probes.len();
    for (index, workload) in workloads.iter().enumerate() {
        eprint!("[{}/{steps}] {} ", index + 1, workload.name);
        match suite::measure(workload, &columns, &setup) {
            Ok(row) => results.rows.push(row),
            Err(error) => results.fail(workload.name, &error),
        }
        eprintln!();
    }
    for (index, probe) in probes.iter().enumerate() {
        eprint!("[{}/{steps}] {} ", workloads.len() + index + 1, probe.name);
        match (probe.measure)(&setup) {
            Ok(figures) => results.figures.extend(figures),
            Err(error) => results.fail(probe.name, &error),
        }
        eprintln!();
    }
    Ok(results)
}

/// Cargo's target directory, found from this executable so that `CARGO_TARGET_DIR` is respected.
fn target_directory() -> Result<PathBuf> {
    let executable = std::env::current_exe()?;
    Ok(executable.ancestors().nth(2).context("run this through `cargo bench-suite`")?.to_owned())
}

fn build_release_binary() -> Result<()> {
    let status = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(["build", "--release", "--bin", "counterpoint"])
        .current_dir(package_directory().join(".."))
        .status()
        .context("cannot start cargo")?;
    ensure!(status.success(), "the release build failed");
    Ok(())
}

fn machine() -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    format!("{processor}, {cores} cores, {}", std::env::consts::OS)
}

fn save(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}
