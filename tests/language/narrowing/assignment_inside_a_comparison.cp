function f(var n: int): 0 ... 9 {
	if n >= 0 && n < { n = 50; 10 } then { return n; }; % error: 2303
	return 0;
}
function g(var xs: int[]?): int => if xs?.[{ xs = null; 0 }] != null then xs.count else 0; % error: 2304
