//! Results as Markdown, padded so that it reads well in a terminal too.

use crate::column::Column;
use crate::results::{Cell, Results, Row, geometric_mean};

/// The comparisons worth a sentence: a column, and the one that it is measured against.
const HEADLINES: [(Column, Column); 6] = [
    (Column::Counterpoint, Column::Gcc),
    (Column::Node, Column::Counterpoint),
    (Column::Luajit, Column::Counterpoint),
    (Column::Python, Column::Counterpoint),
    (Column::Interp, Column::Lua),
    (Column::Profile, Column::Counterpoint),
];

pub fn report(results: &Results) -> String {
    let mut text = format!("{}\n", results.machine);
    let peers = results.versions.iter().filter(|(column, _)| !matches!(column, Column::Interp | Column::Profile));
    text.extend(peers.map(|(column, version)| format!("- {}: {version}\n", column.title())));
    if results.quick {
        text += "\nQuick mode: the sizes are too small for these figures to mean anything.\n";
    }
    if let Some(baseline) = results.baseline().filter(|_| !results.rows.is_empty()) {
        let mut times = grid(results, |row, column| row.cells.get(&column).map(time));
        times.push(line(results, "geometric mean", |column| results.mean_ratio(column, baseline).map(times_as_long)));
        text += &section("Seconds for the whole process: median ± half the range", &times);
        let peak =
            |row: &Row, column| row.cells.get(&column).map(|cell| format!("{:.1}", cell.peak_bytes as f64 / 1e6));
        text += &section("Peak memory in MB", &grid(results, peak));
        text += &section("Time ratios", &headlines(results));
    }
    let mut figures = vec![vec!["measurement".into(), "value".into(), "unit".into()]];
    let rows = results.figures.iter();
    figures.extend(rows.map(|figure| vec![figure.name.clone(), format!("{:.2}", figure.value), figure.unit.clone()]));
    text + &section("Other figures", &figures)
}

/// How each time changed, for the workloads that ran at the same size in both.
pub fn comparison(earlier: &Results, now: &Results) -> String {
    let ratio = |row: &Row, column| {
        let before = earlier.rows.iter().find(|before| before.name == row.name && before.size == row.size)?;
        Some(row.cells.get(&column)?.median() / before.cells.get(&column)?.median())
    };
    let change = |ratio: f64| format!("{:+.1}%", (ratio - 1.0) * 100.0);
    let mut rows = grid(now, |row, column| ratio(row, column).map(change));
    rows.push(line(now, "geometric mean", |column| {
        geometric_mean(now.rows.iter().filter(|row| row.in_means).filter_map(|row| ratio(row, column))).map(change)
    }));
    let mut figures = vec![vec!["measurement".into(), "change".into()]];
    figures.extend(now.figures.iter().filter_map(|figure| {
        let before = earlier.figures.iter().find(|before| before.name == figure.name)?;
        Some(vec![format!("{}, {}", figure.name, figure.unit), change(figure.value / before.value)])
    }));
    section("Change in time since the saved run", &rows) + &section("Change in the other figures", &figures)
}

fn headlines(results: &Results) -> Vec<Vec<String>> {
    let mut rows = vec![["ratio", "over", "value", "lowest", "highest"].map(String::from).into()];
    for (column, baseline) in HEADLINES {
        let title = format!("{} / {}", column.title(), baseline.title());
        let ratios = |in_means| {
            let rows = results.rows.iter().filter(move |row| row.in_means == in_means);
            rows.filter_map(move |row| Some((row.ratio(column, baseline)?, &row.name)))
        };
        if let Some(mean) = results.mean_ratio(column, baseline) {
            let mut sorted: Vec<_> = ratios(true).collect();
            sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
            let [lowest, highest] =
                [sorted[0], sorted[sorted.len() - 1]].map(|(ratio, name)| format!("{name} {}", times_as_long(ratio)));
            rows.push(vec![title.clone(), "geometric mean".into(), times_as_long(mean), lowest, highest]);
        }
        let apart = |(ratio, name): (f64, &String)| {
            vec![title.clone(), name.clone(), times_as_long(ratio), String::new(), String::new()]
        };
        rows.extend(ratios(false).map(apart));
    }
    rows
}

fn time(cell: &Cell) -> String {
    let spread = cell.spread().map_or(String::new(), |spread| format!(" ±{:2.0}%", spread * 100.0));
    format!("{:.3}{spread}", cell.median())
}

fn times_as_long(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

/// A heading row, and a row for each workload.
fn grid(results: &Results, entry: impl Fn(&Row, Column) -> Option<String>) -> Vec<Vec<String>> {
    let mut rows = vec![line(results, "workload", |column| Some(column.title().into()))];
    rows.extend(results.rows.iter().map(|row| {
        let name = if row.in_means { row.name.clone() } else { format!("{} (not in means)", row.name) };
        line(results, &name, |column| entry(row, column))
    }));
    rows
}

fn line(results: &Results, name: &str, entry: impl Fn(Column) -> Option<String>) -> Vec<String> {
    let ran = results.versions.keys().filter(|column| results.rows.iter().any(|row| row.cells.contains_key(column)));
    std::iter::once(name.into()).chain(ran.map(|&column| entry(column).unwrap_or_default())).collect()
}

/// A titled table whose first row is its heading; nothing if that is its only row.
fn section(title: &str, rows: &[Vec<String>]) -> String {
    let [heading, body @ ..] = rows else { return String::new() };
    if body.is_empty() {
        return String::new();
    }
    let width = |index: usize| rows.iter().map(|row| row[index].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..heading.len()).map(width).collect();
    let render = |row: &Vec<String>| {
        let pad = |(index, (entry, &width)): (usize, (&String, &usize))| {
            if index == 0 { format!("| {entry:<width$} |") } else { format!(" {entry:>width$} |") }
        };
        row.iter().zip(&widths).enumerate().map(pad).collect::<String>() + "\n"
    };
    let dashes = |(index, &width): (usize, &usize)| "-".repeat(width - 1) + if index == 0 { "-" } else { ":" };
    let rule = widths.iter().enumerate().map(dashes).collect();
    format!("\n{title}\n\n") + &[heading, &rule].into_iter().chain(body).map(render).collect::<String>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::tests::sample;

    fn squeeze(text: &str) -> String {
        text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_report_gives_times_and_means() {
        let report = squeeze(&report(&sample(1.0)));
        assert!(report.contains("| second | 1.000 | 8.000 |"), "{report}");
        assert!(report.contains("| geometric mean | 4.00× | first 2.00× | second 8.00× |"), "{report}");
    }

    #[test]
    fn a_comparison_skips_workloads_whose_size_changed() {
        let mut earlier = sample(1.0);
        earlier.rows[0].size = 2;
        let text = squeeze(&comparison(&earlier, &sample(0.5)));
        assert!(text.contains("| first | | |\n| second | +0.0% | -50.0% |"), "{text}");
    }
}
