#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define LIST(T) struct { T *items; int count, capacity; }
#define PUSH(list, ...) do { \
	if ((list).count == (list).capacity) { \
		(list).capacity = (list).capacity ? (list).capacity * 2 : 4; \
		(list).items = realloc((list).items, (list).capacity * sizeof *(list).items); \
	} \
	(list).items[(list).count++] = (__VA_ARGS__); \
} while (0)

typedef struct { int start, end, length; } Road;
typedef struct { int town, length; } Link;
typedef struct { int town, distance; } Visit;
typedef LIST(Road) Roads;
typedef LIST(Link) Links;
typedef LIST(Visit) Heap;
typedef LIST(int) Ints;

enum { UNREACHED = 1000000000 };

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static Roads make_roads(int towns) {
	Roads roads = {0};
	for (int i = 0; i < towns * 2; i++) {
		int start = random_below(towns);
		bool highway = random_below(50) == 0;
		int end = (start + 1 + random_below(highway ? towns : 40)) % towns;
		int length = 1 + random_below(highway ? 2000 : 100);
		PUSH(roads, (Road){start, end, length});
	}
	return roads;
}

static Links *link_towns(int towns, Roads roads) {
	Links *links = calloc(towns, sizeof *links);
	for (int i = 0; i < roads.count; i++) {
		Road road = roads.items[i];
		PUSH(links[road.start], (Link){road.end, road.length});
		PUSH(links[road.end], (Link){road.start, road.length});
	}
	return links;
}

static Ints component_sizes(const Links *links, int towns) {
	bool *seen = calloc(towns, sizeof *seen);
	Ints sizes = {0}, pending = {0};
	for (int first = 0; first < towns; first++) {
		if (seen[first]) continue;
		seen[first] = true;
		PUSH(pending, first);
		int size = 0;
		while (pending.count > 0) {
			size++;
			Links out = links[pending.items[--pending.count]];
			for (int i = 0; i < out.count; i++) {
				int town = out.items[i].town;
				if (!seen[town]) {
					seen[town] = true;
					PUSH(pending, town);
				}
			}
		}
		PUSH(sizes, size);
	}
	free(seen);
	free(pending.items);
	return sizes;
}

static void push(Heap *heap, Visit visit) {
	int i = heap->count;
	PUSH(*heap, visit);
	while (i > 0) {
		int parent = (i - 1) / 2;
		if (heap->items[parent].distance <= visit.distance) break;
		heap->items[i] = heap->items[parent];
		i = parent;
	}
	heap->items[i] = visit;
}

static Visit pop_nearest(Heap *heap) {
	Visit *items = heap->items, nearest = items[0], last = items[--heap->count];
	int i = 0;
	while (2 * i + 1 < heap->count) {
		int child = 2 * i + 1;
		if (child + 1 < heap->count && items[child + 1].distance < items[child].distance) child++;
		if (last.distance <= items[child].distance) break;
		items[i] = items[child];
		i = child;
	}
	items[i] = last;
	return nearest;
}

static int *distances_from(int source, const Links *links, int towns) {
	int *distances = malloc(towns * sizeof *distances);
	for (int i = 0; i < towns; i++) distances[i] = UNREACHED;
	distances[source] = 0;
	Heap heap = {0};
	push(&heap, (Visit){source, 0});
	while (heap.count > 0) {
		Visit visit = pop_nearest(&heap);
		if (visit.distance > distances[visit.town]) continue;
		Links out = links[visit.town];
		for (int i = 0; i < out.count; i++) {
			Link link = out.items[i];
			int through = visit.distance + link.length;
			if (through < distances[link.town]) {
				distances[link.town] = through;
				push(&heap, (Visit){link.town, through});
			}
		}
	}
	free(heap.items);
	return distances;
}

static int find_root(int *parents, int town) {
	while (parents[town] != town) {
		parents[town] = parents[parents[town]];
		town = parents[town];
	}
	return town;
}

static int by_length(const void *a, const void *b) { return ((const Road *)a)->length - ((const Road *)b)->length; }

static long spanning_length(int towns, Roads roads) {
	qsort(roads.items, roads.count, sizeof(Road), by_length);
	int *parents = malloc(towns * sizeof *parents);
	for (int town = 0; town < towns; town++) parents[town] = town;
	long total = 0;
	for (int i = 0; i < roads.count; i++) {
		int a = find_root(parents, roads.items[i].start), b = find_root(parents, roads.items[i].end);
		if (a != b) {
			parents[a] = b;
			total += roads.items[i].length;
		}
	}
	free(parents);
	return total;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int towns = atoi(argv[1]);
	Roads roads = make_roads(towns);
	Links *links = link_towns(towns, roads);

	Ints sizes = component_sizes(links, towns);
	int largest = 0;
	for (int i = 0; i < sizes.count; i++)
		if (sizes.items[i] > largest) largest = sizes.items[i];
	printf("components %d, largest %d\n", sizes.count, largest);

	for (int round = 0; round < 6; round++) {
		int source = random_below(towns), reached = 0;
		int *distances = distances_from(source, links, towns);
		long checksum = 0;
		for (int i = 0; i < towns; i++) {
			if (distances[i] == UNREACHED) continue;
			reached++;
			checksum = mix(checksum, distances[i]);
		}
		free(distances);
		printf("from %d: reached %d, checksum %ld\n", source, reached, checksum);
	}
	printf("spanning forest %ld\n", spanning_length(towns, roads));
}
