// @ts-check
"use strict";

/** @type {(i: number, j: number) => number} */
function entry(i, j) {
	return 1 / (((i + j) * (i + j + 1) >> 1) + i + 1);
}

/** @type {(input: Float64Array, output: Float64Array) => void} */
function multiply(input, output) {
	for (let i = 0; i < input.length; i++) {
		let sum = 0;
		for (let j = 0; j < input.length; j++) sum += entry(i, j) * input[j];
		output[i] = sum;
	}
}

/** @type {(input: Float64Array, output: Float64Array) => void} */
function multiplyTransposed(input, output) {
	for (let i = 0; i < input.length; i++) {
		let sum = 0;
		for (let j = 0; j < input.length; j++) sum += entry(j, i) * input[j];
		output[i] = sum;
	}
}

const n = Number(process.argv[2]);
const u = new Float64Array(n).fill(1), v = new Float64Array(n), between = new Float64Array(n);
for (let round = 0; round < 10; round++) {
	multiply(u, between);
	multiplyTransposed(between, v);
	multiply(v, between);
	multiplyTransposed(between, u);
}
let uv = 0, vv = 0;
for (let i = 0; i < n; i++) {
	uv += u[i] * v[i];
	vv += v[i] * v[i];
}
console.log(Math.sqrt(uv / vv).toFixed(9));
