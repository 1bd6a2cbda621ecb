// @ts-check
"use strict";

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(items: Int32Array, first: number, last: number) => void} */
function quicksort(items, first, last) {
	if (first >= last) return;
	const pivot = items[(first + last) >> 1];
	let low = first, high = last;
	while (low <= high) {
		while (items[low] < pivot) low++;
		while (items[high] > pivot) high--;
		if (low <= high) {
			const held = items[low];
			items[low++] = items[high];
			items[high--] = held;
		}
	}
	quicksort(items, first, high);
	quicksort(items, low, last);
}

const count = Number(process.argv[2]);
const items = new Int32Array(count);
for (let i = 0; i < count; i++) items[i] = randomBelow(10_000_000);
quicksort(items, 0, count - 1);
let checksum = 0;
for (let i = 0; i < count; i++) checksum = (checksum * 31 + items[i]) % 1_000_003;
console.log(String(checksum));
