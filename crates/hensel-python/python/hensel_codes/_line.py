"""The records of lines."""

from dataclasses import dataclass

from ._results import Coset


@dataclass(slots=True, frozen=True)
class Line:
    """The challenges r for which u + r*v is close, as maximal cosets.

    `count` is their number, and `share` their share of the ring. `correlated` says whether u and v
    agree with two codewords on the same n - radius positions.
    """

    challenges: list[Coset]
    count: int
    share: float
    correlated: bool
    radius: int


@dataclass(slots=True, frozen=True)
class LineSample:
    """Of `samples` uniform challenges r, `close` make u + r*v close.

    The Clopper-Pearson `interval` holds the true share with a probability of at least `confidence`.
    `correlated` is as for a `Line`, and is exact.
    """

    samples: int
    close: int
    share: float
    interval: tuple[float, float]
    confidence: float
    correlated: bool
    radius: int
