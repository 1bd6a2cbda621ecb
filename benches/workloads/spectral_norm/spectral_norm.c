#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double entry(int i, int j) {
	return 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1);
}

static void multiply(const double *input, double *output, int n) {
	for (int i = 0; i < n; i++) {
		double sum = 0;
		for (int j = 0; j < n; j++) sum += entry(i, j) * input[j];
		output[i] = sum;
	}
}

static void multiply_transposed(const double *input, double *output, int n) {
	for (int i = 0; i < n; i++) {
		double sum = 0;
		for (int j = 0; j < n; j++) sum += entry(j, i) * input[j];
		output[i] = sum;
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int n = atoi(argv[1]);
	double *u = calloc(n, sizeof *u), *v = calloc(n, sizeof *v), *between = calloc(n, sizeof *between);
	for (int i = 0; i < n; i++) u[i] = 1;
	for (int round = 0; round < 10; round++) {
		multiply(u, between, n);
		multiply_transposed(between, v, n);
		multiply(v, between, n);
		multiply_transposed(between, u, n);
	}
	double uv = 0, vv = 0;
	for (int i = 0; i < n; i++) {
		uv += u[i] * v[i];
		vv += v[i] * v[i];
	}
	printf("%.9f\n", sqrt(uv / vv));
}
