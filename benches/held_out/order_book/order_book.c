#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIST(T) struct { T *items; int count, capacity; }
#define PUSH(list, ...) do { \
	if ((list).count == (list).capacity) { \
		(list).capacity = (list).capacity ? (list).capacity * 2 : 4; \
		(list).items = realloc((list).items, (list).capacity * sizeof *(list).items); \
	} \
	(list).items[(list).count++] = (__VA_ARGS__); \
} while (0)
#define REMOVE(list, i) memmove((list).items + (i), (list).items + (i) + 1, (--(list).count - (i)) * sizeof *(list).items)

typedef enum { BUY, SELL } Side;
typedef struct { int id, trader; Side side; int quantity; bool limited; int limit; } Order;
typedef struct { int id, trader, quantity; } Resting;
typedef struct { int price; LIST(Resting) queue; } Level;
typedef LIST(Level) Levels;
typedef struct { long cash, shares; } Account;
typedef struct Open { int id; Side side; int price; struct Open *next; } Open;

enum { TRADERS = 500, BUCKETS = 2048 };

static Levels book[2];
static Open *open_orders[BUCKETS];
static Account accounts[TRADERS];
static int trades, cancelled, open_count;

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

// The link that points to the order in its hash chain, or else the null link at the chain's end.
static Open **find_open(int id) {
	Open **link = &open_orders[(unsigned)id % BUCKETS];
	while (*link && (*link)->id != id) link = &(*link)->next;
	return link;
}

static void remove_open(Open **link) {
	Open *found = *link;
	*link = found->next;
	free(found);
	open_count--;
}

static bool better(Side side, int a, int b) { return side == BUY ? a > b : a < b; }

static int locate(Side side, int price) {
	int i = book[side].count;
	while (i > 0 && !better(side, price, book[side].items[i - 1].price)) i--;
	return i;
}

static void settle(int trader, long shares, int price) {
	accounts[trader].cash -= shares * price;
	accounts[trader].shares += shares;
}

static void rest(Side side, int price, Resting order) {
	Levels *levels = &book[side];
	int i = locate(side, price);
	if (i == levels->count || levels->items[i].price != price) {
		PUSH(*levels, (Level){0});
		memmove(levels->items + i + 1, levels->items + i, (levels->count - 1 - i) * sizeof(Level));
		levels->items[i] = (Level){.price = price};
	}
	PUSH(levels->items[i].queue, order);
	Open *open = malloc(sizeof *open);
	*open = (Open){order.id, side, price, NULL};
	*find_open(order.id) = open;
	open_count++;
}

static void drop(Levels *levels, int i, int place) {
	Level *level = &levels->items[i];
	REMOVE(level->queue, place);
	if (level->queue.count > 0) return;
	free(level->queue.items);
	REMOVE(*levels, i);
}

static void submit(Order order) {
	Levels *opposite = &book[order.side == BUY ? SELL : BUY];
	int wanted = order.quantity;
	while (wanted > 0 && opposite->count > 0) {
		Level *best = &opposite->items[opposite->count - 1];
		if (order.limited && better(order.side, best->price, order.limit)) break;
		Resting *oldest = best->queue.items;
		int filled = wanted < oldest->quantity ? wanted : oldest->quantity;
		int bought = order.side == BUY ? filled : -filled;
		settle(order.trader, bought, best->price);
		settle(oldest->trader, -bought, best->price);
		trades++;
		wanted -= filled;
		oldest->quantity -= filled;
		if (oldest->quantity == 0) {
			remove_open(find_open(oldest->id));
			drop(opposite, opposite->count - 1, 0);
		}
	}
	if (wanted > 0 && order.limited) rest(order.side, order.limit, (Resting){order.id, order.trader, wanted});
}

static void cancel(int id) {
	Open **link = find_open(id);
	if (!*link) return;
	Levels *levels = &book[(*link)->side];
	int i = locate((*link)->side, (*link)->price), place = 0;
	while (levels->items[i].queue.items[place].id != id) place++;
	drop(levels, i, place);
	remove_open(link);
	cancelled++;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int orders = atoi(argv[1]), fair = 10000;
	for (int id = 0; id < orders; id++) {
		if (random_below(7) == 0) fair += random_below(3) - 1;
		Order order = {.id = id, .side = random_below(101) < 50 ? BUY : SELL};
		order.trader = random_below(TRADERS);
		order.quantity = 1 + random_below(99);
		order.limited = random_below(11) != 0;
		if (order.limited) {
			int margin = random_below(25) - 4;
			order.limit = order.side == BUY ? fair - margin : fair + margin;
		}
		submit(order);
		if (random_below(5) == 0) cancel(id - random_below(100));
		cancel(id - 1000);
	}
	long checksum = 0;
	for (int i = 0; i < TRADERS; i++) checksum = mix(mix(checksum, labs(accounts[i].cash)), labs(accounts[i].shares));
	printf("trades %d, cancelled %d, open %d\n", trades, cancelled, open_count);
	printf("levels %d and %d, accounts %ld\n", book[BUY].count, book[SELL].count, checksum);
}
