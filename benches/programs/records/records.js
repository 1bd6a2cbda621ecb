// @ts-check
"use strict";

/**
 * @typedef {{id: number, surname: string, given: string, city: string, age: number, salary: number}} Person
 * @typedef {{city: string, staff: number, payroll: number, median: number}} Summary
 */

const SYLLABLES = "an ber cor da el fin gar hol is jo ka lin mor ne os per".split(" ");

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(choices: string[]) => string} */
const pick = (choices) => choices[randomBelow(choices.length)];

/** @type {(syllables: number) => string} */
function randomName(syllables) {
	let name = "";
	for (let i = 0; i < syllables; i++) name += pick(SYLLABLES);
	return name[0].toUpperCase() + name.slice(1);
}

/** @type {(id: number) => Person} */
const hire = (id) => ({
	id,
	surname: randomName(2 + randomBelow(3)),
	given: randomName(2),
	city: randomName(2),
	age: 18 + randomBelow(50),
	salary: 20_000 + 100 * randomBelow(900),
});

/** @type {(a: string, b: string) => number} */
const compareText = (a, b) => a < b ? -1 : a > b ? 1 : 0;

/** @type {(a: Person, b: Person) => number} */
const byName = (a, b) => compareText(a.surname, b.surname) || compareText(a.given, b.given) || a.id - b.id;

/** @type {(a: Person, b: Person) => number} */
const bySeniority = (a, b) => b.age - a.age || b.salary - a.salary || a.id - b.id;

/** @type {(people: Person[]) => number} */
const orderDigest = (people) => people.reduce((hash, person) => (hash * 31 + person.id) % 1_000_003, 0);

/** @type {(people: Person[]) => Map<string, Person[]>} */
function groupByCity(people) {
	const groups = new Map();
	for (const person of people) {
		if (!groups.has(person.city)) groups.set(person.city, []);
		groups.get(person.city).push(person);
	}
	return groups;
}

/** @type {(city: string, people: Person[]) => Summary} */
function summarise(city, people) {
	const salaries = people.map((person) => person.salary).sort((a, b) => a - b);
	const payroll = salaries.reduce((sum, salary) => sum + salary, 0);
	return { city, staff: people.length, payroll, median: salaries[salaries.length >> 1] };
}

/** @type {(people: Person[]) => [string, number]} */
function commonestSurname(people) {
	/** @type {Map<string, number>} */
	const counts = new Map();
	/** @type {[string, number]} */
	let best = ["", 0];
	for (const { surname } of people) {
		const count = (counts.get(surname) ?? 0) + 1;
		counts.set(surname, count);
		if (count > best[1]) best = [surname, count];
	}
	return best;
}

const staff = Array.from({ length: Number(process.argv[2]) }, (_, id) => hire(id));

console.log(`by name: ${orderDigest(staff.sort(byName))}`);
console.log(`by seniority: ${orderDigest(staff.sort(bySeniority))}`);

const summaries = Array.from(groupByCity(staff), ([city, people]) => summarise(city, people));
summaries.sort((a, b) => b.payroll - a.payroll || compareText(a.city, b.city));
for (const summary of summaries.slice(0, 3)) {
	console.log(`${summary.city}: ${summary.staff} earn ${summary.payroll}, median ${summary.median}`);
}
const [surname, count] = commonestSurname(staff);
console.log(`${count} are called ${surname}`);
