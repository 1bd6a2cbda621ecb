//! Says why a value does not fit: which part of the expression is at fault, and which entry of its type.

use crate::check::context::Context;
use crate::check::expr::literal::Slot;
use crate::check::messages::suggest;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind};
use crate::types::{CollectionKind, Members, Type, TypeId, required_count};

/// How far into a type an explanation goes.
const MAX_STEPS: usize = 16;

impl Context<'_> {
    pub fn mismatch(&mut self, mut value: ExprId, mut target: TypeId) -> Diagnostic {
        let mut path = String::new();
        while let Some((part, ty, slot)) = self.faulty_part(value, target) {
            (value, target) = (part, ty);
            path.extend(slot.map(|slot| self.slot_text(slot)));
        }
        let (source, span) = (self.ty(value), self.span(value));
        let [mut found, mut wanted] = [source, target].map(|ty| self.show(ty));
        if found == wanted || wanted != self.types.display(target, self.names) {
            [found, wanted] = [source, target].map(|ty| self.types.display(ty, self.names));
        }
        if self.is_torn(value, target) {
            let message =
                format!("`{found}` fits several members of `{wanted}`, and each drops something that another keeps");
            return Diagnostic::error(Code::NotAssignable, span, message)
                .hint("give the value the type of one member first");
        }
        let place = if path.is_empty() { path } else { format!(" at `{path}`") };
        let mut error =
            Diagnostic::error(Code::NotAssignable, span, format!("expected `{wanted}`{place}, but found `{found}`"));
        error.notes.extend(self.explain(source, target, self.marks[value].flexible));
        // Parts of the types are unknown, but the note is still sure of its point.
        if (self.types.is_erroneous(source) || self.types.is_erroneous(target))
            && let Some(note) = error.notes.pop()
        {
            error.message = note;
        }
        let present = self.types.without_void(source);
        let present = self.types.without_member(present, TypeId::NULL);
        if present != TypeId::NEVER && present != source && self.type_plan(present, target).is_some() {
            return self.with_absence_hint(error, source, span);
        }
        match (self.types.get(source), self.types.get(target)) {
            (Type::Void, _) => error.note("this gives no value"),
            (Type::Float(_), Type::Int(_)) => error.hint("convert it with `int x`, or make the destination a `float`"),
            (Type::Int(given), Type::Int(_)) if given.single().is_none() => {
                error.hint(format!("compare it with the bounds first, or claim the range with `as <{wanted}>`"))
            }
            (_, Type::Str(_)) if self.is_byte(source) => error.hint(crate::check::messages::warnings::BYTE_HINT),
            (Type::Int(_) | Type::Float(_), _) if target == TypeId::STR => error
                .hint(format!("turn it into text with a template: `\"\"\"{{{{ {} }}}}\"\"\"`", self.brief(span, "x"))),
            (Type::Tuple(_), Type::Collection(list)) if list.kind == CollectionKind::List && list.mutable => error
                .hint("a tuple is not a `mut` list: declare the variable with that type, or copy it with `List.(…)`"),
            (Type::Collection(set), Type::Collection(dict))
                if (set.kind, dict.kind) == (CollectionKind::Set, CollectionKind::Dict) =>
            {
                error.hint("a dict is written `[key= value]`, and the empty one `[]`")
            }
            (Type::Tuple(_), Type::Collection(table))
                if matches!(table.kind, CollectionKind::Set | CollectionKind::Map) =>
            {
                error.hint("sets and maps are written in braces: `{1, 2}`, `{key -> value}`, `{}`")
            }
            (_, Type::Never) => error.note("no value has the type `never`"),
            (Type::Parameter(parameter), Type::Object) if parameter.bound == TypeId::ANYTHING => {
                error.hint(format!("a type argument may be `void`; rule that out with `<{found} narrows Object>`"))
            }
            _ if self.types.has_member(source, TypeId::OBJECT) => {
                error.hint(format!("test it with `is <{wanted}>`, or claim it with `as <{wanted}>`"))
            }
            _ => error,
        }
    }

    /// The first part of a literal, branch or lambda that does not fit, with the type that it should have had.
    fn faulty_part(&mut self, value: ExprId, target: TypeId) -> Option<(ExprId, TypeId, Option<Slot>)> {
        if !self.marks[value].flexible {
            return None;
        }
        let (ends, ty) = match *self.kind(value) {
            ExprKind::Build(_) => {
                let sources = self.sources(&self.parts(value));
                let mut members = self.types.members(target);
                // The tags decide among all members, lest a missing entry be blamed on a tag that is right.
                let tagged = self.likeliest(self.ty(value), &members);
                members.retain(|member| {
                    self.has_shape(value, &sources, *member) && tagged.is_none_or(|own| own == *member)
                });
                let member = self.likeliest(self.ty(value), &members)?;
                let faulty =
                    self.destinations(value, &sources, member).into_iter().find(|to| !self.fits(to.value, to.ty))?;
                let is_table = matches!(self.types.get(self.ty(value)), Type::Collection(_));
                return Some((faulty.value, faulty.ty, (!is_table).then_some(faulty.slot)));
            }
            ExprKind::Function(lambda, _) => match self.types.get(target) {
                Type::Function(wanted) => (self.result_values(lambda), wanted.result),
                _ => return None,
            },
            _ => (self.ends(value), target),
        };
        ends.into_iter().find(|&end| !self.fits(end, ty)).map(|end| (end, ty, None))
    }

    /// The one member that `source` was meant to be: the only one of its kind, or the only one whose tags agree.
    fn likeliest(&mut self, source: TypeId, members: &[TypeId]) -> Option<TypeId> {
        let mut members = Members::from_slice(members);
        if members.len() > 1 {
            members.retain(|member| {
                self.types.entry_pairs(source, *member).is_some_and(|pairs| {
                    let mut tags = pairs.into_iter().filter(|(_, tag)| self.types.is_unit(tag.ty));
                    tags.all(|(given, tag)| given.is_some_and(|given| given.ty == tag.ty))
                })
            });
        }
        (members.len() == 1).then(|| members[0])
    }

    fn slot_text(&self, slot: Slot) -> String {
        match slot {
            Slot::Item(index) => format!(".{index}"),
            Slot::Named(key) => format!(".{}", self.text(key)),
        }
    }

    /// Follows the types inwards to where they part, if that is not plain from the types themselves.
    fn explain(&mut self, mut source: TypeId, mut target: TypeId, is_literal: bool) -> Option<String> {
        let mut path = String::new();
        for _ in 0..MAX_STEPS {
            let member =
                self.types.members(source).into_iter().find(|&member| !self.types.is_subtype(member, target))?;
            let kind = std::mem::discriminant(self.types.get(member));
            let mut alike = self.types.members(target);
            alike.retain(|other| {
                self.types.get(*other).is_compound() && std::mem::discriminant(self.types.get(*other)) == kind
            });
            let Some(wanted) = self.likeliest(member, &alike) else { break };
            match self.first_difference(member, wanted, is_literal && path.is_empty())? {
                Err(reason) => return Some(if path.is_empty() { reason } else { format!("at `{path}`, {reason}") }),
                Ok((step, inner, inner_target)) => {
                    path.push_str(&step);
                    (source, target) = (inner, inner_target);
                }
            }
        }
        (!path.is_empty()).then(|| format!("at `{path}`, `{}` is not `{}`", self.show(source), self.show(target)))
    }

    /// The step to the parts that differ, with those parts; or what is wrong right here.
    fn first_difference(
        &mut self,
        source: TypeId,
        target: TypeId,
        is_literal: bool,
    ) -> Option<Result<(String, TypeId, TypeId), String>> {
        match (self.types.get(source).clone(), self.types.get(target).clone()) {
            (Type::Collection(from), Type::Collection(to)) if from.kind == to.kind => Some(match () {
                () if to.mutable && !from.mutable => Err("a read-only collection cannot become `mut`".into()),
                () if to.mutable => {
                    Err("`mut` collections must have the very same item type; a read-only one need not".into())
                }
                () if !self.types.is_subtype(from.value, to.value) => Ok((".[…]".into(), from.value, to.value)),
                () => Err(format!("keys of `{}` cannot be read as `{}`", self.show(from.key), self.show(to.key))),
            }),
            (Type::Function(from), Type::Function(to)) => {
                let required = from.parameters.iter().filter(|parameter| !parameter.optional).count();
                if !(required..=from.parameters.len()).contains(&to.parameters.len()) {
                    let takes = suggest::quantity(required, from.parameters.len(), "argument");
                    return Some(Err(format!(
                        "the function takes {takes}, but would be given {}",
                        to.parameters.len()
                    )));
                }
                for (position, (own, offered)) in from.parameters.iter().zip(&to.parameters).enumerate() {
                    let problem = match own.label.zip(offered.label) {
                        Some((a, b)) if a != b => format!("is labelled `{}`, not `{}`", self.text(a), self.text(b)),
                        _ if offered.optional && !own.optional => "must be optional".into(),
                        _ if !self.types.is_subtype(offered.ty, own.ty) => {
                            format!("must accept `{}`", self.show(offered.ty))
                        }
                        _ => continue,
                    };
                    return Some(Err(format!("parameter {} {problem}", position + 1)));
                }
                Some(Ok((".(…)".into(), from.result, to.result)))
            }
            (Type::Tuple(from), Type::Tuple(to)) if required_count(&from) < required_count(&to) => {
                let needed = suggest::quantity(required_count(&to), required_count(&to), "item");
                Some(Err(format!("the tuple needs {needed}, but may have only {}", required_count(&from))))
            }
            (_, to) => {
                let pairs = self.types.entry_pairs(source, target)?;
                pairs.into_iter().enumerate().find_map(|(position, (given, wanted))| {
                    let slot = if let Type::Record(entries) = &to {
                        Slot::Named(entries[position].0)
                    } else {
                        Slot::Item(position)
                    };
                    let step = self.slot_text(slot);
                    match given {
                        None if !wanted.optional => Some(Err(self.missing_entry(&step[1..], source, target))),
                        Some(given) if given.optional && !wanted.optional => {
                            Some(Err(format!("`{}` may be absent", &step[1..])))
                        }
                        Some(given) if !is_literal && !self.types.is_subtype(given.ty, wanted.ty) => {
                            Some(Ok((step, given.ty, wanted.ty)))
                        }
                        _ => None,
                    }
                })
            }
        }
    }

    fn missing_entry(&self, key: &str, given: TypeId, wanted: TypeId) -> String {
        let Type::Record(entries) = self.types.get(given) else { return format!("`{key}` is missing") };
        let unused = entries
            .iter()
            .filter(|(name, _)| self.record_entry(wanted, *name).is_none())
            .map(|&(name, _)| self.text(name));
        match suggest::nearest(key, unused) {
            Some(written) => format!("`{key}` is missing; is `{written}` a misspelling of it?"),
            None => format!("`{key}` is missing"),
        }
    }
}
