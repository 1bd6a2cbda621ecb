// @ts-check
"use strict";

/** @typedef {"buy" | "sell"} Side */
/** @typedef {{id: number, trader: number, side: Side, quantity: number, limit?: number}} Order */
/** @typedef {{id: number, trader: number, quantity: number}} Resting */
/** @typedef {{price: number, queue: Resting[]}} Level */

const TRADERS = 500;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {Level[]} */
const bids = [];
/** @type {Level[]} */
const asks = [];
/** @type {Map<number, {side: Side, price: number}>} */
const openOrders = new Map();
const accounts = Array.from({ length: TRADERS }, () => ({ cash: 0, shares: 0 }));
let trades = 0, cancelled = 0;

/** @type {(side: Side) => Level[]} */
const levelsOf = (side) => (side === "buy" ? bids : asks);

/** @type {(side: Side, a: number, b: number) => boolean} */
const better = (side, a, b) => (side === "buy" ? a > b : a < b);

/** @type {(side: Side, price: number) => number} */
function locate(side, price) {
	const levels = levelsOf(side);
	let i = levels.length;
	while (i > 0 && !better(side, price, levels[i - 1].price)) i--;
	return i;
}

/** @type {(trader: number, shares: number, price: number) => void} */
function settle(trader, shares, price) {
	accounts[trader].cash -= shares * price;
	accounts[trader].shares += shares;
}

/** @type {(side: Side, price: number, order: Resting) => void} */
function rest(side, price, order) {
	const levels = levelsOf(side), i = locate(side, price);
	if (i === levels.length || levels[i].price !== price) levels.splice(i, 0, { price, queue: [] });
	levels[i].queue.push(order);
	openOrders.set(order.id, { side, price });
}

/** @type {(order: Order) => void} */
function submit({ id, trader, side, quantity, limit }) {
	const opposite = levelsOf(side === "buy" ? "sell" : "buy");
	let wanted = quantity;
	while (wanted > 0 && opposite.length > 0) {
		const { price, queue } = opposite[opposite.length - 1];
		if (limit !== undefined && better(side, price, limit)) break;
		const oldest = queue[0], filled = Math.min(wanted, oldest.quantity);
		const bought = side === "buy" ? filled : -filled;
		settle(trader, bought, price);
		settle(oldest.trader, -bought, price);
		trades++;
		wanted -= filled;
		oldest.quantity -= filled;
		if (oldest.quantity === 0) {
			queue.shift();
			openOrders.delete(oldest.id);
			if (queue.length === 0) opposite.pop();
		}
	}
	if (wanted > 0 && limit !== undefined) rest(side, limit, { id, trader, quantity: wanted });
}

/** @type {(id: number) => void} */
function cancel(id) {
	const found = openOrders.get(id);
	if (found === undefined) return;
	const levels = levelsOf(found.side), i = locate(found.side, found.price), queue = levels[i].queue;
	queue.splice(queue.findIndex((order) => order.id === id), 1);
	if (queue.length === 0) levels.splice(i, 1);
	openOrders.delete(id);
	cancelled++;
}

const orders = Number(process.argv[2]);
let fair = 10_000;
for (let id = 0; id < orders; id++) {
	if (randomBelow(7) === 0) fair += randomBelow(3) - 1;
	const side = randomBelow(101) < 50 ? "buy" : "sell";
	const trader = randomBelow(TRADERS), quantity = 1 + randomBelow(99);
	if (randomBelow(11) === 0) {
		submit({ id, trader, side, quantity });
	} else {
		const margin = randomBelow(25) - 4;
		submit({ id, trader, side, quantity, limit: side === "buy" ? fair - margin : fair + margin });
	}
	if (randomBelow(5) === 0) cancel(id - randomBelow(100));
	cancel(id - 1000);
}
const checksum = accounts.reduce((sum, { cash, shares }) => mix(mix(sum, Math.abs(cash)), Math.abs(shares)), 0);
console.log(`trades ${trades}, cancelled ${cancelled}, open ${openOrders.size}`);
console.log(`levels ${bids.length} and ${asks.length}, accounts ${checksum}`);
