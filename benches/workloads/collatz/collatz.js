// @ts-check
"use strict";

/** @type {(n: number) => number} */
function chainLength(n) {
	let steps = 1;
	while (n !== 1) {
		// The values outgrow 32 bits, where `n % 2` is a slow float remainder; the low bit stays exact.
		n = (n & 1) === 0 ? n / 2 : 3 * n + 1;
		steps++;
	}
	return steps;
}

const limit = Number(process.argv[2]);
let best = 1, longest = 1;
for (let start = 1; start < limit; start++) {
	const steps = chainLength(start);
	if (steps > longest) {
		best = start;
		longest = steps;
	}
}
console.log(`${best} ${longest}`);
