"""The answers of `Code.decode_soft`, and how it reads soft values. NumPy is never imported here."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any

from ._foreign import MAX_ARRAY_BYTES, frame_cells, is_frame, is_from
from ._native import Error
from ._results import Entry, Held

if TYPE_CHECKING:
    from ._native import Code

UNSIGNED_LLR = (
    "llr holds unsigned numbers, but its signs are the bits; for signed bytes use "
    "numpy.frombuffer(data, numpy.int8), and for 0 to 255 with 255 as a sure 1 use 127.5 - values"
)
MAX_AXES = 3


@dataclass(slots=True, eq=False)
class SoftEntry(Entry[Held]):
    """The codeword that a soft search accepted. `errors` are against the hard decisions.

    `cost` is in the units of the soft values. `proved` is true only if no other codeword can cost
    less. `chance` bounds the probability that noise alone gives any codeword so cheap.
    """

    cost: float
    proved: bool
    chance: float


class SoftList(list[SoftEntry[Any]]):
    """One `SoftEntry` or none. An empty list does not prove that no codeword fits."""

    __slots__ = ()

    @property
    def chance(self) -> float:
        """The chance of the entry, or 1 if there is none."""
        return self[0].chance if self else 1.0


def options(trials: Any, chance: Any) -> tuple[Any, float | None]:
    """The two options, where `trials` may be written as 1e6."""
    if isinstance(chance, bool) or not isinstance(chance, Real | None):
        raise Error(f"chance is of type {type(chance).__name__}, but must be a number such as 1e-6")
    is_whole = isinstance(trials, float) and trials.is_integer()
    return int(trials) if is_whole else trials, None if chance is None else float(chance)


def numbers(code: Code, name: str, values: Any) -> tuple[bytes, int, int | None, Any]:
    """Raw memory, the size of a number, the words of a batch, and a model for the messages."""
    if is_frame(values):
        values = frame_cells(values)
    elif hasattr(values, "__array__") and "numpy" in sys.modules:
        values = sys.modules["numpy"].asanyarray(values)
    if not is_from(values, "numpy", "ndarray"):
        flat = array("d")
        shape = flatten(name, name, values, flat, MAX_AXES)
        return flat.tobytes(), flat.itemsize, batch_size(code, name, shape), None

    numpy = sys.modules["numpy"]
    count = batch_size(code, name, values.shape)
    if values.dtype.kind not in "iuf":
        raise Error(f"{name} is an array of {values.dtype}, but must hold real numbers")
    if values.dtype.kind == "u" and name == "llr":
        raise Error(UNSIGNED_LLR)
    kind = values.dtype.type if values.dtype.type in (numpy.int8, numpy.float32) else numpy.float64
    size = numpy.dtype(kind).itemsize
    if values.size * size > MAX_ARRAY_BYTES:
        raise Error(f"{name} takes more than the 4 GiB that one call converts")
    if name == "scores" and numpy.ma.is_masked(values):
        raise Error("scores has masked values; give equal scores where nothing is known")
    memory = numpy.asarray(numpy.ma.filled(values, 0), kind).tobytes()
    return memory, size, count, numpy.zeros(1, numpy.min_scalar_type(field_size(code) - 1))


def field_size(code: Code) -> int:
    return int(code.ring.characteristic**code.ring.degree)


def batch_size(code: Code, name: str, shape: tuple[int, ...]) -> int | None:
    """The number of words, or `None` if the shape is that of one word."""
    n, degree = code.n, code.ring.degree
    if name == "llr" and code.ring.characteristic != 2:
        raise Error(f"llr needs a field GF(2^m), not {code.ring}; give scores or reliability")
    forms: dict[str, list[tuple[int, ...]]] = {
        "llr": [(n * degree,), (n, degree)],
        "scores": [(n, field_size(code))],
        "reliability": [(n,)],
    }
    if shape in forms[name]:
        return None
    if shape[1:] in forms[name]:
        return shape[0]
    wanted = " or ".join(map(str, forms[name]))
    raise Error(
        f"{name} has shape {shape}, but one word of this code has {wanted}, "
        "and a batch has one more axis in front"
    )


def flatten(name: str, place: str, values: Any, flat: array[float], axes: int) -> tuple[int, ...]:
    """Append the numbers of nested lists to `flat`, and return their shape."""
    view = getattr(values, "typecode", None) or getattr(values, "format", None)
    is_unsigned = isinstance(values, bytes | bytearray) or view in ("B", "H", "I", "L", "Q")
    if name == "llr" and (is_unsigned or getattr(getattr(values, "dtype", None), "kind", 0) == "u"):
        raise Error(UNSIGNED_LLR)
    if axes == 0 or not is_row(values):
        raise Error(f"{place} is of type {type(values).__name__}, but must be a list of numbers")
    if 8 * (len(flat) + len(values)) > MAX_ARRAY_BYTES:
        raise Error(f"{name} takes more than the 4 GiB that one call converts")
    items = list(values)
    if items and is_row(items[0]):
        shape = flatten(name, f"{place}[0]", items[0], flat, axes - 1)
        for index, row in enumerate(items[1:], 1):
            if flatten(name, f"{place}[{index}]", row, flat, axes - 1) != shape:
                raise Error(f"{place}[{index}] has another shape than {place}[0], which is {shape}")
        return len(items), *shape
    for index, item in enumerate(items):
        if type(item) not in (float, int) and (
            isinstance(item, bool) or not isinstance(item, Real)
        ):
            raise Error(f"{place}[{index}] is of type {type(item).__name__}, but must be a number")
    try:
        flat.extend(map(float, items))
    except OverflowError:
        raise Error(f"{place} has a number that is too large for a float") from None
    return (len(items),)


def is_row(value: Any) -> bool:
    is_sized = hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0
    return is_sized and not isinstance(value, str | Mapping | AbstractSet)
