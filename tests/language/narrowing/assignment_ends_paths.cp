function f(var r: [n: int?]): int {
	if r.n == null then { return 0; };
	r = [n= null];
	return r.n; % error: 2303
}
function g(): void {
	let n: int? = 1;
	print.(n + 1); % error: 2301
	let var k: int = 0;
	k = 5;
	let small: 0 ... 9 = k; % error: 2303
}
