// @ts-check
"use strict";

/** @typedef {Rabbit | Deer | Wolf} Animal */
/** @typedef {Grass | Bramble | Animal} Organism */

const SIDE = 64, CELLS = SIDE * SIDE;
const STEPS = [1, SIDE + 1, SIDE, SIDE - 1, -1, -SIDE - 1, -SIDE, 1 - SIDE];
const NAMES = ["grass", "bramble", "rabbit", "deer", "wolf"];

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(digest: number, value: number) => number} */
const mix = (digest, value) => (digest * 31 + value) & 0xffffff;

/** @type {(cell: number, direction: number) => number} */
const neighbour = (cell, direction) => (cell + STEPS[direction & 7]) & (CELLS - 1);

class World {
	constructor() {
		/** @type {(Organism | null)[]} */
		this.cells = new Array(CELLS).fill(null);
		/** @type {Organism[]} */
		this.living = [];
		this.sunlight = 0;
		this.births = 0;
		this.meals = 0;
	}

	/** @type {(cell: number) => Organism | null} */
	at(cell) { return this.cells[cell]; }

	/** @type {(organism: Organism) => void} */
	settle(organism) {
		if (this.cells[organism.cell] !== null) return;
		this.cells[organism.cell] = organism;
		this.living.push(organism);
		this.births++;
	}

	/** @type {(organism: Organism) => void} */
	bury(organism) {
		organism.alive = false;
		this.cells[organism.cell] = null;
	}

	/** @type {(animal: Animal, cell: number) => boolean} */
	move(animal, cell) {
		const occupant = this.cells[cell];
		if (occupant instanceof Grass) this.bury(occupant);
		else if (occupant !== null) return false;
		this.cells[animal.cell] = null;
		this.cells[cell] = animal;
		animal.cell = cell;
		return true;
	}

	/** @type {(day: number) => void} */
	passDay(day) {
		this.sunlight = 0.75 + Math.abs((day % 64) - 32) / 64;
		for (let i = 0, count = this.living.length; i < count; i++) {
			const organism = this.living[i];
			if (organism.alive) organism.act(this);
		}
		this.living = this.living.filter((organism) => organism.alive);
	}
}

/** @type {(animal: Animal, world: World) => boolean} */
function forage(animal, world) {
	const start = randomBelow(8);
	for (let direction = start; direction < start + 8; direction++) {
		const other = world.at(neighbour(animal.cell, direction));
		if (other !== null && animal.eats(other)) {
			animal.energy += other.feed(world);
			world.meals++;
			return true;
		}
	}
	return false;
}

/** @type {(animal: Animal, world: World, direction: number) => boolean} */
function roam(animal, world, direction) {
	const home = animal.cell, moved = world.move(animal, neighbour(home, direction));
	if (animal.energy <= 0) {
		world.bury(animal);
	} else if (moved && animal.isFertile()) {
		animal.energy /= 2;
		world.settle(animal.young(home));
	}
	return moved;
}

class Grass {
	/** @param {number} cell */
	constructor(cell) {
		this.cell = cell;
		this.energy = 1;
		this.alive = true;
	}

	/** @type {() => number} */
	species() { return 0; }

	/** @type {(world: World) => void} */
	act(world) {
		this.energy += world.sunlight;
		if (this.energy > 5) {
			this.energy = 3;
			const cell = neighbour(this.cell, randomBelow(8));
			if (world.at(cell) === null) world.settle(new Grass(cell));
		}
	}

	/** @type {(world: World) => number} */
	feed(world) {
		world.bury(this);
		return this.energy;
	}
}

class Bramble {
	/** @param {number} cell */
	constructor(cell) {
		this.cell = cell;
		this.energy = 0;
		this.alive = true;
		this.age = 0;
		this.berries = 0;
	}

	/** @type {() => number} */
	species() { return 1; }

	/** @type {(world: World) => void} */
	act(world) {
		this.age++;
		this.energy += world.sunlight;
		if (this.energy > 4) {
			this.energy -= 4;
			this.berries = Math.min(this.berries + 1, 5);
		}
		if (this.age > 60) world.bury(this);
		else if (this.age % 30 === 0) world.settle(new Bramble(neighbour(this.cell, randomBelow(8))));
	}

	/** @type {() => number} */
	feed() {
		this.berries--;
		return 3;
	}
}

class Rabbit {
	/** @param {number} cell @param {number} energy */
	constructor(cell, energy = 8) {
		this.cell = cell;
		this.energy = energy;
		this.alive = true;
	}

	/** @type {() => number} */
	species() { return 2; }

	/** @type {(other: Organism) => boolean} */
	eats(other) { return other instanceof Grass; }

	/** @type {() => boolean} */
	isFertile() { return this.energy > 20; }

	/** @type {(cell: number) => Rabbit} */
	young(cell) { return new Rabbit(cell, this.energy); }

	/** @type {(world: World) => void} */
	act(world) {
		this.energy -= 1;
		forage(this, world);
		roam(this, world, randomBelow(8));
	}

	/** @type {(world: World) => number} */
	feed(world) {
		world.bury(this);
		return 6;
	}
}

class Deer {
	/** @param {number} cell @param {number} energy */
	constructor(cell, energy = 20) {
		this.cell = cell;
		this.energy = energy;
		this.alive = true;
		this.heading = randomBelow(8);
	}

	/** @type {() => number} */
	species() { return 3; }

	/** @type {(other: Organism) => boolean} */
	eats(other) { return other instanceof Grass || (other instanceof Bramble && other.berries > 0); }

	/** @type {() => boolean} */
	isFertile() { return this.energy > 50; }

	/** @type {(cell: number) => Deer} */
	young(cell) { return new Deer(cell, this.energy); }

	/** @type {(world: World) => void} */
	act(world) {
		this.energy -= 2;
		forage(this, world);
		if (!roam(this, world, this.heading)) this.heading = randomBelow(8);
	}

	/** @type {(world: World) => number} */
	feed(world) {
		world.bury(this);
		return 14;
	}
}

class Wolf {
	/** @param {number} cell @param {number} energy */
	constructor(cell, energy = 30) {
		this.cell = cell;
		this.energy = energy;
		this.alive = true;
		this.rest = 0;
	}

	/** @type {() => number} */
	species() { return 4; }

	/** @type {(other: Organism) => boolean} */
	eats(other) { return other instanceof Rabbit || (other instanceof Deer && other.energy < this.energy); }

	/** @type {() => boolean} */
	isFertile() { return this.energy > 60; }

	/** @type {(cell: number) => Wolf} */
	young(cell) { return new Wolf(cell, this.energy); }

	/** @type {(world: World) => void} */
	act(world) {
		this.energy -= 1;
		if (this.rest > 0) this.rest--;
		else if (forage(this, world)) this.rest = 2;
		else roam(this, world, randomBelow(8));
	}

	/** @type {() => number} */
	feed() { return 0; }
}

/** @type {() => Organism} */
function randomOrganism() {
	const cell = randomBelow(CELLS);
	switch (randomBelow(12)) {
		case 0: return new Wolf(cell);
		case 1: return new Deer(cell);
		case 2: case 3: return new Rabbit(cell);
		case 4: return new Bramble(cell);
		default: return new Grass(cell);
	}
}

const days = Number(process.argv[2]);
const world = new World();
for (let i = 0; i < CELLS / 2; i++) world.settle(randomOrganism());
const census = NAMES.map(() => 0);
for (let day = 0; day < days; day++) {
	for (let i = 0; i < 6; i++) world.settle(randomOrganism());
	world.passDay(day);
	for (const organism of world.living) census[organism.species()]++;
}

let digest = 0;
for (const organism of world.living) digest = mix(digest, organism.cell + Math.floor(Math.abs(organism.energy * 64)));
NAMES.forEach((name, species) => console.log(`${name}: ${census[species]} days lived`));
console.log(`${world.births} births, ${world.meals} meals, ${world.living.length} alive, digest ${digest}`);
