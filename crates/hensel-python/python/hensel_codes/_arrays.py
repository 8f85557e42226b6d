"""An `Array` from nested lists or NumPy's arrays, and back."""

import importlib
import importlib.util
import math
import operator
import sys
from collections.abc import Callable
from itertools import chain
from numbers import Integral
from typing import Any

from . import _foreign
from ._foreign import MAX_ITEMS, NumPyBuilder, is_binary, is_from, is_single
from ._native import Array, Element, Error, GaloisRing, Polynomial

MAX_AXES = 32
OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
}


def is_numpy(value: object) -> bool:
    return is_from(value, "numpy", "ndarray")


def array(ring: GaloisRing, values: Any, coefficients: bool | None, limbs: bool | None) -> Array:
    """The conversion behind `GaloisRing.array`."""
    if _foreign.is_frame(values):
        values = _foreign.frame_elements(values, ring, 2)
    elif is_from(values, "sage.structure.element", "Matrix"):
        values = values.rows()
    if is_numpy(values):
        return from_numpy(ring, values, coefficients, limbs)
    if limbs:
        raise Error("limbs must come as a NumPy array of uint64")
    if is_single(values):
        return Array._from_row(ring, [values], [])
    if isinstance(values, list | tuple):
        return from_lists(ring, values, coefficients)
    return Array._from_row(ring, values, None)


def from_lists(ring: GaloisRing, values: Any, coefficients: bool | None) -> Array:
    """Each level of nesting is an axis, unless it is the last and holds coefficients."""
    shape: list[int] = []
    level = [values]
    while level and all(isinstance(row, list | tuple | range) or is_row(row) for row in level):
        lengths = {len(row) for row in level}
        if len(shape) > MAX_AXES or len(level) * max(lengths) > MAX_ITEMS:
            raise Error(f"values has more than {MAX_AXES} axes or {MAX_ITEMS} items")
        inner = list(chain.from_iterable(level))
        is_last = bool(inner) and all(issubclass(kind, Integral) for kind in set(map(type, inner)))
        if is_last and (shape or coefficients):
            is_ragged = coefficients is None and ring.degree > 1 and len(lengths) > 1
            if is_ragged or are_coefficients(ring, max(lengths), max(inner), coefficients):
                break
        if len(lengths) > 1:
            raise Error(f"the rows of values differ in length along axis {len(shape)}")
        shape.append(lengths.pop())
        level = inner
    if level and all(is_whole_row(row) for row in level):
        rows = [Array(ring, row) for row in level]
        return Array.stack(rows).reshape(*shape, *rows[0].shape)
    return Array._from_row(ring, level, shape)


def is_row(value: Any) -> bool:
    return is_numpy(value) and value.ndim > 0


def is_whole_row(value: Any) -> bool:
    """Whether `value` is a row of a kind that never holds coefficients, such as an `Array`."""
    is_list = isinstance(value, list | tuple | range | str) or is_numpy(value)
    return not is_list and hasattr(value, "__len__") and not is_single(value)


def are_coefficients(ring: GaloisRing, length: int, largest: int, given: bool | None) -> bool:
    """Whether a last axis of integers holds the coefficients of one element."""
    if given is not None:
        return given
    if not ring.is_field:
        return ring.degree > 1 and 0 < length <= ring.degree
    if length == ring.degree > 1 and largest < ring.characteristic:
        raise Error(
            f"the last axis of values could hold {length} elements of {ring}, or the coefficients "
            "of one; say which with ring.array(values, coefficients=False) or coefficients=True"
        )
    return False


def limb_axes(ring: GaloisRing) -> list[int]:
    """The shape of one element as 64-bit limbs."""
    if is_binary(ring):
        return [math.ceil(ring.degree / 64)]
    count = math.ceil((ring.characteristic - 1).bit_length() / 64)
    return [count] if ring.degree == 1 else [ring.degree, count]


def from_numpy(
    ring: GaloisRing, values: Any, coefficients: bool | None, limbs: bool | None
) -> Array:
    numpy = sys.modules["numpy"]
    if values.nbytes > _foreign.MAX_ARRAY_BYTES:
        raise Error("values takes more than the 4 GiB that one call converts")
    if numpy.ma.is_masked(values):
        raise Error("values has masked items, but an array has no erasures")
    values = numpy.asarray(values) if isinstance(values, numpy.matrix) else values
    shape, axes = list(values.shape), limb_axes(ring)
    has_limbs = values.dtype.str[1:] == "u8" and shape[-len(axes) :] == axes
    if limbs is None:
        limbs = has_limbs and axes[-1] > 1 and len(shape) > len(axes) and coefficients is None
    if limbs:
        if not has_limbs:
            raise Error(f"the limbs of {ring} are uint64, in last axes of shape {tuple(axes)}")
        memory = values.astype("<u8", copy=False).tobytes()
        return Array._from_bytes(ring, shape[: -len(axes)], memory, True)
    if coefficients is None:
        coefficients = has_coefficients(ring, values)
    each = [shape.pop()] if coefficients and shape else []
    return Array._from_row(ring, values.reshape(math.prod(shape), *each), shape)


def has_coefficients(ring: GaloisRing, values: Any) -> bool:
    if _foreign.is_galois_field(type(values)):
        return bool(values.ndim > 1 and type(values).degree == 1 < ring.degree)
    if values.ndim < 2 or ring.degree == 1 or values.shape[-1] > ring.degree:
        return False
    if values.dtype.hasobject and not all(isinstance(item, Integral) for item in values.flat):
        return False
    if values.dtype.kind not in "iuO":
        return False
    length, largest = values.shape[-1], values.max(initial=0)
    if is_split_by_default(ring) and length == ring.degree and largest < ring.characteristic:
        return True
    return are_coefficients(ring, length, largest, None)


def is_split_by_default(ring: GaloisRing) -> bool:
    """Whether `Array.numpy` gives coefficients, and not one integer for each element."""
    return ring.degree > 1 and not is_binary(ring) and (not ring.is_field or ring.order > 2**64)


def to_numpy(elements: Array, coefficients: bool | None, limbs: bool | None) -> Any:
    """The conversion behind `Array.numpy`."""
    numpy, ring = importlib.import_module("numpy"), elements.ring
    # In limbs, an element of GF(2^l) is one number, and any other is its coefficients.
    limbs_are_split = len(limb_axes(ring)) == 2
    if coefficients is None:
        coefficients = limbs_are_split if limbs else is_split_by_default(ring)
    dtype = numpy.min_scalar_type((ring.characteristic if coefficients else ring.order) - 1)
    if limbs is None:
        limbs = dtype.hasobject and coefficients == limbs_are_split
    if not limbs:
        return elements._build(NumPyBuilder(dtype, coefficients, ring.degree, None))
    if coefficients != limbs_are_split:
        raise Error(f"the limbs of {ring} go with coefficients={limbs_are_split}")
    return numpy.frombuffer(elements._limbs(), "<u8").reshape(*elements.shape, *limb_axes(ring))


def nested(items: list[Any], shape: list[int]) -> Any:
    """A flat list as nested lists of this shape."""
    for axis in reversed(range(len(shape))):
        length = shape[axis]
        items = [items[at * length : (at + 1) * length] for at in range(math.prod(shape[:axis]))]
    return items[0]


def numbers(memory: bytearray, shape: list[int]) -> Any:
    """32-bit integers as a NumPy array, or as nested lists where NumPy is not installed."""
    view = memoryview(memory).cast("i")
    if "numpy" not in sys.modules and importlib.util.find_spec("numpy") is None:
        return nested(view.tolist(), shape)
    return importlib.import_module("numpy").asarray(view).reshape(shape)


def operand(ring: GaloisRing, value: Any) -> Array | int | None:
    """The other side of an operator of an `Array`, or `None` for a type that it does not take."""
    if isinstance(value, Integral):
        return operator.index(value)
    is_known = isinstance(value, list | tuple | range) or is_numpy(value)
    return array(ring, value, None, None) if is_known else None


def numpy_function(function: Any, arguments: tuple[Any, ...]) -> bool:
    """A function of NumPy's, of whose arguments one is an `Array`. Only comparing is safe."""
    if function is not sys.modules["numpy"].array_equal or len(arguments) < 2:
        raise Error(
            f"NumPy's {function.__name__} would compute with plain integers; use the methods and "
            "operators of the Array, or convert it with numpy()"
        )
    return bool(arguments[0] == arguments[1])


def holds_elements(value: Any, ring: GaloisRing) -> bool:
    """Whether NumPy would take the parts of this array for elements, or lose its field."""
    if _foreign.is_galois_field(type(value)):
        return True
    if not is_row(value) or ring.degree == 1 or value.shape[-1] != ring.degree:
        return False
    if value.dtype.hasobject:
        return all(isinstance(item, Integral) for item in sys.modules["numpy"].asarray(value).flat)
    return value.dtype.kind in "iu"


def with_numpy(
    name: str, function: Callable[..., Any], inputs: tuple[Any, ...], options: dict[str, Any]
) -> Any:
    """A function of NumPy's arrays and an `Element` or a `Polynomial`.

    NumPy applies it item by item. That is wrong if an element is a row of coefficients, so such an
    array is computed with as an `Array`, and comes back as it was held.
    """
    numpy = sys.modules["numpy"]
    own = [value for value in inputs if isinstance(value, Element | Polynomial)]
    held = [value for value in inputs if own and holds_elements(value, own[0].ring)]
    if not held:
        is_own = [isinstance(value, Element | Polynomial) for value in inputs]
        boxed = [
            numpy.array(v, object) if box else v for v, box in zip(inputs, is_own, strict=True)
        ]
        return function(*boxed, **options) if own else NotImplemented

    ring, values = own[0].ring, held[0]
    is_galois = _foreign.is_galois_field(type(values))
    if not is_galois and values.ndim == 1:
        raise Error(
            f"an array of {ring.degree} integers could be one element of {ring} or several; "
            "write ring(values) or ring.array(values)"
        )
    if name not in OPERATORS or set(options) - {"out"} or not isinstance(own[0], Element):
        raise Error(f"NumPy would apply {name} to each coefficient; use ring.array(values)")
    is_split = has_coefficients(ring, values) if is_galois else True
    elements = array(ring, values, is_split, False)
    result = OPERATORS[name](*(elements if value is values else value for value in inputs))
    empty = values.reshape(-1, *values.shape[-1:] if is_split else ())[:0]
    answer = ring.array(result)._build(_foreign.numpy_array(empty, ring, 1).builder)
    for target in options.get("out", ()):
        if target.dtype != answer.dtype:
            raise Error(f"the result needs the type {answer.dtype}, so it cannot be put in place")
        target[...] = answer
        return target
    return answer
