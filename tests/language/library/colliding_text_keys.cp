% A probe for a string looks at several slots at once, which may be vacant, vacated, or past the end of the index.
% skip: gc-stress
seed_random.(3);
function name(n: int): str => if mod.(n, 3) == 0 then """a key too long for its entry {{ n }}""" else """k{{ n }}""";

function agrees(keys: int): bool {
	let table: mut {str -> int} = {};
	let model = List.filled.<int?>(keys, null);
	for step from 0 to 12 * keys do {
		let n = random_int.(0, keys);
		if table?.[name.(n)] != model.[n] then {
			return false;
		};
		if step > 2 * keys && random_int.(0, 3) == 0 then {
			delete table.[name.(n)];
			model.[n] = null;
		} else {
			table.[name.(n)] = step;
			model.[n] = step;
		};
	};
	return table.count == model.filter.(\(value) => value != null).count;
}
print.(List.<int>([1, 2, 3, 4, 5, 8, 9, 16, 33, 500]).all.(agrees)); % prints: true
