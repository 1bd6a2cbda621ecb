% Graphs: components, shortest paths with a binary heap, and a spanning forest of a road map.

type Road = [start: int, end: int, length: int];
type Link = [town: int, length: int];
type Visit = [town: int, distance: int];

let UNREACHED = 1_000_000_000;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

%%% Most roads join towns with nearby numbers, and a few are long highways. %%%
function make_roads(towns: int): mut Road[] {
	let roads: mut Road[] = [];
	for _ from 0 to towns * 2 do {
		let start = random_below.(towns);
		let highway = random_below.(50) == 0;
		let end = mod.(start + 1 + random_below.(if highway then towns else 40), towns);
		let length = 1 + random_below.(if highway then 2000 else 100);
		roads.append.([$start, $end, $length]);
	};
	return roads;
}

function link_towns(towns: int, roads: Road[]): Link[][] {
	let links: mut Link[][] = [];
	for _ from 0 to towns do {
		links.append.([]);
	};
	for ($start, $end, $length) of roads do {
		links.[start].append.([town= end, $length]);
		links.[end].append.([town= start, $length]);
	};
	return links;
}

function component_sizes(links: Link[][]): int[] {
	let seen = List.filled.<bool>(links.count, false);
	let sizes: mut int[] = [];
	for first from 0 to links.count do {
		if seen.[first] then {
			continue;
		};
		seen.[first] = true;
		let pending: mut int[] = [first];
		let var size = 0;
		while pending.count > 0 do {
			size += 1;
			for link of links.[pending.pop.()] do {
				if !seen.[link.town] then {
					seen.[link.town] = true;
					pending.append.(link.town);
				};
			};
		};
		sizes.append.(size);
	};
	return sizes;
}

function push(heap: mut Visit[], visit: Visit): void {
	let var i: int = heap.count;
	heap.append.(visit);
	while i > 0 do {
		let parent = (i - 1) / 2;
		if heap.[parent].distance <= visit.distance then {
			break;
		};
		heap.[i] = heap.[parent];
		i = parent;
	};
	heap.[i] = visit;
}

function pop_nearest(heap: mut Visit[]): Visit {
	let nearest = heap.[0];
	let last = heap.pop.();
	if heap.count == 0 then {
		return nearest;
	};
	let var i = 0;
	while 2 * i + 1 < heap.count do {
		let var child = 2 * i + 1;
		if child + 1 < heap.count && heap.[child + 1].distance < heap.[child].distance then {
			child += 1;
		};
		if last.distance <= heap.[child].distance then {
			break;
		};
		heap.[i] = heap.[child];
		i = child;
	};
	heap.[i] = last;
	return nearest;
}

function distances_from(source: int, links: Link[][]): int[] {
	let distances = List.filled.<int>(links.count, UNREACHED);
	distances.[source] = 0;
	let heap: mut Visit[] = [[town= source, distance= 0]];
	while heap.count > 0 do {
		let ($town, $distance) = pop_nearest.(heap);
		if distance > distances.[town] then {
			continue;
		};
		for link of links.[town] do {
			let through = distance + link.length;
			if through < distances.[link.town] then {
				distances.[link.town] = through;
				push.(heap, [town= link.town, distance= through]);
			};
		};
	};
	return distances;
}

function find_root(parents: mut int[], var town: int): int {
	while parents.[town] != town do {
		parents.[town] = parents.[parents.[town]];
		town = parents.[town];
	};
	return town;
}

function spanning_length(towns: int, roads: mut Road[]): int {
	roads.sort_by.(\(a, b) => a.length - b.length);
	let parents: mut int[] = [];
	for town from 0 to towns do {
		parents.append.(town);
	};
	let var total = 0;
	for road of roads do {
		let a = find_root.(parents, road.start);
		let b = find_root.(parents, road.end);
		if a != b then {
			parents.[a] = b;
			total += road.length;
		};
	};
	return total;
}

let towns = parse_int.(args.0) as <int>;
let roads = make_roads.(towns);
let links = link_towns.(towns, roads);

let sizes = component_sizes.(links);
let largest = sizes.fold.<int>(0, \(a, b) => max.(a, b));
print.("""components {{ sizes.count }}, largest {{ largest }}""");

for _ from 0 to 6 do {
	let source = random_below.(towns);
	let reached = distances_from.(source, links).filter.(\(distance) => distance != UNREACHED);
	print.("""from {{ source }}: reached {{ reached.count }}, checksum {{ reached.fold.(0, mix) }}""");
};
print.("""spanning forest {{ spanning_length.(towns, roads) }}""");
