% Records of floats, updated in a list: a star and four planets under gravity.

type Body = [x: float, y: float, z: float, vx: float, vy: float, vz: float, mass: float];

function energy(bodies: Body[]): float {
	let var total = 0.0;
	for i from 0 to bodies.count do {
		let a = bodies.[i];
		total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
		for j from i + 1 to bodies.count do {
			let b = bodies.[j];
			let (dx, dy, dz) = (a.x - b.x, a.y - b.y, a.z - b.z);
			total -= a.mass * b.mass / sqrt.(dx * dx + dy * dy + dz * dz);
		};
	};
	return total;
}

function advance(bodies: mut Body[], dt: float): void {
	for i from 0 to bodies.count do {
		let a = bodies.[i];
		let var vx = a.vx;
		let var vy = a.vy;
		let var vz = a.vz;
		for j from i + 1 to bodies.count do {
			let b = bodies.[j];
			let (dx, dy, dz) = (a.x - b.x, a.y - b.y, a.z - b.z);
			let square = dx * dx + dy * dy + dz * dz;
			let pull = dt / (square * sqrt.(square));
			vx -= dx * b.mass * pull;
			vy -= dy * b.mass * pull;
			vz -= dz * b.mass * pull;
			bodies.[j] = [
				##b,
				vx= b.vx + dx * a.mass * pull,
				vy= b.vy + dy * a.mass * pull,
				vz= b.vz + dz * a.mass * pull,
			];
		};
		bodies.[i] = [
			x= a.x + dt * vx,
			y= a.y + dt * vy,
			z= a.z + dt * vz,
			$vx,
			$vy,
			$vz,
			mass= a.mass,
		];
	};
}

let bodies: mut Body[] = [[x= 0.0, y= 0.0, z= 0.0, vx= 0.0, vy= 0.0, vz= 0.0, mass= 40.0]];
for i from 1 to 5 do {
	let radius = 5.0 * i;
	bodies.append.([
		x= radius,
		y= 0.0,
		z= 0.1 * i,
		vx= 0.0,
		vy= sqrt.(40.0 / radius),
		vz= 0.0,
		mass= 0.01 / i,
	]);
};
print.(fixed.(energy.(bodies), 9));
for _ from 0 to parse_int.(args.0) as <int> do {
	advance.(bodies, 0.01);
};
print.(fixed.(energy.(bodies), 9));
