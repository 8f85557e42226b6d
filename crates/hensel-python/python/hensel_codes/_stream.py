"""What a `Stream` returns, and the conversion of what it takes."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

from ._native import Error


@dataclass(frozen=True, eq=False)
class Stats(Mapping[str, int]):
    """The counts for a stream so far. `clean`, `corrected` and `lost` count words.

    It is also a mapping, with the keys that `--stats` writes.
    """

    frames: int
    words: int
    clean: int
    corrected: int
    lost: int
    symbols_corrected: int
    bytes_skipped: int

    def __getitem__(self, key: str) -> int:
        count: int = vars(self)[key]
        return count

    def __iter__(self) -> Iterator[str]:
        return (one.name for one in fields(self))

    def __len__(self) -> int:
        return len(fields(self))


class Decoded(bytes):
    """The bytes that a stream decoded to, with an account of them.

    `lost` maps the number of each word here that could not be decoded, from 0, to the reason. Such a
    word keeps its place in the data. `stats` has the counts for the whole stream so far. At the end
    of a stream, `notes` has sentences about anything unusual in it.
    """

    stats: Stats
    lost: dict[int, str]
    notes: list[str]

    @property
    def data(self) -> bytes:
        """The plain bytes."""
        return bytes(memoryview(self))

    def __repr__(self) -> str:
        return f"<Decoded: {len(self)} bytes, {len(self.lost)} words lost>"


def decoded(
    data: bytes, stats: list[tuple[str, int]], lost: list[tuple[int, str]], notes: list[str]
) -> Decoded:
    result = Decoded(data)
    result.stats, result.lost, result.notes = Stats(**dict(stats)), dict(lost), notes
    return result


def raw(name: str, value: Any, form: str) -> bytes:
    """The bytes that a file of this form would have for `value`."""
    if isinstance(value, bytes | bytearray):
        return bytes(value)
    if isinstance(value, str) and form == "bits":
        return value.encode(errors="replace")
    if isinstance(value, list | tuple):
        return packed(name, value, form)
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    try:
        view = memoryview(value)
    except (TypeError, ValueError):
        found = type(value).__name__
        raise Error(f"{name} is of type {found}, but must be bytes, an array or a list") from None
    if hasattr(value, "mask"):
        raise Error(f"{name} is a masked array; mark unknown bits with 0 as soft values instead")
    kind = view.format.lstrip("@=<")
    if hasattr(value, "astype") and form == "f32" and kind.lstrip(">") in ("e", "f", "d"):
        return bytes(value.astype("<f4").tobytes())
    is_file = kind in ("B", "c") and not hasattr(value, "tolist")
    is_file |= kind == "B" and isinstance(value, memoryview)
    if is_file or (form, kind) in (("bytes", "B"), ("i8", "b")):
        return view.tobytes()
    if form == "bytes" and kind.lstrip(">") in ("b", "e", "f", "d"):
        raise Error(f'{name} holds signed numbers; for soft values give input="i8" or input="f32"')
    if form in ("i8", "f32") and kind in ("B", "H", "I", "L", "Q", "?"):
        raise Error(f"{name} holds unsigned numbers, but the sign of a soft value is its bit")
    items = value.ravel() if hasattr(value, "ravel") else value
    return packed(name, items.tolist() if hasattr(items, "tolist") else list(items), form)


def packed(name: str, numbers: list[Any] | tuple[Any, ...], form: str) -> bytes:
    """The same for Python's own numbers."""
    try:
        if form == "bits":
            return bytes({0: b"0", 1: b"1", None: b"?"}[bit][0] for bit in numbers)
        letter = {"bytes": "B", "i8": "b", "f32": "f"}[form]
        return struct.pack(f"<{len(numbers)}{letter}", *numbers)
    except (KeyError, TypeError, OverflowError, struct.error):
        wanted = {
            "bytes": "integers from 0 to 255",
            "bits": "0, 1 or None",
            "i8": "integers from -128 to 127",
            "f32": "real numbers that fit a 32-bit float",
        }
        raise Error(f"the items of {name} must be {wanted[form]}") from None
