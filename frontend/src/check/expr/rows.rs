//! The keys and values of long set and map literals, which are often rows of constants that all have one form.
//!
//! ```text
//! {1 -> [name= "a", x= 5], 2 -> [name= "b", x= -7], …}
//! ```
//!
//! Each row would get a type of its own, such as `[name: "b", x: -7]`, only to be widened at once. So a row that is written
//! like the one before it is given that one's widened type from the start. Its constants keep theirs, and a literal is
//! coerced by its parts, so it still fits wherever it did.

use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::hir::{ExprId, Part};
use crate::syntax::ast::{Expr, ExprKind, Literal, UnaryOp};
use crate::types::{Members, Type, TypeId};

/// Fewer rows are not worth comparing.
const LEAST_ROWS: usize = 32;
/// An entry is found by a plain search, so wider records take the usual way.
const MAX_ENTRIES: usize = 64;

/// The items of a set literal, or the keys or the values of a map literal, as far as they have been checked.
pub(super) struct Rows<'a> {
    expected: Expected,
    is_long: bool,
    /// The last row that was checked in full, and its widened type.
    model: Option<(&'a Expr<'a>, TypeId)>,
    /// The rows that were checked in full.
    distinct: Vec<ExprId>,
}

impl Rows<'_> {
    pub fn new(expected: Expected, count: usize) -> Self {
        Self { expected, is_long: count >= LEAST_ROWS, model: None, distinct: Vec::new() }
    }
}

impl Context<'_> {
    pub(super) fn row<'a>(&mut self, rows: &mut Rows<'a>, written: &'a Expr<'a>) -> ExprId {
        if let Some((_, ty)) = rows.model.filter(|&(model, _)| have_one_form(model, written)) {
            return self.row_of_type(written, ty);
        }
        let value = self.stored_value(written, rows.expected);
        rows.distinct.push(value);
        if rows.is_long && have_one_form(written, written) && !self.types.is_erroneous(self.ty(value)) {
            rows.model = Some((written, self.coercer().widen(value, Widening::Everything)));
        }
        value
    }

    /// The widened type that holds every row.
    pub(super) fn type_of_rows(&mut self, rows: &Rows) -> TypeId {
        self.coercer().common_type(&rows.distinct, Widening::Everything)
    }

    fn row_of_type(&mut self, written: &Expr, ty: TypeId) -> ExprId {
        let parts = match (written.kind, self.types.get(ty)) {
            (ExprKind::Tuple(items), Type::Tuple(entries)) => {
                let types: Members = entries.iter().map(|entry| entry.ty).collect();
                items.iter().zip(types).map(|(item, ty)| Part::Item(self.row_of_type(&item.value, ty))).collect()
            }
            (ExprKind::Record(items), Type::Record(_)) => {
                let mut parts = Vec::with_capacity(items.len());
                for (key, value) in items.iter().filter_map(|item| Some((item.key?.name, &item.value))) {
                    let Type::Record(entries) = self.types.get(ty) else { break };
                    let entry = entries.iter().find(|entry| entry.0 == key).map_or(TypeId::ERROR, |entry| entry.1.ty);
                    parts.push(Part::Named(key, self.row_of_type(value, entry)));
                }
                parts
            }
            _ => return self.stored_value(written, Expected::Any),
        };
        self.build(parts, ty, written.span)
    }
}

/// Whether both are made of constants alone, and differ only in their values.
fn have_one_form(a: &Expr, b: &Expr) -> bool {
    match (a.kind, b.kind) {
        (ExprKind::Tuple(a), ExprKind::Tuple(b)) => {
            a.len() == b.len()
                && a.iter().zip(b).all(|(a, b)| !a.splice && !b.splice && have_one_form(&a.value, &b.value))
        }
        (ExprKind::Record(a), ExprKind::Record(b)) => {
            a.len() == b.len()
                && a.len() <= MAX_ENTRIES
                && a.iter().zip(b).all(|(a, b)| {
                    a.key.zip(b.key).is_some_and(|(a, b)| a.name == b.name) && have_one_form(&a.value, &b.value)
                })
        }
        _ => kind_of_constant(a).is_some_and(|kind| kind_of_constant(b) == Some(kind)),
    }
}

fn kind_of_constant(written: &Expr) -> Option<TypeId> {
    match written.kind {
        ExprKind::Literal(Literal::Null) => Some(TypeId::NULL),
        ExprKind::Literal(Literal::Bool(_)) => Some(TypeId::BOOL),
        ExprKind::Literal(Literal::Int(_)) => Some(TypeId::INT),
        ExprKind::Literal(Literal::Float(_)) => Some(TypeId::FLOAT),
        ExprKind::Literal(Literal::Str(_)) => Some(TypeId::STR),
        ExprKind::Literal(Literal::Atom(_)) => Some(TypeId::SYM),
        ExprKind::Unary { op: UnaryOp::Negate, operand } => {
            kind_of_constant(operand).filter(|&kind| kind == TypeId::INT || kind == TypeId::FLOAT)
        }
        _ => None,
    }
}
