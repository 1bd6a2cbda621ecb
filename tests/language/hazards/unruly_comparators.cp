% Whatever a comparator does, sorting ends with the items that it started with.
function shuffled(): mut int[] {
	let xs = List.<int>();
	for i from 0 to 101 do { xs.append.(mod.(i * 37, 101)); };
	return xs;
}
function is_whole(xs: mut int[]): bool {
	xs.sort.();
	return xs.count == 101 && xs.fold.(0, \(next, x) => if x == next then next + 1 else -1) == 101;
}
let growing = shuffled.();
growing.sort_by.(\(a, b) {
	growing.append.(a);
	return a - b;
});
let fickle = shuffled.();
let var calls = 0;
fickle.sort_by.(\(_, _) {
	calls += 1;
	return mod.(calls, 3) - 1;
});
let failing = shuffled.();
let outcome = attempt.(\() => failing.sort_by.(\(a, b) => 1 / (a + b - 100)));
print.([is_whole.(growing), is_whole.(fickle), outcome.ok, failing == shuffled.()]); % prints: [true, true, false, true]
