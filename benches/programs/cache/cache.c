#include "../support.h"

enum { CAPACITY = 8000000 };
static const char *SECTIONS[] = {"news", "shop/items", "users", "static/images", "api/v2/orders"};

typedef struct {
	Text path;
	int size, expires, older, newer;
} Page;

/* The pages form a ring through page 0, after which comes the least recently used. The table gives their numbers. */
static LIST(Page) pages;
static LIST(int) spare;
static Table numbers;
static long used, hits, expired, evicted, fetched;

static void unlink_page(int number) {
	Page *page = &pages.items[number];
	pages.items[page->older].newer = page->newer;
	pages.items[page->newer].older = page->older;
}

static void link_as_newest(int number) {
	Page *page = &pages.items[number];
	page->older = pages.items[0].older, page->newer = 0;
	pages.items[page->older].newer = pages.items[0].older = number;
}

static void remove_page(int number) {
	Page *page = &pages.items[number];
	used -= page->size;
	unlink_page(number);
	table_delete(&numbers, page->path);
	free((char *)page->path.start);
	APPEND(spare, number);
}

static void store(Text path, int size, int expires) {
	if (!spare.count) {
		APPEND(spare, pages.count);
		APPEND(pages, (Page){0});
	}
	int number = spare.items[--spare.count];
	path.start = memcpy(malloc(path.length), path.start, path.length);
	pages.items[number] = (Page){path, size, expires};
	*table_at(&numbers, path) = number;
	link_as_newest(number);
	for (used += size; used > CAPACITY; evicted++) remove_page(pages.items[0].newer);
}

static void request(Text path, int now) {
	int *number = table_find(&numbers, path);
	if (number) {
		if (pages.items[*number].expires > now) {
			hits++;
			unlink_page(*number);
			link_as_newest(*number);
			return;
		}
		expired++;
		remove_page(*number);
	}
	int size = 200 + random_below(4000);
	fetched += size;
	store(path, size, now + 1000 + random_below(30000));
}

static Text random_path(void) {
	static Buffer path;
	int id = random_below(1 + random_below(1 + random_below(40000)));
	path.length = 0;
	put(&path, "/"), put(&path, SECTIONS[id % COUNT(SECTIONS)]), put(&path, "/"), put_number(&path, id);
	return buffer_text(&path);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	numbers = table_new();
	APPEND(pages, (Page){0});
	for (int now = 0, requests = atoi(argv[1]); now < requests; now++) {
		Text path = random_path();
		if (random_below(20) == 0) {
			int *number = table_find(&numbers, path);
			if (number) remove_page(*number);
		} else {
			request(path, now);
		}
	}
	printf("%ld hits, %ld expired, %ld evicted\n", hits, expired, evicted);
	printf("%u pages of %ld bytes, %ld fetched\n", numbers.count, used, fetched);
}
