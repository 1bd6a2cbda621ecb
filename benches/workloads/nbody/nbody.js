// @ts-check
"use strict";

/** @typedef {{x: number, y: number, z: number, vx: number, vy: number, vz: number, mass: number}} Body */

/** @type {(bodies: Body[]) => number} */
function energy(bodies) {
	let total = 0;
	for (let i = 0; i < bodies.length; i++) {
		const a = bodies[i];
		total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
		for (let j = i + 1; j < bodies.length; j++) {
			const b = bodies[j];
			const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
			total -= a.mass * b.mass / Math.sqrt(dx * dx + dy * dy + dz * dz);
		}
	}
	return total;
}

/** @type {(bodies: Body[], dt: number) => void} */
function advance(bodies, dt) {
	for (let i = 0; i < bodies.length; i++) {
		const a = bodies[i];
		let { vx, vy, vz } = a;
		for (let j = i + 1; j < bodies.length; j++) {
			const b = bodies[j];
			const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
			const square = dx * dx + dy * dy + dz * dz;
			const pull = dt / (square * Math.sqrt(square));
			vx -= dx * b.mass * pull;
			vy -= dy * b.mass * pull;
			vz -= dz * b.mass * pull;
			b.vx += dx * a.mass * pull;
			b.vy += dy * a.mass * pull;
			b.vz += dz * a.mass * pull;
		}
		a.vx = vx;
		a.vy = vy;
		a.vz = vz;
		a.x += dt * vx;
		a.y += dt * vy;
		a.z += dt * vz;
	}
}

/** @type {Body[]} */
const bodies = [{ x: 0, y: 0, z: 0, vx: 0, vy: 0, vz: 0, mass: 40 }];
for (let i = 1; i < 5; i++) {
	const radius = 5 * i;
	bodies.push({ x: radius, y: 0, z: 0.1 * i, vx: 0, vy: Math.sqrt(40 / radius), vz: 0, mass: 0.01 / i });
}
console.log(energy(bodies).toFixed(9));
for (let steps = Number(process.argv[2]); steps > 0; steps--) advance(bodies, 0.01);
console.log(energy(bodies).toFixed(9));
