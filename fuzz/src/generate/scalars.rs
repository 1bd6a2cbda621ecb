//! Numbers, conditions and strings. These expressions have their type whatever is expected of them.

use super::Generator;
use super::ty::{INT, Kind, Ty};

pub(super) const FLOATS: &str = "0.0 -0.0 1.0 -1.0 0.5 2.0 0.1 -2.5 3.0 255.5 1.0e21 1.0e-7 5.0e-324 1.7e308 -1.7e308 \
                      9007199254740992.0 9223372036854775808.0 -9223372036854775808.0 4294967296.0";
const STRINGS: [&str; 9] = ["", "a", "b", "ab", "a,b,,c", " 12 ", "-7", "é€𝄞", "longer than sixteen bytes\\n"];
const ORDERINGS: [&str; 8] = ["<", "<=", ">", ">=", "==", "!=", "!<", "!>"];

impl Generator {
    /// An integer at or beside a power of two that some machine type ends at.
    pub fn edge(&mut self) -> i64 {
        let power = 1i64 << self.pick(&[0, 1, 3, 7, 7, 8, 8, 15, 16, 31, 31, 32, 32, 53, 62, 63, 63]);
        (if self.chance(35) { power.wrapping_neg() } else { power }).wrapping_add(self.pick(&[-1, -1, 0, 0, 1]))
    }

    pub fn small(&mut self) -> i64 {
        self.random.i64(-3..7)
    }

    pub fn literal_within(&mut self, low: i64, high: i64) -> i64 {
        let wanted = match self.below(10) {
            0 => low.saturating_add(self.pick(&[0, 0, 1])),
            1 | 2 => high.saturating_sub(self.pick(&[0, 0, 1])),
            3 | 4 => self.edge(),
            5 => self.random.i64(low..=high),
            6 => self.random.i64(0..300),
            _ => self.small(),
        };
        wanted.clamp(low, high)
    }

    pub fn int_within(&mut self, low: i64, high: i64, depth: u32) -> String {
        if depth == 0 {
            return self.literal_within(low, high).to_string();
        }
        let value = self.int(depth);
        self.confine(&value, low, high)
    }

    /// Brings an integer into a range, in one of the ways that the checker can follow.
    pub fn confine(&mut self, value: &str, low: i64, high: i64) -> String {
        let size = high.checked_sub(low).and_then(|width| width.checked_add(1));
        match (self.below(6), size) {
            _ if Ty::Int(low, high) == INT => value.into(),
            _ if self.risky() => format!("(same.<int>({value}) as <{low} ... {high}>)"),
            (0 | 1, Some(size)) if low == 0 => format!("mod.({value}, {size})"),
            (0..=2, Some(size)) if low != 0 => format!("(mod.({value}, {size}) + {low})"),
            (2 | 3, _) if low <= 0 && high >= 0 => format!("bit_and.({value}, {high})"),
            (4, _) => {
                let name = self.fresh("t");
                format!("({{ let {name} = {value}; if {name} >= {low} && {name} <= {high} then {name} else {low}; }})")
            }
            _ if self.chance(50) => format!("clamp.({value}, {low}, {high})"),
            _ => format!("min.(max.({value}, {low}), {high})"),
        }
    }

    fn int(&mut self, depth: u32) -> String {
        let depth = depth - 1;
        match self.below(16) {
            0 => format!("(int {})", self.value(&Ty::Float, depth)),
            1 | 2 => self.measure(depth),
            _ => self.arithmetic(&mut |g| g.value(&INT, depth)),
        }
    }

    /// One integer operation on operands from `operand`.
    pub fn arithmetic(&mut self, operand: &mut dyn FnMut(&mut Self) -> String) -> String {
        let left = operand(self);
        match self.below(23) {
            0..=7 => format!("({left} {} {})", self.pick(&["+", "+", "-", "*"]), operand(self)),
            8 | 9 => format!("({left} / {})", self.divisor(operand)),
            10 | 11 => format!("{}.({left}, {})", self.pick(&["mod", "rem"]), self.divisor(operand)),
            12 | 13 => format!("{}.({left}, {})", self.pick(&["min", "max"]), operand(self)),
            14 | 15 => format!("{}.({left}, {})", self.pick(&["bit_and", "bit_or", "bit_xor"]), operand(self)),
            16 | 17 => {
                let counts = [0, 1, 1, 2, 4, 7, 8, 16, 31, 32, 33, 63, 64, -1];
                let count = if self.chance(30) { operand(self) } else { self.pick(&counts).to_string() };
                format!("{}.({left}, {count})", self.pick(&["shl", "shr", "ushr"]))
            }
            18 => format!("({}({left}))", self.pick(&["-", "abs.", "bit_not."])),
            19 => format!("{}.({left})", self.pick(&["bit_count", "leading_zeros", "trailing_zeros"])),
            20 => {
                let count = if self.chance(30) { operand(self) } else { self.pick(&[0, 1, 7, 8, 33, -3]).to_string() };
                let name = self.pick(&["rotate_left", "rotate_right"]);
                format!("{name}.({left}, {count}, bits= {})", self.pick(&[8, 16, 32, 32, 64]))
            }
            21 if self.chance(50) => format!("clamp.({left}, {}, {})", operand(self), operand(self)),
            21 => format!("{}.({left}, {})", self.pick(&["compare", "compare", "gcd"]), operand(self)),
            _ => format!("({left} ^ {})", if self.chance(40) { operand(self) } else { self.small().to_string() }),
        }
    }

    fn divisor(&mut self, operand: &mut dyn FnMut(&mut Self) -> String) -> String {
        match self.below(6) {
            _ if self.risky() => operand(self),
            0 => format!("bit_or.({}, 1)", operand(self)),
            1 => format!("max.({}, 1)", operand(self)),
            2 => Some(self.edge()).filter(|&edge| edge != 0).unwrap_or(-1).to_string(),
            _ => self.pick(&[-1, -1, 1, 2, 2, -2, 3, 4, 7, -7, 10, 256]).to_string(),
        }
    }

    /// An integer taken from a string, a collection, a tuple or a record.
    fn measure(&mut self, depth: u32) -> String {
        let has_count = |ty: &Ty| matches!(ty, Ty::Str | Ty::Tuple(_) | Ty::Record(_) | Ty::Collection(_));
        let Some((place, ty)) = self.place(depth, has_count) else { return self.value(&INT, depth) };
        match (&ty, self.below(6)) {
            (Ty::Str, 0) => format!("({place}?.[{}] || 0)", self.index(&place, depth)),
            (Ty::Str, 1) => {
                format!("({place}.{}.({}) || -1)", self.pick(&["find", "find_last"]), self.value(&Ty::Str, 0))
            }
            (Ty::Str, 3) => format!("{place}.{}.().sum.()", self.pick(&["bytes", "code_points"])),
            (Ty::Str, 4) => format!("compare.({place}, {})", self.value(&Ty::Str, depth)),
            (Ty::Str, 2) => format!("(parse_int.({place}) || 0)"),
            (Ty::Collection(list), 0) if list.kind == Kind::List => {
                format!("({place}.index_of.({}) || -1)", self.exactly(&list.item, depth))
            }
            (Ty::Collection(list), 1) if list.kind == Kind::List => {
                format!("{place}.fold.(0, {})", self.lambda(&[INT, (*list.item).clone()], &INT, depth + 1))
            }
            (Ty::Collection(list), 2) if list.kind == Kind::List && matches!(*list.item, Ty::Int(..)) => {
                format!("{place}.sum.()")
            }
            (Ty::Collection(list), 3) if list.kind == Kind::List => {
                format!("({place}.find_index.({}) || -1)", self.lambda(&[(*list.item).clone()], &Ty::Bool, depth))
            }
            (Ty::Collection(list), 4) if list.kind == Kind::List => {
                let key = self.lambda(&[(*list.item).clone()], &INT, depth);
                format!(
                    "{place}.{}.count",
                    self.pick(&[format!("group_by.({key})"), format!("zip.({place}.enumerate.())")])
                )
            }
            (Ty::Collection(map), 0) if map.kind == Kind::Map => format!("{place}.entries.().count"),
            (Ty::Collection(set), 0) if set.kind == Kind::Set => {
                format!("{place}.{}.({place}).count", self.pick(&["union", "intersection", "difference"]))
            }
            _ => format!("{place}.count"),
        }
    }

    pub fn float(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.pick(&FLOATS.split(' ').collect::<Vec<_>>()).into();
        };
        let left = self.value(&Ty::Float, depth);
        let right = if self.chance(25) { self.value(&INT, depth) } else { self.value(&Ty::Float, depth) };
        match self.below(12) {
            0 if self.risky() => format!("({left} {} {right})", self.pick(&["/", "^"])),
            1 if self.risky() => {
                format!("{}.({left})", self.pick(&["sqrt", "log", "log2", "log10", "asin", "acos", "atan"]))
            }
            0 => format!("({left} / {})", self.pick(&["2.0", "3.0", "-0.5", "7", "1.0e-300"])),
            1 => format!("({left} ^ {})", self.pick(&["2", "2.0", "3", "0", "1"])),
            2 => format!("{}.({left})", self.pick(&["abs", "floor", "ceil", "round", "sin", "cos", "tan", "exp"])),
            3 => format!("{}.({left}, {right})", self.pick(&["min", "max", "min", "max", "atan2"])),
            4 => format!("(-({left}))"),
            7 if self.chance(30) => format!("clamp.({left}, {right}, {})", self.pick(&["INF", "1.0", "-0.0"])),
            8 if self.chance(30) => format!("(float compare.({left}, {right}))"),
            5 | 6 => format!("(float {})", self.value(&INT, depth)),
            _ => format!("({left} {} {right})", self.pick(&["+", "-", "*"])),
        }
    }

    pub fn ordering(&mut self) -> &'static str {
        self.pick(&ORDERINGS)
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.chance(50).to_string() };
        match self.below(16) {
            0 | 1 => {
                let operator = self.pick(&["&&", "||", "&&", "||", "!&", "!|"]);
                format!("({} {operator} {})", self.condition(depth.max(1)), self.value(&Ty::Bool, depth))
            }
            2 => format!("({} {} {})", self.value(&Ty::Float, depth), self.ordering(), self.value(&INT, depth)),
            3 => {
                let ty = self.pick(&[Ty::Float, Ty::Str]);
                format!("({} {} {})", self.value(&ty, depth), self.ordering(), self.value(&ty, depth))
            }
            4..=8 => self.question(depth).unwrap_or_else(|| self.condition(depth + 1)),
            9 | 10 => format!("(mod.({}, {}) == 0)", self.value(&INT, depth), self.pick(&[2, 3, 4])),
            _ => format!("({} {} {})", self.value(&INT, depth), self.ordering(), self.value(&INT, depth)),
        }
    }

    /// A test on some value in scope.
    fn question(&mut self, depth: u32) -> Option<String> {
        let (place, ty) = self.place(depth, |ty| !ty.mentions(&|ty| *ty == Ty::Parameter))?;
        Some(match (&ty, self.below(6)) {
            (_, 0) => format!("({}{place})", self.pick(&["!", "?"])),
            (_, 1) => {
                let member = self.pick(&ty.members());
                let tested = if self.chance(50) { self.supertype(&member) } else { self.any_type(1) };
                format!("({place} {} <{tested}>)", self.pick(&["is", "isnt"]))
            }
            (Ty::Str, 2) => {
                let method = self.pick(&["contains", "starts_with", "ends_with"]);
                format!("{place}.{method}.({})", self.value(&Ty::Str, depth))
            }
            (Ty::Collection(list), 2) if list.kind == Kind::List => {
                format!("{place}.contains.({})", self.exactly(&list.item, depth))
            }
            (Ty::Collection(list), 3) if list.kind == Kind::List => {
                let test = self.lambda(&[(*list.item).clone()], &Ty::Bool, depth);
                format!("{place}.{}.({test})", self.pick(&["any", "all"]))
            }
            (Ty::Float, 2) => format!("is_nan.({place})"),
            (Ty::Collection(map), 2) if map.kind == Kind::Map => {
                format!("{place}.has.({})", self.exactly(&map.key, depth))
            }
            _ => {
                let other = if self.chance(50) { self.supertype(&ty) } else { ty };
                format!("({place} {} {})", self.pick(&["==", "!=", "===", "!=="]), self.exactly(&other, depth))
            }
        })
    }

    pub fn string(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return format!("\"{}\"", self.pick(&STRINGS)) };
        let text = self.value(&Ty::Str, depth);
        let built = match self.below(12) {
            0 => {
                return format!(
                    "{text}.{}.()",
                    self.pick(&["upper", "lower", "trim", "trim_start", "trim_end", "normalize"])
                );
            }
            1 if self.risky() => return format!("{text}.slice.({}, {})", self.small(), self.small()),
            1 => return format!("fixed.({}, {})", self.value(&Ty::Float, depth), self.below(4)),
            2 => format!("{text}.repeat.({})", self.below(3)),
            3 => format!("{text}.replace.(\"a\", {})", self.value(&Ty::Str, 0)),
            4 => format!("{text}.split.(\",\").join.({})", self.value(&Ty::Str, 0)),
            5 => format!("first.({text}.{}.(), {})", self.pick(&["lines", "words"]), self.string(0)),
            6 => match self.below(4) {
                0 => format!("{text}.{}.({})", self.pick(&["pad_start", "pad_end"]), self.small()),
                1 => format!("to_str.({text}.split_once.({}))", self.string(0)),
                2 => format!("from_bytes.({text}.bytes.().slice.({}), lossy= true)", self.small()),
                _ => format!("to_radix.({}, {})", self.value(&INT, depth), self.pick(&[2, 10, 36])),
            },
            _ => {
                let part = self.place(depth, |_| true).map_or_else(|| self.small().to_string(), |(place, _)| place);
                format!("\"\"\"{{{{ {text} }}}}:{{{{ {part} }}}}\"\"\"")
            }
        };
        if self.repeats() { format!("clip.({built})") } else { built }
    }
}
