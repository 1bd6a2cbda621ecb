// @ts-check
"use strict";

/** @typedef {{size: number, expires: number}} Page */

const CAPACITY = 8_000_000;
const SECTIONS = ["news", "shop/items", "users", "static/images", "api/v2/orders"];

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/**
 * A map keeps its keys in the order of insertion, so the first is the least recently used.
 * @type {Map<string, Page>}
 */
const pages = new Map();
// One lasting iterator, because each new one would step over every deleted entry again.
const oldestFirst = pages.keys();
let used = 0, hits = 0, expired = 0, evicted = 0, fetched = 0;

/** @type {(path: string) => void} */
function remove(path) {
	const page = pages.get(path);
	if (page) {
		used -= page.size;
		pages.delete(path);
	}
}

/** @type {(path: string, page: Page) => void} */
function store(path, page) {
	pages.set(path, page);
	used += page.size;
	for (; used > CAPACITY; evicted++) remove(oldestFirst.next().value);
}

/** @type {(path: string, now: number) => void} */
function request(path, now) {
	const page = pages.get(path);
	if (page) {
		if (page.expires > now) {
			hits++;
			pages.delete(path);
			pages.set(path, page);
			return;
		}
		expired++;
		remove(path);
	}
	const size = 200 + randomBelow(4000);
	fetched += size;
	store(path, { size, expires: now + 1000 + randomBelow(30_000) });
}

/** @type {() => string} */
function randomPath() {
	const id = randomBelow(1 + randomBelow(1 + randomBelow(40_000)));
	return `/${SECTIONS[id % SECTIONS.length]}/${id}`;
}

const requests = Number(process.argv[2]);
for (let now = 0; now < requests; now++) {
	const path = randomPath();
	if (randomBelow(20) === 0) remove(path);
	else request(path, now);
}
console.log(`${hits} hits, ${expired} expired, ${evicted} evicted`);
console.log(`${pages.size} pages of ${used} bytes, ${fetched} fetched`);
