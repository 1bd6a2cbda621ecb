function f(var n: int?, stop: bool): int {
	while n == null do { if stop then { break; }; n = 1; };
	return n; % error: 2303
}
function g(var n: int?, skip: bool): void {
	do { if skip then { continue; }; n = 1; } while n > 0; % error: 2301
}
