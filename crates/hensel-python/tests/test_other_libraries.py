"""Words that reedsolo and galois made decode from their own objects."""

import random

import galois
import numpy as np
import pytest
import reedsolo

import hensel_codes as hc

# Compiling galois's kernels would take far longer than these few words do.
MODE = "python-calculate"


@pytest.mark.parametrize(("size", "parity"), [(5, 10), (223, 32)])
def test_reedsolo(size: int, parity: int) -> None:
    rng = random.Random(size)
    message = rng.randbytes(size)
    block = reedsolo.RSCodec(parity).encode(message)
    code = hc.Code(preset="qr", n=len(block), parity=parity)
    assert code.encode(message) == block

    spoiled = rng.sample(range(len(block)), parity // 2 + 2)
    for position in spoiled:
        block[position] ^= rng.randrange(1, 256)
    erased = spoiled[:4]
    theirs = reedsolo.RSCodec(parity).decode(block, erase_pos=list(erased))
    [entry] = code.decode(block, "unique", erasures=erased)
    assert (entry.message, entry.codeword) == theirs[:2]
    assert sorted(entry.errors + erased) == sorted(theirs[2])


def test_reedsolo_with_other_parameters() -> None:
    block = reedsolo.RSCodec(6, fcr=1, prim=0x11B, generator=3).encode(b"hello")
    code = hc.Code("GF(2^8)", n=11, parity=6, modulus=0x11B, gamma=3, first_root=1)
    assert code.encode(b"hello") == block


@pytest.mark.parametrize(("order", "n", "k"), [(2**4, 15, 5), (3**3, 13, 4), (31, 30, 10)])
def test_galois(order: int, n: int, k: int) -> None:
    field = galois.GF(order, compile=MODE)
    theirs = galois.ReedSolomon(n, k, field=field)
    code = hc.Code(field, n=n, k=k, gamma=theirs.alpha, first_root=theirs.c)
    messages = field.Random((3, k), seed=order)
    sent = theirs.encode(messages)
    assert np.array_equal(code.encode_batch(messages), sent)

    words = sent.copy()
    words[:, : theirs.t + 1] += field(1)
    for word, message, found in zip(words, messages, code.decode_batch(words, "max"), strict=True):
        assert found == code.decode(word, "max")
        [entry] = [entry for entry in found if np.array_equal(entry.message, message)]
        assert type(entry.message) is field
        assert entry.errors == list(range(theirs.t + 1))
    assert code.encode(list(messages[0])) == sent[0].tolist()
    assert code.encode(messages[0].vector()[:, ::-1]).tolist() == sent[0].vector()[:, ::-1].tolist()


def test_a_field_with_another_modulus_is_refused() -> None:
    field = galois.GF(2**4, irreducible_poly="x^4 + x^3 + 1", compile=MODE)
    code = hc.Code("GF(2^4)", n=5, k=2)
    for message in (field([1, 2]), list(field([1, 2])), np.ma.masked_array(field([1, 2]))):
        with pytest.raises(hc.Error, match="modulus"):
            code.encode(message)
    with pytest.raises(hc.Error, match="GF"):
        code.encode(galois.GF(31, compile=MODE)([1, 2]))
    with pytest.raises(hc.Error, match="modulus"):
        hc.Code(field, preset="matlab", n=5, k=2)
    assert hc.GaloisRing(field).modulus == [1, 0, 0, 1, 1]
