// @ts-check
"use strict";

/** @typedef {{month: string, region: string, product: string, units: number, price: number, discount?: number}} Sale */
/** @typedef {{name: string, orders: number, units: number, revenue: number, largest: number}} Totals */

const REGIONS = ["north", "south", "east", "west", "coast", "islands", "online"];
const GOODS = ["kettle", "lamp", "chair", "rug", "mirror", "shelf", "clock", "vase"];

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(n: number) => string} */
const twoDigits = (n) => String(n).padStart(2, "0");

/** @type {() => string} */
function makeLine() {
	const date = `2024-${twoDigits(1 + randomBelow(12))}-${twoDigits(1 + randomBelow(28))}`;
	const region = REGIONS[randomBelow(REGIONS.length)];
	const product = `${GOODS[randomBelow(GOODS.length)]}-${randomBelow(250)}`;
	const units = randomBelow(100) === 0 ? "n/a" : String(1 + randomBelow(20));
	const price = `${1 + randomBelow(300)}.${twoDigits(randomBelow(100))}`;
	const discount = randomBelow(4) === 0 ? String(5 + randomBelow(30)) : "";
	return `${date},${region},${product},${units},${price},${discount}`;
}

/** @type {(rows: number) => string} */
function makeCsv(rows) {
	const lines = ["date,region,product,units,price,discount"];
	for (let i = 0; i < rows; i++) lines.push(makeLine());
	return lines.join("\n");
}

/** @type {(line: string) => Sale | null} */
function parseSale(line) {
	const fields = line.split(",");
	if (fields.length !== 6) return null;
	const units = parseInt(fields[3], 10), price = parseFloat(fields[4]);
	if (Number.isNaN(units) || Number.isNaN(price)) return null;
	const discount = fields[5] === "" ? undefined : parseInt(fields[5], 10);
	return { month: fields[0].slice(0, 7), region: fields[1], product: fields[2], units, price, discount };
}

/** @type {(sale: Sale) => number} */
const revenueOf = ({ units, price, discount = 0 }) => units * price * (100 - discount) / 100;

/** @type {(sales: Sale[], nameOf: (sale: Sale) => string) => Totals[]} */
function groupBy(sales, nameOf) {
	/** @type {Map<string, Totals>} */
	const groups = new Map();
	for (const sale of sales) {
		const name = nameOf(sale), revenue = revenueOf(sale);
		let totals = groups.get(name);
		if (totals === undefined) groups.set(name, totals = { name, orders: 0, units: 0, revenue: 0, largest: 0 });
		totals.orders++;
		totals.units += sale.units;
		totals.revenue += revenue;
		totals.largest = Math.max(totals.largest, revenue);
	}
	return [...groups.values()].sort((a, b) => b.revenue - a.revenue || (a.name < b.name ? -1 : 1));
}

/** @type {(row: Totals) => string} */
function formatRow(row) {
	return [
		row.name.padEnd(16),
		String(row.orders).padStart(7),
		String(row.units).padStart(8),
		row.revenue.toFixed(4).padStart(16),
		row.largest.toFixed(4).padStart(10),
	].join(" | ");
}

/** @type {(title: string, rows: Totals[]) => void} */
function report(title, rows) {
	const lines = rows.map(formatRow), table = lines.join("\n");
	let checksum = 0;
	for (let i = 0; i < table.length; i++) checksum = (checksum * 31 + table.charCodeAt(i)) % 1_000_000_007;
	console.log(`by ${title}: ${rows.length} rows, checksum ${checksum}`);
	console.log(lines.slice(0, 2).join("\n"));
}

/** @type {Sale[]} */
const sales = [];
let rejected = 0;
for (const line of makeCsv(Number(process.argv[2])).split("\n").slice(1)) {
	const sale = parseSale(line);
	if (sale === null) rejected++;
	else sales.push(sale);
}
console.log(`${sales.length} sales, ${rejected} rejected`);
report("region", groupBy(sales, (sale) => sale.region));
report("product", groupBy(sales, (sale) => sale.product));
report("month and region", groupBy(sales, (sale) => `${sale.month} ${sale.region}`));
