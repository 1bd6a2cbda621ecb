//! `parse_args` of `std:process`: the program's arguments, read as flags into a record.

use std::path::Path;

use counterpoint_frontend::types::CellSource;
use counterpoint_runtime::native::{CellType, Context, Made, Misfit, Notation, RowError, RowType, quoted};
use counterpoint_runtime::{Failure, Outcome, natives};

/// A list with this key takes the arguments that are not flags.
const REST: &str = "rest";
/// The status of a program that was used wrongly.
const BAD_USAGE: u8 = 2;

natives!(
    /// The program's arguments as a record, each entry of which is a flag. `--help` prints `about` and a usage made from the
    /// type, and exits with 0. A mistake prints one line, and exits with 2.
    #[native(r#"parse_args<T narrows Flags>($about: str ?= ""): T"#, External(&[]))]
    fn parse_args<'h>(cx: &mut Context<'h>, about: &str) -> Outcome<Made<'h>> {
        let (row, arguments) = (cx.result_row_type(CellSource::Flags)?, cx.arguments().to_vec());
        let script = cx.script().to_owned();
        let program = Path::new(&script).file_name().map_or("program".into(), |name| name.to_string_lossy());
        if arguments
            .iter()
            .take_while(|argument| *argument != "--")
            .any(|argument| ["--help", "-h"].contains(&&**argument))
        {
            cx.write_stdout(usage(&program, about, row).as_bytes())?;
            return Err(Box::new(Failure::Exit(0)));
        }
        let mistake = match sort_out(&arguments, row) {
            Ok(texts) => {
                match cx.make_row(row, &mut Notation::default(), |entry, index| texts[entry].get(index).copied()) {
                    Ok(made) => return Ok(made),
                    Err(RowError::Failure(failure)) => return Err(failure),
                    Err(RowError::Misfit(misfit)) => {
                        let Misfit { position, what, .. } = *misfit;
                        format!("{}: {what}", label(&row.cells[position]))
                    }
                }
            }
            Err(mistake) => mistake,
        };
        cx.write_stderr(format!("{program}: {mistake} (see --help)\n").as_bytes())?;
        Err(Box::new(Failure::Exit(BAD_USAGE)))
    }
);

fn is_rest(cell: &CellType) -> bool {
    *cell.key == *REST && cell.item().is_some()
}

fn is_required(cell: &CellType) -> bool {
    !cell.can_be_left_out() && !cell.is_bool() && cell.item().is_none()
}

fn label(cell: &CellType) -> String {
    if is_rest(cell) { REST.to_owned() } else { format!("--{}", cell.key.replace('_', "-")) }
}

/// Whether an argument starts with a dash, and is neither a negative number nor `-`, which names standard input.
fn is_flag(argument: &str) -> bool {
    argument
        .strip_prefix('-')
        .is_some_and(|name| name.starts_with(|first: char| !first.is_ascii_digit() && first != '.'))
}

/// The texts for each entry, or what the mistake is.
fn sort_out<'a>(arguments: &'a [String], row: &RowType) -> Result<Vec<Vec<&'a str>>, String> {
    let (mut texts, mut rest) = (vec![Vec::new(); row.cells.len()], Vec::new());
    let labels: Vec<_> = row.cells.iter().map(label).collect();
    let mut arguments = arguments.iter().map(String::as_str).peekable();
    while let Some(argument) = arguments.next() {
        if argument == "--" {
            rest.extend(arguments.by_ref());
        } else if is_flag(argument) {
            let (flag, attached) =
                argument.split_once('=').map_or((argument, None), |(flag, value)| (flag, Some(value)));
            let position = labels.iter().position(|label| label == flag).ok_or_else(|| unknown(flag, &labels))?;
            let cell = &row.cells[position];
            let text = match attached {
                Some(text) => text,
                None if cell.is_bool() => "true",
                None => arguments
                    .next_if(|next| !next.starts_with("--"))
                    .ok_or_else(|| format!("{flag}: expected {}, but the value is missing", values(cell)))?,
            };
            if cell.item().is_some() || texts[position].is_empty() {
                texts[position].push(text);
            } else if !cell.is_bool() || texts[position] != [text] {
                return Err(format!("{flag}: the flag is given twice"));
            }
        } else {
            rest.push(argument);
        }
    }
    match (row.cells.iter().position(is_rest), rest.first()) {
        (Some(position), _) => texts[position] = rest,
        (None, Some(first)) => return Err(format!("expected a flag, but found {}", quoted(first))),
        (None, None) => {}
    }
    for (cell, texts) in row.cells.iter().zip(&mut texts).filter(|(_, texts)| texts.is_empty()) {
        if is_required(cell) {
            return Err(format!("{}: the flag is required, and takes {}", label(cell), values(cell)));
        } else if cell.is_bool() && !cell.can_be_left_out() {
            texts.push("false");
        }
    }
    Ok(texts)
}

fn unknown(flag: &str, labels: &[String]) -> String {
    let letters = |flag: &str| flag.replace(['-', '_'], "").to_lowercase();
    let written = letters(flag);
    let mut similar = labels.iter().filter(|label| label.starts_with("--") && letters(label).starts_with(&written));
    let advice = match (similar.next(), similar.next()) {
        (Some(only), None) => format!("; did you mean {only}?"),
        _ => String::new(),
    };
    format!("{}: there is no such flag{advice}", flag.escape_debug())
}

fn values(cell: &CellType) -> &str {
    &cell.item().unwrap_or(cell).values
}

/// The doc of a flag, on one line.
fn summary(cell: &CellType) -> String {
    cell.doc.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn usage(program: &str, about: &str, row: &RowType) -> String {
    let (mut synopsis, mut lines) = (format!("Usage: {program}"), Vec::new());
    for cell in row.cells.iter().filter(|cell| !is_rest(cell)) {
        let form = if cell.is_bool() { label(cell) } else { format!("{} <{}>", label(cell), values(cell)) };
        if is_required(cell) {
            synopsis = format!("{synopsis} {form}");
        }
        let note = match cell.item() {
            Some(_) => "may be repeated",
            None if is_required(cell) => "required",
            None if cell.is_bool() => "a switch",
            None => "optional",
        };
        let doc = summary(cell);
        lines.push((form, if doc.is_empty() { note.to_owned() } else { format!("{doc} ({note})") }));
    }
    lines.push(("--help".to_owned(), "prints this".to_owned()));
    let rest = row.cells.iter().find(|cell| is_rest(cell));
    let arguments = rest.filter(|cell| !cell.doc.is_empty()).map(|cell| format!("\n\nArguments:\n  {}", summary(cell)));
    let rest = rest.map(|cell| format!(" [--] [<{}>...]{}", values(cell), arguments.unwrap_or_default()));
    let width = lines.iter().map(|(form, _)| form.chars().count()).max().unwrap_or(0);
    let lines: Vec<_> = lines.iter().map(|(form, note)| format!("  {form:width$}  {note}\n")).collect();
    let about = if about.is_empty() { String::new() } else { format!("{}\n\n", about.trim_end()) };
    format!("{about}{synopsis} [flags]{}\n\nFlags:\n{}", rest.unwrap_or_default(), lines.concat())
}
