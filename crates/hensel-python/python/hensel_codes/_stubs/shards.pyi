from collections.abc import Iterable
from os import PathLike
from typing import SupportsIndex

from .._shards import ShardReport
from .arguments import Progress, Radius

def repair_files(
    files: Iterable[str | PathLike[str]],
    *,
    preset: str | None = None,
    k: SupportsIndex | None = None,
    n: SupportsIndex | None = None,
    check: bool | None = None,
    join: str | PathLike[str] | None = None,
    size: SupportsIndex | None = None,
    radius: Radius = None,
    max_work: float | None = None,
    max_memory: SupportsIndex | None = None,
    progress: Progress = None,
) -> ShardReport: ...
