// @ts-check
"use strict";

/** @typedef {{key: number, balance: number, height: number, left: Tree, right: Tree}} Branch */
/** @typedef {Branch | null} Tree */

const KEPT_VERSIONS = 32;
const BATCH = 100;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {(tree: Tree) => number} */
const height = (tree) => (tree === null ? 0 : tree.height);

/** @type {(key: number, balance: number, left: Tree, right: Tree) => Branch} */
function node(key, balance, left, right) {
	return { key, balance, height: 1 + Math.max(height(left), height(right)), left, right };
}

/** @type {(top: Branch, left: Tree, right: Tree) => Branch} */
const withChildren = (top, left, right) => node(top.key, top.balance, left, right);

/** @type {(top: Branch, left: Tree, right: Tree) => Branch} */
function rebalanced(top, left, right) {
	if (left !== null && left.height > height(right) + 1) {
		const inner = left.right;
		if (inner !== null && inner.height > height(left.left)) {
			return withChildren(inner, withChildren(left, left.left, inner.left), withChildren(top, inner.right, right));
		}
		return withChildren(left, left.left, withChildren(top, inner, right));
	}
	if (right !== null && right.height > height(left) + 1) {
		const inner = right.left;
		if (inner !== null && inner.height > height(right.right)) {
			return withChildren(inner, withChildren(top, left, inner.left), withChildren(right, inner.right, right.right));
		}
		return withChildren(right, withChildren(top, left, inner), right.right);
	}
	return withChildren(top, left, right);
}

/** @type {(tree: Tree, key: number, amount: number) => Branch} */
function deposit(tree, key, amount) {
	if (tree === null) return node(key, amount, null, null);
	if (key < tree.key) return rebalanced(tree, deposit(tree.left, key, amount), tree.right);
	if (key > tree.key) return rebalanced(tree, tree.left, deposit(tree.right, key, amount));
	return node(key, tree.balance + amount, tree.left, tree.right);
}

/** @type {(tree: Tree, key: number) => number | null} */
function balanceOf(tree, key) {
	while (tree !== null) {
		if (key === tree.key) return tree.balance;
		tree = key < tree.key ? tree.left : tree.right;
	}
	return null;
}

/** @type {(low: number, high: number) => Tree} */
function openAccounts(low, high) {
	if (low >= high) return null;
	const middle = (low + high) >> 1;
	const left = openAccounts(low, middle);
	const right = openAccounts(middle + 1, high);
	return node(middle * 4, randomBelow(1000), left, right);
}

/** @type {(tree: Tree) => number} */
const total = (tree) => (tree === null ? 0 : total(tree.left) + tree.balance + total(tree.right));

const accounts = Number(process.argv[2]);
let current = openAccounts(0, accounts);
/** @type {Tree[]} */
const versions = new Array(KEPT_VERSIONS).fill(current);
let found = 0, checksum = 0;
for (let batch = 0; batch < Math.floor(accounts / 4000); batch++) {
	const branch = randomBelow(accounts * 4);
	for (let i = 0; i < BATCH; i++) current = deposit(current, branch + randomBelow(400), randomBelow(1000));
	versions[batch % KEPT_VERSIONS] = current;
	const audited = versions[randomBelow(KEPT_VERSIONS)];
	for (let i = 0; i < BATCH / 4; i++) {
		const balance = balanceOf(audited, randomBelow(accounts * 4));
		if (balance !== null) {
			found++;
			checksum = mix(checksum, balance);
		}
	}
}
console.log(`height ${height(current)}, total ${total(current)}`);
console.log(`found ${found}, checksum ${checksum}`);
