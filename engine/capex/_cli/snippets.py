"""The lines that use a catalog entry in an estimate."""

from collections.abc import Mapping
from typing import Any

import capex


def snippet(entry: capex.Entry, section: str, library: capex.Library) -> str:
    data: dict[str, Any]
    if section == "equipment":
        data = {"equipment": [_item(entry, library)]}
    elif section == "plant":
        data = {"step": [{"method": "plant-curve", "plant": entry.id, "capacity": _typical(entry.values["size"])}]}
    elif section in ("sheet", "lang"):
        named = {"method": "percent", "sheet": entry.id} if section == "sheet" else {"method": "lang", "set": entry.id}
        data = {"step": [named | {"plant": "fluids"}]}
    elif section in ("location", "class", "index"):
        data = {"basis": {section: entry.name}}
    else:
        data = {section: entry.name if section == "material" else entry.id}
    return capex.Document().updated(data).strip()


def _item(entry: capex.Entry, library: capex.Library) -> dict[str, Any]:
    item: dict[str, Any] = {"tag": "X-101", "type": entry.id}
    for name, size in entry.sizes.items():
        item["size" if len(entry.sizes) == 1 else name] = _typical(size)
    schema = library.item_schema(type=entry.id)
    if "cost" in schema["required"]:
        item["cost"] = "10000 USD"
    if "base_material" in entry.values:
        item["material"] = entry.values["base_material"]
    if "wall" in entry.values.get("pressure_rule", {}):
        del item["size"]
        item |= {"diameter": "2 m", "length": "8 m", "pressure": "5 barg"}
    return item


def _typical(size: Mapping[str, Any]) -> str | float:
    low = size.get("min") or size.get("max", 100) / 100
    middle = float(f"{(abs(low * size.get('max', 100 * low))) ** 0.5:.2g}")
    return f"{capex.display.number(middle)} {size['unit']}" if size.get("unit") else middle
