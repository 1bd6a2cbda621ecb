% Reading, writing and calling through a union of classes.
class Dog {
	new (public age: 0 ... 30, public weight: float) {}
	readonly kind: .DOG = .DOG;
	call(times: int ?= 2): str => "woof".repeat.(times);
	mut feed(): void { this.weight += 1; }
	wrap<T>(value: T): [T] => [value];
	stop(): never => panic.("no");
}
class Cat {
	new (public age: 0 ... 30, public weight: int) {}
	kind: .CAT | .LION = .CAT;
	call(count: int ?= 9): int => count;
	mut feed(): void { this.weight += 2; }
	wrap<U>(value: U): U? => value;
	stop(): int => 0;
}
type Pet = Dog | Cat;

function traced<T>(text: str, value: T): T {
	write.(text);
	return value;
}

let pets: mut (mut Pet)[] = [Dog.(3, 10), Cat.(4, 5)];
let seen: Pet[] = pets;
for pet of pets do {
	pet.feed.();
	pet.age = min.(pet.age + 1, 30);
	let call = pet.call;
	print.([pet.call.(), traced.("a", pet).call.(traced.("b", 1)), call.(), pet.wrap.("x"), pet.weight]);
	pet.weight = 1;
};
% prints: ab["woofwoof", "woof", "woofwoof", ["x"], 11.0]
% prints: ab[9, 1, 9, "x", 7]
print.(seen); % prints: [Dog.(age= 4, weight= 1.0, kind= .DOG), Cat.(age= 5, weight= 1, kind= .CAT)]

function weigh(pet: Pet): float => switch pet.kind { case .DOG -> pet.weight  case .CAT, .LION -> 0.5 };
function oldest<T narrows Pet>(a: T, b: T): T => if a.age > b.age then a else b;
print.([seen.map.(weigh), oldest.(seen.0, seen.1) === pets.1, seen.1.stop.()]); % prints: [[1.0, 0.5], true, 0]

% Records and objects may share a union, and a pattern.
let things: (Dog | [age: int])[] = [Dog.(1, 1), [age= 2]];
for ($age: int, $weight ?= 0.0) of things do { print.([age, weight]); };
% prints: [1, 1.0]
% prints: [2, 0.0]

% What is read-only stays so, also inside `anything` and through a view.
let loose: anything[] = seen;
let open: anything[] = pets;
print.([loose.0 is <Pet>, loose.0 is <mut Pet>, open.0 is <mut Pet>, open.1 is <Dog?>]); % prints: [true, false, true, false]
let first = open.0;
if first is <mut Pet> then { first.feed.(); };
print.((open.0 as <Dog>).weight); % prints: 2.0
print.(loose.0 as <mut Dog>);     % error: 3301
