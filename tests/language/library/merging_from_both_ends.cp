% `sort_by` merges from both ends of its runs. No comparator may make it lose an item, or take one twice.
% skip: gc-stress
seed_random.(5);
let var calls = 0;

function is_stable(count: int, keys: int): bool {
	let rows = List.generate.(count, \(i) => [key= to_str.(random_int.(0, keys)), place= i]);
	let expected = rows.slice.(0);
	expected.sort_by_key.(\(row) => row.key);
	rows.sort_by.(\(a, b) {
		calls += 1;
		return compare.(a.key, b.key);
	});
	return rows == expected;
}
let counts = List.generate.(70, \(count) => count);
print.(counts.all.(\(count) => is_stable.(count, 3) && is_stable.(count, 1000))); % prints: true
print.(is_stable.(4200, 50)); % prints: true

function keeps_items(count: int, order: \(int, int) => int): bool {
	let items = List.generate.(count, \(i) => i);
	items.sort_by.(order);
	items.sort.();
	return items == List.generate.(count, \(i) => i);
}
print.(counts.all.(\(count) => keeps_items.(count, \(_, _) => random_int.(-1, 2)))); % prints: true
print.(counts.all.(\(count) => keeps_items.(count, \(a, b) => mod.(a - b, 3) - 1))); % prints: true

% A comparator that never gives zero reverses each run of ties, from whichever end they are taken.
let tied = List.generate.(9, \(i) => i);
tied.sort_by.(\(a, b) => if mod.(a, 2) < mod.(b, 2) then -1 else 1);
print.(tied); % prints: [8, 6, 4, 2, 0, 7, 5, 3, 1]
