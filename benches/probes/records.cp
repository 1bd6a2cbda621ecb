% A list of records with an optional entry, which should sit inline.

let count = parse_int.(args.0) as <int>;
let points = List.filled.<[x: float, y: float, tag?: 0 .. 100]>(count, [x= 1.0, y= 1.0]);
for i from 0 to count by 2 do {
	points.[i] = [x= i * 0.5, y= i * 2.0, tag= mod.(i, 100)];
};
print.(points.count);
