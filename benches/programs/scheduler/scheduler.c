#include "../support.h"

enum { FLOWS = 12, ROUTERS = 5, WINDOW = 4, PRIORITIES = 4, TIMER_SLOTS = 256 };
enum { FIRST_RECEIVER = FLOWS, FIRST_ROUTER = 2 * FLOWS, FIRST_LINK = FIRST_ROUTER + ROUTERS, AUDITOR = FIRST_LINK + ROUTERS };

static int mix(int digest, int value) { return (digest * 31 + value) & 0xffffff; }
static int router_of(int host) { return FIRST_ROUTER + host % ROUTERS; }

typedef struct Cell { void *item; struct Cell *next; } Cell;
typedef struct { Cell *first, *last; } Queue;

static void queue_put(Queue *queue, void *item) {
	Cell *cell = malloc(sizeof *cell);
	*cell = (Cell){item, NULL};
	if (queue->last) queue->last->next = cell;
	else queue->first = cell;
	queue->last = cell;
}

static void *queue_take(Queue *queue) {
	Cell *cell = queue->first;
	if (!cell) return NULL;
	queue->first = cell->next;
	if (!queue->first) queue->last = NULL;
	void *item = cell->item;
	free(cell);
	return item;
}

typedef enum { DATA, ACCEPTED, REJECTED, REPORT } Kind;
typedef struct { Kind kind; int origin, target, payload, seal; } Packet;

static Packet *packet_new(Kind kind, int origin, int target, int payload) {
	Packet *packet = malloc(sizeof *packet);
	*packet = (Packet){kind, origin, target, payload, mix(origin, payload)};
	return packet;
}

static bool is_intact(const Packet *packet) { return packet->seal == mix(packet->origin, packet->payload); }

typedef struct { int peer, unsent, in_flight, repeats; } Sender;
typedef struct { int accepted, digest; } Receiver;
typedef struct { int link; } Router;
typedef struct { int router, burst; } Link;
typedef struct { int reports, digest; } Auditor;
typedef struct {
	enum { IS_SENDER, IS_RECEIVER, IS_ROUTER, IS_LINK, IS_AUDITOR } kind;
	union { Sender sender; Receiver receiver; Router router; Link link; Auditor auditor; };
} Role;
typedef struct { int address, priority; Role role; Queue inbox; bool waiting; } Task;
typedef struct {
	LIST(Task *) tasks;
	Queue ready[PRIORITIES], timers[TIMER_SLOTS];
	int sleepers, now, steps, trace;
} Scheduler;

static Task *spawn(Scheduler *scheduler, int priority, Role role) {
	Task *task = malloc(sizeof *task);
	*task = (Task){.address = scheduler->tasks.count, .priority = priority, .role = role};
	APPEND(scheduler->tasks, task);
	queue_put(&scheduler->ready[priority], task);
	return task;
}

static void send(Scheduler *scheduler, int address, Packet *packet) {
	Task *task = scheduler->tasks.items[address];
	queue_put(&task->inbox, packet);
	if (task->waiting) {
		task->waiting = false;
		queue_put(&scheduler->ready[task->priority], task);
	}
}

static int sender_step(Sender *sender, Task *task, Scheduler *scheduler) {
	Packet *reply = queue_take(&task->inbox);
	if (reply) {
		Kind verdict = reply->kind;
		free(reply);
		sender->in_flight--;
		if (verdict == REJECTED) {
			sender->unsent++;
			sender->repeats++;
			return 20 + random_below(100);
		}
	}
	while (sender->unsent > 0 && sender->in_flight < WINDOW) {
		sender->unsent--;
		sender->in_flight++;
		send(scheduler, router_of(task->address), packet_new(DATA, task->address, sender->peer, random_below(65536)));
	}
	return 0;
}

static int receiver_step(Receiver *receiver, Task *task, Scheduler *scheduler) {
	Packet *packet = queue_take(&task->inbox);
	if (!packet) return 0;
	Kind verdict = is_intact(packet) ? ACCEPTED : REJECTED;
	send(scheduler, router_of(task->address), packet_new(verdict, task->address, packet->origin, 0));
	if (verdict == ACCEPTED) {
		receiver->accepted++;
		receiver->digest = mix(receiver->digest, packet->payload);
		if (receiver->accepted % 8 == 0) send(scheduler, AUDITOR, packet_new(REPORT, task->address, AUDITOR, receiver->digest));
	}
	free(packet);
	return 0;
}

static int router_step(const Router *router, Task *task, Scheduler *scheduler) {
	Packet *packet = queue_take(&task->inbox);
	if (!packet) return 0;
	send(scheduler, router_of(packet->target) == task->address ? packet->target : router->link, packet);
	return 0;
}

static int link_step(Link *link, Task *task, Scheduler *scheduler) {
	Packet *packet = queue_take(&task->inbox);
	if (!packet) return 0;
	if (packet->kind == DATA && random_below(64) == 0) packet->payload++;
	send(scheduler, link->router, packet);
	if (++link->burst < 6) return 0;
	link->burst = 0;
	return 10 + random_below(60);
}

static int auditor_step(Auditor *auditor, Task *task) {
	if (!task->inbox.first) return 0;
	for (Packet *report; (report = queue_take(&task->inbox)); free(report)) {
		auditor->reports++;
		auditor->digest = mix(auditor->digest, report->origin + report->payload);
	}
	return 200;
}

static int step(Task *task, Scheduler *scheduler) {
	Role *role = &task->role;
	switch (role->kind) {
	case IS_SENDER: return sender_step(&role->sender, task, scheduler);
	case IS_RECEIVER: return receiver_step(&role->receiver, task, scheduler);
	case IS_ROUTER: return router_step(&role->router, task, scheduler);
	case IS_LINK: return link_step(&role->link, task, scheduler);
	case IS_AUDITOR: return auditor_step(&role->auditor, task);
	}
	abort();
}

static void tick(Scheduler *scheduler) {
	Queue *due = &scheduler->timers[++scheduler->now % TIMER_SLOTS];
	for (Task *task; (task = queue_take(due));) {
		scheduler->sleepers--;
		queue_put(&scheduler->ready[task->priority], task);
	}
}

static Task *most_urgent(Scheduler *scheduler) {
	for (int priority = 0; priority < PRIORITIES; priority++)
		if (scheduler->ready[priority].first) return queue_take(&scheduler->ready[priority]);
	return NULL;
}

static void dispatch(Scheduler *scheduler, Task *task) {
	scheduler->steps++;
	scheduler->trace = mix(scheduler->trace, task->address);
	int delay = step(task, scheduler);
	if (delay > 0) {
		scheduler->sleepers++;
		queue_put(&scheduler->timers[(scheduler->now + delay) % TIMER_SLOTS], task);
	} else if (!task->inbox.first) {
		task->waiting = true;
	} else {
		queue_put(&scheduler->ready[task->priority], task);
	}
}

static void run(Scheduler *scheduler) {
	for (;;) {
		tick(scheduler);
		Task *task = most_urgent(scheduler);
		if (task) dispatch(scheduler, task);
		else if (scheduler->sleepers == 0) break;
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int packets_each = atoi(argv[1]);
	Scheduler *scheduler = calloc(1, sizeof *scheduler);
	Sender *senders[FLOWS];
	for (int flow = 0; flow < FLOWS; flow++) {
		Sender sender = {.peer = FIRST_RECEIVER + flow * 7 % FLOWS, .unsent = packets_each};
		senders[flow] = &spawn(scheduler, 2, (Role){IS_SENDER, .sender = sender})->role.sender;
	}
	for (int flow = 0; flow < FLOWS; flow++) spawn(scheduler, 2, (Role){IS_RECEIVER, .receiver = {0, 0}});
	for (int i = 0; i < ROUTERS; i++) spawn(scheduler, 1, (Role){IS_ROUTER, .router = {FIRST_LINK + i}});
	for (int i = 0; i < ROUTERS; i++) spawn(scheduler, 0, (Role){IS_LINK, .link = {FIRST_ROUTER + (i + 1) % ROUTERS, 0}});
	Auditor *auditor = &spawn(scheduler, 3, (Role){IS_AUDITOR, .auditor = {0, 0}})->role.auditor;
	run(scheduler);

	int repeats = 0;
	for (int flow = 0; flow < FLOWS; flow++) repeats += senders[flow]->repeats;
	printf("%d steps in %d ticks, trace %d\n", scheduler->steps, scheduler->now, scheduler->trace);
	printf("%d packets sent again\n", repeats);
	printf("%d reports, digest %d\n", auditor->reports, auditor->digest);
}
