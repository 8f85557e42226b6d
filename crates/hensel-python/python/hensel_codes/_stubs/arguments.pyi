# The types of the arguments that many calls share.

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

from .._native import Element, GaloisRing, Polynomial

class Sized(Protocol):
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...

class Bar(Protocol):
    def update(self, n: Any, /) -> object: ...

# A name, a GaloisRing, or a field of galois or SageMath.
Ring: TypeAlias = str | GaloisRing | Any
Modulus: TypeAlias = str | SupportsIndex | Iterable[SupportsIndex] | Polynomial | None
Value: TypeAlias = SupportsIndex | Element | Sized
# A list, bytes, an Array, a NumPy or galois array, or a SageMath vector; and a table of those.
Row: TypeAlias = Sized
Table: TypeAlias = Sized
# A row with the constant term first, or a polynomial of this package, galois or SageMath.
Coefficients: TypeAlias = Row | Polynomial | Any
Spelled: TypeAlias = int | list[int]
Radius: TypeAlias = SupportsIndex | Literal["unique", "default", "max", "nearest"] | None
Algorithm: TypeAlias = Literal["lift", "direct", "exhaustive", "locator"] | None
Valuation: TypeAlias = SupportsIndex | Literal["layered"] | None
# Positions, a mask, or a table with a mask for each word.
Positions: TypeAlias = Iterable[SupportsIndex] | Iterable[Row] | None
Progress: TypeAlias = Callable[[float], object] | Bar | type[Bar] | None
Shares: TypeAlias = (
    Mapping[Any, Any] | Iterable[Sequence[Any] | PathLike[str]] | str | PathLike[str]
)
Operand: TypeAlias = Element | int
