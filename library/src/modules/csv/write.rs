//! Writes rows as RFC 4180, with LF for a line end.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::ops::Range;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::heap::require_room;
use counterpoint_runtime::native::{Any, CellValue, Context, TablePart, Type, quoted};
use counterpoint_runtime::{Failure, Outcome, write_float};

use super::split::is_blank;

/// A spreadsheet would take text that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];
/// About what the tables of a header take for each of its columns.
const BYTES_PER_COLUMN: usize = 160;
const LONGEST_NUMBER: usize = 32;

/// The CSV for a list of rows of a type. `columns` picks and orders the keys, or is the header of rows that have none.
pub fn table<'h>(
    cx: &mut Context<'h>,
    rows: Any<'h>,
    row_type: Type<'h>,
    columns: Option<Vec<String>>,
    raw: bool,
) -> Outcome<String> {
    let mut keys: BTreeSet<String> = cx.record_keys(row_type).into_iter().collect();
    let (has_fixed_keys, mut key_bytes, mut granted) = (!keys.is_empty(), 0, 0);
    cx.each_table_part(rows, |part| {
        if let TablePart::Cell(Some(key), _) = part
            && !keys.contains(key)
        {
            key_bytes += key.len() + BYTES_PER_COLUMN;
            if key_bytes > granted {
                granted = 2 * key_bytes;
                require_room(granted)?;
            }
            keys.insert(key.to_owned());
        }
        Ok(())
    })?;
    if let Some(unknown) = columns.iter().flatten().find(|&column| has_fixed_keys && !keys.contains(column)) {
        let known = keys.into_iter().collect::<Vec<_>>().join(", ");
        return Err(Failure::bad_argument(format!(
            "The rows have no column {}; their keys are {known}.",
            quoted(unknown)
        )));
    }
    let header = columns.unwrap_or_else(|| keys.into_iter().collect());
    let mut writer = Writer::new(&header, raw, cx.longest_text());
    if !header.is_empty() {
        header.iter().try_for_each(|name| writer.cell(None, CellValue::Text(name)))?;
        writer.end_row()?;
    }
    writer.rows = 0;
    cx.each_table_part(rows, |part| match part {
        TablePart::Cell(key, value) => writer.cell(key, value),
        TablePart::EndOfRow => writer.end_row(),
    })?;
    Ok(writer.text)
}

struct Writer<'a> {
    /// The first column of each key.
    columns: HashMap<&'a str, usize>,
    /// For each column, the first that has the same key.
    order: Vec<usize>,
    raw: bool,
    limit: usize,
    text: String,
    rows: usize,
    /// The fields of the row that is being written, as they came, and where in that each column's is.
    fields: String,
    spans: Vec<Range<usize>>,
    has_positions: bool,
}

impl<'a> Writer<'a> {
    fn new(header: &'a [String], raw: bool, limit: usize) -> Self {
        let columns: HashMap<_, _> = header.iter().enumerate().rev().map(|(column, key)| (&**key, column)).collect();
        let order = header.iter().map(|key| columns[&**key]).collect();
        let (text, fields, spans) = Default::default();
        Self { columns, order, raw, limit, text, rows: 0, fields, spans, has_positions: false }
    }

    fn cell(&mut self, key: Option<&str>, value: CellValue) -> Outcome<()> {
        let column = match key {
            Some(key) => self.columns.get(key).copied(),
            None => Some(self.spans.len()),
        };
        let Some(column) = column else { return Ok(()) };
        let start = self.fields.len();
        reserve(&mut self.fields, LONGEST_NUMBER, self.limit)?;
        self.spans
            .try_reserve((column + 1).saturating_sub(self.spans.len()))
            .map_err(|_| Failure::no_working_memory())?;
        match value {
            CellValue::Null => {}
            CellValue::Bool(truth) => _ = write!(self.fields, "{truth}"),
            CellValue::Int(number) => _ = write!(self.fields, "{number}"),
            CellValue::Float(number) => write_float(&mut self.fields, number),
            CellValue::Text(text) => {
                reserve(&mut self.fields, 2 * text.len() + 3, self.limit)?;
                write_text(&mut self.fields, text, self.raw);
            }
            CellValue::Compound => {
                let place = key.map_or_else(|| format!("[{column}]"), |key| format!(".{key:.1000}"));
                let message =
                    format!("[{}]{place}: a cell of CSV holds only a string, number, bool, atom or `null`.", self.rows);
                return Err(Failure::hinted(Code::Data, message, "Make a string of it, or leave it out of `columns`."));
            }
        }
        self.has_positions |= key.is_none();
        self.spans.resize(self.spans.len().max(column + 1), 0..0);
        self.spans[column] = start..self.fields.len();
        Ok(())
    }

    fn end_row(&mut self) -> Outcome<()> {
        let (start, width) = (self.text.len(), self.order.len().max(self.spans.len()));
        for column in 0..width {
            let source = if self.has_positions { column } else { self.order[column] };
            let field = self.spans.get(source).map_or("", |span| &self.fields[span.clone()]);
            reserve(&mut self.text, field.len() + 4, self.limit)?;
            self.text.push_str(if column > 0 { "," } else { "" });
            self.text.push_str(field);
        }
        // Without quotes, a row of one blank field would be a blank line, which readers pass over.
        if width == 1 && is_blank(&self.text[start..]) {
            self.text.insert(start, '"');
            self.text.push('"');
        }
        self.text.push('\n');
        self.fields.clear();
        self.spans.clear();
        (self.rows, self.has_positions) = (self.rows + 1, false);
        Ok(())
    }
}

fn reserve(text: &mut String, added: usize, limit: usize) -> Outcome<()> {
    if text.len() <= limit && text.try_reserve(added).is_ok() { Ok(()) } else { Err(Failure::out_of_memory(limit)) }
}

fn write_text(out: &mut String, text: &str, raw: bool) {
    let quote = if text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r')) { "\"" } else { "" };
    out.push_str(quote);
    out.push_str(if !raw && text.starts_with(FORMULA_STARTS) { "'" } else { "" });
    for piece in text.split_inclusive('"') {
        out.push_str(piece);
        out.push_str(if piece.ends_with('"') { "\"" } else { "" });
    }
    out.push_str(quote);
}
