# The types of the arguments that many calls share.

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

from .._native import Element, GaloisRing

class Sized(Protocol):
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...

class Bar(Protocol):
    def update(self, n: Any, /) -> object: ...

# A name, a GaloisRing, or a field of galois or SageMath.
Ring: TypeAlias = str | GaloisRing | Any
Modulus: TypeAlias = str | SupportsIndex | Iterable[SupportsIndex] | None
Value: TypeAlias = SupportsIndex | Element | Sized
# A list, bytes, a NumPy or galois array, or a SageMath vector; and a list or array of those.
Row: TypeAlias = Sized
Table: TypeAlias = Sized
Spelled: TypeAlias = int | list[int]
Radius: TypeAlias = SupportsIndex | Literal["unique", "default", "max", "nearest"] | None
Algorithm: TypeAlias = Literal["lift", "direct", "exhaustive", "locator"] | None
Valuation: TypeAlias = SupportsIndex | Literal["layered"] | None
Positions: TypeAlias = Iterable[SupportsIndex] | None
Progress: TypeAlias = Callable[[float], object] | Bar | type[Bar] | None
Shares: TypeAlias = Mapping[Any, Any] | Iterable[Sequence[Any]]
Operand: TypeAlias = Element | int
