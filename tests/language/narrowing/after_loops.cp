type Link = [value: int, next: Link?];
function last(first: Link): int {
	let var at = first;
	while at.next != null do { at = at.next; };
	return at.value;
}
function wait(var n: int?): int { until n != null do { n = 4; }; return n; }
function retry(): int { let var n: int? = null; do { n = 2; } while n == null; return n; }
function leave(var n: int?): int { while true do { if n != null then { break; }; n = 6; }; return n; }
print.([last.([value= 1, next= [value= 2, next= null]]), wait.(null), retry.(), leave.(null)]); % prints: [2, 4, 2, 6]
