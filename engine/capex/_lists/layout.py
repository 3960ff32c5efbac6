"""Telling the headings, remarks and totals of a table from its data. A row in doubt is data, and so is never lost."""

import re
from collections.abc import Sequence

from capex._lists.grid import Cell
from capex._lists.headers import Column

_TOTAL = re.compile(r"(?:\S+\s+){0,4}?(?:(?:sub-?|grand)?totals?|sum|summe|gesamt)\b", re.IGNORECASE)
_TAG = re.compile(r"(?!AREA|UNIT|REV|PAGE|NOTE)(?:\d+-)?[A-Z]{1,4}[-_ ]?\d+(?!\d|\s+[-–:]\s)")
_TYPE_ID = re.compile(r"[\w-]+/[\w-]+\.[\w.-]+")


def first_of(cells: Sequence[Cell]) -> Cell:
    return next(cell for cell in cells if cell != "")


def starts_with_tag(cells: Sequence[Cell]) -> bool:
    return bool(_TAG.fullmatch(str(first_of(cells))))


class Layout:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._tag = next((column.position for column in columns if column.key == "tag"), None)
        self._types = [column.position for column in columns if column.key in ("type", "method")]
        self._data = [
            column.position
            for column in columns
            if column.key == "material"
            or (column.kind in ("size", "condition", "money", "number") and (column.key != "area" or column.unit))
        ]

    def matches(self, cells: Sequence[Cell]) -> bool:
        tag = "" if self._tag is None else cells[self._tag]
        if type(tag) is str and _TAG.match(tag) and not _TOTAL.match(tag):
            return False
        first = first_of(cells)
        others = [position for position, cell in enumerate(cells) if cell != ""][1:]
        if any(isinstance(cell, str) and _TYPE_ID.fullmatch(cell) for cell in cells):
            return False
        if not isinstance(first, str) or not re.search(r"[^\W\d_]{2}", first):
            # A figure on its own, with no tag, is the sum of the column above it.
            return self._tag is not None and tag == "" and not others and cells[0] == ""
        if first.endswith(":") or (tag in ("", first) and _TOTAL.match(first) and not set(others) & set(self._types)):
            return True
        position = cells.index(first)
        is_misplaced = position in (*self._types, *self._data) and position > 0
        return not is_misplaced and not set(others) & {*self._types, *self._data}
