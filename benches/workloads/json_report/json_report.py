import json
import sys
from collections import defaultdict
from dataclasses import dataclass


@dataclass(slots=True)
class Totals:
    orders: int = 0
    revenue: float = 0.0
    ages: int = 0
    aged: int = 0
    tags: int = 0


def main() -> None:
    regions: defaultdict[str, Totals] = defaultdict(Totals)
    for line in sys.stdin:
        order = json.loads(line)
        totals = regions[order["region"]]
        totals.orders += 1
        totals.revenue += order["price"] * order["quantity"] * (100 - order.get("discount", 0)) / 100
        age: int | None = order["customer"].get("age")
        if age is not None:
            totals.ages += age
            totals.aged += 1
        totals.tags += len(order["tags"])
    for region, totals in regions.items():
        mean_age = totals.ages // max(totals.aged, 1)
        print(f"{region} {totals.orders} {totals.revenue:.4f} {mean_age} {totals.tags}")


if __name__ == "__main__":
    main()
