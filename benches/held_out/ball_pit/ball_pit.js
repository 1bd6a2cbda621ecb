// @ts-check
"use strict";

/** @typedef {{x: number, y: number}} Vector */
/** @typedef {{position: Vector, velocity: Vector, radius: number}} Ball */

const BALLS = 1500, CELLS = 40, CELL_SIZE = 5, SIDE = CELLS * CELL_SIZE, STEP = 0.02, BOUNCE = 0.95;
const GRAVITY = { x: 0, y: -2 };

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(low: number, high: number) => number} */
const randomBetween = (low, high) => low + (high - low) * randomBelow(10_007) / 10_007;

/** @type {(a: Vector, b: Vector) => Vector} */
const plus = (a, b) => ({ x: a.x + b.x, y: a.y + b.y });
/** @type {(a: Vector, b: Vector) => Vector} */
const minus = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });
/** @type {(v: Vector, factor: number) => Vector} */
const scaled = (v, factor) => ({ x: v.x * factor, y: v.y * factor });
/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a.x * b.x + a.y * b.y;

/** @type {(ball: Ball) => number} */
const mass = (ball) => ball.radius * ball.radius;

/** @type {() => Ball} */
const makeBall = () => ({
	position: { x: randomBetween(0, SIDE), y: randomBetween(0, SIDE) },
	velocity: { x: randomBetween(-20, 20), y: randomBetween(-20, 20) },
	radius: randomBetween(0.8, 2.4),
});

/** @type {(place: number, speed: number, radius: number) => number} */
const rebound = (place, speed, radius) => (place < radius ? Math.abs(speed) : place > SIDE - radius ? -Math.abs(speed) : speed);

/** @type {(place: number, radius: number) => number} */
const confine = (place, radius) => Math.max(radius, Math.min(place, SIDE - radius));

/** @type {(ball: Ball) => void} */
function advance({ position, velocity, radius }) {
	const speed = plus(velocity, scaled(GRAVITY, STEP));
	const place = plus(position, scaled(speed, STEP));
	velocity.x = rebound(place.x, speed.x, radius);
	velocity.y = rebound(place.y, speed.y, radius);
	position.x = confine(place.x, radius);
	position.y = confine(place.y, radius);
}

/** @type {(a: Ball, b: Ball) => boolean} */
function collide(a, b) {
	const gap = minus(b.position, a.position), reach = a.radius + b.radius, squared = dot(gap, gap);
	if (squared >= reach * reach || squared === 0) return false;
	const normal = scaled(gap, 1 / Math.sqrt(squared));
	const closing = dot(minus(a.velocity, b.velocity), normal);
	if (closing <= 0) return false;
	const impulse = (1 + BOUNCE) * closing / (mass(a) + mass(b));
	a.velocity = minus(a.velocity, scaled(normal, impulse * mass(b)));
	b.velocity = plus(b.velocity, scaled(normal, impulse * mass(a)));
	return true;
}

/** @type {(balls: Ball[], grid: Ball[][]) => number} */
function resolveHits(balls, grid) {
	for (const cell of grid) cell.length = 0;
	let hits = 0;
	for (const ball of balls) {
		const column = Math.floor(ball.position.x / CELL_SIZE), row = Math.floor(ball.position.y / CELL_SIZE);
		for (let r = Math.max(row - 1, 0); r < Math.min(row + 2, CELLS); r++) {
			for (let c = Math.max(column - 1, 0); c < Math.min(column + 2, CELLS); c++) {
				for (const other of grid[r * CELLS + c]) if (collide(ball, other)) hits++;
			}
		}
		grid[row * CELLS + column].push(ball);
	}
	return hits;
}

const balls = Array.from({ length: BALLS }, makeBall);
/** @type {Ball[][]} */
const grid = Array.from({ length: CELLS * CELLS }, () => []);

let hits = 0;
for (let frames = Number(process.argv[2]); frames > 0; frames--) {
	balls.forEach(advance);
	hits += resolveHits(balls, grid);
}
const energy = balls.reduce((sum, ball) => sum + mass(ball) * dot(ball.velocity, ball.velocity) / 2, 0);
const centre = scaled(balls.reduce((sum, ball) => plus(sum, ball.position), { x: 0, y: 0 }), 1 / BALLS);
console.log(`hits ${hits}, energy ${energy.toFixed(3)}`);
console.log(`centre ${centre.x.toFixed(6)}, ${centre.y.toFixed(6)}`);
