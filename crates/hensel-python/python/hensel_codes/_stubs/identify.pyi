from typing import TypeAlias

from .arguments import Progress

_Found: TypeAlias = tuple[list[str], list[tuple[str, str]], int, int, int, float]

def search_code(
    data: bytes,
    words: list[list[int]],
    input: str | None,
    invert: bool | None,
    keys: list[tuple[str, str]],
    max_work: float | None,
    progress: Progress,
) -> tuple[list[_Found], list[str]]: ...
