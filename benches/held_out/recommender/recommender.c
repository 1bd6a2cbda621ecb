#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { FILMS = 601, TRAITS = 12, EPOCHS = 12, PICKS = 5 };

typedef struct { int viewer, film, stars; } Rating;
typedef double Profile[TRAITS];
typedef struct { double mean; Profile *viewers, *films; } Model;
typedef struct { int film; double score; } Pick;

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static Rating *make_ratings(int viewers, int count) {
	Rating *ratings = malloc(count * sizeof *ratings);
	for (int i = 0; i < count; i++) {
		int viewer = random_below(viewers), film = random_below(1 + random_below(FILMS));
		int liking = 4 - abs(viewer % 5 - film % 5) + random_below(3);
		ratings[i] = (Rating){viewer, film, liking < 1 ? 1 : liking > 5 ? 5 : liking};
	}
	return ratings;
}

static Profile *make_profiles(int count) {
	Profile *profiles = malloc(count * sizeof *profiles);
	for (int p = 0; p < count; p++)
		for (int i = 0; i < TRAITS; i++) profiles[p][i] = (random_below(201) - 100) / 500.0;
	return profiles;
}

static double dot(const double *a, const double *b) {
	double sum = 0;
	for (int i = 0; i < TRAITS; i++) sum += a[i] * b[i];
	return sum;
}

static double predict(const Model *model, int viewer, int film) {
	return model->mean + dot(model->viewers[viewer], model->films[film]);
}

static double miss(const Model *model, Rating rating) { return rating.stars - predict(model, rating.viewer, rating.film); }

static void learn(Model *model, Rating rating, double rate, double decay) {
	double error = miss(model, rating), *taste = model->viewers[rating.viewer], *appeal = model->films[rating.film];
	for (int i = 0; i < TRAITS; i++) {
		double t = taste[i], a = appeal[i];
		taste[i] += rate * (error * a - decay * t);
		appeal[i] += rate * (error * t - decay * a);
	}
}

static void shuffle(Rating *items, int count) {
	for (int i = count - 1; i > 0; i--) {
		int j = random_below(i + 1);
		Rating item = items[i];
		items[i] = items[j];
		items[j] = item;
	}
}

// `picks` needs room for one more than PICKS.
static int best_unseen(const Model *model, int viewer, const bool *seen, Pick *picks) {
	int count = 0;
	for (int film = 0; film < FILMS; film++) {
		if (seen[film]) continue;
		double score = predict(model, viewer, film);
		int place = count;
		for (; place > 0 && picks[place - 1].score < score; place--) picks[place] = picks[place - 1];
		picks[place] = (Pick){film, score};
		if (count < PICKS) count++;
	}
	return count;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int viewers = atoi(argv[1]), count = viewers * 40, tests = count / 10, lessons = count - tests;
	Rating *ratings = make_ratings(viewers, count), *training = ratings + tests;
	Model model = {0};
	for (int i = 0; i < lessons; i++) model.mean += training[i].stars;
	model.mean /= lessons;
	model.viewers = make_profiles(viewers);
	model.films = make_profiles(FILMS);

	for (int epoch = 1; epoch <= EPOCHS; epoch++) {
		shuffle(training, lessons);
		for (int i = 0; i < lessons; i++) learn(&model, training[i], 0.2 / (epoch + 4), 0.05);
		if (epoch % 4 == 0) {
			double error = 0;
			for (int i = 0; i < tests; i++) error += fabs(miss(&model, ratings[i]));
			printf("epoch %d: mean error %.6f\n", epoch, error / tests);
		}
	}

	bool (*seen)[FILMS] = calloc(viewers, sizeof *seen);
	for (int i = 0; i < count; i++) seen[ratings[i].viewer][ratings[i].film] = true;
	long checksum = 0;
	for (int viewer = 0; viewer < viewers; viewer++) {
		Pick picks[PICKS + 1];
		int found = best_unseen(&model, viewer, seen[viewer], picks);
		for (int i = 0; i < found; i++) checksum = mix(checksum, picks[i].film);
	}
	printf("picks %ld\n", checksum);
}
