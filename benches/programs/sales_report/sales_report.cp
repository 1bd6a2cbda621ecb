% A report from CSV text: write the lines, split and parse them, group the sales, and lay out tables.

type Sale = [month: str, region: str, product: str, units: int, price: float, discount?: int];
type Totals = [name: str, orders: int, units: int, revenue: float, largest: float];

let REGIONS = ["north", "south", "east", "west", "coast", "islands", "online"];
let GOODS = ["kettle", "lamp", "chair", "rug", "mirror", "shelf", "clock", "vase"];

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function pad_left(
	text: str,
	width: int,
	fill: str ?= " ",
): str => """{{ fill.repeat.(max.(0, width - text.count)) }}{{ text }}""";

function pad_right(
	text: str,
	width: int,
): str => """{{ text }}{{ " ".repeat.(max.(0, width - text.count)) }}""";

function two_digits(n: int): str => pad_left.("""{{ n }}""", 2, "0");

%%% About one line in a hundred has no number for its units, and most have no discount. %%%
function make_line(): str {
	let date = """2024-{{ two_digits.(1 + random_below.(12)) }}-{{ two_digits.(1 + random_below.(28)) }}""";
	let region = REGIONS.[random_below.(REGIONS.count)];
	let product = """{{ GOODS.[random_below.(GOODS.count)] }}-{{ random_below.(250) }}""";
	let units = if random_below.(100) == 0 then "n/a" else """{{ 1 + random_below.(20) }}""";
	let price = """{{ 1 + random_below.(300) }}.{{ two_digits.(random_below.(100)) }}""";
	let discount = if random_below.(4) == 0 then """{{ 5 + random_below.(30) }}""" else "";
	return """{{ date }},{{ region }},{{ product }},{{ units }},{{ price }},{{ discount }}""";
}

function make_csv(rows: int): str {
	let lines: mut str[] = ["date,region,product,units,price,discount"];
	for _ from 0 to rows do {
		lines.append.(make_line.());
	};
	return lines.join.("\n");
}

function parse_sale(line: str): Sale? {
	let fields = line.split.(",");
	if fields.count != 6 then {
		return null;
	};
	let units = parse_int.(fields.3);
	let price = parse_float.(fields.4);
	if units == null || price == null then {
		return null;
	};
	let sale: Sale = [
		month= fields.0.slice.(0, 7),
		region= fields.1,
		product= fields.2,
		$units,
		$price,
	];
	let discount = parse_int.(fields.5);
	return if discount == null then sale else [##sale, $discount];
}

function revenue_of(($units, $price, $discount ?= 0): Sale): float =>
	units * price * (100 - discount) / 100;

function by_revenue(a: Totals, b: Totals): int {
	if a.revenue != b.revenue then {
		return if a.revenue > b.revenue then -1 else 1;
	};
	return if a.name < b.name then -1 else 1;
}

function group_by(sales: Sale[], name_of: \(Sale) => str): Totals[] {
	let groups: mut {str -> Totals} = {};
	for sale of sales do {
		let name = name_of.(sale);
		let revenue = revenue_of.(sale);
		let before: Totals = groups?.[name]
			|| [$name, orders= 0, units= 0, revenue= 0.0, largest= 0.0];
		groups.[name] = [
			$name,
			orders= before.orders + 1,
			units= before.units + sale.units,
			revenue= before.revenue + revenue,
			largest= max.(before.largest, revenue),
		];
	};
	let rows = groups.values.();
	rows.sort_by.(by_revenue);
	return rows;
}

function format_row(row: Totals): str {
	let cells: str[] = [
		pad_right.(row.name, 16),
		pad_left.("""{{ row.orders }}""", 7),
		pad_left.("""{{ row.units }}""", 8),
		pad_left.(fixed.(row.revenue, 4), 16),
		pad_left.(fixed.(row.largest, 4), 10),
	];
	return cells.join.(" | ");
}

function report(title: str, rows: Totals[]): void {
	let lines = rows.map.(format_row);
	let table = lines.join.("\n");
	let var checksum = 0;
	for i from 0 to table.count do {
		checksum = mod.(checksum * 31 + table.[i], 1_000_000_007);
	};
	print.("""by {{ title }}: {{ rows.count }} rows, checksum {{ checksum }}""");
	print.(lines.slice.(0, 2).join.("\n"));
}

let sales: mut Sale[] = [];
let var rejected = 0;
for line of make_csv.(parse_int.(args.0) as <int>).lines.().slice.(1) do {
	let sale = parse_sale.(line);
	if sale == null then {
		rejected += 1;
	} else {
		sales.append.(sale);
	};
};
print.("""{{ sales.count }} sales, {{ rejected }} rejected""");
report.("region", group_by.(sales, \(sale) => sale.region));
report.("product", group_by.(sales, \(sale) => sale.product));
report.("month and region", group_by.(sales, \(sale) => """{{ sale.month }} {{ sale.region }}"""));
