"""The records of `repair_files`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(slots=True, frozen=True)
class ShardFile:
    """One shard as it was found. `kept_as` is the damaged original, if a repair replaced it."""

    file: Path | None
    state: Literal["good", "missing", "damaged"]
    bytes_wrong: int
    kept_as: Path | None


@dataclass(slots=True, frozen=True)
class ShardReport:
    """What was found in some shard files, and whether any was written.

    `chance` is the largest that any byte rests on. If the data cannot be told, `obstacle` says why,
    and `unsettled` has the start and the end of each range of offsets that is in doubt.
    """

    shards: list[ShardFile]
    chance: float
    repaired: bool
    unsettled: list[tuple[int, int]]
    obstacle: str | None
