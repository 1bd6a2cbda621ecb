#include <stdio.h>
#include <stdlib.h>

static double **matrix(int n, int salt) {
	double **rows = malloc(n * sizeof *rows);
	for (int i = 0; i < n; i++) {
		rows[i] = malloc(n * sizeof **rows);
		for (int j = 0; j < n; j++) rows[i][j] = (i * salt + j * 7) % 23 / 8.0 - 1.0;
	}
	return rows;
}

static double **multiply(double **a, double **b, int n) {
	double **product = malloc(n * sizeof *product);
	for (int i = 0; i < n; i++) {
		double *row = calloc(n, sizeof *row);
		for (int k = 0; k < n; k++) {
			double factor = a[i][k];
			const double *other = b[k];
			for (int j = 0; j < n; j++) row[j] += factor * other[j];
		}
		product[i] = row;
	}
	return product;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int n = atoi(argv[1]);
	double **product = multiply(matrix(n, 3), matrix(n, 5), n);
	double sum = 0;
	for (int i = 0; i < n; i++)
		for (int j = 0; j < n; j++) sum += product[i][j];
	printf("%.6f\n", sum);
}
