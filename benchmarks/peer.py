"""OpenPyTEA on a benchmark list: CSV to the purchased and installed cost of each item, as JSON."""

import csv
import json
import sys
from pathlib import Path

from openpytea import Equipment


def main(path: str) -> None:
    records = []
    with Path(path).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            size = float(row["Size"].split()[0])
            item = Equipment(row["Tag"], size, "Fluids", "", cost_func=row["Peer key"], target_year=2023)
            records.append({"tag": row["Tag"], "purchased": item.purchased_cost, "isbl": item.direct_cost})
    json.dump({"items": records}, sys.stdout, default=float)


main(sys.argv[1])
