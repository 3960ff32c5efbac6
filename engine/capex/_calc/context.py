"""What one pass through an estimate shares: its warnings, its sources, and the values being varied."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from capex._data.entry import Entry
from capex._estimate.overrides import with_value
from capex._estimate.ranges import Owner, Uncertain
from capex._library import Library
from capex._problems import KeyPath
from capex._result import Notice
from capex._values import Table, Value

if TYPE_CHECKING:
    from capex._calc.basis import CostBasis


@dataclass
class Variation:
    """Values to put in place of the estimate's, and multipliers on recorded figures; arrays run along the draws."""

    values: dict[Owner, dict[KeyPath, Any]] = field(default_factory=dict)
    scales: dict[tuple[Owner, str], Value] = field(default_factory=dict)

    def put(self, owner: Owner, path: KeyPath, value: Any) -> None:
        self.values.setdefault(owner, {})[path] = value

    def vary(self, uncertain: Uncertain, value: Value) -> None:
        for owner, path in uncertain.targets:
            self.put(owner, path, uncertain.written(value))

    def applied(self, owner: Owner, table: Table) -> Table:
        for path, value in self.values.get(owner, {}).items():
            table = with_value(table, path, value)
        return table

    def __bool__(self) -> bool:
        return bool(self.values or self.scales)

    @property
    def owners(self) -> set[Owner]:
        return {*self.values, *(owner for owner, _ in self.scales)}


@dataclass
class Context:
    library: Library
    variation: Variation
    basis: "CostBasis" = field(init=False)
    notices: dict[Notice, None] = field(default_factory=dict)
    entries: dict[Entry, None] = field(default_factory=dict)

    def warn(self, code: str, message: str, where: str, key: str = "") -> None:
        self.notices[Notice(code, message, where, key)] = None
