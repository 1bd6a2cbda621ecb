% An early exit narrows even in code that cannot run.
function unfinished(x: int?): int {
	panic.("todo");
	if x == null then { return 0; };
	return x + 1;
}
print.(attempt.(\() => unfinished.(1)).ok); % prints: false
