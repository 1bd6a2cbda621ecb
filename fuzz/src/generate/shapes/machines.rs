//! Code that dispatches: state machines with random transitions, and interpreters of a random instruction set.

use super::{Macros, Shape};
use crate::generate::Generator;
use crate::generate::ty::joined;

/// What an instruction may do. It finds at least two values on the stack.
const INSTRUCTIONS: [&str; 10] = [
    "stack.append.(argument);",
    "stack.append.(registers.[mod.(argument, 4)]);",
    "registers.[mod.(argument, 4)] «=¦+=» stack.pop.();",
    "let right = stack.pop.();\nlet left = stack.pop.();\nstack.append.(@arithmetic(left, right));",
    "let top = stack.[-1];\nstack.[-1] = @arithmetic(top, argument);",
    "stack.append.(stack.[«-1¦-2¦0»]);",
    "set (stack.[-1], stack.[-2]) = (stack.[-2], stack.[-1]);",
    "if «stack.pop.() > argument¦@phase¦@test(argument)» then { counter = mod.(argument, code.count); };",
    "@mix(stack.pop.())",
    "if @phase then { return stack.[-1]; };",
];

const INTERPRETER: &str = r"
    let code: [«int¦(0 ... 255)», int][] = [@code];
    let registers = List.filled.<int>(4, 1);
    @define(execute)(n: int): int {
        let stack: mut int[] = [n, age];
        let var counter = 0;
        for _ from 0 to «5¦12¦30» do {
            if counter >= code.count then { «break;¦counter = 0;» };
            let (opcode, argument) = code.[counter];
            counter += 1;
            while stack.count < 2 do { stack.append.(counter); };
            @dispatch
        };
        return stack.fold.(0, \(sum: int, value) => sum * 3 + value);
    };";

impl Generator {
    pub(super) fn state_machine(&mut self) -> Shape {
        let count = self.random.usize(2..=9);
        let states = match self.below(4) {
            0 => self.labels(count),
            1 => (0..count).map(|index| format!("\"state {index}\"")).collect(),
            _ => (0..count).map(|index| format!(".S{index}")).collect(),
        };
        let transitions: Vec<_> = (states.iter().cycle().skip(1).take(count))
            .map(|next| {
                let [other, rare] = [(); 2].map(|()| self.pick(&states));
                format!(
                    "@aside(n)\n«¦@mix(n)¦visits.[state] = (visits?.[state] || 0) + 1;»\n\
                     «¦if @phase then {{ return {rare}; }};»\nreturn «{next}¦if @test(n) then {other} else {next}»;"
                )
            })
            .collect();
        let step = if self.chance(25) {
            let handlers = states
                .iter()
                .zip(&transitions)
                .map(|(state, body)| format!("{state} -> \\(state: State, n: int): State {{\n{body}\n}}"));
            format!(
                "let handlers: {{State -> (\\(State, int) => State)}} = {{\n{}\n}};\n\
                 @define(step)(state: State, n: int): State => handlers.[state].(state, n);",
                joined(handlers, ",\n")
            )
        } else {
            let dispatch = self.dispatch("«state¦same.<State>(state)»", &states, &transitions);
            format!("@define(step)(state: State, n: int): State {{\n{dispatch}\nreturn {};\n}};", states[0])
        };
        let declarations = format!(
            "type State = {};\nlet var current: State = {};\nlet visits: mut {{State -> int}} = {{}};\n{step}",
            joined(&states, " | "),
            states[0]
        );
        let uses = [
            "«current = step.(current, n);¦for i from 0 to 4 do { current = step.(current, n + i); };»",
            "@see(current)",
        ];
        Shape::new(Macros::default(), declarations, &uses, "current, visits")
    }

    pub(super) fn stack_machine(&mut self) -> Shape {
        let actions = self.several(3..=10, |g| format!("@aside(argument)\n{}", g.pick(&INSTRUCTIONS)));
        let (first, stride) = (self.pick(&[0, 0, 1, 100]), self.pick(&[1, 1, 1, 2, 15]));
        let opcodes: Vec<_> = (0..actions.len()).map(|index| (first + index * stride).to_string()).collect();
        let code =
            self.several(4..=24, |g| format!("[{}, {}]", g.pick(&opcodes), g.literal_within(i64::MIN, i64::MAX)));
        let macros = Macros::default()
            .with("code", code.join(", "))
            .with("dispatch", self.dispatch("opcode", &opcodes, &actions));
        Shape::new(macros, INTERPRETER, &["@mix(execute.(n))"], "registers")
    }

    /// Distinct integers: dense or sparse, and perhaps across the edge of a machine type.
    fn labels(&mut self, count: usize) -> Vec<String> {
        let first = if self.chance(50) { self.small() } else { self.edge().wrapping_sub(2) };
        let stride = self.pick(&[1, 1, 1, 2, 3, 1000]);
        (0..count as i64).map(|index| first.wrapping_add(index * stride).to_string()).collect()
    }

    /// A statement that runs the action whose label equals the subject.
    fn dispatch(&mut self, subject: &str, labels: &[String], actions: &[String]) -> String {
        let mut arms: Vec<_> = labels.iter().zip(actions).collect();
        self.random.shuffle(&mut arms);
        if self.chance(50) {
            let cases = arms.iter().map(|(label, action)| format!("case {label} -> {{\n{action}\n}}"));
            let default = if subject == "opcode" { " default panic.(\"bad opcode\")" } else { "" };
            return format!("switch {subject} {{\n{}\n}}{default};", joined(cases, "\n"));
        }
        let subject = self.choose(subject);
        joined(arms.iter().map(|(label, action)| format!("if {subject} == {label} then {{\n{action}\n}}")), " else ")
            + ";"
    }
}
