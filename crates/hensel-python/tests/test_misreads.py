"""Data that looks like something else is read for what it is, or refused."""

import array
import ctypes
import operator
import subprocess
import sys
from typing import Any

import galois
import numpy as np
import pandas as pd
import pytest

import hensel_codes as hc

QR = hc.Code(preset="qr", n=26, k=16)
SENT = QR.encode(list(range(100, 116)))
ERASED = [3, 4, 9, 11, 20, 21, 24, 25]
DAMAGED = [0 if at in ERASED else symbol for at, symbol in enumerate(SENT)]
MASK = np.isin(np.arange(26), ERASED)
FIELD = galois.GF(2**8, compile="python-calculate")


def test_a_data_frame_is_read_by_its_rows() -> None:
    frame = pd.DataFrame([SENT, SENT])
    for words in (frame, frame.astype({0: "uint64"}), frame.astype("UInt8")):
        found = QR.decode_batch(words)
        assert [entries[0].message.tolist() for entries in found] == [SENT[:16]] * 2
    with_gaps = frame.astype("Int64").mask(np.array([MASK, MASK]))
    assert [entries[0].errors for entries in QR.decode_batch(with_gaps)] == [[], []]
    assert QR.decode(pd.DataFrame({"y": SENT}))[0].message.tolist() == SENT[:16]
    assert QR.decode(pd.Series(SENT))[0].message == SENT[:16]
    assert QR.ring.array(frame) == [SENT, SENT]
    assert hc.smith_form("Z/8", pd.DataFrame([[2, 0], [0, 4]])).valuations == [1, 2]

    # The labels of this one are 0 to 25, which make a word.
    with pytest.raises(hc.Error, match="word has 26 columns"):
        QR.decode(frame)


def test_tables_of_other_libraries_and_containers_that_lie_are_refused() -> None:
    class Columns:
        columns = ("a", "b")

        def __len__(self) -> int:
            return 2

        def __iter__(self) -> Any:
            return iter([SENT, SENT])

    class Longer:
        def __len__(self) -> int:
            return 2

        def __iter__(self) -> Any:
            return iter([1, 2, 3])

    with pytest.raises(hc.Error, match="pass its rows"):
        QR.decode_batch(Columns())
    with pytest.raises(hc.Error, match="another number of items"):
        hc.Code("GF(7)", n=6, k=3).encode(Longer())
    with pytest.raises(hc.Error, match="shards is of type set"):
        hc.Code(preset="backblaze", n=3, k=2).repair({b"a", b"b", b"c"})


SIGNED = [-1] + [0] * 15


@pytest.mark.parametrize(
    "message",
    [
        array.array("b", SIGNED),
        array.array("q", SIGNED),
        memoryview(bytes([255] + [0] * 15)).cast("b"),
        (ctypes.c_byte * 16)(*SIGNED),
        pd.Series(SIGNED, dtype="int8"),
        pd.Series(SIGNED, dtype="Int8"),
        pd.DataFrame({"y": SIGNED}, dtype="Int8"),
        list(np.array(SIGNED, np.int8)),
    ],
    ids=lambda message: type(message).__name__,
)
def test_a_signed_byte_is_never_read_as_one(message: Any) -> None:
    calls = [QR.encode, QR.ring.array, lambda row: QR.encode_batch([row])]
    for call in [*calls, lambda row: hc.share(row, 3, 2, QR.ring)]:
        with pytest.raises(hc.Error, match="unsigned"):
            call(message)


def test_signed_and_unsigned_buffers_that_have_one_meaning() -> None:
    with pytest.raises(hc.Error, match="unsigned"):
        QR.encode_batch(memoryview(b"\xff" * 32).cast("b", (2, 16)))
    unsigned = (ctypes.c_ubyte * 16)(255)
    assert (
        QR.encode(unsigned) == list(QR.encode(memoryview(unsigned))) == QR.encode([255, *[0] * 15])
    )
    assert QR.encode(array.array("b", SENT[:16])) == SENT
    assert hc.Code("GF(7)", n=2, k=1).encode(array.array("b", [-1])) == [6, 6]


@pytest.mark.parametrize(
    "mask",
    [
        MASK,
        MASK.tolist(),
        list(MASK),
        MASK.astype(np.uint8),
        MASK.astype(int).tolist(),
        MASK.astype(np.uint8) * 255,
        bytes(MASK),
        pd.Series(MASK),
        bytearray(ERASED),
        np.nonzero(MASK)[0],
        iter(ERASED),
    ],
)
def test_erasures_may_be_a_mask(mask: Any) -> None:
    [entry] = QR.decode(DAMAGED, erasures=mask)
    assert (entry.message, entry.errors) == (SENT[:16], [])


def test_each_word_of_a_batch_may_have_a_mask() -> None:
    masks = np.array([MASK, np.zeros(26, bool)])
    words = [DAMAGED, [1, *SENT[1:]]]
    for erasures in (masks, masks.astype(np.uint8), masks.tolist(), pd.DataFrame(masks)):
        assert [found[0].errors for found in QR.decode_batch(words, erasures=erasures)] == [[], [0]]
    for erasures in (np.nonzero(masks), masks[:1]):
        with pytest.raises(hc.Error, match="mask"):
            QR.decode_batch(words, erasures=erasures)


def test_what_is_neither_positions_nor_a_mask_is_refused() -> None:
    for erasures in (MASK[:25], MASK[1:].astype(np.uint8), [True, 3], {0: False, 1: True}):
        with pytest.raises(hc.Error, match="erasures"):
            QR.decode(DAMAGED, erasures=erasures)
    assert QR.decode([0, 0, *SENT[2:]], erasures=[0, 1])[0].errors == []
    assert hc.Code("GF(7)", n=2, k=1).decode([3, 3], erasures=[0, 0])[0].message == [3]


def test_polynomials_of_other_libraries_have_their_highest_coefficient_first() -> None:
    poly = galois.Poly([1, 7, 6], field=FIELD)
    ours = hc.Polynomial(FIELD, [6, 7, 1])
    assert hc.Polynomial(FIELD, poly) == hc.Polynomial(FIELD, np.poly1d([1, 7, 6])) == ours
    assert [coset.center for coset in hc.roots(FIELD, poly)] == [6, 1]
    code = hc.Code(FIELD, n=5, k=3)
    expected = poly(FIELD(code.points)).tolist()
    assert code.encode(poly).tolist() == code.encode(ours).tolist() == expected
    assert code.encode_batch([poly]).tolist() == [expected]

    bits = galois.Poly.Str("x^8 + x^4 + x^3 + x + 1")
    assert hc.GaloisRing("GF(2^8)", bits) == hc.GaloisRing("GF(2^8)", 0x11B)
    assert code.ring(galois.Poly([1, 0, 0])) == 4
    for refused in (
        lambda: QR.encode(poly),
        lambda: code.decode(np.poly1d([1, 2, 3, 4, 5, 6])),
        lambda: hc.GaloisRing("GF(3^5)")(galois.Poly([1, 0, 0])),
        lambda: hc.GaloisRing("GF(2^4)")(poly),
    ):
        with pytest.raises(hc.Error):
            refused()


@pytest.mark.parametrize("name", ["GR(2^64,4)", "GR(2^128,4)", "GF(257^4)"])
def test_an_element_acts_on_the_elements_of_a_numpy_word(name: str) -> None:
    code = hc.Code(name, n=9, k=3)
    ring = code.ring
    word = code.encode(np.arange(12).reshape(3, 4))
    factor = ring([1, 2, 3, 4])
    for operation in (operator.add, operator.sub, operator.mul):
        left, right = operation(factor, word), operation(word, factor)
        assert left.tolist() == [operation(factor, ring(row)).coefficients for row in word]
        assert right.tolist() == [operation(ring(row), factor).coefficients for row in word]
        assert left.dtype == word.dtype
    scaled = word.copy()
    scaled *= factor
    assert np.array_equal(scaled / factor, word)
    assert np.array_equal(np.multiply(factor, word), scaled)
    gaps = code.corrupt(word, 0, erasures=2, seed=1)
    expected = code.corrupt(scaled, 0, erasures=2, seed=1).tolist()
    assert (factor * gaps).tolist() == (gaps * factor).tolist() == expected

    for refused in (
        lambda: factor * word[0],
        lambda: word == factor,
        lambda: word * hc.Polynomial(ring, [1, 1]),
    ):
        with pytest.raises(hc.Error):
            refused()


def test_an_element_still_acts_item_by_item_on_other_arrays() -> None:
    x = hc.GaloisRing("GR(2^8,4)")([0, 1])
    assert list(np.array([1, 2, 3]) * x) == list(x * np.array([1, 2, 3])) == [x, 2 * x, 3 * x]
    assert (np.array([[x] * 4] * 2) * x).tolist() == [[x * x] * 4] * 2
    assert (np.array([x, 1]) == x).tolist() == [True, False]
    assert np.int64(3) * x == 3 * x
    product = hc.GaloisRing(FIELD)(7) * FIELD([1, 9])
    assert type(product) is FIELD and product.tolist() == (FIELD(7) * FIELD([1, 9])).tolist()


DAEMONS = """
import array, atexit, threading, time
stop = threading.Event()
# This handler runs after the package's own, and waits for a thread that uses the package.
atexit.register(lambda: (stop.set(), last.join()))
import hensel_codes as hc

code = hc.Code("GF(7)", n=6, k=2)
def report():
    while True:
        code.decode([0] * 6, progress=lambda done: time.sleep(0.002))
def convert():
    while True:
        code.encode(array.array("b", [1, 2])), code.random_message()
def finish():
    stop.wait()
    print(code.radii().unique)
class Slow:
    # It keeps the shutdown going until the other threads have woken.
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
last = threading.Thread(target=finish, daemon=True)
last.start()
for job in (report, report, convert):
    threading.Thread(target=job, daemon=True).start()
time.slow = Slow()
time.sleep(0.2)
"""


def test_daemon_threads_let_the_interpreter_exit() -> None:
    command = [sys.executable, "-c", DAEMONS]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert (run.returncode, run.stdout, run.stderr) == (0, "2\n", "")
