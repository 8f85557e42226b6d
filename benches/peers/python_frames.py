"""Time the Python package and reedsolo on RS(255,223) frames with 16 errors, arrays and one secret.

Prints lines of `workload<TAB>peer<TAB>seconds`, each the median trial of the fastest round.
"""

import os
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import reedsolo

import hensel_codes as hc

ERRORS = 16
ARRAY_ELEMENTS = 2**16
ROUNDS, TRIALS = 5, 9
CODE = hc.Code(preset="ccsds-conventional")
# reedsolo's default roots; its time does not depend on them.
THEIR_CODE = hc.Code(preset="qr", n=255, k=223)


def print_best(row: str, trial: Callable[[], float]) -> None:
    best = min(statistics.median(trial() for _ in range(TRIALS)) for _ in range(ROUNDS))
    print(f"{row}\t{best:.6e}")


def array_product() -> float:
    """The workload `array-product`, from Python."""
    a, b = (hc.GaloisRing("GR(2^64,8)").random(ARRAY_ELEMENTS) for _ in range(2))
    start = time.perf_counter()
    product = a * b
    seconds = time.perf_counter() - start
    at = random.randrange(ARRAY_ELEMENTS)
    if product[at] != a[at] * b[at]:
        sys.exit("the array product is wrong")
    return seconds


def report(
    row: str,
    code: hc.Code,
    count: int,
    decode: Callable[[Any], list[Any]],
    hold: Callable[[list[bytes]], Any] = list,
    message: Callable[[Any], bytes] = bytes,
) -> None:
    def trial() -> float:
        messages = [random.randbytes(code.k) for _ in range(count)]
        frames = hold([code.corrupt(code.encode(one), ERRORS) for one in messages])
        start = time.perf_counter()
        answers = decode(frames)
        seconds = time.perf_counter() - start
        if [message(answer) for answer in answers] != messages:
            sys.exit(f"{row} gave a wrong answer")
        return seconds / count

    print_best(row, trial)


def one_secret() -> None:
    """One call on a planned sharing: one secret, 13 parties, and 4 liars who change each time."""
    sharing = hc.Sharing("GR(2^64,4)", n=13, k=5)

    def element() -> list[list[int]]:
        return [[random.getrandbits(64) for _ in range(4)]]

    def trial() -> float:
        secrets = [element() for _ in range(500)]
        cases = [sharing.share(secret) for secret in secrets]
        for shares in cases:
            shares |= {x: element() for x in random.sample(sharing.parties, 4)}
        start = time.perf_counter()
        answers = [sharing.recover(shares).secrets for shares in cases]
        seconds = time.perf_counter() - start
        if answers != secrets:
            sys.exit("python-secret gave a wrong answer")
        return seconds / len(cases)

    print_best("python-secret\thensel", trial)


def main() -> None:
    # The pool reads this on its first use.
    os.environ["RAYON_NUM_THREADS"] = "1"
    codec = reedsolo.RSCodec(32)
    report(
        "python-frame\treedsolo",
        THEIR_CODE,
        10,
        lambda frames: [codec.decode(frame)[0] for frame in frames],
    )
    report(
        "python-frame\thensel",
        CODE,
        500,
        lambda frames: [CODE.decode(frame)[0].message for frame in frames],
    )
    report(
        "python-batch\thensel",
        CODE,
        2000,
        CODE.decode_batch,
        hold=lambda frames: np.frombuffer(b"".join(frames), np.uint8).reshape(-1, CODE.n),
        message=lambda found: found[0].message.tobytes(),
    )
    print_best("python-array\thensel", array_product)
    one_secret()


if __name__ == "__main__":
    main()
