function make(step: int): \() => int {
	let var total = 0;
	function add(): void { total += step; }
	function next(): int { add.(); return total; }
	assert.(next === next);
	return next;
}
let a = make.(2);
let b = make.(5);
print.([a.(), a.(), b.(), a === b, make === make]); % prints: [2, 4, 5, false, true]
