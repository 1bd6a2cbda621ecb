% Draws the Mandelbrot set. The loops start in the interpreter and finish in native code:
%
%     counterpoint run --stats examples/mandelbrot.cp

let columns = 78;
let rows = 32;
let limit = 20_000;
let shades = " .,:;-=+*#";

%%% How many steps the point takes to escape, or `limit` if it never does. %%%
function escape_time(re: float, im: float): int {
	let var x = 0.0;
	let var y = 0.0;
	for step from 0 to limit do {
		if x * x + y * y > 4 then {
			return step;
		};
		set (x, y) = (x * x - y * y + re, 2 * x * y + im);
	};
	return limit;
}

for row from 0 to rows do {
	for column from 0 to columns do {
		let steps = escape_time.(-2.1 + 2.8 * column / columns, -1.2 + 2.4 * (row + 0.5) / rows);
		let shade = min.(steps / 3, shades.count - 1);
		write.(if steps == limit then "@" else shades.slice.(shade, shade + 1));
	};
	print.("");
};
