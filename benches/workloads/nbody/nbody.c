#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
	double x, y, z, vx, vy, vz, mass;
} Body;

static double energy(const Body *bodies, int count) {
	double total = 0;
	for (int i = 0; i < count; i++) {
		const Body *a = &bodies[i];
		total += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
		for (int j = i + 1; j < count; j++) {
			const Body *b = &bodies[j];
			double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
			total -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz);
		}
	}
	return total;
}

static void advance(Body *bodies, int count, double dt) {
	for (int i = 0; i < count; i++) {
		Body *a = &bodies[i];
		double vx = a->vx, vy = a->vy, vz = a->vz;
		for (int j = i + 1; j < count; j++) {
			Body *b = &bodies[j];
			double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
			double square = dx * dx + dy * dy + dz * dz;
			double pull = dt / (square * sqrt(square));
			vx -= dx * b->mass * pull;
			vy -= dy * b->mass * pull;
			vz -= dz * b->mass * pull;
			b->vx += dx * a->mass * pull;
			b->vy += dy * a->mass * pull;
			b->vz += dz * a->mass * pull;
		}
		*a = (Body){a->x + dt * vx, a->y + dt * vy, a->z + dt * vz, vx, vy, vz, a->mass};
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	Body bodies[5] = {{.mass = 40.0}};
	for (int i = 1; i < 5; i++) {
		double radius = 5.0 * i;
		bodies[i] = (Body){.x = radius, .z = 0.1 * i, .vy = sqrt(40.0 / radius), .mass = 0.01 / i};
	}
	printf("%.9f\n", energy(bodies, 5));
	for (int steps = atoi(argv[1]); steps > 0; steps--) advance(bodies, 5, 0.01);
	printf("%.9f\n", energy(bodies, 5));
}
