//! One script and what it expects of itself. Each of these is a comment that ends its line:
//!
//! | Comment | Meaning |
//! | --- | --- |
//! | `% prints: TEXT` | the next line of standard output |
//! | `% error: 2303` | this error, on this line; several codes may follow each other |
//! | `% warning: 2304` | this warning, on this line |
//! | `% says: TEXT` | some message, note or hint contains the text |
//! | `% trace: inner, outer, <top level>` | the functions in the stack trace |
//! | `% exits: 3` | the exit status, if the script calls `exit` |
//! | `% stdin: TEXT` | a line of standard input |
//! | `% args: A B` | the script's arguments |
//! | `% flags: --max-heap 16M` | more flags for `run` |
//! | `% skip: gc-stress` | leaves out the modes with this flag, in which it would take too long |
//!
//! Any error or warning that is not marked fails the script, and so does any difference between modes.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

const MODES: &[&[&str]] = &[
    &["--tier", "interp"],
    &["--tier", "jit"],
    &["--jit-threshold", "2"],
    &["--jit-threshold", "5"],
    &["--jit-baseline", "--gc-stress"],
    &["--jit-baseline"],
    &["--tier", "interp", "--no-opt", "--check-values"],
    &["--tier", "interp", "--gc-stress"],
    &["--tier", "jit", "--gc-stress"],
];

pub struct Script {
    path: Option<PathBuf>,
    source: String,
}

impl Script {
    pub fn from_file(path: &Path) -> Self {
        let source = std::fs::read_to_string(path).expect("the script is text");
        Self { path: Some(path.canonicalize().expect("the script exists")), source }
    }

    pub fn from_text(source: String) -> Self {
        Self { path: None, source }
    }

    pub fn verify(&self) -> Result<(), String> {
        let asserts = ["prints", "error", "warning", "exits"].iter().any(|kind| self.marks(kind).next().is_some());
        if self.path.is_some() && !asserts {
            return Err("the script expects nothing".to_owned());
        }
        let compiles = !self.words("error").any(|code| code.starts_with(['1', '2']));
        let wanted = |mode: &&&[&str]| !self.words("skip").any(|flag| mode.contains(&&*format!("--{flag}")));
        let mut first_errors = None;
        for mode in MODES.iter().filter(wanted).take(if compiles { usize::MAX } else { 1 }) {
            let errors = self.verify_in(mode, compiles).map_err(|fault| format!("with {}: {fault}", mode.join(" ")))?;
            // How deep the stack gets, and where time or memory run out, is all that may differ.
            if !self.words("error").any(|code| code.starts_with("34")) {
                same("the errors of the first mode", &*first_errors.get_or_insert_with(|| errors.clone()), &errors)?;
            }
        }
        Ok(())
    }

    /// Gives the diagnostics.
    fn verify_in(&self, mode: &[&str], compiles: bool) -> Result<Vec<Value>, String> {
        let output = self.run(mode).map_err(|error| error.to_string())?;
        let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        let reports: Vec<Value> =
            stderr.lines().filter_map(|line| serde_json::from_str(line).ok()).filter(Value::is_object).collect();
        let checks = || {
            for severity in ["error", "warning"] {
                let marked = self.marks(severity).flat_map(|(line, codes)| {
                    codes.split_whitespace().map(move |code| format!("{code} on line {line}"))
                });
                let reported = reports.iter().filter(|report| report["severity"] == severity);
                same(
                    severity,
                    sorted(marked),
                    sorted(reported.map(|report| format!("{} on line {}", report["code"], report["line"]))),
                )?;
            }
            let printed = self.marks("prints").filter(|_| compiles).map(|(_, text)| text);
            same("output", printed.collect::<Vec<_>>(), stdout.lines().collect())?;
            let failed = self.marks("error").next().is_some();
            let status = self.words("exits").next().map_or(Some(failed.into()), |status| status.parse().ok());
            same("exit status", status, output.status.code())?;
            self.verify_details(&reports)
        };
        checks().map_err(|fault| format!("{fault}\n{stderr}")).map(|()| reports)
    }

    fn verify_details(&self, reports: &[Value]) -> Result<(), String> {
        let notes = reports.iter().flat_map(|report| report["notes"].as_array()).flatten();
        let texts: Vec<_> = reports
            .iter()
            .flat_map(|report| [&report["message"], &report["hint"]])
            .chain(notes)
            .filter_map(Value::as_str)
            .collect();
        if let Some((_, missing)) = self.marks("says").find(|(_, part)| !texts.iter().any(|text| text.contains(part))) {
            return Err(format!("nothing says {missing:?}"));
        }
        let frames = reports.iter().flat_map(|report| report["trace"].as_array()).flatten();
        let trace = frames.filter_map(|frame| frame["function"].as_str()).collect::<Vec<_>>().join(", ");
        self.marks("trace").try_for_each(|(_, expected)| same("trace", expected, &trace))
    }

    /// Runs it in a directory of its own, where it may write files.
    fn run(&self, mode: &[&str]) -> std::io::Result<std::process::Output> {
        let folder = tempfile::tempdir()?;
        let path = self.path.as_deref().unwrap_or(Path::new("example.cp"));
        if self.path.is_none() {
            std::fs::write(folder.path().join(path), &self.source)?;
        }
        // A binary for another processor is started through an emulator.
        let mut words =
            std::env::var_os("COUNTERPOINT_TEST_RUNNER").into_iter().chain([env!("CARGO_BIN_EXE_counterpoint").into()]);
        let mut command = Command::new(words.next().expect("there is a binary"));
        command
            .args(words)
            .args(["run", "--message-format", "json"])
            .args(mode)
            .args(self.words("flags"))
            .arg(path)
            .args(self.words("args"));
        let mut child =
            command.current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        if let Some(mut stdin) = child.stdin.take() {
            // The script need not read it all.
            _ = self.marks("stdin").try_for_each(|(_, line)| writeln!(stdin, "{line}"));
        }
        child.wait_with_output()
    }

    /// The line and text of each comment of a kind. A text ends where another such comment starts.
    fn marks(&self, kind: &str) -> impl Iterator<Item = (usize, &str)> {
        let marker = format!("% {kind}:");
        (1..).zip(self.source.lines()).filter_map(move |(number, line)| {
            let text = line.split_once(&marker)?.1;
            let others = ["% error:", "% warning:", "% says:", "% trace:"];
            let text =
                others.iter().filter_map(|other| text.find(other)).min().map_or(text, |end| text[..end].trim_end());
            Some((number, text.strip_prefix(' ').unwrap_or(text)))
        })
    }

    fn words(&self, kind: &str) -> impl Iterator<Item = &str> {
        self.marks(kind).flat_map(|(_, text)| text.split_whitespace())
    }
}

fn sorted(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, expected: T, found: T) -> Result<(), String> {
    if expected == found { Ok(()) } else { Err(format!("{what}: expected {expected:?}\n  but found {found:?}")) }
}
