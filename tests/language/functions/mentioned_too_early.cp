let alias = outer;       % error: 2102
let later = \() => outer.(); % error: 2102
function outer(): int => inner.();
function inner(): int => limit;
let limit = 3;
print.(outer.());
function host(): int {
	let early = get.(); % error: 2102
	let local = 1;
	function get(): int => local + limit;
	return get.();
}
