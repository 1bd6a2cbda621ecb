//! The flags that several commands have in common.

use std::num::NonZeroU32;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use counterpoint_ir::opt::Pass;
use serde::{Deserialize, Serialize};

use crate::options::{CompileOptions, RunOptions, Testing, Tier};
use crate::permission::Permission;

#[derive(Clone, Copy, Default, ValueEnum)]
enum TierName {
    /// Interpret, and compile what gets hot
    #[default]
    Auto,
    /// Only interpret
    Interp,
    /// Compile everything before it first runs
    Jit,
}

#[derive(Clone, Copy, ValueEnum, Serialize, Deserialize)]
enum PermissionName {
    /// Reading files and folders; importing a file is still allowed
    Read,
    /// Making, changing and removing them
    Write,
    /// Reading environment variables
    Env,
    /// Running other programs
    Run,
}

#[derive(Args, Default, Serialize, Deserialize)]
pub struct PermissionFlags {
    /// Make any call that needs this error 3503; may be repeated, or be a list with commas
    #[arg(long, value_enum, value_name = "PERMISSION", value_delimiter = ',')]
    deny: Vec<PermissionName>,
}

#[derive(Args)]
pub struct StrictnessFlags {
    /// Treat warnings as errors, lints aside
    #[arg(long)]
    deny_warnings: bool,
    /// Treat lints as errors
    #[arg(long)]
    deny_lints: bool,
}

#[derive(Args, Default)]
pub struct EngineFlags {
    /// How code is executed
    #[arg(long, value_enum, default_value_t)]
    tier: TierName,
    /// The calls or loop iterations that make code hot
    #[arg(long, value_name = "N")]
    jit_threshold: Option<u32>,
    /// The most memory that the heap may take, such as 256M or 2G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_heap: Option<usize>,
    /// Stop the program with error 3403 after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    permissions: PermissionFlags,
    #[command(flatten)]
    optimiser: OptimiserFlags,
    /// Collect garbage at almost every allocation, to test the runtime
    #[arg(long)]
    gc_stress: bool,
    /// Check every value against its static type, to test the runtime
    #[arg(long)]
    check_values: bool,
    /// Take the compiler's decisions at random, to test the runtime
    #[arg(long, hide = true, value_name = "SEED")]
    jit_chaos: Option<u64>,
    /// Run only baseline code, to test the runtime
    #[arg(long, hide = true)]
    jit_baseline: bool,
    /// Make every optimisation fail, to test the runtime
    #[arg(long, hide = true)]
    jit_fail: bool,
}

#[derive(Args, Default)]
pub struct OptimiserFlags {
    /// Switch off the optimiser
    #[arg(long)]
    no_opt: bool,
    /// Switch off one pass of the optimiser; may be repeated
    #[arg(long, value_name = "NAME", value_parser = pass_parser())]
    no_pass: Vec<Pass>,
}

impl From<PermissionName> for Permission {
    fn from(name: PermissionName) -> Self {
        match name {
            PermissionName::Read => Self::Read,
            PermissionName::Write => Self::Write,
            PermissionName::Env => Self::Env,
            PermissionName::Run => Self::Run,
        }
    }
}

impl PermissionFlags {
    pub fn denied(&self) -> Vec<Permission> {
        self.deny.iter().map(|&name| name.into()).collect()
    }
}

impl StrictnessFlags {
    pub fn options(&self) -> CompileOptions {
        CompileOptions { deny_warnings: self.deny_warnings, deny_lints: self.deny_lints, ..CompileOptions::default() }
    }
}

impl EngineFlags {
    pub fn options(&self) -> RunOptions {
        let base = self.optimiser.options();
        RunOptions {
            tier: match self.tier {
                TierName::Auto => Tier::Auto,
                TierName::Interp => Tier::Interpreter,
                TierName::Jit => Tier::Jit,
            },
            jit_threshold: self.jit_threshold.map(|count| NonZeroU32::new(count).unwrap_or(NonZeroU32::MIN)),
            max_heap: self.max_heap,
            timeout: self.timeout,
            deny: self.permissions.denied(),
            gc_stress: self.gc_stress,
            check_values: self.check_values,
            testing: Testing {
                chaos: self.jit_chaos,
                baseline_only: self.jit_baseline,
                must_fail: self.jit_fail,
                ..base.testing
            },
            ..base
        }
    }
}

impl OptimiserFlags {
    pub fn options(&self) -> RunOptions {
        let testing = Testing { disabled_passes: self.no_pass.clone(), ..Testing::default() };
        RunOptions { optimise: !self.no_opt, testing, ..RunOptions::default() }
    }
}

fn pass_parser() -> impl TypedValueParser<Value = Pass> {
    PossibleValuesParser::new(Pass::ALL.iter().map(|pass| pass.name()))
        .try_map(|name| Pass::from_name(&name).ok_or("there is no such pass"))
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let bytes = number.parse::<f64>().ok().zip(shift).map(|(number, shift)| number * f64::from(1 << shift));
    bytes.filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as usize).ok_or("expected a size such as 256M or 2G")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number of seconds, such as 10 or 0.5")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_units() {
        assert_eq!(["4096", "64k", "256M", "1.5GB"].map(parse_size), [Ok(4096), Ok(1 << 16), Ok(1 << 28), Ok(3 << 29)]);
        assert!(["", "M", "-1M", "0", "2X", "nan"].into_iter().all(|text| parse_size(text).is_err()));
    }

    #[test]
    fn a_timeout_is_positive_and_finite() {
        assert_eq!(parse_seconds("0.25"), Ok(Duration::from_millis(250)));
        assert!(["0", "-1", "inf", "soon"].into_iter().all(|text| parse_seconds(text).is_err()));
    }
}
