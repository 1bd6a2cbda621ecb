% Mandelbrot with no function at all, so native code must be entered in the middle of a loop.

let size = parse_int.(args.0) as <int>;
let var total = 0;
for row from 0 to size do {
	for column from 0 to size do {
		let cx = 3.0 * column / size - 2.0;
		let cy = 3.0 * row / size - 1.5;
		let var x = 0.0;
		let var y = 0.0;
		let var turns = 0;
		while turns < 200 && x * x + y * y <= 4.0 do {
			let next = x * x - y * y + cx;
			y = 2.0 * x * y + cy;
			x = next;
			turns += 1;
		};
		total += turns;
	};
};
print.(total);
