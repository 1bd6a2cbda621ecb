% Generic classes and methods, and intersections with classes.
class Link<T> {
	new (public value: T, public rest: mut Link.<T>? ?= null) {}
	map<U>(change: \(T) => U): mut Link.<U> {
		let rest = this.rest;
		return Link.(change.(this.value), if rest == null then null else rest.map.(change));
	}
	same<U narrows T>(other: U): bool => other == this.value;
	% The argument of the class is the parameter of the method.
	twice<U>(first: \(T) => U, second: \(U) => U): U => Link.(first.(this.value)).apply.(second);
	apply<U>(change: \(T) => U): U => change.(this.value);
}

class Queue<T narrows Object ?= str> {
	private head: mut Link.<T>? = null;
	private tail: mut Link.<T>? = null;
	mut add(value: T): void {
		let link = Link.(value);
		if this.tail == null then { this.head = link; } else { this.tail.rest = link; };
		this.tail = link;
	}
	mut next(): T? {
		if this.head == null then { return null; };
		let value = this.head.value;
		this.head = this.head.rest;
		if this.head == null then { this.tail = null; };
		return value;
	}
}

let numbers = Link.(1, Link.(2));
print.(numbers.map.(\(n) => [n])); % prints: Link.(value= [1], rest= Link.(value= [2], rest= null))
let apply = numbers.apply.<float>;
print.([numbers.same.(1), numbers.twice.(\(n) => n * 0.5, \(x) => x + 1), apply.(\(n) => n)]); % prints: [true, 1.5, 1.0]

let words: mut Queue = Queue.();
words.add.("a");
for word of words do {
	if word.count < 3 then { words.add.("""{{ word }}b"""); };
	if word == "ab" then { continue; };
	print.(word);
};
% prints: a
% prints: abb

% A loop stops at the first `null`, even if that is an item.
let gaps = Queue.<bool?>();
for item of [false, null, true] do { gaps.add.(item); };
for item of gaps do { print.(item); }; % prints: false
print.(gaps.next.());                  % prints: true

let hidden: anything = Link.<0 ... 9>(1);
print.([hidden is <Link.<0 ... 9>>, hidden is <Link.<int>>]); % prints: [true, false]

class Left { side: int = 1; }
class Right {}
type Chain = Link.<Chain?>;
let chain: Chain = Link.<Chain?>(Link.<Chain?>(null));
let met: (mut Left | Right | int) & Left = Left.();
met.side = 2;
function lefts<T>(values: T[]): mut (T & Left)[] {
	let found = List.<T & Left>();
	for value of values do {
		if value is <T & Left> then { found.append.(value); };
	};
	return found;
}
function both<T>(value: T & Left): [T, int] => [value, value.side];
lefts.<mut Left | str>([met, "a"]).0.side += 1;
print.([lefts.<int>([1]), both.(met), chain.value?.value]); % prints: [[], [Left.(side= 3), 3], null]
