import pickle
import random

import numpy as np
import pytest

import hensel_codes as hc

KEYS = {"ring": "GF(2^8)", "modulus": 0x165, "gamma": 37, "first_root": 9, "n": 60, "parity": 12}


def damaged(stream, frames, size):
    data = random.Random(1).randbytes(frames * size)
    capture = bytearray(stream.encode(data))
    capture[7::31] = bytes(len(capture[7::31]))
    return data, bytes(capture)


def test_a_match_has_a_stream_that_decodes_the_capture():
    data, capture = damaged(hc.Stream(**KEYS, interleave=2, sync="9b3e51c7"), 20, 96)
    soft = 1 - 2 * np.unpackbits(np.frombuffer(capture, np.uint8)).astype(np.float32)
    for held, form in [(capture, None), (list(capture), None), (soft, "f32")]:
        matches = hc.identify(held, input=form)
        assert matches[0].stream.decode(held).data == data
        assert (matches[0].words, matches[0].decoded) == (40, 40)
        assert "which end" in matches.notes[0]
    assert pickle.loads(pickle.dumps(matches)) == matches


def test_words_come_as_a_table_or_as_text():
    code = hc.Code(preset="pdf417", n=30, k=22)
    rng = random.Random(2)
    words = [list(code.encode([rng.randrange(929) for _ in range(22)])) for _ in range(4)]
    text = "\n".join(",".join(map(str, word)) for word in words)
    for held in (words, np.array(words), text, words[0]):
        [match] = hc.identify(held)
        assert match.flags[:2] == ["--preset", "pdf417"]
        assert match.code == code


def test_keywords_narrow_the_search_and_noise_gives_no_match():
    _, capture = damaged(hc.Stream(**KEYS), 11, 48)
    assert hc.identify(capture, modulus=0x165, n=60, reversed=True)[0].code.k == 48
    nothing = hc.identify(capture, preset="qr", max_work=0.02)
    assert nothing == []
    assert "tried" in nothing.notes[0]
    for data, keys in [(b"", {}), (capture, {"colour": 1}), (capture, {"sync": 7}), ([0.5], {})]:
        with pytest.raises(hc.Error):
            hc.identify(data, **keys)
