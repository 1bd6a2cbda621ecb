//! Single figures that are not a race: start-up, the checker's speed, and memory use.

use anyhow::{Result, ensure};

use crate::column::Column;
use crate::process::Invocation;
use crate::results::{Cell, Figure};
use crate::{Setup, inputs, package_directory};

pub struct Probe {
    pub name: &'static str,
    pub measure: fn(&Setup) -> Result<Vec<Figure>>,
}

pub const PROBES: &[Probe] = &[
    Probe { name: "startup", measure: startup },
    Probe { name: "check", measure: check },
    Probe { name: "memory", measure: memory },
];

fn figure(name: impl Into<String>, value: f64, unit: &str) -> Figure {
    Figure { name: name.into(), value, unit: unit.into() }
}

fn script(name: &str, setup: &Setup) -> Invocation {
    Invocation::new(&setup.binary).args(["run"]).args([package_directory().join(format!("probes/{name}.cp"))])
}

/// Runs the invocations in turn, `rounds` times, and requires `output` of each run.
fn interleave(invocations: &[Invocation], rounds: u32, output: Option<&str>, setup: &Setup) -> Result<Vec<Cell>> {
    let mut cells = vec![Cell::default(); invocations.len()];
    for _ in 0..rounds {
        for (invocation, cell) in invocations.iter().zip(&mut cells) {
            let run = invocation.run(&setup.scratch)?;
            if let Some(expected) = output {
                ensure!(run.output.trim_end() == expected, "expected {expected:?}, but it printed {:?}", run.output);
            }
            cell.add(&run);
        }
    }
    eprint!(".");
    Ok(cells)
}

fn startup(setup: &Setup) -> Result<Vec<Figure>> {
    let mut invocations = vec![script("one_line", setup)];
    let mut names = vec!["one-line script".to_owned()];
    for (peer, source) in [(Column::Luajit, "probes/one_line.lua"), (Column::Bun, "probes/one_line.js")] {
        if peer.version(setup).is_some() {
            invocations.push(Invocation::new(peer.program(setup)).args([package_directory().join(source)]));
            names.push(format!("one-line script in {}", peer.title()));
        }
    }
    let cells = interleave(&invocations, if setup.quick { 1 } else { 200 }, Some("2"), setup)?;
    let named = names.into_iter().zip(cells);
    Ok(named.map(|(name, cell)| figure(name, cell.median() * 1e3, "ms")).collect())
}

fn check(setup: &Setup) -> Result<Vec<Figure>> {
    let units = if setup.quick { 10 } else { 1000 };
    let sources = [inputs::source(&setup.scratch, units)?, inputs::source(&setup.scratch, units * 10)?];
    let invocations = sources.each_ref().map(|(path, _)| Invocation::new(&setup.binary).args(["check"]).args([path]));
    let cells = interleave(&invocations, setup.runs, None, setup)?;
    let speed = |((_, lines), cell): (&(_, usize), &Cell)| {
        figure(format!("check of {lines} lines"), *lines as f64 / cell.median() / 1e3, "thousand lines/s")
    };
    let mut figures: Vec<_> = sources.iter().zip(&cells).map(speed).collect();
    figures.push(figure("check of ten times the source", cells[1].median() / cells[0].median(), "times as long"));
    Ok(figures)
}

fn memory(setup: &Setup) -> Result<Vec<Figure>> {
    let million: u64 = if setup.quick { 1000 } else { 1_000_000 };
    let peak = |name: &str, count: u64| -> Result<f64> {
        let count = count.to_string();
        let cells = interleave(&[script(name, setup).args([&count])], 1, Some(&count), setup)?;
        Ok(cells[0].peak_bytes as f64)
    };
    let (bytes, cycles) = (200 * million, 100 * million);
    // The difference between two sizes leaves out what the process costs anyway.
    let per_record = (peak("records", 11 * million)? - peak("records", million)?) / (10 * million) as f64;
    Ok(vec![
        figure(format!("peak for {bytes} `0 ... 255`, appended"), peak("bytes_appended", bytes)? / 1e6, "MB"),
        figure(format!("peak for {bytes} `0 ... 255`, filled"), peak("bytes_filled", bytes)? / 1e6, "MB"),
        figure("each `[x: float, y: float, tag?: 0 .. 100]` in a list", per_record, "bytes"),
        figure(format!("peak for {cycles} short-lived cycles"), peak("cycles", cycles)? / 1e6, "MB"),
    ])
}
