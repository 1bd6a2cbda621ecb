% Reads one JSON order a line from standard input, validates it, and sums the orders up by region.

type Order = [
	id: int,
	region: str,
	quantity: 1 ... 100,
	price: float,
	discount?: 0 ... 100,
	customer: [name: str, age?: 0 ... 150],
	tags: str[],
];
type Totals = [orders: int, revenue: float, ages: int, aged: int, tags: int];

let regions: mut {str -> Totals} = {};
while true do {
	let line = read_line.();
	if line == null then {
		break;
	};
	let order = parse_json.<Order>(line);
	let so_far: Totals = regions?.[order.region]
		|| [orders= 0, revenue= 0.0, ages= 0, aged= 0, tags= 0];
	let age = order.customer?.age;
	regions.[order.region] = [
		orders= so_far.orders + 1,
		revenue= so_far.revenue
			+ order.price * order.quantity * (100 - (order?.discount || 0)) / 100,
		ages= so_far.ages + (age || 0),
		aged= so_far.aged + (if age == null then 0 else 1),
		tags= so_far.tags + order.tags.count,
	];
};
for (region, totals) of regions do {
	let mean_age = totals.ages / max.(totals.aged, 1);
	print.("""{{ region }} {{ totals.orders }} {{ fixed.(totals.revenue, 4) }} {{ mean_age }} {{ totals.tags }}""");
};
