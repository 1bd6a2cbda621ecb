/* What C lacks and the other languages have built in: growable arrays, text buffers and a table keyed by strings. */
#pragma once
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t random_state = 1;
static inline int random_below(int limit) {
	random_state = random_state * 1664525u + 1013904223u;
	return (int)(random_state >> 8) % limit;
}

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define PICK(array) ((array)[random_below(COUNT(array))])

#define LIST(T) struct { T *items; int count, capacity; }
#define APPEND(list, ...) do { \
	if ((list).count == (list).capacity) { \
		(list).capacity = (list).capacity ? (list).capacity * 2 : 4; \
		(list).items = realloc((list).items, (list).capacity * sizeof *(list).items); \
	} \
	(list).items[(list).count] = (__VA_ARGS__); \
	(list).count++; \
} while (0)

/* A piece of text that something else owns. */
typedef struct {
	const char *start;
	int length;
} Text;
typedef LIST(Text) Texts;

static inline Text text_of(const char *string) { return (Text){string, strlen(string)}; }
static inline Text text_slice(Text text, int from, int to) { return (Text){text.start + from, to - from}; }
static inline bool text_equal(Text a, Text b) { return a.length == b.length && !memcmp(a.start, b.start, a.length); }
static inline bool text_is(Text text, const char *string) { return text_equal(text, text_of(string)); }

static inline bool text_starts_with(Text text, const char *prefix) {
	int length = strlen(prefix);
	return text.length >= length && !memcmp(text.start, prefix, length);
}

static inline Text text_trim(Text text) {
	while (text.length && text.start[0] == ' ') text.start++, text.length--;
	while (text.length && text.start[text.length - 1] == ' ') text.length--;
	return text;
}

/* The offset of the first `byte` at or after `from`, or -1. */
static inline int text_find(Text text, char byte, int from) {
	const char *at = memchr(text.start + from, byte, text.length - from);
	return at ? at - text.start : -1;
}

/* Replaces what `pieces` holds. */
static inline void text_split(Text text, char separator, Texts *pieces) {
	pieces->count = 0;
	int from = 0;
	for (int at; (at = text_find(text, separator, from)) >= 0; from = at + 1) APPEND(*pieces, text_slice(text, from, at));
	APPEND(*pieces, text_slice(text, from, text.length));
}

static inline int text_digest(Text text, int hash) {
	for (int i = 0; i < text.length; i++) hash = (hash * 31 + text.start[i]) & 0xffffff;
	return hash;
}

typedef struct {
	char *bytes;
	int length, capacity;
} Buffer;

static inline Text buffer_text(const Buffer *buffer) { return (Text){buffer->bytes, buffer->length}; }

static inline void put_text(Buffer *buffer, Text text) {
	if (buffer->length + text.length >= buffer->capacity) {
		buffer->capacity = (buffer->length + text.length) * 2 + 16;
		buffer->bytes = realloc(buffer->bytes, buffer->capacity);
	}
	memcpy(buffer->bytes + buffer->length, text.start, text.length);
	buffer->length += text.length;
}

static inline void put(Buffer *buffer, const char *string) { put_text(buffer, text_of(string)); }
static inline void put_char(Buffer *buffer, char byte) { put_text(buffer, (Text){&byte, 1}); }

static inline void put_number(Buffer *buffer, uint64_t number) {
	char digits[20];
	int at = sizeof digits;
	do digits[--at] = '0' + number % 10; while (number /= 10);
	put_text(buffer, (Text){digits + at, sizeof digits - at});
}

/* Open addressing with linear probing, at most half full. It borrows its keys; a slot with no key is empty. */
typedef struct {
	Text key;
	uint32_t hash;
	int value;
} Entry;

typedef struct {
	Entry *entries;
	uint32_t mask, count;
} Table;

static inline Table table_new(void) { return (Table){calloc(8, sizeof(Entry)), 7, 0}; }

static inline uint32_t text_hash(Text text) {
	uint32_t hash = 2166136261u;
	for (int i = 0; i < text.length; i++) hash = (hash ^ text.start[i]) * 16777619u;
	return hash;
}

static inline Entry *table_probe(const Table *table, Text key, uint32_t hash) {
	for (uint32_t at = hash & table->mask;; at = (at + 1) & table->mask) {
		Entry *entry = &table->entries[at];
		if (!entry->key.start || (entry->hash == hash && text_equal(entry->key, key))) return entry;
	}
}

/* The value for `key`, or NULL. */
static inline int *table_find(const Table *table, Text key) {
	Entry *entry = table_probe(table, key, text_hash(key));
	return entry->key.start ? &entry->value : NULL;
}

/* The value for `key`, which is added with the value 0 if it is missing. */
static inline int *table_at(Table *table, Text key) {
	if (table->count * 2 > table->mask) {
		Table grown = {calloc((table->mask + 1) * 2, sizeof(Entry)), table->mask * 2 + 1, table->count};
		for (Entry *old = table->entries; old <= table->entries + table->mask; old++)
			if (old->key.start) *table_probe(&grown, old->key, old->hash) = *old;
		free(table->entries);
		*table = grown;
	}
	uint32_t hash = text_hash(key);
	Entry *entry = table_probe(table, key, hash);
	if (!entry->key.start) *entry = (Entry){key, hash, 0}, table->count++;
	return &entry->value;
}

/* Later entries of the same run move back into the hole, so that no tombstone is needed. */
static inline void table_delete(Table *table, Text key) {
	uint32_t hole = table_probe(table, key, text_hash(key)) - table->entries, mask = table->mask;
	if (!table->entries[hole].key.start) return;
	for (uint32_t at = (hole + 1) & mask; table->entries[at].key.start; at = (at + 1) & mask) {
		if (((at - table->entries[at].hash) & mask) < ((at - hole) & mask)) continue;
		table->entries[hole] = table->entries[at];
		hole = at;
	}
	table->entries[hole].key.start = NULL;
	table->count--;
}
