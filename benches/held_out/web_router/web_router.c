#include <ctype.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

enum { MOST = 8 };

// A request has only a few fields, so a short list holds them. The strings point into the request.
typedef struct { const char *names[2 * MOST], *values[2 * MOST]; int count; } Fields;
typedef struct { char *items[MOST]; int count; } Pieces;
typedef struct { int status; char body[96]; } Response;
typedef Response Handler(const Fields *fields);
typedef struct { const char *method; Pieces pattern; Handler *handler; } Route;

static const char *TOPICS[] = {"green+tea", "maps", "old+town+walks", "jazz", "night+trains"};
static Route routes[MOST];
static int route_count;
static Table carts;

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static Pieces split(char *text, const char *separator) {
	Pieces pieces = {.count = 0};
	while (text && pieces.count < MOST) pieces.items[pieces.count++] = strsep(&text, separator);
	return pieces;
}

static void route(const char *method, const char *pattern, Handler *handler) {
	routes[route_count++] = (Route){method, split(strdup(pattern), "/"), handler};
}

static Response respond(int status, const char *format, ...) {
	Response response;
	response.status = status;
	va_list values;
	va_start(values, format);
	vsnprintf(response.body, sizeof response.body, format, values);
	va_end(values);
	return response;
}

static const char *field(const Fields *fields, const char *name, const char *otherwise) {
	for (int i = fields->count - 1; i >= 0; i--)
		if (strcmp(fields->names[i], name) == 0) return fields->values[i];
	return otherwise;
}

static bool number_field(const Fields *fields, const char *name, long *number) {
	const char *text = field(fields, name, "");
	char *end;
	*number = strtol(text, &end, 10);
	return end != text && !*end;
}

static Response health(const Fields *fields) {
	(void)fields;
	return respond(200, "fine");
}

static Response show_user(const Fields *fields) {
	char name[32] = {0};
	const char *user = field(fields, "user", "");
	for (int i = 0; user[i] && i < 31; i++) name[i] = toupper(user[i]);
	return respond(200, "<h1>%s</h1>", name);
}

static Response show_post(const Fields *fields) {
	long post;
	if (!number_field(fields, "post", &post)) return respond(400, "post must be a number");
	return respond(200, "post %ld by %s", post, field(fields, "user", ""));
}

static Response search(const Fields *fields) {
	return respond(200, "results for '%s', page %s", field(fields, "q", ""), field(fields, "page", "1"));
}

static Response add_items(const Fields *fields) {
	long count;
	if (!number_field(fields, "count", &count)) return respond(400, "count must be a number");
	Slot *slot = entry(&carts, field(fields, "user", ""));
	if (!slot->value) slot->value = calloc(1, sizeof(long));
	long *items = slot->value;
	*items += count;
	return respond(201, "%ld items", *items);
}

static Response empty_cart(const Fields *fields) {
	long *items = carts.count > 0 ? probe(&carts, field(fields, "user", ""))->value : NULL;
	if (!items || *items == 0) return respond(409, "the cart is empty");
	*items = 0;
	return respond(200, "emptied");
}

static bool fits(const Pieces *pattern, const Pieces *segments) {
	if (pattern->count != segments->count) return false;
	for (int i = 0; i < pattern->count; i++)
		if (pattern->items[i][0] != ':' && strcmp(pattern->items[i], segments->items[i]) != 0) return false;
	return true;
}

static void add_field(Fields *fields, const char *name, const char *value) {
	fields->names[fields->count] = name;
	fields->values[fields->count++] = value;
}

static void gather_fields(Fields *fields, const Pieces *pattern, const Pieces *segments, char *query) {
	fields->count = 0;
	Pieces pairs = split(query, "&");
	for (int i = 0; i < pairs.count; i++) {
		char *value = pairs.items[i], *name = strsep(&value, "=");
		if (!value) continue;
		for (char *c = value; *c; c++)
			if (*c == '+') *c = ' ';
		add_field(fields, name, value);
	}
	for (int i = 0; i < pattern->count; i++)
		if (pattern->items[i][0] == ':') add_field(fields, pattern->items[i] + 1, segments->items[i]);
}

static Response serve(char *line) {
	Pieces parts = split(line, " ");
	char *query = parts.items[1], *path = strsep(&query, "?"), copy[128];
	Pieces segments = split(strcpy(copy, path), "/");
	bool known_path = false;
	for (const Route *r = routes; r < routes + route_count; r++) {
		if (!fits(&r->pattern, &segments)) continue;
		if (strcmp(r->method, parts.items[0]) == 0) {
			Fields fields;
			gather_fields(&fields, &r->pattern, &segments, query);
			return r->handler(&fields);
		}
		known_path = true;
	}
	return known_path ? respond(405, "cannot %s", parts.items[0]) : respond(404, "no page at %s", path);
}

static void make_request(char *line) {
	char user[16];
	sprintf(user, "user%d", random_below(3001));
	int number = random_below(499);
	const char *topic = TOPICS[random_below(5)];
	switch (random_below(13)) {
	case 0: strcpy(line, "GET /health"); break;
	case 1: case 2: sprintf(line, "GET /users/%s", user); break;
	case 3: case 4: sprintf(line, "GET /users/%s/posts/%d", user, number); break;
	case 5: sprintf(line, "GET /users/%s/posts/latest", user); break;
	case 6: sprintf(line, "GET /search?q=%s", topic); break;
	case 7: sprintf(line, "GET /search?lang=en&q=%s&page=%d", topic, number); break;
	case 8: case 9: sprintf(line, "POST /carts/%s/items?count=%d", user, number); break;
	case 10: sprintf(line, "DELETE /carts/%s", user); break;
	case 11: sprintf(line, "PUT /users/%s", user); break;
	default: sprintf(line, "GET /images/%d.png", number);
	}
	strcat(line, " HTTP/1.1");
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	route("GET", "/health", health);
	route("GET", "/users/:user", show_user);
	route("GET", "/users/:user/posts/:post", show_post);
	route("GET", "/search", search);
	route("POST", "/carts/:user/items", add_items);
	route("DELETE", "/carts/:user", empty_cart);

	int statuses[600] = {0};
	long checksum = 0;
	for (int n = atoi(argv[1]); n > 0; n--) {
		char line[128], text[160];
		make_request(line);
		Response response = serve(line);
		statuses[response.status]++;
		int size = strlen(response.body);
		int length = sprintf(text, "HTTP/1.1 %d\nContent-Length: %d\n\n%s", response.status, size, response.body);
		checksum = mix(mix(checksum, length), text[length - 1 - random_below(size)]);
	}
	for (int status = 0, shown = 0; status < 600; status++)
		if (statuses[status] > 0) printf("%s%d: %d", shown++ ? ", " : "", status, statuses[status]);
	printf("\ncarts %zu, checksum %ld\n", carts.count, checksum);
}
