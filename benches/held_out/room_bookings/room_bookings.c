#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define LIST(T) struct { T *items; int count, capacity; }
#define PUSH(list, ...) do { \
	if ((list).count == (list).capacity) { \
		(list).capacity = (list).capacity ? (list).capacity * 2 : 4; \
		(list).items = realloc((list).items, (list).capacity * sizeof *(list).items); \
	} \
	(list).items[(list).count++] = (__VA_ARGS__); \
} while (0)

typedef struct { int year, month, day; } Date;
typedef struct { int start, end; } Slot;
typedef struct { enum { ONCE, WORKDAYS, WEEKLY, MONTHLY } kind; int times, every; } Repeat;
typedef struct { Date first; Slot slot; int people; Repeat repeat; } Meeting;
// A diary is a hash table of pages, with linear probing. An unused page has the key 0.
typedef struct { int key; LIST(Slot) slots; } Page;
typedef struct { Page *pages; size_t count, capacity; } Diary;
typedef struct { int seats; Diary diary; } Room;

enum { ROOMS = 12, MOST_TIMES = 12 };
static const int MONTH_LENGTHS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static int key_of(Date date) { return date.year * 10000 + date.month * 100 + date.day; }

static Page *find_page(const Diary *diary, int key) {
	size_t i = (key * 0x9e3779b97f4a7c15u >> 32) & (diary->capacity - 1);
	while (diary->pages[i].key != 0 && diary->pages[i].key != key) i = (i + 1) & (diary->capacity - 1);
	return &diary->pages[i];
}

static Page *open_page(Diary *diary, int key) {
	if (diary->count * 2 >= diary->capacity) {
		Diary grown = {calloc(diary->capacity * 2, sizeof(Page)), diary->count, diary->capacity * 2};
		for (size_t i = 0; i < diary->capacity; i++)
			if (diary->pages[i].key != 0) *find_page(&grown, diary->pages[i].key) = diary->pages[i];
		free(diary->pages);
		*diary = grown;
	}
	Page *page = find_page(diary, key);
	if (page->key == 0) page->key = key, diary->count++;
	return page;
}

static bool is_leap(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

static int month_length(int year, int month) { return month == 2 && is_leap(year) ? 29 : MONTH_LENGTHS[month - 1]; }

static Date next_month(Date date) {
	return date.month == 12 ? (Date){date.year + 1, 1, date.day} : (Date){date.year, date.month + 1, date.day};
}

static Date add_days(Date date, int days) {
	date.day += days;
	while (date.day > month_length(date.year, date.month)) {
		date.day -= month_length(date.year, date.month);
		date = next_month(date);
	}
	return date;
}

static int weekday(Date date) {
	int years = date.year - 1, days = years * 365 + years / 4 - years / 100 + years / 400 + date.day - 1;
	for (int month = 1; month < date.month; month++) days += month_length(date.year, month);
	return days % 7;
}

static Date next_workday(Date date) {
	int day = weekday(date);
	return add_days(date, day == 4 ? 3 : day == 5 ? 2 : 1);
}

static int dates_of(const Meeting *meeting, Date *dates) {
	Repeat repeat = meeting->repeat;
	dates[0] = meeting->first;
	if (repeat.kind == ONCE) return 1;
	for (int i = 1; i < repeat.times; i++) {
		if (repeat.kind == WORKDAYS) dates[i] = next_workday(dates[i - 1]);
		else if (repeat.kind == WEEKLY) dates[i] = add_days(dates[i - 1], 7 * repeat.every);
		else dates[i] = next_month(dates[i - 1]);
	}
	return repeat.times;
}

static bool overlaps(Slot a, Slot b) { return a.start < b.end && b.start < a.end; }

static bool is_free(const Room *room, const Date *dates, int count, Slot slot) {
	for (int i = 0; i < count; i++) {
		const Page *page = find_page(&room->diary, key_of(dates[i]));
		for (int k = 0; k < page->slots.count; k++)
			if (overlaps(page->slots.items[k], slot)) return false;
	}
	return true;
}

static int book(Room *rooms, Meeting meeting) {
	Date dates[MOST_TIMES];
	int count = dates_of(&meeting, dates);
	for (int number = 0; number < ROOMS; number++) {
		Room *room = &rooms[number];
		if (room->seats < meeting.people || !is_free(room, dates, count, meeting.slot)) continue;
		for (int i = 0; i < count; i++) {
			Page *page = open_page(&room->diary, key_of(dates[i]));
			PUSH(page->slots, meeting.slot);
		}
		return number;
	}
	return -1;
}

static Meeting make_meeting(int year) {
	int month = 1 + random_below(1009) % 12, day = 1 + random_below(27);
	int start = 480 + 15 * random_below(37), end = start + 15 * (1 + random_below(7));
	int people = 2 + random_below(1 + random_below(23)), times = 2 + random_below(11);
	Repeat repeat = {ONCE, times, 1};
	switch (random_below(7)) {
	case 0: repeat.kind = WORKDAYS; break;
	case 1: case 2: repeat.kind = WEEKLY; break;
	case 3: repeat.kind = WEEKLY, repeat.every = 2; break;
	case 4: repeat.kind = MONTHLY; break;
	}
	return (Meeting){{year, month, day}, {start, end}, people, repeat};
}

static long minutes_booked(const Room *room) {
	long minutes = 0;
	for (size_t i = 0; i < room->diary.capacity; i++) {
		const Page *page = &room->diary.pages[i];
		for (int k = 0; k < page->slots.count; k++) minutes += page->slots.items[k].end - page->slots.items[k].start;
	}
	return minutes;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	Room rooms[ROOMS];
	for (int number = 0; number < ROOMS; number++) rooms[number] = (Room){2 + 2 * number, {calloc(16, sizeof(Page)), 0, 16}};
	long refused = 0, checksum = 0;
	for (int n = 0, meetings = atoi(argv[1]); n < meetings; n++) {
		int number = book(rooms, make_meeting(2020 + n / 6000));
		if (number < 0) refused++;
		else checksum = mix(checksum, number);
	}
	printf("refused %ld, checksum %ld\nminutes", refused, checksum);
	for (int number = 0; number < ROOMS; number++) printf(" %ld", minutes_booked(&rooms[number]));
	printf("\n");
}
