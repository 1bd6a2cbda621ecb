//! Plans how a Rust value is written as a type of the program.
//!
//! The kinds must agree, and every variant must have a place. Whether a number or a string lies in a narrower type is left
//! to each crossing. As in the language, a record drops the fields that it does not name.

use counterpoint_frontend::types::{CollectionKind, Type, TypeId, Units};

use super::plan::{Behind, BorderPlanner};
use super::shape::{TAG, are_atoms};
use super::{Crossed, Fields, Refusal, Shape};
use crate::value::{Descriptor, Field, Kind, Parts, SlotOffset};

/// The slots start as zeros.
pub struct Writing {
    /// What is stored whatever the value is: the marks of unions, atoms, and the absence of optional entries.
    pub(super) constants: Vec<(SlotOffset, u64)>,
    pub(super) step: WriteStep,
}

/// What errors call a field, and its plan unless it is dropped.
pub(super) type FieldPlan = (String, Option<Writing>);

// A tag of its own is quicker to test than a niche.
#[repr(u8)]
pub(super) enum WriteStep {
    Bool(Scalar),
    /// With a range that surely fits.
    Int(Scalar, i64, i64),
    Float(Scalar),
    Text(Scalar),
    /// In Rust's order.
    Fields(Vec<FieldPlan>),
    /// By variant; `None` comes before `Some`.
    Choice(Vec<Writing>),
    Boxed(SlotOffset, &'static Descriptor, Behind<Writing>),
    List(SlotOffset, &'static Parts, Behind<Writing>),
    Map(SlotOffset, &'static Parts, Behind<Writing>, Behind<Writing>),
    /// The one argument of a call, with its name.
    Argument(String, Box<Writing>),
}

pub(super) struct Scalar {
    /// A type of one value has none.
    pub offset: Option<SlotOffset>,
    pub ty: TypeId,
    /// Only some values of its kind are in the type.
    pub is_narrow: bool,
}

impl From<WriteStep> for Writing {
    fn from(step: WriteStep) -> Self {
        Self { constants: Vec::new(), step }
    }
}

impl BorderPlanner<'_, '_> {
    pub fn writing(&mut self, shape: &Shape, to: &'static Descriptor) -> Crossed<Writing> {
        let choices = match shape {
            Shape::Named(named) => return self.defined(|this| this.writing(&(named.define)(), to)),
            Shape::Unit => return self.writing_nothing(to).ok_or_else(|| self.mismatch(shape, to.ty)),
            Shape::Option(inner) => {
                vec![self.writing_nothing(to).ok_or_else(|| self.mismatch(shape, to.ty))?, self.writing(inner, to)?]
            }
            Shape::Enum(variants) if are_atoms(variants) => {
                variants.iter().map(|(atom, _)| self.writing_atom(atom, to)).collect::<Crossed<_>>()?
            }
            Shape::Enum(variants) => {
                let records = variants.iter().cloned().map(|(atom, fields)| Shape::Variant(atom, fields));
                records.map(|record| self.writing(&record, to)).collect::<Crossed<_>>()?
            }
            _ => {
                let planned = self.best_member(shape, to, |this, member| this.writing_member(shape, member));
                return planned.unwrap_or_else(|| Err(self.mismatch(shape, to.ty)));
            }
        };
        Ok(WriteStep::Choice(choices).into())
    }

    /// A Rust tuple is the arguments of a call, and any other value is the only one. Parameters come with their names.
    pub fn writing_arguments(&mut self, shape: &Shape, parameters: &[(String, Field)]) -> Crossed<Writing> {
        let given = match shape {
            Shape::Unit => &[],
            Shape::Tuple(items) => &items[..],
            only => std::slice::from_ref(only),
        };
        let wrong_count = || {
            let (taken, given) = (parameters.len(), given.len());
            Refusal::misfit(format!("the number of parameters is {taken} in the script, but {given} in Rust"))
        };
        let mut planned = self.writing_items(given, parameters).ok_or_else(wrong_count)??;
        if let WriteStep::Fields(fields) = &mut planned.step
            && !matches!(shape, Shape::Tuple(_))
            && let Some((name, Some(only))) = fields.pop()
        {
            planned.step = WriteStep::Argument(name, Box::new(only));
        }
        Ok(planned)
    }

    /// The plan for the member that fits and keeps most fields, or else why the first of the right kind does not fit. `plan`
    /// gives `None` for a member of another kind.
    fn best_member(
        &mut self,
        shape: &Shape,
        to: &'static Descriptor,
        mut plan: impl FnMut(&mut Self, &'static Descriptor) -> Option<Crossed<Writing>>,
    ) -> Option<Crossed<Writing>> {
        let Kind::Union(union) = self.store.kind(to) else { return plan(self, to) };
        let (mut fitting, mut refusal) = (Vec::new(), None);
        for (member, mark) in union.cases() {
            match plan(self, member) {
                Some(Ok(mut planned)) => {
                    planned.constants.extend(mark.map(|mark| (union.selector, mark.cast_unsigned())));
                    fitting.push((self.kept_fields(shape, member), planned));
                }
                refused => refusal = refusal.or(refused),
            }
        }
        fitting.sort_by_key(|&(kept, _)| kept);
        match fitting.pop() {
            Some((most, _)) if fitting.last().is_some_and(|&(kept, _)| kept == most) => {
                Some(Err(Refusal::misfit(format!("`{shape}` fits several members of the script's union equally well"))))
            }
            best => best.map(|(_, planned)| Ok(planned)).or(refusal),
        }
    }

    fn kept_fields(&mut self, shape: &Shape, to: &'static Descriptor) -> usize {
        let (Shape::Record(fields) | Shape::Variant(_, fields)) = shape else { return 0 };
        self.store.fields(to).iter().filter(|own| fields.iter().any(|&(key, _)| key == self.key(own))).count()
    }

    fn writing_unit(&mut self, unit: TypeId, to: &'static Descriptor) -> Option<Writing> {
        self.best_member(&Shape::Unit, to, |_, member| {
            (member.ty == unit).then(|| Ok(WriteStep::Fields(Vec::new()).into()))
        })?
        .ok()
    }

    fn writing_nothing(&mut self, to: &'static Descriptor) -> Option<Writing> {
        self.writing_unit(TypeId::NULL, to).or_else(|| self.writing_unit(TypeId::VOID, to))
    }

    fn writing_atom(&mut self, atom: &str, to: &'static Descriptor) -> Crossed<Writing> {
        let name = self.store.schema.names.intern(atom);
        let planned = self.best_member(&Shape::Unit, to, |this, member| {
            let constants = member.offsets.iter().map(|&offset| (offset, name.index() as u64)).collect();
            matches!(this.structure(member.ty), Type::Atom(atoms) if atoms.contains(name))
                .then_some(Ok(Writing { constants, step: WriteStep::Fields(Vec::new()) }))
        });
        planned.unwrap_or_else(|| Err(self.mismatch(&Shape::Enum(vec![(atom.to_owned(), Vec::new())]), to.ty)))
    }

    fn writing_member(&mut self, shape: &Shape, to: &'static Descriptor) -> Option<Crossed<Writing>> {
        let scalar = |is_narrow| Scalar { offset: to.offsets.first().copied(), ty: to.ty, is_narrow };
        let step = match (shape, self.structure(to.ty)) {
            (Shape::Bool, Type::Bool(only)) => WriteStep::Bool(scalar(only.is_some())),
            (Shape::Int(..), Type::Int(set)) => WriteStep::Int(scalar(true), set.min(), set.intervals()[0].1),
            (Shape::Float, Type::Float(units)) => WriteStep::Float(scalar(*units != Units::All)),
            (Shape::Text, Type::Str(units)) => WriteStep::Text(scalar(*units != Units::All)),
            (Shape::Tuple(_) | Shape::Array(..), Type::Tuple(_)) => return Some(self.writing_aggregate(shape, to)),
            (Shape::Record(_), _) if self.is_record(to.ty) => return Some(self.writing_aggregate(shape, to)),
            (Shape::Variant(atom, _), _) => {
                let tag = self.store.fields(to).iter().find(|field| self.key(field) == TAG)?;
                self.writing_atom(atom, tag.descriptor).ok()?;
                return Some(self.writing_aggregate(shape, to));
            }
            (Shape::List(item), _) => {
                let (offset, parts) = self.collection(to, CollectionKind::List)?;
                return Some(
                    self.writing_behind(item, parts.value, "[]")
                        .map(|item| WriteStep::List(offset, parts, item).into()),
                );
            }
            (Shape::Map(key, value), _) => {
                let (offset, parts) = self.collection(to, CollectionKind::Map)?;
                return Some(self.writing_behind(key, parts.key, ".keys[]").and_then(|key| {
                    Ok(WriteStep::Map(offset, parts, key, self.writing_behind(value, parts.value, "[]")?).into())
                }));
            }
            _ => return None,
        };
        Some(Ok(step.into()))
    }

    fn writing_behind(&mut self, shape: &Shape, to: &'static Descriptor, entry: &str) -> Crossed<Behind<Writing>> {
        self.behind(shape, to, |plans| &mut plans.writings, Self::writing).map_err(|refusal| refusal.within(entry))
    }

    fn writing_aggregate(&mut self, shape: &Shape, to: &'static Descriptor) -> Crossed<Writing> {
        if let Kind::Boxed(offset, contents) = *self.store.kind(to) {
            return Ok(WriteStep::Boxed(offset, contents, self.writing_behind(shape, contents, "")?).into());
        }
        let items = match shape {
            Shape::Record(fields) => return self.writing_record(None, fields, to),
            Shape::Variant(atom, fields) => return self.writing_record(Some(atom), fields, to),
            Shape::Array(item, count) => vec![(**item).clone(); *count],
            Shape::Tuple(items) => items.clone(),
            _ => Vec::new(),
        };
        let own = self.store.fields(to).iter().enumerate();
        let own: Vec<_> = own.map(|(position, &field)| (format!("[{position}]"), field)).collect();
        self.writing_items(&items, &own).unwrap_or_else(|| Err(self.mismatch(shape, to.ty)))
    }

    /// `None` if there are too many or too few.
    fn writing_items(&mut self, items: &[Shape], own: &[(String, Field)]) -> Option<Crossed<Writing>> {
        let mut constants = Vec::new();
        for (_, left_out) in own.get(items.len()..)? {
            constants.extend(self.writing_unit(TypeId::VOID, left_out.descriptor)?.constants);
        }
        let fields = items.iter().zip(own).map(|(item, (entry, field))| {
            let planned = self.writing(item, field.descriptor).map_err(|refusal| refusal.within(entry))?;
            Ok((entry.clone(), Some(planned)))
        });
        Some(fields.collect::<Crossed<_>>().map(|fields| Writing { constants, step: WriteStep::Fields(fields) }))
    }

    fn writing_record(&mut self, tag: Option<&str>, fields: &Fields, to: &'static Descriptor) -> Crossed<Writing> {
        let mut planned: Vec<_> = fields.iter().map(|(key, _)| (format!(".{key}"), None)).collect();
        if tag.is_some() && fields.iter().any(|&(key, _)| key == TAG) {
            return Err(Refusal::misfit(format!("a variant cannot have a field `{TAG}`, since that is its tag")));
        }
        let mut constants = Vec::new();
        for own in self.store.fields(to) {
            let key = self.key(own).to_owned();
            if let Some(atom) = tag.filter(|_| key == TAG) {
                constants.extend(self.writing_atom(atom, own.descriptor)?.constants);
            } else if let Some(position) = fields.iter().position(|&(known, _)| known == key) {
                let (entry, plan) = &mut planned[position];
                let field = self.writing(&fields[position].1, own.descriptor);
                *plan = Some(field.map_err(|refusal| refusal.within(entry))?);
            } else {
                let missing =
                    || Refusal::misfit(format!("the script needs the entry `{key}`, which the Rust type lacks"));
                constants.extend(self.writing_unit(TypeId::VOID, own.descriptor).ok_or_else(missing)?.constants);
            }
        }
        Ok(Writing { constants, step: WriteStep::Fields(planned) })
    }
}
