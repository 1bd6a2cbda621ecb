// @ts-check
"use strict";

/** @typedef {{viewer: number, film: number, stars: number}} Rating */
/** @typedef {{mean: number, viewers: number[][], films: number[][]}} Model */
/** @typedef {{film: number, score: number}} Choice */

const FILMS = 601, TRAITS = 12, EPOCHS = 12;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {(viewers: number) => Rating[]} */
function makeRatings(viewers) {
	return Array.from({ length: viewers * 40 }, () => {
		const viewer = randomBelow(viewers), film = randomBelow(1 + randomBelow(FILMS));
		const liking = 4 - Math.abs(viewer % 5 - film % 5) + randomBelow(3);
		return { viewer, film, stars: Math.max(1, Math.min(liking, 5)) };
	});
}

/** @type {(count: number) => number[][]} */
function makeProfiles(count) {
	return Array.from({ length: count }, () => Array.from({ length: TRAITS }, () => (randomBelow(201) - 100) / 500));
}

/** @type {<T>(items: T[], measure: (item: T) => number) => number} */
const average = (items, measure) => items.reduce((sum, item) => sum + measure(item), 0) / items.length;

/** @type {(a: number[], b: number[]) => number} */
function dot(a, b) {
	let sum = 0;
	for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
	return sum;
}

/** @type {(model: Model, viewer: number, film: number) => number} */
const predict = (model, viewer, film) => model.mean + dot(model.viewers[viewer], model.films[film]);

/** @type {(model: Model, rating: Rating) => number} */
const miss = (model, rating) => rating.stars - predict(model, rating.viewer, rating.film);

/** @type {(model: Model, rating: Rating, rate: number, decay?: number) => void} */
function learn(model, rating, rate, decay = 0.05) {
	const error = miss(model, rating), taste = model.viewers[rating.viewer], appeal = model.films[rating.film];
	for (let i = 0; i < TRAITS; i++) {
		const t = taste[i], a = appeal[i];
		taste[i] += rate * (error * a - decay * t);
		appeal[i] += rate * (error * t - decay * a);
	}
}

/** @type {<T>(items: T[]) => void} */
function shuffle(items) {
	for (let i = items.length - 1; i > 0; i--) {
		const j = randomBelow(i + 1);
		[items[i], items[j]] = [items[j], items[i]];
	}
}

/** @type {(model: Model, viewer: number, seen: Set<number>) => Choice[]} */
function bestUnseen(model, viewer, seen) {
	/** @type {Choice[]} */
	const picks = [];
	for (let film = 0; film < FILMS; film++) {
		if (seen.has(film)) continue;
		const score = predict(model, viewer, film);
		let place = picks.length;
		while (place > 0 && picks[place - 1].score < score) place--;
		if (place < 5) {
			picks.splice(place, 0, { film, score });
			if (picks.length > 5) picks.pop();
		}
	}
	return picks;
}

const viewers = Number(process.argv[2]);
const ratings = makeRatings(viewers);
const testing = ratings.slice(0, ratings.length / 10), training = ratings.slice(ratings.length / 10);
const model = {
	mean: average(training, (rating) => rating.stars),
	viewers: makeProfiles(viewers),
	films: makeProfiles(FILMS),
};

for (let epoch = 1; epoch <= EPOCHS; epoch++) {
	shuffle(training);
	for (const rating of training) learn(model, rating, 0.2 / (epoch + 4));
	if (epoch % 4 === 0) {
		const error = average(testing, (rating) => Math.abs(miss(model, rating)));
		console.log(`epoch ${epoch}: mean error ${error.toFixed(6)}`);
	}
}

/** @type {Set<number>[]} */
const seen = Array.from({ length: viewers }, () => new Set());
for (const { viewer, film } of ratings) seen[viewer].add(film);
let checksum = 0;
for (let viewer = 0; viewer < viewers; viewer++) {
	for (const pick of bestUnseen(model, viewer, seen[viewer])) checksum = mix(checksum, pick.film);
}
console.log(`picks ${checksum}`);
