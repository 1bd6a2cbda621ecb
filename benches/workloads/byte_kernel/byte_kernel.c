#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void brighten(const uint8_t *source, uint8_t *target, size_t size, uint8_t amount) {
	for (size_t i = 0; i < size; i++) {
		int value = source[i] + amount;
		target[i] = value < 255 ? value : 255;
	}
}

static void blend(const uint8_t *source, uint8_t *target, size_t size) {
	for (size_t i = 0; i < size; i++) target[i] = (source[i] + target[i]) / 2;
}

static long long sum(const uint8_t *pixels, size_t size) {
	long long total = 0;
	for (size_t i = 0; i < size; i++) total += pixels[i];
	return total;
}

static long long count_above(const uint8_t *pixels, size_t size, uint8_t threshold) {
	long long count = 0;
	for (size_t i = 0; i < size; i++) count += pixels[i] > threshold;
	return count;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int frames = atoi(argv[1]);
	size_t size = (size_t)frames * 100;
	uint8_t *picture = malloc(size), *bright = calloc(size, 1), *canvas = calloc(size, 1);
	for (size_t i = 0; i < size; i++) picture[i] = (i * 7 + i % 13) % 256;
	long long light = 0, highlights = 0;
	for (int frame = 0; frame < frames; frame++) {
		brighten(picture, bright, size, frame % 64);
		blend(bright, canvas, size);
		light += sum(canvas, size);
		highlights += count_above(canvas, size, 200);
	}
	printf("%lld %lld\n", light, highlights);
}
