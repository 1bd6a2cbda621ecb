from "std:csv" import read_csv;

type Sale = [region: str, units: 0 ... 100_000, unit_price: float];

let totals: mut {str -> float} = {};
for sale of read_csv.<Sale>(args.0) do {
	totals.[sale.region] = (totals?.[sale.region] || 0.0) + sale.units * sale.unit_price;
};
let rows = totals.entries.();
rows.sort_by_key.(\(row) => row.1, descending= true);
for (region, total) of rows do {
	print.("""{{ region.pad_end.(12) }}{{ fixed.(total, 2).pad_start.(12) }}""");
};
