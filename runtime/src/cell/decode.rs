//! Stores the cells of a row where the plan says. Every location starts as zeros.

use super::number::{Notation, Number, decoration, plain_int};
use super::plan::{CellType, RowForm, RowType, Usual};
use crate::Failure;
use crate::heap::room_to_copy;
use crate::json::{Case, store_case, store_scalar};
use crate::object::List;
use crate::value::{Store, Value, ValueLocation};

/// How much of a cell a message shows.
const SHOWN_BYTES: usize = 60;

/// Gives the text for the entry of a row at a position, if it has any. An entry that is a list is asked for each index in
/// turn until there is none, and any other only for index 0.
pub trait Cells<'t>: Fn(usize, usize) -> Option<&'t str> {}

impl<'t, F: Fn(usize, usize) -> Option<&'t str>> Cells<'t> for F {}

pub enum RowError {
    Misfit(Box<Misfit>),
    Failure(Box<Failure>),
}

/// A cell that is not of its type.
pub struct Misfit {
    pub position: usize,
    pub index: usize,
    /// Part of a sentence, which names the text and the type.
    pub what: String,
}

impl From<Box<Failure>> for RowError {
    fn from(failure: Box<Failure>) -> Self {
        Self::Failure(failure)
    }
}

impl RowError {
    /// The failure to raise. `place` says where a misfit is.
    #[cold]
    pub fn placed(self, place: impl FnOnce(Misfit) -> Box<Failure>) -> Box<Failure> {
        match self {
            Self::Misfit(misfit) => place(*misfit),
            Self::Failure(failure) => failure,
        }
    }
}

/// Text for a message: in quotes, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let head = &text[..text.floor_char_boundary(SHOWN_BYTES)];
    format!("{head:?}{}", if head.len() < text.len() { "…" } else { "" })
}

#[inline(always)]
pub fn decode_row<'t>(
    store: &mut Store,
    row: &RowType,
    mut location: ValueLocation,
    notation: &mut Notation,
    cells: impl Cells<'t>,
) -> Result<(), RowError> {
    if let Some(contents) = row.boxed {
        let contents = ValueLocation::allocate(&mut store.heap, contents)?;
        store_case(store, row.case, location, contents.base());
        location = contents;
    } else if row.form != RowForm::List {
        store_case(store, Case { offset: None, ..row.case }, location, 0);
    }
    let mut reader = Reader { store, notation, position: 0, index: 0, must_be_present: false };
    for (position, cell) in row.cells.iter().enumerate() {
        let location = location.part(cell.descriptor);
        (reader.position, reader.index) = (position, 0);
        if let Some((case, item)) = &cell.repeated {
            reader.list(cell, (*case, item), location, &|index| cells(position, index))?;
            continue;
        }
        // An item of a tuple can be absent only if all after it are.
        reader.must_be_present = row.form == RowForm::Tuple
            && cell.cases.void.is_some()
            && (position + 1..row.cells.len())
                .any(|later| cells(later, 0).is_some_and(|text| !row.cells[later].is_empty(text)));
        reader.cell(cell, location, cells(position, 0))?;
    }
    Ok(())
}

impl CellType {
    /// Whether a string that it holds can be any text, spaces and all.
    fn any_text(&self) -> Option<Case> {
        self.cases.text.filter(|case| case.has_every_value)
    }

    fn is_empty(&self, text: &str) -> bool {
        text.is_empty() || text.trim().is_empty() && self.any_text().is_none() && !self.choices.exact.contains_key(text)
    }
}

struct Reader<'a, 'io> {
    store: &'a mut Store<'io>,
    notation: &'a mut Notation,
    position: usize,
    index: usize,
    must_be_present: bool,
}

impl Reader<'_, '_> {
    #[inline(always)]
    fn cell(&mut self, cell: &CellType, location: ValueLocation, text: Option<&str>) -> Result<(), RowError> {
        let Some(given) = text.filter(|text| !text.is_empty()) else { return self.empty(cell, location, text) };
        let usual = match cell.usual {
            Usual::Text(case) => Some((case, self.store.text(given)?.address())),
            Usual::Int(case, low, high) => {
                plain_int(given).filter(|int| (low..=high).contains(int)).map(|int| (case, int as u64))
            }
            Usual::Float(case) => self.notation.plain_float(given, self.position).map(|float| (case, float.to_bits())),
            Usual::Unknown => cell.choices.exact.get(given).copied(),
        };
        let Some((case, bits)) = usual else { return self.unusual(cell, location, given) };
        store_case(self.store, case, location, bits);
        Ok(())
    }

    #[inline(never)]
    fn list<'t>(
        &mut self,
        cell: &CellType,
        (case, item): (Case, &CellType),
        location: ValueLocation,
        items: &dyn Fn(usize) -> Option<&'t str>,
    ) -> Result<(), RowError> {
        let count = (0..).map_while(items).count();
        if count == 0 && cell.can_be_left_out() {
            return self.empty(cell, location, None);
        }
        let list = List::new(&mut self.store.heap, item.descriptor.shape, count)?;
        store_case(self.store, case, location, list.address());
        for index in 0..count {
            self.index = index;
            // SAFETY: the item is new, and stays where it is until the next one is pushed.
            let location = unsafe { ValueLocation::at(item.descriptor, list.push(&mut self.store.heap)?) };
            self.cell(item, location, items(index))?;
        }
        Ok(())
    }

    #[inline]
    fn empty(&mut self, cell: &CellType, location: ValueLocation, text: Option<&str>) -> Result<(), RowError> {
        let (case, bits) =
            match (cell.cases.void.filter(|_| !self.must_be_present).or(cell.cases.null), cell.any_text()) {
                (Some(case), _) => (case, 0),
                (None, Some(case)) => (case, self.store.text("")?.address()),
                (None, None) => cell.choices.exact.get("").copied().ok_or_else(|| {
                    let state = if text.is_some() { "empty" } else { "missing" };
                    self.misfit(format!("expected {}, but the value is {state}", cell.shown))
                })?,
            };
        store_case(self.store, case, location, bits);
        Ok(())
    }

    /// Tries each member of the type, from the most particular to `str`, which takes anything.
    #[inline(never)]
    fn unusual(&mut self, cell: &CellType, location: ValueLocation, given: &str) -> Result<(), RowError> {
        if cell.is_empty(given) {
            return self.empty(cell, location, Some(given));
        }
        let (text, cases) = (given.trim(), cell.cases);
        let mut choice = cell.choices.exact.get(text).copied();
        let takes_numbers = choice.is_none() && (cases.int.is_some() || cases.float.is_some());
        let number = takes_numbers.then(|| self.notation.number(text, self.position, cases.float.is_none())).flatten();
        if number.as_ref().is_some_and(|number| self.store_number(cell, location, number)) {
            return Ok(());
        } else if choice.is_none()
            && let Some(truth) = cases.bool.and_then(|_| truth_of(text))
            && store_scalar(self.store, cases.bool, location, Value::Bool(truth), truth.into())
        {
            return Ok(());
        }
        if choice.is_none() && !cell.choices.any_case.is_empty() {
            room_to_copy([text])?;
            choice = cell.choices.any_case.get(&text.to_lowercase()).copied().flatten();
        }
        let (case, bits) = match (choice, cell.any_text(), cases.atom.filter(|case| case.has_every_value)) {
            (Some(choice), ..) => choice,
            (None, Some(case), _) => (case, self.store.text(given)?.address()),
            (None, None, Some(case)) => (case, self.store.atom(text)?.index() as u64),
            (None, None, None) => return Err(self.misfit(describe(cell, text, number))),
        };
        store_case(self.store, case, location, bits);
        Ok(())
    }

    /// Gives whether the type has the number. If it has it both ways, the way that it is written decides.
    fn store_number(&self, cell: &CellType, location: ValueLocation, number: &Number) -> bool {
        let as_int = |int: Option<i64>| {
            int.zip(cell.cases.int).is_some_and(|(int, (case, low, high))| {
                (low..=high).contains(&int)
                    && store_scalar(self.store, Some(case), location, Value::Int(int), int as u64)
            })
        };
        let as_float =
            |float: f64| store_scalar(self.store, cell.cases.float, location, Value::Float(float), float.to_bits());
        match *number {
            Number::Integer(int, float) => as_int(int) || as_float(float),
            Number::Decimal(int, float) => as_float(float) || as_int(int),
            Number::Ambiguous(_) => false,
        }
    }

    #[cold]
    fn misfit(&self, what: String) -> RowError {
        RowError::Misfit(Box::new(Misfit { position: self.position, index: self.index, what }))
    }
}

fn truth_of(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(["true", "yes", "1"]) { Some(true) } else { is_among(["false", "no", "0"]).then_some(false) }
}

#[cold]
fn describe(cell: &CellType, text: &str, number: Option<Number>) -> String {
    let (expected, found, cases) = (&cell.shown, quoted(text), cell.cases);
    let takes_numbers = cases.int.is_some() || cases.float.is_some();
    match (number, cases.int, decoration(text).filter(|_| takes_numbers)) {
        (Some(Number::Ambiguous(mark)), ..) => format!(
            "expected {expected}, but {found} is ambiguous, since its {} could mark decimals or thousands; \
             save the numbers another way, or read them as `str` and convert them",
            if mark == ',' { "comma" } else { "point" },
        ),
        (Some(Number::Integer(..)), Some((case, low, high)), _) if case.has_every_value && low < high => {
            format!("{} is not in {low} ... {high}", found.replace('"', ""))
        }
        (None, _, Some(decoration)) => {
            let way_out = if cell.is_flag { "" } else { ", or read it as `str`" };
            format!("expected {expected}, but found {found}, which has {decoration}; remove that{way_out}")
        }
        _ if !cell.choices.any_case.is_empty() && cell.choices.any_case.contains_key(&text.to_lowercase()) => {
            format!("expected {expected}, but {found} is ambiguous; write it in the case of the atom that it means")
        }
        _ => format!("expected {expected}, but found {found}"),
    }
}
