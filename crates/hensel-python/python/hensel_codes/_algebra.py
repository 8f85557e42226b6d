"""The records that the steps of the decoders and the list-size bounds return."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._results import Entry, Record

if TYPE_CHECKING:
    from ._native import Array, Entries, Polynomial


@dataclass(slots=True, frozen=True)
class RootCoset:
    """The roots center + p^precision * g, for every polynomial g with the given number of terms."""

    center: Polynomial
    precision: int


@dataclass(slots=True, eq=False)
class Pruned(Record):
    """The members of a module that are within the radius, and the way to them.

    Row by row, `layers[j]` has the members that are within it modulo p^(j + 1), over that quotient
    of the ring. `field_calls` counts the affine spaces over the residue field that were pruned.
    """

    entries: Entries[Entry[Any]]
    layers: list[Array] = field(repr=False)
    field_calls: int


@dataclass(slots=True, frozen=True)
class ListBounds:
    """Bounds on the size of a list. Each is `None` where its hypothesis on the radius fails.

    `best` is the least of those that hold for every list. `line` holds for a list on one line, and
    `module` for one in an affine free module of the given rank.
    """

    best: int | None
    johnson: int | None
    quadratic: int | None
    folded: int | None
    line: int | None
    module: int | None


@dataclass(slots=True, frozen=True)
class Folding:
    """A fold and a window that decode this share of the blocks, with at most `window` entries.

    `johnson_suffices` says whether a code that is not folded reaches the asked radius too.
    """

    fold: int
    window: int
    radius: Fraction
    johnson_suffices: bool
