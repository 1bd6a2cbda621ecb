//! Runs the real binary in a directory of its own.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const TIERS: [&[&str]; 3] = [&["--tier", "interp"], &["--tier", "jit"], &["--jit-threshold", "2"]];

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        // A binary for another processor is started through an emulator.
        let mut words =
            std::env::var_os("COUNTERPOINT_TEST_RUNNER").into_iter().chain([env!("CARGO_BIN_EXE_counterpoint").into()]);
        let mut command = Command::new(words.next().unwrap());
        command
            .args(words)
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // The command need not read it all.
            scope.spawn(move || _ = stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap().into()
        })
    }
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Outcome {
    /// Standard output, of a command that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn fails_with(&self, status: i32, message: &str) {
        assert!(self.status == Some(status) && self.stderr.contains(message), "expected {message:?}: {self:#?}");
    }
}

/// Runs a source in each tier.
pub fn in_every_tier(source: &str, flags: &[&str]) -> [Outcome; 3] {
    TIERS.map(|tier| Sandbox::new().pipe(&[&["run"], tier, flags, &["-"]].concat(), source))
}

/// What `dump` shows of a source at one stage.
pub fn dump(stage: &str, source: &str) -> String {
    Sandbox::new().pipe(&["dump", "--emit", stage, "-"], source).success()
}
