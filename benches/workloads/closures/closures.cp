% Function values: composed stages, a stateful counter, and map, filter and fold with fresh lambdas.

type Stage = \(int) => int;

function adder(amount: int): Stage => \(x) => x + amount;
function scaler(factor: int): Stage => \(x) => mod.(x * factor, 10_007);
function compose(first: Stage, second: Stage): Stage => \(x) => second.(first.(x));

function counter(): \() => int {
	let var count = 0;
	return \(): int {
		count += 1;
		return count;
	};
}

let numbers = List.<int>();
for i from 0 to 1000 do {
	numbers.append.(i);
};
let next = counter.();
let var total = 0;
for _ from 0 to parse_int.(args.0) as <int> do {
	let turn = next.();
	let stage = compose.(adder.(turn), compose.(scaler.(mod.(turn, 13) + 2), adder.(7)));
	let cutoff = mod.(turn * 17, 5000);
	let sum = numbers.map.(stage).filter.(\(x) => x > cutoff).fold.(0, \(so_far, x) => so_far + x);
	total = mod.(total + sum, 1_000_000_007);
};
print.(total);
