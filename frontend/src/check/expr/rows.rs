//! The entries of long collection literals, which are often rows of constants that have only a few forms.
//!
//! ```text
//! {1 -> [name= "a", x= 5], 2 -> [name= "b", x= -7], …}
//! ```
//!
//! Each row would get a type of its own, such as `[name: "b", x: -7]`, and so would each constant in it, only to be
//! widened at once. So a row that is written like an earlier one is given that one's widened type from the start, and its
//! constants are [`hir::ExprKind::Constant`]. A literal is coerced by its parts, so it still fits wherever it did.

use rustc_hash::FxHashMap;

use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::hir::{self, ExprId, Part};
use crate::name::Name;
use crate::syntax::ast::{Expr, ExprKind, Literal, UnaryOp};
use crate::types::{Type, TypeId};

/// Fewer rows are not worth comparing.
const LEAST_ROWS: usize = 32;
/// An entry is found by a plain search, so wider records take the usual way.
const MAX_ENTRIES: usize = 64;

/// The items of a literal, or the keys or the values of a map literal, as far as they have been checked.
pub(super) struct Rows {
    expected: Expected,
    is_long: bool,
    /// The widened type of the rows of each form.
    types: FxHashMap<Vec<Form>, TypeId>,
    /// The form of the row that is being checked.
    form: Vec<Form>,
    /// The rows that were checked in full.
    distinct: Vec<ExprId>,
}

/// One node of a row, without the values of its constants. A row's form is these in prefix order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Scalar(TypeId),
    Tuple(usize),
    Record(usize),
    Key(Name),
    Set(usize),
    Map(usize),
}

impl Rows {
    pub fn new(expected: Expected, count: usize) -> Self {
        let is_long = count >= LEAST_ROWS;
        Self { expected, is_long, types: FxHashMap::default(), form: Vec::new(), distinct: Vec::new() }
    }
}

impl Context<'_> {
    /// Rows for a long tuple or record literal, if it can only become a list or dict. Any other literal may keep the type
    /// that its entries give it, so theirs must be exact.
    pub(super) fn rows_for(&mut self, candidates: &[TypeId], count: usize) -> Option<Rows> {
        let &[only] = candidates else { return None };
        let &Type::Collection(collection) = self.types.get(only) else { return None };
        let is_settled = !self.types.is_generic(only) && !self.types.is_erroneous(only);
        (count >= LEAST_ROWS && is_settled).then(|| Rows::new(Expected::Type(collection.value), count))
    }

    pub(super) fn row(&mut self, rows: &mut Rows, written: &Expr) -> ExprId {
        rows.form.clear();
        let has_form = rows.is_long && add_form(written, &mut rows.form).is_some();
        if has_form && let Some(&ty) = rows.types.get(&rows.form) {
            return self.row_of_type(written, ty);
        }
        let value = self.stored_value(written, rows.expected);
        rows.distinct.push(value);
        if has_form && !self.types.is_erroneous(self.ty(value)) {
            rows.types.insert(rows.form.clone(), self.coercer().widen(value, Widening::Everything));
        }
        value
    }

    /// The widened type that holds every row.
    pub(super) fn type_of_rows(&mut self, rows: &Rows) -> TypeId {
        self.coercer().common_type(&rows.distinct, Widening::Everything)
    }

    fn row_of_type(&mut self, written: &Expr, ty: TypeId) -> ExprId {
        let parts = match written.kind {
            // An editor shows the exact type of each constant.
            ExprKind::Literal(literal) if !self.options.index => {
                if let Literal::Str(_) = literal {
                    self.lint_placeholders(written.span);
                }
                return self.emit(hir::ExprKind::Constant(literal), kind_of(literal), written.span);
            }
            ExprKind::Tuple(items) => {
                let mut parts = Vec::with_capacity(items.len());
                for (position, item) in items.iter().enumerate() {
                    let Type::Tuple(entries) = self.types.get(ty) else { break };
                    parts.push(Part::Item(self.row_of_type(&item.value, entries[position].ty)));
                }
                parts
            }
            ExprKind::Record(items) => {
                let mut parts = Vec::with_capacity(items.len());
                for (key, value) in items.iter().filter_map(|item| Some((item.key?.name, &item.value))) {
                    let Type::Record(entries) = self.types.get(ty) else { break };
                    let entry = entries.iter().find(|entry| entry.0 == key).map_or(TypeId::ERROR, |entry| entry.1.ty);
                    parts.push(Part::Named(key, self.row_of_type(value, entry)));
                }
                parts
            }
            ExprKind::Set(items) => items.iter().map(|item| Part::Item(self.entry_of_table(item))).collect(),
            ExprKind::Map(items) => (items.iter())
                .map(|item| Part::Pair(self.entry_of_table(&item.key), self.entry_of_table(&item.value)))
                .collect(),
            _ => return self.stored_value(written, Expected::Any),
        };
        self.build(parts, ty, written.span)
    }

    /// The entries of a table in a row may differ in form, so its type does not say what each one is.
    fn entry_of_table(&mut self, written: &Expr) -> ExprId {
        match written.kind {
            ExprKind::Literal(literal) => self.row_of_type(written, kind_of(literal)),
            _ => self.stored_value(written, Expected::Any),
        }
    }
}

/// `None` unless the row is made of constants alone.
fn add_form(written: &Expr, form: &mut Vec<Form>) -> Option<()> {
    match written.kind {
        ExprKind::Literal(literal) => form.push(Form::Scalar(kind_of(literal))),
        ExprKind::Unary { op: UnaryOp::Negate, operand } => {
            let ExprKind::Literal(number @ (Literal::Int(_) | Literal::Float(_))) = operand.kind else { return None };
            form.push(Form::Scalar(kind_of(number)));
        }
        ExprKind::Tuple(items) => {
            form.push(Form::Tuple(items.len()));
            for item in items {
                (!item.splice).then_some(())?;
                add_form(&item.value, form)?;
            }
        }
        ExprKind::Record(items) if items.len() <= MAX_ENTRIES => {
            form.push(Form::Record(items.len()));
            for item in items {
                form.push(Form::Key(item.key?.name));
                add_form(&item.value, form)?;
            }
        }
        ExprKind::Set(items) => {
            form.push(Form::Set(items.len()));
            items.iter().try_for_each(|item| add_form(item, form))?;
        }
        ExprKind::Map(items) => {
            form.push(Form::Map(items.len()));
            items.iter().flat_map(|item| [&item.key, &item.value]).try_for_each(|side| add_form(side, form))?;
        }
        _ => return None,
    }
    Some(())
}

fn kind_of(literal: Literal) -> TypeId {
    match literal {
        Literal::Null => TypeId::NULL,
        Literal::Bool(_) => TypeId::BOOL,
        Literal::Int(_) => TypeId::INT,
        Literal::Float(_) => TypeId::FLOAT,
        Literal::Str(_) => TypeId::STR,
        Literal::Atom(_) => TypeId::SYM,
    }
}
