% What a class does not allow.
class Gate {
	new (public state: 0 ... 2, public readonly id: int, private code: int ?= 0) {}
	note?: str;
	mut open(): void { this.state = 1; }
	private check(): void {}
	close(): void { this.state = 0; } % error: 2401
	% says: `mut close(…)`
	peek(): int => self.state + id;   % error: 2101 2101
	% says: the object is `this`
	% says: `this.id`
	mut swap(other: mut Gate): void { this = other; } % error: 2210
}
class Door { new (public state: 0 ... 9) {} open(wide: bool): void {} }

function shut(gate: Gate): void { gate.state = 0; } % error: 2401
% says: declare the parameter as `gate: mut Gate`

let gate = Gate.(0, 1);
let seen: Gate = gate;
let opener = seen.open;          % error: 2401
gate.open = \() {};              % error: 2401
gate.id += 1;                    % error: 2401
delete gate.state;               % error: 2401
delete seen.note;                % error: 2401
gate.state += 1;                 % error: 2303
gate.check.();                   % error: 2304
let ($code) = gate;              % error: 2304
let ($open) = gate;              % error: 2304
print.(gate.stat);               % error: 2304
print.(gate.count);              % error: 2304
print.(gate.[.state]);           % error: 2301
print.(seen as <mut Gate>);      % error: 2301
for x of gate do {};             % error: 2301
print.(parse_json.<[Gate]>("")); % error: 2302
type Code = Gate.code;           % error: 2304

function either(way: mut Gate | mut Door, maybe: mut Gate?): void {
	way.state = 2;
	way.state = 3;  % error: 2303
	way.open.();    % error: 2304
	print.(way.id); % error: 2304
	maybe.open.();  % error: 2304
}

function lists(a: mut Gate[], b: mut (Gate)[], c: mut Gate[2], d: mut List.<Gate>): void {
	a.0.state = 1;
	b.0.state = 1;            % error: 2401
	c.0.state = 1;
	d.0.state = 1;            % error: 2401
	let e: mut (Gate)[] = a;  % error: 2303
	% says: expected `mut (Gate)[]`, but found `mut Gate[]`
	let f: (mut Gate)[] = b;  % error: 2303
}

class Early {
	new (size: int ?= this.first) {}       % error: 2102
	first: int = 1;
	second: \() => int = \() => this.first; % error: 2102
	third: int;                             % error: 2203
	first(): void {}                        % error: 2201
	new () {}                               % error: 2201
}

class Cell<T> { new (public value: T) {} mut next(): T? => null; }
let wide: Cell.<int?> = Cell.<int>(1); % error: 2303
let cell: Cell.<int> = Cell.(1);
for item of cell do {};                % error: 2401
class Nest<T> { inner?: Nest.<[T]>; }  % error: 2308
class Grow<T> { run<U>(value: U): void { this.run.([value]); } } % error: 2308

let maker = Late; % error: 2102
let limit = 1;
class Late { get(): int => limit; }

class Script {
	x: int = 0;
	constructor(x: int) { this.x = x; } % error: 2401
}
print.(Script.(1)); % error: 2306
% says: the constructor is written `new (
let point = [x= 1];
point.x = 2; % error: 2401
% says: declare a `class`

class Bead { next: mut Bead? = null; }
let var bead = Bead.();
bead = bead.next; % error: 2303
% says: declare `let var bead: mut Bead?`
print.(Bead.first); % error: 2304
% says: no `static` members
