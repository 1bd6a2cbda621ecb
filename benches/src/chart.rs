//! Results as an SVG bar chart: the compilers' times for each workload, relative to the baseline.

use crate::column::Column;
use crate::results::Results;

/// The columns drawn. The interpreters would need a scale of their own.
const SERIES: [(Column, &str); 4] = [
    (Column::Counterpoint, "#0b6bcb"),
    (Column::Bun, "#cc79a7"),
    (Column::Node, "#e69f00"),
    (Column::Luajit, "#9a9a9a"),
];
/// Bars stop at this ratio; their labels tell the rest.
const LONGEST: u32 = 8;
const WIDTH: f64 = 820.0;
const LEFT: f64 = 150.0;
const TOP: f64 = 92.0;
const PER_RATIO: f64 = 75.0;
const BAR: f64 = 11.0;
const GAP: f64 = 10.0;

/// The bars of one workload, or of a group's geometric mean.
struct Cluster<'a> {
    name: &'a str,
    is_mean: bool,
    ratios: Vec<Option<f64>>,
}

pub fn draw(results: &Results) -> String {
    let baseline = results.baseline().unwrap_or(Column::Gcc);
    let series: Vec<_> = SERIES.into_iter().filter(|(column, _)| results.versions.contains_key(column)).collect();
    let ratios = |ratio: &dyn Fn(Column) -> Option<f64>| series.iter().map(|&(column, _)| ratio(column)).collect();
    let mut clusters = Vec::new();
    for group in results.groups() {
        let means = ratios(&|column| results.mean_ratio(group, column, baseline));
        clusters.push(Cluster { name: group.title(), is_mean: true, ratios: means });
        clusters.extend(results.rows_in(group).filter(|row| row.in_means).map(|row| Cluster {
            name: &row.name,
            is_mean: false,
            ratios: ratios(&|column| row.ratio(column, baseline)),
        }));
    }

    let pitch = series.len() as f64 * BAR + GAP;
    let bottom = TOP + clusters.len() as f64 * pitch;
    let height = bottom + 30.0;
    let title = format!("Time relative to {} (shorter is faster; means are shaded)", baseline.title());
    let mut svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" "#);
    svg += &format!("viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n");
    svg += &rectangle(0.0, 0.0, WIDTH, height, "#fff");
    for (index, _) in clusters.iter().enumerate().filter(|(_, cluster)| cluster.is_mean) {
        svg += &rectangle(8.0, TOP + index as f64 * pitch - GAP / 2.0, WIDTH - 16.0, pitch, "#eef3f9");
    }
    svg += &text(LEFT, 26.0, r#"font-size="16" font-weight="bold""#, &title);
    svg += &text(LEFT, height - 10.0, r##"font-size="11" fill="#666""##, &results.machine);
    for (index, (column, colour)) in series.iter().enumerate() {
        let x = LEFT + index as f64 * 130.0;
        svg += &rectangle(x, 41.0, BAR, BAR, colour);
        svg += &text(x + 16.0, 51.0, "", column.title());
    }
    for ratio in 0..=LONGEST {
        let x = LEFT + f64::from(ratio) * PER_RATIO;
        svg += &rectangle(x, TOP - GAP, 1.0, bottom - TOP + GAP, if ratio == 1 { "#999" } else { "#e4e4e4" });
        svg += &text(x, TOP - 15.0, r#"text-anchor="middle""#, &format!("{ratio}×"));
    }
    for (index, Cluster { name, is_mean, ratios }) in clusters.iter().enumerate() {
        let top = TOP + index as f64 * pitch;
        let style = if *is_mean { r#"text-anchor="end" font-weight="bold""# } else { r#"text-anchor="end""# };
        svg += &text(LEFT - 10.0, top + (pitch - GAP) / 2.0 + 4.0, style, name);
        for (place, (ratio, (_, colour))) in ratios.iter().zip(&series).enumerate() {
            svg.extend(ratio.map(|ratio| bar(top + place as f64 * BAR, ratio, colour)));
        }
    }
    svg + "</svg>\n"
}

fn bar(y: f64, ratio: f64, colour: &str) -> String {
    let length = ratio.min(f64::from(LONGEST)) * PER_RATIO;
    let label = if ratio > f64::from(LONGEST) { format!("→ {ratio:.1}") } else { format!("{ratio:.2}") };
    rectangle(LEFT, y, length, BAR - 1.0, colour) + &text(LEFT + length + 4.0, y + 9.0, r#"font-size="10""#, &label)
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{colour}\"/>\n")
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{content}</text>\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::tests::sample;

    #[test]
    fn long_bars_are_cut_and_text_stays_text() {
        let svg = draw(&Results { machine: "<a & b>".into(), ..sample(2.0) });
        assert!(svg.contains(">4.00<") && svg.contains(">→ 16.0<"), "{svg}");
        assert!(svg.contains("&lt;a &amp; b>") && !svg.contains("apart"), "{svg}");
    }
}
