% Compiled code orders strings by their first two words, and must ignore whatever follows a short one.
% skip: gc-stress
function by_bytes(a: str, b: str): int {
	for i from 0 to min.(a.count, b.count) do {
		if a.[i] != b.[i] then {
			return compare.(a.[i], b.[i]);
		};
	};
	return compare.(a.count, b.count);
}
function agrees(a: str, b: str): bool {
	let expected = by_bytes.(a, b);
	return compare.(a, b) == expected && (a < b) == (expected < 0) && (compare.(a, b) >= 0) == (expected >= 0);
}

let ENDS: str[] = ["", "\u{0}", "a", "az", "b", "é"];
let texts: mut str[] = [];
for shared of List.<int>([0, 6, 7, 8, 9, 14, 15, 16, 17]) do {
	for end of ENDS do {
		texts.append.("""{{ "a".repeat.(shared) }}{{ end }}{{ texts.count }}~""".slice.(0, shared + end.count));
	};
};
print.(texts.all.(\(a) => texts.all.(\(b) => agrees.(a, b)))); % prints: true
