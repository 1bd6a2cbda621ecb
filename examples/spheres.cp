% Ray-traces three spheres on a chequered floor, into a PPM picture.
%
%     counterpoint run examples/spheres.cp spheres.ppm

% Tuples and records are values, so all this arithmetic allocates nothing.
type Vector = [float, float, float];
type Ray = [origin: Vector, direction: Vector];
type Sphere = [centre: Vector, radius: float, colour?: Vector, shine: float];
type Hit = [distance: float, sphere: Sphere];

function add(a: Vector, b: Vector): Vector => [a.0 + b.0, a.1 + b.1, a.2 + b.2];
function scale(a: Vector, factor: float): Vector => [a.0 * factor, a.1 * factor, a.2 * factor];
function minus(a: Vector, b: Vector): Vector => add.(a, scale.(b, -1));
function dot(a: Vector, b: Vector): float => a.0 * b.0 + a.1 * b.1 + a.2 * b.2;
function unit(a: Vector): Vector => scale.(a, 1 / sqrt.(dot.(a, a)));
function blend(a: Vector, b: Vector, part: float): Vector =>
	add.(scale.(a, 1 - part), scale.(b, part));

let sun = unit.([-1, 2, -1]);
% The one without a colour is the floor.
let scene: Sphere[] = [
	[centre= [0, -1001, 5], radius= 1000, shine= 0.15],
	[centre= [0, 0, 5], radius= 1, colour= [0.9, 0.2, 0.2], shine= 0.3],
	[centre= [-1.9, -0.3, 4.4], radius= 0.7, colour= [0.2, 0.4, 0.9], shine= 0.2],
	[centre= [1.8, -0.25, 4.2], radius= 0.75, colour= [0.9, 0.9, 0.9], shine= 0.8],
];

function nearest_hit(ray: Ray): Hit? {
	let var nearest: Hit? = null;
	for sphere of scene do {
		let to_centre = minus.(sphere.centre, ray.origin);
		let along = dot.(to_centre, ray.direction);
		let inside = sphere.radius * sphere.radius - dot.(to_centre, to_centre) + along * along;
		let distance = if inside > 0 then along - sqrt.(inside) else 0.0;
		if distance > 1e-6 && (nearest == null || distance < nearest.distance) then {
			nearest = [$distance, $sphere];
		};
	};
	return nearest;
}

function chequer(point: Vector): Vector =>
	if mod.(int floor.(point.0) + int floor.(point.2), 2) == 0 then [0.9, 0.9, 0.85]
	else [0.25, 0.3, 0.3];

function trace(ray: Ray, $bounces: int ?= 4): Vector {
	let hit = nearest_hit.(ray);
	if hit == null then {
		return blend.([0.85, 0.9, 1], [0.3, 0.5, 0.9], abs.(ray.direction.1));
	};
	let origin = add.(ray.origin, scale.(ray.direction, hit.distance));
	let normal = unit.(minus.(origin, hit.sphere.centre));
	let light =
		if nearest_hit.([$origin, direction= sun]) == null then max.(dot.(normal, sun), 0.0)
		else 0.0;
	let colour = scale.(hit.sphere?.colour || chequer.(origin), 0.25 + 0.75 * light);
	if bounces == 0 then {
		return colour;
	};
	let direction = minus.(ray.direction, scale.(normal, 2 * dot.(ray.direction, normal)));
	return blend.(colour, trace.([$origin, $direction], bounces= bounces - 1), hit.sphere.shine);
}

let path = args?.[0] || "spheres.ppm";
let (width, height) = (640, 400);
let lines: mut str[] = ["P3", """{{ width }} {{ height }}""", "255"];
for y from 0 to height do {
	for x from 0 to width do {
		let direction = unit.([x - width / 2, height * 0.35 - y, height * 1.1]);
		let (red, green, blue) = scale.(trace.([origin= [0, 0.6, 0], $direction]), 255);
		lines.append.("""{{ int red }} {{ int green }} {{ int blue }}""");
	};
};
lines.append.("");
write_file.(path, lines.join.("\n"));
print.("""wrote {{ path }}""");
