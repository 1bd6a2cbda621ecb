% Plants and animals on a grid that wraps round, one to a cell. Each day, every one of them acts as its class does.

type Animal = Rabbit | Deer | Wolf;
type Organism = Grass | Bramble | Animal;

let SIDE = 64;
let CELLS = SIDE * SIDE;
let STEPS: int[] = [1, SIDE + 1, SIDE, SIDE - 1, -1, -SIDE - 1, -SIDE, 1 - SIDE];
let NAMES: str[] = ["grass", "bramble", "rabbit", "deer", "wolf"];

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(digest: int, value: int): int => bit_and.(digest * 31 + value, \xff_ffff);

function neighbour(cell: int, direction: int): int =>
	mod.(cell + STEPS.[mod.(direction, 8)], CELLS);

class World {
	private readonly cells: mut (mut Organism?)[] = List.filled.<mut Organism?>(CELLS, null);
	living: mut (mut Organism)[] = [];
	sunlight: float = 0.0;
	births: int = 0;
	meals: int = 0;

	at(cell: int): mut Organism? => this.cells.[cell];

	% A newcomer is lost if its cell is taken.
	mut settle(organism: mut Organism): void {
		if this.cells.[organism.cell] == null then {
			this.cells.[organism.cell] = organism;
			this.living.append.(organism);
			this.births += 1;
		};
	}

	mut bury(organism: mut Organism): void {
		organism.alive = false;
		this.cells.[organism.cell] = null;
	}

	% Animals trample grass, and are stopped by anything else.
	mut move(animal: mut Animal, cell: int): bool {
		let occupant = this.cells.[cell];
		if occupant is <Grass> then {
			this.bury.(occupant);
		} else if occupant != null then {
			return false;
		};
		this.cells.[animal.cell] = null;
		this.cells.[cell] = animal;
		animal.cell = cell;
		return true;
	}

	mut pass_day(day: int): void {
		this.sunlight = 0.75 + abs.(mod.(day, 64) - 32) / 64.0;
		for i from 0 to this.living.count do {
			let organism = this.living.[i];
			if organism.alive then {
				organism.act.(this);
			};
		};
		this.living = this.living.filter.(\(organism) => organism.alive);
	}
}

% Eats the first neighbour that is to the animal's taste, and tells whether there was one.
function forage(animal: mut Animal, world: mut World): bool {
	let start = random_below.(8);
	for direction from start to start + 8 do {
		let other = world.at.(neighbour.(animal.cell, direction));
		if other != null && animal.eats.(other) then {
			animal.energy += other.feed.(world);
			world.meals += 1;
			return true;
		};
	};
	return false;
}

% Takes a step, then starves or leaves a young one behind if the animal's energy calls for it.
function roam(animal: mut Animal, world: mut World, direction: int): bool {
	let home = animal.cell;
	let moved = world.move.(animal, neighbour.(home, direction));
	if animal.energy <= 0.0 then {
		world.bury.(animal);
	} else if moved && animal.is_fertile.() then {
		animal.energy /= 2.0;
		world.settle.(animal.young.(home));
	};
	return moved;
}

class Grass {
	new (public readonly cell: int) {}
	energy: float = 1.0;
	alive: bool = true;

	species(): int => 0;

	mut act(world: mut World): void {
		this.energy += world.sunlight;
		if this.energy > 5.0 then {
			this.energy = 3.0;
			let cell = neighbour.(this.cell, random_below.(8));
			if world.at.(cell) == null then {
				world.settle.(Grass.(cell));
			};
		};
	}

	mut feed(world: mut World): float {
		world.bury.(this);
		return this.energy;
	}
}

class Bramble {
	new (public readonly cell: int) {}
	private age: int = 0;
	berries: int = 0;
	energy: float = 0.0;
	alive: bool = true;

	species(): int => 1;

	mut act(world: mut World): void {
		this.age += 1;
		this.energy += world.sunlight;
		if this.energy > 4.0 then {
			this.energy -= 4.0;
			this.berries = min.(this.berries + 1, 5);
		};
		if this.age > 60 then {
			world.bury.(this);
		} else if mod.(this.age, 30) == 0 then {
			world.settle.(Bramble.(neighbour.(this.cell, random_below.(8))));
		};
	}

	mut feed(_: mut World): float {
		this.berries -= 1;
		return 3.0;
	}
}

class Rabbit {
	new (public cell: int, public energy: float ?= 8.0) {}
	alive: bool = true;

	species(): int => 2;
	eats(other: Organism): bool => other is <Grass>;
	is_fertile(): bool => this.energy > 20.0;
	young(cell: int): mut Rabbit => Rabbit.(cell, this.energy);

	mut act(world: mut World): void {
		this.energy -= 1.0;
		forage.(this, world);
		roam.(this, world, random_below.(8));
	}

	mut feed(world: mut World): float {
		world.bury.(this);
		return 6.0;
	}
}

class Deer {
	new (public cell: int, public energy: float ?= 20.0) {}
	private heading: int = random_below.(8);
	alive: bool = true;

	species(): int => 3;
	eats(other: Organism): bool => other is <Grass> || other is <Bramble> && other.berries > 0;
	is_fertile(): bool => this.energy > 50.0;
	young(cell: int): mut Deer => Deer.(cell, this.energy);

	mut act(world: mut World): void {
		this.energy -= 2.0;
		forage.(this, world);
		if !roam.(this, world, this.heading) then {
			this.heading = random_below.(8);
		};
	}

	mut feed(world: mut World): float {
		world.bury.(this);
		return 14.0;
	}
}

class Wolf {
	new (public cell: int, public energy: float ?= 30.0) {}
	private rest: int = 0;
	alive: bool = true;

	species(): int => 4;
	eats(other: Organism): bool =>
		other is <Rabbit> || other is <Deer> && other.energy < this.energy;
	is_fertile(): bool => this.energy > 60.0;
	young(cell: int): mut Wolf => Wolf.(cell, this.energy);

	mut act(world: mut World): void {
		this.energy -= 1.0;
		if this.rest > 0 then {
			this.rest -= 1;
		} else if forage.(this, world) then {
			this.rest = 2;
		} else {
			roam.(this, world, random_below.(8));
		};
	}

	mut feed(_: mut World): float => 0.0;
}

function random_organism(): mut Organism {
	let cell = random_below.(CELLS);
	return switch random_below.(12) {
		case 0 -> Wolf.(cell)
		case 1 -> Deer.(cell)
		case 2, 3 -> Rabbit.(cell)
		case 4 -> Bramble.(cell)
	} default Grass.(cell);
}

let days = parse_int.(args.0) as <int>;
let world = World.();
for _ from 0 to CELLS / 2 do {
	world.settle.(random_organism.());
};
let census = List.filled.(NAMES.count, 0);
for day from 0 to days do {
	% Strays keep any species from dying out for good.
	for _ from 0 to 6 do {
		world.settle.(random_organism.());
	};
	world.pass_day.(day);
	for organism of world.living do {
		census.[organism.species.()] += 1;
	};
};

let var digest = 0;
for organism of world.living do {
	digest = mix.(digest, organism.cell + int abs.(organism.energy * 64.0));
};
for species from 0 to NAMES.count do {
	print.("""{{ NAMES.[species] }}: {{ census.[species] }} days lived""");
};
print.("""{{ world.births }} births, {{ world.meals }} meals, {{ world.living.count }} alive, digest {{ digest }}""");
