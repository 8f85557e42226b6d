"""The records of list recovery."""

from dataclasses import dataclass

from ._results import Entry, Held


@dataclass(slots=True, eq=False)
class CostEntry(Entry[Held]):
    """A message, its cost, and the blocks in which its codeword matches none of the candidates."""

    cost: int


@dataclass(slots=True, frozen=True)
class CandidateRadii:
    """The radii of list recovery. Past `max`, up to `capacity`, only exhaustive search goes.

    `default` and `max` are `None` if there are too many candidates to interpolate through.
    """

    default: int | None
    max: int | None
    capacity: int
