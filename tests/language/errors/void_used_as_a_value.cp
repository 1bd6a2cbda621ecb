function note(): void {}
function never_called(xs: mut int[], ok: bool): void {
	let sorted = xs.sort.(); % warning: 2311
	let maybe = if ok then { 1 }; % warning: 2311
	print.(note.()); % warning: 2311
	"""{{ note.() }}"""; % warning: 2311
	xs.map.(\(x) => print.(x)); % warning: 2311
	ok && note.(); % warning: 2311

	attempt.(\() => note.());
	if ok then note.() else note.();
	return note.();
}
