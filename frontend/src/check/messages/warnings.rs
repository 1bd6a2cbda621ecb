//! Code that the language allows, but that is very likely a mistake. Each check starts with a test that costs next to
//! nothing and that ordinary code fails.

use super::suggest;
use crate::check::context::{Context, Origin};
use crate::check::expr::literal::{Slot, Source};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind, Intrinsic, VariableId};
use crate::source::Span;
use crate::types::{IntSet, Members, Type, TypeId, Units};

pub(crate) const BYTE_HINT: &str =
    "an index into a string gives a byte: for text, use `text.slice.(i, i + 1)` or `for c of text`";

impl Context<'_> {
    /// Notes that the value of an expression is needed.
    #[inline]
    pub fn used(&mut self, value: ExprId) -> ExprId {
        if self.ty(value) == TypeId::VOID {
            let hint = match self.kind(value) {
                ExprKind::If { otherwise: None, .. } => "an `if` gives a value only if it has an `else`",
                ExprKind::Intrinsic(Intrinsic::ListSort | Intrinsic::ListSortBy | Intrinsic::ListReverse, _)
                | ExprKind::Intrinsic(Intrinsic::ListAppend | Intrinsic::ListInsert, _) => {
                    "it changes the list in place: call it as a statement, then use the list"
                }
                ExprKind::Call(..) => "call it as a statement, or give the function a result type",
                _ => "make it a statement of its own",
            };
            self.warn_of_void(self.span(value), hint);
        }
        value
    }

    #[cold]
    pub fn warn_of_void(&mut self, span: Span, hint: &str) {
        let warning = Diagnostic::warning(Code::VoidUsed, span, "this gives no value, but one is needed");
        self.warnings.push(warning.note("this raises VoidError when it runs").hint(hint));
    }

    #[cold]
    pub fn warn_of_empty_var(&mut self, span: Span) {
        let name = self.brief(span, "xs");
        let message = format!("`{name}` has the type of the empty tuple, so all that it is given will be dropped");
        let hint = format!("for a list, write its type: `let {name}: mut int[] = [];`");
        self.warnings.push(Diagnostic::warning(Code::DroppedEntries, span, message).hint(hint));
    }

    /// For a literal that is being built as `member`, which has no place for some of its entries.
    pub fn warn_of_dropping(&mut self, literal: ExprId, sources: &[Source], member: TypeId) {
        match self.types.get(member) {
            Type::Tuple(items) if items.len() <= 1 && sources.len() > items.len() => {
                let is_list = match items.first().copied() {
                    Some(item) => sources.iter().all(|source| match source.part {
                        Some((_, value)) => self.fits(value, item.ty),
                        None => self.type_plan(source.entry.ty, item.ty).is_some(),
                    }),
                    // Splicing nothing is how an accumulator that started as `[]` looks.
                    None => self.parts(literal).len() > sources.len(),
                };
                if is_list {
                    self.warn_of_lost_items(literal, sources.len(), member);
                }
            }
            Type::Record(entries) => {
                let is_given = |key| sources.iter().any(|source| source.slot == Slot::Named(key));
                for source in sources {
                    let (Slot::Named(key), Some((_, value))) = (source.slot, source.part) else { continue };
                    if self.record_entry(member, key).is_some() {
                        continue;
                    }
                    let absent = entries.iter().filter(|&&(key, entry)| entry.optional && !is_given(key));
                    let written = self.text(key);
                    if let Some(meant) = suggest::nearest(written, absent.map(|&(key, _)| self.text(key))) {
                        let message = format!("`{written}` is not in `{}`, so it is dropped", self.show(member));
                        let warning = Diagnostic::warning(Code::DroppedEntries, self.span(value), message);
                        self.warnings.push(warning.hint(format!("did you mean `{meant}`?")));
                    }
                }
            }
            _ => {}
        }
    }

    /// For a value that is about to be assigned to a variable.
    #[inline]
    pub fn warn_of_outgrowing(&mut self, variable: VariableId, value: ExprId) {
        let ty = self.program.variables[variable].ty;
        if let (Type::Tuple(given), Type::Tuple(kept)) = (self.types.get(self.ty(value)), self.types.get(ty))
            && given.len() > kept.len()
            && self.marks[value].flexible
            && self.declarations.variables[variable].origin == Origin::Inferred
        {
            self.warn_of_lost_items(value, given.len(), ty);
        }
    }

    #[cold]
    fn warn_of_lost_items(&mut self, literal: ExprId, given: usize, tuple: TypeId) {
        let kept = self.types.get(tuple).parts();
        let (count, lost) = (suggest::quantity(kept.len(), kept.len(), "item"), given - kept.len());
        let verb = if lost == 1 { "is" } else { "are" };
        let message = format!("`{}` is a tuple of {count}, so {lost} {verb} dropped here", self.show(tuple));
        let items = if kept.is_empty() { self.types.get(self.ty(literal)).parts() } else { kept };
        let list = self.list_of_kinds(items, false);
        let warning = Diagnostic::warning(Code::DroppedEntries, self.span(literal), message);
        self.warnings.push(warning.hint(format!("for a list of any count, write the type `{}`", self.show(list))));
    }

    /// The type of a list for items like these.
    pub fn list_of_kinds(&mut self, items: Members, mutable: bool) -> TypeId {
        let item = self.types.join(items);
        let item = self.types.map_members(item, |types, member| types.scalar_kind(member));
        self.types.list(if item == TypeId::NEVER { TypeId::INT } else { item }, mutable)
    }

    /// For the two sides of `==`, its relatives, or a `case`. What narrowing knows does not count.
    pub fn warn_if_never_equal(&mut self, left: ExprId, right: ExprId, span: Span) {
        let (a, b) = (self.unnarrowed_type(left), self.unnarrowed_type(right));
        if a == b || a == TypeId::NULL || b == TypeId::NULL {
            return;
        }
        let is_constant = |value| matches!(self.kind(value), ExprKind::Literal | ExprKind::Build(_));
        let warning = if self.kinds(a) & self.kinds(b) == 0 {
            if is_constant(left) && is_constant(right) {
                return;
            }
            let message = format!("`{}` and `{}` are never equal", self.show(a), self.show(b));
            let warning = Diagnostic::warning(Code::NeverEqual, span, message);
            match (self.types.get(a), self.types.get(b)) {
                (_, Type::Str(_)) if self.is_byte(a) => warning.hint(BYTE_HINT),
                (Type::Str(_), _) if self.is_byte(b) => warning.hint(BYTE_HINT),
                (Type::Function(_), _) | (_, Type::Function(_)) => warning.hint("a call is written `f.()`"),
                _ => warning.note("comparing converts nothing but an `int` to a `float`"),
            }
        } else {
            let Some((holder, atom, meant)) = self.misspelt_atom(a, b).or_else(|| self.misspelt_atom(b, a)) else {
                return;
            };
            let message = format!("`{}` is never `.{atom}`", self.show(holder));
            Diagnostic::warning(Code::NeverEqual, span, message).hint(format!("did you mean `.{meant}`?"))
        };
        self.warnings.push(warning);
    }

    pub fn is_byte(&self, ty: TypeId) -> bool {
        matches!(self.types.get(ty), Type::Int(set) if *set == IntSet::range(0, 255))
    }

    fn unnarrowed_type(&self, mut value: ExprId) -> TypeId {
        while let ExprKind::Narrow(inner) = *self.kind(value) {
            value = inner;
        }
        self.ty(value)
    }

    /// A bit for each kind of value that `ty` has. Values of different kinds are never `==`.
    fn kinds(&self, ty: TypeId) -> u8 {
        match self.types.get(ty) {
            Type::Null => 1,
            Type::Bool(_) => 1 << 1,
            Type::Int(_) | Type::Float(_) => 1 << 2,
            Type::Str(_) => 1 << 3,
            Type::Atom(_) => 1 << 4,
            Type::Tuple(_) | Type::Record(_) | Type::Collection(_) => 1 << 5,
            Type::Function(_) => 1 << 6,
            Type::Union(members) => members.iter().fold(0, |kinds, &member| kinds | self.kinds(member)),
            Type::Never | Type::Void | Type::Object | Type::Parameter(_) | Type::Error => u8::MAX,
        }
    }

    /// If `unit` is an atom that `holder` lacks, but close to one of several that it has: `holder` and both atoms.
    fn misspelt_atom(&self, holder: TypeId, unit: TypeId) -> Option<(TypeId, &str, &str)> {
        let Type::Atom(Units::Only(unit)) = self.types.get(unit) else { return None };
        let &[atom] = &unit[..] else { return None };
        let held = self.types.members(holder).into_iter().find_map(|member| match self.types.get(member) {
            Type::Atom(units @ Units::Only(held)) if held.len() > 1 && !units.contains(atom) => Some(held),
            _ => None,
        })?;
        let meant = suggest::nearest(self.text(atom), held.iter().map(|&name| self.text(name)))?;
        Some((holder, self.text(atom), meant))
    }
}
