% A search whose test is a plain comparison goes in vectors, and finds what a loop would.
% skip: gc-stress
function by_loop<T>(items: T[], test: \(T) => bool): int? => items.find_index.(\(item) => test.(item));

function bytes_agree(items: (0 ... 255)[], n: int): bool =>
	items.find_index.(\(x) => x < n) == by_loop.(items, \(x) => x < n)
		&& items.find_index.(\(x) => n <= x) == by_loop.(items, \(x) => n <= x)
		&& items.find_index.(\(x) => x == n) == by_loop.(items, \(x) => x == n)
		&& items.any.(\(x) => x != n) == (by_loop.(items, \(x) => x != n) != null)
		&& items.all.(\(x) => x > n) == (by_loop.(items, \(x) => x <= n) == null);

function ints_agree(items: int[], n: int): bool =>
	items.find_index.(\(x) => x > n) == by_loop.(items, \(x) => x > n)
		&& items.find_index.(\(x) => -n > x) == by_loop.(items, \(x) => -n > x)
		&& items.all.(\(x) => x >= n) == (by_loop.(items, \(x) => x < n) == null);

function floats_agree(items: float[], n: float): bool =>
	items.find_index.(\(x) => x < n) == by_loop.(items, \(x) => x < n)
		&& items.find_index.(\(x) => x > n) == by_loop.(items, \(x) => x > n)
		&& items.find_index.(\(x) => x != n) == by_loop.(items, \(x) => x != n)
		&& items.all.(\(x) => x <= n) == (by_loop.(items, \(x) => !(x <= n)) == null);

let limits: int[] = [2 ^ 63, -300, -1, 0, 1, 99, 100, 101, 255, 256, 2 ^ 63 - 1];
let reals: float[] = [-INF, -1.0, -0.0, 0.0, 5.0e-324, 1.0, INF, parse_float.("nan") || 0.0];
for at of [0, 30, 300, 599] do {
	for odd of List.<0 ... 255>([0, 100, 255]) do {
		let bytes = List.filled.<0 ... 255>(600, 100);
		bytes.[at] = odd;
		assert.(limits.all.(\(n) => bytes_agree.(bytes, n) && ints_agree.(bytes, n)));
	};
	for odd of limits do {
		let ints = List.filled.<int>(600, 0);
		ints.[at] = odd;
		assert.(limits.all.(\(n) => ints_agree.(ints, n)));
	};
	for odd of reals do {
		let floats = List.filled.<float>(600, 0.0);
		floats.[at] = odd;
		assert.(reals.all.(\(n) => floats_agree.(floats, n)));
	};
};
let squares = List.generate.(500, \(i) => i * i);
print.([squares.find.(\(x) => x > 10_000), squares.find.(\(x) => x < 0)]); % prints: [10201, null]
print.(squares.find.(\(x) => x > 9_999.5)); % prints: 10000
print.(squares.any.(\(x) => x != x)); % prints: false
