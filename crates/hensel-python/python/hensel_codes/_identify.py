"""Finding the code of some words or of a stream."""

import operator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from ._native import Code, Error, Stream, search_code
from ._stream import raw

FRAME_KEYS = ("sync", "mask", "interleave", "layout", "frame", "input", "invert")
NUMBER_KEYS = ("gamma", "first_root", "n", "k", "parity", "fold", "interleave", "frame")


@dataclass(frozen=True)
class Match:
    """A code that fits. `decoded` of the `words` that were counted are within its unique radius.

    `flags` are the arguments for `hensel decode`, and `keys` the same as keywords for `Stream`.
    `chance` bounds the probability that noise fits any of the codes that were tried so well.
    """

    flags: list[str]
    words: int
    decoded: int
    chance: float
    keys: dict[str, Any] = field(repr=False)
    length: int = field(repr=False)

    @cached_property
    def code(self) -> Code:
        """The code of the longest word."""
        keys = {key: value for key, value in self.keys.items() if key not in FRAME_KEYS}
        return Code(**{"n": self.length, **keys})

    @property
    def stream(self) -> Stream:
        """A new `Stream` that decodes the data."""
        return Stream(**{"n": self.length, **self.keys})


class Matches(list[Match]):
    """The matches, best first. `notes` says how they differ, or what was tried if there is none."""

    notes: list[str]


def identify(
    data: Any,
    *,
    input: Literal["bytes", "bits", "i8", "f32"] | None = None,
    invert: bool | None = None,
    max_work: float | None = None,
    progress: Any = None,
    **keys: Any,
) -> Matches:
    """Find the code of a stream or of some words, even if every word is damaged.

    `data` is bytes or an array for a stream, a table with a word in each row, or text such as a
    hex dump. Any keyword of a `Code` or of its frames narrows the search, which gives up after
    an estimated `max_work` seconds.

    >>> text = " ".join(str(number**3) for number in range(200)).encode()[:1115]
    >>> capture = bytearray(hc.Stream(preset="ccsds", interleave=5).encode(text))
    >>> capture[300:340] = bytes(40)
    >>> best = hc.identify(capture)[0]
    >>> best.flags, best.stream.decode(capture).data == text
    (['--preset', 'ccsds', '--interleave', '5'], True)
    """
    words = rows(data) if input is None else []
    if isinstance(data, str) and input is None:
        form, stream = None, data.encode(errors="replace")
    else:
        form = input or "bytes"
        stream = b"" if words else raw("data", data, form)
    given = [(key, spelled(key, value)) for key, value in keys.items() if value is not None]
    found, notes = search_code(stream, words, form, invert, given, max_work, progress)
    reading = {key: value for key, value in (("input", input), ("invert", invert)) if value}
    matches = Matches(
        Match(flags, count, decoded, chance, {**typed(pairs), **reading}, length)
        for flags, pairs, length, count, decoded, chance in found
    )
    matches.notes = notes
    return matches


def rows(data: Any) -> list[list[int]]:
    """The words of a table, or the one word of numbers that are no bytes, and otherwise none."""
    table = data.to_numpy() if hasattr(data, "to_numpy") else data
    if getattr(table, "itemsize", 1) > 1 or getattr(table, "ndim", 1) > 1:
        table = table.tolist()
    if not isinstance(table, list | tuple) or not table:
        return []
    is_flat = not hasattr(table[0], "__len__")
    try:
        words = [[operator.index(one) for one in row] for row in ([table] if is_flat else table)]
    except TypeError:
        raise Error('the symbols must be integers; for soft values give input="f32"') from None
    if not all(0 <= symbol < 2**16 for word in words for symbol in word):
        raise Error('the symbols must be from 0 to 65535; for soft values give input="i8"')
    return [] if is_flat and max(words[0]) < 256 else words


def spelled(key: str, value: Any) -> str:
    """A keyword's value as the command line takes it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, bytes | bytearray):
        return value.hex()
    if key in ("sync", "mask") and not isinstance(value, str):
        raise Error(f"{key} must be bytes or hex, since a number does not show its length")
    if isinstance(value, list | tuple | range):
        return "[" + ",".join(spelled(key, item) for item in value) + "]"
    return str(value)


def typed(pairs: list[tuple[str, str]]) -> dict[str, Any]:
    """The keys of a match as keywords. How text was read is no part of a `Stream`."""
    keys: dict[str, Any] = {}
    for key, text in pairs:
        if key in ("reversed", "systematic"):
            keys[key] = text == "true"
        elif key in NUMBER_KEYS and text.isdecimal():
            keys[key] = int(text)
        elif key == "modulus" and text.startswith("0x"):
            keys[key] = int(text, 16)
        elif key in ("basis", "points", "multipliers") and text.strip("[]0123456789,") == "":
            keys[key] = [int(item) for item in text.replace("[", "").replace("]", "").split(",")]
        elif key != "input":
            keys[key] = text
    return keys
