from typing import Any, Literal, Self, SupportsIndex, final

from .._native import Code
from .._stream import Decoded
from .arguments import Algorithm, Radius, Ring, Sized

@final
class Stream:
    def __new__(
        cls,
        code: Code | Ring | None = None,
        *,
        interleave: SupportsIndex | None = None,
        sync: str | Sized | None = None,
        mask: str | Sized | None = None,
        layout: str | None = None,
        frame: SupportsIndex | None = None,
        input: Literal["bytes", "bits", "i8", "f32"] | None = None,
        invert: bool | None = None,
        codeword: bool | None = None,
        radius: Radius = None,
        algorithm: Algorithm = None,
        trials: SupportsIndex | None = None,
        chance: float | None = None,
        max_work: float | None = None,
        max_memory: SupportsIndex | None = None,
        **keys: Any,
    ) -> Self: ...
    def encode(self, data: Sized) -> bytes: ...
    def decode(self, data: Sized) -> Decoded: ...
    def feed(self, chunk: Sized) -> Decoded: ...
    def flush(self) -> Decoded: ...
    def finish(self) -> Decoded: ...
