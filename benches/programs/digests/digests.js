// @ts-check
"use strict";

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(x: number, by: number) => number} */
const rotate = (x, by) => (x >>> by) | (x << (32 - by));

/** @type {(count: number, degree: number) => Int32Array} */
function rootFractions(count, degree) {
	const fractions = new Int32Array(count);
	for (let candidate = 2, found = 0; found < count; candidate++) {
		let divisor = 2;
		while (candidate % divisor !== 0) divisor++;
		if (divisor === candidate) fractions[found++] = (candidate ** (1 / degree) % 1) * 2 ** 32;
	}
	return fractions;
}

const INITIAL_STATE = rootFractions(8, 2);
const ROUND_CONSTANTS = rootFractions(64, 3);
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
	for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
	return crc;
});

/** @type {(bytes: Uint8Array) => number} */
function crc32(bytes) {
	let crc = -1;
	for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
	return ~crc;
}

/** @type {(bytes: Uint8Array, at: number) => number} */
const readWord = (bytes, at) => (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];

/** @type {(bytes: Uint8Array, at: number, value: number) => number} */
function writeWord(bytes, at, value) {
	for (let shift = 24; shift >= 0; shift -= 8) bytes[at++] = value >>> shift;
	return at;
}

/** @type {(state: Int32Array, w: Int32Array, bytes: Uint8Array, offset: number) => void} */
function compress(state, w, bytes, offset) {
	for (let i = 0; i < 16; i++) w[i] = readWord(bytes, offset + 4 * i);
	for (let i = 16; i < 64; i++) {
		const x = w[i - 15], y = w[i - 2];
		const s0 = rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3);
		const s1 = rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10);
		w[i] = (w[i - 16] + s0 + w[i - 7] + s1) | 0;
	}
	let a = state[0], b = state[1], c = state[2], d = state[3];
	let e = state[4], f = state[5], g = state[6], h = state[7];
	for (let i = 0; i < 64; i++) {
		const choice = (e & f) ^ (~e & g), majority = (a & b) ^ (a & c) ^ (b & c);
		const s1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
		const s0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
		const t = (h + s1 + choice + ROUND_CONSTANTS[i] + w[i]) | 0;
		h = g, g = f, f = e, e = (d + t) | 0;
		d = c, c = b, b = a, a = (t + s0 + majority) | 0;
	}
	const results = [a, b, c, d, e, f, g, h];
	for (let i = 0; i < 8; i++) state[i] += results[i];
}

/** @type {(bytes: Uint8Array) => Int32Array} */
function sha256(bytes) {
	const state = INITIAL_STATE.slice(), schedule = new Int32Array(64);
	const rest = bytes.length % 64, whole = bytes.length - rest;
	for (let offset = 0; offset < whole; offset += 64) compress(state, schedule, bytes, offset);
	const tail = new Uint8Array(rest < 56 ? 64 : 128);
	tail.set(bytes.subarray(whole));
	tail[rest] = 128;
	writeWord(tail, tail.length - 8, bytes.length >>> 29);
	writeWord(tail, tail.length - 4, bytes.length * 8);
	for (let offset = 0; offset < tail.length; offset += 64) compress(state, schedule, tail, offset);
	return state;
}

/** @type {(value: number) => string} */
const hex = (value) => (value >>> 0).toString(16).padStart(8, "0");

/** @type {() => Uint8Array} */
function makeFile() {
	const bytes = new Uint8Array(randomBelow(16_384));
	for (let i = 0; i < bytes.length; i++) bytes[i] = randomBelow(256);
	return bytes;
}

const files = Number(process.argv[2]);
const manifest = new Uint8Array(files * 36);
let total = 0, end = 0;
for (let n = 0; n < files; n++) {
	const file = makeFile();
	total += file.length;
	for (const part of sha256(file)) end = writeWord(manifest, end, part);
	end = writeWord(manifest, end, crc32(file));
}
console.log(`bytes ${total}`);
console.log(`sha256 ${Array.from(sha256(manifest), hex).join("")}`);
console.log(`crc32 ${hex(crc32(manifest))}`);
