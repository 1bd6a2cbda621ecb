// @ts-check
"use strict";

/** @typedef {{arrived: number, effort: number}} Job */
/**
 * @typedef {{kind: "arrival"}
 *   | {kind: "transfer", station: number, job: Job}
 *   | {kind: "finish" | "breakdown" | "repair", machine: number}} ShopEvent
 */
/** @typedef {{time: number, order: number, event: ShopEvent}} Entry */
/** @typedef {{kind: "idle"} | {kind: "working", job: Job, due: number} | {kind: "broken", job?: Job}} State */

const STATIONS = 5, MACHINES_EACH = 6, QUEUE_LIMIT = 12;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {<T>(heap: T[], item: T, before: (a: T, b: T) => boolean) => void} */
function heapPush(heap, item, before) {
	let i = heap.length;
	heap.push(item);
	while (i > 0 && before(item, heap[(i - 1) >> 1])) {
		heap[i] = heap[(i - 1) >> 1];
		i = (i - 1) >> 1;
	}
	heap[i] = item;
}

/** @type {<T>(heap: T[], before: (a: T, b: T) => boolean) => T} */
function heapPop(heap, before) {
	const first = heap[0], last = heap.pop();
	if (last === undefined || heap.length === 0) return first;
	let i = 0;
	while (2 * i + 1 < heap.length) {
		let child = 2 * i + 1;
		if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
		if (!before(heap[child], last)) break;
		heap[i] = heap[child];
		i = child;
	}
	heap[i] = last;
	return first;
}

/** @type {(a: Entry, b: Entry) => boolean} */
const sooner = (a, b) => a.time < b.time || (a.time === b.time && a.order < b.order);

const jobs = Number(process.argv[2]);
/** @type {Entry[]} */
const agenda = [];
/** @type {State[]} */
const machines = Array.from({ length: STATIONS * MACHINES_EACH }, () => ({ kind: "idle" }));
/** @type {Job[][]} */
const queues = Array.from({ length: STATIONS }, () => []);
let now = 0, scheduled = 0, arrived = 0, finished = 0, scrapped = 0, interrupted = 0, totalTime = 0, longestTime = 0;

/** @type {(delay: number, event: ShopEvent) => void} */
function schedule(delay, event) {
	heapPush(agenda, { time: now + delay, order: scheduled++, event }, sooner);
}

/** @type {(machine: number, job: Job) => void} */
function start(machine, job) {
	const duration = job.effort + randomBelow(40);
	machines[machine] = { kind: "working", job, due: now + duration };
	schedule(duration, { kind: "finish", machine });
}

/** @type {(machine: number) => void} */
function takeNext(machine) {
	const job = queues[Math.floor(machine / MACHINES_EACH)].shift();
	if (job !== undefined) start(machine, job);
	else machines[machine] = { kind: "idle" };
}

/** @type {() => void} */
function onArrival() {
	arrived++;
	onTransfer(0, { arrived: now, effort: 10 + randomBelow(50) });
	if (arrived < jobs) schedule(1 + randomBelow(20), { kind: "arrival" });
}

/** @type {(station: number, job: Job) => void} */
function onTransfer(station, job) {
	for (let machine = station * MACHINES_EACH; machine < (station + 1) * MACHINES_EACH; machine++) {
		if (machines[machine].kind === "idle") return start(machine, job);
	}
	if (queues[station].length < QUEUE_LIMIT) queues[station].push(job);
	else scrapped++;
}

/** @type {(machine: number) => void} */
function onFinish(machine) {
	const state = machines[machine];
	if (state.kind !== "working" || state.due !== now) return;
	const station = Math.floor(machine / MACHINES_EACH) + 1;
	if (station < STATIONS) {
		schedule(5, { kind: "transfer", station, job: state.job });
	} else {
		finished++;
		totalTime += now - state.job.arrived;
		longestTime = Math.max(longestTime, now - state.job.arrived);
	}
	takeNext(machine);
}

/** @type {(machine: number) => void} */
function onBreakdown(machine) {
	const state = machines[machine];
	if (state.kind === "working") {
		interrupted++;
		machines[machine] = { kind: "broken", job: state.job };
	} else {
		machines[machine] = { kind: "broken" };
	}
	schedule(20 + randomBelow(200), { kind: "repair", machine });
}

/** @type {(machine: number) => void} */
function onRepair(machine) {
	const state = machines[machine];
	if (state.kind === "broken" && state.job !== undefined) start(machine, state.job);
	else takeNext(machine);
	if (arrived < jobs) schedule(500 + randomBelow(2000), { kind: "breakdown", machine });
}

/** @type {(event: ShopEvent) => void} */
function handle(event) {
	switch (event.kind) {
		case "arrival": return onArrival();
		case "transfer": return onTransfer(event.station, event.job);
		case "finish": return onFinish(event.machine);
		case "breakdown": return onBreakdown(event.machine);
		case "repair": return onRepair(event.machine);
	}
}

for (let machine = 0; machine < machines.length; machine++) schedule(randomBelow(2000), { kind: "breakdown", machine });
schedule(0, { kind: "arrival" });
while (agenda.length > 0) {
	const entry = heapPop(agenda, sooner);
	now = entry.time;
	handle(entry.event);
}
console.log(`${scheduled} events until ${now}`);
console.log(`finished ${finished}, scrapped ${scrapped}, interrupted ${interrupted}`);
console.log(`time in the shop: total ${totalTime}, longest ${longestTime}`);
