#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int chain_length(int64_t n) {
	int steps = 1;
	while (n != 1) {
		n = n % 2 == 0 ? n / 2 : 3 * n + 1;
		steps++;
	}
	return steps;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int limit = atoi(argv[1]), best = 1, longest = 1;
	for (int start = 1; start < limit; start++) {
		int steps = chain_length(start);
		if (steps > longest) {
			best = start;
			longest = steps;
		}
	}
	printf("%d %d\n", best, longest);
}
