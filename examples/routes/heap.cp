% A priority queue of anything.

public type Heap<T> = mut [priority: int, item: T][];

public function push<T>(heap: Heap.<T>, priority: int, item: T): void {
	heap.append.([$priority, $item]);
	let var child = heap.count - 1;
	while child > 0 && heap.[(child - 1) / 2].priority > priority do {
		let parent = (child - 1) / 2;
		set (heap.[parent], heap.[child]) = (heap.[child], heap.[parent]);
		child = parent;
	};
}

%%% Takes out the entry with the lowest priority. %%%
public function pop<T>(heap: Heap.<T>): [priority: int, item: T] {
	set (heap.[0], heap.[-1]) = (heap.[-1], heap.[0]);
	let lowest = heap.pop.();
	let var parent = 0;
	while 2 * parent + 1 < heap.count do {
		let left = 2 * parent + 1;
		let right_is_lower = left + 1 < heap.count
			&& heap.[left + 1].priority < heap.[left].priority;
		let child = if right_is_lower then left + 1 else left;
		if heap.[parent].priority <= heap.[child].priority then {
			break;
		};
		set (heap.[parent], heap.[child]) = (heap.[child], heap.[parent]);
		parent = child;
	};
	return lowest;
}
