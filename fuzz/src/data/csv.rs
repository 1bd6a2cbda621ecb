//! Tables as spreadsheets save them. The program prints each row or its error, and then the rows that it gets by writing
//! the good ones with `to_csv` and reading them again.

use fastrand::Rng;
use serde_json::Value;

use super::cells::{Cell, Entry, Meaning, Presence, in_any_case};
use super::{chance, pick};
use crate::expectation::{Expectation, Line, SUCCESS};
use crate::oracle::{Case, Trial};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
/// The reader takes its text in pieces of this many bytes.
const PIECE_BYTES: usize = 64 << 10;
const DAMAGE: [&[u8]; 14] = [
    b"\"",
    b"\"\"",
    b",",
    b";",
    b"\r",
    b"\n",
    b"\0",
    b"\xff",
    b"\xc3",
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\x00\xd8",
    b"\x1a",
    b"sep=",
];

const STREAMING: &str = r#"let rows = read_csv.<Row>("-"@separator@encoding);
let kept: mut Row[] = [];
while true do {
	let next = attempt.(\() => rows.next.());
	if !next.ok then {
		print.(next.message);
	} else if next.value == null then {
		break;
	} else {
		print.(to_json.(next.value));
		kept.append.(next.value);
	};
};
"#;
const AT_ONCE: &str = "let kept = parse_csv.<Row>(read_stdin.(keep_line_ends= true@encoding)@separator);
for row of kept do { print.(to_json.(row)); };
";
const ROUND_TRIP: &str =
    "for row of parse_csv.<Row>(to_csv.(kept, raw= true), separator= \",\") do { print.(to_json.(row)); };\n";

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Record,
    Tuple,
    List,
}

/// A file as it is being written.
struct Sheet {
    random: Rng,
    form: Form,
    entries: Vec<Entry>,
    /// The entry that each column is for. A list has its one entry in all.
    columns: Vec<Option<usize>>,
    separator: char,
    decimal_mark: char,
    line_end: &'static str,
    quoted_percent: u8,
    /// It is read by `read_csv`, and not `parse_csv`.
    is_streamed: bool,
    text: String,
    /// For each row that is not blank, its value or the line of its error.
    rows: Vec<Result<Value, usize>>,
}

pub fn case(seed: u64) -> Case {
    let mut sheet = Sheet::new(Rng::with_seed(seed));
    let is_declared = chance(&mut sheet.random, 15);
    sheet.write(is_declared);
    let mut random = sheet.random.fork();
    let is_damaged = chance(&mut random, 30);
    let is_given = !(is_declared || is_damaged || sheet.shows_separator()) || chance(&mut random, 20);
    let separator = if is_given { format!(", separator= {:?}", sheet.separator.to_string()) } else { String::new() };
    let (mut bytes, label) = encode(&mut random, &sheet.text);
    let expectation = if is_damaged {
        (0..random.usize(1..6)).for_each(|_| damage(&mut random, &mut bytes));
        Expectation::Orderly
    } else {
        Expectation::Lines(sheet.transcript())
    };
    let reading = (if sheet.is_streamed { STREAMING } else { AT_ONCE })
        .replace("@separator", &separator)
        .replace("@encoding", &label.map_or_else(String::new, |label| format!(", encoding= {label:?}")));
    let imports = "from \"std:csv\" import parse_csv, read_csv, to_csv;";
    let source = format!("{imports}\ntype Row = {};\n{reading}{ROUND_TRIP}", sheet.row_type());
    let mut case = Case::new(Trial::Model(expectation), seed, source);
    case.setting.stdin = bytes;
    case
}

impl Sheet {
    fn new(mut random: Rng) -> Self {
        let form = pick(&mut random, &[Form::Record, Form::Record, Form::Record, Form::Tuple, Form::List]);
        let mut entries = Entry::several(&mut random);
        for entry in entries.iter_mut().filter(|entry| form != Form::Record && entry.presence == Presence::Optional) {
            entry.presence = Presence::Nullable;
        }
        let mut columns: Vec<_> = (0..entries.len()).map(Some).collect();
        match form {
            Form::Record => {
                let is_needed = |at: usize| at == 0 || entries[at].presence == Presence::Required;
                columns.retain(|column| column.is_some_and(is_needed) || chance(&mut random, 80));
                columns.resize(columns.len() + pick(&mut random, &[0, 0, 1, 3]), None);
                random.shuffle(&mut columns);
            }
            Form::Tuple => columns.resize(columns.len() + pick(&mut random, &[0, 0, 1]), None),
            Form::List => {
                columns.fill(Some(0));
                entries.truncate(1);
            }
        }
        let separator = pick(&mut random, &SEPARATORS);
        Self {
            decimal_mark: if separator != ',' && random.bool() { ',' } else { '.' },
            line_end: pick(&mut random, &["\n", "\r\n", "\r"]),
            quoted_percent: pick(&mut random, &[0, 0, 30, 100]),
            is_streamed: chance(&mut random, 65),
            random,
            form,
            entries,
            columns,
            separator,
            text: String::new(),
            rows: Vec::new(),
        }
    }

    fn row_type(&self) -> String {
        let joined = |spell: fn(&Entry) -> String| self.entries.iter().map(spell).collect::<Vec<_>>().join(", ");
        match self.form {
            Form::Record => format!("[{}]", joined(Entry::declaration)),
            Form::Tuple => format!("[{}]", joined(Entry::ty)),
            Form::List => format!("({})[]", joined(Entry::ty)),
        }
    }

    /// Whether no other separator could be taken for this one.
    fn shows_separator(&self) -> bool {
        let is_rival = |character| character != self.separator && SEPARATORS.contains(&character);
        // In a row of strings, separators alone could be the text of one cell.
        let is_split = |line: &str| line.contains(self.separator) && line.contains(char::is_alphanumeric);
        let is_used = self.separator == ',' || self.text.split(['\r', '\n']).any(is_split);
        match self.columns.len() {
            1 => self.separator == ',' && !self.text.contains(is_rival),
            _ => self.form == Form::Record || is_used && !self.text.contains(is_rival),
        }
    }

    fn write(&mut self, declares_separator: bool) {
        if declares_separator {
            self.text = format!("sep={}{}", self.separator, self.line_end);
        }
        if chance(&mut self.random, 5) {
            // A long blank line puts the end of the first piece somewhere in the table.
            self.text += &(" ".repeat(PIECE_BYTES - self.random.usize(..200)) + self.line_end);
        }
        if self.form == Form::Record {
            self.header();
        }
        for _ in 0..self.random.usize(..9) {
            if chance(&mut self.random, 10) {
                self.blank_row();
            }
            self.row();
        }
        if chance(&mut self.random, 30) && self.text.ends_with(self.line_end) {
            self.text.truncate(self.text.len() - self.line_end.len());
        }
    }

    fn header(&mut self) {
        for _ in 0..pick(&mut self.random, &[0, 0, 0, 1, 2]) {
            let title = pick(&mut self.random, &["Stock in March", "Saved by Wu, at 9", ""]);
            self.line(&[title.into()]);
        }
        let random = &mut self.random;
        let name = |column: &Option<usize>| match *column {
            Some(at) => in_any_case(random, self.entries[at].key).replace('_', pick(random, &["_", "_", " ", "-", ""])),
            None => pick(random, &["Other", "", "two\nlines", "a,b;c"]).into(),
        };
        let names: Vec<_> = self.columns.iter().map(name).collect();
        self.line(&names);
    }

    fn blank_row(&mut self) {
        self.text.extend(std::iter::repeat_n(self.separator, pick(&mut self.random, &[0, self.columns.len() - 1])));
        self.text += self.line_end;
    }

    fn row(&mut self) {
        let line = self.text.replace("\r\n", "\n").matches(['\r', '\n']).count() + 1;
        let count = if chance(&mut self.random, 8) { self.random.usize(1..=self.columns.len()) } else { usize::MAX };
        let columns: Vec<_> = self.columns.iter().copied().take(count).collect();
        let cells: Vec<_> = columns.iter().map(|&column| self.cell(column)).collect();
        let mut fields: Vec<_> = cells.iter().map(|cell| cell.text.clone()).collect();
        let is_too_long = self.form == Form::Record && count == usize::MAX && chance(&mut self.random, 2);
        fields.extend(is_too_long.then(|| "surplus".into()));
        let start = self.text.len();
        self.line(&fields);

        let width = if self.form == Form::Record { self.columns.len() } else { self.entries.len() };
        let is_lone_cell = width == 1 && fields.len() == 1 && self.text[start..].starts_with('"');
        if is_lone_cell || fields.iter().any(|field| !field.trim().is_empty()) {
            let value = self.value_of(&columns, cells).filter(|_| !is_too_long);
            self.rows.push(value.ok_or(line));
        }
    }

    fn cell(&mut self, column: Option<usize>) -> Cell {
        let Some(entry) = column.map(|at| self.entries[at]) else {
            let text = pick(&mut self.random, &["", "ignored", "1,5", "\"", "a\r\nb"]);
            return Cell { text: text.into(), meaning: Meaning::Absent };
        };
        let unusual = match self.random.u8(..100) {
            0..2 => entry.unfitting(&mut self.random),
            2..4 => Some(entry.empty()),
            4..20 => Some(entry.empty()).filter(|cell| cell.meaning != Meaning::Misfit),
            _ => None,
        };
        let mut cell = unusual.unwrap_or_else(|| entry.fitting(&mut self.random, self.decimal_mark));
        if let (Meaning::Value(Value::String(text)), true) = (&mut cell.meaning, self.is_streamed) {
            *text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        cell
    }

    /// The row that has these cells in these columns, unless one does not fit.
    fn value_of(&self, columns: &[Option<usize>], cells: Vec<Cell>) -> Option<Value> {
        let of_entry = |(at, entry): (usize, &Entry)| {
            let column = columns.iter().position(|&column| column == Some(at));
            column.map_or_else(|| entry.empty(), |column| cells[column].clone())
        };
        let cells =
            if self.form == Form::List { cells } else { self.entries.iter().enumerate().map(of_entry).collect() };
        if cells.iter().any(|cell| cell.meaning == Meaning::Misfit) {
            return None;
        }
        let values = cells.into_iter().map(|cell| cell.meaning.into_value());
        Some(match self.form {
            Form::Record => {
                self.entries.iter().zip(values).filter_map(|(entry, value)| Some((entry.key, value?))).collect()
            }
            Form::Tuple | Form::List => values.flatten().collect(),
        })
    }

    fn line(&mut self, fields: &[String]) {
        for (column, field) in fields.iter().enumerate() {
            self.text.extend((column > 0).then_some(self.separator));
            // A quote needs no escaping in a field that does not start with one.
            let needs_quotes = field.starts_with('"') || field.contains([self.separator, '\r', '\n']);
            if needs_quotes || chance(&mut self.random, self.quoted_percent) {
                self.text += &format!("\"{}\"", field.replace('"', "\"\""));
            } else {
                self.text += field;
            }
        }
        self.text += self.line_end;
    }

    fn transcript(&self) -> Vec<Line> {
        let error_on = |line: usize| Line::Naming(vec![format!("(line {line} of ")]);
        let printed = |row: &Value| Line::Exactly(row.to_string());
        if let (Some(&Err(line)), false) = (self.rows.iter().find(|row| row.is_err()), self.is_streamed) {
            return vec![Line::Naming(vec!["error 3502".into(), format!("(line {line} of ")])];
        }
        let read = self.rows.iter().map(|row| row.as_ref().map_or_else(|&line| error_on(line), printed));
        let read_again = self.rows.iter().flatten().filter(|row| !self.is_written_blank(row)).map(printed);
        read.chain(read_again).chain([Line::Exactly(SUCCESS.into())]).collect()
    }

    /// Whether `to_csv` makes a blank row of this one, which a reader passes over.
    fn is_written_blank(&self, row: &Value) -> bool {
        let is_blank = |value: &Value| value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty());
        match row {
            Value::Array(items) => items.len() > 1 && items.iter().all(is_blank),
            _ => self.entries.len() > 1 && self.entries.iter().all(|entry| is_blank(&row[entry.key])),
        }
    }
}

/// The bytes of a text, and the label that a reader must be given for them.
fn encode(random: &mut Rng, text: &str) -> (Vec<u8>, Option<&'static str>) {
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let legacy = |character| if character == '€' { Some(0x80) } else { u8::try_from(character).ok() };
    match (random.u8(..10), text.chars().map(legacy).collect()) {
        (0, _) => (marked.into_bytes(), None),
        (1, _) => (utf16(&marked, u16::to_le_bytes), None),
        (2, _) => (utf16(&marked, u16::to_be_bytes), None),
        (3, _) => (utf16(text, u16::to_le_bytes), Some("utf-16le")),
        (4 | 5, Some(bytes)) => (bytes, Some("windows-1252")),
        _ => (text.into(), None),
    }
}

fn damage(random: &mut Rng, bytes: &mut Vec<u8>) {
    // Counting from the end keeps the edit out of a long blank line.
    let at = bytes.len() - random.usize(..=bytes.len().min(1000));
    let end = bytes.len().min(at + random.usize(1..20));
    let (range, replacement) = match random.u8(..8) {
        0 => (at..bytes.len(), Vec::new()),
        1 => (at..end, Vec::new()),
        2 => (at..at, bytes[at..end].repeat(1 << random.u8(..9))),
        3 => (at..end.min(at + 1), vec![random.u8(..)]),
        _ => (at..at, pick(random, &DAMAGE).to_vec()),
    };
    bytes.splice(range, replacement);
}
