function f(t: [int, ?: int, ?: int]): anything {
	let (a, b ?= a * 2, c ?= a + b) = t;
	return [a, b, c];
}
let ($verbose ?= false, $count ?= 3) = [];
print.([f.([1]), f.([1, 5]), verbose, count]); % prints: [[1, 2, 3], [1, 5, 6], false, 3]
