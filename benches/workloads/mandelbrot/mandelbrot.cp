% Float arithmetic: the escape times of a square grid over the Mandelbrot set.

function escape_time(cx: float, cy: float): int {
	let var x = 0.0;
	let var y = 0.0;
	let var turns = 0;
	while turns < 200 && x * x + y * y <= 4.0 do {
		let next = x * x - y * y + cx;
		y = 2.0 * x * y + cy;
		x = next;
		turns += 1;
	};
	return turns;
}

function render(size: int): int {
	let var total = 0;
	for row from 0 to size do {
		for column from 0 to size do {
			total += escape_time.(3.0 * column / size - 2.0, 3.0 * row / size - 1.5);
		};
	};
	return total;
}

print.(render.(parse_int.(args.0) as <int>));
