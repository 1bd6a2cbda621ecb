//! Measures one workload in every column.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use crate::column::Column;
use crate::process::Run;
use crate::results::{Cell, Row};
use crate::workload::Workload;
use crate::{Setup, inputs};

/// Runs the columns in turn, round after round, so that a busy spell on the machine touches them all.
pub fn measure(workload: &Workload, columns: &[Column], setup: &Setup) -> Result<Row> {
    let size = workload.size(setup.quick);
    let input = workload.reads_json.then(|| inputs::json_lines(&setup.scratch, size)).transpose()?;
    let mut invocations = Vec::new();
    for &column in columns {
        let Some(invocation) = column.prepare(workload, setup)? else { continue };
        let invocation = match &input {
            Some(path) => invocation.reading(path.clone()),
            None => invocation.args([size.to_string()]),
        };
        invocations.push((column, invocation, if column.is_slow() { setup.slow_runs } else { setup.runs }));
    }

    let mut tally = Tally::default();
    for round in 0..setup.runs.max(setup.slow_runs) {
        for (column, invocation, _) in invocations.iter().filter(|(_, _, runs)| round < *runs) {
            tally.add(*column, invocation.run(&setup.scratch).context(column.title())?)?;
            eprint!(".");
        }
    }
    Ok(Row { name: workload.name.into(), size, in_means: !workload.reads_json, cells: tally.cells })
}

/// Collects runs, and refuses one whose output differs from the first.
#[derive(Default)]
struct Tally {
    first: Option<(Column, String)>,
    cells: BTreeMap<Column, Cell>,
}

impl Tally {
    fn add(&mut self, column: Column, run: Run) -> Result<()> {
        let (first, expected) = self.first.get_or_insert_with(|| (column, run.output.clone()));
        ensure!(!run.output.is_empty(), "{} printed nothing", column.title());
        ensure!(
            run.output == *expected,
            "{} printed {:?}, but {} printed {expected:?}",
            column.title(),
            run.output,
            first.title()
        );
        self.cells.entry(column).or_default().add(&run);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_counts_only_if_the_output_agrees() {
        let run = |output: &str| Run { seconds: 1.0, peak_bytes: 1, output: output.into() };
        let mut tally = Tally::default();
        tally.add(Column::Gcc, run("42\n")).unwrap();
        tally.add(Column::Node, run("42\n")).unwrap();
        let error = tally.add(Column::Counterpoint, run("41\n")).unwrap_err();
        assert_eq!(error.to_string(), r#"Counterpoint printed "41\n", but gcc -O2 printed "42\n""#);
        assert_eq!(tally.cells.len(), 2);
    }
}
