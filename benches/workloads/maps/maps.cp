% Hash maps: tallies by sparse integer key and by string key.

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xffff_ffff);
	return rem.(shr.(state, 8), limit);
}

function tally_numbers(draws: int): void {
	let tally: mut {int -> int} = {};
	for _ from 0 to draws do {
		let key = random_below.(100_000) * 7919;
		tally.[key] = (tally?.[key] || 0) + 1;
	};
	let var squares = 0;
	for (_, times) of tally do {
		squares += times * times;
	};
	print.("""{{ tally.count }} {{ squares }}""");
}

function tally_words(draws: int): void {
	let words = List.<str>();
	for i from 0 to 20_000 do {
		words.append.("""word{{ i * 37 }}""");
	};
	let tally: mut {str -> int} = {};
	for _ from 0 to draws do {
		let word = words.[random_below.(20_000)];
		tally.[word] = (tally?.[word] || 0) + 1;
	};
	let var letters = 0;
	for (word, times) of tally do {
		letters += word.count * times;
	};
	print.("""{{ tally.count }} {{ letters }}""");
}

let draws = parse_int.(args.0) as <int>;
tally_numbers.(draws);
tally_words.(draws);
