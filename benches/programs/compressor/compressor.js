// @ts-check
"use strict";

/** @typedef {{kind: "literal", byte: number} | {kind: "match", length: number, distance: number}} Token */
/**
 * @typedef {{kind: "leaf", weight: number, symbol: number}
 *   | {kind: "fork", weight: number, zero: Tree, one: Tree}} Tree
 */
/** @typedef {{bits: number, length: number}} Code */

const WINDOW_BITS = 13, WINDOW = 1 << WINDOW_BITS, SHORTEST = 3, LONGEST = 66, PROBES = 8, BUCKETS = 16_384;
const SYMBOLS = 256 + LONGEST - SHORTEST + 1;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {(size: number) => Uint8Array} */
function makeText(size) {
	const letter = () => 97 + randomBelow(1 + randomBelow(26));
	const words = Array.from({ length: 800 }, () => Array.from({ length: 2 + randomBelow(8) }, letter));
	const text = new Uint8Array(size + 10);
	let count = 0;
	while (count < size) {
		for (const byte of words[randomBelow(1 + randomBelow(words.length))]) text[count++] = byte;
		text[count++] = randomBelow(10) === 0 ? 10 : 32;
	}
	return text.subarray(0, count);
}

/** @type {(text: Uint8Array, at: number) => number} */
const bucketAt = (text, at) => (text[at] * 961 + text[at + 1] * 31 + text[at + 2]) % BUCKETS;

/** @type {(text: Uint8Array, earlier: number, at: number) => number} */
function commonLength(text, earlier, at) {
	const limit = Math.min(LONGEST, text.length - at);
	let length = 0;
	while (length < limit && text[earlier + length] === text[at + length]) length++;
	return length;
}

/** @type {(text: Uint8Array) => Token[]} */
function tokenize(text) {
	const latest = new Int32Array(BUCKETS).fill(-1), previous = new Int32Array(WINDOW).fill(-1);

	/** @type {(at: number) => {length: number, distance: number}} */
	function longestMatch(at) {
		const best = { length: 0, distance: 0 };
		if (at + SHORTEST > text.length) return best;
		let earlier = latest[bucketAt(text, at)];
		for (let probe = 0; probe < PROBES && earlier >= 0 && at - earlier < WINDOW; probe++) {
			const length = commonLength(text, earlier, at);
			if (length > best.length) best.length = length, best.distance = at - earlier;
			earlier = previous[earlier % WINDOW];
		}
		return best;
	}

	/** @type {(at: number) => void} */
	function remember(at) {
		if (at + SHORTEST > text.length) return;
		const bucket = bucketAt(text, at);
		previous[at % WINDOW] = latest[bucket];
		latest[bucket] = at;
	}

	/** @type {Token[]} */
	const tokens = [];
	for (let at = 0; at < text.length;) {
		const { length, distance } = longestMatch(at);
		const repeats = length >= SHORTEST;
		tokens.push(repeats ? { kind: "match", length, distance } : { kind: "literal", byte: text[at] });
		for (let n = repeats ? length : 1; n > 0; n--) remember(at++);
	}
	return tokens;
}

/** @type {(token: Token) => number} */
const symbolOf = (token) => (token.kind === "literal" ? token.byte : 256 + token.length - SHORTEST);

/** @type {(forest: Tree[]) => Tree} */
function takeLightest(forest) {
	let lightest = 0;
	for (let i = 1; i < forest.length; i++) if (forest[i].weight < forest[lightest].weight) lightest = i;
	return forest.splice(lightest, 1)[0];
}

/** @type {(tokens: Token[]) => Tree} */
function buildTree(tokens) {
	const weights = new Int32Array(SYMBOLS);
	for (const token of tokens) weights[symbolOf(token)]++;
	/** @type {Tree[]} */
	const forest = [];
	weights.forEach((weight, symbol) => {
		if (weight > 0) forest.push({ kind: "leaf", weight, symbol });
	});
	while (forest.length > 1) {
		const zero = takeLightest(forest), one = takeLightest(forest);
		forest.push({ kind: "fork", weight: zero.weight + one.weight, zero, one });
	}
	return forest[0];
}

/** @type {(tree: Tree, code: Code, codes: Code[]) => void} */
function assignCodes(tree, code, codes) {
	if (tree.kind === "leaf") {
		codes[tree.symbol] = code;
	} else {
		assignCodes(tree.zero, { bits: code.bits * 2, length: code.length + 1 }, codes);
		assignCodes(tree.one, { bits: code.bits * 2 + 1, length: code.length + 1 }, codes);
	}
}

/** @type {(tokens: Token[], tree: Tree) => number[]} */
function pack(tokens, tree) {
	/** @type {Code[]} */
	const codes = new Array(SYMBOLS).fill({ bits: 0, length: 0 });
	assignCodes(tree, { bits: 0, length: 0 }, codes);
	/** @type {number[]} */
	const packed = [];
	let pending = 0, held = 0;

	/** @type {(bits: number, length: number) => void} */
	function put(bits, length) {
		pending = (pending << length) | bits;
		held += length;
		while (held >= 8) {
			held -= 8;
			packed.push((pending >>> held) & 255);
		}
	}

	for (const token of tokens) {
		const code = codes[symbolOf(token)];
		put(code.bits, code.length);
		if (token.kind === "match") put(token.distance, WINDOW_BITS);
	}
	put(0, 7);
	return packed;
}

/** @type {(packed: number[], tree: Tree, size: number) => Uint8Array} */
function expand(packed, tree, size) {
	let position = 0;
	const nextBit = () => (packed[position >> 3] >> (7 - (position++ & 7))) & 1;
	const text = new Uint8Array(size);
	for (let count = 0; count < size;) {
		let node = tree;
		while (node.kind === "fork") node = nextBit() === 0 ? node.zero : node.one;
		if (node.symbol < 256) {
			text[count++] = node.symbol;
			continue;
		}
		let distance = 0;
		for (let i = 0; i < WINDOW_BITS; i++) distance = distance * 2 + nextBit();
		for (let n = node.symbol - 256 + SHORTEST; n > 0; n--, count++) text[count] = text[count - distance];
	}
	return text;
}

const text = makeText(Number(process.argv[2]));
const tokens = tokenize(text);
const tree = buildTree(tokens);
const packed = pack(tokens, tree);
console.log(`${text.length} bytes, ${tokens.length} tokens, ${packed.length} packed`);
console.log(`checksum ${packed.reduce(mix, 0)}`);
console.log(`restored ${Buffer.compare(expand(packed, tree, text.length), text) === 0}`);
