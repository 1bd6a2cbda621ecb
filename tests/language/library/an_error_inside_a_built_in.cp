% It is `map` itself that finds the result void.
function half(n: int): int | void {
	if mod.(n, 2) == 0 then { return n / 2; };
}
let xs: int[] = [2, 4];
print.(xs.map.(half)); % prints: [1, 2]
print.([2, 3].map.(half)); % error: 3100
% trace: <top level>
