% A tuple's item is not read before the loop while the check of its index stays inside, behind an effect.
type Far = 0 ... 1_000_000_000_000;
type Row = [int, int, int, int, int, int, int, int, int, int, int, int, int, int];
let seen: mut int[] = [];
let row: Row = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, seen.count];
function boxed(items: Row, k: Far, rounds: int): int {
	let var total = 0;
	for i from 0 to rounds do {
		seen.append.(i);
		total += items.[k];
	};
	return total;
}
function texts(k: Far, rounds: int): int {
	let var total = 0;
	for i from 0 to rounds do {
		seen.append.(i);
		total += ["a", "bb", "ccc"].[k].count;
	};
	return total;
}
function constants(k: Far, rounds: int): int {
	let var total = 0;
	for i from 0 to rounds do {
		seen.append.(i);
		total += [10, 2000, 400_000].[k];
	};
	return total;
}
let readers = List.<\(Far, int) => int>();
readers.append.(constants);
readers.append.(texts);
readers.append.(\(k, rounds) => boxed.(row, k, rounds));
for read of readers do {
	for _ from 0 to 5 do { read.(1, 30); };
	seen.clear.();
	let outcome = attempt.(\() => read.(999_999_999_999, 30));
	print.([if outcome.ok then 0 else outcome.code, seen.count]);
};
% prints: [3100, 1]
% prints: [3100, 1]
% prints: [3100, 1]
