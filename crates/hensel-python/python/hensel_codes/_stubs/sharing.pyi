# Secret sharing.

from collections.abc import Iterable
from typing import Any, Literal, Self, SupportsIndex, TypeAlias, final

from .._native import GaloisRing
from .._results import Recovered
from .arguments import Modulus, Progress, Radius, Ring, Row, Shares, Value

ByteOrder: TypeAlias = Literal["big", "little"] | None
Parties: TypeAlias = Iterable[SupportsIndex] | int

def share(
    secrets: Row | Value,
    n: SupportsIndex,
    k: SupportsIndex,
    ring: Ring | None = None,
    *,
    preset: str | None = None,
    modulus: Modulus = None,
    secret_at: int | None = None,
    x_offset: int | None = None,
    diffusion: bool | None = None,
    byte_order: ByteOrder = None,
    formatted: bool | None = None,
) -> Any: ...
def recover(
    shares: Shares,
    k: SupportsIndex,
    ring: Ring | None = None,
    *,
    radius: Radius = None,
    preset: str | None = None,
    modulus: Modulus = None,
    secret_at: int | None = None,
    x_offset: int | None = None,
    diffusion: bool | None = None,
    byte_order: ByteOrder = None,
    reissue: Parties | None = None,
    max_work: float | None = None,
    max_memory: SupportsIndex | None = None,
    progress: Progress = None,
) -> Recovered: ...
def recover_all(
    shares: Shares,
    k: SupportsIndex,
    ring: Ring | None = None,
    *,
    radius: Radius = None,
    preset: str | None = None,
    modulus: Modulus = None,
    secret_at: int | None = None,
    x_offset: int | None = None,
    diffusion: bool | None = None,
    byte_order: ByteOrder = None,
    reissue: Parties | None = None,
    max_work: float | None = None,
    max_memory: SupportsIndex | None = None,
    progress: Progress = None,
) -> list[Recovered]: ...

@final
class Sharing:
    def __new__(
        cls,
        ring: Ring | None = None,
        n: SupportsIndex | None = None,
        k: SupportsIndex | None = None,
        *,
        packed: SupportsIndex | None = None,
        preset: str | None = None,
        modulus: Modulus = None,
        secret_at: int | None = None,
        x_offset: int | None = None,
        diffusion: bool | None = None,
        byte_order: ByteOrder = None,
    ) -> Self: ...
    @property
    def ring(self) -> GaloisRing: ...
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
    @property
    def packed(self) -> int: ...
    @property
    def parties(self) -> list[int]: ...
    def share(self, secrets: Row | Value, *, formatted: bool | None = None) -> Any: ...
    def recover(
        self,
        shares: Shares,
        *,
        radius: Radius = None,
        reissue: Parties | None = None,
        progress: Progress = None,
    ) -> Recovered: ...
    def recover_all(
        self,
        shares: Shares,
        *,
        radius: Radius = None,
        reissue: Parties | None = None,
        progress: Progress = None,
    ) -> list[Recovered]: ...
    def repair(self, shares: Shares, x: SupportsIndex) -> Any: ...
    def lagrange(self, parties: Parties, *, at: SupportsIndex | None = None) -> list[Any]: ...
    def online(self, liars: SupportsIndex) -> Online: ...
    def __getnewargs_ex__(self) -> tuple[tuple[()], dict[str, Any]]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Online:
    def add(self, x: SupportsIndex, y: Row | Value) -> Recovered | None: ...
