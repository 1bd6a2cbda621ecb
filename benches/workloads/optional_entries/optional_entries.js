// @ts-check
"use strict";

/** @typedef {{quantity: number, price: number, discount?: number, shipping?: number, gift?: boolean}} Order */

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {() => Order} */
function makeOrder() {
	const quantity = randomBelow(20) + 1;
	const price = randomBelow(5000);
	switch (randomBelow(4)) {
		case 0: return { quantity, price };
		case 1: return { quantity, price, discount: randomBelow(51) };
		case 2: return { quantity, price, shipping: randomBelow(900) };
		default: return { quantity, price, discount: 10, shipping: 250, gift: true };
	}
}

/** @type {(order: Order, freeFrom: number) => number} */
function cost(order, freeFrom) {
	let cents = order.quantity * order.price;
	if (order.discount !== undefined) cents -= order.quantity * order.discount;
	if (cents < freeFrom) cents += order.shipping ?? 499;
	return order.gift === true ? cents + 150 : cents;
}

/** @type {(orders: Order[], freeFrom: number) => number} */
function totalCost(orders, freeFrom) {
	let total = 0;
	for (const order of orders) total += cost(order, freeFrom);
	return total;
}

const orders = Array.from({ length: 100_000 }, makeOrder);
const passes = Number(process.argv[2]);
let total = 0;
for (let pass = 0; pass < passes; pass++) total += totalCost(orders, pass * 100);
console.log(String(total));
