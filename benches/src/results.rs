//! What a run of the suite found, in the form that `--json` saves, and the statistics drawn from it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::column::Column;
use crate::process::Run;

#[derive(Default, Serialize, Deserialize)]
pub struct Results {
    pub machine: String,
    pub quick: bool,
    pub versions: BTreeMap<Column, String>,
    pub rows: Vec<Row>,
    pub figures: Vec<Figure>,
    pub failures: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub size: u64,
    pub in_means: bool,
    pub cells: BTreeMap<Column, Cell>,
}

/// The runs of one program.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cell {
    /// In ascending order.
    pub seconds: Vec<f64>,
    pub peak_bytes: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Figure {
    pub name: String,
    pub value: f64,
    pub unit: String,
}

impl Cell {
    pub fn add(&mut self, run: &Run) {
        self.seconds.insert(self.seconds.partition_point(|&seconds| seconds < run.seconds), run.seconds);
        self.peak_bytes = self.peak_bytes.max(run.peak_bytes);
    }

    pub fn median(&self) -> f64 {
        let count = self.seconds.len();
        if count == 0 { f64::NAN } else { (self.seconds[(count - 1) / 2] + self.seconds[count / 2]) / 2.0 }
    }

    /// Half the distance from the fastest run to the slowest, as a share of the median. One run has none.
    pub fn spread(&self) -> Option<f64> {
        let [fastest, .., slowest] = self.seconds[..] else { return None };
        Some((slowest - fastest) / 2.0 / self.median())
    }
}

impl Row {
    /// How many times as long `column` took as `baseline`.
    pub fn ratio(&self, column: Column, baseline: Column) -> Option<f64> {
        Some(self.cells.get(&column)?.median() / self.cells.get(&baseline)?.median())
    }
}

impl Results {
    pub fn load(path: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
        serde_json::from_str(&text).with_context(|| format!("{} does not hold saved results", path.display()))
    }

    pub fn fail(&mut self, name: &str, error: &anyhow::Error) {
        eprint!(" failed");
        self.failures.push(format!("{name}: {error:#}"));
    }

    /// The geometric mean of [`Row::ratio`] over the workloads that ran in both columns.
    pub fn mean_ratio(&self, column: Column, baseline: Column) -> Option<f64> {
        geometric_mean(self.rows.iter().filter(|row| row.in_means).filter_map(|row| row.ratio(column, baseline)))
    }

    /// The column that the others are shown relative to: C, if it ran.
    pub fn baseline(&self) -> Option<Column> {
        self.versions.keys().next().copied()
    }
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = ratios.fold((0, 0.0), |(count, sum), ratio| (count + 1, sum + ratio.ln()));
    (count > 0).then(|| (sum / f64::from(count)).exp())
}

#[cfg(test)]
pub mod tests {
    use super::*;

    fn cell(seconds: &[f64]) -> Cell {
        let mut cell = Cell::default();
        for &seconds in seconds {
            cell.add(&Run { seconds, peak_bytes: 3_000_000, output: String::new() });
        }
        cell
    }

    /// Results in which Counterpoint takes `factor` times 2, 8 and 100 seconds, and C one second each.
    pub fn sample(factor: f64) -> Results {
        let row = |name: &str, seconds: f64, in_means| {
            let cells = [(Column::Gcc, cell(&[1.0])), (Column::Counterpoint, cell(&[seconds * factor]))];
            Row { name: name.into(), size: 1, in_means, cells: cells.into() }
        };
        Results {
            versions: [(Column::Gcc, "gcc".into()), (Column::Counterpoint, "counterpoint".into())].into(),
            rows: vec![row("first", 2.0, true), row("second", 8.0, true), row("apart", 100.0, false)],
            ..Results::default()
        }
    }

    #[test]
    fn median_and_spread_ignore_the_order_of_runs() {
        assert_eq!(cell(&[3.0, 1.0, 2.0]).median(), 2.0);
        assert_eq!(cell(&[4.0, 1.0, 2.0, 9.0]).median(), 3.0);
        assert_eq!(cell(&[3.0, 1.0, 2.0]).spread(), Some(0.5));
        assert_eq!(cell(&[3.0]).spread(), None);
    }

    #[test]
    fn the_mean_is_geometric_and_survives_saving() {
        let results: Results = serde_json::from_str(&serde_json::to_string(&sample(1.0)).unwrap()).unwrap();
        assert!((results.mean_ratio(Column::Counterpoint, Column::Gcc).unwrap() - 4.0).abs() < 1e-9);
        assert_eq!(results.mean_ratio(Column::Node, Column::Gcc), None);
    }
}
