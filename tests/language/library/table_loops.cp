% A loop visits what is added and skips what is removed, even when that compacts the table.
let numbers = Map.<int, int>();
for i from 0 to 1000 do {
	numbers.[i] = i;
};
let seen = List.<int>();
for (key, _) of numbers do {
	seen.append.(key);
	if key == 1 then {
		for i from 0 to 998 do {
			delete numbers.[i];
		};
		numbers.[0] = 0;
	} else if key == 998 then {
		numbers.clear.();
		numbers.[5] = 5;
	};
};
print.(seen); % prints: [0, 1, 998, 5]
print.([numbers.keys.(), numbers.values.(), numbers.has.(998)]); % prints: [[5], [5], false]

% Runs of gaps of every length, at the start, in the middle and at the end, are passed again as they grow.
function total_of(table: {int -> int}): int {
	let var total = 0;
	for (key, _) of table do {
		total += key;
	};
	return total;
}
let var wrong = 0;
for run from 1 to 14 do {
	let table = Map.<int, int>();
	for i from 0 to 60 do {
		table.[i] = i;
	};
	let var expected = total_of.(table);
	for i from 0 to 60 do {
		let key = mod.(i + 40, 60);
		delete table.[key];
		expected -= key;
		if mod.(i + 1, run) == 0 && total_of.(table) != expected then {
			wrong += 1;
		};
	};
};
print.(wrong); % prints: 0
