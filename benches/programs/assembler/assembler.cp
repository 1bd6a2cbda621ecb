% Assembles programs for a stack machine, resolving their labels, and runs them.

type Opcode = .PUSH
	| .LOAD
	| .STORE
	| .DUP
	| .ADD
	| .SUB
	| .MUL
	| .DIV
	| .MOD
	| .LESS
	| .JUMP
	| .JNZ
	| .CALL
	| .RET
	| .HALT;
type Instruction = [opcode: Opcode, operand: int];

let OPCODES: {str -> Opcode} = {
	"push" -> .PUSH,
	"load" -> .LOAD,
	"store" -> .STORE,
	"dup" -> .DUP,
	"add" -> .ADD,
	"sub" -> .SUB,
	"mul" -> .MUL,
	"div" -> .DIV,
	"mod" -> .MOD,
	"less" -> .LESS,
	"jump" -> .JUMP,
	"jnz" -> .JNZ,
	"call" -> .CALL,
	"ret" -> .RET,
	"halt" -> .HALT,
};

% Adds up the lengths of the Collatz chains from the number on the stack down to a multiple of 60.
let ROUTINES: str[] = [
	"store 0; push 0; store 1",
	"search: load 0; call chain; load 1; add; store 1",
	"load 0; push 1; sub; dup; store 0; push 60; mod; jnz search",
	"load 1; halt",
	"chain: store 2; push 0",
	"step: load 2; push 2; less; jnz done",
	"push 1; add; load 2; push 2; mod; jnz odd",
	"load 2; push 2; div; store 2; jump step",
	"odd: load 2; push 3; mul; push 1; add; store 2; jump step",
	"done: ret",
];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

% Scrambles a number in many small steps, then hands it to the routines.
function write_source(): str {
	let lines: mut str[] = ["""push {{ random_below.(1000) }}"""];
	for i from 0 to 100 do {
		lines.append.("""push {{ 2 + random_below.(90) }}; mul; push {{ random_below.(1000) }}; add; push 9973; mod""");
		lines.append.("""dup; push {{ random_below.(9973) }}; less; jnz skip{{ i }}; push 7; add""");
		lines.append.("""skip{{ i }}: push 1; add""");
	};
	return """{{ lines.join.("\n") }}{{ "\n" }}{{ ROUTINES.join.("\n") }}""";
}

function assemble(source: str): Instruction[] {
	let labels: mut {str -> int} = {};
	let statements: mut str[][] = [];
	for line of source.lines.() do {
		let colon = line.find.(":");
		if colon != null then {
			labels.[line.slice.(0, colon)] = statements.count;
		};
		for statement of line.slice.(if colon == null then 0 else colon + 1).split.(";") do {
			statements.append.(statement.trim.().split.(" "));
		};
	};
	return statements.map.(
		\(words): Instruction => [
			opcode= OPCODES.[words.[0]],
			operand= if words.count == 1 then 0 else parse_int.(words.[1]) || labels.[words.[1]],
		],
	);
}

function apply(opcode: Opcode, a: int, b: int): int => switch opcode {
	case .ADD -> a + b
	case .SUB -> a - b
	case .MUL -> a * b
	case .DIV -> a / b
	case .MOD -> mod.(a, b)
} default if a < b then 1 else 0;

let var executed = 0;

function run(code: Instruction[]): int {
	let stack: mut int[] = [];
	let returns: mut int[] = [];
	let memory = List.filled.(8, 0);
	let var next = 0;
	while true do {
		let ($opcode, $operand) = code.[next];
		next += 1;
		executed += 1;
		switch opcode {
			case .PUSH -> stack.append.(operand)
			case .LOAD -> stack.append.(memory.[operand])
			case .STORE -> {
				memory.[operand] = stack.pop.();
			}
			case .DUP -> stack.append.(stack.[-1])
			case .ADD, .SUB, .MUL, .DIV, .MOD, .LESS -> {
				let b = stack.pop.();
				stack.append.(apply.(opcode, stack.pop.(), b));
			}
			case .JUMP -> {
				next = operand;
			}
			case .JNZ -> {
				if stack.pop.() != 0 then {
					next = operand;
				};
			}
			case .CALL -> {
				returns.append.(next);
				next = operand;
			}
			case .RET -> {
				next = returns.pop.();
			}
			case .HALT -> {
				break;
			}
		};
	};
	return stack.pop.();
}

let var assembled = 0;
let var total = 0;
for _ from 0 to parse_int.(args.[0]) || 0 do {
	let code = assemble.(write_source.());
	assembled += code.count;
	total += run.(code);
};
print.("""{{ assembled }} assembled, {{ executed }} executed, total {{ total }}""");
