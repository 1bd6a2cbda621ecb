function describe<T>(value: T): anything => if value is <int> then value + 1 else value;
function keep<T>(value: T): T { if value is <str> then { return value; }; return value; }
function only<T>(values: anything[]): mut T[] {
	let found = List.<T>();
	for value of values do { if value is <T> then { found.append.(value); }; };
	return found;
}
print.([describe.(1), describe.("a"), keep.("k"), only.<str>([1, "a", null, "b"])]); % prints: [2, "a", "k", ["a", "b"]]
