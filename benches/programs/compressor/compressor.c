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

typedef struct { enum { LITERAL, MATCH } kind; union { uint8_t byte; struct { short length, distance; }; }; } Token;
typedef struct Tree { int weight, symbol; struct Tree *zero, *one; } Tree;
typedef struct { long bits; int length; } Code;
typedef LIST(uint8_t) Bytes;
typedef LIST(Token) Tokens;
typedef struct { Bytes packed; uint64_t pending; int held; } Writer;
typedef struct { const uint8_t *packed; size_t position; } Reader;

enum { WINDOW_BITS = 13, WINDOW = 1 << WINDOW_BITS, SHORTEST = 3, LONGEST = 66, PROBES = 8, BUCKETS = 16384 };
enum { SYMBOLS = 256 + LONGEST - SHORTEST + 1, WORDS = 800 };

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static Bytes make_text(int size) {
	static char words[WORDS][10];
	for (int w = 0; w < WORDS; w++)
		for (int i = 0, n = 2 + random_below(8); i < n; i++) words[w][i] = 'a' + random_below(1 + random_below(26));
	Bytes text = {0};
	while (text.count < size) {
		for (const char *c = words[random_below(1 + random_below(WORDS))]; *c; c++) PUSH(text, *c);
		PUSH(text, random_below(10) == 0 ? '\n' : ' ');
	}
	return text;
}

static int latest[BUCKETS], previous[WINDOW];

static int bucket_at(const uint8_t *at) { return (at[0] * 961 + at[1] * 31 + at[2]) % BUCKETS; }

static int common_length(Bytes text, int earlier, int at) {
	int limit = text.count - at < LONGEST ? text.count - at : LONGEST, length = 0;
	while (length < limit && text.items[earlier + length] == text.items[at + length]) length++;
	return length;
}

static Token longest_match(Bytes text, int at) {
	Token best = {MATCH, .length = 0};
	if (at + SHORTEST > text.count) return best;
	int earlier = latest[bucket_at(text.items + at)];
	for (int probe = 0; probe < PROBES && earlier >= 0 && at - earlier < WINDOW; probe++) {
		int length = common_length(text, earlier, at);
		if (length > best.length) best.length = length, best.distance = at - earlier;
		earlier = previous[earlier % WINDOW];
	}
	return best;
}

static void remember(Bytes text, int at) {
	if (at + SHORTEST > text.count) return;
	int bucket = bucket_at(text.items + at);
	previous[at % WINDOW] = latest[bucket];
	latest[bucket] = at;
}

static Tokens tokenize(Bytes text) {
	memset(latest, -1, sizeof latest);
	Tokens tokens = {0};
	for (int at = 0; at < text.count;) {
		Token match = longest_match(text, at);
		bool repeats = match.length >= SHORTEST;
		PUSH(tokens, repeats ? match : (Token){LITERAL, .byte = text.items[at]});
		for (int n = repeats ? match.length : 1; n > 0; n--) remember(text, at++);
	}
	return tokens;
}

static int symbol_of(Token token) { return token.kind == LITERAL ? token.byte : 256 + token.length - SHORTEST; }

static Tree *new_tree(Tree value) {
	Tree *tree = malloc(sizeof *tree);
	*tree = value;
	return tree;
}

static Tree *take_lightest(Tree **forest, int *count) {
	int lightest = 0;
	for (int i = 1; i < *count; i++)
		if (forest[i]->weight < forest[lightest]->weight) lightest = i;
	Tree *tree = forest[lightest];
	memmove(forest + lightest, forest + lightest + 1, (--*count - lightest) * sizeof *forest);
	return tree;
}

static Tree *build_tree(Tokens tokens) {
	int weights[SYMBOLS] = {0}, count = 0;
	for (int i = 0; i < tokens.count; i++) weights[symbol_of(tokens.items[i])]++;
	Tree *forest[SYMBOLS] = {0};
	for (int symbol = 0; symbol < SYMBOLS; symbol++)
		if (weights[symbol] > 0) forest[count++] = new_tree((Tree){weights[symbol], symbol, NULL, NULL});
	while (count > 1) {
		Tree *zero = take_lightest(forest, &count);
		Tree *one = take_lightest(forest, &count);
		forest[count++] = new_tree((Tree){zero->weight + one->weight, -1, zero, one});
	}
	return forest[0];
}

static void assign_codes(const Tree *tree, Code code, Code *codes) {
	if (!tree->zero) {
		codes[tree->symbol] = code;
	} else {
		assign_codes(tree->zero, (Code){code.bits * 2, code.length + 1}, codes);
		assign_codes(tree->one, (Code){code.bits * 2 + 1, code.length + 1}, codes);
	}
}

static void put(Writer *writer, Code code) {
	writer->pending = writer->pending << code.length | code.bits;
	writer->held += code.length;
	while (writer->held >= 8) {
		writer->held -= 8;
		PUSH(writer->packed, writer->pending >> writer->held & 255);
	}
}

static Bytes pack(Tokens tokens, const Tree *tree) {
	Code codes[SYMBOLS];
	assign_codes(tree, (Code){0, 0}, codes);
	Writer writer = {0};
	for (int i = 0; i < tokens.count; i++) {
		Token token = tokens.items[i];
		put(&writer, codes[symbol_of(token)]);
		if (token.kind == MATCH) put(&writer, (Code){token.distance, WINDOW_BITS});
	}
	put(&writer, (Code){0, 7});
	return writer.packed;
}

static int next_bit(Reader *reader) {
	size_t position = reader->position++;
	return reader->packed[position / 8] >> (7 - position % 8) & 1;
}

static uint8_t *expand(Bytes packed, const Tree *tree, int size) {
	Reader reader = {packed.items, 0};
	uint8_t *text = malloc(size);
	for (int count = 0; count < size;) {
		const Tree *node = tree;
		while (node->zero) node = next_bit(&reader) == 0 ? node->zero : node->one;
		if (node->symbol < 256) {
			text[count++] = node->symbol;
			continue;
		}
		int distance = 0;
		for (int i = 0; i < WINDOW_BITS; i++) distance = distance * 2 + next_bit(&reader);
		for (int n = node->symbol - 256 + SHORTEST; n > 0; n--, count++) text[count] = text[count - distance];
	}
	return text;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	Bytes text = make_text(atoi(argv[1]));
	Tokens tokens = tokenize(text);
	Tree *tree = build_tree(tokens);
	Bytes packed = pack(tokens, tree);
	long checksum = 0;
	for (int i = 0; i < packed.count; i++) checksum = mix(checksum, packed.items[i]);
	printf("%d bytes, %d tokens, %d packed\nchecksum %ld\n", text.count, tokens.count, packed.count, checksum);
	printf("restored %s\n", memcmp(expand(packed, tree, text.count), text.items, text.count) == 0 ? "true" : "false");
}
