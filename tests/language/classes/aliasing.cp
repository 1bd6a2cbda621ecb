% skip: gc-stress
% What the optimiser may and may not assume of fields, and objects that outlive collections.
class Counter { new (public a: int, public b: 0 ... 255 ?= 0) {} link: mut Counter? = null; }
class Other { new (public a: int) {} }

function mix(x: mut Counter, y: mut Counter, z: mut Other, seen: Counter): int {
	let var total = 0;
	for i from 0 to 50 do {
		x.a += 1;
		y.a *= 2;
		y.a = mod.(y.a, 1000);
		z.a += x.a;
		x.b = mod.(x.b + 100, 256);
		total += seen.a + y.b;
	};
	return total + z.a;
}
let (one, two) = (Counter.(1), Counter.(1));
print.(mix.(one, one, Other.(0), one)); % prints: 55688
print.(mix.(one, two, Other.(0), two)); % prints: 65021

% An object that does not escape needs no memory, but behaves the same.
function local(n: int): int {
	let var total = 0;
	for i from 0 to n do {
		let counter = Counter.(i);
		let alias = counter;
		if mod.(i, 2) == 0 then { alias.a += 10; };
		total += counter.a;
	};
	return total;
}
print.(local.(100)); % prints: 5450

% Old objects are given young ones, which only the write barrier keeps alive.
let old = List.<mut Counter>();
for i from 0 to 100 do { old.append.(Counter.(i)); };
for i from 0 to 400_000 do { old.[mod.(i, 100)].link = Counter.(i); };
print.(old.fold.(0, \(sum, counter) => sum + (counter.link?.a || 0))); % prints: 39994950

% A long chain is compared without recursion.
function chain(n: int): mut Counter {
	let var head = Counter.(0);
	for i from 0 to n do {
		let next = Counter.(i);
		next.link = head;
		head = next;
	};
	return head;
}
print.(chain.(50_000) == chain.(50_000)); % prints: true
