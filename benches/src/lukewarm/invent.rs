//! Invents the lukewarm program's rules from a fixed seed.

use super::{Function, Number, Piece, Role, Statement, Test, Word};

const SECTIONS: usize = 22;
const RULES_IN_A_SECTION: usize = 10;

const TOPICS: &[Word] =
    &["shipping", "tax", "loyalty", "fraud", "stock", "customs", "credit", "packing", "returns", "priority", "invoice"];
const NUMBER_FIELDS: &[Word] = &["quantity", "price", "weight", "age"];
const TEXT_FIELDS: &[Word] = &["region", "product"];

/// Every function of the program, each after those that it calls. The last is `review`, which reaches all the rest.
pub fn functions() -> Vec<Function> {
    let mut inventor = Inventor { state: 1, functions: Vec::new() };
    let body = (0..SECTIONS).map(|_| inventor.section()).collect();
    inventor.functions.push(Function { name: "review".into(), role: Role::Review, body });
    inventor.functions
}

struct Inventor {
    /// The generator is our own, so that no update of a crate can change the benchmark.
    state: u32,
    functions: Vec<Function>,
}

impl Inventor {
    fn below(&mut self, limit: u32) -> u32 {
        self.state = self.state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.state >> 8) % limit
    }

    fn between(&mut self, low: u32, high: u32) -> u32 {
        low + self.below(high - low + 1)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize].clone()
    }

    fn several(&mut self, low: u32, high: u32, invent: fn(&mut Self) -> Statement) -> Vec<Statement> {
        (0..self.between(low, high)).map(|_| invent(self)).collect()
    }

    fn declare(&mut self, verb: Word, role: Role, body: Vec<Statement>) -> String {
        let name = format!("{verb}_{}_{}", self.pick(TOPICS), self.functions.len());
        self.functions.push(Function { name: name.clone(), role, body });
        name
    }

    fn section(&mut self) -> Statement {
        let body = (0..RULES_IN_A_SECTION).map(|_| self.rule()).collect();
        Statement::Apply(self.declare("review", Role::Review, body), Role::Review)
    }

    /// Declares a helper for one caller. A shared one would become hot.
    fn helper(&mut self) -> String {
        let amount = || Number::Variable("amount");
        let small = Test::Compare(amount(), "<", self.between(50, 600));
        let early = Statement::ReturnNumber(self.adjusted(amount()));
        let late = Statement::ReturnNumber(Number::Sum(self.adjusted(amount()).into(), self.constant().into()));
        self.declare("adjust", Role::Helper, vec![Statement::If(small, vec![early], vec![]), late])
    }

    fn rule(&mut self) -> Statement {
        let (verb, role, body) = match self.below(10) {
            0..5 => ("score", Role::Score, self.score()),
            5..8 => ("check", Role::Check, self.check()),
            _ => ("describe", Role::Label, self.label()),
        };
        Statement::Apply(self.declare(verb, role, body), role)
    }

    fn score(&mut self) -> Vec<Statement> {
        let mut body = vec![Statement::Start(self.number())];
        body.extend(self.several(3, 5, Self::scoring_step));
        body.push(Statement::ReturnNumber(self.adjusted(Number::Variable("total"))));
        body
    }

    fn check(&mut self) -> Vec<Statement> {
        let mut body = self.several(1, 3, Self::refusal);
        if self.below(2) == 0 {
            body.extend([Statement::Start(self.constant()), self.scoring_loop()]);
            body.push(Statement::ReturnTest(Test::Compare(Number::Variable("total"), "<", self.between(300, 2000))));
        } else {
            body.push(Statement::ReturnTest(self.test()));
        }
        body
    }

    fn label(&mut self) -> Vec<Statement> {
        let mut body = vec![Statement::StartLabel(self.pick(TOPICS))];
        body.extend(self.several(2, 4, |this| match this.below(3) {
            0 => Statement::If(this.test(), vec![this.append()], this.several(0, 1, Self::append)),
            _ => this.append(),
        }));
        body.push(Statement::ReturnLabel);
        body
    }

    fn append(&mut self) -> Statement {
        let piece = if self.below(2) == 0 { Piece::Field(self.pick(TEXT_FIELDS)) } else { Piece::Number(self.term()) };
        Statement::Append(self.pick(&[": ", ", ", " for ", " at ", " / ", " no. "]), piece)
    }

    fn refusal(&mut self) -> Statement {
        let test = Test::Both(self.simple_test().into(), self.comparison().into());
        let mut body = self.several(0, 1, |this| Statement::Flag(this.pick(TOPICS)));
        body.push(Statement::ReturnTest(Test::Constant(false)));
        Statement::If(test, body, vec![])
    }

    fn scoring_step(&mut self) -> Statement {
        match self.below(12) {
            0..3 => Statement::If(self.test(), self.several(1, 2, Self::update), self.several(0, 1, Self::update)),
            3 => {
                let rare = Test::Compare(self.field(), ">", self.between(850, 990));
                Statement::If(rare, vec![Statement::ReturnNumber(self.term())], vec![])
            }
            4..7 => self.scoring_loop(),
            7 => Statement::AddByTier((0..self.between(3, 4)).map(|_| self.term()).collect()),
            _ => self.update(),
        }
    }

    fn scoring_loop(&mut self) -> Statement {
        match self.below(6) {
            0 => Statement::ForRates(vec![self.accumulate("rate", 40)]),
            1 | 2 => {
                let steps = Number::Remainder(self.field().into(), self.between(3, 8));
                Statement::ForSteps(steps, vec![self.accumulate("step", 4)])
            }
            _ => Statement::ForItems(vec![self.accumulate("item", 900)]),
        }
    }

    /// Adds to the total on some or all iterations of a loop, whose variable goes up to about `largest`.
    fn accumulate(&mut self, variable: Word, largest: u32) -> Statement {
        let add = Statement::Add(Number::Sum(self.adjusted(Number::Variable(variable)).into(), self.leaf().into()));
        if self.below(2) == 0 {
            return add;
        }
        let test = Test::Compare(Number::Variable(variable), self.pick(&["<", ">"]), self.between(1, largest));
        Statement::If(test, vec![add], vec![])
    }

    fn update(&mut self) -> Statement {
        let total = Number::Variable("total");
        match self.below(6) {
            0 => Statement::Assign(self.adjusted(total)),
            1 => Statement::Assign(Number::Helper(self.helper(), total.into())),
            _ => Statement::Add(self.number()),
        }
    }

    fn test(&mut self) -> Test {
        match self.below(5) {
            0 => Test::Both(self.simple_test().into(), self.comparison().into()),
            1 => Test::Either(self.simple_test().into(), self.comparison().into()),
            _ => self.simple_test(),
        }
    }

    fn simple_test(&mut self) -> Test {
        match self.below(10) {
            0 => Test::Vip,
            1 => Test::HasDiscount,
            2 => Test::FieldIs("region", self.pick(&["north", "south", "west", "overseas"])),
            3 => Test::FieldIs("product", self.pick(&["bolt", "cable", "panel", "valve"])),
            4 => Test::FieldStarts("region", self.pick(&["north", "south"])),
            5 => Test::Compare(Number::Field("tier"), self.pick(&["<", ">="]), self.between(1, 4)),
            _ => self.comparison(),
        }
    }

    fn comparison(&mut self) -> Test {
        Test::Compare(self.field(), self.pick(&["<", "<=", ">", ">="]), self.between(100, 900))
    }

    fn number(&mut self) -> Number {
        if self.below(2) == 0 { self.term() } else { Number::Sum(self.term().into(), self.term().into()) }
    }

    fn term(&mut self) -> Number {
        let leaf = self.leaf();
        if matches!(leaf, Number::Constant(_)) || self.below(3) == 0 { leaf } else { self.adjusted(leaf) }
    }

    fn adjusted(&mut self, number: Number) -> Number {
        let number = Box::new(number);
        match self.below(7) {
            0 | 1 => Number::Product(number, self.between(2, 9)),
            2 => Number::Quotient(number, self.between(2, 12)),
            3 => Number::Remainder(number, self.between(7, 997)),
            4 => Number::Distance(number, self.between(10, 500)),
            5 => Number::AtMost(number, self.between(100, 5000)),
            _ => Number::AtLeast(number, self.between(5, 300)),
        }
    }

    fn leaf(&mut self) -> Number {
        match self.below(12) {
            0 => self.constant(),
            1 => Number::ItemCount,
            2 => Number::Length(self.pick(TEXT_FIELDS)),
            3 => Number::DiscountOr(self.below(10)),
            4 => Number::RateOr(self.pick(TEXT_FIELDS), self.below(10)),
            _ => self.field(),
        }
    }

    fn field(&mut self) -> Number {
        Number::Field(self.pick(NUMBER_FIELDS))
    }

    fn constant(&mut self) -> Number {
        Number::Constant(self.between(1, 250))
    }
}
