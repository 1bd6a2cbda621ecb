//! What a run of the suite found, in the form that `--json` saves, and the statistics drawn from it.
//!
//! Runs saved by any release must still open, so a new field needs a default.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::column::Column;
use crate::compilation::Compilation;
use crate::process::Run;
use crate::workload::Group;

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
    #[serde(default)]
    pub group: Group,
    pub size: u64,
    pub in_means: bool,
    pub cells: BTreeMap<Column, Cell>,
    #[serde(default)]
    pub compilation: Compilation,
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
        median(&self.seconds)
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

    /// The groups that ran, in the order in which they are shown.
    pub fn groups(&self) -> impl Iterator<Item = Group> {
        Group::ALL.into_iter().filter(|&group| self.rows_in(group).next().is_some())
    }

    pub fn rows_in(&self, group: Group) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.group == group)
    }

    /// The geometric mean of [`Row::ratio`] over the group's workloads that ran in both columns.
    pub fn mean_ratio(&self, group: Group, column: Column, baseline: Column) -> Option<f64> {
        geometric_mean(self.rows_in(group).filter(|row| row.in_means).filter_map(|row| row.ratio(column, baseline)))
    }

    /// The column that the others are shown relative to: C, if it ran.
    pub fn baseline(&self) -> Option<Column> {
        self.versions.keys().next().copied()
    }
}

pub fn median(sorted: &[f64]) -> f64 {
    let count = sorted.len();
    if count == 0 { f64::NAN } else { (sorted[(count - 1) / 2] + sorted[count / 2]) / 2.0 }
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
            cell.add(&Run { seconds, peak_bytes: 3_000_000, ..Run::default() });
        }
        cell
    }

    /// Results in which Counterpoint takes `factor` times 2, 8 and 100 seconds, and C one second each.
    pub fn sample(factor: f64) -> Results {
        let row = |name: &str, seconds: f64, in_means| {
            let cells = [(Column::Gcc, cell(&[1.0])), (Column::Counterpoint, cell(&[seconds * factor]))];
            Row {
                name: name.into(),
                group: Group::Kernels,
                size: 1,
                in_means,
                cells: cells.into(),
                compilation: Compilation::default(),
            }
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
    fn a_run_saved_by_the_first_release_opens_whole() {
        let path = crate::package_directory().join("fixtures/saved_run_v1.json");
        let saved: serde_json::Value = serde_json::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
        let mut opened = serde_json::to_value(Results::load(&path).unwrap()).unwrap();
        for row in opened["rows"].as_array_mut().unwrap() {
            let row = row.as_object_mut().unwrap();
            assert_eq!(row.remove("group").unwrap(), "kernels");
            assert_eq!(row.remove("compilation").unwrap(), serde_json::json!([]));
        }
        assert_eq!(opened, saved);
    }

    #[test]
    fn the_mean_is_geometric_and_survives_saving() {
        let results: Results = serde_json::from_str(&serde_json::to_string(&sample(1.0)).unwrap()).unwrap();
        assert!((results.mean_ratio(Group::Kernels, Column::Counterpoint, Column::Gcc).unwrap() - 4.0).abs() < 1e-9);
        assert_eq!(results.mean_ratio(Group::Kernels, Column::Node, Column::Gcc), None);
    }
}
