function f(n: int?): int {
	if n != null then {
		function next(): int => n + 1;
		return next.();
	};
	return 0;
}
print.(f.(1)); % prints: 2
