//! The long lukewarm program: hundreds of business rules, each called some thousands of times.
//!
//! Its four twins would be 16,000 lines, so they are written from one seeded description, which this file models. The
//! parts that are not rules are in `programs/lukewarm/*.in`. No number is ever negative or near 2⁵³, so division
//! and remainder mean the same in all four languages.

mod invent;
mod write;

/// A language that the program is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Counterpoint,
    C,
    JavaScript,
    Lua,
}

impl Language {
    const ALL: [Language; 4] = [Language::Counterpoint, Language::C, Language::JavaScript, Language::Lua];

    pub fn with_extension(extension: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.choose(["cp", "c", "js", "lua"]) == extension)
    }

    /// Takes this language's one of four spellings, given in the order of [`Language::ALL`].
    fn choose<T>(self, [counterpoint, c, javascript, lua]: [T; 4]) -> T {
        match self {
            Language::Counterpoint => counterpoint,
            Language::C => c,
            Language::JavaScript => javascript,
            Language::Lua => lua,
        }
    }
}

/// The whole program, which is the same on every call.
pub fn source(language: Language) -> String {
    let (frame, marker) = language.choose([
        (include_str!("../../programs/lukewarm/lukewarm.cp.in"), "% RULES\n\n"),
        (include_str!("../../programs/lukewarm/lukewarm.c.in"), "// RULES\n\n"),
        (include_str!("../../programs/lukewarm/lukewarm.js.in"), "// RULES\n\n"),
        (include_str!("../../programs/lukewarm/lukewarm.lua.in"), "-- RULES\n\n"),
    ]);
    frame.replace(marker, &write::functions(language, &invent::functions()))
}

type Word = &'static str;

struct Function {
    name: String,
    role: Role,
    body: Vec<Statement>,
}

/// What a function is for, which decides its signature.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Turns an `amount` into another.
    Helper,
    /// Gives an `order` a number.
    Score,
    /// Passes or fails an `order`.
    Check,
    /// Describes an `order` in text.
    Label,
    /// Applies other functions to an `order`.
    Review,
}

enum Statement {
    /// Declares the variable `total`.
    Start(Number),
    Assign(Number),
    Add(Number),
    /// Adds the number for the order's tier to `total`; the last is for all higher tiers.
    AddByTier(Vec<Number>),
    /// Declares the variable `label`.
    StartLabel(Word),
    Append(Word, Piece),
    Flag(Word),
    If(Test, Vec<Statement>, Vec<Statement>),
    /// Loops with `item` over the order's items.
    ForItems(Vec<Statement>),
    /// Loops with `step` from 0 up to a number.
    ForSteps(Number, Vec<Statement>),
    /// Loops with `rate` over the map of rates, in any order.
    ForRates(Vec<Statement>),
    Apply(String, Role),
    ReturnNumber(Number),
    ReturnTest(Test),
    ReturnLabel,
}

enum Piece {
    Number(Number),
    Field(Word),
}

enum Number {
    Constant(u32),
    Variable(Word),
    Field(Word),
    ItemCount,
    Length(Word),
    DiscountOr(u32),
    RateOr(Word, u32),
    Sum(Box<Number>, Box<Number>),
    Product(Box<Number>, u32),
    Quotient(Box<Number>, u32),
    Remainder(Box<Number>, u32),
    Distance(Box<Number>, u32),
    AtMost(Box<Number>, u32),
    AtLeast(Box<Number>, u32),
    Helper(String, Box<Number>),
}

enum Test {
    Constant(bool),
    Vip,
    HasDiscount,
    Compare(Number, Word, u32),
    FieldIs(Word, Word),
    FieldStarts(Word, Word),
    Both(Box<Test>, Box<Test>),
    Either(Box<Test>, Box<Test>),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_twin_has_thousands_of_lines_and_no_marker() {
        for source in Language::ALL.map(source) {
            assert!((3500..5000).contains(&source.lines().count()));
            assert!(!source.contains("RULES") && !source.contains("@0"));
        }
    }
}
