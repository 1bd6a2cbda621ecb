// @ts-check
"use strict";

/** @type {(n: number, salt: number) => Float64Array[]} */
function matrix(n, salt) {
	const rows = [];
	for (let i = 0; i < n; i++) {
		const row = new Float64Array(n);
		for (let j = 0; j < n; j++) row[j] = (i * salt + j * 7) % 23 / 8 - 1;
		rows.push(row);
	}
	return rows;
}

/** @type {(a: Float64Array[], b: Float64Array[]) => Float64Array[]} */
function multiply(a, b) {
	const n = a.length;
	const product = [];
	for (let i = 0; i < n; i++) {
		const row = new Float64Array(n);
		for (let k = 0; k < n; k++) {
			const factor = a[i][k], other = b[k];
			for (let j = 0; j < n; j++) row[j] += factor * other[j];
		}
		product.push(row);
	}
	return product;
}

const n = Number(process.argv[2]);
let sum = 0;
for (const row of multiply(matrix(n, 3), matrix(n, 5))) {
	for (let j = 0; j < n; j++) sum += row[j];
}
console.log(sum.toFixed(6));
