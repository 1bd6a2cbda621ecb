% Integer arithmetic and unpredictable branches: the longest Collatz chain below a limit.

function chain_length(start: int): int {
	let var n = start;
	let var steps = 1;
	while n != 1 do {
		n = if mod.(n, 2) == 0 then n / 2 else 3 * n + 1;
		steps += 1;
	};
	return steps;
}

let limit = parse_int.(args.0) as <int>;
let var best = 1;
let var longest = 1;
for start from 1 to limit do {
	let steps = chain_length.(start);
	if steps > longest then {
		best = start;
		longest = steps;
	};
};
print.("""{{ best }} {{ longest }}""");
