// @ts-check
"use strict";

/** @typedef {{start: number, end: number, length: number}} Road */
/** @typedef {{town: number, length: number}} Link */
/** @typedef {{town: number, distance: number}} Visit */

const UNREACHED = 1_000_000_000;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {(towns: number) => Road[]} */
function makeRoads(towns) {
	const roads = [];
	for (let i = 0; i < towns * 2; i++) {
		const start = randomBelow(towns);
		const highway = randomBelow(50) === 0;
		const end = (start + 1 + randomBelow(highway ? towns : 40)) % towns;
		roads.push({ start, end, length: 1 + randomBelow(highway ? 2000 : 100) });
	}
	return roads;
}

/** @type {(towns: number, roads: Road[]) => Link[][]} */
function linkTowns(towns, roads) {
	/** @type {Link[][]} */
	const links = Array.from({ length: towns }, () => []);
	for (const { start, end, length } of roads) {
		links[start].push({ town: end, length });
		links[end].push({ town: start, length });
	}
	return links;
}

/** @type {(links: Link[][]) => number[]} */
function componentSizes(links) {
	const seen = new Uint8Array(links.length);
	const sizes = [];
	for (let first = 0; first < links.length; first++) {
		if (seen[first]) continue;
		seen[first] = 1;
		const pending = [first];
		let size = 0;
		while (pending.length > 0) {
			size++;
			for (const link of links[/** @type {number} */ (pending.pop())]) {
				if (!seen[link.town]) {
					seen[link.town] = 1;
					pending.push(link.town);
				}
			}
		}
		sizes.push(size);
	}
	return sizes;
}

/** @type {(heap: Visit[], visit: Visit) => void} */
function push(heap, visit) {
	let i = heap.length;
	heap.push(visit);
	while (i > 0) {
		const parent = (i - 1) >> 1;
		if (heap[parent].distance <= visit.distance) break;
		heap[i] = heap[parent];
		i = parent;
	}
	heap[i] = visit;
}

/** @type {(heap: Visit[]) => Visit} */
function popNearest(heap) {
	const nearest = heap[0];
	const last = /** @type {Visit} */ (heap.pop());
	if (heap.length === 0) return nearest;
	let i = 0;
	while (2 * i + 1 < heap.length) {
		let child = 2 * i + 1;
		if (child + 1 < heap.length && heap[child + 1].distance < heap[child].distance) child++;
		if (last.distance <= heap[child].distance) break;
		heap[i] = heap[child];
		i = child;
	}
	heap[i] = last;
	return nearest;
}

/** @type {(source: number, links: Link[][]) => Int32Array} */
function distancesFrom(source, links) {
	const distances = new Int32Array(links.length).fill(UNREACHED);
	distances[source] = 0;
	const heap = [{ town: source, distance: 0 }];
	while (heap.length > 0) {
		const { town, distance } = popNearest(heap);
		if (distance > distances[town]) continue;
		for (const link of links[town]) {
			const through = distance + link.length;
			if (through < distances[link.town]) {
				distances[link.town] = through;
				push(heap, { town: link.town, distance: through });
			}
		}
	}
	return distances;
}

/** @type {(parents: number[], town: number) => number} */
function findRoot(parents, town) {
	while (parents[town] !== town) {
		parents[town] = parents[parents[town]];
		town = parents[town];
	}
	return town;
}

/** @type {(towns: number, roads: Road[]) => number} */
function spanningLength(towns, roads) {
	roads.sort((a, b) => a.length - b.length);
	const parents = Array.from({ length: towns }, (_, town) => town);
	let total = 0;
	for (const road of roads) {
		const a = findRoot(parents, road.start), b = findRoot(parents, road.end);
		if (a !== b) {
			parents[a] = b;
			total += road.length;
		}
	}
	return total;
}

const towns = Number(process.argv[2]);
const roads = makeRoads(towns);
const links = linkTowns(towns, roads);

const sizes = componentSizes(links);
console.log(`components ${sizes.length}, largest ${sizes.reduce((a, b) => Math.max(a, b), 0)}`);

for (let round = 0; round < 6; round++) {
	const source = randomBelow(towns);
	const reached = distancesFrom(source, links).filter((distance) => distance !== UNREACHED);
	console.log(`from ${source}: reached ${reached.length}, checksum ${reached.reduce(mix, 0)}`);
}
console.log(`spanning forest ${spanningLength(towns, roads)}`);
