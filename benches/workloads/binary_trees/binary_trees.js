// @ts-check
"use strict";

/** @typedef {{left: Tree, right: Tree} | null} Tree */

/** @type {(depth: number) => Tree} */
function build(depth) {
	return depth === 0 ? null : { left: build(depth - 1), right: build(depth - 1) };
}

/** @type {(tree: Tree) => number} */
function size(tree) {
	return tree === null ? 0 : 1 + size(tree.left) + size(tree.right);
}

const deepest = Number(process.argv[2]);
const kept = build(deepest);
for (let depth = 4; depth <= deepest; depth += 4) {
	const trees = 1 << (deepest - depth + 6);
	let nodes = 0;
	for (let i = 0; i < trees; i++) nodes += size(build(depth));
	console.log(`${trees} trees of depth ${depth}: ${nodes}`);
}
console.log(String(size(kept)));
