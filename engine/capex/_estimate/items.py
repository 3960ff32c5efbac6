"""Each item checked against its method and entry, with its quantities parsed."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from capex._data import schemas, type_names
from capex._data.entry import Entry
from capex._estimate.ranges import Ranges
from capex._input.measures import check_measure, read_measure, require_positive
from capex._input.schema import Checker
from capex._input.units import convertible, read_quantity
from capex._library import Library
from capex._plugins import ItemMethod, blaming
from capex._problems import InputError, Place, Problem, Problems, about
from capex._values import Amount, Table

_LETTERS = re.compile(r"(?<=[\d\s_(-])(?:([A-Z](?:\s?[/,&+]\s?[A-Z])+)|(A)\s?[-–~]\s?([B-Z]))\)?$", re.IGNORECASE)
_LABELS = frozenset({"tag", "description", "plant_area", "note", "quantity"})


@dataclass(eq=False)
class Kind:
    """What all items of one type or method share."""

    method: ItemMethod
    entry: Entry | None
    checker: Checker
    measures: Table


class ItemSpec(NamedTuple):
    """Items of one `shape` differ only in their labels, their quantity and the magnitudes of their measures."""

    table: Table
    place: Place
    kind: Kind
    shape: int
    quantity: int

    @property
    def area(self) -> str:
        return str(self.table.get("plant_area", ""))

    @property
    def family(self) -> str:
        return str(self.table.get("family") or (self.kind.entry.family if self.kind.entry else "")).lower()


def tag_count(tag: str) -> int:
    """How many units a tag such as P-101A/B, P-101A/S or E-201A-D names; "Panel 2 I/O" names one."""
    found = _LETTERS.search(tag) if not tag[-1:].isdigit() else None
    if not found:
        return 1
    if not found[1]:
        return ord(found[3].upper()) - ord("A") + 1
    letters = "".join(filter(str.isalpha, found[1])).upper()
    return len(letters) if letters.rstrip("RS") in "ABCDEFGHJ" and letters[0] < "K" else 1


class Kinds:
    """Finds the method and entry of an item, once for each distinct type."""

    def __init__(self, library: Library, default_catalog: str | None) -> None:
        self._library = library
        self._default_catalog = default_catalog
        self._known: dict[tuple[str, ...], Kind | InputError] = {}
        self._by_entry: dict[Entry | str, Kind] = {}

    def is_id(self, name: str) -> bool:
        return "/" in name and name.partition("/")[0].strip().lower() in map(str.lower, self._library._catalogs.names)

    @cached_property
    def families(self) -> set[str]:
        return {raw.id.partition("/")[2].partition(".")[0] for raw in self._library._catalogs.entries("equipment")}

    def without_twin(self, table: Table, key: str | int) -> Table:
        """A lone size goes by two keys, such as size and volume: setting one clears the other."""
        entry = self.of(table).entry if "type" in table and key != "type" else None
        twins = {"size", *entry.sizes} if entry and len(entry.sizes) == 1 else set()
        if key not in twins:
            return table
        return {
            name: value for name, value in _sort_out_area(table, self.of(table)).items() if name not in twins - {key}
        }

    def check_material(self, table: Table, kind: Kind) -> None:
        """Pricing would find this too, but not on an item that has another fault."""
        material, materials = table.get("material"), self._library._materials
        if isinstance(material, str) and "material_factor" not in table:
            values = kind.entry.values if kind.entry else {}
            listed = values.get("materials") or {values.get("base_material", ""): 1}
            if not materials.match(material, listed):
                materials.require_known(material, listed)

    def of(self, table: Table) -> Kind:
        key = str(table.get("type", "")), str(table.get("method", "")), str(table.get("material", ""))
        if (found := self._known.get(key)) is None:
            try:
                found = self._find(*key)
            except InputError as error:
                found = error
            self._known[key] = found
        if isinstance(found, InputError):
            raise InputError(found.problems)
        return found

    def _find(self, type_name: str, method_name: str, material: str) -> Kind:
        if not type_name and not method_name:
            hint = 'Add type = "catalog/family.type" (see capex catalog search), or method = "quote" for a known price.'
            raise InputError("the item has neither a type nor a method", hint, "type")
        entry = self._entry(type_name, material) if type_name else None
        method = self._library._item_method(entry.values["method"] if entry else method_name)
        if entry and method_name and method_name != method.name:
            self._library._item_method(method_name)
            hint = f'Remove method, or replace type with family = "{entry.family}".'
            raise InputError(f'{entry.id} is priced by "{method.name}", not "{method_name}"', hint, "method")
        if not entry and method.entry_required and not method.required:
            raise InputError(f'the method "{method.name}" prices a catalog entry', 'Add type = "…".', "type")
        if (entry or method.name) not in self._by_entry:
            with blaming(f'the method "{method.name}"'):
                schema = schemas.item_schema(method, entry, self._library._plugins)
            measures = {k: s for k, s in schema["properties"].items() if s.get("x-kind") in ("quantity", "money")}
            self._by_entry[entry or method.name] = Kind(method, entry, Checker(schema), measures)
        return self._by_entry[entry or method.name]

    def _entry(self, name: str, material: str) -> Entry:
        library = self._library
        try:
            catalog, slash, _ = name.partition("/")
            if not slash or " " in catalog.strip():
                entries = library._catalogs.entries("equipment", self._default_catalog)
                name = type_names.by_plain_name(name, entries, bool(self._default_catalog)).id
            entry = library.entry(name)
            variants = entry.values.get("by_material", {})
            if material and variants and (match := library._materials.match(material, variants)):
                other = variants[match.key]
                return library.entry(other if "/" in other else f"{entry.catalog}/{other}")
        except InputError as error:
            raise InputError(
                p if p.file else Problem(p.message, p.hint, path=("type",)) for p in error.problems
            ) from None
        return entry


class ItemReader:
    def __init__(self, kinds: Kinds, ranges: Ranges, problems: Problems) -> None:
        self.items: list[ItemSpec] = []
        self._kinds = kinds
        self._ranges = ranges
        self._problems = problems
        self._shapes: dict[tuple[Any, ...], int] = {}
        self._tags: dict[str, Place] = {}

    def add(self, table: Table, place: Place) -> None:
        """Keep the item if it is sound; otherwise report all that is wrong with it."""
        self._note_tag(place)
        try:
            kind = self._kinds.of(table)
        except InputError as error:
            self._problems.add(*place.claim(error))
            return
        if "area" in table:
            table = _sort_out_area(table, kind)
        before = len(self._problems)
        for value in table.values():
            if type(value) in (dict, list):
                ends = self._ranges.extract(table, ("item", len(self.items)), place, place.tag)
                if ends is None:
                    return
                table = ends[0]
                for end in ends[1:]:
                    self._read(end, kind, place)
                break
        parsed, shape = self._read(table, kind, place)
        if len(self._problems) == before:
            self.items.append(ItemSpec(parsed, place, kind, shape, int(table.get("quantity") or tag_count(place.tag))))

    def _note_tag(self, place: Place) -> None:
        key = "".join(place.tag.casefold().split())
        first = self._tags.setdefault(key, place)
        if first is not place and key:
            line = first.source.locate(first.path)[0]
            where = f" at {first.source.name}:{line}" if line else ""
            self._problems.add(place.problem(f"the tag is already used{where}", "Give each item its own tag.", "tag"))

    def _read(self, table: Table, kind: Kind, place: Place) -> tuple[Table, int]:
        """The schema sees each shape once: items of a shape agree in all that it could object to."""
        parsed, measures = dict(table), kind.measures
        shape: list[Any] = [kind, "tag" in table]
        for key, value in table.items():
            if key in measures and type(value) in (str, Amount):
                try:
                    parsed[key] = amount = value if type(value) is Amount else read_measure(value, measures[key])
                    if not amount.value > 0:
                        require_positive(amount, measures[key])
                    shape += key, amount.unit
                except InputError as error:
                    parsed[key] = ""
                    shape += key, None
                    with self._problems.at(place), about(key):
                        raise error from None
            elif key not in _LABELS or not _is_plain_label(key, value):
                shape += key, value if type(value) is str else repr(value)
        known = tuple(shape)
        number = self._shapes.get(known, -1)
        if number < 0 and self._check(parsed, kind, place):
            number = self._shapes[known] = len(self._shapes)
        return parsed, number

    def _check(self, table: Table, kind: Kind, place: Place) -> bool:
        before = len(self._problems)
        as_text = {key: f"{v.value:g} {v.unit}" if isinstance(v, Amount) else v for key, v in table.items()}
        self._problems.add(*kind.checker.problems(as_text, place))
        for key, value in table.items():
            if isinstance(value, Amount) and key in kind.measures:
                with self._problems.at(place), about(key):
                    check_measure(value, kind.measures[key])
        if "material" in table:
            with self._problems.at(place), about("material"):
                self._kinds.check_material(table, kind)
        return len(self._problems) == before


def _is_plain_label(key: str, value: Any) -> bool:
    if key == "quantity":
        return type(value) is int and 1 <= value <= 1_000_000
    return type(value) is str and (key != "tag" or 0 < len(value.strip()) <= len(value) <= 200)


def _sort_out_area(table: Table, kind: Kind) -> Table:
    """`area` is a size when it is written as one, and otherwise the part of the plant."""
    if (area := table.get("area")) is None:
        return table
    if isinstance(area, dict | Amount) or "plant_area" in table or _is_surface(area):
        if "area" in kind.measures or "size" in table or "size" not in kind.measures:
            return table
        return {"size" if key == "area" else key: value for key, value in table.items()}
    return {"plant_area" if key == "area" else key: value for key, value in table.items()}


def _is_surface(written: Any) -> bool:
    try:
        return isinstance(written, str) and convertible(read_quantity(written).unit, "m²")
    except InputError:
        return False
