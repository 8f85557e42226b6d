"""Lists, bytes and NumPy arrays go in, and come back as what they were."""

import array
import random
from typing import Any

import numpy as np
import pytest

import hensel_codes as hc

RINGS = ["GF(2^8)", "GF(2^10)", "GF(2^64)", "GF(2^128)", "GF(2^163)", "GF(257)", "GF(3^5)"]
RINGS += ["GF(2013265921^4)", "Z/257^3", "GR(2^8,4)", "GR(2^64,8)", "GR(2^128,4)", "GR(3^20,3)"]
RINGS += ["GF(2^64-59)", "secp256k1", "GR(2^1024,4)"]
DTYPES = ["i1", "u1", "i2", "u2", ">u2", "i4", "u4", ">i4", "i8", "u8", ">u8", "O"]
QR = hc.Code(preset="qr", n=26, k=16)


def digits(ring: hc.GaloisRing, number: int) -> list[int]:
    base = ring.characteristic
    return [number // base**place % base for place in range(ring.degree)]


def rows(ring: hc.GaloisRing, word: Any) -> list[list[int]]:
    return [item if isinstance(item, list) else digits(ring, item) for item in word]


@pytest.mark.parametrize("name", RINGS)
def test_an_integer_stands_for_its_digits(name: str) -> None:
    ring = hc.GaloisRing(name)
    draw = random.Random(name).randrange
    edges = [0, 1, 255, 256, 2**63, 2**64 - 1, 2**64, ring.characteristic, ring.order - 1]
    for number in [draw(ring.order) for _ in range(20)] + edges:
        if number < ring.order:
            assert ring(number).coefficients == digits(ring, number)
            assert int(ring(digits(ring, number))) == number
    assert ring(-1).coefficients == digits(ring, ring.characteristic - 1)
    assert ring([1 - ring.characteristic]) == 1
    for bad in (ring.order, -ring.characteristic, [ring.characteristic], 1 << 10**6):
        with pytest.raises(hc.Error, match="out of range"):
            ring(bad)


@pytest.mark.parametrize("name", RINGS)
@pytest.mark.parametrize("dtype", DTYPES)
def test_arrays_of_any_type_and_stride_agree_with_lists(name: str, dtype: str) -> None:
    code = hc.Code(name, n=9, k=3)
    ring = code.ring
    top = ring.order if dtype == "O" else int(np.iinfo(np.dtype(dtype)).max) + 1
    draw = random.Random(name).randrange
    numbers = [min(top, ring.order) - 1, draw(min(top, ring.order)), 1]
    coefficients = [[draw(min(top, ring.characteristic)) for _ in range(ring.degree)]] * 3
    for message in (numbers, coefficients):
        strided = np.repeat(np.array(message[::-1], dtype), 2, axis=0)[::-2]
        word = code.encode(np.asfortranarray(strided) if strided.ndim == 2 else strided)
        assert word.tolist() == code.encode(message)
        [entry] = code.decode(code.corrupt(word, 3))
        assert isinstance(entry.message, np.ndarray)
        assert rows(ring, entry.message.tolist()) == rows(ring, message)
        assert np.array_equal(entry.codeword, word)


def test_an_array_keeps_its_type_unless_that_is_too_narrow() -> None:
    assert QR.encode(np.zeros(16, np.int64)).dtype == np.int64
    assert QR.encode(np.zeros(16, np.int8)).dtype == np.uint8
    assert hc.Code("GR(2^128,4)", n=5, k=2).encode(np.ones(2, np.uint8)).dtype == object
    assert hc.Code("GR(2^64,4)", n=5, k=2).encode(np.ones(2, int)).shape == (5, 4)


def test_each_form_comes_back_as_it_was() -> None:
    message = b"sixteen bytes..."
    ring = QR.ring
    for held in (message, bytearray(message), list(message), [ring(byte) for byte in message]):
        [entry] = QR.decode(QR.corrupt(QR.encode(held), 5))
        assert entry.message == held
        assert (type(entry.message), type(entry.message[0])) == (type(held), type(held[0]))
    assert QR.encode(memoryview(message)) == QR.encode(message)
    for other in (tuple(message), array.array("H", list(message)), [*np.array(list(message))]):
        assert QR.encode(other) == QR.encode(list(message))


def test_bytes_of_a_wider_field_are_big_endian() -> None:
    code = hc.Code("GF(2^16)", n=3, k=1)
    assert code.encode(b"\x12\x34") == b"\x12\x34" * 3
    assert hc.Code("GF(65521)", n=2, k=2, points=[0, 2]).encode(b"\0\1\0\xff") == b"\0\1\1\xff"


def test_the_three_kinds_of_erasure_agree() -> None:
    sent = QR.encode(list(range(16)))
    erased = [0, 3, 4, 9, 11, 20, 21, 25]
    word = [255 if at in erased or at == 5 else symbol for at, symbol in enumerate(sent)]
    mask = np.isin(np.arange(26), erased)
    out_of_range = np.where(mask, 1000, word)
    for found in (
        QR.decode([None if at in erased else symbol for at, symbol in enumerate(word)]),
        QR.decode(np.ma.masked_array(out_of_range, mask)),
        QR.decode(bytes(word), erasures=np.array(erased)),
        QR.decode([None, *word[1:]], erasures=set(erased[1:])),
    ):
        assert [(list(entry.message), entry.errors) for entry in found] == [(sent[:16], [5])]


def test_the_channel_shows_erasures_in_each_form() -> None:
    code = hc.Code("GR(2^8,4)", n=12, k=3)
    sent = code.encode(code.random_message(seed=1))
    listed = code.corrupt(sent, 2, erasures=3, seed=5)
    masked = code.corrupt(np.array(sent), 2, erasures=3, seed=5)
    assert [None if row[0] is None else row for row in masked.tolist()] == listed
    assert code.decode(masked)[0].message.tolist() == code.random_message(seed=1)
    assert QR.corrupt(bytes(26), 0, erasures=2).count(None) == 2


@pytest.mark.parametrize("name", ["GF(2^8)", "GR(2^64,4)", "bn254"])
def test_a_batch_from_an_array_equals_single_words(name: str) -> None:
    code = hc.Code(name, n=15, k=5)
    messages = [code.random_message(seed) for seed in range(40)]
    dtype = object if name == "bn254" else np.uint64
    sent = code.encode_batch(np.array(messages, dtype))
    assert sent.tolist() == code.encode_batch(messages)
    damaged = [code.corrupt(row, at % 7, erasures=at % 2) for at, row in enumerate(sent)]
    words = np.ma.stack(damaged)
    assert code.decode_batch(words) == [code.decode(word) for word in damaged]
    assert code.decode_batch(words[:0]) == code.decode_batch([]) == []

    [entry] = code.decode_joint(code.corrupt_joint(sent, 8, erasures=1, seed=3))
    assert (entry.messages.tolist(), len(entry.errors)) == (messages, 8)
    assert np.array_equal(entry.codewords, sent)


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ([0] * 25 + [256], r"word\[25\] is out of range"),
        ([0] * 25 + [1.0], r"word\[25\] is of type float"),
        ([0] * 25 + ["1"], r"word\[25\] is of type str"),
        ([0] * 25 + [[0, 2]], r"word\[25\]\[1\] is out of range"),
        ([0] * 25 + [[0] * 9], r"word\[25\] has 9 coefficients"),
        ([0] * 25 + [hc.GaloisRing("GF(2^8)", 0x11B)(1)], r"word\[25\] is in .* modulus"),
        (np.zeros(26), "word is an array of float64"),
        (np.zeros(26, bool), "word is an array of bool"),
        (np.arange(231, 257), r"word\[25\] is out of range"),
        (np.full(26, -1, np.int8), r"word\[0\] is out of range"),
        (np.zeros((26, 9), int), r"word has shape \(26, 9\)"),
        (np.broadcast_to(np.uint8(0), 2**40), "4 GiB"),
        (range(2**70), "word has more than"),
        ("00" * 26, "word is of type str"),
        (dict.fromkeys(range(26), 0), "word is of type dict"),
        (bytes(25), "25"),
    ],
)
def test_a_bad_word_is_refused_with_its_place(word: Any, cause: str) -> None:
    with pytest.raises(hc.Error, match=cause):
        QR.decode(word)


def test_a_bad_word_of_a_batch_is_named() -> None:
    with pytest.raises(hc.Error, match=r"words\[1\]\[2\] is out of range"):
        QR.decode_batch(np.array([[0] * 26, [0, 0, 300] + [0] * 23]))
    with pytest.raises(hc.Error, match=r"words\[1\]: too many erasures"):
        QR.decode_batch([bytes(26), [None] * 26])
    with pytest.raises(hc.Error, match=r"message\[1\] is missing"):
        QR.encode([0, None] + [0] * 14)
