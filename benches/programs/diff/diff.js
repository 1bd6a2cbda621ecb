// @ts-check
"use strict";

/** @typedef {{kind: "keep" | "remove" | "add", line: string}} Edit */

const NAMES = ["count", "index", "total", "buffer", "result", "node"];

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(choices: string[]) => string} */
const pick = (choices) => choices[randomBelow(choices.length)];

/** @type {() => string} */
function randomLine() {
	switch (randomBelow(6)) {
		case 0: return "}";
		case 1: return `if (${pick(NAMES)} < ${randomBelow(100)}) {`;
		case 2: return `    return ${pick(NAMES)};`;
		default: return `    ${pick(NAMES)} = ${pick(NAMES)} + ${randomBelow(100)};`;
	}
}

/** @type {(lines: string[]) => string[]} */
function revise(lines) {
	const revised = [];
	for (const line of lines) {
		const choice = randomBelow(40);
		if (choice > 1) revised.push(line);
		if (choice === 1 || choice === 2 && revised.length < 300) revised.push(randomLine());
	}
	while (revised.length < 250) revised.push(randomLine());
	return revised;
}

/** @type {(old: string[], fresh: string[]) => Int32Array[]} */
function commonLengths(old, fresh) {
	const table = Array.from({ length: old.length + 1 }, () => new Int32Array(fresh.length + 1));
	for (let i = old.length - 1; i >= 0; i--) {
		const row = table[i], below = table[i + 1];
		for (let j = fresh.length - 1; j >= 0; j--) {
			row[j] = old[i] === fresh[j] ? below[j + 1] + 1 : Math.max(below[j], row[j + 1]);
		}
	}
	return table;
}

/** @type {(old: string[], fresh: string[]) => Edit[]} */
function compare(old, fresh) {
	const table = commonLengths(old, fresh);
	/** @type {Edit[]} */
	const edits = [];
	let i = 0, j = 0;
	while (i < old.length || j < fresh.length) {
		if (i < old.length && j < fresh.length && old[i] === fresh[j]) {
			edits.push({ kind: "keep", line: old[i++] });
			j++;
		} else if (j === fresh.length || i < old.length && table[i + 1][j] >= table[i][j + 1]) {
			edits.push({ kind: "remove", line: old[i++] });
		} else {
			edits.push({ kind: "add", line: fresh[j++] });
		}
	}
	return edits;
}

/** @type {(edits: Edit[]) => string} */
function writePatch(edits) {
	const lines = [];
	let kept = 0;
	for (const edit of edits) {
		if (edit.kind === "keep") {
			kept++;
			continue;
		}
		if (kept > 0) lines.push(`=${kept}`);
		kept = 0;
		lines.push((edit.kind === "add" ? "+" : "-") + edit.line);
	}
	lines.push(`=${kept}`);
	return lines.join("\n");
}

/** @type {(old: string[], patch: string) => string[]} */
function applyPatch(old, patch) {
	const fresh = [];
	let at = 0;
	for (const line of patch.split("\n")) {
		if (line.startsWith("+")) fresh.push(line.slice(1));
		else if (line.startsWith("-")) at++;
		else for (let kept = Number(line.slice(1)); kept > 0; kept--) fresh.push(old[at++]);
	}
	return fresh;
}

/** @type {(text: string, hash: number) => number} */
function digest(text, hash) {
	for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) & 0xffffff;
	return hash;
}

let file = revise([]), bytes = 0, hash = 0;
for (let revisions = Number(process.argv[2]); revisions > 0; revisions--) {
	const revised = revise(file), patch = writePatch(compare(file, revised)), patched = applyPatch(file, patch);
	if (patched.length !== revised.length || patched.some((line, i) => line !== revised[i])) throw new Error("bad patch");
	bytes += patch.length;
	hash = digest(patch, hash);
	file = revised;
}
console.log(`${file.length} lines, ${bytes} bytes of patches, digest ${hash}`);
