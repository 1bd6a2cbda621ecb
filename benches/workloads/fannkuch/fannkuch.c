#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int count_flips(const int *order, int *pile, int n) {
	for (int i = 0; i < n; i++) pile[i] = order[i];
	int flips = 0;
	while (pile[0] != 0) {
		for (int low = 0, high = pile[0]; low < high; low++, high--) {
			int held = pile[low];
			pile[low] = pile[high];
			pile[high] = held;
		}
		flips++;
	}
	return flips;
}

static bool next_permutation(int *order, int *turns, int n) {
	for (int last = 1; last < n; last++) {
		int first = order[0];
		for (int i = 0; i < last; i++) order[i] = order[i + 1];
		order[last] = first;
		if (turns[last] < last) {
			turns[last]++;
			return true;
		}
		turns[last] = 0;
	}
	return false;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int n = atoi(argv[1]);
	int *order = calloc(n, sizeof(int)), *pile = calloc(n, sizeof(int)), *turns = calloc(n, sizeof(int));
	for (int i = 0; i < n; i++) order[i] = i;
	int most = 0, checksum = 0, sign = 1;
	do {
		int flips = count_flips(order, pile, n);
		if (flips > most) most = flips;
		checksum += sign * flips;
		sign = -sign;
	} while (next_permutation(order, turns, n));
	printf("%d %d\n", checksum, most);
}
