//! What to do with each cell of a row, worked out once for each type.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{CellSource, Type, TypeId, Units};
use rustc_hash::FxHashMap;

use crate::json::{Case, Cases, Contents, Decoder, Decoders};
use crate::value::{Descriptor, Registry, Store};
use crate::{Failure, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowForm {
    Record,
    Tuple,
    /// It has one [`CellType`], which is repeated.
    List,
}

/// A type that a row of cells can be read into.
pub struct RowType {
    pub form: RowForm,
    /// Those of a record are sorted by key.
    pub cells: Box<[CellType]>,
    /// No other row type in the process has this number, so what is worked out about one can be kept under it.
    pub serial: u64,
    pub(crate) descriptor: &'static Descriptor,
    pub(super) case: Case,
    /// What to allocate, unless the cells are flat.
    pub(super) boxed: Option<&'static Descriptor>,
}

/// One entry of a row.
pub struct CellType {
    /// Empty unless the row is a record.
    pub key: Box<str>,
    /// The type as messages show it.
    pub(super) shown: Box<str>,
    /// What it takes, for someone who is to type it: every choice is spelled as in a cell.
    pub values: Box<str>,
    /// The comment on a flag's key, or nothing.
    pub doc: Box<str>,
    /// Its messages are for someone who uses the program, and cannot change it.
    pub(super) is_flag: bool,
    pub(super) descriptor: &'static Descriptor,
    pub(super) cases: &'static Cases,
    pub(super) usual: Usual,
    pub(super) choices: Choices,
    /// The list and its item, if the entry takes any number of cells.
    pub(super) repeated: Option<(Case, Box<CellType>)>,
}

/// What nearly every cell of a type is, which is tried first.
#[derive(Clone, Copy)]
pub(super) enum Usual {
    Text(Case),
    /// With its least and greatest values.
    Int(Case, i64, i64),
    Float(Case),
    Unknown,
}

/// The strings and atoms that a type lists, with the bits that each is stored as.
#[derive(Default)]
pub(super) struct Choices {
    pub exact: FxHashMap<Box<str>, (Case, u64)>,
    /// Atoms by their names in lower case; `None` where two are the same.
    pub any_case: FxHashMap<String, Option<(Case, u64)>>,
}

#[derive(Default)]
pub struct RowTypes([Registry<RowType>; 3]);

impl CellType {
    /// Whether it has a value, or a way to be absent, when there is no such column, group or flag.
    pub fn can_be_left_out(&self) -> bool {
        self.cases.void.is_some() || self.cases.null.is_some()
    }

    /// The type of its items, if it is a list.
    pub fn item(&self) -> Option<&Self> {
        self.repeated.as_ref().map(|(_, item)| &**item)
    }

    /// Whether all that it can hold is a bool.
    pub fn is_bool(&self) -> bool {
        let Cases { bool, int, float, text, atom, .. } = self.cases;
        bool.is_some() && int.is_none() && float.or(*text).or(*atom).is_none()
    }
}

impl RowTypes {
    /// The plan for a row type, or for such a type or `null`.
    #[inline]
    pub fn of(
        &mut self,
        store: &mut Store,
        decoders: &mut Decoders,
        ty: TypeId,
        source: CellSource,
    ) -> Outcome<&'static RowType> {
        let known = &mut self.0[source as usize];
        match known.get(ty) {
            Some(row) => Ok(row),
            None => Ok(known.insert(ty, RowTypeBuilder { store, decoders, source }.row(ty)?)),
        }
    }
}

struct RowTypeBuilder<'a, 'io> {
    store: &'a mut Store<'io>,
    decoders: &'a mut Decoders,
    source: CellSource,
}

impl RowTypeBuilder<'_, '_> {
    #[cold]
    fn row(&mut self, ty: TypeId) -> Outcome<RowType> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let (row, source) = (self.store.schema.types.without_member(ty, TypeId::NULL), self.source);
        let is_fit = self.store.schema.types.unfit_for_cells(row, source).is_none();
        let decoder = self.decoders.decoder_of(self.store, ty);
        let cases = self.decoders.cases(self.store, decoder);
        let container = cases.objects.first().or(cases.arrays.first()).filter(|_| is_fit);
        let (form, fields, case) = match container.map(|container| (&container.contents, container.case)) {
            Some((Contents::Record(fields), case)) => (RowForm::Record, Some(fields), case),
            Some((Contents::Tuple(fields), case)) => (RowForm::Tuple, Some(fields), case),
            Some((Contents::List(_), case)) => (RowForm::List, None, case),
            Some((Contents::Table { .. }, _)) | None => {
                let message = format!("`{}` cannot be read from {}.", self.show(row), source.name());
                return Err(Failure::hinted(Code::Panic, message, format!("Read {}.", source.advice())));
            }
        };
        let cells = match fields {
            Some(fields) => fields
                .fields
                .iter()
                .map(|field| CellType { doc: self.doc(row, &field.key), ..self.cell(&field.key, field.decoder) })
                .collect(),
            None => [self.cell("", decoder)].into(),
        };
        let (serial, boxed) = (SERIAL.fetch_add(1, Ordering::Relaxed), fields.and_then(|fields| fields.boxed));
        Ok(RowType { form, cells, serial, descriptor: decoder.descriptor, case, boxed })
    }

    fn cell(&mut self, key: &str, decoder: &'static Decoder) -> CellType {
        let (descriptor, cases) = (decoder.descriptor, self.decoders.cases(self.store, decoder));
        let repeated = cases.arrays.first().and_then(|list| match list.contents {
            Contents::List(item) => Some((list.case, Box::new(self.cell("", item)))),
            Contents::Tuple(_) | Contents::Record(_) | Contents::Table { .. } => None,
        });
        let choices = self.choices(cases);
        let usual = match (cases.int, cases.float, cases.text) {
            _ if !choices.exact.is_empty() => Usual::Unknown,
            (Some((case, low, high)), ..) if case.has_every_value => Usual::Int(case, low, high),
            (None, Some(case), _) if case.has_every_value => Usual::Float(case),
            (None, None, Some(case)) if cases.bool.is_none() => Usual::Text(case),
            _ => Usual::Unknown,
        };
        let present = self.store.schema.types.without_void(descriptor.ty);
        let (is_flag, values) = (self.source == CellSource::Flags, Box::<str>::from(self.values(cases)));
        let shown = if is_flag && repeated.is_none() { values.clone() } else { self.show(present).into() };
        CellType {
            key: key.into(),
            shown,
            values,
            doc: "".into(),
            is_flag,
            descriptor,
            cases,
            usual,
            choices,
            repeated,
        }
    }

    fn doc(&self, row: TypeId, key: &str) -> Box<str> {
        let schema = &self.store.schema;
        schema.names.get(key).and_then(|key| schema.types.flag_docs.get(&(row, key))).cloned().unwrap_or_default()
    }

    fn choices(&mut self, cases: &Cases) -> Choices {
        let mut choices = Choices::default();
        for (case, name) in self.listed(cases.atom) {
            let (text, atom) = (self.store.schema.names.text(name), (case, name.index() as u64));
            choices.exact.insert(text.into(), atom);
            choices.any_case.entry(text.to_lowercase()).and_modify(|only| *only = None).or_insert(Some(atom));
        }
        // As in JSON, a string comes before the atom of that name.
        for (case, name) in self.listed(cases.text) {
            let address = self.store.static_text(name);
            choices.exact.insert(self.store.schema.names.text(name).into(), (case, address));
        }
        choices
    }

    fn values(&self, cases: &Cases) -> String {
        let spell = |case: Case| match &self.listed(Some(case))[..] {
            [] => vec![self.show(case.ty)],
            listed => {
                let names = listed.iter().map(|&(_, name)| self.store.schema.names.text(name).to_owned());
                names.collect::<BTreeSet<_>>().into_iter().collect()
            }
        };
        let members = [cases.int.map(|(case, ..)| case), cases.float, cases.bool, cases.atom, cases.text];
        members.into_iter().flatten().flat_map(spell).collect::<Vec<_>>().join(" | ")
    }

    fn listed(&self, case: Option<Case>) -> Vec<(Case, Name)> {
        let Some(case) = case else { return Vec::new() };
        match self.store.schema.types.get(case.ty) {
            Type::Str(Units::Only(names)) | Type::Atom(Units::Only(names)) => {
                names.iter().map(|&name| (case, name)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn show(&self, ty: TypeId) -> String {
        self.store.schema.types.display_definition(ty, &self.store.schema.names)
    }
}
