// @ts-check
"use strict";

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(draws: number) => void} */
function tallyNumbers(draws) {
	/** @type {Map<number, number>} */
	const tally = new Map();
	for (let i = 0; i < draws; i++) {
		const key = randomBelow(100_000) * 7919;
		tally.set(key, (tally.get(key) ?? 0) + 1);
	}
	let squares = 0;
	for (const times of tally.values()) squares += times * times;
	console.log(`${tally.size} ${squares}`);
}

/** @type {(draws: number) => void} */
function tallyWords(draws) {
	const words = Array.from({ length: 20_000 }, (_, i) => `word${i * 37}`);
	/** @type {Map<string, number>} */
	const tally = new Map();
	for (let i = 0; i < draws; i++) {
		const word = words[randomBelow(20_000)];
		tally.set(word, (tally.get(word) ?? 0) + 1);
	}
	let letters = 0;
	for (const [word, times] of tally) letters += word.length * times;
	console.log(`${tally.size} ${letters}`);
}

const draws = Number(process.argv[2]);
tallyNumbers(draws);
tallyWords(draws);
