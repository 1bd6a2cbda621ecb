% A read-only table may be seen as one with wider keys, with or without a view. Each loop runs long enough to be compiled.
type Named = [kind: .A, name: str] | [kind: .B, name: str, size: 0 .. 9];
let names: mut {str -> int} = {"ant" -> 1, "a name that is too long for a digest" -> 2};
let pairs: mut {[str, 0 .. 9] -> int} = {["bee", 3] -> 4};
let tagged: mut {Named -> int} = {[kind= .A, name= "cat"] -> 8};
let bytes: mut {0 .. 200 -> 0 .. 200} = {7 -> 16};

function total<K>(table: {K -> int}, keys: K[]): int {
	let var sum = 0;
	for _ from 0 to 10 do {
		for key of keys do {
			sum += table?.[key] || 1000;
		};
		for (key, value) of table do {
			sum += table.[key] - value;
		};
	};
	return sum / 10;
}

print.(total.<str?>(names, ["ant", null, "a name that is too long for a digest"])); % prints: 1003
print.(total.<str | int>(names, ["ant", 1])); % prints: 1001
print.(total.<[str?, 0 .. 99]>(pairs, [["bee", 3], [null, 3], ["bee", 50]])); % prints: 2004
print.(total.<Named | [kind: .C, id: int]>(tagged, [[kind= .A, name= "cat"], [kind= .C, id= 4096]])); % prints: 1008
print.(total.<int>(bytes, [7, 263])); % prints: 1016
