% Strided writes: the sieve of Eratosthenes, for twenty limits.

function count_primes(limit: int): int {
	let composite = List.filled.<bool>(limit, false);
	let var primes = 0;
	for n from 2 to limit do {
		unless composite.[n] then {
			primes += 1;
			for multiple from n * n to limit by n do {
				composite.[multiple] = true;
			};
		};
	};
	return primes;
}

let limit = parse_int.(args.0) as <int>;
let var total = 0;
for extra from 0 to 20 do {
	total += count_primes.(limit + 100 * extra);
};
print.(total);
