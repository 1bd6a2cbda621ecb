function code_of(action: \() => anything): int {
	let outcome = attempt.(action);
	return if outcome.ok then 0 else outcome.code;
}
print.(parse_json.<int[]>("[2.0, -0.0, 1.5e1, 1200E-2, 0e99999999999999999999]")); % prints: [2, 0, 15, 12, 0]
print.(parse_json.<int[]>("[9007199254740993.0, -9.223372036854775808e18]")); % prints: [9007199254740993, -9223372036854775808]
print.(["1.0000000000000000001", "1e19", "1e-1"].map.(\(text) => code_of.(\() => parse_json.<int>(text)))); % prints: [3502, 3502, 3502]
print.(code_of.(\() => parse_json.<0 ... 9>("1e1"))); % prints: 3502

% A member that fits as the text is written comes first.
print.(parse_json.<[n: int, more: int] | [n: float]>('{"n": 3.0, "more": 1}')); % prints: [n= 3.0]
print.(parse_json.<[n: int] | [s: str]>('{"n": 3.0}')); % prints: [n= 3]
print.(parse_json.<[v: 1, a: int] | [v: 2, b: int]>('{"b": 4.0, "v": 2.0}')); % prints: [b= 4, v= 2]

type Item = [id: int?, note?: str];
print.(parse_json.<Item[]>('[{"id": null, "note": null}, {"note": "a", "id": 1, "note": null}]', null_as_absent= true)); % prints: [[id= null], [id= 1]]
print.(parse_json.<[int, ?: int?, ?: int][]>("[[1, null, null], [1, null, 3]]", null_as_absent= true)); % prints: [[1], [1, null, 3]]
print.(parse_json.<{str -> int}>('{"a": null, "b": 2}', null_as_absent= true)); % prints: {"b" -> 2}
print.(code_of.(\() => parse_json.<[id: int]>('{"id": null}', null_as_absent= true))); % prints: 3502
print.(code_of.(\() => parse_json.<Item>('{"id": 1, "note": null}'))); % prints: 3502

print.(to_json.([empty= Map.<str, int>(), rows= [[1], "\\\":,[]"]], indent= 1));
% prints: {
% prints:  "empty": {},
% prints:  "rows": [
% prints:   [
% prints:    1
% prints:   ],
% prints:   "\\\":,[]"
% prints:  ]
% prints: }
print.([to_json.([1], indent= 99).count, to_json.([1], indent= -1), to_json.(5, indent= 2)]); % prints: [15, "[1]", "5"]
