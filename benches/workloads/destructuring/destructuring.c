#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
	int x, y, z;
} Point;

typedef struct {
	Point step;
	int stride, drift;
	bool has_z, has_stride, has_drift;
} Move;

static Move make_move(int i) {
	switch (i % 4) {
	case 0: return (Move){.step = {i % 7, i % 5, 0}};
	case 1: return (Move){.step = {i % 3, i % 11, 2}, .has_z = true, .stride = 3, .has_stride = true};
	case 2: return (Move){.step = {1, i % 13, 0}, .drift = i % 9, .has_drift = true};
	default: return (Move){{i % 17, 4, i % 6}, 2, 5, true, true, true};
	}
}

static Point apply(Point at, const Move *move) {
	int dx = move->step.x, dy = move->step.y, dz = move->has_z ? move->step.z : 1;
	int stride = move->has_stride ? move->stride : 1;
	int drift = move->has_drift ? move->drift : stride * 2;
	return (Point){(at.y + dx * stride) & 0xffff, (at.z + dy * stride + drift) & 0xffff, (at.x + dz) & 0xffff};
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	static Move moves[1000];
	for (int i = 0; i < 1000; i++) moves[i] = make_move(i);
	Point position = {0, 0, 0};
	long long total = 0;
	for (int laps = atoi(argv[1]); laps > 0; laps--) {
		for (int i = 0; i < 1000; i++) position = apply(position, &moves[i]);
		total += position.x + position.y + position.z;
	}
	printf("%lld\n", total);
}
