//! The results of the suite as tables, a group of workloads at a time.

use crate::column::Column;
use crate::compilation::{Compilation, Shares};
use crate::markdown::{self, section, times_as_long};
use crate::results::{Cell, Results, Row, geometric_mean};
use crate::workload::Group;

/// The comparisons worth a sentence: a column, and the one that it is measured against.
const HEADLINES: [(Column, Column); 8] = [
    (Column::Counterpoint, Column::Gcc),
    (Column::Counterpoint, Column::Rust),
    (Column::Bun, Column::Counterpoint),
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
    text.extend(results.groups().map(|group| group_report(results, group)));
    let mut figures = vec![vec!["measurement".into(), "value".into(), "unit".into()]];
    let rows = results.figures.iter();
    figures.extend(rows.map(|figure| vec![figure.name.clone(), format!("{:.2}", figure.value), figure.unit.clone()]));
    text + &section("Other figures", &figures)
}

fn group_report(results: &Results, group: Group) -> String {
    let Some(baseline) = results.baseline() else { return String::new() };
    let mut times = grid(results, group, |row, column| row.cells.get(&column).map(time));
    let mean = |column| results.mean_ratio(group, column, baseline).map(times_as_long);
    times.push(line(results, group, "geometric mean", mean));
    let peak = |row: &Row, column| row.cells.get(&column).map(|cell| format!("{:.1}", cell.peak_bytes as f64 / 1e6));
    let tables = [
        ("seconds for the whole process, as median ± half the range", times),
        ("peak memory in MB", grid(results, group, peak)),
        ("time ratios", headlines(results, group)),
        ("the compiler's share of the run", compiler_shares(results, group)),
    ];
    tables.iter().map(|(title, rows)| section(&format!("{}: {title}", group.title()), rows)).collect()
}

fn compiler_shares(results: &Results, group: Group) -> Vec<Vec<String>> {
    let line = |name: &str, programs: &[&Compilation]| {
        markdown::row([name.to_owned()].into_iter().chain(Shares::of(programs).entries()))
    };
    let measured: Vec<_> = results.rows_in(group).filter(|row| !row.compilation.is_empty()).collect();
    let mut rows = vec![markdown::row(["workload"].into_iter().chain(Compilation::HEADINGS))];
    rows.extend(measured.iter().map(|row| line(&row.name, &[&row.compilation])));
    if measured.len() > 1 {
        rows.push(line("together", &measured.iter().map(|row| &row.compilation).collect::<Vec<_>>()));
    }
    rows
}

/// How each time changed, for the workloads that ran at the same size in both.
pub fn comparison(earlier: &Results, now: &Results) -> String {
    let ratio = |row: &Row, column| {
        let before = earlier.rows.iter().find(|before| before.name == row.name && before.size == row.size)?;
        Some(row.cells.get(&column)?.median() / before.cells.get(&column)?.median())
    };
    let change = |ratio: f64| format!("{:+.1}%", (ratio - 1.0) * 100.0);
    let times = |group: Group| {
        let mut rows = grid(now, group, |row, column| ratio(row, column).map(change));
        rows.push(line(now, group, "geometric mean", |column| {
            let ratios = now.rows_in(group).filter(|row| row.in_means).filter_map(|row| ratio(row, column));
            geometric_mean(ratios).map(change)
        }));
        section(&format!("{}: change in time since the saved run", group.title()), &rows)
    };
    let mut figures = vec![vec!["measurement".into(), "change".into()]];
    figures.extend(now.figures.iter().filter_map(|figure| {
        let before = earlier.figures.iter().find(|before| before.name == figure.name)?;
        Some(vec![format!("{}, {}", figure.name, figure.unit), change(figure.value / before.value)])
    }));
    now.groups().map(times).collect::<String>() + &section("Change in the other figures", &figures)
}

fn headlines(results: &Results, group: Group) -> Vec<Vec<String>> {
    let mut rows = vec![["ratio", "over", "value", "lowest", "highest"].map(String::from).into()];
    for (column, baseline) in HEADLINES {
        let title = format!("{} / {}", column.title(), baseline.title());
        let ratios = |in_means| {
            let rows = results.rows_in(group).filter(move |row| row.in_means == in_means);
            rows.filter_map(move |row| Some((row.ratio(column, baseline)?, &row.name)))
        };
        if let Some(mean) = results.mean_ratio(group, column, baseline) {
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

/// A heading row, and a row for each workload.
fn grid(results: &Results, group: Group, entry: impl Fn(&Row, Column) -> Option<String>) -> Vec<Vec<String>> {
    let mut rows = vec![line(results, group, "workload", |column| Some(column.title().into()))];
    rows.extend(results.rows_in(group).map(|row| {
        let name = if row.in_means { row.name.clone() } else { format!("{} (not in means)", row.name) };
        line(results, group, &name, |column| entry(row, column))
    }));
    rows
}

fn line(results: &Results, group: Group, name: &str, entry: impl Fn(Column) -> Option<String>) -> Vec<String> {
    let ran = results.versions.keys().filter(|column| results.rows_in(group).any(|row| row.cells.contains_key(column)));
    std::iter::once(name.into()).chain(ran.map(|&column| entry(column).unwrap_or_default())).collect()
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
    fn programs_come_first_and_have_their_own_mean() {
        let mut results = sample(1.0);
        results.rows[1].group = Group::Programs;
        let report = squeeze(&report(&results));
        let (programs, kernels) = report.split_once("Kernels").unwrap();
        assert!(programs.contains("| geometric mean | 1.00× | 8.00× |"), "{report}");
        assert!(kernels.contains("| geometric mean | 1.00× | 2.00× |"), "{report}");
    }

    #[test]
    fn a_run_saved_by_the_first_release_can_be_compared_with() {
        let earlier = Results::load(&crate::package_directory().join("fixtures/saved_run_v1.json")).unwrap();
        let text = comparison(&earlier, &earlier);
        let cells: usize = earlier.rows.iter().map(|row| row.cells.len()).sum();
        let means = earlier.versions.len() - 1;
        assert_eq!(text.matches("+0.0%").count(), cells + means + earlier.figures.len(), "{text}");
        assert!(squeeze(&report(&earlier)).contains("| Counterpoint / gcc -O2 | geometric mean | 4.33× |"));
    }

    #[test]
    fn a_comparison_skips_workloads_whose_size_changed() {
        let mut earlier = sample(1.0);
        earlier.rows[0].size = 2;
        let text = squeeze(&comparison(&earlier, &sample(0.5)));
        assert!(text.contains("| first | | |\n| second | +0.0% | -50.0% |"), "{text}");
    }
}
