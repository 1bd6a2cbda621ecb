// @ts-check
"use strict";

/** @type {(source: Uint8Array, target: Uint8Array, amount: number) => void} */
function brighten(source, target, amount) {
	for (let i = 0; i < source.length; i++) target[i] = Math.min(source[i] + amount, 255);
}

/** @type {(source: Uint8Array, target: Uint8Array) => void} */
function blend(source, target) {
	for (let i = 0; i < source.length; i++) target[i] = (source[i] + target[i]) >> 1;
}

/** @type {(pixels: Uint8Array) => number} */
function sum(pixels) {
	let total = 0;
	for (let i = 0; i < pixels.length; i++) total += pixels[i];
	return total;
}

/** @type {(pixels: Uint8Array, threshold: number) => number} */
function countAbove(pixels, threshold) {
	let count = 0;
	for (let i = 0; i < pixels.length; i++) {
		if (pixels[i] > threshold) count++;
	}
	return count;
}

const frames = Number(process.argv[2]);
const size = frames * 100;
const picture = new Uint8Array(size), bright = new Uint8Array(size), canvas = new Uint8Array(size);
for (let i = 0; i < size; i++) picture[i] = (i * 7 + i % 13) % 256;
let light = 0, highlights = 0;
for (let frame = 0; frame < frames; frame++) {
	brighten(picture, bright, frame % 64);
	blend(bright, canvas);
	light += sum(canvas);
	highlights += countAbove(canvas, 200);
}
console.log(`${light} ${highlights}`);
