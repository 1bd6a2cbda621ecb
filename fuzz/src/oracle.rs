//! Decides whether Counterpoint handled one source correctly. This runs in the worker, where it may crash.

use std::fmt::Display;
use std::num::NonZeroU32;

use counterpoint::{CompileOptions, Diagnostic, Program, RunOptions, Severity, Streams, Tier};
use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::format;
use counterpoint_frontend::source::Sources;
use serde::{Deserialize, Serialize};

const PATH: &str = "case.cp";

#[derive(Serialize, Deserialize)]
pub struct Case {
    pub trial: Trial,
    /// Names the case, and chooses its tier switches.
    pub seed: u64,
    pub source: Vec<u8>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Trial {
    /// The source is a valid program, and must do the same in every mode.
    Agreement,
    /// The source is anything at all, and must be accepted or refused in good order.
    Frontend,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    /// What shrinking must preserve.
    pub symptom: String,
    pub detail: String,
}

/// For a case that passes, a few words on how it ended.
pub type Verdict = Result<String, Failure>;

/// Announces the work that comes next.
type Stage<'a> = &'a dyn Fn(&str);

impl Failure {
    pub fn new(symptom: impl Display, detail: impl Display) -> Self {
        Self { symptom: symptom.to_string(), detail: detail.to_string() }
    }
}

pub fn judge(case: &Case, stage: Stage) -> Verdict {
    stage("the checker");
    let compiled = Program::compile(PATH, case.source.as_slice(), &CompileOptions::default());
    let diagnostics = compiled.as_ref().map_or_else(Vec::as_slice, Program::warnings);
    stage("rendering diagnostics");
    // Rendering can panic too, so its result is wanted even where nobody reads it.
    let rendered: String = diagnostics.iter().take(20).map(|diagnostic| format!("{diagnostic}\n")).collect();
    let first_error = diagnostics.iter().find(|diagnostic| diagnostic.severity() == Severity::Error);
    stage("the formatter");
    check_formatter(&case.source)?;
    match (case.trial, &compiled, first_error) {
        (Trial::Agreement, Ok(program), _) => compare_modes(program, case.seed, stage),
        (Trial::Frontend, Ok(_), _) => Ok("compiled".into()),
        (Trial::Frontend, _, Some(error)) if !is_internal(error) => Ok(format!("refused with {}", error.name())),
        (_, _, error) => {
            Err(Failure::new(format!("does not compile: {}", error.map_or("", Diagnostic::message)), rendered))
        }
    }
}

fn is_internal(error: &Diagnostic) -> bool {
    error.code() == Code::Internal.number()
}

/// Everything that a run shows to its user.
#[derive(PartialEq)]
struct Behaviour {
    output: String,
    /// The exit status; or the error as it is displayed, with its code, message, place and trace.
    ending: String,
}

/// The modes to run in, with their command-line flags. The first is the simplest, and the others must match it.
fn modes(seed: u64) -> [(&'static str, String, RunOptions); 5] {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut threshold = || 1 + random.u32(..40).min(random.u32(..40));
    let (switch_at, stressed_switch_at) = (threshold(), threshold());
    let stressed_tier = [Tier::Jit, Tier::Auto, Tier::Interpreter][random.usize(..3)];
    let mode = |name, tier, threshold, adjust: fn(&mut RunOptions)| {
        let mut options = RunOptions::default();
        options.tier = tier;
        options.jit_threshold = NonZeroU32::new(threshold).filter(|_| tier == Tier::Auto);
        adjust(&mut options);
        (name, flags(&options), options)
    };
    [
        mode("the plain interpreter", Tier::Interpreter, 0, |options| options.optimise = false),
        mode("the checking mode", Tier::Interpreter, 0, |options| {
            (options.optimise, options.check_values) = (false, true)
        }),
        mode("the JIT", Tier::Jit, 0, |_| ()),
        mode("tier switching", Tier::Auto, switch_at, |_| ()),
        mode("collector stress", stressed_tier, stressed_switch_at, |options| options.gc_stress = true),
    ]
}

fn flags(options: &RunOptions) -> String {
    let tier = match options.jit_threshold {
        Some(threshold) => format!("--jit-threshold {threshold}"),
        None if options.tier == Tier::Jit => "--tier jit".into(),
        None => "--tier interp".into(),
    };
    let switches = [
        (!options.optimise, " --no-opt"),
        (options.check_values, " --check-values"),
        (options.gc_stress, " --gc-stress"),
    ];
    switches.into_iter().filter(|(is_set, _)| *is_set).fold(tier, |flags, (_, flag)| flags + flag)
}

fn compare_modes(program: &Program, seed: u64, stage: Stage) -> Verdict {
    let (mut reference, mut summary) = (None, String::new());
    for (name, flags, options) in modes(seed) {
        stage(name);
        let mut output = Vec::new();
        let result = program.run(&options, Streams::new().stdout(&mut output));
        let ending;
        (ending, summary) = match result {
            Ok(status) => (format!("exit status {status}"), "ran to the end".into()),
            Err(error) if is_internal(&error) => {
                return Err(Failure::new(format!("internal error in {name}"), format!("{flags}\n{error}")));
            }
            Err(error) => (error.to_string(), format!("ended in error {}", error.code())),
        };
        let behaviour = Behaviour { output: String::from_utf8_lossy(&output).into_owned(), ending };
        match &reference {
            None => reference = Some(behaviour),
            Some(expected) if *expected == behaviour => {}
            Some(expected) => {
                return Err(Failure::new(
                    format!("{name} disagrees"),
                    format!("{flags}\n{}", difference(expected, &behaviour)),
                ));
            }
        }
    }
    Ok(summary)
}

fn difference(expected: &Behaviour, actual: &Behaviour) -> String {
    let common = expected.output.lines().zip(actual.output.lines()).take_while(|(left, right)| left == right).count();
    let describe = |behaviour: &Behaviour| {
        format!(
            "output line {}: {}\n{}",
            common + 1,
            behaviour.output.lines().nth(common).unwrap_or("(none)"),
            behaviour.ending
        )
    };
    format!("-- expected\n{}\n-- got\n{}", describe(expected), describe(actual))
}

/// Formatting keeps the syntax tree, and formatting again changes nothing.
fn check_formatter(source: &[u8]) -> Result<(), Failure> {
    let mut sources = Sources::new();
    let Ok(file) = sources.add_bytes(PATH, source.to_vec()) else { return Ok(()) };
    let Ok(once) = format::format(&sources, file) else { return Ok(()) };
    if !format::same_tree(sources.text(file), &once) {
        return Err(Failure::new("formatting changes the program", once));
    }
    match formatted(&once) {
        Some(twice) if twice == once => Ok(()),
        twice => {
            Err(Failure::new("formatting is not idempotent", format!("{once}-- then\n{}", twice.unwrap_or_default())))
        }
    }
}

/// The text formatted, if it parses.
pub fn tidy(text: String) -> String {
    formatted(&text).unwrap_or(text)
}

fn formatted(text: &str) -> Option<String> {
    let mut sources = Sources::new();
    let file = sources.add(PATH, text);
    format::format(&sources, file).ok()
}
