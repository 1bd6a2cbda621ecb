#include <ctype.h>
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

typedef struct { int document, times; } Posting;
typedef struct { int document, score; } Hit;
typedef LIST(Posting) Postings;
typedef LIST(Hit) Hits;

enum { VOCABULARY = 30000, WORD_SIZE = 16 };
static const char *SYLLABLES[] = {"ka", "lo", "mi", "ren", "tu", "sha", "vor", "ne",
	"pil", "da", "os", "gru", "fe", "an", "zi", "bel", "hu"};
static char vocabulary[VOCABULARY][WORD_SIZE];

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static void make_word(char *word) {
	*word = 0;
	for (int n = 2 + random_below(3); n > 0; n--) strcat(word, SYLLABLES[random_below(17)]);
}

static const char *pick_word(void) { return vocabulary[random_below(1 + random_below(1 + random_below(VOCABULARY)))]; }

static char *make_document(void) {
	Buffer document = {0};
	for (int n = 40 + random_below(120); n > 0; n--) {
		char word[WORD_SIZE];
		strcpy(word, pick_word());
		int style = random_below(12);
		if (style == 0) for (char *c = word; *c; c++) *c = toupper(*c);
		if (style == 1) strcat(word, ",");
		append(&document, word);
		if (n > 1) append(&document, " ");
	}
	return document.text;
}

static void normalize(char *word) {
	size_t length = strlen(word);
	if (word[length - 1] == ',') word[length - 1] = 0;
	for (char *c = word; *c; c++) *c = tolower(*c);
}

static Table build_index(char **documents, int count) {
	Table index = {0};
	for (int document = 0; document < count; document++) {
		for (char *word = strtok(documents[document], " "); word; word = strtok(NULL, " ")) {
			normalize(word);
			Slot *slot = entry(&index, word);
			if (!slot->value) slot->value = calloc(1, sizeof(Postings));
			Postings *postings = slot->value;
			if (postings->count > 0 && postings->items[postings->count - 1].document == document)
				postings->items[postings->count - 1].times++;
			else
				PUSH(*postings, (Posting){document, 1});
		}
	}
	return index;
}

static int by_rank(const void *left, const void *right) {
	const Hit *a = left, *b = right;
	return a->score != b->score ? b->score - a->score : a->document - b->document;
}

// `scores` has a zero for each document, and is left that way.
static Hits search(const Table *index, int documents, int *scores, char *query) {
	Hits hits = {0};
	for (char *word = strtok(query, " "); word; word = strtok(NULL, " ")) {
		const Postings *postings = probe(index, word)->value;
		if (!postings) continue;
		int weight = documents / postings->count;
		for (int i = 0; i < postings->count; i++) {
			Posting posting = postings->items[i];
			if (scores[posting.document] == 0) PUSH(hits, (Hit){posting.document, 0});
			scores[posting.document] += posting.times * weight;
		}
	}
	for (int i = 0; i < hits.count; i++) {
		hits.items[i].score = scores[hits.items[i].document];
		scores[hits.items[i].document] = 0;
	}
	if (hits.count > 1) qsort(hits.items, hits.count, sizeof(Hit), by_rank);
	if (hits.count > 10) hits.count = 10;
	return hits;
}

static int count_completions(char **terms, int count, const char *prefix) {
	int low = 0, high = count;
	while (low < high) {
		int middle = (low + high) / 2;
		if (strcmp(terms[middle], prefix) < 0) low = middle + 1;
		else high = middle;
	}
	while (high < count && strncmp(terms[high], prefix, strlen(prefix)) == 0) high++;
	return high - low;
}

static int by_text(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int size = atoi(argv[1]);
	for (int i = 0; i < VOCABULARY; i++) make_word(vocabulary[i]);
	char **documents = malloc(size * sizeof *documents);
	for (int i = 0; i < size; i++) documents[i] = make_document();

	Table index = build_index(documents, size);
	char **terms = malloc(index.count * sizeof *terms);
	int count = 0;
	for (size_t i = 0; i < index.capacity; i++)
		if (index.slots[i].key) terms[count++] = index.slots[i].key;
	qsort(terms, count, sizeof *terms, by_text);
	printf("terms %d, from %s to %s\n", count, terms[0], terms[count - 1]);

	int *scores = calloc(size, sizeof *scores);
	long checksum = 0, completions = 0;
	for (int n = 0; n < size / 4; n++) {
		const char *first = pick_word();
		const char *second = pick_word();
		char third[WORD_SIZE], query[3 * WORD_SIZE];
		make_word(third);
		snprintf(query, sizeof query, "%s %s %s", first, second, third);
		Hits hits = search(&index, size, scores, query);
		for (int i = 0; i < hits.count; i++) checksum = mix(mix(checksum, hits.items[i].document), hits.items[i].score);
		free(hits.items);
		third[4] = 0;
		completions += count_completions(terms, count, third);
	}
	printf("hits %ld, completions %ld\n", checksum, completions);
}
