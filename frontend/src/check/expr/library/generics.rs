//! What the type parameters of built-ins say beyond those of a declared function: constraints that no type can express,
//! the kind of a sum, and the type arguments of one that is passed as a value.

use rustc_hash::FxHashSet;

use crate::check::context::{Context, Expected};
use crate::check::expr::infer::Generic;
use crate::check::messages::CallError;
use crate::doc::SourceDocs;
use crate::hir::{ExprId, ExprKind};
use crate::library::Constraint;
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{CellSource, Members, Type, TypeId};

impl Context<'_> {
    /// Remembers the constraint that a type parameter of the library is bounded by, if there is one.
    pub(in crate::check) fn note_constraint(&mut self, parameter: TypeId, written: &ast::TypeParameter) {
        if self.declarations.builtins.in_library()
            && let Some(constraint) =
                written.bound.and_then(|bound| Constraint::named(self.sources.snippet(bound.span)))
        {
            self.declarations.builtins.constraints.insert(parameter, constraint);
        }
    }

    /// Gives whether a type argument meets its parameter's constraint. The library's own code only passes on what its
    /// caller has been checked for.
    pub(in crate::check) fn check_constraint(&mut self, parameter: TypeId, argument: TypeId, span: Span) -> bool {
        let Some(&constraint) = self.declarations.builtins.constraints.get(&parameter) else { return true };
        let error = match constraint {
            _ if self.declarations.builtins.in_library() => return true,
            Constraint::Ordered if !self.is_ordered(argument) => CallError::Unordered(argument),
            Constraint::Decodable if !self.is_decodable(argument) => CallError::Undecodable(argument),
            Constraint::Cells(source) if let Some(part) = self.types.unfit_for_cells(argument, source) => {
                CallError::UnfitForCells { ty: argument, part, source }
            }
            Constraint::Cells(CellSource::Flags) => {
                self.note_flag_docs(argument);
                return true;
            }
            Constraint::Ordered | Constraint::Decodable | Constraint::Cells(_) => return true,
        };
        self.report(span, error);
        false
    }

    /// Keeps the `%%%` comments on the keys of a record, from the last alias of it.
    fn note_flag_docs(&mut self, record: TypeId) {
        let Some(alias) = self.declarations.aliases.values().rev().find(|alias| alias.ty == record) else { return };
        let (alias, text) = (alias.name.span, self.sources.text(alias.name.span.file));
        if let Type::Record(entries) = self.types.get(record).clone()
            && text.contains("%%%")
        {
            let docs = SourceDocs::read(alias.file, text, false);
            for &(key, _) in entries.iter() {
                let doc = docs.key(alias, self.names.text(key)).map(|written| docs.doc(written));
                self.types.flag_docs.insert((record, key), doc.unwrap_or_default().into());
            }
        }
    }

    /// Whether all values of a type are numbers, or strings, or bools, or tuples whose items at each position are so too.
    fn is_ordered(&mut self, ty: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let ty = self.types.erase_parameters(ty);
            let is_scalar = [TypeId::STR, TypeId::BOOL].into_iter().any(|kind| self.types.is_subtype(ty, kind));
            if is_scalar || self.types.is_number(ty) || !seen.insert(ty) {
                continue;
            }
            let mut columns: Vec<Members> = Vec::new();
            for member in self.types.members(ty) {
                let Type::Tuple(items) = self.types.get(member) else { return false };
                columns.resize(columns.len().max(items.len()), Members::new());
                columns.iter_mut().zip(items).for_each(|(column, item)| column.push(item.ty));
            }
            pending.extend(columns.into_iter().map(|column| self.types.union(column)));
        }
        true
    }

    fn is_decodable(&self, ty: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(part) = pending.pop() {
            if matches!(self.types.get(part), Type::Function(_) | Type::Class(_)) {
                return false;
            }
            pending.extend(self.types.get(part).parts().into_iter().filter(|&inner| seen.insert(inner)));
        }
        true
    }

    /// A built-in that gives `int | float` for a `T narrows int | float`, as `sum` does, gives the kind that `T` is of.
    pub(super) fn with_kind_of_number(&mut self, call: ExprId, arguments: &[(TypeId, TypeId)]) -> ExprId {
        let (result, &[(parameter, argument)]) = (self.ty(call), arguments) else { return call };
        if *self.types.members(result) != [TypeId::INT, TypeId::FLOAT] || self.types.erase_once(parameter) != result {
            return call;
        }
        match [TypeId::INT, TypeId::FLOAT].into_iter().find(|&kind| self.types.is_subtype(argument, kind)) {
            Some(TypeId::INT) => self.wrap(ExprKind::Narrow, call, TypeId::INT),
            // The type argument may yet turn out to be `never`, whose sum is an `int`.
            Some(float) => self.wrap(ExprKind::Adapt, call, float),
            None => call,
        }
    }

    /// The type arguments of a built-in that is passed as a value, if the parameters that it will be offered give them all,
    /// as in `names.sort_by.(compare)`.
    pub(super) fn offered_type_arguments(&mut self, generic: &Generic, expected: Expected) -> Option<Box<[TypeId]>> {
        let offered = self.expected_signature(expected, generic.signature.parameters.len())?.parameters;
        let argument = |&parameter: &TypeId| {
            let pairs = generic.signature.parameters.iter().zip(&offered);
            let types: Members = pairs.filter(|(own, _)| own.ty == parameter).map(|(_, offered)| offered.ty).collect();
            let ty = (!types.is_empty()).then(|| self.types.join(types))?;
            let bound = self.types.erase_once(parameter);
            (!self.mentions_unknown(ty) && self.types.is_subtype(ty, bound)).then_some(ty)
        };
        generic.parameters.iter().map(argument).collect()
    }
}
