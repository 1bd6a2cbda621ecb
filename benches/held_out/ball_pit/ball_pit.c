#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define LIST(T) struct { T *items; int count, capacity; }
#define PUSH(list, ...) do { \
	if ((list).count == (list).capacity) { \
		(list).capacity = (list).capacity ? (list).capacity * 2 : 4; \
		(list).items = realloc((list).items, (list).capacity * sizeof *(list).items); \
	} \
	(list).items[(list).count++] = (__VA_ARGS__); \
} while (0)

typedef struct { double x, y; } Vector;
typedef struct { Vector position, velocity; double radius; } Ball;
typedef LIST(int) Cell;

enum { BALLS = 1500, CELLS = 40 };
static const double CELL_SIZE = 5, SIDE = CELLS * 5, STEP = 0.02, BOUNCE = 0.95;
static const Vector GRAVITY = {0, -2};

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static double random_between(double low, double high) { return low + (high - low) * random_below(10007) / 10007; }

static Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y}; }
static Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y}; }
static Vector scaled(Vector v, double factor) { return (Vector){v.x * factor, v.y * factor}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }

static double mass(const Ball *ball) { return ball->radius * ball->radius; }

static Ball make_ball(void) {
	Ball ball;
	ball.position.x = random_between(0, SIDE);
	ball.position.y = random_between(0, SIDE);
	ball.velocity.x = random_between(-20, 20);
	ball.velocity.y = random_between(-20, 20);
	ball.radius = random_between(0.8, 2.4);
	return ball;
}

static void rebound(double *place, double *speed, double radius) {
	if (*place < radius) *place = radius, *speed = fabs(*speed);
	else if (*place > SIDE - radius) *place = SIDE - radius, *speed = -fabs(*speed);
}

static void advance(Ball *ball) {
	ball->velocity = plus(ball->velocity, scaled(GRAVITY, STEP));
	ball->position = plus(ball->position, scaled(ball->velocity, STEP));
	rebound(&ball->position.x, &ball->velocity.x, ball->radius);
	rebound(&ball->position.y, &ball->velocity.y, ball->radius);
}

static bool collide(Ball *a, Ball *b) {
	Vector gap = minus(b->position, a->position);
	double reach = a->radius + b->radius, squared = dot(gap, gap);
	if (squared >= reach * reach || squared == 0) return false;
	Vector normal = scaled(gap, 1 / sqrt(squared));
	double closing = dot(minus(a->velocity, b->velocity), normal);
	if (closing <= 0) return false;
	double impulse = (1 + BOUNCE) * closing / (mass(a) + mass(b));
	a->velocity = minus(a->velocity, scaled(normal, impulse * mass(b)));
	b->velocity = plus(b->velocity, scaled(normal, impulse * mass(a)));
	return true;
}

static int resolve_hits(Ball *balls, Cell *grid) {
	for (int i = 0; i < CELLS * CELLS; i++) grid[i].count = 0;
	int hits = 0;
	for (int i = 0; i < BALLS; i++) {
		int column = balls[i].position.x / CELL_SIZE, row = balls[i].position.y / CELL_SIZE;
		for (int r = row > 0 ? row - 1 : 0; r < row + 2 && r < CELLS; r++) {
			for (int c = column > 0 ? column - 1 : 0; c < column + 2 && c < CELLS; c++) {
				const Cell *cell = &grid[r * CELLS + c];
				for (int k = 0; k < cell->count; k++) hits += collide(&balls[i], &balls[cell->items[k]]);
			}
		}
		PUSH(grid[row * CELLS + column], i);
	}
	return hits;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	static Ball balls[BALLS];
	static Cell grid[CELLS * CELLS];
	for (int i = 0; i < BALLS; i++) balls[i] = make_ball();

	long hits = 0;
	for (int frames = atoi(argv[1]); frames > 0; frames--) {
		for (int i = 0; i < BALLS; i++) advance(&balls[i]);
		hits += resolve_hits(balls, grid);
	}
	double energy = 0;
	Vector centre = {0, 0};
	for (int i = 0; i < BALLS; i++) {
		energy += mass(&balls[i]) * dot(balls[i].velocity, balls[i].velocity) / 2;
		centre = plus(centre, balls[i].position);
	}
	centre = scaled(centre, 1.0 / BALLS);
	printf("hits %ld, energy %.3f\ncentre %.6f, %.6f\n", hits, energy, centre.x, centre.y);
}
