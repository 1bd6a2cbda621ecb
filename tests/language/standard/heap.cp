from "std:collections" import Heap;

% Under any mix of pushes and pops, it agrees with a sorted list.
seed_random.(7);
let (heap, model) = (Heap.<int>(compare), List.<int>());
for _ from 0 to 400 do {
	if model.count > 0 && random_int.(0, 3) == 0 then {
		assert.(heap.pop.() == model.remove_at.(0));
	} else {
		let item = random_int.(0, 50);
		heap.push.(item);
		model.append.(item);
		model.sort.();
	};
	assert.(heap.count == model.count && heap.peek.() == model?.[0]);
};
print.(List.generate.(heap.count, \(_) => heap.pop.()) == model); % prints: true
print.([heap.count, heap.peek.(), attempt.(heap.pop).ok]); % prints: [0, null, false]

% An error in the comparison loses no item.
let var is_broken = false;
let words = Heap.(\(a: str, b: str) => if is_broken then panic.("no") else b.count - a.count);
for word of ["aa", "a", "aaaa", "aaa"] do { words.push.(word); };
is_broken = true;
print.([attempt.(words.pop).ok, attempt.(\() => words.push.("")).ok]); % prints: [false, false]
is_broken = false;
print.(List.generate.(words.count, \(_) => words.pop.())); % prints: ["aaaa", "aaa", "aa", "a"]
