// @ts-check
"use strict";

/** @typedef {(x: number) => number} Stage */

/** @type {(amount: number) => Stage} */
const adder = (amount) => (x) => x + amount;
/** @type {(factor: number) => Stage} */
const scaler = (factor) => (x) => x * factor % 10_007;
/** @type {(first: Stage, second: Stage) => Stage} */
const compose = (first, second) => (x) => second(first(x));

/** @type {() => () => number} */
function counter() {
	let count = 0;
	return () => ++count;
}

/** @type {number[]} */
const numbers = [];
for (let i = 0; i < 1000; i++) numbers.push(i);
const next = counter();
let total = 0;
for (let rounds = Number(process.argv[2]); rounds > 0; rounds--) {
	const turn = next();
	const stage = compose(adder(turn), compose(scaler(turn % 13 + 2), adder(7)));
	const cutoff = turn * 17 % 5000;
	const sum = numbers.map(stage).filter((x) => x > cutoff).reduce((soFar, x) => soFar + x, 0);
	total = (total + sum) % 1_000_000_007;
}
console.log(String(total));
