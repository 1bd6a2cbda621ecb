% Writes scripts in a small language, then lexes, parses and runs each one by walking its tree.

type Token = [kind: .NUMBER | .NAME | .SYMBOL | .END, text: str];
type Operator = .ADD | .SUBTRACT | .MULTIPLY | .DIVIDE | .LESS | .EQUAL | .AND | .OR;
type Expression = [kind: .NUMBER, value: int]
	| [kind: .VARIABLE, name: str]
	| [kind: .NOT, operand: Expression]
	| [kind: .BINARY, operator: Operator, left: Expression, right: Expression]
	| [kind: .CALL, name: str, first: Expression, second: Expression];
type Statement = [kind: .ASSIGN, name: str, value: Expression]
	| [kind: .PRINT, value: Expression]
	| [kind: .IF, test: Expression, yes: Statement[], no: Statement[]]
	| [kind: .WHILE, test: Expression, body: Statement[]];
type Variables = mut {str -> int};

let MODULUS = 10_007;
let NAMES: str[] = ["x", "y", "total", "count", "width", "height", "rate", "limit"];
let OPERATORS: str[] = ["+", "+", "-", "*", "*", "/", "<", "==", "and", "or"];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

function pick(choices: str[]): str => choices.[random_below.(choices.count)];

function write_expression(depth: int): str {
	let choice = random_below.(if depth == 0 then 2 else 10);
	if choice == 0 then {
		return """{{ random_below.(1000) }}""";
	};
	if choice == 1 then {
		return pick.(NAMES);
	};
	if choice == 2 then {
		return """!{{ write_expression.(depth - 1) }}""";
	};
	if choice == 3 then {
		let name = if random_below.(2) == 0 then "min" else "max";
		return """{{ name }}({{ write_expression.(depth - 1) }}, {{ write_expression.(depth - 1) }})""";
	};
	let text = """{{ write_expression.(depth - 1) }} {{ pick.(OPERATORS) }} {{ write_expression.(depth - 1) }}""";
	return if choice < 7 then """({{ text }})""" else text;
}

function write_block(lines: mut str[], depth: int, length: int): void {
	for _ from 0 to length do {
		let choice = random_below.(if depth == 0 then 6 else 10);
		if choice < 5 then {
			lines.append.("""{{ pick.(NAMES) }} = {{ write_expression.(3) }};""");
		} else if choice == 5 then {
			lines.append.("""print {{ write_expression.(2) }};""");
		} else if choice < 8 then {
			lines.append.("""if {{ write_expression.(2) }} {""");
			write_block.(lines, depth - 1, 2);
			lines.append.("} else {");
			write_block.(lines, depth - 1, 1);
			lines.append.("}");
		} else {
			let counter = """i{{ depth }}""";
			lines.append.("""{{ counter }} = 0; while {{ counter }} < {{ 2 + random_below.(8) }} {""");
			write_block.(lines, depth - 1, 3);
			lines.append.("""{{ counter }} = {{ counter }} + 1; }""");
		};
	};
}

function is_digit(byte: int): bool => byte >= 48 && byte <= 57;
function is_letter(byte: int): bool => byte >= 97 && byte <= 122;

function tokenize(source: str): Token[] {
	let found: mut Token[] = [];
	let var at = 0;
	while at < source.count do {
		let start = at;
		let byte = source.[at];
		at += 1;
		if byte == 32 || byte == 10 then {
			continue;
		};
		if is_digit.(byte) then {
			while at < source.count && is_digit.(source.[at]) do {
				at += 1;
			};
			found.append.([kind= .NUMBER, text= source.slice.(start, at)]);
		} else if is_letter.(byte) then {
			while at < source.count && (is_letter.(source.[at]) || is_digit.(source.[at])) do {
				at += 1;
			};
			found.append.([kind= .NAME, text= source.slice.(start, at)]);
		} else {
			if byte == 61 && source?.[at] == 61 then {
				at += 1;
			};
			found.append.([kind= .SYMBOL, text= source.slice.(start, at)]);
		};
	};
	found.append.([kind= .END, text= ""]);
	return found;
}

let var tokens: Token[] = [];
let var position = 0;

function advance(): Token {
	position += 1;
	return tokens.[position - 1];
}

function accept(text: str): bool {
	if tokens.[position].text != text then {
		return false;
	};
	position += 1;
	return true;
}

function expect(text: str): void {
	unless accept.(text) then {
		panic.("""expected {{ text }} at token {{ position }}""");
	};
}

function binary(operator: Operator, left: Expression, right: Expression): Expression => [
	kind= .BINARY,
	$operator,
	$left,
	$right,
];

function parse_expression(): Expression {
	let var left = parse_conjunction.();
	while accept.("or") do {
		left = binary.(.OR, left, parse_conjunction.());
	};
	return left;
}

function parse_conjunction(): Expression {
	let var left = parse_comparison.();
	while accept.("and") do {
		left = binary.(.AND, left, parse_comparison.());
	};
	return left;
}

function parse_comparison(): Expression {
	let var left = parse_sum.();
	while true do {
		if accept.("<") then {
			left = binary.(.LESS, left, parse_sum.());
		} else if accept.("==") then {
			left = binary.(.EQUAL, left, parse_sum.());
		} else {
			break;
		};
	};
	return left;
}

function parse_sum(): Expression {
	let var left = parse_product.();
	while true do {
		if accept.("+") then {
			left = binary.(.ADD, left, parse_product.());
		} else if accept.("-") then {
			left = binary.(.SUBTRACT, left, parse_product.());
		} else {
			break;
		};
	};
	return left;
}

function parse_product(): Expression {
	let var left = parse_primary.();
	while true do {
		if accept.("*") then {
			left = binary.(.MULTIPLY, left, parse_primary.());
		} else if accept.("/") then {
			left = binary.(.DIVIDE, left, parse_primary.());
		} else {
			break;
		};
	};
	return left;
}

function parse_primary(): Expression {
	if accept.("!") then {
		return [kind= .NOT, operand= parse_primary.()];
	};
	if accept.("(") then {
		let inner = parse_expression.();
		expect.(")");
		return inner;
	};
	let token = advance.();
	if token.kind == .NUMBER then {
		return [kind= .NUMBER, value= parse_int.(token.text) || 0];
	};
	if token.kind != .NAME then {
		panic.("""unexpected {{ token.text }}""");
	};
	unless accept.("(") then {
		return [kind= .VARIABLE, name= token.text];
	};
	let first = parse_expression.();
	expect.(",");
	let second = parse_expression.();
	expect.(")");
	return [kind= .CALL, name= token.text, $first, $second];
}

function parse_block(): Statement[] {
	let statements: mut Statement[] = [];
	expect.("{");
	until accept.("}") do {
		statements.append.(parse_statement.());
	};
	return statements;
}

function parse_statement(): Statement {
	if accept.("if") then {
		let test = parse_expression.();
		let yes = parse_block.();
		expect.("else");
		return [kind= .IF, $test, $yes, no= parse_block.()];
	};
	if accept.("while") then {
		let test = parse_expression.();
		return [kind= .WHILE, $test, body= parse_block.()];
	};
	if accept.("print") then {
		let value = parse_expression.();
		expect.(";");
		return [kind= .PRINT, $value];
	};
	let name = advance.().text;
	expect.("=");
	let value = parse_expression.();
	expect.(";");
	return [kind= .ASSIGN, $name, $value];
}

function evaluate_binary(
	operator: Operator,
	left: Expression,
	right: Expression,
	variables: Variables,
): int {
	let a = evaluate.(left, variables);
	if operator == .AND && a == 0 || operator == .OR && a != 0 then {
		return a;
	};
	let b = evaluate.(right, variables);
	return switch operator {
		case .ADD -> mod.(a + b, MODULUS)
		case .SUBTRACT -> mod.(a - b + MODULUS, MODULUS)
		case .MULTIPLY -> mod.(a * b, MODULUS)
		case .DIVIDE -> if b == 0 then 0 else a / b
		case .LESS -> if a < b then 1 else 0
		case .EQUAL -> if a == b then 1 else 0
		case .AND, .OR -> b
	};
}

function call(name: str, a: int, b: int): int => if name == "min" then min.(a, b) else max.(a, b);

function evaluate(e: Expression, variables: Variables): int => switch e.kind {
	case .NUMBER -> e.value
	case .VARIABLE -> variables?.[e.name] || 0
	case .NOT -> if evaluate.(e.operand, variables) == 0 then 1 else 0
	case .BINARY -> evaluate_binary.(e.operator, e.left, e.right, variables)
	case .CALL -> call.(e.name, evaluate.(e.first, variables), evaluate.(e.second, variables))
};

let var steps = 0;
let var printed = 0;

function execute(statements: Statement[], variables: Variables): void {
	for s of statements do {
		steps += 1;
		if s.kind == .ASSIGN then {
			variables.[s.name] = evaluate.(s.value, variables);
		} else if s.kind == .PRINT then {
			printed = mod.(printed * 31 + evaluate.(s.value, variables), 1_000_003);
		} else if s.kind == .IF then {
			execute.(if evaluate.(s.test, variables) != 0 then s.yes else s.no, variables);
		} else {
			while evaluate.(s.test, variables) != 0 do {
				execute.(s.body, variables);
			};
		};
	};
}

let scripts = parse_int.(args.[0]) || 0;
let var token_count = 0;
for _ from 0 to scripts do {
	let lines: mut str[] = ["{"];
	write_block.(lines, 3, 12);
	lines.append.("}");
	tokens = tokenize.(lines.join.("\n"));
	position = 0;
	token_count += tokens.count;
	let variables: Variables = {};
	execute.(parse_block.(), variables);
};
print.("""{{ token_count }} tokens, {{ steps }} steps""");
print.("""output {{ printed }}""");
