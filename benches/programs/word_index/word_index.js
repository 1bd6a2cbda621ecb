// @ts-check
"use strict";

/** @typedef {Map<string, {document: number, times: number}[]>} Index */
/** @typedef {{document: number, score: number}} Hit */

const SYLLABLES = "ka lo mi ren tu sha vor ne pil da os gru fe an zi bel hu".split(" ");

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {() => string} */
function makeWord() {
	let word = "";
	for (let n = 2 + randomBelow(3); n > 0; n--) word += SYLLABLES[randomBelow(SYLLABLES.length)];
	return word;
}

/** @type {(vocabulary: string[]) => string} */
const pickWord = (vocabulary) => vocabulary[randomBelow(1 + randomBelow(1 + randomBelow(vocabulary.length)))];

/** @type {(vocabulary: string[]) => string} */
function makeDocument(vocabulary) {
	const words = [];
	for (let n = 40 + randomBelow(120); n > 0; n--) {
		const word = pickWord(vocabulary), style = randomBelow(12);
		words.push(style === 0 ? word.toUpperCase() : style === 1 ? `${word},` : word);
	}
	return words.join(" ");
}

/** @type {(word: string) => string} */
const normalize = (word) => (word.endsWith(",") ? word.slice(0, -1) : word).toLowerCase();

/** @type {(documents: string[]) => Index} */
function buildIndex(documents) {
	/** @type {Index} */
	const index = new Map();
	for (let document = 0; document < documents.length; document++) {
		for (const word of documents[document].split(" ").map(normalize)) {
			const postings = index.get(word);
			if (postings === undefined) index.set(word, [{ document, times: 1 }]);
			else if (postings[postings.length - 1].document === document) postings[postings.length - 1].times++;
			else postings.push({ document, times: 1 });
		}
	}
	return index;
}

/** @type {(index: Index, documents: number, query: string) => Hit[]} */
function search(index, documents, query) {
	/** @type {Map<number, number>} */
	const scores = new Map();
	for (const word of query.split(" ")) {
		const postings = index.get(word);
		if (postings === undefined) continue;
		const weight = Math.floor(documents / postings.length);
		for (const { document, times } of postings) scores.set(document, (scores.get(document) ?? 0) + times * weight);
	}
	const hits = [];
	for (const [document, score] of scores) hits.push({ document, score });
	return hits.sort((a, b) => b.score - a.score || a.document - b.document).slice(0, 10);
}

/** @type {(terms: string[], prefix: string) => number} */
function countCompletions(terms, prefix) {
	let low = 0, high = terms.length;
	while (low < high) {
		const middle = (low + high) >> 1;
		if (terms[middle] < prefix) low = middle + 1;
		else high = middle;
	}
	while (high < terms.length && terms[high].startsWith(prefix)) high++;
	return high - low;
}

const size = Number(process.argv[2]);
const vocabulary = Array.from({ length: 30_000 }, makeWord);
const documents = Array.from({ length: size }, () => makeDocument(vocabulary));

const index = buildIndex(documents);
const terms = [...index.keys()].sort();
console.log(`terms ${terms.length}, from ${terms[0]} to ${terms.at(-1)}`);

let checksum = 0, completions = 0;
for (let n = 0; n < Math.floor(size / 4); n++) {
	const words = [pickWord(vocabulary), pickWord(vocabulary), makeWord()];
	for (const hit of search(index, size, words.join(" "))) checksum = mix(mix(checksum, hit.document), hit.score);
	completions += countCompletions(terms, words[2].slice(0, 4));
}
console.log(`hits ${checksum}, completions ${completions}`);
