// @ts-check
"use strict";

/** @type {number} */
const size = Number(process.argv[2]);
let total = 0;
for (let row = 0; row < size; row++) {
	for (let column = 0; column < size; column++) {
		const cx = 3 * column / size - 2, cy = 3 * row / size - 1.5;
		let x = 0, y = 0, turns = 0;
		while (turns < 200 && x * x + y * y <= 4) {
			const next = x * x - y * y + cx;
			y = 2 * x * y + cy;
			x = next;
			turns++;
		}
		total += turns;
	}
}
console.log(String(total));
