"""Streams of frames."""

import array
import doctest
import pickle
import random
import re
from pathlib import Path

import numpy as np
import pytest

import hensel_codes as hc

DATA = random.Random(1).randbytes(3 * 892)
CADU = {"preset": "cadu", "interleave": 4}
FRAMES = hc.Stream(**CADU).encode(DATA)
BITS = np.unpackbits(np.frombuffer(FRAMES, np.uint8))


def test_a_capture_off_the_byte_boundary_and_inverted():
    bits = 1 - np.concatenate([np.zeros(19, np.uint8), BITS])
    bits[9000:9400] = 0
    decoded = hc.Stream(**CADU).decode(np.packbits(bits))
    assert decoded.data == DATA and type(decoded.data) is bytes
    counts = {"frames": 3, "words": 12, "clean": 8, "corrected": 4, "lost": 0, "bytes_skipped": 3}
    assert counts.items() <= decoded.stats.items() and decoded.stats.frames == 3
    assert pickle.loads(pickle.dumps(decoded)).stats == decoded.stats


def test_feeding_gives_each_frame_once_it_is_whole():
    stream = hc.Stream(**CADU)
    pieces = [stream.feed(FRAMES[at : at + 512]) for at in range(0, len(FRAMES), 512)]
    assert [len(piece) for piece in pieces] == [0, 892] * 3
    assert b"".join(pieces) == DATA
    assert stream.finish().stats.clean == 12
    assert stream.feed(FRAMES[:1024]).stats.frames == 1


def test_a_lost_frame_is_named_and_keeps_its_place():
    stream = hc.Stream(**CADU)
    assert stream.feed(FRAMES[:1100] + DATA[:948]) == DATA[:892]
    held = stream.flush()
    assert (len(held), list(held.lost)) == (892, [4, 5, 6, 7])
    assert stream.feed(FRAMES[2048:]) == DATA[1784:]


def test_the_keywords_are_the_flags():
    flags = {"interleave": 4, "sync": b"\x1a\xcf\xfc\x1d", "mask": "ccsds"}
    assert hc.Stream(hc.Code(preset="ccsds"), **flags).encode(DATA) == FRAMES
    assert hc.Stream(**CADU, codeword=True).decode(b"?" + FRAMES) == FRAMES
    bare = hc.Stream(**CADU, sync="none", mask="none").encode(DATA)
    assert bare == hc.Stream(preset="ccsds", interleave=4).encode(DATA)
    layout = "8:32,56:320:2;32:56,57:320:2"
    by_flags = hc.Stream(preset="qr", parity=24, reversed=True, layout=layout)
    assert by_flags.encode(DATA[:264])[8:] == hc.Stream(preset="rs41").encode(DATA[:264])[8:]


def test_soft_values_recover_what_their_signs_lose():
    values = 1.0 - 2.0 * BITS + np.random.default_rng(1).normal(0, 0.405, BITS.size)
    assert hc.Stream(**CADU).decode(np.packbits(values < 0)).stats.lost > 0
    small = np.round(30 * values).astype(np.int8)
    inputs = [
        ("f32", values),
        ("f32", values.astype(">f4")),
        ("f32", values.astype("<f4").tobytes()),
        ("f32", array.array("d", values)),
        ("f32", values.tolist()),
        ("i8", small),
        ("i8", -small.astype(np.int64)),
        ("bits", BITS),
    ]
    for form, given in inputs:
        assert hc.Stream(**CADU, input=form).decode(given).data == DATA, (form, type(given))


@pytest.mark.parametrize(
    ("keys", "given", "part"),
    [
        ({}, 1.0 - BITS, 'input="f32"'),
        ({}, "1acffc1d", "of type str"),
        ({}, [256], "0 to 255"),
        ({"input": "i8"}, BITS, "unsigned"),
        ({"input": "f32"}, [1.0, float("nan")], "byte 4 is NaN"),
        ({"input": "f32"}, b"12345", "cut short"),
        ({"input": "wav"}, b"", "input must be"),
        ({"layout": "0:255"}, b"", "not both"),
        ({"sync": "1acffc1"}, b"", "odd number"),
        ({"input": "f32", "radius": 3}, b"", "hard decisions"),
    ],
)
def test_refusals(keys, given, part):
    with pytest.raises(hc.Error, match=re.escape(part)):
        hc.Stream(**CADU, **keys).decode(given)


def test_an_unknown_keyword():
    with pytest.raises(TypeError, match="depth"):
        hc.Stream(preset="cadu", depth=4)


def test_the_manual():
    page = (Path(__file__).parents[3] / "docs/frames.md").read_text(encoding="utf-8")
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(sessions, {}, "frames.md", None, None)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0 and attempted > 3
