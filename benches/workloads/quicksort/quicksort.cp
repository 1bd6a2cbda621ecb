% Comparisons and swaps: a hand-written quicksort of random integers.

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xffff_ffff);
	return rem.(shr.(state, 8), limit);
}

function quicksort(items: mut int[], first: int, last: int): void {
	if first >= last then {
		return;
	};
	let pivot = items.[(first + last) / 2];
	let var low = first;
	let var high = last;
	while low <= high do {
		while items.[low] < pivot do {
			low += 1;
		};
		while items.[high] > pivot do {
			high -= 1;
		};
		if low <= high then {
			set (items.[low], items.[high]) = (items.[high], items.[low]);
			low += 1;
			high -= 1;
		};
	};
	quicksort.(items, first, high);
	quicksort.(items, low, last);
}

let count = parse_int.(args.0) as <int>;
let items = List.<int>();
for _ from 0 to count do {
	items.append.(random_below.(10_000_000));
};
quicksort.(items, 0, count - 1);
let var checksum = 0;
for item of items do {
	checksum = mod.(checksum * 31 + item, 1_000_003);
};
print.(checksum);
