//! Holds a run to what a model expects of it, however its input is cut into pieces. This runs in the worker.

use std::io::{self, Read};

use counterpoint::{Program, RunOptions, Streams};

use crate::expectation::Expectation;
use crate::oracle::{Case, Failure, Stage, Verdict};

/// Input that arrives a little at a time, as from a slow pipe.
struct Trickle<'a> {
    bytes: &'a [u8],
    random: fastrand::Rng,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The pieces shrink towards the end, so that a long input needs few reads.
        let length = self.random.usize(1..=8.max(self.bytes.len().saturating_sub(2000))).min(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

pub fn judge(program: &Program, case: &Case, expectation: &Expectation, stage: Stage) -> Verdict {
    let (bytes, mut options) = (&case.setting.stdin[..], RunOptions::default());
    options.arguments = case.setting.arguments.clone();
    let failure = |symptom: &str, detail: String| {
        let input = bytes.escape_ascii().to_string().replace(&" ".repeat(1000), "(1,000 spaces)");
        Failure::new(symptom, format!("{detail}\n-- arguments\n{:?}\n-- input\n{input}", case.setting.arguments))
    };

    stage("reading the data whole", "");
    let (whole, ending) = transcript(program, &options, bytes);
    if let Some(fault) = expectation.fault_in(&whole) {
        return Err(failure("the model disagrees", format!("{fault}\n-- got\n{whole}")));
    }
    stage("reading the data in pieces", "--check-values --gc-stress");
    (options.check_values, options.gc_stress) = (true, true);
    let (in_pieces, _) = transcript(program, &options, Trickle { bytes, random: fastrand::Rng::with_seed(case.seed) });
    // UTF-16 is guessed from as many bytes as have arrived, so the pieces may be refused for another reason.
    let is_guessed = whole.contains("looks like UTF-16") && matches!(expectation, Expectation::Orderly);
    if in_pieces != whole && !is_guessed {
        return Err(failure("the second reading disagrees", format!("-- whole\n{whole}\n-- in pieces\n{in_pieces}")));
    }
    let state = if matches!(expectation, Expectation::Orderly) { "damaged" } else { "modelled" };
    Ok(format!("{state}, and ended in {ending}"))
}

/// The transcript of a run, and its exit status or the code of its error.
fn transcript(program: &Program, options: &RunOptions, input: impl Read) -> (String, String) {
    let (mut output, mut error_output) = (Vec::new(), Vec::new());
    let (ending, message) =
        match program.run(options, Streams::new().stdin(input).stdout(&mut output).stderr(&mut error_output)) {
            Ok(status) => (format!("exit status {status}"), String::new()),
            Err(error) => (format!("error {}", error.code()), format!(": {}", error.message())),
        };
    (format!("{}{ending}{message}", String::from_utf8_lossy(&[output, error_output].concat())), ending)
}
