% Classes that share fields through unions, in other orders and among fields of other widths.
class Timer { due: float = 0.5; small: 0 ... 9 = 1; busy: bool = false; next: mut Task? = null; wide: 0 ... 70000 = 2; }
class Idle { next: mut Task? = null; half: -1 ... 999 = 3; busy: bool = true; note?: str; }
class Pump { busy: bool = false; wide: 0 ... 70000 = 4; note?: str; next: mut Task? = null; due: int = 5; }
class Frozen { readonly busy: bool = true; }
type Task = Timer | Idle | Pump;

function toggle(task: mut Task): mut Task? {
	task.busy = !task.busy;
	return task.next;
}
function busy(task: Task | Frozen): bool => task.busy;
function outer(task: Timer | Pump): Task? => task;
function inner(task: Task?): Timer | Pump | null => if task is <Idle> then null else task;

let (timer, idle, pump) = (Timer.(), Idle.(), Pump.());
set (timer.next, idle.next) = (idle, pump);
let var flips = 0;
for _ from 0 to 7 do {
	let var task: mut Task? = timer;
	while task != null do {
		% A write through the union must be seen through the class, and the reverse.
		let before = pump.busy;
		let next = toggle.(task);
		if pump.busy != before then { flips += 1; };
		task = next;
	};
};
print.([flips, busy.(timer), busy.(idle), busy.(Frozen.())]); % prints: [7, true, false, true]

for task: mut Timer | mut Pump of [timer, pump] do {
	task.wide = 70000;
	print.([inner.(outer.(task)) === task, task.due]);
};
% prints: [true, 0.5]
% prints: [true, 5]
for task: mut Idle | mut Pump of [idle, pump] do { task.note = "n"; };
idle.next = null;
print.([inner.(idle), inner.(null), pump]); % prints: [null, null, Pump.(busy= true, wide= 70000, note= "n", next= null, due= 5)]
print.(timer);
% prints: Timer.(due= 0.5, small= 1, busy= true, next= Idle.(next= null, half= 3, busy= false, note= "n"), wide= 70000)
