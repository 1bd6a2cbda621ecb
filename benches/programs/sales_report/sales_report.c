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

// A hash table from strings to pointers, with linear probing. It owns its keys.
typedef struct { char *key; void *value; } Slot;
typedef struct { Slot *slots; size_t count, capacity; } Table;

static Slot *probe(const Table *table, const char *key) {
	uint32_t hash = 2166136261u;
	for (const char *c = key; *c; c++) hash = (hash ^ (unsigned char)*c) * 16777619u;
	size_t i = hash & (table->capacity - 1);
	while (table->slots[i].key && strcmp(table->slots[i].key, key) != 0) i = (i + 1) & (table->capacity - 1);
	return &table->slots[i];
}

// Finds the key's slot, adding one with a null value if there is none.
static Slot *entry(Table *table, const char *key) {
	if (table->count * 2 >= table->capacity) {
		size_t capacity = table->capacity ? table->capacity * 2 : 16;
		Table grown = {calloc(capacity, sizeof(Slot)), table->count, capacity};
		for (size_t i = 0; i < table->capacity; i++)
			if (table->slots[i].key) *probe(&grown, table->slots[i].key) = table->slots[i];
		free(table->slots);
		*table = grown;
	}
	Slot *slot = probe(table, key);
	if (!slot->key) {
		slot->key = strdup(key);
		table->count++;
	}
	return slot;
}

typedef struct { char *text; size_t length, capacity; } Buffer;

static void append(Buffer *buffer, const char *text) {
	size_t length = strlen(text);
	if (buffer->length + length >= buffer->capacity) {
		buffer->capacity = (buffer->length + length + 1) * 2;
		buffer->text = realloc(buffer->text, buffer->capacity);
	}
	memcpy(buffer->text + buffer->length, text, length + 1);
	buffer->length += length;
}

// The strings of a sale point into the CSV text.
typedef struct { const char *month, *region, *product; int units, discount; double price; } Sale;
typedef struct { const char *name; int orders, units; double revenue, largest; } Totals;
typedef LIST(Sale) Sales;
typedef LIST(Totals) Rows;
typedef const char *NameOf(const Sale *sale);

static const char *REGIONS[] = {"north", "south", "east", "west", "coast", "islands", "online"};
static const char *GOODS[] = {"kettle", "lamp", "chair", "rug", "mirror", "shelf", "clock", "vase"};

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static void append_line(Buffer *csv) {
	char line[128], units[12] = "n/a", discount[12] = "";
	int month = 1 + random_below(12), day = 1 + random_below(28);
	const char *region = REGIONS[random_below(7)], *good = GOODS[random_below(8)];
	int model = random_below(250);
	if (random_below(100) != 0) sprintf(units, "%d", 1 + random_below(20));
	int whole = 1 + random_below(300), cents = random_below(100);
	if (random_below(4) == 0) sprintf(discount, "%d", 5 + random_below(30));
	sprintf(line, "\n2024-%02d-%02d,%s,%s-%d,%s,%d.%02d,%s", month, day, region, good, model, units, whole, cents, discount);
	append(csv, line);
}

static char *make_csv(int rows) {
	Buffer csv = {0};
	append(&csv, "date,region,product,units,price,discount");
	for (int i = 0; i < rows; i++) append_line(&csv);
	return csv.text;
}

static bool parse_sale(char *line, Sale *sale) {
	char *fields[6], *end;
	int count = 0;
	while (line && count < 6) fields[count++] = strsep(&line, ",");
	if (line || count != 6) return false;
	int units = strtol(fields[3], &end, 10);
	if (end == fields[3] || *end) return false;
	double price = strtod(fields[4], &end);
	if (end == fields[4] || *end) return false;
	if (strlen(fields[0]) > 7) fields[0][7] = 0;
	*sale = (Sale){fields[0], fields[1], fields[2], units, atoi(fields[5]), price};
	return true;
}

static double revenue_of(const Sale *sale) { return sale->units * sale->price * (100 - sale->discount) / 100; }

static int by_revenue(const void *left, const void *right) {
	const Totals *a = left, *b = right;
	if (a->revenue != b->revenue) return a->revenue > b->revenue ? -1 : 1;
	return strcmp(a->name, b->name);
}

static Rows group_by(Sales sales, NameOf *name_of) {
	Table groups = {0};
	for (int i = 0; i < sales.count; i++) {
		const Sale *sale = &sales.items[i];
		Slot *slot = entry(&groups, name_of(sale));
		if (!slot->value) slot->value = calloc(1, sizeof(Totals));
		Totals *totals = slot->value;
		double revenue = revenue_of(sale);
		totals->name = slot->key;
		totals->orders++;
		totals->units += sale->units;
		totals->revenue += revenue;
		if (revenue > totals->largest) totals->largest = revenue;
	}
	Rows rows = {0};
	for (size_t i = 0; i < groups.capacity; i++)
		if (groups.slots[i].key) PUSH(rows, *(Totals *)groups.slots[i].value);
	qsort(rows.items, rows.count, sizeof(Totals), by_revenue);
	return rows;
}

static void report(const char *title, Rows rows) {
	Buffer table = {0};
	int shown = 0;
	for (int i = 0; i < rows.count; i++) {
		Totals row = rows.items[i];
		char line[128];
		snprintf(line, sizeof line, "%-16s | %7d | %8d | %16.4f | %10.4f", row.name, row.orders, row.units, row.revenue,
			row.largest);
		if (i > 0) append(&table, "\n");
		append(&table, line);
		if (i < 2) shown = table.length;
	}
	long checksum = 0;
	for (size_t i = 0; i < table.length; i++) checksum = (checksum * 31 + table.text[i]) % 1000000007;
	printf("by %s: %d rows, checksum %ld\n%.*s\n", title, rows.count, checksum, shown, table.text);
	free(table.text);
}

static const char *region(const Sale *sale) { return sale->region; }
static const char *product(const Sale *sale) { return sale->product; }
static const char *month_and_region(const Sale *sale) {
	static char name[64];
	snprintf(name, sizeof name, "%s %s", sale->month, sale->region);
	return name;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	char *csv = make_csv(atoi(argv[1]));
	Sales sales = {0};
	int rejected = 0;
	strsep(&csv, "\n");
	while (csv) {
		Sale sale;
		if (parse_sale(strsep(&csv, "\n"), &sale)) PUSH(sales, sale);
		else rejected++;
	}
	printf("%d sales, %d rejected\n", sales.count, rejected);
	report("region", group_by(sales, region));
	report("product", group_by(sales, product));
	report("month and region", group_by(sales, month_and_region));
}
