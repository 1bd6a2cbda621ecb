#include "../support.h"

static const char *SYLLABLES[] = {
	"an", "ber", "cor", "da", "el", "fin", "gar", "hol", "is", "jo", "ka", "lin", "mor", "ne", "os", "per",
};

typedef struct {
	const char *surname, *given, *city;
	int id, age, salary;
} Person;

typedef LIST(const Person *) Group;

typedef struct {
	const char *city;
	int staff, payroll, median;
} Summary;

static const char *random_name(int syllables) {
	char name[16] = "";
	while (syllables--) strcat(name, PICK(SYLLABLES));
	name[0] += 'A' - 'a';
	return strdup(name);
}

static Person hire(int id) {
	Person person = {.id = id};
	person.surname = random_name(2 + random_below(3));
	person.given = random_name(2);
	person.city = random_name(2);
	person.age = 18 + random_below(50);
	person.salary = 20000 + 100 * random_below(900);
	return person;
}

static int by_name(const void *first, const void *second) {
	const Person *a = first, *b = second;
	int order = strcmp(a->surname, b->surname);
	if (!order) order = strcmp(a->given, b->given);
	return order ? order : a->id - b->id;
}

static int by_seniority(const void *first, const void *second) {
	const Person *a = first, *b = second;
	if (a->age != b->age) return b->age - a->age;
	return a->salary != b->salary ? b->salary - a->salary : a->id - b->id;
}

static int by_payroll(const void *first, const void *second) {
	const Summary *a = first, *b = second;
	return a->payroll != b->payroll ? b->payroll - a->payroll : strcmp(a->city, b->city);
}

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static int order_digest(const Person *people, int count) {
	int hash = 0;
	for (int i = 0; i < count; i++) hash = (hash * 31 + people[i].id) % 1000003;
	return hash;
}

static Summary summarise(Group group) {
	int *salaries = malloc(group.count * sizeof(int)), payroll = 0;
	for (int i = 0; i < group.count; i++) payroll += salaries[i] = group.items[i]->salary;
	qsort(salaries, group.count, sizeof(int), by_value);
	Summary summary = {group.items[0]->city, group.count, payroll, salaries[group.count / 2]};
	free(salaries);
	return summary;
}

static void report_cities(const Person *people, int count) {
	LIST(Group) groups = {0};
	Table numbers = table_new();
	for (int i = 0; i < count; i++) {
		int *number = table_at(&numbers, text_of(people[i].city));
		if (!*number) {
			APPEND(groups, (Group){0});
			*number = groups.count;
		}
		APPEND(groups.items[*number - 1], &people[i]);
	}
	Summary *summaries = malloc(groups.count * sizeof(Summary));
	for (int i = 0; i < groups.count; i++) summaries[i] = summarise(groups.items[i]);
	qsort(summaries, groups.count, sizeof(Summary), by_payroll);
	for (Summary *s = summaries; s < summaries + groups.count && s < summaries + 3; s++)
		printf("%s: %d earn %d, median %d\n", s->city, s->staff, s->payroll, s->median);
}

static void report_commonest_surname(const Person *people, int count) {
	Table counts = table_new();
	const char *best = "";
	int most = 0;
	for (int i = 0; i < count; i++) {
		int times = ++*table_at(&counts, text_of(people[i].surname));
		if (times > most) best = people[i].surname, most = times;
	}
	printf("%d are called %s\n", most, best);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int count = atoi(argv[1]);
	Person *staff = malloc(count * sizeof(Person));
	for (int id = 0; id < count; id++) staff[id] = hire(id);
	qsort(staff, count, sizeof(Person), by_name);
	printf("by name: %d\n", order_digest(staff, count));
	qsort(staff, count, sizeof(Person), by_seniority);
	printf("by seniority: %d\n", order_digest(staff, count));
	report_cities(staff, count);
	report_commonest_surname(staff, count);
}
