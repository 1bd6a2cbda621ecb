#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Expression {
	enum { NUMBER, VARIABLE, ADD, MULTIPLY, IF_EVEN } kind;
	union {
		int value, slot;
		struct { struct Expression *left, *right; };
		struct { struct Expression *test, *yes, *no; };
	};
} Expression;

static uint32_t state = 1;
static int random_below(int limit) {
	state = state * 1664525u + 1013904223u;
	return (int)(state >> 8) % limit;
}

static Expression *grow(int depth) {
	Expression *e = malloc(sizeof *e);
	if (depth == 0) {
		if (random_below(2) == 0) *e = (Expression){NUMBER, .value = random_below(100)};
		else *e = (Expression){VARIABLE, .slot = random_below(3)};
		return e;
	}
	int choice = random_below(5);
	if (choice < 4) {
		e->kind = choice < 2 ? ADD : MULTIPLY;
		e->left = grow(depth - 1);
		e->right = grow(depth - 1);
	} else {
		e->kind = IF_EVEN;
		e->test = grow(depth - 1);
		e->yes = grow(depth - 1);
		e->no = grow(depth - 1);
	}
	return e;
}

static int evaluate(const Expression *e, const int *variables) {
	switch (e->kind) {
	case NUMBER: return e->value;
	case VARIABLE: return variables[e->slot];
	case ADD: return (evaluate(e->left, variables) + evaluate(e->right, variables)) % 10007;
	case MULTIPLY: return evaluate(e->left, variables) * evaluate(e->right, variables) % 10007;
	default: return evaluate(evaluate(e->test, variables) % 2 == 0 ? e->yes : e->no, variables);
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	const Expression *program = grow(8);
	int runs = atoi(argv[1]), variables[3] = {0};
	long long total = 0;
	for (int i = 0; i < runs; i++) {
		variables[0] = i % 1000;
		variables[1] = i % 37;
		variables[2] = evaluate(program, variables);
		total += variables[2];
	}
	printf("%lld\n", total);
}
