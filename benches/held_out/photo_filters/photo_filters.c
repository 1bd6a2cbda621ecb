#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { uint8_t red, green, blue; } Pixel;
typedef struct { int width, height; Pixel *pixels; } Image;
typedef struct { int weights[9], divisor; } Kernel;

static const Kernel BLUR = {{1, 2, 1, 2, 4, 2, 1, 2, 1}, 16}, SHARPEN = {{0, -1, 0, -1, 7, -1, 0, -1, 0}, 3};

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static int clamp(int value, int most) { return value < 0 ? 0 : value > most ? most : value; }

static Pixel rgb(int red, int green, int blue) { return (Pixel){clamp(red, 255), clamp(green, 255), clamp(blue, 255)}; }

static int brightness(Pixel pixel) { return (30 * pixel.red + 59 * pixel.green + 11 * pixel.blue) / 100; }

static Image blank(int width, int height) { return (Image){width, height, malloc(sizeof(Pixel) * width * height)}; }

static Pixel pixel_at(Image image, int x, int y) {
	return image.pixels[clamp(y, image.height - 1) * image.width + clamp(x, image.width - 1)];
}

static Image make_photo(int width, int height) {
	Image out = blank(width, height);
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			int tile = (x / 24 + y / 24) % 2 == 0 ? 150 : 60, noise = random_below(41);
			out.pixels[y * width + x] = rgb(x * 200 / width + noise, y * 200 / height + noise, tile + noise);
		}
	}
	return out;
}

static Image convolve(Image image, const Kernel *kernel) {
	Image out = blank(image.width, image.height);
	for (int y = 0; y < out.height; y++) {
		for (int x = 0; x < out.width; x++) {
			int red = 0, green = 0, blue = 0;
			for (int dy = 0; dy < 3; dy++) {
				for (int dx = 0; dx < 3; dx++) {
					Pixel pixel = pixel_at(image, x + dx - 1, y + dy - 1);
					int weight = kernel->weights[dy * 3 + dx];
					red += pixel.red * weight;
					green += pixel.green * weight;
					blue += pixel.blue * weight;
				}
			}
			out.pixels[y * out.width + x] = rgb(red / kernel->divisor, green / kernel->divisor, blue / kernel->divisor);
		}
	}
	return out;
}

static Image equalize(Image image) {
	long at_most[256] = {0}, count = (long)image.width * image.height;
	for (long i = 0; i < count; i++) at_most[brightness(image.pixels[i])]++;
	for (int level = 1; level < 256; level++) at_most[level] += at_most[level - 1];
	Image out = blank(image.width, image.height);
	for (long i = 0; i < count; i++) {
		Pixel pixel = image.pixels[i];
		int level = brightness(pixel), lift = at_most[level] * 255 / count - level;
		out.pixels[i] = rgb(pixel.red + lift, pixel.green + lift, pixel.blue + lift);
	}
	return out;
}

static Image vignette(Image image, double strength) {
	Image out = blank(image.width, image.height);
	for (int y = 0; y < out.height; y++) {
		for (int x = 0; x < out.width; x++) {
			double across = (double)x / image.width - 0.5, down = (double)y / image.height - 0.5;
			double light = 1 - strength * sqrt(across * across + down * down);
			Pixel pixel = pixel_at(image, x, y);
			out.pixels[y * out.width + x] = rgb(pixel.red * light, pixel.green * light, pixel.blue * light);
		}
	}
	return out;
}

static Image shrink(Image image, int factor) {
	Image out = blank(image.width / factor, image.height / factor);
	for (int y = 0; y < out.height; y++) {
		for (int x = 0; x < out.width; x++) {
			int red = 0, green = 0, blue = 0, area = factor * factor;
			for (int dy = 0; dy < factor; dy++) {
				for (int dx = 0; dx < factor; dx++) {
					Pixel pixel = pixel_at(image, x * factor + dx, y * factor + dy);
					red += pixel.red;
					green += pixel.green;
					blue += pixel.blue;
				}
			}
			out.pixels[y * out.width + x] = rgb(red / area, green / area, blue / area);
		}
	}
	return out;
}

static void describe(const char *name, Image image) {
	long checksum = 0;
	for (int i = 0; i < image.width * image.height; i++) {
		Pixel pixel = image.pixels[i];
		checksum = mix(checksum, pixel.red * 65536 + pixel.green * 256 + pixel.blue);
	}
	printf("%s %dx%d: %ld\n", name, image.width, image.height, checksum);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int width = atoi(argv[1]);
	Image photo = make_photo(width, width * 3 / 4);
	Image blurred = convolve(photo, &BLUR), cleaned = convolve(blurred, &SHARPEN);
	free(blurred.pixels);
	describe("cleaned", cleaned);
	Image even = equalize(cleaned), finished = vignette(even, 0.8);
	free(even.pixels);
	describe("finished", finished);
	describe("thumbnail", shrink(finished, 5));
}
