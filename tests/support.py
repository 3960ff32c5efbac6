import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import capex

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
TURTON = EXAMPLES / "turton-7-14.toml"
PLANT = EXAMPLES / "solvent-plant" / "estimate.toml"


def estimate(*items, steps=(), catalogs=(), **basis):
    """An estimate as a mapping. Items are tagged A, B, C… unless they have a tag."""
    tagged = [{"tag": chr(65 + n)} | item for n, item in enumerate(items)]
    when = {} if basis.keys() & {"date", "index_value"} else {"date": 2023}
    return {"catalogs": list(catalogs), "basis": when | basis, "equipment": tagged, "step": list(steps)}


def run(*items, **keys):
    return capex.run(estimate(*items, **keys))


def total(*items, **keys):
    return run(*items, **keys).total


def quote(cost=1_000_000, **keys):
    return {"method": "quote", "cost": f"{cost} USD" if not isinstance(cost, str | dict) else cost, "date": 2023} | keys


def typed(name, size=None, **keys):
    return {"type": name} | ({"size": size} if size is not None else {}) | keys


def step(method, **keys):
    return {"method": method} | keys


def codes(result):
    return {warning.code for warning in result.warnings}


def refusal(action, *arguments, **keys):
    with pytest.raises(capex.InputError) as caught:
        action(*arguments, **keys)
    return str(caught.value)


def near(expected, tolerance=1e-9):
    return pytest.approx(expected, rel=tolerance)


def program(name):
    found = shutil.which(name)
    if not found:
        (pytest.fail if os.environ.get("CAPEX_REQUIRE_PROGRAMS") else pytest.skip)(f"{name} is not installed")
    return found


def command(*arguments, **options):
    """capex in a process of its own."""
    line = [sys.executable, "-m", "capex", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", timeout=120, check=False, **options)


def convert_with_office(path, suffix, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    line = [program("soffice"), profile, "--headless", "--convert-to", suffix, "--outdir", folder, path]
    subprocess.run(line, check=True, capture_output=True, timeout=240)
    return folder / f"{path.stem}.{suffix}"
