//! Types as a programmer would write them.

use super::{Class, Collection, CollectionKind, FunctionType, IntSet, MAX_COUNT, Members, Type, TypeId, Types, Units};
use crate::name::{Name, Names};

/// Past this many bytes, the rest of each open bracket is left out.
const BUDGET: usize = 160;

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Free,
    Union,
    Suffix,
}

struct Printer<'a> {
    types: &'a Types,
    names: &'a Names,
    out: String,
    /// The recursive types being printed.
    open: Vec<TypeId>,
    hides_counts: bool,
}

impl Types {
    pub fn display(&self, ty: TypeId, names: &Names) -> String {
        let mut printer = Printer { types: self, names, out: String::new(), open: Vec::new(), hides_counts: false };
        printer.ty(ty, Precedence::Free);
        printer.out
    }

    /// As [`Types::display`], but with `int` for a range that only says how large a count can be.
    pub fn display_roughly(&self, ty: TypeId, names: &Names) -> String {
        let mut printer = Printer { types: self, names, out: String::new(), open: Vec::new(), hides_counts: true };
        printer.ty(ty, Precedence::Free);
        printer.out
    }

    /// As [`Types::display`], but spells out the type itself even if it has an alias.
    pub fn display_definition(&self, ty: TypeId, names: &Names) -> String {
        let mut printer = Printer { types: self, names, out: String::new(), open: Vec::new(), hides_counts: false };
        printer.structure(ty, Precedence::Free);
        printer.out
    }

    /// The types that are shown by a name, oldest first.
    pub fn aliased(&self) -> Vec<TypeId> {
        let mut types: Vec<_> = self.aliases.keys().copied().collect();
        types.sort();
        types
    }

    /// Shows `ty` by this name from now on, unless it has one already or says more when spelled out.
    pub fn name_type(&mut self, ty: TypeId, alias: Name, arguments: &[TypeId]) {
        let is_choice = matches!(self.get(ty), Type::Atom(Units::Only(atoms)) if atoms.len() > 3);
        if (self.depth(ty) > 0 || is_choice)
            && !arguments.contains(&ty)
            && (self.as_class(ty).is_none() || self.is_recursive(ty))
        {
            self.aliases.entry(ty).or_insert_with(|| (alias, arguments.into()));
        }
    }
}

impl Printer<'_> {
    fn ty(&mut self, ty: TypeId, precedence: Precedence) {
        match self.types.aliases.get(&ty) {
            _ if self.out.len() > BUDGET || self.open.contains(&ty) && !self.types.aliases.contains_key(&ty) => {
                self.out.push('…');
            }
            Some((alias, arguments)) => {
                self.name(*alias);
                if !arguments.is_empty() {
                    self.list(".<", arguments, ">", |printer, &argument| printer.ty(argument, Precedence::Free));
                }
            }
            None => {
                self.open.push(ty);
                self.structure(ty, precedence);
                self.open.pop();
            }
        }
    }

    fn structure(&mut self, ty: TypeId, precedence: Precedence) {
        match self.types.get(ty) {
            Type::Never => self.out.push_str("never"),
            Type::Void => self.out.push_str("void"),
            Type::Null => self.out.push_str("null"),
            Type::Object => self.out.push_str("Object"),
            Type::Error => self.out.push('_'),
            Type::Bool(None) => self.out.push_str("bool"),
            Type::Bool(Some(value)) => self.out.push_str(&value.to_string()),
            Type::Int(_) if ty == TypeId::INT || self.is_hidden_count(ty) => self.out.push_str("int"),
            Type::Int(set) => self.ints(set, precedence),
            Type::Float(units) => self.units(units, "float", precedence, |bits| float_text(f64::from_bits(bits))),
            Type::Str(units) => self.units(units, "str", precedence, |text| quoted(self.names.text(text))),
            Type::Atom(units) => self.units(units, "sym", precedence, |atom| format!(".{}", self.names.text(atom))),
            Type::Parameter(_) if let Some(operands) = self.types.deferred_intersection(ty) => {
                self.grouped(precedence == Precedence::Suffix, |printer| {
                    printer.separated(&operands, " & ", |printer, &operand| printer.ty(operand, Precedence::Union))
                });
            }
            Type::Parameter(parameter) => self.name(parameter.name),
            Type::Tuple(items) => self.list("[", items, "]", |printer, item| {
                printer.out.push_str(if item.optional { "?: " } else { "" });
                printer.ty(item.ty, Precedence::Free);
            }),
            Type::Record(entries) => self.list("[", entries, "]", |printer, &(key, entry)| {
                printer.labelled(Some(key), entry.optional, entry.ty);
            }),
            &Type::Collection(collection) => {
                self.grouped(collection.mutable && precedence == Precedence::Suffix, |printer| {
                    printer.out.push_str(if collection.mutable { "mut " } else { "" });
                    printer.collection(collection);
                });
            }
            Type::Class(class) => self.grouped(class.mutable && precedence == Precedence::Suffix, |printer| {
                printer.out.push_str(if class.mutable { "mut " } else { "" });
                printer.class(class);
            }),
            Type::Function(function) => {
                self.grouped(precedence > Precedence::Free, |printer| printer.function(function))
            }
            Type::Union(_) if ty == TypeId::ANYTHING => self.out.push_str("anything"),
            Type::Union(members) => self.union(members, precedence),
        }
    }

    /// Whether it ends near a small multiple, or a half or quarter, of the greatest count.
    fn is_hidden_count(&self, ty: TypeId) -> bool {
        const NEAR: u64 = 1 << 16;
        let is_count = |end: i64| {
            let (end, most) = (end.unsigned_abs(), MAX_COUNT.unsigned_abs());
            (most / 8..most * 128).contains(&end) && (end + NEAR) % (most / 4) <= 2 * NEAR
        };
        self.hides_counts && matches!(self.types.get(ty), Type::Int(set) if is_count(set.min()) || is_count(set.max()))
    }

    fn union(&mut self, members: &[TypeId], precedence: Precedence) {
        let (absent, mut present): (Members, Members) =
            members.iter().copied().partition(|&member| member == TypeId::NULL || member == TypeId::VOID);
        if let Some(rest) = self.types.find(&Type::Union(present[..].into()))
            && !absent.is_empty()
            && self.types.aliases.contains_key(&rest)
        {
            present = Members::from_slice(&[rest]);
        }
        if let ([TypeId::NULL], &[only]) = (&absent[..], &present[..])
            && (self.types.aliases.contains_key(&only)
                || self.types.depth(only) > 0
                || only <= TypeId::SYM
                || self.is_hidden_count(only))
        {
            // `mut Node?` needs no brackets of its own.
            let is_mut_class = self.types.as_class(only).is_some_and(|class| class.mutable);
            return self.grouped(is_mut_class && precedence == Precedence::Suffix, |printer| {
                printer.ty(only, if is_mut_class { Precedence::Union } else { Precedence::Suffix });
                printer.out.push('?');
            });
        }
        present.extend(absent.into_iter().rev());
        self.choice(&present, precedence, |printer, &member| printer.ty(member, Precedence::Union));
    }

    fn ints(&mut self, set: &IntSet, precedence: Precedence) {
        let is_range = set.intervals().len() == 1 && set.single().is_none();
        self.grouped(is_range && precedence == Precedence::Suffix, |printer| {
            printer.choice(set.intervals(), precedence, |printer, &(low, high)| {
                printer.out.push_str(&match high.abs_diff(low) {
                    0 => low.to_string(),
                    1 => format!("{low} | {high}"),
                    _ => format!("{low} ... {high}"),
                });
            });
        });
    }

    fn units<T: Copy>(&mut self, units: &Units<T>, all: &str, precedence: Precedence, text: impl Fn(T) -> String) {
        match units {
            Units::All => self.out.push_str(all),
            Units::Only(units) => self.choice(units, precedence, |printer, &unit| printer.out.push_str(&text(unit))),
        }
    }

    fn collection(&mut self, Collection { kind, key, value, mutable }: Collection) {
        match kind {
            CollectionKind::List | CollectionKind::Set => {
                let (item, suffix) = if kind == CollectionKind::List { (value, "[]") } else { (key, "{}") };
                // `mut` covers every suffix after it, so a read-only item of a `mut` collection needs brackets.
                let has_suffix = |member: &TypeId| {
                    matches!(self.types.get(*member), Type::Collection(_) | Type::Class(_))
                        && !self.types.aliases.contains_key(member)
                };
                match *self.types.get(item) {
                    Type::Collection(inner)
                        if mutable && inner.mutable && has_suffix(&item) && !self.types.is_recursive(item) =>
                    {
                        self.collection(inner)
                    }
                    Type::Class(ref class) if mutable && class.mutable && has_suffix(&item) => self.class(class),
                    _ if mutable && self.types.members(item).iter().any(has_suffix) => {
                        self.grouped(true, |printer| printer.ty(item, Precedence::Free))
                    }
                    _ => self.ty(item, Precedence::Suffix),
                }
                self.out.push_str(suffix);
            }
            CollectionKind::Dict => {
                self.list("[:", &[value], "]", |printer, &value| printer.ty(value, Precedence::Free))
            }
            CollectionKind::Map => {
                self.out.push('{');
                self.ty(key, Precedence::Free);
                self.list(" -> ", &[value], "}", |printer, &value| printer.ty(value, Precedence::Free));
            }
        }
    }

    fn class(&mut self, class: &Class) {
        self.name(self.types.class(class.id).name);
        if !class.arguments.is_empty() {
            self.list(".<", &class.arguments, ">", |printer, &argument| printer.ty(argument, Precedence::Free));
        }
    }

    fn function(&mut self, function: &FunctionType) {
        self.list("\\(", &function.parameters, ") => ", |printer, parameter| {
            printer.labelled(parameter.label, parameter.optional, parameter.ty);
        });
        self.ty(function.result, Precedence::Free);
    }

    fn labelled(&mut self, label: Option<Name>, optional: bool, ty: TypeId) {
        if let Some(label) = label {
            self.name(label);
        }
        self.out.push_str(match (optional, label) {
            (true, _) => "?: ",
            (false, Some(_)) => ": ",
            (false, None) => "",
        });
        self.ty(ty, Precedence::Free);
    }

    fn name(&mut self, name: Name) {
        self.out.push_str(self.names.text(name));
    }

    fn grouped(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.push_str(if needed { "(" } else { "" });
        inside(self);
        self.out.push_str(if needed { ")" } else { "" });
    }

    fn choice<T>(&mut self, items: &[T], precedence: Precedence, each: impl FnMut(&mut Self, &T)) {
        self.grouped(items.len() > 1 && precedence == Precedence::Suffix, |printer| {
            printer.separated(items, " | ", each)
        });
    }

    fn list<T>(&mut self, open: &str, items: &[T], close: &str, each: impl FnMut(&mut Self, &T)) {
        self.out.push_str(open);
        self.separated(items, ", ", each);
        self.out.push_str(close);
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, mut each: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            self.out.push_str(if index > 0 { separator } else { "" });
            if self.out.len() > BUDGET {
                return self.out.push('…');
            }
            each(self, item);
        }
    }
}

fn float_text(value: f64) -> String {
    let text = format!("{value:?}");
    if text.contains('.') { text } else { text.replacen('e', ".0e", 1) }
}

fn quoted(text: &str) -> String {
    match text.char_indices().nth(BUDGET / 4) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
