//! The generator's own model of types. It shares nothing with the checker, so that each tests the other.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Null,
    Bool,
    /// Both ends are included.
    Int(i64, i64),
    Float,
    Str,
    Atom(&'static str),
    Sym,
    Anything,
    /// Keys are the positions.
    Tuple(Vec<Entry>),
    Record(Vec<Entry>),
    /// Flat, and no value fits two members that would keep different entries.
    Union(Vec<Ty>),
    Collection(Collection),
    Function(Vec<Ty>, Box<Ty>),
    /// The recursive alias in the prelude.
    Chain,
    /// The type parameter of the enclosing generic function.
    Parameter,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub key: &'static str,
    pub ty: Ty,
    pub optional: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Collection {
    pub kind: Kind,
    /// What indexing takes: `int` for a list, `sym` for a dict, and the element for a set.
    pub key: Box<Ty>,
    /// What indexing gives: `bool` for a set.
    pub item: Box<Ty>,
    pub mutable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    List,
    Dict,
    Set,
    Map,
}

pub const INT: Ty = Ty::Int(i64::MIN, i64::MAX);
pub const POSITIONS: [&str; 12] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11"];

impl Entry {
    pub fn required(key: &'static str, ty: Ty) -> Self {
        Self { key, ty, optional: false }
    }
}

impl Ty {
    pub fn collection(kind: Kind, key: Ty, item: Ty, mutable: bool) -> Ty {
        Ty::Collection(Collection { kind, key: key.into(), item: item.into(), mutable })
    }

    pub fn list(item: Ty, mutable: bool) -> Ty {
        Ty::collection(Kind::List, INT, item, mutable)
    }

    pub fn union(members: impl IntoIterator<Item = Ty>) -> Ty {
        let mut flat = Vec::new();
        for member in members {
            for member in if let Ty::Union(inner) = member { inner } else { vec![member] } {
                if !flat.contains(&member) {
                    flat.push(member);
                }
            }
        }
        if flat.contains(&Ty::Chain) {
            flat.retain(|member| *member != Ty::Null);
        }
        match flat.len() {
            _ if flat.contains(&Ty::Anything) => Ty::Anything,
            1 => flat.remove(0),
            _ => Ty::Union(flat),
        }
    }

    pub fn nullable(&self) -> Ty {
        Ty::union([self.clone(), Ty::Null])
    }

    /// A `Chain` that is not null.
    pub fn link() -> Ty {
        Ty::Record(vec![Entry::required("head", Ty::Int(-128, 127)), Entry::required("tail", Ty::Chain)])
    }

    pub fn members(&self) -> Vec<Ty> {
        match self {
            Ty::Union(members) => members.clone(),
            Ty::Chain => vec![Ty::Null, Ty::link()],
            _ => vec![self.clone()],
        }
    }

    /// The rest of a union that has `null` as a member.
    pub fn without_null(&self) -> Option<Ty> {
        let (nulls, rest): (Vec<_>, Vec<_>) = self.members().into_iter().partition(|member| *member == Ty::Null);
        (!nulls.is_empty() && !rest.is_empty()).then(|| Ty::union(rest))
    }

    /// The atom in the `kind` entry of a member of a tagged union.
    pub fn tag(&self) -> Option<&'static str> {
        match self {
            Ty::Record(entries) => match entries.first()? {
                Entry { key: "kind", ty: Ty::Atom(tag), .. } => Some(tag),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether this type, or one inside it, passes the test.
    pub fn mentions(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self)
            || match self {
                Ty::Tuple(entries) | Ty::Record(entries) => entries.iter().any(|entry| entry.ty.mentions(test)),
                Ty::Union(members) => members.iter().any(|member| member.mentions(test)),
                Ty::Collection(collection) => collection.key.mentions(test) || collection.item.mentions(test),
                Ty::Function(parameters, result) => parameters.iter().chain([&**result]).any(|ty| ty.mentions(test)),
                _ => false,
            }
    }

    /// This type with `argument` in place of the type parameter.
    pub fn instantiate(&self, argument: &Ty) -> Ty {
        let each = |types: &[Ty]| types.iter().map(|ty| ty.instantiate(argument)).collect::<Vec<_>>();
        let entry = |entry: &Entry| Entry { ty: entry.ty.instantiate(argument), ..*entry };
        match self {
            Ty::Parameter => argument.clone(),
            Ty::Tuple(entries) => Ty::Tuple(entries.iter().map(entry).collect()),
            Ty::Record(entries) => Ty::Record(entries.iter().map(entry).collect()),
            Ty::Union(members) => Ty::union(each(members)),
            Ty::Collection(Collection { kind, key, item, mutable }) => {
                Ty::collection(*kind, key.instantiate(argument), item.instantiate(argument), *mutable)
            }
            Ty::Function(parameters, result) => Ty::Function(each(parameters), result.instantiate(argument).into()),
            _ => self.clone(),
        }
    }

    /// Subtyping. It may say no to a true subtype, but never yes to a false one.
    pub fn fits(&self, target: &Ty) -> bool {
        match (self, target) {
            _ if self == target => true,
            (_, Ty::Anything) | (Ty::Atom(_), Ty::Sym) => true,
            (Ty::Union(members), _) => members.iter().all(|member| member.fits(target)),
            (_, Ty::Union(members)) => members.iter().any(|member| self.fits(member)),
            (_, Ty::Chain) => target.members().contains(self),
            (Ty::Int(low, high), Ty::Int(least, most)) => least <= low && high <= most,
            (Ty::Tuple(have), Ty::Tuple(want)) | (Ty::Record(have), Ty::Record(want)) => {
                want.iter().all(|want| match have.iter().find(|have| have.key == want.key) {
                    Some(have) => (want.optional || !have.optional) && have.ty.fits(&want.ty),
                    None => want.optional,
                })
            }
            (Ty::Collection(have), Ty::Collection(want)) => {
                let is_int = |ty: &Ty| matches!(ty, Ty::Int(..));
                let keys_fit = have.key == want.key || is_int(&want.key) && have.key.fits(&want.key);
                have.kind == want.kind && !want.mutable && keys_fit && have.item.fits(&want.item)
            }
            (Ty::Function(takes, gives), Ty::Function(is_given, must_give)) => {
                takes.len() == is_given.len()
                    && is_given.iter().zip(takes).all(|(given, taken)| given.fits(taken))
                    && gives.fits(must_give)
            }
            _ => false,
        }
    }
}

pub fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Source text that can stand anywhere a type can, with no further parentheses.
impl Display for Ty {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mark = |entry: &Entry, optional, required| if entry.optional { optional } else { required };
        match self {
            Ty::Null => f.write_str("null"),
            Ty::Bool => f.write_str("bool"),
            Ty::Int(i64::MIN, i64::MAX) => f.write_str("int"),
            Ty::Int(low, high) => write!(f, "({low} ... {high})"),
            Ty::Float => f.write_str("float"),
            Ty::Str => f.write_str("str"),
            Ty::Atom(name) => write!(f, ".{name}"),
            Ty::Sym => f.write_str("sym"),
            Ty::Anything => f.write_str("anything"),
            Ty::Chain => f.write_str("Chain"),
            Ty::Parameter => f.write_str("T"),
            Ty::Tuple(entries) => {
                let items = entries.iter().map(|entry| format!("{}{}", mark(entry, "?: ", ""), entry.ty));
                write!(f, "[{}]", joined(items, ", "))
            }
            Ty::Record(entries) => {
                let properties =
                    entries.iter().map(|entry| format!("{}{} {}", entry.key, mark(entry, "?:", ":"), entry.ty));
                write!(f, "[{}]", joined(properties, ", "))
            }
            Ty::Union(members) => write!(f, "({})", joined(members, " | ")),
            Ty::Function(parameters, result) => write!(f, "(\\({}) => {result})", joined(parameters, ", ")),
            Ty::Collection(Collection { kind, key, item, mutable }) => match (kind, mutable) {
                (Kind::List, false) => write!(f, "{item}[]"),
                (Kind::Dict, false) => write!(f, "[:{item}]"),
                (Kind::Set, false) => write!(f, "Set.<{key}>"),
                (Kind::Map, false) => write!(f, "Map.<{key}, {item}>"),
                (Kind::List, true) => write!(f, "(mut List.<{item}>)"),
                (Kind::Dict, true) => write!(f, "(mut Dict.<{item}>)"),
                (Kind::Set, true) => write!(f, "(mut Set.<{key}>)"),
                (Kind::Map, true) => write!(f, "(mut Map.<{key}, {item}>)"),
            },
        }
    }
}
