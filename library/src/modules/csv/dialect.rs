//! Works out how a CSV text is laid out: what separates its fields, where its header is, and which column is which.
//!
//! The type of a row is the evidence. For a record, the header is the first row that names its keys, and the separator is
//! the one that makes it do so. Without a header, it is the one that makes the first rows fit.

use std::cmp::Reverse;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::heap::require_room;
use counterpoint_runtime::native::{Context, RowError, RowForm, RowType, quoted};
use counterpoint_runtime::{Failure, Outcome};
use unicode_normalization::UnicodeNormalization;

use super::split::{Extent, Splitter, is_blank};
use super::table::{Columns, Cursor, Flaw, Table, notation_for};
use super::window::Window;

/// Where the evidence is equal, as it is for a single column, the first is taken.
const SEPARATORS: [u8; 4] = *b",;\t|";
/// The header must be among this many rows, not counting blank ones.
const HEADER_ROWS: usize = 100;
/// Without a header, the separator is judged by this many rows.
const SAMPLE_ROWS: usize = 20;
/// How many of a header's columns a message lists.
const SHOWN_COLUMNS: usize = 20;
/// The memory that a header takes for each name, and at most for each byte while its names are folded.
const BYTES_PER_NAME: usize = 128;
const FOLDING_FACTOR: usize = 32;
const NO_COLUMN: usize = usize::MAX;

/// Reads as far as the first row of data.
pub fn open<'a, 'h>(
    cx: &mut Context<'h>,
    window: Window<'a>,
    row: &'h RowType,
    separator: Option<u8>,
    keeps_line_ends: bool,
) -> Outcome<Table<'a>> {
    let mut cursor = Cursor { window, line: 1 };
    let known = separator.or(declared_separator(cx, &mut cursor)?);
    let separators = if known.is_some() { known.as_slice() } else { &SEPARATORS };
    let mut splitters: Vec<_> = separators.iter().map(|&separator| Splitter::new(separator, keeps_line_ends)).collect();
    let (choice, columns) = match row.form {
        RowForm::Record => find_header(cx, &mut cursor, &mut splitters, row)?,
        RowForm::Tuple | RowForm::List if known.is_some() => (0, Columns::by_position(row)),
        RowForm::Tuple | RowForm::List => (by_sample(cx, &mut cursor, &mut splitters, row)?, Columns::by_position(row)),
    };
    Ok(Table::new(cursor, splitters.swap_remove(choice), columns, row))
}

/// Passes over a first line such as `sep=;`, which spreadsheets read and write.
fn declared_separator(cx: &mut Context, cursor: &mut Cursor) -> Outcome<Option<u8>> {
    while !cursor.window.text().contains(['\n', '\r']) && cursor.window.text().len() < 100 && cursor.window.fill(cx)? {}
    let line = cursor.window.text().split(['\n', '\r']).next().unwrap_or_default();
    let Some((start, [separator, rest @ ..])) = line.trim_start_matches('"').as_bytes().split_at_checked(4) else {
        return Ok(None);
    };
    let (separator, is_padding) = (*separator, |byte: &u8| byte == separator || b"\" ".contains(byte));
    if !start.eq_ignore_ascii_case(b"sep=") || !super::can_separate(separator) || !rest.iter().all(is_padding) {
        return Ok(None);
    }
    cursor.skip_line(cx)?;
    Ok(Some(separator))
}

/// One way to read a row as the header.
struct Header {
    /// The position of its splitter.
    choice: usize,
    extent: Extent,
    columns: Columns,
    /// An entry that two columns answer to equally well, with the second of them.
    clash: Option<(usize, usize)>,
}

impl Header {
    fn new(choice: usize, extent: Extent, names: Box<[String]>, row: &RowType) -> Self {
        let folded: Vec<_> = names.iter().map(|name| fold(name)).collect();
        let is_key = |name: &str| row.cells.binary_search_by(|cell| (*cell.key).cmp(name)).is_ok();
        let mut clash = None;
        let column_of = |(position, key): (usize, &str)| {
            let (is_exact, loose) = (names.iter().any(|name| name == key), fold(key));
            let mut found = (0..names.len()).filter(|&column| match is_exact {
                true => names[column] == key,
                false => folded[column] == loose && !loose.is_empty() && !is_key(&names[column]),
            });
            let first = found.next();
            clash = clash.or(found.next().map(|second| (position, second)));
            first.unwrap_or(NO_COLUMN)
        };
        let of_entries = row.cells.iter().map(|cell| &*cell.key).enumerate().map(column_of).collect();
        Self { choice, extent, columns: Columns { of_entries, names }, clash }
    }

    fn matched(&self) -> usize {
        self.columns.of_entries.iter().filter(|&&column| column != NO_COLUMN).count()
    }

    fn filled(&self) -> usize {
        self.columns.names.iter().filter(|name| !is_blank(name)).count()
    }

    /// The keys that it should name and does not. If all are optional, it must still name one.
    fn missing<'r>(&self, row: &'r RowType) -> Vec<&'r str> {
        let unmatched = row.cells.iter().zip(&self.columns.of_entries).filter(|&(_, &column)| column == NO_COLUMN);
        let needs_any = self.matched() == 0 && row.cells.iter().all(|cell| cell.can_be_left_out());
        unmatched.filter(|(cell, _)| needs_any || !cell.can_be_left_out()).map(|(cell, _)| &*cell.key).collect()
    }
}

/// A name without what people vary: its case, spaces, `_` and `-`, and characters that do not show.
fn fold(name: &str) -> String {
    let matters = |&character: &char| !character.is_whitespace() && !"_-\u{FEFF}\u{200B}".contains(character);
    name.nfc().filter(matters).flat_map(char::to_lowercase).collect()
}

/// Passes over the header and all above it, and gives the position of the splitter that found it.
fn find_header(
    cx: &mut Context,
    cursor: &mut Cursor,
    splitters: &mut [Splitter],
    row: &RowType,
) -> Outcome<(usize, Columns)> {
    // What to say if there is none: the error about the row that came nearest.
    let mut nearest: Option<((usize, usize), Box<Failure>)> = None;
    let mut rows = 0;
    while rows < HEADER_ROWS {
        let header = match read_as_header(cx, cursor, splitters, row, 0)? {
            None => break,
            Some(Ok(header)) => header,
            Some(Err(flaw @ Flaw::TooLong)) => return Err(cursor.flaw_error(flaw, None)),
            Some(Err(flaw)) => {
                nearest.get_or_insert_with(|| ((0, usize::MAX), cursor.flaw_error(flaw, None)));
                cursor.skip_line(cx)?;
                rows += 1;
                continue;
            }
        };
        if let Some(fault) = cursor.window.fault(header.extent.length, cursor.line) {
            return Err(fault);
        }
        let (missing, nearness) = (header.missing(row), (header.matched(), header.filled().min(2)));
        if header.filled() > 0 {
            rows += 1;
            if missing.is_empty() && !is_title(cx, cursor, splitters, row, &header)? {
                return accept(cursor, header, row);
            } else if nearest.as_ref().is_none_or(|(known, _)| *known < nearness) {
                nearest = Some((nearness, missing_columns(cursor, &header, &missing)));
            }
        }
        cursor.advance(header.extent);
    }
    // A table with no rows still has its header, so an empty text is more likely an export that failed.
    let empty = || Failure::new(Code::Data, format!("There is no header, since {} is empty.", cursor.window.name));
    Err(nearest.map_or_else(empty, |(_, error)| error))
}

/// The reading of a row that names the most keys. If none names any, it is the one that has the most fields.
fn read_as_header(
    cx: &mut Context,
    cursor: &mut Cursor,
    splitters: &mut [Splitter],
    row: &RowType,
    offset: usize,
) -> Outcome<Option<Result<Header, Flaw>>> {
    let (mut readings, mut first_flaw) = (Vec::new(), None);
    for (choice, splitter) in splitters.iter_mut().enumerate() {
        match cursor.peek(cx, splitter, offset)? {
            None => return Ok(None),
            Some(Ok(extent)) => {
                let fields = splitter.fields(&cursor.window.text()[offset..]);
                require_room(BYTES_PER_NAME * fields.count() + FOLDING_FACTOR * extent.length)?;
                readings.push(Header::new(choice, extent, fields.iter().map(str::to_owned).collect(), row));
            }
            Some(Err(flaw)) => first_flaw = first_flaw.or(Some(flaw)),
        }
    }
    let best = readings.into_iter().min_by_key(|header| Reverse((header.matched(), header.columns.names.len())));
    Ok(best.map(Ok).or(first_flaw.map(Err)))
}

/// Whether a row of one word that would do as the header is only the title of a wider one.
fn is_title(
    cx: &mut Context,
    cursor: &mut Cursor,
    splitters: &mut [Splitter],
    row: &RowType,
    header: &Header,
) -> Outcome<bool> {
    let mut offset = header.extent.length;
    for _ in 0..if header.filled() == 1 { SAMPLE_ROWS } else { 0 } {
        let Some(Ok(next)) = read_as_header(cx, cursor, splitters, row, offset)? else { break };
        if next.filled() > 0 {
            return Ok(next.filled() > 1 && next.missing(row).is_empty());
        }
        offset += next.extent.length;
    }
    Ok(false)
}

fn accept(cursor: &mut Cursor, header: Header, row: &RowType) -> Outcome<(usize, Columns)> {
    if let Some((position, second)) = header.clash {
        let [first, second] = [header.columns.of_entries[position], second]
            .map(|column| format!("{} (column {})", quoted(&header.columns.names[column]), column + 1));
        let key = &row.cells[position].key;
        return Err(
            cursor.error(&format!("{key}: the header is ambiguous, as it has {first} and {second}; rename one"))
        );
    }
    cursor.advance(header.extent);
    Ok((header.choice, header.columns))
}

#[cold]
fn missing_columns(cursor: &Cursor, header: &Header, missing: &[&str]) -> Box<Failure> {
    let names = &header.columns.names;
    let mut shown: Vec<_> = names.iter().take(SHOWN_COLUMNS).map(|name| quoted(name)).collect();
    shown.extend((names.len() > SHOWN_COLUMNS).then(|| "…".to_owned()));
    let (keys, shown) = (missing.join(", "), shown.join(", "));
    let problem = if missing.len() == 1 { "the column is missing" } else { "the columns are missing" };
    let way_out = match (header.matched(), names.len()) {
        (0, 1) => "; pass `separator` if that is several columns",
        (0, _) => "; read tuples if there is no header",
        _ => "",
    };
    cursor.error(&format!("{keys}: {problem} from the header, which has {shown}{way_out}"))
}

/// How well a separator suits the first rows. The fields are in the order of their importance.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    splits_most_rows: bool,
    splits_any_row: bool,
    fitting_rows: usize,
    /// The rows that have a field for each item of the tuple, and no more.
    exact_rows: usize,
    is_rectangular: bool,
    /// It is not a comma that stands only between digits, as a decimal comma does.
    is_outside_numbers: bool,
}

/// What goes wrong in the first rows under a separator, the worse first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Faults {
    has_unreadable_row: bool,
    misfits: usize,
}

/// The position of the splitter that suits the first rows best.
fn by_sample<'h>(
    cx: &mut Context<'h>,
    cursor: &mut Cursor,
    splitters: &mut [Splitter],
    row: &'h RowType,
) -> Outcome<usize> {
    let (mut ranking, mut by_faults) = (Vec::new(), Vec::new());
    for (choice, splitter) in splitters.iter_mut().enumerate() {
        let (evidence, faults) = weigh(cx, cursor, splitter, row)?;
        ranking.push((Reverse(evidence), choice));
        by_faults.push((faults, choice));
    }
    ranking.sort_unstable();
    match ranking[..] {
        // A blank row is no evidence, but under another separator its quotes cannot be read, or it does not fit.
        [(Reverse(best), _), ..] if !best.splits_any_row => {
            Ok(by_faults.into_iter().min().map_or(0, |(_, choice)| choice))
        }
        [(best, first), (next, second), ..] if best == next => {
            let [first, second] = [first, second].map(|choice| char::from(splitters[choice].separator));
            Err(cursor.error(&format!(
                "the separator is ambiguous, as it could be {first:?} or {second:?}; pass `separator`"
            )))
        }
        _ => Ok(ranking[0].1),
    }
}

fn weigh<'h>(
    cx: &mut Context<'h>,
    cursor: &mut Cursor,
    splitter: &mut Splitter,
    row: &'h RowType,
) -> Outcome<(Evidence, Faults)> {
    let (columns, mut notation) = (Columns::by_position(row), notation_for(splitter.separator, row));
    let (mut evidence, mut widths, mut offset, mut faults) = (Evidence::default(), Vec::new(), 0, Faults::default());
    for _ in 0..HEADER_ROWS {
        let text = cursor.peek(cx, splitter, offset)?.map(|split| (split, &cursor.window.text()[offset..]));
        let extent = match text {
            None | Some((Err(Flaw::TooLong), _)) => break,
            Some((Ok(extent), _)) => extent,
            // A row that cannot be split is no evidence for this separator.
            Some((Err(_), text)) => {
                faults.has_unreadable_row = true;
                offset += text.find(['\n', '\r']).map_or(text.len(), |end| end + 1);
                continue;
            }
        };
        let fields = splitter.fields(&cursor.window.text()[offset..]);
        offset += extent.length;
        if fields.iter().all(is_blank) {
            continue;
        }
        match cx.make_row(row, &mut notation, columns.cells(fields)) {
            Ok(_) => evidence.fitting_rows += 1,
            Err(RowError::Misfit(_)) => faults.misfits += 1,
            Err(RowError::Failure(failure)) => return Err(failure),
        }
        let is_digit = |character: char| character.is_ascii_digit();
        let mut neighbours = fields.iter().zip(fields.iter().skip(1));
        evidence.is_outside_numbers |= splitter.separator != b','
            || neighbours.any(|(left, right)| !left.ends_with(is_digit) || !right.starts_with(is_digit));
        evidence.exact_rows += usize::from(row.form == RowForm::Tuple && fields.count() == row.cells.len());
        widths.push(fields.count());
        if widths.len() == SAMPLE_ROWS {
            break;
        }
    }
    let split_rows = widths.iter().filter(|&&width| width > 1).count();
    (evidence.splits_most_rows, evidence.splits_any_row) = (2 * split_rows > widths.len(), split_rows > 0);
    evidence.is_rectangular = widths.iter().all(|&width| width == widths[0]);
    Ok((evidence, faults))
}
