"""Indices and shapes of an `Array` as the library takes them, and its `repr`."""

import math
import operator
from itertools import islice
from typing import Any, SupportsIndex

from ._arrays import MAX_AXES, is_row
from ._foreign import MAX_ITEMS, is_from
from ._native import Array, Element, Error

# What to take along one axis: an index, a start with a step and a count, or a list of indices.
Selection = int | tuple[int, int, int] | list[int]

# A `repr` shows only this many items at each end of an axis, unless the array is small.
EDGE_ITEMS = 3
SMALL_SIZE = 64
LINE_WIDTH = 88
ELEMENT_WIDTH = 60


def selections(index: Any, shape: list[int]) -> tuple[list[Selection], list[int], list[int]]:
    """What an index takes along each axis, and the shape of that without and with its new axes."""
    parts = list(index) if isinstance(index, tuple) else [index]
    gaps = [at for at, part in enumerate(parts) if part is Ellipsis]
    spare = len(shape) - sum(part is not None and part is not Ellipsis for part in parts)
    if spare < 0 or len(gaps) > 1:
        raise IndexError(f"the index has too many parts for an array of shape {tuple(shape)}")
    picks = [at for at, part in enumerate(parts) if not is_slice(part)]
    gap = gaps[0] if gaps else len(parts)
    parts[gap : gap + 1] = [slice(None)] * spare

    chosen: list[Selection] = []
    plain, full = [], []
    for part in parts:
        if part is None:
            full.append(1)
            continue
        one = selection(part, shape[len(chosen)])
        chosen.append(one)
        if not isinstance(one, int):
            plain.append(len(one) if isinstance(one, list) else one[2])
            full.append(plain[-1])
    # NumPy pairs up two lists, and moves the axis of a list that is apart from an integer.
    lists = sum(isinstance(one, list) for one in chosen)
    if lists > 1 or (lists and picks[-1] - picks[0] >= len(picks)):
        raise Error(
            "a list as an index goes only with slices; index twice, as in a[rows][:, columns]"
        )
    return chosen, plain, full


def is_slice(part: Any) -> bool:
    return part is None or part is Ellipsis or isinstance(part, slice)


def is_switch(value: Any) -> bool:
    return isinstance(value, bool) or is_from(value, "numpy", "bool_")


def selection(part: Any, length: int) -> Selection:
    if isinstance(part, slice):
        taken = range(length)[part]
        return (taken.start if taken else 0, taken.step if len(taken) > 1 else 1, len(taken))
    if not isinstance(part, list | range) and not is_row(part):
        return position(part, length)
    if len(part) > MAX_ITEMS:
        raise Error(f"an index has more than {MAX_ITEMS} items")
    items = part.tolist() if is_row(part) and part.ndim == 1 else list(part)
    if not items or not all(is_switch(item) for item in items):
        return [position(item, length) for item in items]
    if len(items) != length:
        raise IndexError(f"a mask of {len(items)} items does not fit an axis of length {length}")
    return [at for at, is_taken in enumerate(items) if is_taken]


def position(value: Any, length: int) -> int:
    if is_switch(value) or is_row(value) or not isinstance(value, SupportsIndex):
        raise IndexError(
            f"an index of type {type(value).__name__} must be an integer, a slice, "
            "or a list of integers or of Booleans along one axis"
        )
    at = operator.index(value)
    if not -length <= at < length:
        raise IndexError(f"an index is outside an axis of length {length}")
    return at % length


def integers(name: str, given: Any) -> list[int]:
    """One integer, or a sequence of them, which may be the only item of another."""
    if isinstance(given, tuple) and len(given) == 1:
        given = given[0]
    try:
        items = islice(given, MAX_AXES + 1) if hasattr(given, "__len__") else [given]
        found = [operator.index(item) for item in items]
    except TypeError:
        raise Error(f"{name} must be an integer or a tuple of integers") from None
    if any(abs(number) >= 2**63 for number in found):
        raise Error(f"{name} is out of range")
    return found


def lengths(given: Any, size: int | None) -> list[int]:
    """A shape. If it must have `size` elements, one length may be -1 for what is left."""
    shape = integers("shape", given)
    others = -math.prod(shape)
    if size is not None and shape.count(-1) == 1 and others > 0 and size % others == 0:
        shape[shape.index(-1)] = size // others
    if any(length < 0 for length in shape):
        fit = "" if size is None else f" for {size} elements"
        raise Error(f"{tuple(shape)} is no shape{fit}")
    return shape


def axes(given: Any, count: int) -> list[int]:
    """Axes of an array that has `count`. A negative one counts from the end."""
    found = integers("axis", given)
    if not all(-count <= axis < count for axis in found):
        raise Error(f"an axis is outside the {count} that there are")
    return [axis % count for axis in found]


def describe(array: Array) -> str:
    """The `repr`. The elements of a ring that is no field show as polynomials in x."""
    is_cut = array.size > SMALL_SIZE
    body = rows(array, is_cut, len("Array(")) if array.size else "[]"
    shape = f", shape={array.shape}" if is_cut or not array.size else ""
    return f"Array({body}{shape}, ring='{array.ring}')"


def rows(part: Array | Element, is_cut: bool, indent: int) -> str:
    if isinstance(part, Element):
        return element(part)
    if part.ndim == 0:
        return element(part[()])
    shown: list[int | None] = [*range(min(len(part), SMALL_SIZE))]
    if is_cut and len(part) > 2 * EDGE_ITEMS:
        shown = [*range(EDGE_ITEMS), None, *range(-EDGE_ITEMS, 0)]
    items = ["..." if at is None else rows(part[at], is_cut, indent + 1) for at in shown]
    lines = [items[0]]
    for item in items[1:]:
        if part.ndim == 1 and indent + len(lines[-1]) + len(item) + 3 < LINE_WIDTH:
            lines[-1] += ", " + item
        else:
            lines.append(item)
    return "[" + (",\n" + " " * (indent + 1)).join(lines) + "]"


def element(value: Element) -> str:
    text = str(int(value)) if value.ring.is_field else str(value)
    terms = text.split(" + ")
    return f"{terms[0]} + ... + {terms[-1]}" if len(text) > ELEMENT_WIDTH and terms[2:] else text
