// @ts-check
"use strict";

/** @type {(order: Int32Array, pile: Int32Array) => number} */
function countFlips(order, pile) {
	for (let i = 0; i < order.length; i++) pile[i] = order[i];
	let flips = 0;
	while (pile[0] !== 0) {
		for (let low = 0, high = pile[0]; low < high; low++, high--) {
			const held = pile[low];
			pile[low] = pile[high];
			pile[high] = held;
		}
		flips++;
	}
	return flips;
}

/** @type {(order: Int32Array, turns: Int32Array) => boolean} */
function nextPermutation(order, turns) {
	for (let last = 1; last < order.length; last++) {
		const first = order[0];
		for (let i = 0; i < last; i++) order[i] = order[i + 1];
		order[last] = first;
		if (turns[last] < last) {
			turns[last]++;
			return true;
		}
		turns[last] = 0;
	}
	return false;
}

const n = Number(process.argv[2]);
const order = Int32Array.from({ length: n }, (_, i) => i);
const pile = new Int32Array(n), turns = new Int32Array(n);
let most = 0, checksum = 0, sign = 1;
do {
	const flips = countFlips(order, pile);
	most = Math.max(most, flips);
	checksum += sign * flips;
	sign = -sign;
} while (nextPermutation(order, turns));
console.log(`${checksum} ${most}`);
