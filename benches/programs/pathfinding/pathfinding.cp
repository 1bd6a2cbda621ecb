% Finds the cheapest routes across an unbounded map with A*. Only rocks and swamps are stored, by their coordinates.

type Point = [int, int];
type Visit = [estimate: int, cost: int, at: Point];
type Route = [cost: int, steps: int];

let SIDE = 120;
let ROCK = 50;
let DIRECTIONS: Point[] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

function random_point(): Point => [random_below.(SIDE) - SIDE / 2, random_below.(SIDE) - SIDE / 2];

function distance((ax, ay): Point, (bx, by): Point): int => abs.(ax - bx) + abs.(ay - by);

function push(heap: mut Visit[], visit: Visit): void {
	let var at = heap.count;
	heap.append.(visit);
	while at > 0 && heap.[(at - 1) / 2].estimate > visit.estimate do {
		heap.[at] = heap.[(at - 1) / 2];
		at = (at - 1) / 2;
	};
	heap.[at] = visit;
}

function pop(heap: mut Visit[]): Visit {
	let first = heap.[0];
	let last = heap.pop.();
	let var at = 0;
	while 2 * at + 1 < heap.count do {
		let var child = 2 * at + 1;
		if child + 1 < heap.count && heap.[child + 1].estimate < heap.[child].estimate then {
			child += 1;
		};
		if heap.[child].estimate >= last.estimate then {
			break;
		};
		heap.[at] = heap.[child];
		at = child;
	};
	if heap.count > 0 then {
		heap.[at] = last;
	};
	return first;
}

let terrain: mut {Point -> int} = {};
let var expanded = 0;

function count_steps(came_from: {Point -> Point}, start: Point, goal: Point): int {
	let var steps = 0;
	let var at = goal;
	while at != start do {
		at = came_from.[at];
		steps += 1;
	};
	return steps;
}

function find_route(start: Point, goal: Point): Route {
	let costs: mut {Point -> int} = {start -> 0};
	let came_from: mut {Point -> Point} = {};
	let open: mut Visit[] = [[estimate= 0, cost= 0, at= start]];
	while open.count > 0 do {
		let ($cost, $at) = pop.(open);
		if at == goal then {
			return [$cost, steps= count_steps.(came_from, start, goal)];
		};
		if cost > costs.[at] then {
			continue;
		};
		expanded += 1;
		for (dx, dy) of DIRECTIONS do {
			let next: Point = [at.0 + dx, at.1 + dy];
			let total = cost + (terrain?.[next] || 1);
			let known = costs?.[next];
			if known == null || total < known then {
				costs.[next] = total;
				came_from.[next] = at;
				push.(open, [estimate= total + distance.(next, goal), cost= total, at= next]);
			};
		};
	};
	panic.("an unbounded map always has a route");
}

for _ from 0 to SIDE * SIDE do {
	let point = random_point.();
	terrain.[point] = if random_below.(3) == 0 then ROCK else 2 + random_below.(4);
};
let var total_cost = 0;
let var total_steps = 0;
for _ from 0 to parse_int.(args.[0]) || 0 do {
	let route = find_route.(random_point.(), random_point.());
	total_cost += route.cost;
	total_steps += route.steps;
};
print.("""{{ terrain.count }} obstacles, {{ expanded }} expanded""");
print.("""{{ total_steps }} steps cost {{ total_cost }}""");
