// @ts-check
"use strict";

// Points are objects: V8 destructures those far faster than arrays, which go through an iterator.
/** @typedef {{x: number, y: number, z: number}} Point */
/** @typedef {{step: {dx: number, dy: number, dz?: number}, stride?: number, drift?: number}} Move */

/** @type {(i: number) => Move} */
function makeMove(i) {
	switch (i % 4) {
		case 0: return { step: { dx: i % 7, dy: i % 5 } };
		case 1: return { step: { dx: i % 3, dy: i % 11, dz: 2 }, stride: 3 };
		case 2: return { step: { dx: 1, dy: i % 13 }, drift: i % 9 };
		default: return { step: { dx: i % 17, dy: 4, dz: i % 6 }, stride: 2, drift: 5 };
	}
}

/** @type {(at: Point, move: Move) => Point} */
function apply({ x, y, z }, move) {
	const { step: { dx, dy, dz = 1 }, stride = 1, drift = stride * 2 } = move;
	return { x: (y + dx * stride) & 0xffff, y: (z + dy * stride + drift) & 0xffff, z: (x + dz) & 0xffff };
}

const moves = Array.from({ length: 1000 }, (_, i) => makeMove(i));
let position = { x: 0, y: 0, z: 0 };
let total = 0;
for (let laps = Number(process.argv[2]); laps > 0; laps--) {
	for (let i = 0; i < moves.length; i++) position = apply(position, moves[i]);
	const { x, y, z } = position;
	total += x + y + z;
}
console.log(String(total));
