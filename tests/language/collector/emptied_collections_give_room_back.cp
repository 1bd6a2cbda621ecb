% flags: --max-heap 8M
% skip: gc-stress check-values
let kept: mut Object[] = [];
function keep_emptied(empty: \(mut int[]) => void) {
	for round from 0 to 24 do {
		let items = List.filled.(50_000, round);
		empty.(items);
		kept.append.(items);
	};
}
keep_emptied.(\(items) { items.clear.(); });
keep_emptied.(\(items) { while items.count > 2 do { items.pop.(); }; });
keep_emptied.(\(items) { while items.count > 2 do { items.remove_at.(0); }; });
keep_emptied.(\(items) { while items.count > 2 do { items.remove_at.(-1); }; });
for round from 0 to 24 do {
	let map = Map.<int, int>();
	let members = Set.<int>();
	for key from 0 to 16_000 do {
		map.[key] = key;
		members.[key] = true;
	};
	if mod.(round, 2) == 0 then {
		map.clear.();
		members.clear.();
	} else {
		for key from 1 to 16_000 do {
			delete map.[key];
			members.[key] = false;
		};
	};
	kept.append.([map, members]);
};
print.([kept.count, kept.[30], kept.[-1]]); % prints: [120, [6, 6], [{0 -> 0}, {0}]]
