% Each way of sorting gives what a merge by `compare` does, on keys with long shared starts, zero bytes and many ties.
% skip: gc-stress
seed_random.(11);
let pieces: str[] = ["", "a", "b", "\u{0}", "é", "shared/", "a rather long shared start"];
function piece(): str => pieces.[random_int.(0, pieces.count)];
type Key = [0 ... 2, str, int | float];

function agrees(count: int): bool {
	let keys = List.generate.<Key>(count, \(i) {
		let number = if mod.(i, 2) == 0 then random_int.(-2, 2) else float random_int.(-4, 4) / 2;
		return [mod.(i, 3), """{{ piece.() }}{{ piece.() }}{{ piece.() }}""", number];
	});
	let (rising, falling, merged) = (keys.enumerate.(), keys.enumerate.(), keys.enumerate.());
	rising.sort_by_key.(\(row) => row.1);
	falling.sort_by_key.(\(row) => row.1.1, descending= true);
	merged.sort_by.(\(a, b) => compare.(a.1, b.1));
	keys.sort.();
	for i from 1 to count do {
		let (before, after) = (falling.[i - 1], falling.[i]);
		assert.(before.1.1 > after.1.1 || before.1.1 == after.1.1 && before.0 < after.0);
	};
	return rising == merged && to_str.(keys) == to_str.(merged.map.(\(row) => row.1));
}
print.([0, 1, 2, 255, 256, 257, 512, 769, 1300].all.(agrees)); % prints: true

% On a long list with many ties, `sort_by` keeps the order that `sort_by_key` does.
let numbers = List.generate.(1500, \(i) => mod.(i * 37, 1400));
function sorted_by(order: \(int, int) => int): int[] {
	let copy = numbers.slice.(0);
	copy.sort_by.(order);
	return copy;
}
function sorted_by_key(key: \(int) => int): int[] {
	let copy = numbers.slice.(0);
	copy.sort_by_key.(key);
	return copy;
}
let keys: (\(int) => int)[] = [\(n) => n, \(n) => -n, \(n) => min.(n, 1390), \(n) => mod.(n, 1399), \(_) => 0];
print.(keys.all.(\(key) => sorted_by.(\(a, b) => key.(a) - key.(b)) == sorted_by_key.(key))); % prints: true
let names = numbers.map.(to_str);
names.sort_by.(\(a, b) => compare.(b, a));
print.(names.slice.(0, 2)); % prints: ["999", "999"]
