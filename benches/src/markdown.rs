//! Tables as Markdown, padded so that they read well in a terminal too.

pub fn row(entries: impl IntoIterator<Item: Into<String>>) -> Vec<String> {
    entries.into_iter().map(Into::into).collect()
}

pub fn times_as_long(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

/// A titled table whose first row is its heading; nothing if that is its only row.
pub fn section(title: &str, rows: &[Vec<String>]) -> String {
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
