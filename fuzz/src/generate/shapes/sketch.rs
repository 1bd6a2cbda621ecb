//! Sketches: source text with choices and holes, from which each seed makes a different program.
//!
//! | Form | Becomes |
//! | --- | --- |
//! | `«a¦b¦c»` | One of the alternatives, which may hold further forms |
//! | `@name`, `@name(x, y)` | The family's macro of that name, with the arguments for `#0` and `#1` |
//! | `@int(a, b)`, `@test(a, b)` | A random integer or condition, which may use the integers `a` and `b` |
//! | `@arithmetic(a, b)` | One random operation on just these |
//! | `@aside(a, b)` | Often nothing; else a random statement, perhaps in a branch that is rare at first |
//! | `@phase` | A condition whose odds change as the program runs |
//! | `@define(f)` | The start of a declared function or of a named lambda, up to its parameters |
//! | `@see(x)`, `@mix(n)` | A statement that makes any value, or an integer, show in the output |

use std::fmt::Display;

use crate::generate::Generator;
use crate::generate::ty::{INT, Ty};

#[derive(Clone)]
enum Macro {
    Text(String),
    /// A random value of this type, which may use the integers that are its arguments.
    Value(Ty),
}

#[derive(Clone, Default)]
pub struct Macros(Vec<(&'static str, Macro)>);

impl Macros {
    pub fn with(mut self, name: &'static str, sketch: impl Display) -> Self {
        self.0.push((name, Macro::Text(sketch.to_string())));
        self
    }

    pub fn with_values(mut self, name: &'static str, ty: Ty) -> Self {
        self.0.push((name, Macro::Value(ty)));
        self
    }

    /// Defines several macros that must be chosen together.
    pub fn with_all<const N: usize>(self, names: [&'static str; N], sketches: [&str; N]) -> Self {
        names.into_iter().zip(sketches).fold(self, |macros, (name, sketch)| macros.with(name, sketch))
    }
}

impl Generator {
    /// Whole lines of source, without the sketch's indentation.
    pub(super) fn fill(&mut self, sketch: &str, macros: &Macros) -> String {
        let text = self.expand(sketch, macros);
        text.lines().map(str::trim).filter(|line| !line.is_empty()).flat_map(|line| [line, "\n"]).collect()
    }

    /// Settles the choices and leaves the holes, for a macro that must be the same wherever it is used.
    pub(super) fn choose(&mut self, sketch: &str) -> String {
        let Some(start) = sketch.find('«') else { return sketch.into() };
        let (alternatives, rest) = enclosed(&sketch[start..], ['«', '¦', '»']);
        let chosen = self.pick(&alternatives);
        format!("{}{}{}", &sketch[..start], self.choose(chosen), self.choose(rest))
    }

    fn expand(&mut self, sketch: &str, macros: &Macros) -> String {
        let sketch = self.choose(sketch);
        let (mut text, mut rest) = (String::new(), sketch.as_str());
        while let Some((before, hole)) = rest.split_once('@') {
            let (name, after) = hole.split_at(hole.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(hole.len()));
            let arguments;
            (arguments, rest) = if after.starts_with('(') { enclosed(after, ['(', ',', ')']) } else { (vec![], after) };
            let arguments: Vec<_> = arguments.into_iter().map(str::trim).collect();
            text += before;
            text += &self.hole(name, &arguments, macros);
        }
        text + rest
    }

    fn hole(&mut self, name: &str, arguments: &[&str], macros: &Macros) -> String {
        let sketch = match (name, macros.0.iter().find(|(own, _)| *own == name)) {
            (_, Some((_, Macro::Text(sketch)))) => sketch,
            (_, Some((_, Macro::Value(ty)))) => return self.knowing(arguments, |g| g.value(ty, 1)),
            ("int", _) => return self.knowing(arguments, |g| g.value(&INT, 1)),
            ("test", _) => return self.knowing(arguments, |g| g.condition(1)),
            ("aside", _) => return self.knowing(arguments, Self::aside),
            ("arithmetic", _) => return self.arithmetic(&mut |g| g.pick(arguments).into()),
            ("phase", _) => return self.phase(),
            ("define", _) => r"«function #0¦function #0¦let #0 = \»",
            ("see", _) => "«print.(#0);¦print.(#0);¦latest = #0;»",
            ("mix", _) => "digest = «digest * 31 + (#0)¦bit_xor.(digest * 3, #0)¦(#0) - digest»;",
            _ => panic!("a sketch uses `@{name}`, which nothing defines"),
        };
        self.expand(&substitute(sketch, arguments.iter().copied()), macros)
    }

    /// Writes a little code that can see these integers.
    fn knowing(&mut self, integers: &[&str], write: impl FnOnce(&mut Self) -> String) -> String {
        self.expressions_left = 12;
        self.detached(|g| {
            integers.iter().for_each(|name| g.bind(name, INT, false));
            write(g)
        })
    }

    fn aside(&mut self) -> String {
        match self.below(10) {
            0 => format!("{{\n{}}}\n", self.statement(0)),
            1 => format!("if {} then {};\n", self.condition(1), self.block(0)),
            2 | 3 => {
                // Late code may fail, which shows whether an error in a cold block is reported in the right place.
                let extra_risk = self.pick(&[0, 0, 0, 30]);
                self.risk += extra_risk;
                let text = format!("if {} then {};\n", self.phase(), self.block(1));
                self.risk -= extra_risk;
                text
            }
            _ => String::new(),
        }
    }
}

/// Puts the arguments in place of `#0`, `#1` and so on.
pub fn substitute<'a>(sketch: &str, arguments: impl Iterator<Item = &'a str>) -> String {
    arguments
        .enumerate()
        .fold(sketch.into(), |sketch, (index, argument)| sketch.replace(&format!("#{index}"), argument))
}

/// Splits what lies in the brackets that `text` starts with at their own separators, and gives what follows them too.
fn enclosed(text: &str, [open, separator, close]: [char; 3]) -> (Vec<&str>, &str) {
    // Commas also separate the items of a tuple, which is one argument.
    let (opens, closes) = if open == '(' { (['(', '['], [')', ']']) } else { ([open; 2], [close; 2]) };
    let (mut parts, mut start, mut depth) = (Vec::new(), open.len_utf8(), 0);
    for (at, mark) in text.char_indices() {
        depth += i32::from(opens.contains(&mark)) - i32::from(closes.contains(&mark));
        if depth == 0 || depth == 1 && mark == separator {
            parts.push(&text[start..at]);
            start = at + mark.len_utf8();
        }
        if depth == 0 {
            return (parts, &text[start..]);
        }
    }
    panic!("a sketch lacks a `{close}`: {text}")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn choices_nest_and_macros_take_arguments() {
        let macros = Macros::default().with("swap", "[#1, #0]");
        let fill = |seed| Generator::new(seed).fill("  @swap(f.(1, 2), «[a, b]¦«c¦d»»);\n\n", &macros);
        let texts: BTreeSet<_> = (0..40).map(fill).collect();
        assert_eq!(Vec::from_iter(texts), ["[[a, b], f.(1, 2)];\n", "[c, f.(1, 2)];\n", "[d, f.(1, 2)];\n"]);
    }
}
