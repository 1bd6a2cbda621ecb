% Small calls and float division: the spectral norm of an implicit matrix, by the power method.

function entry(i: int, j: int): float => 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1);

function multiply(input: float[], output: mut float[]): void {
	for i from 0 to input.count do {
		let var sum = 0.0;
		for j from 0 to input.count do {
			sum += entry.(i, j) * input.[j];
		};
		output.[i] = sum;
	};
}

function multiply_transposed(input: float[], output: mut float[]): void {
	for i from 0 to input.count do {
		let var sum = 0.0;
		for j from 0 to input.count do {
			sum += entry.(j, i) * input.[j];
		};
		output.[i] = sum;
	};
}

let n = parse_int.(args.0) as <int>;
let u = List.filled.<float>(n, 1.0);
let v = List.filled.<float>(n, 0.0);
let between = List.filled.<float>(n, 0.0);
for _ from 0 to 10 do {
	multiply.(u, between);
	multiply_transposed.(between, v);
	multiply.(v, between);
	multiply_transposed.(between, u);
};
let var uv = 0.0;
let var vv = 0.0;
for i from 0 to n do {
	uv += u.[i] * v.[i];
	vv += v.[i] * v.[i];
};
print.(fixed.(sqrt.(uv / vv), 9));
