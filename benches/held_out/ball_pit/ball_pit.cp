% A game's physics loop: balls fall, bounce off the walls and hit each other, with a grid to find the pairs.

type Vector = [x: float, y: float];
type Ball = [position: Vector, velocity: Vector, radius: float];

let BALLS = 1500;
let CELLS = 40;
let CELL_SIZE = 5.0;
let SIDE = CELLS * CELL_SIZE;
let STEP = 0.02;
let BOUNCE = 0.95;
let GRAVITY: Vector = [x= 0.0, y= -2.0];

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function random_between(low: float, high: float): float =>
	low + (high - low) * random_below.(10_007) / 10_007;

function plus(a: Vector, b: Vector): Vector => [x= a.x + b.x, y= a.y + b.y];
function minus(a: Vector, b: Vector): Vector => [x= a.x - b.x, y= a.y - b.y];
function scaled(v: Vector, factor: float): Vector => [x= v.x * factor, y= v.y * factor];
function dot(a: Vector, b: Vector): float => a.x * b.x + a.y * b.y;

function mass(ball: Ball): float => ball.radius * ball.radius;

function make_ball(): Ball => [
	position= [x= random_between.(0.0, SIDE), y= random_between.(0.0, SIDE)],
	velocity= [x= random_between.(-20.0, 20.0), y= random_between.(-20.0, 20.0)],
	radius= random_between.(0.8, 2.4),
];

%%% The place and speed along one axis, once the walls have had their say. %%%
function rebound(place: float, speed: float, radius: float): [float, float] {
	if place < radius then {
		return [radius, abs.(speed)];
	};
	if place > SIDE - radius then {
		return [SIDE - radius, -abs.(speed)];
	};
	return [place, speed];
}

function advance(ball: Ball): Ball {
	let velocity = plus.(ball.velocity, scaled.(GRAVITY, STEP));
	let position = plus.(ball.position, scaled.(velocity, STEP));
	let (x, across) = rebound.(position.x, velocity.x, ball.radius);
	let (y, up) = rebound.(position.y, velocity.y, ball.radius);
	return [##ball, position= [$x, $y], velocity= [x= across, y= up]];
}

%%% The two balls after they hit, or `null` if they are apart or already parting. %%%
function collide(a: Ball, b: Ball): [Ball, Ball]? {
	let gap = minus.(b.position, a.position);
	let reach = a.radius + b.radius;
	let squared = dot.(gap, gap);
	if squared >= reach * reach || squared == 0.0 then {
		return null;
	};
	let normal = scaled.(gap, 1.0 / sqrt.(squared));
	let closing = dot.(minus.(a.velocity, b.velocity), normal);
	if closing <= 0.0 then {
		return null;
	};
	let impulse = (1.0 + BOUNCE) * closing / (mass.(a) + mass.(b));
	return [
		[##a, velocity= minus.(a.velocity, scaled.(normal, impulse * mass.(b)))],
		[##b, velocity= plus.(b.velocity, scaled.(normal, impulse * mass.(a)))],
	];
}

function cell_of(ball: Ball): [int, int] => [
	int (ball.position.x / CELL_SIZE),
	int (ball.position.y / CELL_SIZE),
];

%%% Each ball meets the earlier ones around it and then joins the grid, so no pair is tried twice. %%%
function resolve_hits(balls: mut Ball[], grid: mut int[][]): int {
	for cell of grid do {
		cell.clear.();
	};
	let var hits = 0;
	for i from 0 to balls.count do {
		let (column, row) = cell_of.(balls.[i]);
		for r from max.(row - 1, 0) to min.(row + 2, CELLS) do {
			for c from max.(column - 1, 0) to min.(column + 2, CELLS) do {
				for j of grid.[r * CELLS + c] do {
					let after = collide.(balls.[i], balls.[j]);
					if after != null then {
						set (balls.[i], balls.[j]) = after;
						hits += 1;
					};
				};
			};
		};
		grid.[row * CELLS + column].append.(i);
	};
	return hits;
}

let var balls: mut Ball[] = [];
for _ from 0 to BALLS do {
	balls.append.(make_ball.());
};
let grid: mut int[][] = [];
for _ from 0 to CELLS * CELLS do {
	grid.append.([]);
};

let var hits = 0;
for _ from 0 to parse_int.(args.0) as <int> do {
	balls = balls.map.(advance);
	hits += resolve_hits.(balls, grid);
};
let energy = balls.fold.<float>(
	0.0,
	\(sum, ball) => sum + mass.(ball) * dot.(ball.velocity, ball.velocity) / 2,
);
let centre = scaled.(
	balls.fold.<Vector>([x= 0.0, y= 0.0], \(sum, ball) => plus.(sum, ball.position)),
	1.0 / BALLS,
);
print.("""hits {{ hits }}, energy {{ fixed.(energy, 3) }}""");
print.("""centre {{ fixed.(centre.x, 6) }}, {{ fixed.(centre.y, 6) }}""");
