function id_of(rest: str): str {
	let read = attempt.(\() => parse_json.<[id: str]>("""{ {{ rest }}, "id": "\ud83d\ude00" }"""));
	return if read.ok then read.value.id else read.message;
}
print.(id_of.('"a": "\\udc00 \\ud800\\ud800 \\\\ud800"')); % prints: 😀
print.(id_of.('"\\ud800": [{"\\udfff": "\\ud800\\n"}]')); % prints: 😀
print.(id_of.(""""a": [1e999, {{ "7".repeat.(5000) }}]""")); % prints: 😀
print.(id_of.('"a": "\\ud800", "b": tru').contains.("invalid JSON")); % prints: true
print.(id_of.('"id": "x\\ud800"')); % prints: id: invalid JSON for a string: half of a surrogate pair (line 1, column 11 of the JSON).
print.(attempt.(\() => parse_json.<{str -> int}>('{"a": 1, "\\ud800": 2}')).ok); % prints: false
% A member that cannot hold a value gives way to one that ignores it.
print.(parse_json.<[a: int] | [a: int, b: str]>('{"a": 1, "b": "\\ud800"}')); % prints: [a= 1]
print.(parse_json.<[a: int] | [a: int, b: float]>('{"a": 1, "b": 1e999}')); % prints: [a= 1]
