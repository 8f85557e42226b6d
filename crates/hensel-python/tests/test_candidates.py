"""List recovery and lines."""

import json
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest

import hensel_codes as hc

CRATE = Path(__file__).parents[1]
DOCS = CRATE.parents[1] / "docs"


def cases(name):
    lines = (CRATE.parent / f"hensel/tests/vectors/{name}.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def test_the_lists_of_the_vectors():
    for case in cases("candidates"):
        given, radius = case["input"], int(case["args"][2])
        code, arguments = hc.Code(**given["code"]), (given["candidates"], radius)
        weights = given.get("weights")
        if "refuse" in case:
            with pytest.raises(hc.Error, match=case["refuse"]):
                code.recover_list(*arguments, weights)
            continue
        found = code.recover_list(*arguments, weights)
        listed = [(entry["cost"], entry["errors"]) for entry in case["expect"]["list"]]
        assert [(entry.cost, entry.errors) for entry in found] == listed, case["name"]
        assert code.verify_candidates(given["candidates"], found, weights=weights).valid


def test_sets_bytes_and_arrays_are_lists_of_candidates():
    code = hc.Code(preset="qr", n=9, k=2)
    word = code.encode(b"hi")
    as_bytes = code.recover_list(
        [bytes([symbol, symbol ^ at]) for at, symbol in enumerate(word, 1)], 0
    )
    assert b"hi" in [entry.message for entry in as_bytes]

    array = np.array([[symbol, 255 - symbol] for symbol in word], dtype=np.uint8)
    first = code.recover_list(array, 1, weights=np.tile([3, 1], (9, 1)))[0]
    assert (first.message.tolist(), first.cost, bytes(first.codeword)) == ([104, 105], 0, word)
    assert pickle.loads(pickle.dumps(first)) == first

    held = code.recover_list(code.ring.array(array), 1)[0].message
    assert isinstance(held, hc.Array)

    sets = [None, set(), *({symbol, 0} for symbol in word[2:])]
    assert [104, 105] in [entry.message for entry in code.recover_list(sets, 0)]
    with pytest.raises(hc.Error, match=r"candidates\[1\] is a set"):
        code.recover_list(sets, 0, weights=[[]] * 9)
    with pytest.raises(hc.Error, match=r"weights\[0\]\[1\]"):
        code.recover_list(array, 0, weights=[[1, 0.5]] * 9)


def test_the_lines_of_the_vectors():
    for case in cases("lines"):
        given, expected = case["input"], case["expect"]
        line = hc.Code(**given["code"]).line(*given["words"], int(case["args"][2]))
        assert (line.count, line.correlated) == (int(expected["count"]), expected["correlated"])
        assert sum(coset.size for coset in line.challenges) == line.count
        assert pickle.loads(pickle.dumps(line)) == line


def test_the_experiment_gives_the_figures_of_its_page(tmp_path, monkeypatch, capsys):
    example, page = CRATE / "examples/line_plot.py", (DOCS / "lines.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "svg")
    runpy.run_path(str(example))
    assert example.read_text().split("\n\n", 1)[1] in page
    printed = capsys.readouterr().out
    assert len(printed.splitlines()) == 10
    assert printed in page
    assert "errors in the top digit" in (tmp_path / "lines.svg").read_text()
