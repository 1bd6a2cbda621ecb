% Nested lists of floats: the product of two square matrices.

function matrix(n: int, salt: int): float[][] {
	let rows = List.<float[]>();
	for i from 0 to n do {
		let row = List.<float>();
		for j from 0 to n do {
			row.append.(mod.(i * salt + j * 7, 23) / 8.0 - 1.0);
		};
		rows.append.(row);
	};
	return rows;
}

function multiply(a: float[][], b: float[][]): float[][] {
	let n = a.count;
	let product = List.<float[]>();
	for i from 0 to n do {
		let row = List.filled.<float>(n, 0.0);
		for k from 0 to n do {
			let factor = a.[i].[k];
			let other = b.[k];
			for j from 0 to n do {
				row.[j] += factor * other.[j];
			};
		};
		product.append.(row);
	};
	return product;
}

let n = parse_int.(args.0) as <int>;
let var sum = 0.0;
for row of multiply.(matrix.(n, 3), matrix.(n, 5)) do {
	for cell of row do {
		sum += cell;
	};
};
print.(fixed.(sum, 6));
