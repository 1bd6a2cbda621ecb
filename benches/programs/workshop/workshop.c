#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIST(T) struct { T *items; int count, capacity; }
#define PUSH(list, ...) do { \
	if ((list).count == (list).capacity) { \
		(list).capacity = (list).capacity ? (list).capacity * 2 : 4; \
		(list).items = realloc((list).items, (list).capacity * sizeof *(list).items); \
	} \
	(list).items[(list).count++] = (__VA_ARGS__); \
} while (0)

enum { STATIONS = 5, MACHINES_EACH = 6, QUEUE_LIMIT = 12 };

typedef struct { int arrived, effort; } Job;
typedef struct {
	enum { ARRIVAL, TRANSFER, FINISH, BREAKDOWN, REPAIR } kind;
	union {
		int machine;
		struct { int station; Job job; };
	};
} Event;
typedef struct { int time, order; Event event; } Entry;
typedef struct { enum { IDLE, WORKING, BROKEN } kind; bool has_job; Job job; int due; } State;
typedef struct { Job jobs[QUEUE_LIMIT]; int count; } Queue;

static LIST(Entry) agenda;
static State machines[STATIONS * MACHINES_EACH];
static Queue queues[STATIONS];
static int jobs, now, scheduled, arrived, finished, scrapped, interrupted, longest_time;
static long total_time;

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static bool sooner(const Entry *a, const Entry *b) {
	return a->time < b->time || (a->time == b->time && a->order < b->order);
}

static void heap_push(Entry item) {
	int i = agenda.count;
	PUSH(agenda, item);
	while (i > 0 && sooner(&item, &agenda.items[(i - 1) / 2])) {
		agenda.items[i] = agenda.items[(i - 1) / 2];
		i = (i - 1) / 2;
	}
	agenda.items[i] = item;
}

static Entry heap_pop(void) {
	Entry *heap = agenda.items, first = heap[0], last = heap[--agenda.count];
	int i = 0;
	while (2 * i + 1 < agenda.count) {
		int child = 2 * i + 1;
		if (child + 1 < agenda.count && sooner(&heap[child + 1], &heap[child])) child++;
		if (!sooner(&heap[child], &last)) break;
		heap[i] = heap[child];
		i = child;
	}
	heap[i] = last;
	return first;
}

static void schedule(int delay, Event event) { heap_push((Entry){now + delay, scheduled++, event}); }

static void start(int machine, Job job) {
	int duration = job.effort + random_below(40);
	machines[machine] = (State){WORKING, true, job, now + duration};
	schedule(duration, (Event){FINISH, .machine = machine});
}

static void take_next(int machine) {
	Queue *queue = &queues[machine / MACHINES_EACH];
	if (queue->count > 0) {
		start(machine, queue->jobs[0]);
		memmove(queue->jobs, queue->jobs + 1, --queue->count * sizeof(Job));
	} else {
		machines[machine] = (State){.kind = IDLE};
	}
}

static void on_transfer(int station, Job job) {
	for (int machine = station * MACHINES_EACH; machine < (station + 1) * MACHINES_EACH; machine++) {
		if (machines[machine].kind == IDLE) {
			start(machine, job);
			return;
		}
	}
	Queue *queue = &queues[station];
	if (queue->count < QUEUE_LIMIT) queue->jobs[queue->count++] = job;
	else scrapped++;
}

static void on_arrival(void) {
	arrived++;
	on_transfer(0, (Job){now, 10 + random_below(50)});
	if (arrived < jobs) schedule(1 + random_below(20), (Event){.kind = ARRIVAL});
}

static void on_finish(int machine) {
	State state = machines[machine];
	if (state.kind != WORKING || state.due != now) return;
	int station = machine / MACHINES_EACH + 1;
	if (station < STATIONS) {
		schedule(5, (Event){TRANSFER, .station = station, .job = state.job});
	} else {
		int time = now - state.job.arrived;
		finished++;
		total_time += time;
		if (time > longest_time) longest_time = time;
	}
	take_next(machine);
}

static void on_breakdown(int machine) {
	if (machines[machine].kind == WORKING) interrupted++;
	machines[machine].kind = BROKEN;
	schedule(20 + random_below(200), (Event){REPAIR, .machine = machine});
}

static void on_repair(int machine) {
	if (machines[machine].has_job) start(machine, machines[machine].job);
	else take_next(machine);
	if (arrived < jobs) schedule(500 + random_below(2000), (Event){BREAKDOWN, .machine = machine});
}

static void handle(Event event) {
	switch (event.kind) {
	case ARRIVAL: on_arrival(); break;
	case TRANSFER: on_transfer(event.station, event.job); break;
	case FINISH: on_finish(event.machine); break;
	case BREAKDOWN: on_breakdown(event.machine); break;
	case REPAIR: on_repair(event.machine); break;
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	jobs = atoi(argv[1]);
	for (int machine = 0; machine < STATIONS * MACHINES_EACH; machine++)
		schedule(random_below(2000), (Event){BREAKDOWN, .machine = machine});
	schedule(0, (Event){.kind = ARRIVAL});
	while (agenda.count > 0) {
		Entry entry = heap_pop();
		now = entry.time;
		handle(entry.event);
	}
	printf("%d events until %d\n", scheduled, now);
	printf("finished %d, scrapped %d, interrupted %d\n", finished, scrapped, interrupted);
	printf("time in the shop: total %ld, longest %d\n", total_time, longest_time);
}
