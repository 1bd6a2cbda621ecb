function first_even(xs: int?[]): int {
	for x of xs do {
		if x == null then { continue; };
		unless mod.(x, 2) == 0 then { continue; };
		return x;
	};
	return -1;
}
function sure(n: int?): int { if n == null then { panic.("no"); }; return n; }
function asserted(n: int | str): int { assert.(n is <int>); return n; }
print.([first_even.([null, 3, 8]), sure.(1), asserted.(2)]); % prints: [8, 1, 2]
