% A loop visits what is added and skips what is removed, across short and long runs of gaps, compaction and inner loops.
function visits(size: int, kept: int): bool {
	let table: mut int{} = {};
	let is_live = List.filled.(size * 3, false);
	for key from 0 to size do {
		table.[key] = true;
	};
	for key from 0 to size do {
		is_live.[key] = mod.(key * key, kept) == 0;
		table.[key] = is_live.[key];
	};
	let var next = 0;
	let var added = size;
	for key of table do {
		while !is_live.[next] do {
			next += 1;
		};
		assert.(key == next);
		next += 1;
		for gone of [key, key + 2] do {
			if mod.(key, 3) > 0 && gone < added then {
				table.[gone] = false;
				is_live.[gone] = false;
			};
		};
		for _ from 0 to min.(2, is_live.count - added) do {
			table.[added] = true;
			is_live.[added] = true;
			added += 1;
		};
		if mod.(key, 16) == 0 then {
			let var count = 0;
			for other of table do {
				count += if is_live.[other] then 1 else 1000;
			};
			assert.(count == table.count);
		};
	};
	return !is_live.slice.(next).contains.(true);
}

print.([visits.(3, 2), visits.(64, 1), visits.(128, 3), visits.(200, 23)]); % prints: [true, true, true, true]
