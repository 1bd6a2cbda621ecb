// @ts-check
"use strict";

const readline = require("node:readline");

/**
 * @typedef {{id: number, region: string, quantity: number, price: number, discount?: number,
 *   customer: {name: string, age?: number}, tags: string[]}} Order
 * @typedef {{orders: number, revenue: number, ages: number, aged: number, tags: number}} Totals
 */

/** @type {Map<string, Totals>} */
const regions = new Map();
const lines = readline.createInterface({ input: process.stdin, crlfDelay: Infinity });
lines.on("line", (line) => {
	/** @type {Order} */
	const order = JSON.parse(line);
	let totals = regions.get(order.region);
	if (totals === undefined) {
		totals = { orders: 0, revenue: 0, ages: 0, aged: 0, tags: 0 };
		regions.set(order.region, totals);
	}
	totals.orders++;
	totals.revenue += order.price * order.quantity * (100 - (order.discount ?? 0)) / 100;
	if (order.customer.age !== undefined) {
		totals.ages += order.customer.age;
		totals.aged++;
	}
	totals.tags += order.tags.length;
});
lines.on("close", () => {
	for (const [region, totals] of regions) {
		const meanAge = Math.floor(totals.ages / Math.max(totals.aged, 1));
		console.log(`${region} ${totals.orders} ${totals.revenue.toFixed(4)} ${meanAge} ${totals.tags}`);
	}
});
