//! Calls a native: turns its arguments into the words that it takes, and the word that it gives into a value.
//!
//! The Rust function's own types lead. If a signature disagreed with them, the call would be an internal error, and
//! never a misread word.

use counterpoint_frontend::hir::{Function, NativeId};
use counterpoint_frontend::types::{CollectionKind, IntSet, MAX_COUNT, TypeId};

use crate::builtin::{Builtin, host_takes_slots};
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::builder::Merge;
use crate::lower::value::typed::{Subject, Typed};
use crate::native::{Classes, Native, Passing, Returning};
use crate::ssa::{Access, Class, Condition, Op, Region, Value, Values};

impl Body<'_> {
    /// The function is being expanded, so its parameters are bound.
    pub fn call_native(&mut self, id: NativeId, function: &Function) -> Typed {
        let id = id.as_u32() as usize;
        let Some(&native) = self.shared.natives.get(id) else {
            return self.call_host(id - self.shared.natives.len(), function);
        };
        let (mut parameters, mut type_parameters) = (function.parameters.iter(), function.type_parameters.iter());
        let mut words = Values::new();
        for &passing in native.parameters {
            if passing == Passing::Type {
                let Some(&parameter) = type_parameters.next() else { return self.unreachable(self.result) };
                let ty = self.resolve(parameter);
                let ty = self.without_void(ty);
                words.push(self.type_word(ty));
            } else {
                let Some(parameter) = parameters.next() else { return self.unreachable(self.result) };
                let argument = self.read_variable(parameter.variable);
                words.extend(self.pass_to_native(passing, &self.subject_of(argument)));
            }
        }
        let ty = self.without_void(self.result);
        if native.result == Returning::Payload {
            words.push(self.type_word(ty));
        }
        let word = match native.result {
            Returning::Payload if native.is_constant => self.make_once(native, &words),
            _ => self.b.builtin(Builtin::Native(native), &words),
        };
        let result = self.native_result(native.result, word, ty);
        // Only the signature says that a result is in a range, so that is checked.
        if self.schema.types.is_subtype(result.ty, self.result) {
            result
        } else {
            self.claim(&self.subject_of(result), ty)
        }
    }

    /// A host's natives follow the library's. The runtime converts their values, so these are passed as they are.
    fn call_host(&mut self, number: usize, function: &Function) -> Typed {
        let arguments: Vec<_> =
            function.parameters.iter().map(|parameter| self.read_variable(parameter.variable)).collect();
        let takes_slots = host_takes_slots(arguments.iter().map(|argument| argument.slots.len()).sum());
        let mut words = vec![self.b.word(number as i64)];
        for argument in arguments {
            if takes_slots || argument.slots.is_empty() {
                words.extend(argument.slots.iter().map(|&slot| self.b.reinterpret(slot, Class::Word)));
            } else {
                words.push(self.payload(&argument));
            }
        }
        let payload = self.b.builtin(Builtin::Host, &words);
        self.native_result(Returning::Payload, payload, self.result)
    }

    fn make_once(&mut self, native: &'static Native, arguments: &[Value]) -> Value {
        let global = self.shared.globals.library_constant(self.module, native.name);
        let made = self.b.word_op(Op::LoadGlobal(global), &[]);
        let is_made = self.b.compare_with(Condition::Ne, made, 0);
        let make = |this: &mut Self| {
            let word = this.b.builtin(Builtin::Native(native), arguments);
            this.b.emit(Op::StoreGlobal(global), &[word], &[]);
            Typed::int(word)
        };
        self.if_else(is_made, TypeId::INT, |_| Typed::int(made), make).slots[0]
    }

    fn pass_to_native(&mut self, passing: Passing, argument: &Subject) -> Values {
        match passing {
            Passing::Bool => self.convert_subject(argument, TypeId::BOOL).slots,
            Passing::Int => self.convert_subject(argument, TypeId::INT).slots,
            Passing::Float => self.convert_subject(argument, TypeId::FLOAT).slots,
            Passing::Text => self.convert_subject(argument, TypeId::STR).slots,
            Passing::Any => Values::from_slice(&self.dynamic(argument)),
            Passing::List | Passing::MutableList => {
                let list = self.narrowed_value(argument.clone());
                match self.collection(list.ty) {
                    Some(of) if of.kind == CollectionKind::List && (of.mutable || passing == Passing::List) => {
                        Values::from_slice(&[list.slots[0], self.type_word(of.value)])
                    }
                    _ => self.no_argument(passing),
                }
            }
            Passing::Optional(&inner) => self.pass_optional(inner, argument),
            Passing::Type => self.no_argument(passing),
        }
    }

    fn pass_optional(&mut self, inner: Passing, argument: &Subject) -> Values {
        let mut merge = Merge::default();
        let is_given = self.is_among(argument, |member| member != TypeId::NULL);
        let absent = self.b.split(is_given);
        let mut words = self.pass_to_native(inner, &argument.keeping(|member| member != TypeId::NULL));
        words.insert(0, self.b.truth(true));
        self.b.arrive(&mut merge, words);
        self.b.enter(absent);
        let mut zeros = self.zeros(inner);
        zeros.insert(0, self.b.truth(false));
        self.b.arrive(&mut merge, zeros.clone());
        self.b.merge(merge).unwrap_or(zeros)
    }

    fn no_argument(&mut self, passing: Passing) -> Values {
        self.unreachable(TypeId::NEVER);
        self.zeros(passing)
    }

    fn zeros(&mut self, passing: Passing) -> Values {
        Classes::of(&[passing], Returning::Void).as_slice().iter().map(|&class| self.b.zero(class)).collect()
    }

    fn native_result(&mut self, returning: Returning, word: Value, ty: TypeId) -> Typed {
        let scalar = |this: &mut Self, kind| this.with_type_ranges(kind, Values::from_slice(&[word]));
        match returning {
            Returning::Void => Typed::VOID,
            Returning::Never => self.unreachable(TypeId::NEVER),
            Returning::Bool => scalar(self, TypeId::BOOL),
            Returning::Int => Typed::int(word),
            Returning::Float => Typed::float(word),
            Returning::Number => Typed::float(self.not_nan(word)),
            Returning::Text => scalar(self, TypeId::STR),
            Returning::OptionalText => self.nullable(Condition::Ne, word, TypeId::STR, |_| Typed::text(word)),
            Returning::OptionalCount => {
                let count = self.schema.types.ints(IntSet::range(0, MAX_COUNT));
                self.b.ranged(word, Interval::new(-1, MAX_COUNT));
                self.nullable(Condition::Ge, word, count, |_| Typed::scalar(count, word))
            }
            Returning::OptionalInt => self.lent_number(word, TypeId::INT),
            Returning::OptionalFloat => self.lent_number(word, TypeId::FLOAT),
            Returning::Payload => match self.classes(ty)[..] {
                [Class::Word] => scalar(self, ty),
                _ => self.unpack_payload(word, ty),
            },
        }
    }

    /// A value of this type if the word compares so with zero, and otherwise `null`.
    fn nullable(&mut self, given: Condition, word: Value, ty: TypeId, value: impl FnOnce(&mut Self) -> Typed) -> Typed {
        let (is_given, ty) = (self.b.compare_with(given, word, 0), self.schema.types.union([ty, TypeId::NULL]));
        self.if_else(is_given, ty, value, |_| Typed::NULL)
    }

    fn lent_number(&mut self, address: Value, kind: TypeId) -> Typed {
        // The runtime reuses this word, so it is read as something that a later call may change.
        self.nullable(Condition::Ne, address, kind, |this| {
            let image = &this.schema.layout(kind).image;
            let access = Access { region: Region::Cell(image.shape), offset: 0, storage: image.slots[0].storage };
            Typed::scalar(kind, this.b.load(access, address, Interval::FULL))
        })
    }
}
