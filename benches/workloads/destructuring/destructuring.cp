% Destructuring with defaults: walk a path of moves whose height, stride and drift may be left out.

type Move = [step: [int, int, ?: int], stride?: int, drift?: int];

function make_move(i: int): Move => switch mod.(i, 4) {
	case 0 -> [step= [mod.(i, 7), mod.(i, 5)]]
	case 1 -> [step= [mod.(i, 3), mod.(i, 11), 2], stride= 3]
	case 2 -> [step= [1, mod.(i, 13)], drift= mod.(i, 9)]
} default [step= [mod.(i, 17), 4, mod.(i, 6)], stride= 2, drift= 5];

function apply((x, y, z): [int, int, int], move: Move): [int, int, int] {
	let (step= (dx, dy, dz ?= 1), $stride ?= 1, $drift ?= stride * 2) = move;
	return (
		bit_and.(y + dx * stride, \xffff),
		bit_and.(z + dy * stride + drift, \xffff),
		bit_and.(x + dz, \xffff),
	);
}

let moves = List.<Move>();
for i from 0 to 1000 do {
	moves.append.(make_move.(i));
};
let var position = (0, 0, 0);
let var total = 0;
for _ from 0 to parse_int.(args.0) as <int> do {
	for move of moves do {
		position = apply.(position, move);
	};
	let (x, y, z) = position;
	total += x + y + z;
};
print.(total);
