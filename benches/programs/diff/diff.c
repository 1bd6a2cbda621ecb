#include "../support.h"

typedef struct {
	enum { KEEP, REMOVE, ADD } kind;
	Text line;
} Edit;
typedef LIST(Edit) Edits;

static const char *NAMES[] = {"count", "index", "total", "buffer", "result", "node"};

/* Revisions share their lines, which last until the program ends. */
static Text random_line(void) {
	Buffer line = {0};
	switch (random_below(6)) {
		case 0: put(&line, "}"); break;
		case 1:
			put(&line, "if ("), put(&line, PICK(NAMES)), put(&line, " < ");
			put_number(&line, random_below(100)), put(&line, ") {");
			break;
		case 2: put(&line, "    return "), put(&line, PICK(NAMES)), put(&line, ";"); break;
		default:
			put(&line, "    "), put(&line, PICK(NAMES)), put(&line, " = "), put(&line, PICK(NAMES));
			put(&line, " + "), put_number(&line, random_below(100)), put(&line, ";");
	}
	return buffer_text(&line);
}

static Texts revise(Texts lines) {
	Texts revised = {0};
	for (int i = 0; i < lines.count; i++) {
		int choice = random_below(40);
		if (choice > 1) APPEND(revised, lines.items[i]);
		if (choice == 1 || (choice == 2 && revised.count < 300)) APPEND(revised, random_line());
	}
	while (revised.count < 250) APPEND(revised, random_line());
	return revised;
}

static int *common_lengths(Texts old, Texts new) {
	int width = new.count + 1, *table = calloc((old.count + 1) * width, sizeof(int));
	for (int i = old.count - 1; i >= 0; i--) {
		int *row = table + i * width, *below = row + width;
		for (int j = new.count - 1; j >= 0; j--) {
			if (text_equal(old.items[i], new.items[j])) row[j] = below[j + 1] + 1;
			else row[j] = below[j] > row[j + 1] ? below[j] : row[j + 1];
		}
	}
	return table;
}

static Edits compare(Texts old, Texts new) {
	int width = new.count + 1, *table = common_lengths(old, new);
	Edits edits = {0};
	for (int i = 0, j = 0; i < old.count || j < new.count;) {
		if (i < old.count && j < new.count && text_equal(old.items[i], new.items[j])) {
			APPEND(edits, (Edit){KEEP, old.items[i++]});
			j++;
		} else if (j == new.count || (i < old.count && table[(i + 1) * width + j] >= table[i * width + j + 1])) {
			APPEND(edits, (Edit){REMOVE, old.items[i++]});
		} else {
			APPEND(edits, (Edit){ADD, new.items[j++]});
		}
	}
	free(table);
	return edits;
}

static void write_patch(Buffer *patch, Edits edits) {
	int kept = 0;
	for (Edit *edit = edits.items; edit < edits.items + edits.count; edit++) {
		if (edit->kind == KEEP) {
			kept++;
			continue;
		}
		if (kept > 0) put(patch, "="), put_number(patch, kept), put(patch, "\n");
		kept = 0;
		put_char(patch, edit->kind == ADD ? '+' : '-'), put_text(patch, edit->line), put(patch, "\n");
	}
	put(patch, "="), put_number(patch, kept);
}

static Texts apply_patch(Texts old, Text patch) {
	static Texts lines;
	text_split(patch, '\n', &lines);
	Texts new = {0};
	int at = 0;
	for (Text *line = lines.items; line < lines.items + lines.count; line++) {
		if (line->start[0] == '+') {
			APPEND(new, text_slice(*line, 1, line->length));
		} else if (line->start[0] == '-') {
			at++;
		} else {
			int kept = 0;
			for (int i = 1; i < line->length; i++) kept = kept * 10 + line->start[i] - '0';
			while (kept--) APPEND(new, old.items[at++]);
		}
	}
	return new;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	Texts file = revise((Texts){0});
	Buffer patch = {0};
	int bytes = 0, hash = 0;
	for (int revisions = atoi(argv[1]); revisions > 0; revisions--) {
		Texts revised = revise(file);
		Edits edits = compare(file, revised);
		patch.length = 0;
		write_patch(&patch, edits);
		Texts patched = apply_patch(file, buffer_text(&patch));
		if (patched.count != revised.count) abort();
		for (int i = 0; i < patched.count; i++)
			if (!text_equal(patched.items[i], revised.items[i])) abort();
		bytes += patch.length;
		hash = text_digest(buffer_text(&patch), hash);
		free(edits.items), free(patched.items), free(file.items);
		file = revised;
	}
	printf("%d lines, %d bytes of patches, digest %d\n", file.count, bytes, hash);
}
