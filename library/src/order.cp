% Comparing, and the methods of lists that put items in order by a function.

%%% -1 if `a` comes before `b`, 1 if after, and otherwise 0. They are ordered values of one kind. %%%
public function compare<T narrows Ordered>(a: T, b: T): -1 ... 1 =>
	order_in_place.<T>(a, b, order_of_values.(a, b));

%%% Whether `a` comes before `b`. %%%
function precedes<T>(a: T, b: T): bool => precedes_in_place.<T>(a, b, order_of_values.(a, b) < 0);

%%% The first of the items with the least key, or `null` if there are none. `key` is called once for each. %%%
public function `List.min_by_key`<T, K narrows Ordered>(this: T[], key: \(T) => K): T? {
	if this.count == 0 then {
		return null;
	};
	let var best: T = this.[0];
	let var least: K = key.(best);
	let var index = 1;
	while index < this.count do {
		let item = this.[index];
		let own: K = key.(item);
		if precedes.<K>(own, least) then {
			best = item;
			least = own;
		};
		index += 1;
	};
	return best;
}

%%% The first of the items with the greatest key, or `null` if there are none. `key` is called once for each. %%%
public function `List.max_by_key`<T, K narrows Ordered>(this: T[], key: \(T) => K): T? {
	if this.count == 0 then {
		return null;
	};
	let var best: T = this.[0];
	let var greatest: K = key.(best);
	let var index = 1;
	while index < this.count do {
		let item = this.[index];
		let own: K = key.(item);
		if precedes.<K>(greatest, own) then {
			best = item;
			greatest = own;
		};
		index += 1;
	};
	return best;
}

%%% Sorts by the ordered value that `key`, called once for each item, gives. It is stable in either direction. %%%
public function `List.sort_by_key`<T, K narrows Ordered>(
	this: mut T[],
	key: \(T) => K,
	$descending: bool ?= false,
): void {
	% A private copy is sorted, so a `key` that fails leaves the list as it was, and one that changes it can do no harm.
	let items = this.slice.(0);
	items.sort_by_keys.<K>(items.map.<K>(key), descending);
	take_over.<T>(this, items);
}

%%% Sorts by `compare`, which is negative when its first argument comes first. It is stable. %%%
public function `List.sort_by`<T>(this: mut T[], compare: \(T, T) => int): void {
	% Looking into the comparator pays only on a long list.
	if this.count >= 200 && this.sort_by_keys_of.(compare) then {
		return;
	};
	if this.count < 2 then {
		return;
	};
	% A bottom-up merge sort on two private copies. So a comparator that fails leaves the list as it was, and one that
	% changes the list, or contradicts itself, can do no harm.
	let count = this.count;
	let first = this.slice.(0);
	let second = this.slice.(0);
	let var source = first;
	let var done = 0;
	% Two runs are merged as soon as both are whole, while their items, and what those point to, are still in the cache.
	while done < count do {
		let block = done;
		done = min.(done + 256, count);
		order_pairs.<T>(first, block, done, compare);
		source = first;
		let var target = second;
		let var width = 2;
		while width < count && (done == count || bit_and.(done, 2 * width - 1) == 0) do {
			let var start = bit_and.(block, -2 * width);
			while start < done do {
				let middle = min.(start + width, count);
				let end = min.(middle + width, count);
				merge.<T>(source, target, start, middle, end, compare);
				start = end;
			};
			let merged = target;
			target = source;
			source = merged;
			width += width;
		};
	};
	take_over.<T>(this, source);
}

%%% Puts each two items of `start .. end` in order, which takes far less work than merging them. %%%
function order_pairs<T>(items: mut T[], start: int, end: int, compare: \(T, T) => int): void {
	for position from start to end - 1 by 2 do {
		let a = items.get_unchecked.(position);
		let b = items.get_unchecked.(position + 1);
		let swaps = compare.(a, b) > 0;
		items.set_unchecked.(position, select.<T>(swaps, b, a));
		items.set_unchecked.(position + 1, select.<T>(swaps, a, b));
	};
}

%%% Takes the items of a private copy. A short list holds its own beside its header, so those must be let go of first. %%%
function take_over<T>(list: mut T[], copy: mut T[]): void {
	list.clear.();
	list.adopt.(copy);
}

%%% Merges the sorted runs `start .. middle` and `middle .. end`, which is no longer, into the same places of `target`. %%%
function merge<T>(
	source: mut T[],
	target: mut T[],
	start: int,
	middle: int,
	end: int,
	compare: \(T, T) => int,
): void {
	let var left = start;
	let var right = middle;
	let var left_last = middle - 1;
	let var right_last = end - 1;
	let var most_steps = end;
	% Neither end can overrun a run in this many steps.
	let var steps = end - middle;
	% Each comparison waits for the one before, so merging from both ends at once is nearly twice as fast.
	while steps > 0 do {
		while true do {
			let a = source.get_unchecked.(left);
			let b = source.get_unchecked.(right);
			% Which run is ahead cannot be predicted, so nothing branches on it.
			let takes_right = compare.(a, b) > 0;
			target.set_unchecked.(left + right - middle, select.<T>(takes_right, b, a));
			let forward = select.<int>(takes_right, 1, 0);
			left += bit_xor.(forward, 1);
			right += forward;
			steps -= 1;
			if steps == 0 then {
				break;
			};
			let c = source.get_unchecked.(left_last);
			let d = source.get_unchecked.(right_last);
			let takes_left = compare.(c, d) > 0;
			target.set_unchecked.(
				left_last + right_last + 1 - middle,
				select.<T>(takes_left, c, d),
			);
			let back = select.<int>(takes_left, 1, 0);
			left_last -= back;
			right_last -= bit_xor.(back, 1);
			% Long runs point to more than the cache holds, and without a branch the processor cannot run ahead.
			if !source.holds_ints.() && bit_and.(steps, 63) == 0 && end - start > 2048 then {
				source.prefetch.(left + 16, left + 80);
				source.prefetch.(right + 16, right + 80);
				source.prefetch.(left_last - 80, left_last - 16);
				source.prefetch.(right_last - 80, right_last - 16);
			};
		};
		steps = min.(min.(left_last - left, right_last - right) + 1, most_steps);
		if steps == 0 then {
			break;
		};
		% Only a comparator that contradicts itself gives both ends the same item. Single steps use the front alone.
		if steps < 0 then {
			left = start;
			right = middle;
			left_last = middle - 1;
			right_last = end - 1;
			most_steps = 1;
			steps = 1;
		};
	};
	% One run is used up, and what is left of the other fills the gap.
	let var rest = select.<int>(left <= left_last, left, right);
	let var next = left + right - middle;
	let last = left_last + right_last + 1 - middle;
	do {
		target.set_unchecked.(next, source.get_unchecked.(rest));
		rest += 1;
		next += 1;
	} while next <= last;
}
