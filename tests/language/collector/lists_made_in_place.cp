% A short filled list, the first buffer of an empty one, and the room made before a loop all hold what they should.
function squares(low: int, high: int): int[] {
	let out: mut int[] = [];
	for i from low to high do {
		out.append.(i * i);
	};
	return out;
}

function labels(count: int): str[] {
	let out: mut str[] = [];
	for n of squares.(0, count) do {
		out.append.("""n{{ n }}""");
	};
	return out;
}

function fill(target: mut int[]?, count: int): void {
	for i from 0 to count do {
		if target != null then {
			target.append.(i);
		};
	};
}

let var seen: str[] = [];
for round from 0 to 8 do {
	let names = List.filled.<str?>(3, """r{{ round }}""");
	names.[1] = null;
	names.append.("last");
	fill.(null, 20);
	seen = [
		"""{{ names }}""",
		labels.(2).join.(""),
		labels.(40).[39],
		"""{{ squares.(9, -9223372036854775807 - 1).count }}""",
	];
};
print.(seen.join.(" ")); % prints: ["r7", null, "r7", "last"] n0n1 n1521 0
print.(args === args); % prints: true

let bytes: mut (0 ... 255)[] = [1];
let wider: int[] = bytes;
let other: int[] = [1];
print.([wider === bytes, wider === other, other === other]); % prints: [true, false, true]
