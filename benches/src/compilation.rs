//! What the compiler cost in a run, as `counterpoint run --stats` reports it.

use serde::{Deserialize, Serialize};

use crate::process::Run;
use crate::results::median;

/// The runs of one program with `--stats`. They are apart from the timed runs, which have default flags.
#[derive(Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Compilation(Vec<Sample>);

/// All in seconds. A figure is missing if the executable is too old to print it.
#[derive(Serialize, Deserialize)]
struct Sample {
    seconds: f64,
    compiling: Option<f64>,
    waited: Option<f64>,
    longest_wait: Option<f64>,
}

impl Compilation {
    pub const HEADINGS: [&str; 3] = ["compiling", "waited", "longest wait"];

    pub fn add(&mut self, run: &Run) {
        let figure = |label: &str| {
            let line = run.errors.lines().rev().find_map(|line| line.trim().strip_prefix(label)?.strip_suffix("ms"))?;
            Some(line.trim().parse::<f64>().ok()? / 1e3)
        };
        let [compiling, waited, longest_wait] = ["compiling:", "waited:", "longest wait:"].map(figure);
        self.0.push(Sample { seconds: run.seconds, compiling, waited, longest_wait });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn median(&self, figure: fn(&Sample) -> Option<f64>) -> Option<f64> {
        let mut figures: Vec<_> = self.0.iter().map(figure).collect::<Option<_>>()?;
        figures.sort_by(f64::total_cmp);
        (!figures.is_empty()).then(|| median(&figures))
    }
}

/// The compiler's part in one program, or in several taken together.
pub struct Shares {
    /// The time spent compiling, on any thread, over the time that the process took.
    pub compiling: Option<f64>,
    /// The time that the program stood still for the compiler, over the same.
    pub waited: Option<f64>,
    /// The longest single wait in any run, in seconds.
    pub longest_wait: Option<f64>,
}

impl Shares {
    pub fn of(programs: &[&Compilation]) -> Self {
        let total = |figure| programs.iter().map(|program| program.median(figure)).sum::<Option<f64>>();
        let whole = total(|sample| Some(sample.seconds)).filter(|&seconds| seconds > 0.0);
        let waits = programs.iter().flat_map(|program| &program.0).filter_map(|sample| sample.longest_wait);
        Self {
            compiling: total(|sample| sample.compiling).zip(whole).map(|(part, whole)| part / whole),
            waited: total(|sample| sample.waited).zip(whole).map(|(part, whole)| part / whole),
            longest_wait: waits.reduce(f64::max),
        }
    }

    /// The entries of a table, under [`Compilation::HEADINGS`].
    pub fn entries(&self) -> [String; 3] {
        let percent = |share: f64| format!("{:.1}%", share * 100.0);
        let longest = self.longest_wait.map(|seconds| format!("{:.2} ms", seconds * 1e3));
        [self.compiling.map(percent), self.waited.map(percent), longest].map(|entry| entry.unwrap_or("-".into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compilation(seconds: f64, errors: &str) -> Compilation {
        let mut compilation = Compilation::default();
        compilation.add(&Run { seconds, errors: errors.into(), ..Run::default() });
        compilation
    }

    #[test]
    fn shares_are_of_the_total_time() {
        let short = compilation(0.1, "a table\n  compiling: 50.00 ms\n  waited: 10.00 ms\n  longest wait: 4.50 ms\n");
        let long = compilation(0.9, "compiling: 50.00 ms\nwaited: 0.00 ms\nlongest wait: 0.00 ms\n");
        assert_eq!(Shares::of(&[&short]).entries(), ["50.0%", "10.0%", "4.50 ms"]);
        assert_eq!(Shares::of(&[&short, &long]).entries(), ["10.0%", "1.0%", "4.50 ms"]);
    }

    #[test]
    fn a_figure_that_is_not_printed_is_a_dash() {
        assert_eq!(Shares::of(&[&compilation(0.1, "compiling: 1 ms\n")]).entries(), ["1.0%", "-", "-"]);
        assert_eq!(Shares::of(&[]).entries(), ["-", "-", "-"]);
    }
}
