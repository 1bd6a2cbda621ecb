from "./heap.cp" import Heap, push, pop;
from "./network.cp" import Road, shortest_route;

let roads: Road[] = [
	[ends= ["a", "b"], km= 2],
	[ends= ["b", "c"], km= 2],
	[ends= ["a", "c"], km= 5],
	[ends= ["x", "y"], km= 1],
];

function test_the_heap_sorts(): void {
	let heap: Heap.<str> = [];
	for i from 0 to 20 do {
		push.(heap, mod.(i * 7, 20), "item");
	};
	for expected from 0 to 20 do {
		assert.(pop.(heap).priority == expected);
	};
}

function test_a_detour_can_be_shorter(): void {
	assert.(shortest_route.(roads, start= "c", goal= "a") == [km= 4, stops= ["c", "b", "a"]]);
}

function test_an_island_cannot_be_reached(): void {
	assert.(shortest_route.(roads, start= "a", goal= "x") == null);
}
