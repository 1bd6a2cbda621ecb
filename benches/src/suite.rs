//! Measures one workload in every column.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use crate::Setup;
use crate::column::Column;
use crate::compilation::Compilation;
use crate::process::{Invocation, Run};
use crate::results::{Cell, Row};
use crate::workload::Workload;

/// Runs the columns in turn, round after round, so that a busy spell on the machine touches them all.
pub fn measure(workload: &Workload, columns: &[Column], setup: &Setup) -> Result<Row> {
    let input = workload.input(setup.quick, &setup.scratch)?;
    let mut invocations = Vec::new();
    for &column in columns {
        let Some(invocation) = column.prepare(workload, setup)? else { continue };
        invocations.push((column, input.give(invocation), if column.is_slow() { setup.slow_runs } else { setup.runs }));
    }

    let mut tally = Tally::default();
    for round in 0..setup.runs.max(setup.slow_runs) {
        for (column, invocation, _) in invocations.iter().filter(|(_, _, runs)| round < *runs) {
            tally.add(*column, invocation.run(&setup.scratch).context(column.title())?)?;
            eprint!(".");
        }
    }

    let mut compilation = Compilation::default();
    if let Some(source) = workload.source("cp", &setup.scratch)?.filter(|_| columns.contains(&Column::Counterpoint)) {
        let invocation = input.give(Invocation::new(&setup.binary).args(["run", "--stats"]).args([source]));
        for _ in 0..setup.runs.min(3) {
            compilation.add(&invocation.run(&setup.scratch)?);
        }
    }
    Ok(Row {
        name: workload.name.into(),
        group: workload.group,
        size: workload.size(setup.quick),
        in_means: workload.reads.is_none(),
        cells: tally.cells,
        compilation,
    })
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
        let run = |output: &str| Run { output: output.into(), ..Run::default() };
        let mut tally = Tally::default();
        tally.add(Column::Gcc, run("42\n")).unwrap();
        tally.add(Column::Node, run("42\n")).unwrap();
        let error = tally.add(Column::Counterpoint, run("41\n")).unwrap_err();
        assert_eq!(error.to_string(), r#"Counterpoint printed "41\n", but gcc -O2 printed "42\n""#);
        assert_eq!(tally.cells.len(), 2);
    }
}
