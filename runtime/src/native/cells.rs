//! What a native may ask in order to make values from cells of text, and to take rows apart again.

use counterpoint_frontend::types::{CellSource, Type as Structure, TypeId};

use super::marshal::misfit;
use super::{Any, Context, Made, Type};
use crate::cell::{Cells, Notation, RowError, RowType, decode_row};
use crate::value::{Key, Store, Style, Value, ValueLocation};
use crate::{Outcome, object};

/// A `mut T[]` result that rows are being added to.
pub struct RowList<'h> {
    row: &'h RowType,
    list: object::List,
    /// `None` once a row has failed, since the list then holds an unfinished one.
    made: Option<Made<'h>>,
}

/// What a table is made of, in order.
pub enum TablePart<'a> {
    /// It has a key if its row is a record, an object, a dict or a map. An absent entry has no part.
    Cell(Option<&'a str>, CellValue<'a>),
    EndOfRow,
}

pub enum CellValue<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    /// A string, or the name of an atom.
    Text(&'a str),
    /// A function, or anything that has entries of its own.
    Compound,
}

impl<'h> RowList<'h> {
    pub fn finish(self) -> Outcome<Made<'h>> {
        self.made.ok_or_else(misfit)
    }
}

/// Reading.
impl<'h> Context<'h> {
    /// Error 3303 if the type cannot be read from such cells.
    pub fn row_type(&mut self, Type(ty, _): Type<'h>, source: CellSource) -> Outcome<&'h RowType> {
        self.runtime().row_type(ty, source)
    }

    /// As `row_type`, for a result of `T` or `T?`.
    #[inline]
    pub fn result_row_type(&mut self, source: CellSource) -> Outcome<&'h RowType> {
        let ty = self.result;
        self.runtime().row_type(ty, source)
    }

    #[inline]
    pub fn make_row<'t>(
        &mut self,
        row: &'h RowType,
        notation: &mut Notation,
        cells: impl Cells<'t>,
    ) -> Result<Made<'h>, RowError> {
        let store = &mut self.runtime().store;
        let location = ValueLocation::allocate(&mut store.heap, row.descriptor)?;
        decode_row(store, row, location, notation, cells)?;
        Ok(self.made(row.descriptor.ty, location.payload()))
    }

    pub fn row_list(&mut self, row: &'h RowType) -> Outcome<RowList<'h>> {
        let item = self.result_item(row.descriptor.ty)?;
        let list = object::List::new(&mut self.runtime().heap, item.shape, 0)?;
        Ok(RowList { row, list, made: Some(self.made(self.result, list.address())) })
    }

    #[inline]
    pub fn append_row<'t>(
        &mut self,
        rows: &mut RowList<'h>,
        notation: &mut Notation,
        cells: impl Cells<'t>,
    ) -> Result<(), RowError> {
        let store = &mut self.runtime().store;
        // SAFETY: the item is new, and of the row's type.
        let location = unsafe { ValueLocation::at(rows.row.descriptor, rows.list.push(&mut store.heap)?) };
        decode_row(store, rows.row, location, notation, cells).inspect_err(|_| rows.made = None)
    }
}

/// Writing.
impl<'h> Context<'h> {
    /// The keys of the records that a type has among its members.
    pub fn record_keys(&mut self, Type(ty, _): Type<'h>) -> Vec<String> {
        let schema = &self.runtime().schema;
        let keys = |member: TypeId| match schema.types.get(member) {
            Structure::Record(entries) => entries.iter().map(|&(key, _)| schema.names.text(key).to_owned()).collect(),
            _ => Vec::new(),
        };
        schema.types.members(ty).into_iter().flat_map(keys).collect()
    }

    /// Goes through a list of rows. A row that has no entries of its own is one cell.
    pub fn each_table_part(&mut self, rows: Any<'h>, mut visit: impl FnMut(TablePart) -> Outcome<()>) -> Outcome<()> {
        let store = &mut self.runtime().store;
        // SAFETY: the handle holds a type and a payload of it.
        let rows = unsafe { store.value(rows.ty, rows.payload) };
        store.with_pinned(rows, |store| {
            let mut rows = store.entries(rows)?.ok_or_else(misfit)?;
            while let Some((_, row)) = store.next_entry(&mut rows) {
                store.with_pinned(row, |store| each_cell(store, row, &mut visit))?;
                visit(TablePart::EndOfRow)?;
            }
            Ok(())
        })
    }
}

fn each_cell(store: &mut Store, row: Value, visit: &mut impl FnMut(TablePart) -> Outcome<()>) -> Outcome<()> {
    let Some(mut entries) = store.entries(row)? else { return visit(TablePart::Cell(None, cell_value(store, row))) };
    let is_map = entries.style() == Style::Map;
    while let Some((key, value)) = store.next_entry(&mut entries) {
        let key = match key {
            Key::None => Value::Void,
            Key::Name(name) => Value::Atom(name),
            Key::Value(key) => store.read(key),
        };
        let key = store.spelling(key);
        // A map whose keys are not names would lose them.
        let value = if is_map && key.is_none() { CellValue::Compound } else { cell_value(store, value) };
        visit(TablePart::Cell(key, value))?;
    }
    Ok(())
}

fn cell_value<'a>(store: &'a Store, value: Value) -> CellValue<'a> {
    match value {
        Value::Void | Value::Null => CellValue::Null,
        Value::Bool(truth) => CellValue::Bool(truth),
        Value::Int(number) => CellValue::Int(number),
        Value::Float(number) => CellValue::Float(number),
        other => store.spelling(other).map_or(CellValue::Compound, CellValue::Text),
    }
}
