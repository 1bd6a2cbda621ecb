function failure(value: anything): str {
	let result = attempt.(\() => to_json.(value));
	return if result.ok then result.value else """{{ result.code }} {{ result.message }}""";
}
let shared: mut anything[] = [];
print.(failure.([shared, shared])); % prints: [[],[]]
shared.append.(shared);
print.(failure.(shared)); % prints: 3502 JSON cannot hold a collection that contains itself.
print.(failure.([exp.(1000.0)])); % prints: 3502 JSON cannot hold an infinite float.
print.(failure.([f= failure])); % prints: 3502 JSON cannot hold a function.
let blank: [a?: int] = [];
print.(failure.([blank, [], {.A -> 2.0}, {1 -> "\u{8}\u{1f}"}])); % prints: [{},[],{"A":2.0},[[1,"\b\u001f"]]]
