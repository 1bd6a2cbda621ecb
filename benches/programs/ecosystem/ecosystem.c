#include <math.h>

#include "../support.h"

enum { SIDE = 64, CELLS = SIDE * SIDE };
static const int STEPS[] = {1, SIDE + 1, SIDE, SIDE - 1, -1, -SIDE - 1, -SIDE, 1 - SIDE};
static const char *const NAMES[] = {"grass", "bramble", "rabbit", "deer", "wolf"};

static int mix(int digest, int value) { return (digest * 31 + value) & 0xffffff; }
static int neighbour(int cell, int direction) { return (cell + STEPS[direction & 7]) & (CELLS - 1); }

typedef enum { GRASS, BRAMBLE, RABBIT, DEER, WOLF } Species;
typedef struct {
	Species species;
	int cell;
	double energy;
	bool alive;
	union {
		struct { int age, berries; };
		int heading;
		int rest;
	};
} Organism;
typedef struct {
	Organism *cells[CELLS];
	LIST(Organism *) living;
	double sunlight;
	int births, meals;
} World;

static Organism *organism_new(Species species, int cell, double energy) {
	Organism *organism = malloc(sizeof *organism);
	*organism = (Organism){.species = species, .cell = cell, .energy = energy, .alive = true};
	if (species == DEER) organism->heading = random_below(8);
	return organism;
}

static void settle(World *world, Organism *organism) {
	if (world->cells[organism->cell]) {
		free(organism);
		return;
	}
	world->cells[organism->cell] = organism;
	APPEND(world->living, organism);
	world->births++;
}

static void bury(World *world, Organism *organism) {
	organism->alive = false;
	world->cells[organism->cell] = NULL;
}

static bool move(World *world, Organism *animal, int cell) {
	Organism *occupant = world->cells[cell];
	if (occupant) {
		if (occupant->species != GRASS) return false;
		bury(world, occupant);
	}
	world->cells[animal->cell] = NULL;
	world->cells[cell] = animal;
	animal->cell = cell;
	return true;
}

static bool eats(const Organism *animal, const Organism *other) {
	switch (animal->species) {
	case RABBIT: return other->species == GRASS;
	case DEER: return other->species == GRASS || (other->species == BRAMBLE && other->berries > 0);
	case WOLF: return other->species == RABBIT || (other->species == DEER && other->energy < animal->energy);
	default: return false;
	}
}

static bool is_fertile(const Organism *animal) {
	switch (animal->species) {
	case RABBIT: return animal->energy > 20;
	case DEER: return animal->energy > 50;
	case WOLF: return animal->energy > 60;
	default: return false;
	}
}

static double feed(Organism *organism, World *world) {
	switch (organism->species) {
	case GRASS: bury(world, organism); return organism->energy;
	case BRAMBLE: organism->berries--; return 3;
	case RABBIT: bury(world, organism); return 6;
	case DEER: bury(world, organism); return 14;
	default: return 0;
	}
}

static bool forage(Organism *animal, World *world) {
	int start = random_below(8);
	for (int direction = start; direction < start + 8; direction++) {
		Organism *other = world->cells[neighbour(animal->cell, direction)];
		if (other && eats(animal, other)) {
			animal->energy += feed(other, world);
			world->meals++;
			return true;
		}
	}
	return false;
}

static bool roam(Organism *animal, World *world, int direction) {
	int home = animal->cell;
	bool moved = move(world, animal, neighbour(home, direction));
	if (animal->energy <= 0) {
		bury(world, animal);
	} else if (moved && is_fertile(animal)) {
		animal->energy /= 2;
		settle(world, organism_new(animal->species, home, animal->energy));
	}
	return moved;
}

static void grass_act(Organism *grass, World *world) {
	grass->energy += world->sunlight;
	if (grass->energy > 5) {
		grass->energy = 3;
		int cell = neighbour(grass->cell, random_below(8));
		if (!world->cells[cell]) settle(world, organism_new(GRASS, cell, 1));
	}
}

static void bramble_act(Organism *bramble, World *world) {
	bramble->age++;
	bramble->energy += world->sunlight;
	if (bramble->energy > 4) {
		bramble->energy -= 4;
		if (bramble->berries < 5) bramble->berries++;
	}
	if (bramble->age > 60) bury(world, bramble);
	else if (bramble->age % 30 == 0) settle(world, organism_new(BRAMBLE, neighbour(bramble->cell, random_below(8)), 0));
}

static void rabbit_act(Organism *rabbit, World *world) {
	rabbit->energy -= 1;
	forage(rabbit, world);
	roam(rabbit, world, random_below(8));
}

static void deer_act(Organism *deer, World *world) {
	deer->energy -= 2;
	forage(deer, world);
	if (!roam(deer, world, deer->heading)) deer->heading = random_below(8);
}

static void wolf_act(Organism *wolf, World *world) {
	wolf->energy -= 1;
	if (wolf->rest > 0) wolf->rest--;
	else if (forage(wolf, world)) wolf->rest = 2;
	else roam(wolf, world, random_below(8));
}

static void act(Organism *organism, World *world) {
	switch (organism->species) {
	case GRASS: grass_act(organism, world); break;
	case BRAMBLE: bramble_act(organism, world); break;
	case RABBIT: rabbit_act(organism, world); break;
	case DEER: deer_act(organism, world); break;
	case WOLF: wolf_act(organism, world); break;
	}
}

static void pass_day(World *world, int day) {
	world->sunlight = 0.75 + abs(day % 64 - 32) / 64.0;
	for (int i = 0, count = world->living.count; i < count; i++) {
		Organism *organism = world->living.items[i];
		if (organism->alive) act(organism, world);
	}
	int kept = 0;
	for (int i = 0; i < world->living.count; i++) {
		Organism *organism = world->living.items[i];
		if (organism->alive) world->living.items[kept++] = organism;
		else free(organism);
	}
	world->living.count = kept;
}

static Organism *random_organism(void) {
	int cell = random_below(CELLS);
	switch (random_below(12)) {
	case 0: return organism_new(WOLF, cell, 30);
	case 1: return organism_new(DEER, cell, 20);
	case 2: case 3: return organism_new(RABBIT, cell, 8);
	case 4: return organism_new(BRAMBLE, cell, 0);
	default: return organism_new(GRASS, cell, 1);
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int days = atoi(argv[1]), census[COUNT(NAMES)] = {0};
	World *world = calloc(1, sizeof *world);
	for (int i = 0; i < CELLS / 2; i++) settle(world, random_organism());
	for (int day = 0; day < days; day++) {
		for (int i = 0; i < 6; i++) settle(world, random_organism());
		pass_day(world, day);
		for (int i = 0; i < world->living.count; i++) census[world->living.items[i]->species]++;
	}

	int digest = 0;
	for (int i = 0; i < world->living.count; i++) {
		const Organism *organism = world->living.items[i];
		digest = mix(digest, organism->cell + (int)fabs(organism->energy * 64));
	}
	for (int species = 0; species < COUNT(NAMES); species++) printf("%s: %d days lived\n", NAMES[species], census[species]);
	printf("%d births, %d meals, %d alive, digest %d\n", world->births, world->meals, world->living.count, digest);
}
