% Tagged unions: an interpreter that walks a random expression tree.

type Expression = [kind: .NUMBER, value: int]
	| [kind: .VARIABLE, slot: int]
	| [kind: .ADD, left: Expression, right: Expression]
	| [kind: .MULTIPLY, left: Expression, right: Expression]
	| [kind: .IF_EVEN, test: Expression, yes: Expression, no: Expression];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xffff_ffff);
	return rem.(shr.(state, 8), limit);
}

function grow(depth: int): Expression {
	if depth == 0 then {
		if random_below.(2) == 0 then {
			return [kind= .NUMBER, value= random_below.(100)];
		};
		return [kind= .VARIABLE, slot= random_below.(3)];
	};
	return switch random_below.(5) {
		case 0, 1 -> [kind= .ADD, left= grow.(depth - 1), right= grow.(depth - 1)]
		case 2, 3 -> [kind= .MULTIPLY, left= grow.(depth - 1), right= grow.(depth - 1)]
	} default [kind= .IF_EVEN, test= grow.(depth - 1), yes= grow.(depth - 1), no= grow.(depth - 1)];
}

function evaluate(e: Expression, variables: int[]): int => switch e.kind {
	case .NUMBER -> e.value
	case .VARIABLE -> variables.[e.slot]
	case .ADD -> rem.(evaluate.(e.left, variables) + evaluate.(e.right, variables), 10_007)
	case .MULTIPLY -> rem.(evaluate.(e.left, variables) * evaluate.(e.right, variables), 10_007)
	case .IF_EVEN ->
		evaluate.(if rem.(evaluate.(e.test, variables), 2) == 0 then e.yes else e.no, variables)
};

let program = grow.(8);
let variables: mut int[] = [0, 0, 0];
let var total = 0;
for i from 0 to parse_int.(args.0) as <int> do {
	variables.[0] = rem.(i, 1000);
	variables.[1] = rem.(i, 37);
	variables.[2] = evaluate.(program, variables);
	total += variables.[2];
};
print.(total);
