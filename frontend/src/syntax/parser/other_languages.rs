//! Recognises other languages' syntax at the token where parsing failed, to show the Counterpoint form.

use super::recovery::error;
use super::{Kind, Parser};
use crate::diagnostic::{Diagnostic, Fix};
use crate::source::Span;

pub(super) const PRINT: &str = "write `print.(x)`";
const LAMBDA: &str = "write `\\(x) => x + 1`, or `\\(x: int): int { … }`";
const TEMPLATE: &str = "put values into text with a template: `\"\"\"total: {{ n }}\"\"\"`";

/// The first and last token of another language's syntax, counted from the current one, and what to say about it.
struct ForeignSyntax(isize, isize, String, &'static str);

impl Parser<'_, '_> {
    #[cold]
    pub(super) fn other_language_error(&self) -> Option<Diagnostic> {
        if self.spelling(-1) == "new"
            && self.at(Kind::Name)
            && !self.on_new_line()
            && !matches!(self.spelling(0), "List" | "Set" | "Dict" | "Map")
        {
            let new = Span::new(self.file, self.token_at(-1).start, self.previous_end);
            let arguments = if self.peek(1) == Kind::Less { "<…>(…)" } else { "(…)" };
            let hint = format!("call the constructor: `{}.{arguments}`", self.spelling(0));
            let call = Span { end: self.token.end, ..new };
            let opens = matches!(self.peek(1), Kind::OpenParen | Kind::Less);
            let fix = Fix::replace(call, format!("{}{}", self.spelling(0), if opens { "." } else { "" }));
            return Some(error(new, "`new` is not a keyword").hint(hint).fix(fix));
        }
        let ForeignSyntax(first, last, message, hint) =
            self.doubled_operator().or_else(|| self.foreign_word()).or_else(|| self.foreign_symbol())?;
        let span = Span::new(self.file, self.token_at(first).start, self.token_at(last).end);
        Some(error(span, message).hint(hint).fix(self.translation(span)))
    }

    /// Our spelling of the foreign syntax at `span`, if nothing around it need change.
    fn translation(&self, span: Span) -> Option<Fix> {
        let ours = match &self.text[span.range()] {
            "++" if self.at(Kind::Semicolon) => " += 1",
            "--" if self.at(Kind::Semicolon) => " -= 1",
            "**" => "^",
            "//" => "/",
            "<>" => "!=",
            "and" => "&&",
            "or" | "??" => "||",
            "step" => "by",
            "." if self.peek(1) == Kind::Integer => "0.",
            "else" if self.at > 0 && self.peek(-1) == Kind::Semicolon && self.peek(-2) == Kind::CloseBrace => {
                return Some(Fix::replace(Span::new(self.file, self.token_at(-1).start, self.previous_end), ""));
            }
            _ => return None,
        };
        Some(Fix::replace(span, ours))
    }

    /// An operator of two characters that are tokens of their own here.
    fn doubled_operator(&self) -> Option<ForeignSyntax> {
        [-2, -1, 0].into_iter().find_map(|first| {
            let (left, right) = (self.token_at(first), self.token_at(first + 1));
            let operator = self.text.get(left.start as usize..right.end as usize)?;
            let hint = match (first, operator) {
                (-2, "++") => "write `x += 1`",
                (-2, "--") => "write `x -= 1`",
                (-1, "**") => "a power is written `a ^ b`",
                (-1, "//") => "`a / b` of two integers is an integer; a comment starts with `%`",
                (-1, "<<") => "write `shl.(a, n)`",
                (-1, ">>") => "write `shr.(a, n)`, or `ushr.(a, n)` to shift zeros in",
                (-1, "<>") => "\"not equal\" is `!=`",
                (0, "??") => "write `a || b`, which gives `b` when `a` is `null` or `false`",
                (0, ":=") => "declare with `let x = 1;`, and assign with `x = 2;`",
                (0, "::") => "use a dot, as in `List.filled.<int>(n, 0)`",
                _ => return None,
            };
            Some(ForeignSyntax(first, first + 1, format!("there is no `{operator}` operator"), hint))
        })
    }

    /// Another language's keyword, which was just read as a name or is the current token.
    fn foreign_word(&self) -> Option<ForeignSyntax> {
        let infix = match self.spelling(0) {
            "and" => "write `a && b`",
            "or" => "write `a || b`",
            "mod" => "write `mod.(a, b)`",
            "in" => "write `xs.contains.(x)`, or `map.has.(key)`",
            "step" => "write `for i from n to 0 by -1 do { … }`",
            "instanceof" => "write `x is <T>`",
            "end" => "a block is written between `{` and `}`",
            _ => "",
        };
        if !infix.is_empty() {
            return Some(ForeignSyntax(0, 0, format!("`{}` is not a keyword", self.spelling(0)), infix));
        }
        if self.peek(-1) != Kind::Name || self.peek(-2).is_dot() || self.on_new_line() {
            return None;
        }
        let hint = match self.spelling(-1) {
            "not" => "write `!x`",
            "new" => "call the constructor: `List.<int>()`",
            "lambda" => LAMBDA,
            "typeof" => "test a type with `x is <T>`",
            "struct" => "name a record type, `type Point = [x: float, y: float];`, or for one that changes a `class`",
            "interface" | "trait" | "protocol" => {
                "name a record type, `type Point = [x: float, y: float];`, or for shared methods a union of \
                 classes, `type Shape = Circle | Square;`"
            }
            "abstract" => "there is no inheritance: name a union of classes, `type Shape = Circle | Square;`",
            "enum" => "name a union of atoms: `type Colour = .RED | .GREEN;`",
            "match" => "write `switch x { case 1 -> a  case 2 -> b } default c`",
            "loop" => "write `while true do { … }`",
            "foreach" => "write `for x of xs do { … }`",
            "try" => "catch an error with `attempt.(\\() => risky.())`",
            "throw" | "raise" => "write `panic.(\"message\")`",
            "import" if self.peek(-2) == Kind::String => {
                let hint = "list the names with commas: `from \"./file.cp\" import a, b;`";
                return Some(ForeignSyntax(0, 0, "an import names each thing that it takes".into(), hint));
            }
            "import" | "use" | "require" | "from" => {
                let hint = "write `from \"./file.cp\" import a, b;`";
                return Some(ForeignSyntax(-1, -1, "an import starts with `from` and a path in quotes".into(), hint));
            }
            "const" | "local" => "write `let x = 1;`, or `let ($a, $b) = record;`",
            "f" if self.at(Kind::String) && self.touches_previous() => {
                return Some(ForeignSyntax(-1, 0, "there are no f-strings".into(), TEMPLATE));
            }
            "print" | "println" | "eprintln" if self.at(Kind::Bang) && self.touches_previous() => {
                return Some(ForeignSyntax(-1, 0, "there are no macros".into(), PRINT));
            }
            word @ ("print" | "assert")
                if matches!(self.token.kind, Kind::String | Kind::Name | Kind::Integer | Kind::Bang) =>
            {
                let hint = if word == "print" { PRINT } else { "write `assert.(condition)`" };
                return Some(ForeignSyntax(-1, -1, "a call needs a dot and parentheses".into(), hint));
            }
            _ => return None,
        };
        Some(ForeignSyntax(-1, -1, format!("`{}` is not a keyword", self.spelling(-1)), hint))
    }

    fn foreign_symbol(&self) -> Option<ForeignSyntax> {
        let previous = self.peek(-1);
        let after_operand = previous.ends_number() || matches!(previous, Kind::String | Kind::True | Kind::False);
        let (message, hint) = match self.token.kind {
            Kind::Question if after_operand => ("there is no `? :` operator", "write `if c then a else b`"),
            Kind::Amp if after_operand => ("`&` only joins types", "write `a && b`, or `bit_and.(a, b)` for bits"),
            Kind::Pipe if after_operand => ("`|` only joins types", "write `a || b`, or `bit_or.(a, b)` for bits"),
            Kind::Bang if after_operand => {
                ("`!` does not follow a value", "claim a type with `x as <T>`, or an entry with `x!.key`")
            }
            Kind::Pipe if self.peek(1) == Kind::Name && matches!(self.peek(2), Kind::Pipe | Kind::Comma) => {
                ("a lambda starts with `\\`", LAMBDA)
            }
            Kind::FatArrow if matches!(previous, Kind::Name | Kind::CloseParen) => {
                ("a lambda or function type starts with `\\`", LAMBDA)
            }
            Kind::Function if self.peek(1) == Kind::OpenParen => ("a lambda starts with `\\`", LAMBDA),
            Kind::DotDot if previous == Kind::String || self.peek(1) == Kind::String => {
                ("`..` does not join strings", TEMPLATE)
            }
            Kind::DotDot | Kind::DotDotDot if after_operand => (
                "a range is a type, not a value",
                "count with `for i from 3 to 6 do { … }`; a range type is written `3 .. 6` or `3 ... 6`",
            ),
            Kind::DotDotDot => (
                "`...` does not spread",
                "splice with `[#tuple, 1]` or `[##record, a= 1]`; for a list, `let ys: int[] = [#xs, 1];`",
            ),
            Kind::Hash if previous == Kind::OpenBrace => ("a set takes no splice", "copy the items with `Set.(tuple)`"),
            Kind::Hash if matches!(previous, Kind::OpenParen | Kind::Comma) => {
                ("only a tuple literal takes a splice", "pass each item, as in `f.(t.0, t.1)`; a length is `xs.count`")
            }
            Kind::For if after_operand && !self.on_new_line() => {
                ("there are no comprehensions", "write `xs.map.(\\(x) => x * 2)`, or `xs.filter.(…)`")
            }
            Kind::If if after_operand && !self.on_new_line() => {
                ("`if` comes before its values", "write `if c then a else b`")
            }
            Kind::Hash => {
                ("`#` only splices a tuple into a tuple", "a length is `xs.count`; a comment starts with `%`")
            }
            Kind::Dot if self.peek(1) == Kind::Integer => ("a float starts with a digit", "write `0.5`"),
            Kind::Dot if matches!(previous, Kind::Int | Kind::Float) => {
                ("this conversion is an operator, not a function", "write `int x` or `float (a + b)`")
            }
            Kind::Str if matches!(self.peek(1), Kind::Dot | Kind::OpenParen) => {
                ("`str` is a type, not a function", TEMPLATE)
            }
            Kind::Int | Kind::Float | Kind::Str | Kind::Bool if previous == Kind::Less => {
                ("a type is not a value", "type arguments follow a dot: `List.<int>()`")
            }
            Kind::Greater if self.peek(-2) == Kind::Less => {
                ("type arguments need a dot before their `<`", "write `List.<int>()`")
            }
            Kind::Comma | Kind::Arrow if self.peek(-2) == Kind::OpenBrace => {
                ("braces that start a statement are a block", "for a set or map there, add parentheses: `({1, 2})`")
            }
            Kind::Underscore => ("`_` binds nothing, so it has no value", "to keep a value, name it: `let name = …;`"),
            Kind::Else if self.at == 0 => {
                ("this `else` belongs to no `if`", "put `else` on the line of the `}` before it")
            }
            Kind::Else if previous == Kind::Semicolon => ("this `else` belongs to no `if`", "remove the `;` before it"),
            Kind::Return | Kind::Break | Kind::Continue if !after_operand && !self.on_new_line() => {
                ("a statement cannot stand where a value is needed", "put it in a block: `{ return x; }`")
            }
            _ => return None,
        };
        Some(ForeignSyntax(0, 0, message.into(), hint))
    }
}
