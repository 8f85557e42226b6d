"""Each part of the library is reached, and its answer arrives unchanged."""

import itertools
from typing import Any

import numpy as np
import pytest

import hensel_codes as hc


def test_operators_agree_with_integers() -> None:
    modulus = 3**200
    ring = hc.GaloisRing("Z/3^200")
    a, b = 2**300, 5**120
    x, y = ring(a), ring(b)
    assert [x + y, x - y, x * y, x / y, -x] == [
        value % modulus for value in (a + b, a - b, a * b, a * pow(b, -1, modulus), -a)
    ]
    assert [7 + x, 7 - x, -7 * x, 7 / x] == [x + 7, -(x - 7), x * -7, x.inverse() * 7]
    for exponent in (0, 5, 2**64, 7**100, -(7**100)):
        assert x**exponent == pow(a, exponent, modulus)
    assert (ring(18).valuation, ring(18).is_unit, bool(ring(0))) == (2, False, False)
    assert hash(x) == hash(a)


def test_operators_refuse_what_has_no_one_meaning() -> None:
    byte = hc.GaloisRing("GF(2^8)")(3)
    with pytest.raises(hc.Error, match="characteristic"):
        _ = 2 * byte
    with pytest.raises(hc.Error):
        _ = byte + hc.GaloisRing("GF(2^8)", "x^8 + x^4 + x^3 + x + 1")(3)
    with pytest.raises(hc.Error, match="unit"):
        _ = byte / 0
    with pytest.raises(TypeError):
        _ = byte * 0.5  # type: ignore[operator]


def test_polynomials() -> None:
    ring = hc.GaloisRing("GR(2^8,3)")
    f = hc.Polynomial(ring, [[1, 2, 3], 0, [7, 7], 1])
    g = hc.Polynomial(ring, [[5, 1], 1])
    point = ring([9, 8, 7])
    assert (f * g - 3 * f + 1)(point) == f(point) * g(point) - 3 * f(point) + 1
    assert (f // g) * g + f % g == f
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
    points = [[0], [1], [0, 1], [1, 1]]
    assert hc.Polynomial.interpolate(ring, points, f.evaluate(points)) == f
    assert (f.degree, (f - f).degree, -f + f) == (3, None, hc.Polynomial(ring, []))
    square = hc.Polynomial("Z/9", [4, 4, 1])
    assert square.residue_factors() == [(hc.Polynomial("GF(3)", [2, 1]), 2)]
    assert square.roots() == hc.roots("Z/9", square) == [hc.Coset(1, 1, 3)]
    with pytest.raises(hc.Error, match="not over"):
        hc.roots("Z/27", square)


def test_smith_form() -> None:
    matrix = np.array([[2, 4, 6], [4, 2, 10]])
    smith = hc.smith_form("Z/16", matrix)
    assert np.array_equal(smith.left @ matrix @ smith.right % 16, smith.diagonal)
    assert smith.valuations == [1, 1]


@pytest.mark.parametrize("algorithm", ["lift", "direct", "exhaustive", "locator"])
def test_every_algorithm_gives_the_list_of_brute_force(algorithm: Any) -> None:
    code = hc.Code("GF(7)", n=6, k=2)
    word = [0, 0, 0, 1, 1, 1]
    close = []
    for message in itertools.product(range(7), repeat=2):
        errors = [at for at, symbol in enumerate(code.encode(message)) if symbol != word[at]]
        if len(errors) <= 3:
            close.append((list(message), errors))
    found = code.decode(word, radius=3, algorithm=algorithm)
    assert [(entry.message, entry.errors) for entry in found] == close
    assert len(close) > 1 and code.verify(word, found).valid


def test_named_radii_follow_the_erasures() -> None:
    code = hc.Code("GR(2^16,8)", n=120, k=30, fold=10)
    word = code.corrupt(code.encode(code.random_message(1)), 1, erasures=2, seed=1)
    radii = code.radii(erasures=2)
    assert [code.decode(word, name).radius for name in ("unique", "default", "max")] == [
        radii.unique,
        radii.default,
        radii.max,
    ]
    nearest = code.decode(word, "nearest")
    assert (nearest.radius, nearest.chance is None) == (1, False)


def test_sizes_come_from_the_keys_then_the_preset() -> None:
    for keys, sizes in [
        ({}, (204, 188)),
        ({"n": 50}, (50, 34)),
        ({"k": 50}, (66, 50)),
        ({"parity": 4}, (204, 200)),
        ({"n": 50, "k": 40}, (50, 40)),
    ]:
        code = hc.Code(preset="dvb", **keys)  # type: ignore[arg-type]
        assert (code.n, code.k) == sizes
    assert hc.Code("GF(7)", k=2, points=[1, 2, 5]).n == 3
    with pytest.raises(hc.Error, match="parity"):
        hc.Code("GF(7)", n=6, k=2, parity=3)


def test_limits_refuse_a_job() -> None:
    with pytest.raises(hc.Error, match="radius"):
        hc.Code("GF(2^8)", n=255, k=64, max_work=0.01).decode(bytes(255), "max")


def test_verify_catches_a_doctored_joint_list() -> None:
    code = hc.Code("GR(2^8,4)", n=12, k=3)
    messages = [code.random_message(seed) for seed in range(8)]
    words = code.corrupt_joint(code.encode_batch(messages), 6, seed=1)
    found = code.decode_joint(words)
    assert code.verify_joint(words, found).valid
    report = code.verify_joint(words, [(messages[::-1], found[0].errors)], radius=6)
    assert "errors" in [check.name for check in report.checks if not check.holds]


@pytest.mark.parametrize("ring", ["GF(2^127-1)", "GR(2^128,4)", "secp256k1"])
def test_liars_past_the_unique_radius_are_named(ring: str) -> None:
    code = hc.Code(ring, n=10, k=10)
    secrets = code.random_message(0)
    shares = hc.share(secrets, n=14, k=5, ring=ring)
    assert shares != hc.share(secrets, n=14, k=5, ring=ring)
    liars = [1, 2, 5, 8, 9, 12, 13]
    shares |= {x: code.random_message(x) for x in liars} | {14: None}
    found = hc.recover(list(shares.items())[::-1], k=5, ring=ring)
    assert (found.secrets, found.liars, found.unique_radius) == (secrets, liars, 4)
    assert "secrets" not in repr(found)


def test_shares_of_bytes_and_of_one_integer() -> None:
    shares = hc.share(b"a key of any length", 5, 2, preset="vault")
    assert hc.recover(shares, 2, preset="vault").secrets == b"a key of any length"
    assert hc.recover({1: 17, 2: 20, 2**100: 14 + 3 * 2**100}, 2, "bn254").secrets == [14]


def test_recover_never_guesses() -> None:
    with pytest.raises(hc.Error, match="2 different answers"):
        hc.recover({1: 5, 2: 5, 3: 6, 4: 6}, k=1, ring="GF(7)", radius=2)
    with pytest.raises(hc.Error, match="no secrets"):
        hc.recover({1: 1, 2: 2, 3: 4}, k=2, ring="GF(7)")
    with pytest.warns(UserWarning, match="exactly k"):
        hc.recover({1: 1, 2: 2}, k=2, ring="GF(7)")
    with pytest.warns(UserWarning, match=r"parties \[1\]"):
        assert hc.recover([(1, 1), (1, 2), (2, 5), (3, 5)], k=1, ring="GF(7)").secrets == [5]
    with pytest.raises(hc.Error) as refusal:
        hc.share([987654321], n=3, k=2, ring="GF(7)")
    assert "987654321" not in str(refusal.value)
