"""The records that the functions return."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, is_dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    from ._native import Code

# How the user holds a row of elements.
Held = TypeVar("Held")


class Record:
    """Compares field by field, and NumPy's arrays as wholes."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self) or not is_dataclass(other):
            return NotImplemented
        names = [one.name for one in fields(other) if one.compare]
        return all(plain(getattr(self, name)) == plain(getattr(other, name)) for name in names)


def plain(value: Any) -> Any:
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


@dataclass(slots=True, eq=False)
class Entry(Record, Generic[Held]):
    """A message within the radius, and the blocks, from 0, in which its codeword differs."""

    message: Held
    errors: list[int]
    code: Code = field(repr=False)

    @property
    def codeword(self) -> Held:
        """The corrected word."""
        word: Held = self.code.encode(self.message)
        return word


@dataclass(slots=True, eq=False)
class JointEntry(Record):
    """One message for each word, and the blocks in which any word is wrong."""

    messages: Any
    errors: list[int]
    code: Code = field(repr=False)

    @property
    def codewords(self) -> Any:
        """The corrected words."""
        return self.code.encode_batch(self.messages)


@dataclass(slots=True, eq=False)
class Recovered(Record):
    """Secrets that fit the shares of all parties but the `liars`. Its `repr` hides them.

    More liars than `unique_radius` can forge an answer if they collude. `chance` bounds the
    probability that noise alone would give one. `labels` are what text or files called the liars,
    and `left_out` the shares that could not be used. With `separately`, each secret was decoded
    alone, and `radius` is the most wrong shares of one. `shares` holds those that were reissued.
    """

    secrets: Any = field(repr=False)
    liars: list[int]
    radius: int
    unique_radius: int
    chance: float
    labels: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    separately: bool = False
    shares: Any = field(default=None, repr=False)


@dataclass(slots=True, eq=False)
class SmithForm(Record):
    """Invertible `left` and `right` with left @ matrix @ right = diagonal."""

    left: Any
    diagonal: Any
    right: Any
    valuations: list[int]


@dataclass(slots=True, frozen=True)
class Radii:
    """The radii that have a name. Past `max`, up to `capacity`, only a search decodes."""

    unique: int
    default: int
    max: int
    capacity: int


@dataclass(slots=True, frozen=True)
class Coset:
    """The `size` elements center + p^precision * R."""

    center: int | list[int]
    precision: int
    size: int


@dataclass(slots=True, frozen=True)
class Check:
    """An equation or inequality that was evaluated exactly."""

    name: str
    holds: bool
    left: Fraction
    relation: str
    right: Fraction

    def __str__(self) -> str:
        verdict = "" if self.holds else " fails"
        return f"{self.name}: {self.left} {self.relation} {self.right}{verdict}"


class Drawn:
    """A notebook shows it as its `str`."""

    __slots__ = ()

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))


@dataclass(slots=True, frozen=True)
class Node(Drawn):
    """The entries, by their indices, whose messages are congruent modulo p^level.

    Printing it draws the tree below it.
    """

    level: int
    members: list[int]
    weight: int
    children: list[Node]

    def __str__(self) -> str:
        if not self.children:
            return "entry " + " = ".join(map(str, self.members))
        lines = [f"mod p^{self.level}: {self.members}, weight {self.weight}"]
        for number, child in enumerate(self.children, 1):
            branch, trunk = ("└─ ", "   ") if number == len(self.children) else ("├─ ", "│  ")
            lines.append(branch + str(child).replace("\n", "\n" + trunk))
        return "\n".join(lines)


@dataclass(slots=True, frozen=True)
class Report(Drawn):
    """The checks whose hypotheses are met, and the congruence tree unless the list is empty."""

    valid: bool
    checks: list[Check]
    tree: Node | None

    def __str__(self) -> str:
        parts = ["valid" if self.valid else "not valid", *self.checks, self.tree]
        return "\n".join(str(part) for part in parts if part is not None)


@dataclass(slots=True, frozen=True)
class Tally:
    """The trials at one number of errors. Tallies of the same `errors` add up with `+`.

    A trial is `recovered` if its list has the message that was sent, and `alone` if it has no
    other. `list_sizes` counts the trials by the size of their list. `seconds` is their time in the
    decoder, and is left out of comparisons.
    """

    errors: int
    trials: int
    recovered: int
    alone: int
    refused: int
    list_sizes: dict[int, int]
    seconds: float = field(compare=False, repr=False)

    def __add__(self, other: Tally) -> Tally:
        if not isinstance(other, Tally) or other.errors != self.errors:
            return NotImplemented
        sizes = sorted(self.list_sizes | other.list_sizes)
        return Tally(
            self.errors,
            self.trials + other.trials,
            self.recovered + other.recovered,
            self.alone + other.alone,
            self.refused + other.refused,
            {size: self.list_sizes.get(size, 0) + other.list_sizes.get(size, 0) for size in sizes},
            self.seconds + other.seconds,
        )
