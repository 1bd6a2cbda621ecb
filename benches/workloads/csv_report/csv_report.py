import csv
from collections import defaultdict
from dataclasses import dataclass


@dataclass(slots=True)
class Totals:
    sales: int = 0
    revenue: float = 0.0
    last_id: int = 0
    to_cafe: int = 0


def main() -> None:
    regions: defaultdict[str, Totals] = defaultdict(Totals)
    # `csv.reader` with columns looked up once is much faster than `csv.DictReader`.
    rows = csv.reader(open(0, encoding="utf-8", newline=""))
    names = ("id", "region", "customer", "quantity", "unit_price", "discount")
    id_at, region_at, customer_at, quantity_at, price_at, discount_at = map(next(rows).index, names)
    for row in rows:
        quantity = int(row[quantity_at])
        discount = int(row[discount_at]) if row[discount_at] else 0
        if not (1 <= quantity <= 100 and 0 <= discount <= 100):
            raise ValueError(f"out of range: {row}")
        totals = regions[row[region_at]]
        totals.sales += 1
        totals.revenue += float(row[price_at]) * quantity * (100 - discount) / 100
        totals.last_id = int(row[id_at])
        totals.to_cafe += row[customer_at] == "Café Nord"
    for region, totals in regions.items():
        print(f"{region} {totals.sales} {totals.revenue:.4f} {totals.last_id} {totals.to_cafe}")


if __name__ == "__main__":
    main()
