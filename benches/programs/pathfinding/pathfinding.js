// @ts-check
"use strict";

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{estimate: number, cost: number, at: Point}} Visit
 */

const SIDE = 120, ROCK = 50;
const DIRECTIONS = [{ x: 1, y: 0 }, { x: 0, y: 1 }, { x: -1, y: 0 }, { x: 0, y: -1 }];

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {() => Point} */
const randomPoint = () => ({ x: randomBelow(SIDE) - SIDE / 2, y: randomBelow(SIDE) - SIDE / 2 });

/**
 * A map compares objects by identity, so a point is packed into a number.
 * @type {(point: Point) => number}
 */
const keyOf = (point) => point.x * 65536 + point.y;

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

/** @type {(heap: Visit[], visit: Visit) => void} */
function push(heap, visit) {
	let at = heap.length;
	heap.push(visit);
	while (at > 0 && heap[(at - 1) >> 1].estimate > visit.estimate) {
		heap[at] = heap[(at - 1) >> 1];
		at = (at - 1) >> 1;
	}
	heap[at] = visit;
}

/** @type {(heap: Visit[]) => Visit} */
function pop(heap) {
	const first = heap[0], last = /** @type {Visit} */ (heap.pop());
	let at = 0;
	while (2 * at + 1 < heap.length) {
		let child = 2 * at + 1;
		if (child + 1 < heap.length && heap[child + 1].estimate < heap[child].estimate) child++;
		if (heap[child].estimate >= last.estimate) break;
		heap[at] = heap[child];
		at = child;
	}
	if (heap.length > 0) heap[at] = last;
	return first;
}

/** @type {Map<number, number>} */
const terrain = new Map();
let expanded = 0;

/** @type {(cameFrom: Map<number, number>, start: Point, goal: Point) => number} */
function countSteps(cameFrom, start, goal) {
	let steps = 0;
	for (let at = keyOf(goal); at !== keyOf(start); at = /** @type {number} */ (cameFrom.get(at))) steps++;
	return steps;
}

/** @type {(start: Point, goal: Point) => {cost: number, steps: number}} */
function findRoute(start, goal) {
	const costs = new Map([[keyOf(start), 0]]);
	/** @type {Map<number, number>} */
	const cameFrom = new Map();
	const open = [{ estimate: 0, cost: 0, at: start }];
	while (open.length > 0) {
		const { cost, at } = pop(open), here = keyOf(at);
		if (here === keyOf(goal)) return { cost, steps: countSteps(cameFrom, start, goal) };
		if (cost > /** @type {number} */ (costs.get(here))) continue;
		expanded++;
		for (const direction of DIRECTIONS) {
			const next = { x: at.x + direction.x, y: at.y + direction.y }, key = keyOf(next);
			const total = cost + (terrain.get(key) ?? 1), known = costs.get(key);
			if (known === undefined || total < known) {
				costs.set(key, total);
				cameFrom.set(key, here);
				push(open, { estimate: total + distance(next, goal), cost: total, at: next });
			}
		}
	}
	throw new Error("an unbounded map always has a route");
}

for (let i = 0; i < SIDE * SIDE; i++) terrain.set(keyOf(randomPoint()), randomBelow(3) === 0 ? ROCK : 2 + randomBelow(4));
let totalCost = 0, totalSteps = 0;
for (let routes = Number(process.argv[2]); routes > 0; routes--) {
	const route = findRoute(randomPoint(), randomPoint());
	totalCost += route.cost;
	totalSteps += route.steps;
}
console.log(`${terrain.size} obstacles, ${expanded} expanded`);
console.log(`${totalSteps} steps cost ${totalCost}`);
