from "std:collections" import Heap;

function take(heap: mut Heap.<int>): int {
	return heap.pop.(); % error: 3100
}

take.(Heap.<int>(compare));
% trace: take, <top level>
