function f(fixed: int?, var loose: int?): void {
	if fixed != null && loose != null then {
		let a = \() => fixed + 1;
		let b = \() => loose + 1; % error: 2301
		print.(loose + 1);
	};
}
function g(var n: int?): int {
	if n == null then { return 0; };
	let result = n + 1; % error: 2301
	let clear = \() { n = null; };
	return 0;
}
