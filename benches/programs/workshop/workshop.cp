% A discrete-event simulation: jobs pass along a line of stations, whose machines break down and are mended.

type Job = [arrived: int, effort: int];
type Event = [kind: .ARRIVAL]
	| [kind: .TRANSFER, station: int, job: Job]
	| [kind: .FINISH, machine: int]
	| [kind: .BREAKDOWN, machine: int]
	| [kind: .REPAIR, machine: int];
type Entry = [time: int, order: int, event: Event];
type State = [kind: .IDLE] | [kind: .WORKING, job: Job, due: int] | [kind: .BROKEN, job?: Job];

let STATIONS = 5;
let MACHINES_EACH = 6;
let QUEUE_LIMIT = 12;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function heap_push<T>(heap: mut T[], item: T, before: \(T, T) => bool): void {
	let var i: int = heap.count;
	heap.append.(item);
	while i > 0 && before.(item, heap.[(i - 1) / 2]) do {
		heap.[i] = heap.[(i - 1) / 2];
		i = (i - 1) / 2;
	};
	heap.[i] = item;
}

function heap_pop<T>(heap: mut T[], before: \(T, T) => bool): T {
	let first = heap.0;
	let last = heap.pop.();
	if heap.count == 0 then {
		return first;
	};
	let var i = 0;
	while 2 * i + 1 < heap.count do {
		let var child = 2 * i + 1;
		if child + 1 < heap.count && before.(heap.[child + 1], heap.[child]) then {
			child += 1;
		};
		if !before.(heap.[child], last) then {
			break;
		};
		heap.[i] = heap.[child];
		i = child;
	};
	heap.[i] = last;
	return first;
}

function sooner(a: Entry, b: Entry): bool =>
	a.time < b.time || a.time == b.time && a.order < b.order;

let jobs = parse_int.(args.0) as <int>;
let agenda: mut Entry[] = [];
let machines = List.filled.<State>(STATIONS * MACHINES_EACH, [kind= .IDLE]);
let queues: mut Job[][] = [];
let var now = 0;
let var scheduled = 0;
let var arrived = 0;
let var finished = 0;
let var scrapped = 0;
let var interrupted = 0;
let var total_time = 0;
let var longest_time = 0;

function schedule(delay: int, event: Event): void {
	heap_push.(agenda, [time= now + delay, order= scheduled, $event], sooner);
	scheduled += 1;
}

function start(machine: int, job: Job): void {
	let duration = job.effort + random_below.(40);
	machines.[machine] = [kind= .WORKING, $job, due= now + duration];
	schedule.(duration, [kind= .FINISH, $machine]);
}

function take_next(machine: int): void {
	let queue = queues.[machine / MACHINES_EACH];
	if queue.count > 0 then {
		start.(machine, queue.remove_at.(0));
	} else {
		machines.[machine] = [kind= .IDLE];
	};
}

function on_arrival(): void {
	arrived += 1;
	on_transfer.(0, [arrived= now, effort= 10 + random_below.(50)]);
	if arrived < jobs then {
		schedule.(1 + random_below.(20), [kind= .ARRIVAL]);
	};
}

function on_transfer(station: int, job: Job): void {
	for machine from station * MACHINES_EACH to (station + 1) * MACHINES_EACH do {
		if machines.[machine].kind == .IDLE then {
			start.(machine, job);
			return;
		};
	};
	if queues.[station].count < QUEUE_LIMIT then {
		queues.[station].append.(job);
	} else {
		scrapped += 1;
	};
}

function on_finish(machine: int): void {
	let state = machines.[machine];
	% A breakdown leaves the event of the job that it stopped in the agenda.
	if state.kind != .WORKING || state.due != now then {
		return;
	};
	let station = machine / MACHINES_EACH + 1;
	if station < STATIONS then {
		schedule.(5, [kind= .TRANSFER, $station, job= state.job]);
	} else {
		finished += 1;
		total_time += now - state.job.arrived;
		longest_time = max.(longest_time, now - state.job.arrived);
	};
	take_next.(machine);
}

function on_breakdown(machine: int): void {
	let state = machines.[machine];
	if state.kind == .WORKING then {
		interrupted += 1;
		machines.[machine] = [kind= .BROKEN, job= state.job];
	} else {
		machines.[machine] = [kind= .BROKEN];
	};
	schedule.(20 + random_below.(200), [kind= .REPAIR, $machine]);
}

function on_repair(machine: int): void {
	let state = machines.[machine];
	if state.kind == .BROKEN && state?.job != null then {
		start.(machine, state.job);
	} else {
		take_next.(machine);
	};
	if arrived < jobs then {
		schedule.(500 + random_below.(2000), [kind= .BREAKDOWN, $machine]);
	};
}

function handle(event: Event): void => switch event.kind {
	case .ARRIVAL -> on_arrival.()
	case .TRANSFER -> on_transfer.(event.station, event.job)
	case .FINISH -> on_finish.(event.machine)
	case .BREAKDOWN -> on_breakdown.(event.machine)
	case .REPAIR -> on_repair.(event.machine)
};

for _ from 0 to STATIONS do {
	queues.append.([]);
};
for machine from 0 to machines.count do {
	schedule.(random_below.(2000), [kind= .BREAKDOWN, $machine]);
};
schedule.(0, [kind= .ARRIVAL]);
while agenda.count > 0 do {
	let entry = heap_pop.(agenda, sooner);
	now = entry.time;
	handle.(entry.event);
};
print.("""{{ scheduled }} events until {{ now }}""");
print.("""finished {{ finished }}, scrapped {{ scrapped }}, interrupted {{ interrupted }}""");
print.("""time in the shop: total {{ total_time }}, longest {{ longest_time }}""");
