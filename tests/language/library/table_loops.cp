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
