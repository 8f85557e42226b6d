"""What the extension module needs to know of NumPy, pandas, galois, SageMath and tqdm.

None of them is imported here: whoever holds one of their objects has imported it. An `Error` from
this module says what is wrong with a value, and the caller puts the value's place in front.
"""

import operator
import re
import sys
from collections.abc import Callable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from itertools import islice
from typing import Any, NoReturn, Protocol, SupportsIndex

from ._native import Element, Error, GaloisRing, Polynomial

# So that a vast range or broadcast array is refused before it is copied.
MAX_ITEMS = 2**28
MAX_ARRAY_BYTES = 2**32


class Builder(Protocol):
    """Makes arrays of the kind that came in, from raw memory or else from a flat list."""

    @property
    def item_bytes(self) -> int:
        """The size of an integer in raw memory, or 0 for a list."""

    @property
    def has_coefficients(self) -> bool:
        """Whether an element is a row of coefficients, and not one integer."""

    def __call__(self, items: Any, shape: list[int], erased: list[int]) -> Any: ...


@dataclass(slots=True)
class Elements:
    """Elements as raw little-endian memory, or as a list of rows if `item_bytes` is 0."""

    items: bytes | list[Any]
    item_bytes: int
    is_signed: bool
    shape: tuple[int, ...]
    erased: list[int]
    builder: Builder


@dataclass(slots=True)
class NumPyBuilder:
    dtype: Any
    has_coefficients: bool
    degree: int
    field: Any

    @property
    def item_bytes(self) -> int:
        return 0 if self.dtype.hasobject else int(self.dtype.itemsize)

    def __call__(self, items: Any, shape: list[int], erased: list[int]) -> Any:
        numpy = sys.modules["numpy"]
        if self.dtype.hasobject:
            array = numpy.array(items, object)
        else:
            array = numpy.frombuffer(items, self.dtype.newbyteorder("<"))
            array = array.astype(self.dtype, copy=False)
        each = [self.degree] if self.has_coefficients else []
        if erased:
            mask = numpy.zeros(array.shape, bool).reshape(-1, *each)
            mask[erased] = True
            return numpy.ma.masked_array(array, mask).reshape(shape + each)
        array = array.reshape(shape + each)
        return array if self.field is None else array.view(self.field)


@dataclass(slots=True)
class SageBuilder:
    ring: Any
    item_bytes = 0
    has_coefficients = False

    def __call__(self, items: Any, shape: list[int], erased: list[int]) -> Any:
        convert = self.ring.from_integer if self.ring.degree() > 1 else self.ring
        elements = [convert(item) for item in items]
        for index in erased:
            elements[index] = None
        length = shape[-1]
        count = shape[0] if len(shape) > 1 else 1
        rows = [elements[row * length : (row + 1) * length] for row in range(count)]
        if not erased:
            rows = [(self.ring**length)(row) for row in rows]
        return rows if len(shape) > 1 else rows[0]


def is_from(value: object, module: str, name: str) -> bool:
    """Whether `value` is of a class of a module that need not have been imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_galois_field(kind: object) -> bool:
    arrays = getattr(sys.modules.get("galois"), "FieldArray", ())
    return isinstance(kind, type) and issubclass(kind, arrays)


def wrong_type(value: object, wanted: str) -> NoReturn:
    raise Error(f"is of type {type(value).__name__}, but must be {wanted}")


def parameters(field: Any) -> tuple[int, int, list[int] | None] | None:
    """The characteristic, degree and modulus of a ring of galois or SageMath."""
    if is_galois_field(field):
        degree, modulus = field.degree, field.irreducible_poly.coeffs[::-1]
        characteristic = field.characteristic
    elif is_from(field, "sage.rings.finite_rings.integer_mod_ring", "IntegerModRing_generic"):
        return int(field.characteristic()), 1, None
    elif is_from(field, "sage.rings.finite_rings.finite_field_base", "FiniteField"):
        degree, modulus = field.degree(), field.modulus().list()
        characteristic = field.characteristic()
    else:
        return None
    return int(characteristic), int(degree), [int(c) for c in modulus] if degree > 1 else None


def ring_keys(field: Any) -> tuple[str, list[int] | None]:
    """The name and modulus of a ring of galois or SageMath."""
    found = parameters(field)
    if found is None:
        raise Error(
            f"ring is of type {type(field).__name__}, but must be a name such as 'GF(2^8)', "
            "a GaloisRing, or a field of galois or SageMath"
        )
    return f"GR({found[0]:#x},{found[1]})", found[2]


def require_ring(field: Any, ring: GaloisRing, degree: int) -> None:
    """Refuse a field unless it is `ring`, or for degree 1 its ring of coefficients."""
    modulus = ring.modulus if degree > 1 else None
    found = parameters(field)
    if found is None:
        raise Error(f"is over {field}, which is no finite field or ring of residues")
    if found[:2] != (ring.characteristic, degree):
        raise Error(f"is over {getattr(field, 'name', field)}, but the ring is {ring}")
    if found[2] != modulus:
        raise Error(
            f"is over a field with modulus {found[2]}, but that of {ring} is {modulus}; "
            "pass the field itself as the ring"
        )


def home(value: Any) -> Any:
    """The ring of an element or array of galois or SageMath, unless that is the integers."""
    if is_galois_field(type(value)):
        return type(value)
    if is_from(value, "sage.structure.element", "RingElement") and not is_from(
        value, "sage.rings.integer", "Integer"
    ):
        return value.parent()
    return None


def is_single(value: Any) -> bool:
    """Whether `value` is one element, and not a collection of them."""
    if is_from(value, "numpy", "ndarray"):
        return bool(value.ndim == 0)
    return isinstance(value, Element | SupportsIndex) or home(value) is not None


def is_binary(ring: GaloisRing) -> bool:
    return ring.characteristic == 2


def is_signed(value: Any) -> bool:
    """Whether `value` holds machine integers of a signed type."""
    kind = getattr(value, "dtype", None) or getattr(value, "type", None)
    if kind is not None:
        return re.search(r"\b[Ii]nt\d", str(kind)) is not None
    try:
        return memoryview(value).format[-1] in "bhilqn"
    except TypeError:
        return False


def require_unsigned(value: Any, numbers: list[Any], ring: GaloisRing) -> None:
    """In GF(2^l), a machine integer -1 more likely stands for the byte 0xff than for 1."""
    if is_binary(ring) and is_signed(value) and any(type(n) is int and n < 0 for n in numbers):
        raise Error(
            f"is out of range: it holds a negative number, but the elements of {ring} are "
            "patterns of bits; give them an unsigned type"
        )


def polynomial_coefficients(value: Any) -> Any:
    """The coefficients of a polynomial of any library, constant term first, or else `None`."""
    if isinstance(value, Polynomial):
        return value.ring.array(value.coefficients)
    if is_from(value, "galois", "Poly") or is_from(value, "numpy", "poly1d"):
        return value.coeffs[::-1]
    if is_from(value, "sage.rings.polynomial.polynomial_element", "Polynomial"):
        return value.list()
    return None


def is_frame(value: Any) -> bool:
    """Whether `value` is a table that gives its columns or their labels when it is iterated."""
    return hasattr(type(value), "columns") or is_from(value, "pandas", "DataFrame")


def frame_cells(frame: Any) -> Any:
    """The rows of a data frame as a NumPy array, with `None` for a missing integer."""
    if not is_from(frame, "pandas", "DataFrame"):
        raise Error(
            f"is a {type(frame).__name__} of columns; pass its rows, such as with to_numpy()"
        )
    # NumPy would turn a mix of signed and unsigned columns into floats.
    is_uniform = frame.dtypes.nunique() == 1 and is_from(frame.dtypes.iloc[0], "numpy", "dtype")
    return frame.to_numpy() if is_uniform else frame.to_numpy(object, copy=True, na_value=None)


def coefficient(value: Any, ring: GaloisRing) -> int:
    if polynomial_coefficients(value) is not None:
        wrong_type(value, "an integer")
    field = home(value)
    if field is not None:
        require_ring(field, ring, 1)
    if is_from(value, "numpy.ma", "MaskedArray") and value.mask.any():
        raise Error("is masked, but an erasure in a list is None")
    try:
        return operator.index(value)
    except TypeError:
        wrong_type(value, "an integer")


def element(value: Any, ring: GaloisRing) -> int | list[Any]:
    """An element as an integer, or as a list of coefficients."""
    if (coefficients := polynomial_coefficients(value)) is not None:
        return list(islice(coefficients, ring.degree + 1))
    is_row = is_from(value, "numpy", "ndarray") and value.ndim > 0
    if is_row or is_from(value, "sage.structure.element", "Vector") or isinstance(value, range):
        return list(islice(value, ring.degree + 1))
    field = home(value)
    if field is None:
        number = coefficient(value, ring)
        if number < 0:
            require_unsigned(value, [number], ring)
        return number
    require_ring(field, ring, ring.degree)
    return int(value.to_integer() if ring.degree > 1 and hasattr(value, "to_integer") else value)


def collection(value: Any, ring: GaloisRing, rank: int) -> Elements | bytes | list[Any]:
    """A row of elements for rank 1, or a table of rows for rank 2."""
    wanted = "a list, bytes or an array" if rank == 1 else "a list of rows or an array"
    if is_from(value, "numpy", "ndarray"):
        return numpy_array(value, ring, rank)
    if is_frame(value):
        return numpy_array(frame_elements(value, ring, rank), ring, rank)
    if polynomial_coefficients(value) is not None:
        raise Error(f"is a polynomial, but must be {wanted}; list the symbols in their order")
    if is_from(value, "sage.structure.element", "Vector" if rank == 1 else "Matrix"):
        require_ring(value.base_ring(), ring, ring.degree)
        rows = [list(value)] if rank == 1 else [list(row) for row in value.rows()]
        shape = (len(value),) if rank == 1 else (value.nrows(), value.ncols())
        return Elements(rows, 0, False, shape, [], SageBuilder(value.base_ring()))
    if isinstance(value, memoryview):
        return view_items(value, ring, rank)
    if isinstance(value, str | bytes | bytearray | Mapping | AbstractSet):
        wrong_type(value, wanted)
    try:
        length = len(value)
        items = iter(value)
    except TypeError:
        wrong_type(value, wanted)
    except OverflowError:
        length = MAX_ITEMS + 1
    if length > MAX_ITEMS:
        raise Error(f"has more than {MAX_ITEMS} items")
    found = list(islice(items, length + 1))
    if len(found) != length:
        raise Error(f"has the length {length}, but iterating it gives another number of items")
    require_unsigned(value, found, ring)
    return found


def frame_elements(frame: Any, ring: GaloisRing, rank: int) -> Any:
    """A table has a word in each row. One word is a column, or a column for each coefficient."""
    cells = frame_cells(frame)
    if cells.dtype.hasobject and is_binary(ring):
        for column in (frame.iloc[:, at] for at in range(cells.shape[1])):
            require_unsigned(column, column.tolist(), ring)
    if rank == 2:
        return cells
    if cells.shape[1] not in (1, ring.degree):
        raise Error(f"has {cells.shape[1]} columns; select the one that holds the elements")
    return cells[:, 0] if cells.shape[1] == 1 else cells


def view_items(view: memoryview, ring: GaloisRing, rank: int) -> bytes | list[Any]:
    if rank != view.ndim or view.format.lstrip("@=<>!") not in set("bBhHiIlLqQ"):
        raise Error(
            f"is a view of {view.ndim} axes of {view.format!r}, but must have {rank} of integers"
        )
    if rank == 1 and view.format[-1] == "B":
        return view.tobytes()
    try:
        rows: list[Any] = view.tolist()
    except NotImplementedError:
        raise Error(
            "is a view with a byte order of its own; pass the array that it views"
        ) from None
    for row in rows if rank == 2 else [rows]:
        require_unsigned(view, row, ring)
    return rows


def items(value: Any, most: int, is_ordered: bool) -> list[Any]:
    """Up to `most` items of a collection. Those of a table are its rows."""
    value = frame_cells(value) if is_frame(value) else value
    # The keys of a dict can be positions, unless its values say which of them count.
    is_switches = isinstance(value, Mapping) and any(type(on) is bool for on in value.values())
    is_unordered = isinstance(value, Mapping | AbstractSet)
    if isinstance(value, str) or is_switches or (is_ordered and is_unordered):
        wrong_type(value, "a list")
    if is_from(value, "numpy", "ndarray") and value.ndim == 1 and not is_ordered:
        return list(value[:most].tolist())
    try:
        return list(islice(iter(value), most))
    except TypeError:
        wrong_type(value, "a list")


def numpy_array(value: Any, ring: GaloisRing, rank: int) -> Elements:
    numpy = sys.modules["numpy"]
    mask = numpy.ma.getmaskarray(value) if is_from(value, "numpy.ma", "MaskedArray") else None
    kind = type(value) if mask is None else value.baseclass
    field = kind if is_galois_field(kind) else None
    is_split = value.ndim == rank + 1
    if value.ndim != rank and not (is_split and 0 < value.shape[-1] <= ring.degree):
        raise Error(
            f"has shape {value.shape}, but must have {rank} "
            f"{'axis' if rank == 1 else 'axes'}, or one more for the {ring.degree} coefficients"
        )
    if value.dtype.kind not in "iuO":
        raise Error(f"is an array of {value.dtype}, but must hold integers")
    if value.nbytes > MAX_ARRAY_BYTES:
        raise Error("takes more than the 4 GiB that one call converts")
    if field is not None:
        require_ring(field, ring, 1 if is_split else ring.degree)

    array = numpy.asarray(value)
    erased = []
    if mask is not None:
        mask = mask.any(axis=-1) if is_split else mask
        erased = numpy.flatnonzero(mask).tolist()
        array = array.copy()
        array[mask] = 0

    has_coefficients = is_split or (ring.degree > 1 and not ring.is_field)
    most = (ring.characteristic if has_coefficients else ring.order) - 1
    dtype = array.dtype
    if not dtype.hasobject and most > numpy.iinfo(dtype).max:
        dtype = numpy.min_scalar_type(most)
    builder = NumPyBuilder(dtype, has_coefficients, ring.degree, field)
    if array.dtype.hasobject:
        rows = array.tolist() if rank == 2 else [array.tolist()]
        return Elements(rows, 0, False, array.shape, erased, builder)
    memory = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
    return Elements(memory, array.itemsize, array.dtype.kind == "i", array.shape, erased, builder)


def listener(progress: Any) -> Callable[[float], object]:
    """A function of the fraction that is done, from such a function, a tqdm bar or its class."""
    owns_bar = isinstance(progress, type) and hasattr(progress, "update")
    bar = progress(total=100, unit="%") if owns_bar else progress
    if not hasattr(bar, "update") or not hasattr(bar, "total"):
        if not callable(progress):
            raise Error("progress must be a function of one number, or a tqdm bar")
        function: Callable[[float], object] = progress
        return function
    if bar.total is None:
        bar.total = 100

    def advance(fraction: float) -> None:
        bar.update(round(fraction * bar.total) - bar.n)
        if owns_bar and fraction == 1:
            bar.close()

    return advance
