//! The types that a cell can have, and texts that do and do not spell their values.

use fastrand::Rng;
use serde_json::Value;

use super::{chance, pick};

/// No two are alike but for case, `_` or `-`, and no text of a cell is among them.
const KEYS: [&str; 16] = [
    "id",
    "name",
    "unit_price",
    "max_depth",
    "q",
    "town",
    "is_open",
    "n2",
    "note",
    "x_y_z",
    "level",
    "day",
    "colour",
    "size",
    "owner",
    "tag",
];
const RANGES: [(i64, i64); 6] = [(0, 255), (-128, 127), (1, 12), (0, 65_536), (-5, 1 << 40), (i64::MIN, i64::MAX)];
const ATOMS: [&str; 3] = ["LOW", "VERY_HIGH", "Mid"];
const LITERALS: [&str; 3] = ["km", "KM", "sea mile"];
/// What strings are made of. None spells a number, even beside others.
const PIECES: [&str; 24] = [
    "w",
    "Wu",
    "eight by",
    " ",
    "  ",
    ",",
    ";",
    "\t",
    "|",
    "\"",
    "\"\"",
    "'",
    "\n",
    "\r\n",
    "\r",
    "=",
    "-w",
    "é",
    "ß€",
    "語",
    "𝄞",
    "w\u{FEFF}",
    "\\",
    "a field that is longer than two words of a machine",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Int(i64, i64),
    Float,
    Bool,
    Atom,
    Literal,
    Str,
    IntOrStr,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Required,
    Optional,
    Nullable,
}

/// An entry of a record, or an item of a tuple or list.
#[derive(Clone, Copy)]
pub struct Entry {
    pub key: &'static str,
    pub kind: Kind,
    pub presence: Presence,
}

#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub meaning: Meaning,
}

#[derive(Clone, PartialEq)]
pub enum Meaning {
    /// As `to_json` shows it.
    Value(Value),
    Absent,
    Misfit,
}

impl Kind {
    pub fn spelling(self) -> String {
        match self {
            Self::Int(i64::MIN, i64::MAX) => "int".into(),
            Self::Int(low, high) => format!("({low} ... {high})"),
            Self::Float => "float".into(),
            Self::Bool => "bool".into(),
            Self::Atom => format!("({})", ATOMS.map(|name| format!(".{name}")).join(" | ")),
            Self::Literal => format!("({})", LITERALS.map(|text| format!("{text:?}")).join(" | ")),
            Self::Str => "str".into(),
            Self::IntOrStr => "(int | str)".into(),
        }
    }

    /// A text that is not empty, and its value. `mark` is the decimal mark.
    fn fitting(self, random: &mut Rng, mark: char) -> (String, Value) {
        let (text, value) = match self {
            Self::Int(low, high) => {
                let choices = [low, high, random.i64(low..=high), random.i64(low.max(-99)..=high.min(99))];
                let int = pick(random, &choices);
                let text = match random.u8(..8) {
                    0 => format!("{int:+}"),
                    1 => format!("{int:04}"),
                    2 => format!("{int}{mark}0"),
                    _ => int.to_string(),
                };
                (text, int.into())
            }
            Self::Float => {
                // Three decimals could be thousands. A whole part of at least 1 keeps exponents out of the JSON.
                let (digits, decimals) = (random.u32(1..12), pick(random, &[0, 1, 2, 4, 6, 9, 20]));
                let fraction: String = (0..decimals).map(|_| random.digit(10)).collect();
                let (sign, point) = (pick(random, &["", "", "-", "+"]), if decimals > 0 { "." } else { "" });
                let exponent = pick(random, &["", "", "", "e2", "E-1"]);
                let text = format!("{sign}{}{point}{fraction}{exponent}", random.u64(1..10u64.pow(digits)));
                (text.replace('.', &mark.to_string()), text.parse::<f64>().ok().into())
            }
            Self::Bool => {
                let truth = random.bool();
                let word = pick(random, if truth { &["true", "yes", "1"] } else { &["false", "no", "0"] });
                (in_any_case(random, word), truth.into())
            }
            Self::Atom => {
                let name = pick(random, &ATOMS);
                (in_any_case(random, name), name.into())
            }
            Self::Literal => {
                let text = pick(random, &LITERALS);
                (text.into(), text.into())
            }
            Self::IntOrStr if random.bool() => return Self::Int(i64::MIN, i64::MAX).fitting(random, mark),
            Self::Str | Self::IntOrStr => {
                let text: String = (0..random.usize(1..5)).map(|_| pick(random, &PIECES)).collect();
                return (text.clone(), text.into());
            }
        };
        let [before, after] = [(); 2].map(|()| pick(random, &["", "", "", "", "", " ", "\u{A0}"]));
        (format!("{before}{text}{after}"), value)
    }

    /// A text that is no value of the type, unless every text is one.
    fn unfitting(self, random: &mut Rng) -> Option<String> {
        let texts: &[&str] = match self {
            Self::Int(low, high) if random.bool() => {
                return Some(pick(random, &[i128::from(low) - 1, i128::from(high) + 1]).to_string());
            }
            Self::Int(..) => &["1.5", "1,234", "0x1", "1 2", "-", "7%", "1e-1", "nan", "٣"],
            Self::Float => &["1,234", "1.2.3", "$5", "1e", ".", "1e999", "−1", "w\nw"],
            Self::Bool => &["2", "y", "truth", "-1"],
            Self::Atom => &[".LOW", "LO", "0"],
            Self::Literal => &["Km", "seamile"],
            Self::Str | Self::IntOrStr => return None,
        };
        Some(pick(random, texts).into())
    }
}

impl Entry {
    /// One or more entries, sorted by key. Now and then there are enough for their record to be boxed.
    pub fn several(random: &mut Rng) -> Vec<Self> {
        let count = if chance(random, 5) { KEYS.len() } else { random.usize(1..6) };
        let mut keys = KEYS;
        random.shuffle(&mut keys);
        keys[..count].sort_unstable();
        keys[..count].iter().map(|key| Self::new(random, key)).collect()
    }

    fn new(random: &mut Rng, key: &'static str) -> Self {
        let (low, high) = pick(random, &RANGES);
        let int = Kind::Int(low, high);
        let kinds =
            [int, int, Kind::Float, Kind::Bool, Kind::Atom, Kind::Literal, Kind::Str, Kind::Str, Kind::IntOrStr];
        let presences = [Presence::Required, Presence::Required, Presence::Optional, Presence::Nullable];
        Self { key, kind: pick(random, &kinds), presence: pick(random, &presences) }
    }

    /// Its type, which does not say whether it is optional.
    pub fn ty(&self) -> String {
        self.kind.spelling() + if self.presence == Presence::Nullable { "?" } else { "" }
    }

    /// As a record type has it.
    pub fn declaration(&self) -> String {
        format!("{}{}: {}", self.key, if self.presence == Presence::Optional { "?" } else { "" }, self.ty())
    }

    pub fn fitting(&self, random: &mut Rng, mark: char) -> Cell {
        let (text, value) = self.kind.fitting(random, mark);
        Cell { text, meaning: Meaning::Value(value) }
    }

    pub fn unfitting(&self, random: &mut Rng) -> Option<Cell> {
        self.kind.unfitting(random).map(|text| Cell { text, meaning: Meaning::Misfit })
    }

    pub fn empty(&self) -> Cell {
        let meaning = match (self.presence, self.kind) {
            (Presence::Optional, _) => Meaning::Absent,
            (Presence::Nullable, _) => Meaning::Value(Value::Null),
            (Presence::Required, Kind::Str | Kind::IntOrStr) => Meaning::Value("".into()),
            (Presence::Required, _) => Meaning::Misfit,
        };
        Cell { text: String::new(), meaning }
    }
}

impl Meaning {
    pub fn into_value(self) -> Option<Value> {
        match self {
            Self::Value(value) => Some(value),
            Self::Absent | Self::Misfit => None,
        }
    }
}

pub fn in_any_case(random: &mut Rng, word: &str) -> String {
    match random.u8(..4) {
        0 => word.to_uppercase(),
        1 => word.to_lowercase(),
        _ => word.into(),
    }
}
