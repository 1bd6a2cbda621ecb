function failure<T>(text: str): str {
	let result = attempt.(\() => parse_json.<T>(text));
	return if result.ok then "no error" else """{{ result.code }} {{ result.message }}""";
}
type Users = [users: [age: 0 ... 150][]];
print.(failure.<Users>('{"users": [{"age": 1},\n {"age": 151}]}')); % prints: 3502 users[1].age: 151 is not in 0 ... 150 (line 2, column 10 of the JSON).
print.(failure.<Users>('{"users": [{}]}')); % prints: 3502 users[0].age: the key is missing (line 1, column 12 of the JSON).
print.(failure.<{str -> int}>('{"é b": 1.5}')); % prints: 3502 ["é b"]: expected int, but found 1.5 (line 1, column 9 of the JSON).
print.(failure.<[a?: str]>('{"a": null}')); % prints: 3502 a: expected str, but found null (line 1, column 7 of the JSON).
print.(failure.<[int, int]>("[1]")); % prints: 3502 [1]: the item is missing (line 1, column 1 of the JSON).
print.(failure.<[k: .A] | [k: .B]>('{"k": "C"}')); % prints: 3502 k: expected .A | .B, but found "C" (line 1, column 7 of the JSON).
print.(failure.<float>("1e999")); % prints: 3502 1e999 is too large for a float (line 1, column 1 of the JSON).
print.(failure.<int>("")); % prints: 3502 invalid JSON: the text ends too soon (line 1, column 1 of the JSON).
let malformed: str[] = ["[1,]", "01", "1.", ".5", "+1", "-", "NaN", "-Infinity", "{'a': 1}", "[1] 2", "nul", '"\t"', '"\\x"', '"\\ud800"', '{"a" 1}', "//"];
for text of malformed do {
	assert.(failure.<anything>(text).contains.("invalid JSON"), text);
	% Half of a surrogate pair is JSON, though no string can hold it.
	assert.(failure.<[]>("""{"ignored": {{ text }} }""").contains.("invalid JSON") || text.contains.("ud800"), text);
};
let nested = \(depth: int) => """{{ "[".repeat.(depth) }}{{ "]".repeat.(depth) }}""";
print.([failure.<anything>(nested.(500)), failure.<[]>(nested.(500))]); % prints: ["no error", "no error"]
print.(failure.<anything>(nested.(501)).contains.("more than 500 deep")); % prints: true
print.(failure.<[]>(nested.(100_000)).contains.("more than 500 deep")); % prints: true
