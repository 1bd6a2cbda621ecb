% That `i` is in bounds says nothing of `i - 9` or `-i`, which count from the other end.
function walk(xs: int[]): int {
	let var total = 0;
	for i from 0 to xs.count do { total += xs.[i] * xs.[i - 1] + xs.[-i]; };
	return total;
}
function reach(xs: int[], i: int): int => xs.[i] + xs.[i - 9]; % error: 3100
let xs: mut int[] = [1, 2, 3, 4, 5];
for _ from 0 to 3 do { assert.(walk.(xs) == 60); };
print.(reach.(xs, 4)); % prints: 6
print.(reach.(xs, 3));
