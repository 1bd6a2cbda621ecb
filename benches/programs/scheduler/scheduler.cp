% A cooperative scheduler with priorities and timers. Its tasks are the hosts, routers and noisy links of a ring network.

type Role = Sender | Receiver | Router | Link | Auditor;
type Kind = .DATA | .ACCEPTED | .REJECTED | .REPORT;

let FLOWS = 12;
let ROUTERS = 5;
let WINDOW = 4;
let PRIORITIES = 4;
let TIMER_SLOTS = 256;

% A task's address is its place in the scheduler's list. The senders come first.
let FIRST_RECEIVER = FLOWS;
let FIRST_ROUTER = 2 * FLOWS;
let FIRST_LINK = FIRST_ROUTER + ROUTERS;
let AUDITOR = FIRST_LINK + ROUTERS;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(digest: int, value: int): int => bit_and.(digest * 31 + value, \xff_ffff);

function router_of(host: int): int => FIRST_ROUTER + mod.(host, ROUTERS);

class Cell<T> {
	new (public readonly item: T) {}
	next: mut Cell.<T>? = null;
}

class Queue<T> {
	private first: mut Cell.<T>? = null;
	private last: mut Cell.<T>? = null;

	is_empty(): bool => this.first == null;

	mut put(item: T): void {
		let cell = Cell.<T>(item);
		if this.last == null then {
			this.first = cell;
		} else {
			this.last.next = cell;
		};
		this.last = cell;
	}

	mut take(): T? {
		let cell = this.first;
		if cell == null then {
			return null;
		};
		this.first = cell.next;
		if this.first == null then {
			this.last = null;
		};
		return cell.item;
	}
}

class Packet {
	new (
		public readonly kind: Kind,
		public readonly origin: int,
		public readonly target: int,
		public payload: int,
	) {}
	private readonly seal: int = mix.(origin, payload);

	is_intact(): bool => this.seal == mix.(this.origin, this.payload);
}

class Task {
	new (
		public readonly address: int,
		public readonly priority: int,
		public readonly role: mut Role,
	) {}
	readonly inbox: mut Queue.<mut Packet> = Queue.<mut Packet>();
	waiting: bool = false;
}

class Scheduler {
	private readonly tasks: mut Task[] = [];
	private readonly ready: mut Queue.<mut Task>[] = [];
	private readonly timers: mut Queue.<mut Task>[] = [];
	private sleepers: int = 0;
	now: int = 0;
	steps: int = 0;
	trace: int = 0;

	new () {
		for _ from 0 to PRIORITIES do {
			this.ready.append.(Queue.<mut Task>());
		};
		for _ from 0 to TIMER_SLOTS do {
			this.timers.append.(Queue.<mut Task>());
		};
	}

	mut spawn(priority: int, role: mut Role): void {
		let task = Task.(this.tasks.count, priority, role);
		this.tasks.append.(task);
		this.ready.[priority].put.(task);
	}

	mut send(address: int, packet: mut Packet): void {
		let task = this.tasks.[address];
		task.inbox.put.(packet);
		if task.waiting then {
			task.waiting = false;
			this.ready.[task.priority].put.(task);
		};
	}

	mut run(): void {
		while true do {
			this.tick.();
			let task = this.most_urgent.();
			if task != null then {
				this.dispatch.(task);
			} else if this.sleepers == 0 then {
				break;
			};
		};
	}

	private mut tick(): void {
		this.now += 1;
		let due = this.timers.[mod.(this.now, TIMER_SLOTS)];
		until due.is_empty.() do {
			let task = due.take.() as <mut Task>;
			this.sleepers -= 1;
			this.ready.[task.priority].put.(task);
		};
	}

	private mut most_urgent(): mut Task? {
		for queue of this.ready do {
			if !queue.is_empty.() then {
				return queue.take.();
			};
		};
		return null;
	}

	% A role's `step` gives the number of ticks that its task is to sleep.
	private mut dispatch(task: mut Task): void {
		this.steps += 1;
		this.trace = mix.(this.trace, task.address);
		let delay = task.role.step.(task, this);
		if delay > 0 then {
			this.sleepers += 1;
			this.timers.[mod.(this.now + delay, TIMER_SLOTS)].put.(task);
		} else if task.inbox.is_empty.() then {
			task.waiting = true;
		} else {
			this.ready.[task.priority].put.(task);
		};
	}
}

class Sender {
	new (private readonly peer: int, private unsent: int) {}
	private in_flight: int = 0;
	repeats: int = 0;

	mut step(task: Task, scheduler: mut Scheduler): int {
		let reply = task.inbox.take.();
		if reply != null then {
			this.in_flight -= 1;
			if reply.kind == .REJECTED then {
				this.unsent += 1;
				this.repeats += 1;
				return 20 + random_below.(100);
			};
		};
		while this.unsent > 0 && this.in_flight < WINDOW do {
			this.unsent -= 1;
			this.in_flight += 1;
			scheduler.send.(
				router_of.(task.address),
				Packet.(.DATA, task.address, this.peer, random_below.(65536)),
			);
		};
		return 0;
	}
}

class Receiver {
	private accepted: int = 0;
	private digest: int = 0;

	mut step(task: Task, scheduler: mut Scheduler): int {
		let packet = task.inbox.take.();
		if packet == null then {
			return 0;
		};
		let verdict = if packet.is_intact.() then .ACCEPTED else .REJECTED;
		scheduler.send.(router_of.(task.address), Packet.(verdict, task.address, packet.origin, 0));
		if verdict == .ACCEPTED then {
			this.accepted += 1;
			this.digest = mix.(this.digest, packet.payload);
			if mod.(this.accepted, 8) == 0 then {
				scheduler.send.(AUDITOR, Packet.(.REPORT, task.address, AUDITOR, this.digest));
			};
		};
		return 0;
	}
}

class Router {
	new (private readonly link: int) {}

	step(task: Task, scheduler: mut Scheduler): int {
		let packet = task.inbox.take.();
		if packet == null then {
			return 0;
		};
		scheduler.send.(
			if router_of.(packet.target) == task.address then packet.target else this.link,
			packet,
		);
		return 0;
	}
}

class Link {
	new (private readonly router: int) {}
	private burst: int = 0;

	mut step(task: Task, scheduler: mut Scheduler): int {
		let packet = task.inbox.take.();
		if packet == null then {
			return 0;
		};
		if packet.kind == .DATA && random_below.(64) == 0 then {
			packet.payload += 1;
		};
		scheduler.send.(this.router, packet);
		this.burst += 1;
		if this.burst < 6 then {
			return 0;
		};
		this.burst = 0;
		return 10 + random_below.(60);
	}
}

class Auditor {
	reports: int = 0;
	digest: int = 0;

	mut step(task: Task, _: mut Scheduler): int {
		if task.inbox.is_empty.() then {
			return 0;
		};
		until task.inbox.is_empty.() do {
			let report = task.inbox.take.() as <Packet>;
			this.reports += 1;
			this.digest = mix.(this.digest, report.origin + report.payload);
		};
		return 200;
	}
}

let packets_each = parse_int.(args.0) as <int>;
let scheduler = Scheduler.();
let senders: mut Sender[] = [];
let auditor = Auditor.();
for flow from 0 to FLOWS do {
	let sender = Sender.(peer= FIRST_RECEIVER + mod.(flow * 7, FLOWS), unsent= packets_each);
	senders.append.(sender);
	scheduler.spawn.(2, sender);
};
for _ from 0 to FLOWS do {
	scheduler.spawn.(2, Receiver.());
};
for i from 0 to ROUTERS do {
	scheduler.spawn.(1, Router.(FIRST_LINK + i));
};
for i from 0 to ROUTERS do {
	scheduler.spawn.(0, Link.(FIRST_ROUTER + mod.(i + 1, ROUTERS)));
};
scheduler.spawn.(3, auditor);
scheduler.run.();

let var repeats = 0;
for sender of senders do {
	repeats += sender.repeats;
};
print.("""{{ scheduler.steps }} steps in {{ scheduler.now }} ticks, trace {{ scheduler.trace }}""");
print.("""{{ repeats }} packets sent again""");
print.("""{{ auditor.reports }} reports, digest {{ auditor.digest }}""");
