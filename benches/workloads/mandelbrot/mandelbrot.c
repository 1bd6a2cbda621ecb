#include <stdio.h>
#include <stdlib.h>

static int escape_time(double cx, double cy) {
	double x = 0, y = 0;
	int turns = 0;
	while (turns < 200 && x * x + y * y <= 4.0) {
		double next = x * x - y * y + cx;
		y = 2.0 * x * y + cy;
		x = next;
		turns++;
	}
	return turns;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int size = atoi(argv[1]);
	long long total = 0;
	for (int row = 0; row < size; row++)
		for (int column = 0; column < size; column++)
			total += escape_time(3.0 * column / size - 2.0, 3.0 * row / size - 1.5);
	printf("%lld\n", total);
}
