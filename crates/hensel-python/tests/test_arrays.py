"""Arrays over a ring, against NumPy's arrays of `Element`s."""

import operator
import subprocess
import sys
from typing import Any

import numpy as np
import pytest

import hensel_codes as hc

RINGS = ["GF(2^8)", "GF(2^163)", "Z/2^64", "Z/2^128", "GR(2^64,8)", "GR(2^128,4)", "GR(3^20,3)"]
RINGS += ["GF(3^5)", "GF(2013265921^4)", "GF(bn254^3)", "secp256k1"]
RING = hc.GaloisRing("GR(2^16,3)")


def objects(array: Any) -> Any:
    if isinstance(array, hc.Element):
        return np.array(array, object)
    return np.array(list(array.reshape(-1)), object).reshape(array.shape)


def same(array: Any, expected: Any) -> bool:
    return bool(np.array_equal(objects(array), np.array(expected, object)))


@pytest.mark.parametrize("name", RINGS)
def test_arithmetic_equals_that_of_elements(name: str) -> None:
    ring = hc.GaloisRing(name)
    a, b = ring.random((2, 1, 3), seed=1), ring.random((4, 3), seed=2)
    for operation in (operator.add, operator.sub, operator.mul):
        assert same(operation(a, b), operation(objects(a), objects(b)))
        for scalar in (ring.random(seed=3), 1, np.int8(1)):
            assert same(operation(scalar, b), operation(scalar, objects(b)))
            assert same(operation(b, scalar), operation(objects(b), scalar))
    assert same(a @ b.T, objects(a) @ objects(b).T)
    assert b[0] @ b[1] == (b[0] * b[1]).sum()
    assert same(b.sum(0), objects(b).sum(0)) and same(b.prod(-1), objects(b).prod(-1))
    assert b.sum() == objects(b).sum() and same(-b, -objects(b))

    units = b.reshape(-1)[b.reshape(-1).valuation() == 0]
    assert units.size and units * units.inverse() == 1 == units / units
    assert same(units ** -(3**50), objects(units) ** -(3**50))
    assert 1 / units == units**-1 and units**0 == 1


@pytest.mark.parametrize("name", RINGS)
def test_arrays_cross_to_numpy_and_lists_and_back(name: str) -> None:
    ring = hc.GaloisRing(name)
    for shape in [(5,), (2, 9), (3, 2, 9)]:
        a = ring.random(shape, seed=1)
        assert a.numpy().dtype.kind == "u"
        for held in (a.numpy(), a.tolist(), np.asarray(a), objects(a), list(a), a):
            assert ring.array(held) == a
        assert ring.array(a.numpy(limbs=True), limbs=True) == a
        for split in (False, True):
            numbers = a.numpy(coefficients=split, limbs=False)
            assert ring.array(numbers, coefficients=split) == a
            assert ring.array(numbers.tolist(), coefficients=split) == a
        first = a.reshape(-1)[0]
        assert a.numpy(coefficients=True, limbs=False).flat[0] == first.coefficients[0]
        assert a.numpy(coefficients=False, limbs=False).flat[0] == int(first)


def test_the_last_axis_holds_coefficients_as_in_a_word() -> None:
    for held in (list, np.array):
        assert RING.array(held([[1, 2, 3], [4, 5, 6]])) == RING.array([RING([1, 2, 3]), [4, 5, 6]])
        assert RING.array(held([1, 2, 3])).shape == (3,)
        assert RING.array(held([[1, 2, 3, 4]])).shape == (1, 4)
        assert hc.Array("GF(2^8)", held([[1, 0], [0, 1]])).shape == (2, 2)
        with pytest.raises(hc.Error, match="coefficients=False"):
            hc.Array("GF(2^2)", held([[1, 0], [0, 1]]))
    assert RING.array([[1], [2, 3]]).tolist() == [[1, 0, 0], [2, 3, 0]]
    assert hc.Array("GF(2^16)", [b"\1\2", b"\3\4"]).tolist() == [[0x102], [0x304]]
    wide = hc.Array("GR(2^128,2)", [[2**64 + 3, 5]])
    assert wide.numpy().tolist() == [[[3, 1], [5, 0]]]
    for bad in ([[1, 2], [3]], [1, None], [1.0], [[8]], np.ma.masked_equal([0, 1], 0)):
        with pytest.raises(hc.Error, match="values"):
            hc.Array("Z/8", bad)


INDICES = [1, -1, np.int64(2), (), (1, 2, 3), ..., (..., 0), (None, 1, ..., None), [2, 0, 0], []]
INDICES += [np.s_[::-1], np.s_[1:, 3:0:-2], np.s_[5:], np.s_[:: 2**70], np.s_[:, [1, -1]]]
INDICES += [np.s_[0, [1, 3]], np.array([True, False, True]), range(2), np.s_[..., [4], None]]


@pytest.mark.parametrize("index", INDICES, ids=str)
def test_indexing_equals_numpys(index: Any) -> None:
    a = RING.random((3, 4, 5), seed=1)
    expected = objects(a)
    assert same(a[index], expected[index])
    before = a.copy()
    for values in (a[index] * a[index], RING([1, 2])):
        a[index] = values
        expected[index] = values if isinstance(values, hc.Element) else objects(values)
        assert same(a, expected)
    assert before == RING.random((3, 4, 5), seed=1)


def test_what_numpy_would_read_otherwise_is_refused() -> None:
    a = RING.random((3, 4, 5), seed=1)
    for index in (3, (0, 0, 0, 0), (..., ...), True, [True], 1.0, a.valuation() == 0):
        with pytest.raises(IndexError):
            a[index]
    for paired in (np.s_[[0, 1], [0, 1]], np.s_[0, :, [0, 1]]):
        with pytest.raises(hc.Error, match="index twice"):
            a[paired]
    for part in (a[0], a.T, a.reshape(-1)):
        with pytest.raises(hc.Error, match="is a copy"):
            part[0] = 0
    a[1:] += a[0]
    assert a[2] - a[0] == RING.random((3, 4, 5), seed=1)[2]
    for refused in (
        lambda: a + a[:2],
        lambda: a @ a,
        lambda: a * 2**16,
        lambda: a + hc.Array("Z/8", [1]),
        lambda: (2 * a).inverse(),
        lambda: a.reshape(7, -1),
        lambda: bool(a),
        lambda: np.dot(a[0], a[0].T),
        lambda: np.concatenate([a, a]),
        lambda: RING.zeros((2**20, 2**20)),
    ):
        with pytest.raises(hc.Error):
            refused()


def test_axes_are_rearranged_as_in_numpy() -> None:
    a, b = RING.random((2, 3, 4), seed=1), RING.random((2, 3, 4), seed=2)
    assert same(a.transpose(1, -1, 0), objects(a).transpose(1, 2, 0))
    assert same(a.reshape((4, -1)), objects(a).reshape(4, 6))
    for axis in (0, 1, -1):
        both = [objects(a), objects(b)]
        assert same(hc.Array.stack([a, b], axis), np.stack(both, axis))
        assert same(hc.Array.concatenate([a, b], axis), np.concatenate(both, axis))
    assert a.numpy() * b == a * b == a.tolist() * b
    assert np.array_equal(a, a.numpy()) and not np.array_equal(a, b)
    assert a != b and a != a[0] and a != "a" and a - a == 0


def test_digits_and_precisions() -> None:
    ring = hc.GaloisRing("GR(3^4,2)")
    a = ring.random((2, 5), seed=1) * [1, 3, 9, 27, 0]
    assert a.valuation().tolist() == [[one.valuation for one in row] for row in a]
    powers = ring.array([1, 3, 9, 27])
    assert a.digits().lift(ring) @ powers == a == a.teichmuller_digits() @ powers
    assert a.teichmuller_digits()[1, 0] == a[1, 0].teichmuller_digits()
    assert a.teichmuller()[0, 0] == a[0, 0].teichmuller()
    assert a.reduce() == a.digits()[..., 0] == a.reduce(ring.quotient(1))
    assert (a - a.reduce(2).lift(ring)).divide_by_prime_power(2).reduce() == a.digits()[..., 2]


def test_every_call_that_takes_a_word_takes_an_array_and_returns_one() -> None:
    code = hc.Code("GR(2^64,4)", n=15, k=3)
    messages = code.ring.random((6, 3), seed=1)
    sent = code.encode_batch(messages)
    assert sent == messages @ code.generator_matrix() == code.encode_batch(list(messages))
    words = code.corrupt_joint(sent, 8, seed=1)
    [entry], [joint] = code.decode(words[0], 8), code.decode_joint(words)
    answers = [
        (entry.message, messages[0]),
        (entry.codeword, sent[0]),
        (joint.messages, messages),
        (code.decode_batch(words, 8)[5][0].message, messages[5]),
        (code.corrupt(sent[0], 8, seed=1), words[0]),
        (hc.Polynomial(code.ring, messages[0]).evaluate(code.ring.array(code.points)), sent[0]),
        (hc.recover(hc.share(sent[0], 5, 2, code.ring), 2, code.ring).secrets, sent[0]),
        (hc.smith_form(code.ring, messages).diagonal[:3], code.ring.identity(3)),
    ]
    for answer, expected in answers:
        assert isinstance(answer, hc.Array) and answer == expected
    assert code.verify(words[0], [entry], 8).valid
    with_gaps = code.corrupt(sent[0], 1, erasures=2)
    assert with_gaps.count(None) == 2 and messages[0] == code.decode(with_gaps)[0].message
    for bad in (sent, sent[0].reduce(8)):
        with pytest.raises(hc.Error, match="word (has shape|is over)"):
            code.decode(bad)


def test_a_repr_is_short() -> None:
    assert repr(hc.Array("Z/2^16", range(1000))) == (
        "Array([0, 1, 2, ..., 997, 998, 999], shape=(1000,), ring='GR(2^16,1)')"
    )
    lines = repr(hc.GaloisRing("GR(2^64,8)").random((100, 100))).splitlines()
    assert len(lines) < 50 and max(map(len, lines[:-1])) < 90


def test_arrays_need_no_numpy() -> None:
    script = (
        "import sys; sys.path[:] = [p for p in sys.path if 'packages' not in p] + sys.argv[1:];"
        "import hensel_codes as hc; sys.path.pop(); a = hc.Array('Z/8', [[1, 4], [2, 0]]);"
        "sys.exit((a.T @ a)[::-1].valuation() != [[2, 3], [0, 2]] or 'numpy' in sys.modules)"
    )
    assert subprocess.call([sys.executable, "-c", script, f"{hc.__path__[0]}/.."]) == 0
