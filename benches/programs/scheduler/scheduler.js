// @ts-check
"use strict";

/** @typedef {Sender | Receiver | Router | Link | Auditor} Role */
/** @typedef {"data" | "accepted" | "rejected" | "report"} Kind */

const FLOWS = 12, ROUTERS = 5, WINDOW = 4, PRIORITIES = 4, TIMER_SLOTS = 256;
const FIRST_RECEIVER = FLOWS, FIRST_ROUTER = 2 * FLOWS, FIRST_LINK = FIRST_ROUTER + ROUTERS, AUDITOR = FIRST_LINK + ROUTERS;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(digest: number, value: number) => number} */
const mix = (digest, value) => (digest * 31 + value) & 0xffffff;

/** @type {(host: number) => number} */
const routerOf = (host) => FIRST_ROUTER + (host % ROUTERS);

/** @template T */
class Cell {
	/** @param {T} item */
	constructor(item) {
		this.item = item;
		/** @type {Cell<T> | null} */
		this.next = null;
	}
}

/** @template T */
class Queue {
	constructor() {
		/** @type {Cell<T> | null} */
		this.first = null;
		/** @type {Cell<T> | null} */
		this.last = null;
	}

	/** @type {() => boolean} */
	isEmpty() { return this.first === null; }

	/** @type {(item: T) => void} */
	put(item) {
		const cell = new Cell(item);
		if (this.last === null) this.first = cell;
		else this.last.next = cell;
		this.last = cell;
	}

	/** @type {() => T | null} */
	take() {
		const cell = this.first;
		if (cell === null) return null;
		this.first = cell.next;
		if (this.first === null) this.last = null;
		return cell.item;
	}
}

class Packet {
	/** @param {Kind} kind @param {number} origin @param {number} target @param {number} payload */
	constructor(kind, origin, target, payload) {
		this.kind = kind;
		this.origin = origin;
		this.target = target;
		this.payload = payload;
		this.seal = mix(origin, payload);
	}

	/** @type {() => boolean} */
	isIntact() { return this.seal === mix(this.origin, this.payload); }
}

class Task {
	/** @param {number} address @param {number} priority @param {Role} role */
	constructor(address, priority, role) {
		this.address = address;
		this.priority = priority;
		this.role = role;
		/** @type {Queue<Packet>} */
		this.inbox = new Queue();
		this.waiting = false;
	}
}

class Scheduler {
	constructor() {
		/** @type {Task[]} */
		this.tasks = [];
		/** @type {Queue<Task>[]} */
		this.ready = Array.from({ length: PRIORITIES }, () => new Queue());
		/** @type {Queue<Task>[]} */
		this.timers = Array.from({ length: TIMER_SLOTS }, () => new Queue());
		this.sleepers = 0;
		this.now = 0;
		this.steps = 0;
		this.trace = 0;
	}

	/** @type {(priority: number, role: Role) => void} */
	spawn(priority, role) {
		const task = new Task(this.tasks.length, priority, role);
		this.tasks.push(task);
		this.ready[priority].put(task);
	}

	/** @type {(address: number, packet: Packet) => void} */
	send(address, packet) {
		const task = this.tasks[address];
		task.inbox.put(packet);
		if (task.waiting) {
			task.waiting = false;
			this.ready[task.priority].put(task);
		}
	}

	/** @type {() => void} */
	run() {
		for (;;) {
			this.tick();
			const task = this.mostUrgent();
			if (task !== null) this.dispatch(task);
			else if (this.sleepers === 0) break;
		}
	}

	/** @type {() => void} */
	tick() {
		const due = this.timers[++this.now % TIMER_SLOTS];
		for (let task; (task = due.take()) !== null; ) {
			this.sleepers--;
			this.ready[task.priority].put(task);
		}
	}

	/** @type {() => Task | null} */
	mostUrgent() {
		for (const queue of this.ready) if (!queue.isEmpty()) return queue.take();
		return null;
	}

	/** @type {(task: Task) => void} */
	dispatch(task) {
		this.steps++;
		this.trace = mix(this.trace, task.address);
		const delay = task.role.step(task, this);
		if (delay > 0) {
			this.sleepers++;
			this.timers[(this.now + delay) % TIMER_SLOTS].put(task);
		} else if (task.inbox.isEmpty()) {
			task.waiting = true;
		} else {
			this.ready[task.priority].put(task);
		}
	}
}

class Sender {
	/** @param {number} peer @param {number} unsent */
	constructor(peer, unsent) {
		this.peer = peer;
		this.unsent = unsent;
		this.inFlight = 0;
		this.repeats = 0;
	}

	/** @type {(task: Task, scheduler: Scheduler) => number} */
	step(task, scheduler) {
		const reply = task.inbox.take();
		if (reply !== null) {
			this.inFlight--;
			if (reply.kind === "rejected") {
				this.unsent++;
				this.repeats++;
				return 20 + randomBelow(100);
			}
		}
		while (this.unsent > 0 && this.inFlight < WINDOW) {
			this.unsent--;
			this.inFlight++;
			scheduler.send(routerOf(task.address), new Packet("data", task.address, this.peer, randomBelow(65536)));
		}
		return 0;
	}
}

class Receiver {
	constructor() {
		this.accepted = 0;
		this.digest = 0;
	}

	/** @type {(task: Task, scheduler: Scheduler) => number} */
	step(task, scheduler) {
		const packet = task.inbox.take();
		if (packet === null) return 0;
		const verdict = packet.isIntact() ? "accepted" : "rejected";
		scheduler.send(routerOf(task.address), new Packet(verdict, task.address, packet.origin, 0));
		if (verdict === "accepted") {
			this.accepted++;
			this.digest = mix(this.digest, packet.payload);
			if (this.accepted % 8 === 0) scheduler.send(AUDITOR, new Packet("report", task.address, AUDITOR, this.digest));
		}
		return 0;
	}
}

class Router {
	/** @param {number} link */
	constructor(link) {
		this.link = link;
	}

	/** @type {(task: Task, scheduler: Scheduler) => number} */
	step(task, scheduler) {
		const packet = task.inbox.take();
		if (packet === null) return 0;
		scheduler.send(routerOf(packet.target) === task.address ? packet.target : this.link, packet);
		return 0;
	}
}

class Link {
	/** @param {number} router */
	constructor(router) {
		this.router = router;
		this.burst = 0;
	}

	/** @type {(task: Task, scheduler: Scheduler) => number} */
	step(task, scheduler) {
		const packet = task.inbox.take();
		if (packet === null) return 0;
		if (packet.kind === "data" && randomBelow(64) === 0) packet.payload++;
		scheduler.send(this.router, packet);
		if (++this.burst < 6) return 0;
		this.burst = 0;
		return 10 + randomBelow(60);
	}
}

class Auditor {
	constructor() {
		this.reports = 0;
		this.digest = 0;
	}

	/** @type {(task: Task) => number} */
	step(task) {
		if (task.inbox.isEmpty()) return 0;
		for (let report; (report = task.inbox.take()) !== null; ) {
			this.reports++;
			this.digest = mix(this.digest, report.origin + report.payload);
		}
		return 200;
	}
}

const packetsEach = Number(process.argv[2]);
const scheduler = new Scheduler();
const senders = Array.from({ length: FLOWS }, (_, flow) => new Sender(FIRST_RECEIVER + ((flow * 7) % FLOWS), packetsEach));
const auditor = new Auditor();
for (const sender of senders) scheduler.spawn(2, sender);
for (let flow = 0; flow < FLOWS; flow++) scheduler.spawn(2, new Receiver());
for (let i = 0; i < ROUTERS; i++) scheduler.spawn(1, new Router(FIRST_LINK + i));
for (let i = 0; i < ROUTERS; i++) scheduler.spawn(0, new Link(FIRST_ROUTER + ((i + 1) % ROUTERS)));
scheduler.spawn(3, auditor);
scheduler.run();

let repeats = 0;
for (const sender of senders) repeats += sender.repeats;
console.log(`${scheduler.steps} steps in ${scheduler.now} ticks, trace ${scheduler.trace}`);
console.log(`${repeats} packets sent again`);
console.log(`${auditor.reports} reports, digest ${auditor.digest}`);
