"""`Code.decode_soft`, on signals that NumPy makes."""

import pickle

import numpy as np
import pytest

import hensel_codes as hc

QR = hc.Code(preset="qr", n=26, k=16)


def frames(code, count, deviation):
    random = np.random.default_rng(1)
    messages = random.integers(0, 256, (count, code.k), np.uint8)
    sent = np.array([code.encode(message) for message in messages])
    signal = 1.0 - 2.0 * np.unpackbits(sent, axis=1)
    return messages, sent, signal + deviation * random.standard_normal(signal.shape)


def test_a_batch_corrects_what_hard_decoding_loses():
    messages, sent, llr = frames(QR, 20, 0.52)
    found = QR.decode_soft(llr=llr, trials=1e4)
    assert [one[0].message.tolist() for one in found] == messages.tolist()
    assert max(len(one[0].errors) for one in found) > 5
    for [entry], word, values in zip(found, sent, llr, strict=True):
        wrong = np.unpackbits(word) != (values < 0)
        assert entry.cost == pytest.approx(np.abs(values[wrong]).sum())
        assert entry.errors == np.flatnonzero(wrong.reshape(26, 8).any(axis=1)).tolist()
        assert entry.message.dtype == np.uint8
        assert (entry.codeword == word).all()
    assert pickle.loads(pickle.dumps(found[0])).chance == found[0].chance


def test_every_way_to_hold_the_values_gives_one_answer():
    llr = np.round(30 * frames(QR, 1, 0.52)[2][0]).astype(np.int8)
    expected = QR.decode_soft(llr=llr)
    assert len(expected) == 1
    others = [llr.astype(kind) for kind in (np.int16, np.float16, np.float32, ">f8")]
    others += [
        llr.tolist(),
        llr.reshape(26, 8),
        llr.reshape(26, 8).tolist(),
        llr[::-1].copy()[::-1],
    ]
    for values in others:
        assert QR.decode_soft(llr=values) == expected
    assert QR.decode_soft(llr=llr.reshape(1, 26, 8)) == [expected]
    assert QR.decode_soft(llr=np.zeros((0, 208))) == []


def test_scores_and_reliability_over_a_prime_field():
    code = hc.Code("GF(31)", n=30, k=10)
    sent = np.array(code.encode(list(range(10))))
    hard = (sent + (np.arange(30) < 13)) % 31
    scores = np.zeros((30, 31))
    scores[range(30), sent] = 0.9
    scores[range(30), hard] = 1
    assert code.decode_soft(scores=scores)[0].message.tolist() == list(range(10))
    reliability = np.where(hard == sent, 1, 0.01)
    [[entry]] = code.decode_soft(word=hard[None], reliability=reliability[None])
    assert entry.errors == list(range(13))
    assert code.decode_soft(word=hard.tolist(), reliability=reliability) == [entry]


def test_noise_and_silence_give_nothing():
    noise = np.random.default_rng(2).standard_normal((3, 208))
    noise[0] = 0
    found = QR.decode_soft(llr=noise, trials=1000)
    assert [(len(one), one.chance) for one in found] == [(0, 1)] * 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "give llr"),
        ({"reliability": [1] * 26}, "together"),
        ({"llr": [1] * 207}, r"shape \(207,\)"),
        ({"llr": np.ones(208, np.uint8)}, "unsigned"),
        ({"llr": bytes(208)}, "unsigned"),
        ({"llr": np.ones(208, complex)}, "real numbers"),
        ({"llr": [1] * 207 + ["1"]}, r"llr\[207\]"),
        ({"llr": [[1] * 208, [1] * 207]}, "another shape"),
        ({"llr": [[1] * 208, [1] * 207 + [np.nan]]}, r"llr\[1\].*207.*NaN"),
        ({"llr": [1] * 208, "chance": 0}, "chance"),
        ({"llr": [1] * 208, "trials": -1}, "trials"),
        ({"word": bytes(26), "reliability": [-1] * 26}, "negative"),
        ({"word": [bytes(26)], "reliability": np.ones((2, 26))}, "rows"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(hc.Error, match=cause):
        QR.decode_soft(**arguments)
