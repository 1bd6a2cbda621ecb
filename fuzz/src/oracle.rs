//! Decides whether Counterpoint handled one source correctly. This runs in the worker, where it may crash.

use std::fmt::Display;
use std::path::Path;

use counterpoint::{CompileOptions, Diagnostic, Program, Severity, Streams};
use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::format;
use counterpoint_frontend::source::Sources;
use serde::{Deserialize, Serialize};

use crate::expectation::Expectation;
use crate::model;
use crate::modes::Mode;

const PATH: &str = "case.cp";

#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    pub trial: Trial,
    /// Names the case, and chooses its tier switches and the compiler's decisions.
    pub seed: u64,
    pub source: Vec<u8>,
    pub setting: Setting,
}

/// What a program is given besides its source.
#[derive(Clone, Serialize, Deserialize)]
pub struct Setting {
    /// Imports are read relative to it.
    pub path: String,
    pub arguments: Vec<String>,
    pub stdin: Vec<u8>,
    pub max_heap: Option<usize>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Trial {
    /// The source is a valid program, and must do the same in every mode.
    Agreement,
    /// The source is a valid program that may run long, and must do the same whatever the compiler decides.
    Decisions,
    /// The source is anything at all, and must be accepted or refused in good order.
    Frontend,
    /// The source is a valid program, and must make of its input and arguments what a model did.
    Model(Expectation),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    /// What shrinking must preserve.
    pub symptom: String,
    pub detail: String,
}

/// For a case that passes, a few words on how it ended.
pub type Verdict = Result<String, Failure>;

/// Announces the work that comes next, and the flags that would repeat it.
pub type Stage<'a> = &'a dyn Fn(&str, &str);

impl Case {
    /// A case that needs nothing but its source.
    pub fn new(trial: Trial, seed: u64, source: impl Into<Vec<u8>>) -> Self {
        Self { trial, seed, source: source.into(), setting: Setting::of_file(Path::new(PATH)) }
    }

    pub fn with_source(&self, source: impl Into<Vec<u8>>) -> Self {
        Self { source: source.into(), trial: self.trial.clone(), setting: self.setting.clone(), seed: self.seed }
    }
}

impl Setting {
    pub fn of_file(path: &Path) -> Self {
        Self { path: path.display().to_string(), arguments: Vec::new(), stdin: Vec::new(), max_heap: None }
    }
}

impl Failure {
    pub fn new(symptom: impl Display, detail: impl Display) -> Self {
        Self { symptom: symptom.to_string(), detail: detail.to_string() }
    }
}

pub fn judge(case: &Case, stage: Stage) -> Verdict {
    stage("the checker", "");
    let compiled = Program::compile(&case.setting.path, case.source.as_slice(), &CompileOptions::default());
    let diagnostics = compiled.as_ref().map_or_else(Vec::as_slice, Program::warnings);
    stage("rendering diagnostics", "");
    // Rendering can panic too, so its result is wanted even where nobody reads it.
    let rendered: String = diagnostics.iter().take(20).map(|diagnostic| format!("{diagnostic}\n")).collect();
    let first_error = diagnostics.iter().find(|diagnostic| diagnostic.severity() == Severity::Error);
    stage("the formatter", "");
    check_formatter(&case.source)?;
    match (&case.trial, &compiled, first_error) {
        (Trial::Agreement, Ok(program), _) => compare(program, &case.setting, &Mode::all(case.seed), stage),
        (Trial::Decisions, Ok(program), _) => {
            compare(program, &case.setting, &Mode::random_decisions(case.seed), stage)
        }
        (Trial::Model(expectation), Ok(program), _) => model::judge(program, case, expectation, stage),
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
    error_output: String,
    /// The exit status; or the error as it is displayed, with its code, message, place and trace.
    ending: String,
    summary: String,
}

/// Requires each mode to behave as the reference does.
fn compare(program: &Program, setting: &Setting, modes: &[Mode], stage: Stage) -> Verdict {
    let expected = observe(program, setting, &Mode::reference(), stage)?;
    for mode in modes {
        let actual = observe(program, setting, mode, stage)?;
        if actual == expected {
            continue;
        }
        if observe(program, setting, &Mode::reference(), stage)? != expected {
            return Ok("differed from one run to the next, and could not be compared".into());
        }
        let detail = format!("{}\n{}", mode.flags(), difference(&expected, &actual));
        return Err(Failure::new(format!("{} disagrees", mode.name), detail));
    }
    Ok(expected.summary)
}

fn observe(program: &Program, setting: &Setting, mode: &Mode, stage: Stage) -> Result<Behaviour, Failure> {
    stage(mode.name, &mode.flags());
    let mut options = mode.options.clone();
    (options.arguments, options.max_heap) = (setting.arguments.clone(), setting.max_heap);
    let (mut output, mut error_output) = (Vec::new(), Vec::new());
    let streams = Streams::new().stdin(setting.stdin.as_slice()).stdout(&mut output).stderr(&mut error_output);
    let (ending, summary) = match program.run(&options, streams) {
        Ok(status) => (format!("exit status {status}"), "ran to the end".into()),
        Err(error) if is_internal(&error) => {
            return Err(Failure::new(format!("internal error in {}", mode.name), format!("{}\n{error}", mode.flags())));
        }
        // Where the stack or the heap runs out depends on the tier.
        Err(error) if error.name() == "LimitError" => (error.code().to_string(), "reached a limit".into()),
        Err(error) => (error.to_string(), format!("ended in error {}", error.code())),
    };
    let [output, error_output] = [output, error_output].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Behaviour { output, error_output, ending, summary })
}

fn difference(expected: &Behaviour, actual: &Behaviour) -> String {
    let common = expected.output.lines().zip(actual.output.lines()).take_while(|(left, right)| left == right).count();
    let describe = |behaviour: &Behaviour| {
        format!(
            "output line {}: {}\n{}{}",
            common + 1,
            behaviour.output.lines().nth(common).unwrap_or("(none)"),
            behaviour.error_output,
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
