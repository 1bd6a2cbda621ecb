#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int count_primes(int64_t limit) {
	bool *composite = calloc(limit, sizeof *composite);
	int primes = 0;
	for (int64_t n = 2; n < limit; n++) {
		if (composite[n]) continue;
		primes++;
		for (int64_t multiple = n * n; multiple < limit; multiple += n) composite[multiple] = true;
	}
	free(composite);
	return primes;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int limit = atoi(argv[1]), total = 0;
	for (int extra = 0; extra < 20; extra++) total += count_primes(limit + 100 * extra);
	printf("%d\n", total);
}
