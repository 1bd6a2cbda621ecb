% A sum of non-negative numbers can be negative, so nothing that assumes otherwise may be used on it.
function halve(a: 0 ... 9223372036854775807, b: 0 ... 9223372036854775807): int => (a + b) / 2;
function residue(a: 0 ... 9223372036854775807): int => rem.(a + 10, 8);
function climb(): int {
	let var turns = 0;
	let var n = 9223372036854775000;
	while n >= 0 do {
		n += 7;
		turns += 1;
	};
	return turns;
}
for _ from 0 to 3 do {
	assert.(halve.(9223372036854775807, 2) == -4611686018427387903);
	assert.(residue.(9223372036854775807) == -7);
};
print.(climb.()); % prints: 116
