#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint32_t state = 1;
static int random_below(int limit) {
	state = state * 1664525u + 1013904223u;
	return (int)(state >> 8) % limit;
}

static void quicksort(int *items, int first, int last) {
	if (first >= last) return;
	int pivot = items[(first + last) / 2], low = first, high = last;
	while (low <= high) {
		while (items[low] < pivot) low++;
		while (items[high] > pivot) high--;
		if (low <= high) {
			int held = items[low];
			items[low++] = items[high];
			items[high--] = held;
		}
	}
	quicksort(items, first, high);
	quicksort(items, low, last);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int count = atoi(argv[1]);
	int *items = malloc(count * sizeof *items);
	for (int i = 0; i < count; i++) items[i] = random_below(10000000);
	quicksort(items, 0, count - 1);
	int checksum = 0;
	for (int i = 0; i < count; i++) checksum = (checksum * 31 + items[i]) % 1000003;
	printf("%d\n", checksum);
}
