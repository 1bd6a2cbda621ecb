% A binary heap: the children of item `i` are items `2 * i + 1` and `2 * i + 2`. Each method finds its place before it
% moves anything, so an error in `compare` leaves the heap as it was.

%%% A priority queue that gives its least item first. Equal items come in no set order. %%%
public class Heap<T> {
	%%% An empty heap. `compare` is as for `sort_by`. %%%
	new (private readonly compare: \(T, T) => int) {}

	private readonly items: mut T[] = [];

	%%% How many items it holds. %%%
	count: Count = 0;

	%%% Adds an item, in logarithmic time. %%%
	mut push(item: T): void {
		let items = this.items;
		let var place: int = items.count;
		while place > 0 && this.compare.(item, items.[(place - 1) / 2]) < 0 do {
			place = (place - 1) / 2;
		};
		let var hole: int = items.count;
		items.append.(item);
		this.count = items.count;
		while hole > place do {
			items.[hole] = items.[(hole - 1) / 2];
			hole = (hole - 1) / 2;
		};
		items.[place] = item;
	}

	%%% Removes the least item and gives it, in logarithmic time. Error 3100 if there is none. %%%
	mut pop(): T {
		let items = this.items;
		let last = items.count - 1;
		let var place = 0;
		while 2 * place + 1 < last do {
			let var child = 2 * place + 1;
			if child + 1 < last && this.compare.(items.[child + 1], items.[child]) < 0 then {
				child += 1;
			};
			if this.compare.(items.[child], items.[last]) >= 0 then {
				break;
			};
			place = child;
		};
		let var carried = items.pop.();
		this.count = items.count;
		while last > 0 do {
			set (carried, items.[place]) = (items.[place], carried);
			if place == 0 then {
				break;
			};
			place = (place - 1) / 2;
		};
		return carried;
	}

	%%% The least item, or `null` if there is none. %%%
	peek(): T? => this.items?.[0];
}
