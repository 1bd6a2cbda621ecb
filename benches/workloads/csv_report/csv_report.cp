% Reads sales as CSV from standard input, validates them, and sums them up by region.

from "std:csv" import read_csv;

type Sale = [
	id: int,
	region: str,
	customer: str,
	quantity: 1 ... 100,
	unit_price: float,
	discount?: 0 ... 100,
];
type Totals = [sales: int, revenue: float, last_id: int, to_cafe: int];

let regions: mut {str -> Totals} = {};
for sale of read_csv.<Sale>("-") do {
	let so_far: Totals = regions?.[sale.region] || [sales= 0, revenue= 0.0, last_id= 0, to_cafe= 0];
	regions.[sale.region] = [
		sales= so_far.sales + 1,
		revenue= so_far.revenue
			+ sale.unit_price * sale.quantity * (100 - (sale?.discount || 0)) / 100,
		last_id= sale.id,
		to_cafe= so_far.to_cafe + (if sale.customer == "Café Nord" then 1 else 0),
	];
};
for (region, totals) of regions do {
	print.("""{{ region }} {{ totals.sales }} {{ fixed.(totals.revenue, 4) }} {{ totals.last_id }} {{ totals.to_cafe }}""");
};
