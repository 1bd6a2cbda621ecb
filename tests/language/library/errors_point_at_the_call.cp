% No trace shows a frame of the library, whether a built-in is expanded at its call or in a function of its own.
function ratio(a: int, b: int): int => a / b; % error: 3202
function ranked(xs: int[]): int[] {
	let copy = List.(xs);
	copy.sort_by.(\(a, b) => ratio.(a, a - b));
	return copy;
}
let rows: int[][] = [[3, 1, 2], [5, 5]];
print.(rows.map.(\(row) => ranked.(row)));
% trace: ratio, <lambda>, ranked, <lambda>, <top level>
