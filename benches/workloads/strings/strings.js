// @ts-check
"use strict";

const colours = ["red", "orange", "yellow", "green", "blue", "indigo", "violet"];

/** @type {(text: string, hash: number) => number} */
function digest(text, hash) {
	for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) & 0xffffff;
	return hash;
}

const lines = Number(process.argv[2]);
let hash = 0, matches = 0;
for (let i = 0; i < lines; i++) {
	const line = `item-${i},${colours[i % 7]},${i * 37 % 1000} units`;
	const fields = line.split(",");
	if (fields[2].includes("7 u")) matches++;
	const label = `${fields[1].toUpperCase()}:${fields[0].slice(5)}:${fields[2]}`;
	hash = digest(label, hash);
}
console.log(`${matches} ${hash}`);
