//! Reads CSV a row at a time. Whatever is wrong with one row, the next can be read.

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::native::{Cells, Context, Misfit, Notation, RowError, RowForm, RowType, quoted};
use counterpoint_runtime::{Failure, Outcome};

use super::split::{Extent, Fields, Split, Splitter, after_line_end, is_blank};
use super::window::Window;

/// The longest row, and so the longest field. It is what makes an unclosed quote in a huge file a quick error.
const MAX_ROW_BYTES: usize = 8 << 20;

/// Why a row cannot be split into fields.
#[derive(Clone, Copy)]
pub enum Flaw {
    UnclosedQuote,
    /// In the field at this position.
    StrayQuote(usize),
    TooLong,
}

/// A text, and the line that has been reached in it.
pub struct Cursor<'a> {
    pub window: Window<'a>,
    pub line: usize,
}

/// Which field each entry of a row is read from.
pub struct Columns {
    /// By the position of the entry. One that has no column is given one that no row has.
    pub of_entries: Box<[usize]>,
    /// Empty if there is no header.
    pub names: Box<[String]>,
}

pub struct Table<'a> {
    cursor: Cursor<'a>,
    splitter: Splitter,
    columns: Columns,
    notation: Notation,
    /// The last row had a flaw, so where it ends is unknown, and reading goes on from its second line.
    is_at_flaw: bool,
}

impl Cursor<'_> {
    /// Splits the row that starts this far ahead, reading as much as that takes. `None` at the end.
    #[inline(always)]
    pub fn peek(
        &mut self,
        cx: &mut Context,
        splitter: &mut Splitter,
        offset: usize,
    ) -> Outcome<Option<Result<Extent, Flaw>>> {
        loop {
            let text = &self.window.text()[offset..];
            let flaw = match splitter.split(text) {
                Split::Row(extent) if extent.length <= MAX_ROW_BYTES => return Ok(Some(Ok(extent))),
                Split::Row(_) => Flaw::TooLong,
                Split::StrayQuote(column) => Flaw::StrayQuote(column),
                Split::NoMemory => return Err(Failure::no_working_memory()),
                Split::Unfinished if text.len() > MAX_ROW_BYTES => Flaw::TooLong,
                Split::Unfinished if self.window.fill(cx)? => continue,
                Split::Unfinished if self.window.text().len() == offset => return Ok(None),
                Split::Unfinished => Flaw::UnclosedQuote,
            };
            return Ok(Some(Err(flaw)));
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, row: Extent) {
        self.window.take(row.length);
        self.line += row.lines;
    }

    /// Passes over one line, however long it is and whatever its quotes say.
    pub fn skip_line(&mut self, cx: &mut Context) -> Outcome<()> {
        loop {
            let text = self.window.text();
            let end = memchr::memchr2(b'\n', b'\r', text.as_bytes());
            if let Some(length) = end.and_then(|end| after_line_end(text, end)) {
                self.advance(Extent { length, lines: 1 });
                return Ok(());
            }
            self.window.take(end.unwrap_or(text.len()));
            if !self.window.fill(cx)? {
                return Ok(());
            }
        }
    }

    /// Error 3502 on the current line.
    #[cold]
    pub fn error(&self, what: &str) -> Box<Failure> {
        Failure::new(Code::Data, format!("{what} (line {} of {}).", self.line, self.window.name))
    }

    #[cold]
    pub fn flaw_error(&self, flaw: Flaw, columns: Option<&Columns>) -> Box<Failure> {
        self.error(&match flaw {
            Flaw::UnclosedQuote => "a quote is opened and never closed".to_owned(),
            Flaw::StrayQuote(column) => format!(
                "{}: the field goes on after its closing quote; a quote may be unclosed, or one inside it not doubled",
                column_name(columns.map_or(&[], |columns| &columns.names), column),
            ),
            Flaw::TooLong => format!(
                "a field or row is longer than the limit of {} MiB; a quote may be unclosed",
                MAX_ROW_BYTES >> 20,
            ),
        })
    }
}

impl Columns {
    pub fn by_position(row: &RowType) -> Self {
        Self { of_entries: (0..row.cells.len()).collect(), names: [].into() }
    }

    #[inline(always)]
    pub fn cells<'t>(&'t self, fields: Fields<'t>) -> impl Cells<'t> {
        move |position, index| fields.get(self.of_entries[position].saturating_add(index))
    }
}

/// Where a comma separates fields, it cannot also mark decimals.
pub fn notation_for(separator: u8, row: &RowType) -> Notation {
    if separator == b',' { Notation::default() } else { Notation::with_decimal_comma(row.cells.len()) }
}

impl<'a> Table<'a> {
    /// The cursor must be past any header.
    pub fn new(cursor: Cursor<'a>, splitter: Splitter, columns: Columns, row: &RowType) -> Self {
        Self { notation: notation_for(splitter.separator, row), cursor, splitter, columns, is_at_flaw: false }
    }

    /// Has `decode` make something of the next row that is not blank. `None` after the last.
    #[inline(always)]
    pub fn next<'h, T>(
        &mut self,
        cx: &mut Context<'h>,
        row: &RowType,
        decode: impl FnOnce(&mut Context<'h>, &mut Notation, &Columns, Fields) -> Result<T, RowError>,
    ) -> Outcome<Option<T>> {
        let Some(extent) = self.find_row(cx, row)? else { return Ok(None) };
        let (window, width) = (&self.cursor.window, self.columns.names.len());
        let fields = self.splitter.fields(window.text());
        let decoded = if let Some(fault) = window.fault(extent.length, self.cursor.line) {
            Err(fault)
        } else if width > 0 && fields.count() > width && !fields.iter().skip(width).all(is_blank) {
            Err(self.too_many_fields(fields.count()))
        } else {
            let decoded = decode(cx, &mut self.notation, &self.columns, fields);
            decoded.map_err(|error| error.placed(|misfit| self.misfit_error(misfit, row)))
        };
        self.cursor.advance(extent);
        decoded.map(Some)
    }

    #[inline(always)]
    fn find_row(&mut self, cx: &mut Context, row: &RowType) -> Outcome<Option<Extent>> {
        if self.is_at_flaw {
            self.is_at_flaw = false;
            self.cursor.skip_line(cx)?;
        }
        while let Some(split) = self.cursor.peek(cx, &mut self.splitter, 0)? {
            let extent = split.map_err(|flaw| {
                self.is_at_flaw = true;
                self.cursor.flaw_error(flaw, Some(&self.columns))
            })?;
            let text = self.cursor.window.text();
            let fields = self.splitter.fields(text);
            // In a table of one column, quotes are the only way to write an empty cell.
            let width = if row.form == RowForm::Record { self.columns.names.len() } else { row.cells.len() };
            if !fields.iter().all(is_blank) || width == 1 && fields.count() == 1 && text.starts_with('"') {
                return Ok(Some(extent));
            }
            self.cursor.advance(extent);
        }
        Ok(None)
    }

    #[cold]
    fn too_many_fields(&self, count: usize) -> Box<Failure> {
        let (width, separator) = (self.columns.names.len(), char::from(self.splitter.separator));
        let way_out = if width == 1 { ", or pass another `separator`" } else { "" };
        self.cursor.error(&format!(
            "the row has {count} fields, but the header has {width}; put quotes round a field that holds {separator:?}{way_out}"
        ))
    }

    #[cold]
    fn misfit_error(&self, Misfit { position, index, what }: Misfit, row: &RowType) -> Box<Failure> {
        let name = column_name(&self.columns.names, self.columns.of_entries[position].saturating_add(index));
        let key = &*row.cells[position].key;
        let entry = if key.is_empty() || key == name { String::new() } else { format!(" ({key})") };
        let mut failure = self.cursor.error(&format!("{name}{entry}: {what}"));
        if let Failure::Error { hint, .. } = &mut *failure
            && row.form != RowForm::Record
            && self.cursor.line == 1
        {
            *hint = Some("A tuple or a list expects no header. If there is one, read records.".into());
        }
        failure
    }
}

fn column_name(names: &[String], column: usize) -> String {
    let is_word = |name: &str| name.len() < 60 && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match names.get(column).filter(|name| !name.is_empty()) {
        Some(name) if is_word(name) => name.clone(),
        Some(name) => quoted(name),
        None => format!("column {}", column.saturating_add(1)),
    }
}
