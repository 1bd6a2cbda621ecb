//! Recursive-descent parsers for a random grammar of expressions. Later inputs use more of the grammar than early ones.

use super::{Macros, Shape};
use crate::generate::Generator;
use crate::generate::ty::joined;

const OPERATORS: [u8; 8] = *b"+-*/&|<=";

/// Each scanner defines `start`, `peek`, `advance` and `number`.
const SCANNER: &str = r#"
    let var position = 0;
    «let var input = "";
    @define(start)(text: str): void {
        input = text;
        position = 0;
    };
    @define(peek)(): int => «input?.[position] || 0¦if position < input.count then input.[position] else 0»;
    @define(advance)(): void {
        position += 1;
        while peek.() == 32 do { position += 1; };
    };
    @define(number)(): int {
        let var value = 0;
        while peek.() >= 48 && peek.() <= 57 do {
            value = value * 10 + peek.() - 48;
            advance.();
        };
        return value;
    };
    ¦let tokens: mut [mark: 0 .. 256, value?: int][] = [];
    @define(start)(text: str): void {
        tokens.clear.();
        position = 0;
        for i from 0 to text.count do {
            let mark = text.[i];
            if mark == 32 then { continue; };
            if mark < 48 || mark > 57 then {
                tokens.append.([$mark]);
                continue;
            };
            let before = if tokens?.[-1]?.mark == 48 then tokens.pop.()?.value || 0 else 0;
            tokens.append.([mark= 48, value= before * 10 + mark - 48]);
        };
    };
    @define(peek)(): int => tokens?.[position]?.mark || 0;
    @define(advance)(): void {
        position += 1;
        @aside(position)
    };
    @define(number)(): int {
        advance.();
        return tokens.[position - 1]!.value;
    };»
    @define(accept)(mark: int): bool {
        if peek.() != mark then { return false; };
        advance.();
        return true;
    };"#;

const OPERAND: &str = r#"
    function operand(): @Node {
        @aside(position)
        if accept.(40) then {
            let inner = level0.();
            «assert.(accept.(41), "unclosed");¦unless accept.(41) then { panic.("""unclosed at {{ position }}"""); };»
            return inner;
        };
        if accept.(45) then { return @binary(45, @leaf(0), operand.()); };
        if peek.() < 48 || peek.() > 57 then { panic.("""unexpected {{ peek.() }}"""); };
        return @leaf(number.());
    }
    @define(calculate)(text: str): int {
        start.(text);
        return @result(level0.());
    };"#;

const TREE: &str = r"
    type Syntax = [kind: .LEAF, value: int] | [kind: .PAIR, mark: int, left: Syntax, right: Syntax];
    function evaluate(node: Syntax): int «=> switch node.kind {
        case .LEAF -> node.value
        case .PAIR -> apply.(node.mark, evaluate.(node.left), evaluate.(node.right))
    };¦{
        if node.kind == .LEAF then { return node.value; };
        let left = evaluate.(node.left);
        @aside(left)
        return apply.(node.mark, left, evaluate.(node.right));
    }»";

const ARENA: &str = r"
    let nodes: mut [mark: int, left: int, right: int][] = [];
    @define(node)(mark: int, left: int, right: int): int {
        nodes.append.([$mark, $left, $right]);
        let id = nodes.count - 1;
        @aside(id, mark)
        return id;
    };
    function evaluate(id: int): int {
        let ($mark, $left, $right) = nodes.[id];
        return if mark == 0 then left else apply.(mark, evaluate.(left), evaluate.(right));
    }";

impl Generator {
    pub(super) fn parser(&mut self) -> Shape {
        let mut operators = OPERATORS;
        self.random.shuffle(&mut operators);
        let operators = &operators[..self.random.usize(2..=operators.len())];
        let levels: Vec<_> = operators.chunks(self.random.usize(2..=3)).collect();

        // What the parser makes: the value itself, a tree, or an index into a list of nodes.
        let (support, product) = self.pick(&[
            ("", ["int", "#0", "apply.(#0, #1, #2)", "#0"]),
            (
                TREE,
                ["Syntax", "[kind= .LEAF, value= #0]", "[kind= .PAIR, mark= #0, left= #1, right= #2]", "evaluate.(#0)"],
            ),
            (ARENA, ["int", "node.(0, #0, 0)", "node.(#0, #1, #2)", "evaluate.(#0)"]),
        ]);
        let cases = joined(operators.iter().map(|mark| format!("case {mark} -> @arithmetic(left, right)")), "\n");
        let mut text = format!(
            "@define(apply)(mark: int, left: int, right: int): int => switch mark {{\n{cases}\n}} default left - right;\
             {support}{SCANNER}\n"
        );
        for (index, marks) in levels.iter().enumerate() {
            text += &level(index, marks, index + 1 == levels.len());
        }
        let inputs = (0..6).map(|index| {
            let sentence = self.sentence(&operators[..operators.len().min(1 + 2 * index)], index.min(3));
            let kept = if index > 3 && self.chance(40) { self.below(sentence.len()) } else { sentence.len() };
            format!("\"{}\"", &sentence[..kept])
        });
        text += &format!("{OPERAND}\nlet inputs: str[] = [{}];\n", joined(inputs, ", "));

        let macros = Macros::default()
            .with_all(["Node", "leaf", "binary", "result"], product)
            .with("iterations", self.iterations);
        let uses = [r"print.(attempt.(\() => calculate.(inputs.[mod.(«n¦(age - 1) * 6 / @iterations», 6)])));"];
        Shape::new(macros, text, &uses, "position")
    }

    fn sentence(&mut self, operators: &[u8], depth: usize) -> String {
        match self.below(6) {
            _ if depth == 0 => self.random.u32(..1200).to_string(),
            0 => format!("-{}", self.sentence(operators, depth - 1)),
            1 | 2 => format!("({})", self.sentence(operators, depth)),
            _ => {
                let [left, right] = [(); 2].map(|()| self.sentence(operators, depth - 1));
                format!("{left}{}{}{right}", char::from(self.pick(operators)), self.pick(&["", " "]))
            }
        }
    }
}

/// The function for one level of precedence, which groups to the left or to the right.
fn level(index: usize, marks: &[u8], is_last: bool) -> String {
    let next = if is_last { "operand.()".into() } else { format!("level{}.()", index + 1) };
    let is_ours = joined(marks.iter().map(|mark| format!("peek.() == {mark}")), " || ");
    format!(
        "function level{index}(): @Node {{
            let var left: @Node = {next};
            «while {is_ours} do {{
                let mark = peek.();
                advance.();
                @aside(mark)
                left = @binary(mark, left, {next});
            }};¦if {is_ours} then {{
                let mark = peek.();
                advance.();
                return @binary(mark, left, level{index}.());
            }};»
            return left;
        }}\n"
    )
}
