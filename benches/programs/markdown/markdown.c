#include "../support.h"

typedef enum { NONE, PARAGRAPH, ITEMS, TABLE, CODE } Block;

static const char *TAGS[] = {"", "p", "ul", "table", "pre"};
static const char *WORDS[] = {"the", "of", "and", "a", "runtime", "value", "list", "record", "takes", "gives", "each",
	"when", "x<y", "R&D", "program", "line", "error"};

static void write_phrase(Buffer *out, int length) {
	for (int i = 0; i < length; i++) {
		if (i) put(out, " ");
		const char *word = PICK(WORDS);
		switch (random_below(24)) {
			case 0: put(out, "*"), put(out, word), put(out, "*"); break;
			case 1: put(out, "**"), put(out, word), put(out, " "), put(out, PICK(WORDS)), put(out, "**"); break;
			case 2: put(out, "`"), put(out, word), put(out, "`"); break;
			case 3:
				put(out, "["), put(out, word), put(out, "](page"), put_number(out, random_below(100)), put(out, ".html)");
				break;
			default: put(out, word);
		}
	}
}

static void write_document(Buffer *out) {
	for (int block = 0; block < 30; block++) {
		int choice = random_below(8), length = 1 + random_below(4);
		if (choice == 0) {
			while (length--) put(out, "#");
			put(out, " "), write_phrase(out, 3), put(out, "\n");
		} else if (choice == 1) {
			put(out, "```\n");
			while (length--) write_phrase(out, 5), put(out, "\n");
			put(out, "```\n");
		} else if (choice == 2) {
			while (length--) put(out, "| "), write_phrase(out, 2), put(out, " | "), write_phrase(out, 4), put(out, " |\n");
		} else if (choice == 3) {
			while (length--) put(out, "- "), write_phrase(out, 6), put(out, "\n");
		} else {
			while (length--) write_phrase(out, 12), put(out, "\n");
		}
		put(out, "\n");
	}
}

static void escape(Buffer *html, Text text) {
	int plain = 0;
	for (int at = 0; at < text.length; at++) {
		if (text.start[at] != '&' && text.start[at] != '<') continue;
		put_text(html, text_slice(text, plain, at));
		put(html, text.start[at] == '&' ? "&amp;" : "&lt;");
		plain = at + 1;
	}
	put_text(html, text_slice(text, plain, text.length));
}

static void render_link(Buffer *html, Text link) {
	int end = text_find(link, ']', 0);
	put(html, "<a href=\""), put_text(html, text_slice(link, end + 2, link.length)), put(html, "\">");
	escape(html, text_slice(link, 0, end)), put(html, "</a>");
}

static void render_spans(Buffer *html, Text text) {
	int plain = 0;
	for (int at = 0; at < text.length;) {
		char mark = text.start[at];
		if (mark != '*' && mark != '`' && mark != '[') {
			at++;
			continue;
		}
		int width = mark == '*' && at + 1 < text.length && text.start[at + 1] == '*' ? 2 : 1;
		int end = text_find(text, mark == '[' ? ')' : mark, at + width);
		if (end < 0) break;
		Text inner = text_slice(text, at + width, end);
		escape(html, text_slice(text, plain, at));
		if (mark == '[') render_link(html, inner);
		else if (mark == '`') put(html, "<code>"), escape(html, inner), put(html, "</code>");
		else if (width == 2) put(html, "<strong>"), render_spans(html, inner), put(html, "</strong>");
		else put(html, "<em>"), render_spans(html, inner), put(html, "</em>");
		plain = at = end + width;
	}
	escape(html, text_slice(text, plain, text.length));
}

static void render_heading(Buffer *html, Text line) {
	int level = text_find(line, ' ', 0);
	put(html, "<h"), put_number(html, level), put(html, ">");
	render_spans(html, text_slice(line, level + 1, line.length));
	put(html, "</h"), put_number(html, level), put(html, ">");
}

static void render_row(Buffer *html, Text line) {
	static Texts cells;
	text_split(text_slice(line, 1, line.length - 1), '|', &cells);
	put(html, "<tr>");
	for (int i = 0; i < cells.count; i++)
		put(html, "<td>"), render_spans(html, text_trim(cells.items[i])), put(html, "</td>");
	put(html, "</tr>");
}

static Block block_of(Text line, Block open) {
	if (text_is(line, "```")) return open == CODE ? NONE : CODE;
	if (open == CODE) return CODE;
	if (!line.length || text_starts_with(line, "#")) return NONE;
	if (text_starts_with(line, "- ")) return ITEMS;
	return text_starts_with(line, "|") ? TABLE : PARAGRAPH;
}

static void render(Buffer *html, Text document) {
	static Texts lines;
	text_split(document, '\n', &lines);
	Block open = NONE;
	for (int i = 0; i < lines.count; i++) {
		Text line = lines.items[i];
		Block block = block_of(line, open);
		if (block != open) {
			if (open != NONE) put(html, "</"), put(html, TAGS[open]), put(html, ">\n");
			if (block != NONE) put(html, "<"), put(html, TAGS[block]), put(html, ">\n");
			open = block;
		}
		if (!line.length || text_is(line, "```")) continue;
		switch (block) {
			case NONE: render_heading(html, line); break;
			case PARAGRAPH: render_spans(html, line); break;
			case ITEMS: put(html, "<li>"), render_spans(html, text_slice(line, 2, line.length)), put(html, "</li>"); break;
			case TABLE: render_row(html, line); break;
			case CODE: escape(html, line);
		}
		put(html, "\n");
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int bytes = 0, hash = 0;
	Buffer document = {0}, html = {0};
	for (int documents = atoi(argv[1]); documents > 0; documents--) {
		document.length = html.length = 0;
		write_document(&document);
		render(&html, buffer_text(&document));
		bytes += html.length;
		hash = text_digest(buffer_text(&html), hash);
	}
	printf("%d bytes, digest %d\n", bytes, hash);
}
