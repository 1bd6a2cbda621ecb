// @ts-check
"use strict";

/** @type {(limit: number) => number} */
function countPrimes(limit) {
	const composite = new Uint8Array(limit);
	// Stopping at the root keeps `n * n` a small integer.
	const root = Math.ceil(Math.sqrt(limit));
	let primes = 0;
	for (let n = 2; n < limit; n++) {
		if (composite[n]) continue;
		primes++;
		if (n > root) continue;
		for (let multiple = n * n; multiple < limit; multiple += n) composite[multiple] = 1;
	}
	return primes;
}

const limit = Number(process.argv[2]);
let total = 0;
for (let extra = 0; extra < 20; extra++) total += countPrimes(limit + 100 * extra);
console.log(String(total));
