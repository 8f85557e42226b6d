"""Exact list decoding of Reed-Solomon codes over finite fields and Galois rings.

>>> import hensel_codes as hc
>>> code = hc.Code(preset="qr", n=26, k=16)
>>> block = bytearray(code.encode(b"sixteen bytes..."))
>>> block[:5] = b"?????"
>>> code.decode(bytes(block))
[Entry(message=b'sixteen bytes...', errors=[0, 1, 2, 3, 4])]

An element is an integer, which stands for its digits in base p^a, or a sequence of coefficients
with the constant term first. A word is a list, bytes, an `Array`, a NumPy or galois array, or
a SageMath vector, and answers come back in the same form. Every refusal is an `Error`.
"""

from collections.abc import Sequence as _Sequence

from ._algebra import Folding, ListBounds, Pruned, RootCoset
from ._candidates import CandidateRadii, CostEntry
from ._identify import Match, Matches, identify
from ._line import Line, LineSample
from ._native import (
    Array,
    Bivariate,
    Code,
    Element,
    Entries,
    Equation,
    Error,
    Extension,
    GaloisRing,
    Module,
    Online,
    Polynomial,
    Sharing,
    Stream,
    __version__,
    least_folding,
    presets,
    recover,
    recover_all,
    repair_files,
    roots,
    share,
    smith_form,
)
from ._results import (
    Check,
    Coset,
    Entry,
    JointEntry,
    Node,
    Radii,
    Recovered,
    Report,
    SmithForm,
    Tally,
)
from ._shards import ShardFile, ShardReport
from ._simulate import simulate
from ._soft import SoftEntry, SoftList
from ._stream import Decoded, Stats

_Sequence.register(Entries)

__all__ = [
    "Array",
    "Bivariate",
    "CandidateRadii",
    "Check",
    "Code",
    "Coset",
    "CostEntry",
    "Decoded",
    "Element",
    "Entries",
    "Entry",
    "Equation",
    "Error",
    "Extension",
    "Folding",
    "GaloisRing",
    "JointEntry",
    "Line",
    "LineSample",
    "ListBounds",
    "Match",
    "Matches",
    "Module",
    "Node",
    "Online",
    "Polynomial",
    "Pruned",
    "Radii",
    "Recovered",
    "Report",
    "RootCoset",
    "ShardFile",
    "ShardReport",
    "Sharing",
    "SmithForm",
    "SoftEntry",
    "SoftList",
    "Stats",
    "Stream",
    "Tally",
    "__version__",
    "identify",
    "least_folding",
    "presets",
    "recover",
    "recover_all",
    "repair_files",
    "roots",
    "share",
    "simulate",
    "smith_form",
]
