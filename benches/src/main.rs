//! Compares Counterpoint with C, Node, Lua and Python on the programs in `workloads/`.

mod chart;
mod column;
mod inputs;
mod probes;
mod process;
mod results;
mod suite;
mod table;
mod workload;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};

use column::Column;
use results::Results;
use workload::WORKLOADS;

/// Times Counterpoint against its peers, once their outputs agree.
#[derive(Parser)]
#[command(name = "cargo bench-suite")]
struct Options {
    /// Run only the workloads and probes whose name contains one of these
    filters: Vec<String>,
    /// Use small sizes and one run: checks agreement, and measures nothing worth keeping
    #[arg(long)]
    quick: bool,
    /// The columns to run [default: all but `profile`]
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

/// What every measurement needs to know.
struct Setup {
    /// The `counterpoint` executable.
    binary: PathBuf,
    /// Where compiled twins and generated inputs go.
    scratch: PathBuf,
    quick: bool,
    runs: u32,
    slow_runs: u32,
}

impl Options {
    fn selects(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    fn wants(&self, column: Column) -> bool {
        let listed = self.columns.contains(&column);
        match column {
            Column::Profile => listed || self.profile,
            _ => (listed || self.columns.is_empty()) && !(self.no_slow && column.is_slow()),
        }
    }
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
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
    let workloads: Vec<_> = WORKLOADS.iter().filter(|workload| options.selects(workload.name)).collect();
    let with_probes = options.wants(Column::Counterpoint);
    let probes: Vec<_> = probes::PROBES.iter().filter(|probe| with_probes && options.selects(probe.name)).collect();
    if workloads.is_empty() && probes.is_empty() {
        let names = WORKLOADS.iter().map(|workload| workload.name).chain(probes::PROBES.iter().map(|probe| probe.name));
        anyhow::bail!("nothing matches; the names are {}", names.collect::<Vec<_>>().join(", "));
    }

    let wanted: Vec<_> = Column::value_variants().iter().copied().filter(|&column| options.wants(column)).collect();
    let target = target_directory()?;
    let setup = Setup {
        binary: options.binary.clone().unwrap_or_else(|| target.join("release/counterpoint")),
        scratch: target.join("bench-suite"),
        quick: options.quick,
        runs: if options.quick { 1 } else { options.runs },
        slow_runs: if options.quick { 1 } else { options.slow_runs },
    };
    fs::create_dir_all(&setup.scratch).with_context(|| format!("cannot create {}", setup.scratch.display()))?;
    if options.binary.is_none() && wanted.iter().any(|column| column.is_ours()) {
        build_release_binary()?;
    }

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

fn package_directory() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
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
