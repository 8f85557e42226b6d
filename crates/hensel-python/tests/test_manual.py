"""The examples in the docstrings and the manual run, and the stubs describe the module."""

import doctest
import inspect
import operator
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import hensel_codes as hc

CRATE = Path(__file__).parents[1]
MANUAL = CRATE.parents[1] / "docs/python.md"
EXAMPLE = CRATE / "examples/recovery_plot.py"


def documented() -> dict[str, object]:
    found: dict[str, object] = {"hensel_codes": hc}
    for name in hc.__all__:
        public = getattr(hc, name)
        if callable(public):
            found[name] = public
        if inspect.isclass(public):
            members = [key for key in vars(public) if not key.startswith("_")]
            fields = getattr(public, "__dataclass_fields__", {})
            found |= {f"{name}.{key}": getattr(public, key) for key in members if key not in fields}
    return found


def run_examples(name: str, text: str) -> int:
    test = doctest.DocTestParser().get_doctest(text, {"hc": hc}, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0, name
    return attempted


def test_everything_public_has_a_docstring_whose_examples_run() -> None:
    texts = {name: public.__doc__ or "" for name, public in documented().items()}
    assert [name for name, text in texts.items() if not text] == []
    assert sum(run_examples(name, text) for name, text in texts.items()) > 50


@pytest.mark.parametrize(
    "page", ["python.md", "algebra.md", "paper.md", "soft-decisions.md", "sharing.md"]
)
def test_the_sessions_of_a_page(page: str) -> None:
    text = MANUAL.with_name(page).read_text(encoding="utf-8")
    assert run_examples(page, "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))) > 5


def test_each_row_of_the_paper_names_a_call_that_exists() -> None:
    text = MANUAL.with_name("paper.md").read_text(encoding="utf-8").split("## Corrections")[0]
    tables = re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE)
    assert len(tables) == 3
    for table in tables:
        header, _, *rows = [line.split("|") for line in table.splitlines()]
        for row in rows:
            names = re.findall(r"`(.*?)`", row[header.index(" Python ")])
            assert names and all(operator.attrgetter(name)(hc) for name in names), row


def test_the_scripts_of_the_manual_and_the_readme() -> None:
    manual = MANUAL.read_text(encoding="utf-8")
    assert EXAMPLE.read_text().split("\n\n", 1)[1] in manual
    [script] = re.findall(
        r"```python\n(.*?)```", (CRATE / "README.md").read_text("utf-8"), re.DOTALL
    )
    assert subprocess.call([sys.executable, "-c", script]) == 0


def test_the_plot(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "svg")
    runpy.run_path(str(EXAMPLE))
    assert "radius 23" in (tmp_path / "recovery.svg").read_text()


def test_the_installed_stubs_match_the_module(tmp_path: Path) -> None:
    assert (Path(hc.__file__).parent / "py.typed").is_file()
    command = [sys.executable, "-m", "mypy.stubtest", "hensel_codes._native"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
