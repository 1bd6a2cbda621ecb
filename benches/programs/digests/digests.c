#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t initial_state[8], round_constants[64], crc_table[256];

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static uint32_t rotate(uint32_t x, int by) { return x >> by | x << (32 - by); }

static void root_fractions(uint32_t *fractions, int count, double degree) {
	for (int candidate = 2, found = 0; found < count; candidate++) {
		int divisor = 2;
		while (candidate % divisor != 0) divisor++;
		if (divisor == candidate) {
			double root = pow(candidate, 1 / degree);
			fractions[found++] = (uint32_t)((root - floor(root)) * 4294967296.0);
		}
	}
}

static void make_crc_table(void) {
	for (uint32_t byte = 0; byte < 256; byte++) {
		uint32_t crc = byte;
		for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
		crc_table[byte] = crc;
	}
}

static uint32_t crc32(const uint8_t *bytes, size_t count) {
	uint32_t crc = 0xffffffff;
	for (size_t i = 0; i < count; i++) crc = crc_table[(crc ^ bytes[i]) & 255] ^ crc >> 8;
	return ~crc;
}

static uint32_t read_word(const uint8_t *at) { return (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3]; }

static uint8_t *write_word(uint8_t *at, uint32_t value) {
	for (int shift = 24; shift >= 0; shift -= 8) *at++ = value >> shift;
	return at;
}

static void compress(uint32_t *state, const uint8_t *block) {
	uint32_t w[64];
	for (int i = 0; i < 16; i++) w[i] = read_word(block + 4 * i);
	for (int i = 16; i < 64; i++) {
		uint32_t x = w[i - 15], y = w[i - 2];
		uint32_t s0 = rotate(x, 7) ^ rotate(x, 18) ^ x >> 3;
		uint32_t s1 = rotate(y, 17) ^ rotate(y, 19) ^ y >> 10;
		w[i] = w[i - 16] + s0 + w[i - 7] + s1;
	}
	uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
	uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
	for (int i = 0; i < 64; i++) {
		uint32_t choice = (e & f) ^ (~e & g), majority = (a & b) ^ (a & c) ^ (b & c);
		uint32_t s1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
		uint32_t s0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
		uint32_t t = h + s1 + choice + round_constants[i] + w[i];
		h = g, g = f, f = e, e = d + t;
		d = c, c = b, b = a, a = t + s0 + majority;
	}
	uint32_t results[] = {a, b, c, d, e, f, g, h};
	for (int i = 0; i < 8; i++) state[i] += results[i];
}

static void sha256(const uint8_t *bytes, size_t count, uint32_t *state) {
	memcpy(state, initial_state, sizeof initial_state);
	size_t rest = count % 64, whole = count - rest, padded = rest < 56 ? 64 : 128;
	for (size_t offset = 0; offset < whole; offset += 64) compress(state, bytes + offset);
	uint8_t tail[128] = {0};
	memcpy(tail, bytes + whole, rest);
	tail[rest] = 128;
	write_word(write_word(tail + padded - 8, count >> 29), count * 8);
	for (size_t offset = 0; offset < padded; offset += 64) compress(state, tail + offset);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	root_fractions(initial_state, 8, 2);
	root_fractions(round_constants, 64, 3);
	make_crc_table();

	int files = atoi(argv[1]);
	uint8_t *manifest = malloc(files * 36), *end = manifest;
	uint32_t digest[8];
	long total = 0;
	for (int n = 0; n < files; n++) {
		int count = random_below(16384);
		uint8_t *file = malloc(count + 1);
		for (int i = 0; i < count; i++) file[i] = random_below(256);
		total += count;
		sha256(file, count, digest);
		for (int i = 0; i < 8; i++) end = write_word(end, digest[i]);
		end = write_word(end, crc32(file, count));
		free(file);
	}
	sha256(manifest, end - manifest, digest);
	printf("bytes %ld\nsha256 ", total);
	for (int i = 0; i < 8; i++) printf("%08x", digest[i]);
	printf("\ncrc32 %08x\n", crc32(manifest, end - manifest));
}
