#include "../support.h"

enum { SIDE = 120, ROCK = 50 };

typedef struct { int x, y; } Point;
typedef struct { int estimate, cost; Point at; } Visit;
typedef struct { int cost, steps; } Route;
typedef LIST(Visit) Heap;

static const Point DIRECTIONS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static bool same(Point a, Point b) { return a.x == b.x && a.y == b.y; }
static int distance(Point a, Point b) { return abs(a.x - b.x) + abs(a.y - b.y); }

static Point random_point(void) {
	int x = random_below(SIDE) - SIDE / 2;
	return (Point){x, random_below(SIDE) - SIDE / 2};
}

/* A table keyed by points: open addressing with linear probing, at most half full. */
typedef struct {
	Point key;
	bool used;
	union { int number; Point point; };
} Slot;

typedef struct {
	Slot *slots;
	uint32_t mask, count;
} Map;

static Map map_new(uint32_t capacity) { return (Map){calloc(capacity, sizeof(Slot)), capacity - 1, 0}; }

static Slot *map_find(const Map *map, Point key) {
	uint32_t at = ((uint64_t)key.x << 32 | (uint32_t)key.y) * 0x9e3779b97f4a7c15u >> 40;
	while (map->slots[at &= map->mask].used && !same(map->slots[at].key, key)) at++;
	return &map->slots[at];
}

static Slot *map_add(Map *map, Point key) {
	if (map->count * 2 > map->mask) {
		Map grown = map_new((map->mask + 1) * 2);
		for (uint32_t i = 0; i <= map->mask; i++)
			if (map->slots[i].used) *map_find(&grown, map->slots[i].key) = map->slots[i];
		grown.count = map->count;
		free(map->slots);
		*map = grown;
	}
	Slot *slot = map_find(map, key);
	if (!slot->used) *slot = (Slot){key, true}, map->count++;
	return slot;
}

static void push(Heap *heap, Visit visit) {
	int at = heap->count;
	APPEND(*heap, visit);
	for (; at > 0 && heap->items[(at - 1) / 2].estimate > visit.estimate; at = (at - 1) / 2)
		heap->items[at] = heap->items[(at - 1) / 2];
	heap->items[at] = visit;
}

static Visit pop(Heap *heap) {
	Visit *items = heap->items, first = items[0], last = items[--heap->count];
	int at = 0;
	while (2 * at + 1 < heap->count) {
		int child = 2 * at + 1;
		if (child + 1 < heap->count && items[child + 1].estimate < items[child].estimate) child++;
		if (items[child].estimate >= last.estimate) break;
		items[at] = items[child];
		at = child;
	}
	items[at] = last;
	return first;
}

static Map terrain;
static int expanded;

static int count_steps(const Map *came_from, Point start, Point goal) {
	int steps = 0;
	for (Point at = goal; !same(at, start); at = map_find(came_from, at)->point) steps++;
	return steps;
}

static Route find_route(Point start, Point goal) {
	Map costs = map_new(8), came_from = map_new(8);
	Heap open = {0};
	map_add(&costs, start)->number = 0;
	Visit visit = {0, 0, start};
	for (; !same(visit.at, goal); visit = pop(&open)) {
		if (visit.cost > map_find(&costs, visit.at)->number) continue;
		expanded++;
		for (int i = 0; i < COUNT(DIRECTIONS); i++) {
			Point next = {visit.at.x + DIRECTIONS[i].x, visit.at.y + DIRECTIONS[i].y};
			Slot *ground = map_find(&terrain, next), *known = map_find(&costs, next);
			int total = visit.cost + (ground->used ? ground->number : 1);
			if (!known->used || total < known->number) {
				map_add(&costs, next)->number = total;
				map_add(&came_from, next)->point = visit.at;
				push(&open, (Visit){total + distance(next, goal), total, next});
			}
		}
	}
	Route route = {visit.cost, count_steps(&came_from, start, goal)};
	free(costs.slots), free(came_from.slots), free(open.items);
	return route;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	terrain = map_new(8);
	for (int i = 0; i < SIDE * SIDE; i++) {
		Slot *slot = map_add(&terrain, random_point());
		slot->number = random_below(3) == 0 ? ROCK : 2 + random_below(4);
	}
	int total_cost = 0, total_steps = 0;
	for (int routes = atoi(argv[1]); routes > 0; routes--) {
		Point start = random_point();
		Route route = find_route(start, random_point());
		total_cost += route.cost;
		total_steps += route.steps;
	}
	printf("%u obstacles, %d expanded\n%d steps cost %d\n", terrain.count, expanded, total_steps, total_cost);
}
