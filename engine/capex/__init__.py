"""Capital cost estimates for process plants. This module, `capex.keys` and `capex.display` are the public API."""

from capex import display, keys
from capex._analysis.books import second_opinions
from capex._analysis.check import check
from capex._analysis.compare import Case, compare
from capex._analysis.escalation import escalate, index_values
from capex._analysis.fit import Fit, fit
from capex._analysis.risk import risk
from capex._analysis.sensitivity import sensitivity
from capex._analysis.sweep import sweep
from capex._calc.item import Item
from capex._calc.job import Job, Origin
from capex._calc.outcome import run
from capex._calc.step import Step
from capex._data.entry import Entry
from capex._document import Document
from capex._estimate.load import Estimate, load
from capex._input.files import write_file
from capex._library import Library
from capex._plugins import ItemMethod, OutputFormat, Scopes, StepMethod, hook
from capex._problems import InputError, Problem, suggest
from capex._render import render
from capex._result import Figure, ItemResult, Notice, Result
from capex._starters import starters
from capex._values import Value, exceeds, symbol_for
from capex._version import VERSION

__version__ = VERSION

__all__ = [
    "Case",
    "Document",
    "Entry",
    "Estimate",
    "Figure",
    "Fit",
    "InputError",
    "Item",
    "ItemMethod",
    "ItemResult",
    "Job",
    "Library",
    "Notice",
    "Origin",
    "OutputFormat",
    "Problem",
    "Result",
    "Scopes",
    "Step",
    "StepMethod",
    "Value",
    "check",
    "compare",
    "display",
    "escalate",
    "exceeds",
    "fit",
    "hook",
    "index_values",
    "keys",
    "load",
    "render",
    "risk",
    "run",
    "second_opinions",
    "sensitivity",
    "starters",
    "suggest",
    "sweep",
    "symbol_for",
    "write_file",
]
