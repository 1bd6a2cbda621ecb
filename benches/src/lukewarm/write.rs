//! Writes the lukewarm program's rules in each language.
//!
//! Every construct is a row of four spellings: Counterpoint, C, JavaScript and Lua. `@0`, `@1` and so on stand for its
//! parts.

use super::{Function, Language, Number, Piece, Role, Statement, Test};
use std::fmt::Display;

type Spellings = [&'static str; 4];

const END: Spellings = ["};", "}", "}", "end"];
const ELSE: Spellings = ["} else {", "} else {", "} else {", "else"];

pub fn functions(language: Language, functions: &[Function]) -> String {
    let mut writer = Writer { language, text: String::new(), depth: 0 };
    functions.iter().for_each(|function| writer.function(function));
    writer.text
}

struct Writer {
    language: Language,
    text: String,
    depth: usize,
}

impl Writer {
    fn spell(&self, spellings: Spellings, parts: &[&dyn Display]) -> String {
        let template = self.language.choose(spellings).to_owned();
        parts.iter().enumerate().fold(template, |text, (i, part)| text.replace(&format!("@{i}"), &part.to_string()))
    }

    fn line(&mut self, spellings: Spellings, parts: &[&dyn Display]) {
        for line in self.spell(spellings, parts).lines() {
            self.text += &format!("{}{line}\n", "\t".repeat(self.depth));
        }
    }

    fn indented(&mut self, body: &[Statement]) {
        self.depth += 1;
        body.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
    }

    fn block(&mut self, opening: Spellings, parts: &[&dyn Display], body: &[Statement]) {
        self.line(opening, parts);
        self.indented(body);
        self.line(END, &[]);
    }

    fn function(&mut self, function: &Function) {
        let (name, kind) = match function.role {
            Role::Helper => ("amount", ["int", "long ", "number", "integer"]),
            Role::Score | Role::Check | Role::Label | Role::Review => {
                ("order", ["Order", "const Order *", "Order", "Order"])
            }
        };
        let result = match function.role {
            Role::Helper | Role::Score => ["int", "long", "number", "integer"],
            Role::Check => ["bool", "bool", "boolean", "boolean"],
            Role::Label => ["str", "Text", "string", "string"],
            Role::Review => ["void", "void", "void", "nil"],
        };
        let opening = [
            "function @0(@1: @2): @3 {",
            "static @3 @0(@2@1) {",
            "/** @type {(@1: @2) => @3} */\nfunction @0(@1) {",
            "---@type fun(@1: @2): @3\nfunction rules.@0(@1)",
        ];
        self.line(opening, &[&function.name, &name, &self.language.choose(kind), &self.language.choose(result)]);
        self.indented(&function.body);
        self.line(["}\n\n", "}\n\n", "}\n\n", "end\n\n"], &[]);
    }

    fn statement(&mut self, statement: &Statement) {
        const RETURN: Spellings = ["return @0;", "return @0;", "return @0;", "return @0"];
        match statement {
            Statement::Start(n) => self.line(
                ["let var total: int = @0;", "long total = @0;", "let total = @0;", "local total = @0"],
                &[&self.number(n)],
            ),
            Statement::Assign(n) => {
                self.line(["total = @0;", "total = @0;", "total = @0;", "total = @0"], &[&self.number(n)])
            }
            Statement::Add(n) => {
                self.line(["total += @0;", "total += @0;", "total += @0;", "total = total + @0"], &[&self.number(n)])
            }
            Statement::AddByTier(numbers) => self.add_by_tier(numbers),
            Statement::StartLabel(word) => self.line(
                [
                    r#"let var label = "@0";"#,
                    r#"label.length = 0, put(&label, "@0");"#,
                    r#"let label = "@0";"#,
                    r#"local label = "@0""#,
                ],
                &[word],
            ),
            Statement::Append(word, piece) => {
                let (put, piece) = match piece {
                    Piece::Number(n) => ("put_number", self.number(n)),
                    Piece::Field(name) => ("put_text", self.field(name)),
                };
                let spellings = [
                    r#"label = """{{ label }}@0{{ @1 }}""";"#,
                    r#"put(&label, "@0"), @2(&label, @1);"#,
                    "label += `@0${@1}`;",
                    r#"label = label .. "@0" .. @1"#,
                ];
                self.line(spellings, &[word, &piece, &put]);
            }
            Statement::Flag(reason) => {
                self.line([r#"flag.("@0");"#, r#"flag("@0");"#, r#"flag("@0");"#, r#"flag("@0")"#], &[reason])
            }
            Statement::If(test, yes, no) => {
                self.line(["if @0 then {", "if (@0) {", "if (@0) {", "if @0 then"], &[&self.test(test)]);
                self.indented(yes);
                if no.is_empty() { self.line(END, &[]) } else { self.block(ELSE, &[], no) }
            }
            Statement::ForItems(body) => {
                let opening = [
                    "for item of order.items do {",
                    "for (int i = 0; i < order->items.count; i++) {\n\tlong item = order->items.items[i];",
                    "for (const item of order.items) {",
                    "for _, item in ipairs(order.items) do",
                ];
                self.block(opening, &[], body);
            }
            Statement::ForSteps(steps, body) => {
                let opening = [
                    "for step from 0 to @0 do {",
                    "for (long step = 0; step < @0; step++) {",
                    "for (let step = 0; step < @0; step++) {",
                    "for step = 0, @0 - 1 do",
                ];
                self.block(opening, &[&self.number(steps)], body);
            }
            Statement::ForRates(body) => {
                let opening = [
                    "for (_, rate) of RATES do {",
                    "for (int i = 0; i < COUNT(RATES); i++) {\n\tlong rate = RATES[i].rate;",
                    "for (const rate of RATES.values()) {",
                    "for _, rate in pairs(RATES) do",
                ];
                self.block(opening, &[], body);
            }
            Statement::Apply(name, role) => {
                let call = self.call(name, "order");
                let note = match role {
                    Role::Helper | Role::Score => "note_score",
                    Role::Check => "note_check",
                    Role::Label => "note_label",
                    Role::Review => return self.line(["@0;", "@0;", "@0;", "@0"], &[&call]),
                };
                self.line(["@0.(@1);", "@0(@1);", "@0(@1);", "@0(@1)"], &[&note, &call]);
            }
            Statement::ReturnNumber(n) => self.line(RETURN, &[&self.number(n)]),
            Statement::ReturnTest(test) => self.line(RETURN, &[&self.test(test)]),
            Statement::ReturnLabel => {
                self.line(RETURN, &[&self.language.choose(["label", "buffer_text(&label)", "label", "label"])])
            }
        }
    }

    fn add_by_tier(&mut self, numbers: &[Number]) {
        let Some((last, cases)) = numbers.split_last() else { return };
        self.line(["total += switch order.tier {", "switch (order->tier) {", "switch (order.tier) {", ""], &[]);
        for (tier, n) in cases.iter().enumerate() {
            let case = "\tcase @0: total += @1; break;";
            let spellings = ["\tcase @0 -> @1", case, case, "@2 order.tier == @0 then total = total + @1"];
            self.line(spellings, &[&tier, &self.number(n), &if tier == 0 { "if" } else { "elseif" }]);
        }
        let default = "\tdefault: total += @0;\n}";
        self.line(["} default @0;", default, default, "else total = total + @0 end"], &[&self.number(last)]);
    }

    fn field(&self, name: &str) -> String {
        self.spell(["order.@0", "order->@0", "order.@0", "order.@0"], &[&name])
    }

    fn call(&self, name: &str, argument: &str) -> String {
        self.spell(["@0.(@1)", "@0(@1)", "@0(@1)", "rules.@0(@1)"], &[&name, &argument])
    }

    /// Sums are never operands of tighter operators, so nothing here needs brackets for that.
    fn number(&self, number: &Number) -> String {
        let with = |spellings, n, constant: &u32| self.spell(spellings, &[&self.number(n), constant]);
        match number {
            Number::Constant(n) => n.to_string(),
            Number::Variable(name) => name.to_string(),
            Number::Field(name) => self.field(name),
            Number::ItemCount => self.spell(["@0.count", "@0.count", "@0.length", "#@0"], &[&self.field("items")]),
            Number::Length(name) => self.spell(["@0.count", "@0.length", "@0.length", "#@0"], &[&self.field(name)]),
            Number::DiscountOr(n) => self.spell(
                [
                    "(order?.discount || @0)",
                    "(order->has_discount ? order->discount : @0)",
                    "(order.discount ?? @0)",
                    "(order.discount or @0)",
                ],
                &[n],
            ),
            Number::RateOr(name, n) => self.spell(
                ["(RATES?.[@0] || @1)", "rate_or(@0, @1)", "(RATES.get(@0) ?? @1)", "(RATES[@0] or @1)"],
                &[&self.field(name), n],
            ),
            Number::Sum(a, b) => format!("{} + {}", self.number(a), self.number(b)),
            Number::Product(n, k) => with(["@0 * @1"; 4], n, k),
            Number::Quotient(n, k) => with(["@0 / @1", "@0 / @1", "Math.trunc(@0 / @1)", "floor(@0 / @1)"], n, k),
            Number::Remainder(n, k) => with(["mod.(@0, @1)", "@0 % @1", "@0 % @1", "@0 % @1"], n, k),
            Number::Distance(n, k) => {
                with(["abs.(@0 - @1)", "labs(@0 - @1)", "Math.abs(@0 - @1)", "abs(@0 - @1)"], n, k)
            }
            Number::AtMost(n, k) => with(["min.(@0, @1)", "min(@0, @1)", "Math.min(@0, @1)", "min(@0, @1)"], n, k),
            Number::AtLeast(n, k) => with(["max.(@0, @1)", "max(@0, @1)", "Math.max(@0, @1)", "max(@0, @1)"], n, k),
            Number::Helper(name, n) => self.call(name, &self.number(n)),
        }
    }

    fn test(&self, test: &Test) -> String {
        let joined = |spellings, a, b| self.spell(spellings, &[&self.test(a), &self.test(b)]);
        match test {
            Test::Constant(value) => value.to_string(),
            Test::Vip => self.field("vip"),
            Test::HasDiscount => self.spell(
                ["order?.discount != null", "order->has_discount", "@0 !== undefined", "@0 ~= nil"],
                &[&self.field("discount")],
            ),
            Test::Compare(n, operator, limit) => format!("{} {operator} {limit}", self.number(n)),
            Test::FieldIs(name, word) => self.spell(
                [r#"@0 == "@1""#, r#"text_is(@0, "@1")"#, r#"@0 === "@1""#, r#"@0 == "@1""#],
                &[&self.field(name), word],
            ),
            Test::FieldStarts(name, word) => self.spell(
                [
                    r#"@0.starts_with.("@1")"#,
                    r#"text_starts_with(@0, "@1")"#,
                    r#"@0.startsWith("@1")"#,
                    r#"@0:sub(1, @2) == "@1""#,
                ],
                &[&self.field(name), word, &word.len()],
            ),
            Test::Both(a, b) => joined(["@0 && @1", "@0 && @1", "@0 && @1", "@0 and @1"], a, b),
            Test::Either(a, b) => joined(["@0 || @1", "@0 || @1", "@0 || @1", "@0 or @1"], a, b),
        }
    }
}
