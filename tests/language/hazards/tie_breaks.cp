% A comparison that breaks ties has its tests reordered, and a choice between two floats becomes one instruction.
function later(a: [float, int], b: [float, int], at: int): int {
	let var chosen = at;
	if a.0 < b.0 || a.0 == b.0 && a.1 < b.1 then { chosen += 1; };
	return chosen;
}
function before(a: [int, int], b: [int, int]): int {
	if a.0 < b.0 then { return 1; };
	if b.0 < a.0 then { return 2; };
	return if a.1 < b.1 then 1 else 2;
}
function least(a: float, b: float): float => if a < b then a else b;
function greatest(a: float, b: float): float => if b > a then b else a;

let floats: float[] = [-0.0, 0.0, 1.5, -INF, INF - INF];
let picks: mut int[] = [];
let signs: mut str[] = [];
for a of floats do {
	for b of floats do { picks.append.(later.([a, 0], [b, 1], 0) + 2 * later.([a, 1], [b, 0], 0)); };
	signs.append.("""{{ least.(a, 0.0) }} {{ least.(0.0, a) }} {{ greatest.(a, 0.0) }}""");
};
print.(picks.join.("")); % prints: 1130011300001003331000000
print.(signs.join.(", ")); % prints: 0.0 -0.0 -0.0, 0.0 0.0 0.0, 0.0 0.0 1.5, -inf -inf 0.0, 0.0 nan nan

picks.clear.();
for a from 0 to 3 do {
	for b from 0 to 2 do { picks.append.(before.([a, b], [1, 1])); };
};
print.(picks.join.("")); % prints: 111222

function clamp(xs: mut float[], top: float): void {
	for i from 0 to xs.count do { xs.[i] = if xs.[i] > top then top else xs.[i]; };
}
let levels = List.generate.(40, \(i) => if i == 7 then INF - INF else float i);
clamp.(levels, 9.0);
print.(levels.slice.(6, 12).join.(" ")); % prints: 6.0 nan 8.0 9.0 9.0 9.0
