// @ts-check
"use strict";

const KEYS = 30000;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(digest: number, value: number) => number} */
const mix = (digest, value) => (digest * 31 + value) & 0xffffff;

/** @type {(node: TreeNode | null) => number} */
const heightOf = (node) => (node === null ? 0 : node.height);
/** @type {(node: TreeNode | null) => number} */
const sizeOf = (node) => (node === null ? 0 : node.size);
/** @type {(node: TreeNode | null) => number} */
const totalOf = (node) => (node === null ? 0 : node.total);

class TreeNode {
	/** @param {number} key @param {number} amount */
	constructor(key, amount) {
		this.key = key;
		this.amount = amount;
		/** @type {TreeNode | null} */
		this.left = null;
		/** @type {TreeNode | null} */
		this.right = null;
		this.height = 1;
		this.size = 1;
		this.total = amount;
	}

	/** @type {() => TreeNode} */
	rebalance() {
		const left = this.left, right = this.right;
		if (left !== null && left.height > heightOf(right) + 1) {
			if (left.lean() > 0) this.left = left.rotateLeft();
			return this.rotateRight();
		}
		if (right !== null && right.height > heightOf(left) + 1) {
			if (right.lean() < 0) this.right = right.rotateRight();
			return this.rotateLeft();
		}
		this.recount();
		return this;
	}

	/** @type {() => TreeNode} */
	first() {
		/** @type {TreeNode} */
		let node = this;
		while (node.left !== null) node = node.left;
		return node;
	}

	/** @type {() => TreeNode | null} */
	withoutFirst() {
		if (this.left === null) return this.right;
		this.left = this.left.withoutFirst();
		return this.rebalance();
	}

	/** @type {() => number} */
	lean() { return heightOf(this.right) - heightOf(this.left); }

	/** @type {() => void} */
	recount() {
		this.height = 1 + Math.max(heightOf(this.left), heightOf(this.right));
		this.size = 1 + sizeOf(this.left) + sizeOf(this.right);
		this.total = this.amount + totalOf(this.left) + totalOf(this.right);
	}

	/** @type {() => TreeNode} */
	rotateLeft() {
		const top = /** @type {TreeNode} */ (this.right);
		this.right = top.left;
		top.left = this;
		this.recount();
		top.recount();
		return top;
	}

	/** @type {() => TreeNode} */
	rotateRight() {
		const top = /** @type {TreeNode} */ (this.left);
		this.left = top.right;
		top.right = this;
		this.recount();
		top.recount();
		return top;
	}
}

class Cursor {
	/** @param {TreeNode | null} root @param {number} low @param {number} high */
	constructor(root, low, high) {
		/** @type {TreeNode[]} */
		this.path = [];
		this.low = low;
		this.high = high;
		this.descend(root);
	}

	/** @type {() => TreeNode | null} */
	next() {
		const node = this.path.pop();
		if (node === undefined || node.key >= this.high) return null;
		this.descend(node.right);
		return node;
	}

	/** @type {(node: TreeNode | null) => void} */
	descend(node) {
		while (node !== null) {
			if (node.key < this.low) {
				node = node.right;
			} else {
				this.path.push(node);
				node = node.left;
			}
		}
	}
}

class Ledger {
	constructor() {
		/** @type {TreeNode | null} */
		this.root = null;
		this.added = 0;
		this.removed = 0;
	}

	/** @type {() => number} */
	size() { return sizeOf(this.root); }

	/** @type {() => number} */
	height() { return heightOf(this.root); }

	/** @type {(low: number, high: number) => Cursor} */
	between(low, high) { return new Cursor(this.root, low, high); }

	/** @type {(low: number, high: number) => number} */
	totalBetween(low, high) { return this.totalBelow(high) - this.totalBelow(low); }

	/** @type {(key: number) => number | undefined} */
	get(key) {
		let node = this.root;
		while (node !== null && node.key !== key) node = key < node.key ? node.left : node.right;
		return node?.amount;
	}

	/** @type {(rank: number) => number | undefined} */
	keyAt(rank) {
		let node = this.root;
		while (node !== null) {
			const before = sizeOf(node.left);
			if (rank === before) return node.key;
			if (rank < before) {
				node = node.left;
			} else {
				rank -= before + 1;
				node = node.right;
			}
		}
		return undefined;
	}

	/** @type {(key: number, amount: number) => void} */
	put(key, amount) { this.root = this.putUnder(this.root, key, amount); }

	/** @type {(key: number) => void} */
	remove(key) { this.root = this.removeUnder(this.root, key); }

	/** @type {(key: number) => number} */
	totalBelow(key) {
		let total = 0, node = this.root;
		while (node !== null) {
			if (node.key < key) {
				total += node.amount + totalOf(node.left);
				node = node.right;
			} else {
				node = node.left;
			}
		}
		return total;
	}

	/** @type {(node: TreeNode | null, key: number, amount: number) => TreeNode} */
	putUnder(node, key, amount) {
		if (node === null) {
			this.added++;
			return new TreeNode(key, amount);
		}
		if (key < node.key) node.left = this.putUnder(node.left, key, amount);
		else if (key > node.key) node.right = this.putUnder(node.right, key, amount);
		else node.amount = amount;
		return node.rebalance();
	}

	/** @type {(node: TreeNode | null, key: number) => TreeNode | null} */
	removeUnder(node, key) {
		if (node === null) return null;
		if (key < node.key) {
			node.left = this.removeUnder(node.left, key);
			return node.rebalance();
		}
		if (key > node.key) {
			node.right = this.removeUnder(node.right, key);
			return node.rebalance();
		}
		this.removed++;
		if (node.right === null) return node.left;
		const heir = node.right.first();
		heir.right = node.right.withoutFirst();
		heir.left = node.left;
		return heir.rebalance();
	}
}

const operations = Number(process.argv[2]);
const ledger = new Ledger();
let found = 0, visited = 0, answers = 0;
for (let step = 0; step < operations; step++) {
	const action = randomBelow(100), key = randomBelow(KEYS);
	if (action < 30) {
		ledger.put(key, randomBelow(500));
	} else if (action < 40) {
		ledger.put((step >> 3) % KEYS, randomBelow(500));
	} else if (action < 65) {
		ledger.remove(key);
	} else if (action < 80) {
		const amount = ledger.get(key);
		if (amount !== undefined) {
			found++;
			answers = mix(answers, amount);
		}
	} else if (action < 90) {
		answers = mix(answers, ledger.totalBetween(key, key + randomBelow(5000)));
	} else if (action < 95) {
		answers = mix(answers, ledger.keyAt(randomBelow(ledger.size() + 1)) ?? KEYS);
	} else {
		const cursor = ledger.between(key, key + randomBelow(80));
		for (let node; (node = cursor.next()) !== null; ) {
			visited++;
			answers = mix(answers, node.key + node.amount);
		}
	}
}

let digest = 0;
const everything = ledger.between(0, KEYS);
for (let node; (node = everything.next()) !== null; ) digest = mix(digest, node.key + node.height);
console.log(`added ${ledger.added}, removed ${ledger.removed}, found ${found}, visited ${visited}`);
console.log(`size ${ledger.size()}, height ${ledger.height()}, total ${ledger.totalBetween(0, KEYS)}`);
console.log(`answers ${answers}, digest ${digest}`);
