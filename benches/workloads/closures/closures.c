#include <stdio.h>
#include <stdlib.h>

/* A closure is a function and what it captured. */
typedef struct Stage {
	int (*call)(const struct Stage *, int);
	int captured;
	const struct Stage *first, *second;
} Stage;

static int add(const Stage *self, int x) { return x + self->captured; }
static int scale(const Stage *self, int x) { return x * self->captured % 10007; }
static int above(const Stage *self, int x) { return x > self->captured; }
static int chain(const Stage *self, int x) {
	return self->second->call(self->second, self->first->call(self->first, x));
}
static int plus(int so_far, int x) { return so_far + x; }

static int *map(const int *items, int count, const Stage *stage) {
	int *mapped = malloc(count * sizeof *mapped);
	for (int i = 0; i < count; i++) mapped[i] = stage->call(stage, items[i]);
	return mapped;
}

static int *filter(const int *items, int *count, const Stage *test) {
	int *kept = malloc(*count * sizeof *kept), length = 0;
	for (int i = 0; i < *count; i++)
		if (test->call(test, items[i])) kept[length++] = items[i];
	*count = length;
	return kept;
}

static int fold(const int *items, int count, int so_far, int (*step)(int, int)) {
	for (int i = 0; i < count; i++) so_far = step(so_far, items[i]);
	return so_far;
}

static int next(int *count) { return ++*count; }

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int numbers[1000], counter = 0, total = 0;
	for (int i = 0; i < 1000; i++) numbers[i] = i;
	for (int rounds = atoi(argv[1]); rounds > 0; rounds--) {
		int turn = next(&counter), count = 1000;
		Stage shift = {.call = add, .captured = turn}, seven = {.call = add, .captured = 7};
		Stage scaler = {.call = scale, .captured = turn % 13 + 2};
		Stage rest = {.call = chain, .first = &scaler, .second = &seven};
		Stage stage = {.call = chain, .first = &shift, .second = &rest};
		Stage test = {.call = above, .captured = turn * 17 % 5000};
		int *mapped = map(numbers, count, &stage);
		int *kept = filter(mapped, &count, &test);
		total = (total + fold(kept, count, 0, plus)) % 1000000007;
		free(mapped);
		free(kept);
	}
	printf("%d\n", total);
}
