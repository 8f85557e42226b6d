"""Call the hensel binary from Python, with JSON on its standard input and output.

Usage: python from_python.py [path of hensel]
"""

import json
import random
import subprocess
import sys
from typing import Any

HENSEL = sys.argv[1] if len(sys.argv) > 1 else "hensel"

Document = dict[str, Any]


def hensel(arguments: list[str], documents: list[Document]) -> list[Document]:
    """Run one command on a batch. One process serves it all, so each code is planned once."""
    batch = "\n".join(json.dumps(document) for document in documents)
    run = subprocess.run(
        [HENSEL, *arguments], input=batch, capture_output=True, encoding="utf-8", check=False
    )
    # Exit code 1 is an answer too: some list is empty.
    if run.returncode not in (0, 1):
        raise RuntimeError(run.stderr)
    return [json.loads(line) for line in run.stdout.splitlines()]


def main() -> None:
    rng = random.Random(1)
    length, dimension, errors = 255, 64, 115
    code = {"ring": "GR(2^64,8)", "n": length, "k": dimension}

    def random_element() -> list[int]:
        # Python's json keeps 64-bit integers exact, so they need no quoting.
        return [rng.getrandbits(64) for _ in range(8)]

    messages = [[random_element() for _ in range(dimension)] for _ in range(3)]
    encoded = hensel(["encode"], [{"code": code, "message": message} for message in messages])

    # Unique decoding stops at 95 errors.
    damaged = sorted(rng.sample(range(length), errors))
    received = [{"code": document["code"], "word": document["word"]} for document in encoded]
    for document in received:
        for position in damaged:
            document["word"][position] = random_element()

    decoded = hensel(["decode", "--radius", str(errors), "--brief"], received)
    for message, document in zip(messages, decoded, strict=True):
        assert document["list"] == [{"message": message, "errors": damaged}]
    print(f"recovered {len(messages)} messages, each from {errors} errors in {length} symbols")


if __name__ == "__main__":
    main()
