#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const colours[] = {"red", "orange", "yellow", "green", "blue", "indigo", "violet"};

static int digest(const char *text, int hash) {
	for (; *text; text++) hash = (hash * 31 + *text) & 0xffffff;
	return hash;
}

/* Splits in place, and gives the number of fields. */
static int split(char *text, char separator, char **fields) {
	int count = 0;
	fields[count++] = text;
	while ((text = strchr(text, separator))) {
		*text++ = '\0';
		fields[count++] = text;
	}
	return count;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int lines = atoi(argv[1]), hash = 0, matches = 0;
	for (int i = 0; i < lines; i++) {
		char line[64], label[64], *fields[sizeof line];
		snprintf(line, sizeof line, "item-%d,%s,%d units", i, colours[i % 7], (int)(i * 37LL % 1000));
		if (split(line, ',', fields) != 3) return 1;
		if (strstr(fields[2], "7 u")) matches++;
		for (char *letter = fields[1]; *letter; letter++) *letter = toupper(*letter);
		snprintf(label, sizeof label, "%s:%s:%s", fields[1], fields[0] + strlen("item-"), fields[2]);
		hash = digest(label, hash);
	}
	printf("%d %d\n", matches, hash);
}
