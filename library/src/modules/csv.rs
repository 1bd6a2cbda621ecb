//! `std:csv`: tables as spreadsheets save them, read straight into a type.

mod dialect;
mod split;
mod table;
mod window;
mod write;

use std::fs::File;

use counterpoint_frontend::types::CellSource;
use counterpoint_runtime::heap::room_to_copy;
use counterpoint_runtime::native::{Any, Context, Decoding, List, Made, Resource, Str, Type, quoted};
use counterpoint_runtime::{Failure, Outcome, natives};

use self::table::Table;
use self::window::{Source, Window};
use super::cannot;

impl Resource for Table<'static> {}

natives!(
    /// All the rows of a text. A record is matched to the header; a tuple or a list takes columns by position, and expects
    /// no header. The separator is detected unless it is given. Error 3502 for the first row that does not fit.
    #[native("parse_csv<T narrows Row>(text: str, $separator?: str): mut T[]", Computes)]
    fn parse_csv<'h>(cx: &mut Context<'h>, target: Type<'h>, text: &str, separator: Option<&str>) -> Outcome<Made<'h>> {
        let (row, separator) = (cx.row_type(target, CellSource::Csv)?, separator.map(separator_byte).transpose()?);
        let window = Window::new("the CSV".into(), Source::Text(text), Decoding::default());
        let mut table = dialect::open(cx, window, row, separator, true)?;
        let mut rows = cx.row_list(row)?;
        while let Some(()) = table
            .next(cx, row, |cx, notation, columns, fields| cx.append_row(&mut rows, notation, columns.cells(fields)))?
        {
        }
        rows.finish()
    }

    /// The rows as RFC 4180, with LF. Records, dicts and maps get a header: the `columns` given, or else all their keys,
    /// sorted. Unless `raw`, a string that a spreadsheet would take for a formula gets a leading `'`.
    #[native("to_csv<T>(rows: T[], $columns?: str[], $raw: bool ?= false): str", Computes)]
    fn to_csv<'h>(
        cx: &mut Context<'h>,
        row_type: Type<'h>,
        rows: Any<'h>,
        columns: Option<List<'h>>,
        raw: bool,
    ) -> Outcome<Str<'h>> {
        let columns = columns.map(|columns| cx.strings(columns)).transpose()?;
        let text = write::table(cx, rows, row_type, columns, raw)?;
        cx.text(&text)
    }

    /// Opens a file for a `Rows`, and reads its header.
    #[native(
        "private open_rows<T>(owner: anything, path: str, separator: str?, encoding: str?): void",
        External(&[Read]),
    )]
    fn open_rows<'h>(
        cx: &mut Context<'h>,
        target: Type<'h>,
        owner: Any<'h>,
        path: &str,
        separator: Option<&str>,
        encoding: Option<&str>,
    ) -> Outcome<()> {
        room_to_copy([path])?;
        let (row, separator) = (cx.row_type(target, CellSource::Csv)?, separator.map(separator_byte).transpose()?);
        let decoding = Decoding::new(encoding, false)?;
        let window = if matches!(path, "-" | "/dev/stdin") {
            Window::new("standard input".into(), Source::Stdin, decoding)
        } else {
            let file = cx.with_descriptors(|| File::open(path)).map_err(|error| cannot("read", path, &error))?;
            Window::new(format!("\"{path}\""), Source::File(file), decoding)
        };
        let table = dialect::open(cx, window, row, separator, false)?;
        cx.attach(owner, table)
    }

    /// The next row of a `Rows`, which is closed after the last.
    #[native("private next_row<T>(owner: anything): T?", External(&[Read]))]
    fn next_row<'h>(cx: &mut Context<'h>, owner: Any<'h>) -> Outcome<Made<'h>> {
        if let Some(table) = cx.attached::<Table<'static>>(owner) {
            let row = cx.result_row_type(CellSource::Csv)?;
            let next = table
                .borrow_mut()
                .next(cx, row, |cx, notation, columns, fields| cx.make_row(row, notation, columns.cells(fields)));
            match next? {
                Some(made) => return Ok(made),
                None => cx.detach(owner)?,
            }
        }
        cx.make(None::<bool>)
    }
);

fn can_separate(byte: u8) -> bool {
    byte.is_ascii() && !matches!(byte, b'"' | b'\n' | b'\r')
}

fn separator_byte(separator: &str) -> Outcome<u8> {
    match *separator.as_bytes() {
        [byte] if can_separate(byte) => Ok(byte),
        _ => Err(Failure::bad_argument(format!(
            "A separator is one ASCII character other than a quote or a line end, not {}.",
            quoted(separator),
        ))),
    }
}
