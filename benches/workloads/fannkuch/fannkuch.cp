% Indexing short lists: the most prefix reversals that any permutation needs to bring 0 to the front.

function count_flips(order: int[], pile: mut int[]): int {
	for i from 0 to order.count do {
		pile.[i] = order.[i];
	};
	let var flips = 0;
	while pile.[0] != 0 do {
		let var low = 0;
		let var high = pile.[0];
		while low < high do {
			set (pile.[low], pile.[high]) = (pile.[high], pile.[low]);
			low += 1;
			high -= 1;
		};
		flips += 1;
	};
	return flips;
}

% Rotates ever longer prefixes, like an odometer; false once every permutation has been seen.
function next_permutation(order: mut int[], turns: mut int[]): bool {
	for last from 1 to order.count do {
		let first = order.[0];
		for i from 0 to last do {
			order.[i] = order.[i + 1];
		};
		order.[last] = first;
		if turns.[last] < last then {
			turns.[last] += 1;
			return true;
		};
		turns.[last] = 0;
	};
	return false;
}

let n = parse_int.(args.0) as <int>;
let order = List.<int>();
for i from 0 to n do {
	order.append.(i);
};
let pile = List.filled.<int>(n, 0);
let turns = List.filled.<int>(n, 0);
let var most = 0;
let var checksum = 0;
let var sign = 1;
do {
	let flips = count_flips.(order, pile);
	most = max.(most, flips);
	checksum += sign * flips;
	sign = -sign;
} while next_permutation.(order, turns);
print.("""{{ checksum }} {{ most }}""");
