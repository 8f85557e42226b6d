from typing import Any, SupportsIndex, type_check_only

from .arguments import Row, Table

@type_check_only
class CodeSoft:
    # A `SoftList`, or for a batch a list of them. Only the shape of the values tells which.
    def decode_soft(
        self,
        llr: Row | Table | None = None,
        *,
        scores: Table | None = None,
        word: Row | Table | None = None,
        reliability: Row | Table | None = None,
        trials: SupportsIndex | float | None = None,
        chance: float | None = None,
    ) -> Any: ...
