from typing import NamedTuple

import pytest
from hypothesis import settings

from capex._cli.main import main
from support import program

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def no_outside_catalogs(monkeypatch):
    monkeypatch.delenv("CAPEX_PATH", raising=False)
    monkeypatch.delenv("CAPEX_DEBUG", raising=False)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def catalog(write):
    """Writes a catalog named acme, in dollars of 2023, with these entries."""

    def catalog(entries, name="acme", file=None):
        header = f'[catalog]\nname = "{name}"\nsource = "Orders"\ncurrency = "USD"\ndate = 2023\n\n'
        return write(file or f"{name}.toml", header + entries)

    return catalog


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def cli(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(each) for each in arguments])
        outcome = Outcome(ended.value.code, *capsys.readouterr())
        assert "capex itself failed" not in outcome.err
        return outcome

    return cli


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
