// @ts-check
"use strict";

/**
 * @typedef {{kind: "number", value: number}
 *   | {kind: "variable", slot: number}
 *   | {kind: "add" | "multiply", left: Expression, right: Expression}
 *   | {kind: "ifEven", test: Expression, yes: Expression, no: Expression}} Expression
 */

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(depth: number) => Expression} */
function grow(depth) {
	if (depth === 0) {
		if (randomBelow(2) === 0) return { kind: "number", value: randomBelow(100) };
		return { kind: "variable", slot: randomBelow(3) };
	}
	const choice = randomBelow(5);
	if (choice < 4) return { kind: choice < 2 ? "add" : "multiply", left: grow(depth - 1), right: grow(depth - 1) };
	return { kind: "ifEven", test: grow(depth - 1), yes: grow(depth - 1), no: grow(depth - 1) };
}

/** @type {(e: Expression, variables: number[]) => number} */
function evaluate(e, variables) {
	switch (e.kind) {
		case "number": return e.value;
		case "variable": return variables[e.slot];
		case "add": return (evaluate(e.left, variables) + evaluate(e.right, variables)) % 10_007;
		case "multiply": return evaluate(e.left, variables) * evaluate(e.right, variables) % 10_007;
		case "ifEven": return evaluate(evaluate(e.test, variables) % 2 === 0 ? e.yes : e.no, variables);
	}
}

const program = grow(8);
const runs = Number(process.argv[2]);
const variables = [0, 0, 0];
let total = 0;
for (let i = 0; i < runs; i++) {
	variables[0] = i % 1000;
	variables[1] = i % 37;
	variables[2] = evaluate(program, variables);
	total += variables[2];
}
console.log(String(total));
