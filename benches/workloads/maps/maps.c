#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t state = 1;
static int random_below(int limit) {
	state = state * 1664525u + 1013904223u;
	return (int)(state >> 8) % limit;
}

/* Open addressing with linear probing, at most half full. A slot with no tally is empty. */
typedef struct {
	union {
		int64_t number;
		const char *word;
	};
	uint32_t hash;
	int times;
} Slot;

typedef struct {
	Slot *slots;
	uint32_t mask, count;
} Tally;

static Tally new_tally(uint32_t capacity) {
	return (Tally){calloc(capacity, sizeof(Slot)), capacity - 1, 0};
}

static void insert(Tally *tally, uint32_t at, Slot slot) {
	tally->slots[at] = slot;
	if (++tally->count * 2 <= tally->mask) return;
	Tally grown = new_tally((tally->mask + 1) * 2);
	for (uint32_t i = 0; i <= tally->mask; i++) {
		if (!tally->slots[i].times) continue;
		uint32_t to = tally->slots[i].hash & grown.mask;
		while (grown.slots[to].times) to = (to + 1) & grown.mask;
		grown.slots[to] = tally->slots[i];
	}
	grown.count = tally->count;
	free(tally->slots);
	*tally = grown;
}

static void add_number(Tally *tally, int64_t number) {
	uint32_t hash = (uint64_t)number * 0x9e3779b97f4a7c15u >> 32, at = hash & tally->mask;
	for (; tally->slots[at].times; at = (at + 1) & tally->mask) {
		if (tally->slots[at].number == number) {
			tally->slots[at].times++;
			return;
		}
	}
	insert(tally, at, (Slot){.number = number, .hash = hash, .times = 1});
}

static void add_word(Tally *tally, const char *word) {
	uint32_t hash = 2166136261u;
	for (const char *letter = word; *letter; letter++) hash = (hash ^ *letter) * 16777619u;
	uint32_t at = hash & tally->mask;
	for (; tally->slots[at].times; at = (at + 1) & tally->mask) {
		if (tally->slots[at].hash == hash && strcmp(tally->slots[at].word, word) == 0) {
			tally->slots[at].times++;
			return;
		}
	}
	insert(tally, at, (Slot){.word = word, .hash = hash, .times = 1});
}

static void tally_numbers(int draws) {
	Tally tally = new_tally(8);
	for (int i = 0; i < draws; i++) add_number(&tally, (int64_t)random_below(100000) * 7919);
	long long squares = 0;
	for (uint32_t i = 0; i <= tally.mask; i++) squares += (long long)tally.slots[i].times * tally.slots[i].times;
	printf("%u %lld\n", tally.count, squares);
}

static void tally_words(int draws) {
	static char words[20000][16];
	for (int i = 0; i < 20000; i++) snprintf(words[i], sizeof words[i], "word%d", i * 37);
	Tally tally = new_tally(8);
	for (int i = 0; i < draws; i++) add_word(&tally, words[random_below(20000)]);
	long long letters = 0;
	for (uint32_t i = 0; i <= tally.mask; i++)
		if (tally.slots[i].times) letters += strlen(tally.slots[i].word) * tally.slots[i].times;
	printf("%u %lld\n", tally.count, letters);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	tally_numbers(atoi(argv[1]));
	tally_words(atoi(argv[1]));
}
