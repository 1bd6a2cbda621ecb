% Narrowing through fields, where it holds.
class Slot {
	new (public item: int?, public readonly fixed: int? ?= null) {}
	other: int = 0;
	extra?: int;
	inner: mut Slot? = null;
	pair: [int?, int] = [null, 0];
	mut append(value: int): void { this.item = value; }
}
function noise(): int => 0;

function survives(slot: mut Slot, log: mut int[]): int {
	if slot.item == null || slot.fixed == null then { return -1; };
	% Neither other fields nor built-ins without callbacks end it, in a loop either.
	for i from 0 to 2 do {
		slot.other += abs.(slot.item);
		log.append.(slot.item);
	};
	let unused = \() => noise.();
	slot.item += 1;
	let copy = slot.item + 1;
	noise.();
	return (\() => slot.fixed + copy).() + unused.();
}
print.(survives.(Slot.(1, 10), [])); % prints: 13

function assigned(slot: mut Slot): int {
	slot.item = noise.();
	slot.extra = slot.item + 1;
	slot.inner ||= Slot.(null);
	slot.inner.item = 5;
	set (slot.extra, slot.other) = (2, 3);
	slot.pair = [4, 0];
	return if slot.pair.0 != null then slot.inner.item + slot.extra + slot.pair.0 else 0;
}
print.(assigned.(Slot.(null))); % prints: 11

function cases(slot: Slot): int => switch slot.item { case null -> noise.()  case 1 -> noise.() } default slot.item * 2;
print.(cases.(Slot.(4))); % prints: 8

% A loop that ends a narrowing is checked without it, and each iteration sees what the last one left.
function drains(slot: mut Slot): void {
	if slot.item == null then { return; };
	for i from 0 to 2 do {
		for j from 0 to 1 do { print.(slot.item); };
		slot.item = null;
	};
	while slot.inner != null && slot.inner.item != null do { slot.inner = slot.inner.inner; };
}
drains.(Slot.(7));
% prints: 7
% prints: null

% The object of a compound assignment is evaluated once, and before the value.
let (first, second) = (Slot.(1), Slot.(2));
let var current = first;
function pick(): mut Slot {
	write.("pick ");
	return first;
}
pick.().other += 5;
current.other += { current = second; 1; };
print.([first.other, second.other]); % prints: pick [6, 0]
