"""The project's vectors, whose lists come from exhaustive search, through Python."""

import json
import re
from pathlib import Path
from typing import Any

import pytest

import hensel_codes as hc

VECTORS = Path(__file__).parents[2] / "hensel/tests/vectors"
FILES = ["encode", "rs", "rs-pitfalls", "frs", "options", "roots", "roots-pitfalls"]
FILES += ["joint", "locator", "wide"]


def cases(name: str) -> list[dict[str, Any]]:
    found = [json.loads(line) for line in (VECTORS / f"{name}.jsonl").read_text().splitlines()]
    assert found
    return found


def options(case: dict[str, Any]) -> dict[str, Any]:
    flags = case["args"][1:]
    keys = {flag.lstrip("-"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    return {key: int(value) if value.isdigit() else value for key, value in keys.items()}


def integers(value: Any) -> Any:
    """A document may write an integer as a string."""
    if isinstance(value, list):
        return [integers(item) for item in value]
    if isinstance(value, dict):
        return {key: integers(item) for key, item in value.items()}
    is_number = isinstance(value, str) and re.fullmatch(r"-?\d+|0x[\da-f]+", value)
    return int(value, 0) if is_number else value


def elements(ring: hc.GaloisRing, row: list[Any]) -> list[hc.Element]:
    return [ring(item) for item in row]


def check(case: dict[str, Any]) -> None:
    command, given, expected = case["args"][0], integers(case["input"]), integers(case["expect"])
    if command == "roots":
        ring = hc.GaloisRing(given["ring"], given.get("modulus"))
        cosets = hc.roots(ring, given["polynomial"])
        found = {(ring(coset.center), coset.precision) for coset in cosets}
        assert found == {(ring(one["center"]), one["precision"]) for one in expected["roots"]}
        assert sum(coset.size for coset in cosets) == expected["count"]
        return
    code = hc.Code(**given["code"])
    ring = code.ring
    if command == "encode":
        assert elements(ring, code.encode(given["message"])) == elements(ring, expected["word"])
        return
    keys = {"radius": given.get("radius")} | options(case)
    if "words" in given:
        joint = code.decode_joint(given["words"], **keys)
        radius = joint.radius
        ours = [(entry.messages, entry.errors) for entry in joint]
        theirs = [(entry["messages"], entry["errors"]) for entry in expected["list"]]
    else:
        single = code.decode(given["word"], **keys)
        radius = single.radius
        ours = [([entry.message], entry.errors) for entry in single]
        theirs = [([entry["message"]], entry["errors"]) for entry in expected["list"]]
    assert radius == expected.get("radius", radius)
    assert [([elements(ring, row) for row in rows], errors) for rows, errors in ours] == [
        ([elements(ring, row) for row in rows], errors) for rows, errors in theirs
    ]


@pytest.mark.parametrize("name", FILES)
def test_the_answers_are_exact(name: str) -> None:
    documents = [case for case in cases(name) if "input" in case and "expect" in case]
    assert documents
    for case in documents:
        print(case["name"])
        check(case)


def test_the_refusals_are_errors() -> None:
    for case in cases("refusals"):
        print(case["name"])
        with pytest.raises(hc.Error):
            check(case | {"expect": {}})
