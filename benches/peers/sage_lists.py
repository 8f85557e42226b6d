"""Check that the hensel binary, its Python package and SageMath give the same lists.

Run it with `cargo xtask cross-check`.
"""

import argparse
import json
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from sage.all__sagemath_modules import GF, Zmod, matrix, prod, vector
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.guruswami_sudan.gs_decoder import GRSGuruswamiSudanDecoder

import hensel_codes as hc

ROUNDS = 10

# A message and its error positions. An element is the integer whose base-p digits it holds.
Entry = tuple[list[int], list[int]]


class Case(NamedTuple):
    order: int
    length: int
    dimension: int
    radius: int


# Every radius is beyond unique decoding. The first three codes have every element as a point.
CASES = [
    Case(order=13, length=13, dimension=3, radius=7),
    Case(order=2**4, length=16, dimension=4, radius=8),
    Case(order=3**3, length=27, dimension=5, radius=15),
    Case(order=5**2, length=20, dimension=2, radius=14),
    Case(order=2**8, length=24, dimension=4, radius=13),
    Case(order=257, length=64, dimension=16, radius=29),
    Case(order=65537, length=100, dimension=10, radius=64),
    Case(order=2**61 - 1, length=30, dimension=5, radius=17),
]


class Trial:
    """A code with random points and multipliers, and both decoders for it."""

    def __init__(self, case: Case, rng: random.Random) -> None:
        self.case, self.rng = case, rng
        self.field = GF(case.order, "x")
        self.points = self.elements(rng.sample(range(case.order), case.length))
        self.multipliers = self.random_elements(case.length, least=1)
        self.code = GeneralizedReedSolomonCode(self.points, case.dimension, self.multipliers)
        self.decoder = GRSGuruswamiSudanDecoder(self.code, tau=case.radius)

    def elements(self, integers: list[int]) -> list[Any]:
        convert = self.field if self.field.is_prime_field() else self.field.from_integer
        return [convert(integer) for integer in integers]

    def integers(self, elements: Any) -> list[int]:
        return [int(e if self.field.is_prime_field() else e.to_integer()) for e in elements]

    def random_elements(self, count: int, least: int = 0) -> list[Any]:
        return self.elements([self.rng.randrange(least, self.case.order) for _ in range(count)])

    def random_codeword(self) -> Any:
        return self.code.encode(vector(self.random_elements(self.case.dimension)))

    def word_with_errors(self, count: int) -> Any:
        word = self.random_codeword()
        for position in self.rng.sample(range(self.case.length), count):
            word[position] += self.random_elements(1, least=1)[0]
        return word

    def word_near_codewords(self, most: int) -> Any:
        """A word close to as many codewords as fit, up to `most`; they meet in k - 1 positions."""
        _, length, dimension, radius = self.case
        positions = self.rng.sample(range(length), length)
        meeting, free = positions[: dimension - 1], positions[dimension - 1 :]
        step = [
            multiplier * prod(point - self.points[i] for i in meeting)
            for point, multiplier in zip(self.points, self.multipliers, strict=True)
        ]
        share = length - radius - len(meeting)
        scales = self.elements(self.rng.sample(range(self.case.order), most))
        word = self.random_codeword()
        for index, position in enumerate(free):
            word[position] += scales[index // share % most] * step[position]
        return word

    def words(self) -> Iterator[Any]:
        for _ in range(ROUNDS):
            yield self.word_with_errors(self.rng.randrange(self.case.radius))
            yield self.word_with_errors(self.case.radius)
            yield self.word_with_errors(self.case.radius + 1)
            yield self.word_near_codewords(2)
            yield self.word_near_codewords(3)
            yield vector(self.random_elements(self.case.length))

    def sage_list(self, word: Any) -> list[Entry]:
        return sorted(
            (self.integers(self.code.unencode(codeword)), (word - codeword).support())
            for codeword in self.decoder.decode_to_code(word)
        )

    def hensel_lists(self, hensel: str, words: list[Any]) -> list[list[Entry]]:
        code = {
            "ring": f"GF({self.case.order})",
            "k": self.case.dimension,
            "points": self.integers(self.points),
            "multipliers": self.integers(self.multipliers),
        }
        if not self.field.is_prime_field():
            code["modulus"] = [int(c) for c in self.field.modulus()]
        batch = "\n".join(json.dumps({"code": code, "word": self.integers(w)}) for w in words)
        command = [hensel, "decode", "--radius", str(self.case.radius)]
        run = subprocess.run(command, input=batch, capture_output=True, text=True, check=False)
        # Exit code 1 only says that some list is empty.
        if run.returncode not in (0, 1):
            sys.exit(f"hensel failed on {self.case}: {run.stderr}")
        return [
            sorted((entry["message"], entry["errors"]) for entry in json.loads(line)["list"])
            for line in run.stdout.splitlines()
        ]

    def package_lists(self, words: list[Any]) -> list[list[Entry]]:
        """Through the Python package, from SageMath's own field, elements and vectors."""
        code = hc.Code(
            self.code.base_field(),
            k=self.code.dimension(),
            points=self.code.evaluation_points(),
            multipliers=self.code.column_multipliers(),
        )
        lists = code.decode_batch(matrix(words), self.case.radius)
        for word, found in zip(words, lists, strict=True):
            if found != code.decode(word, self.case.radius):
                sys.exit(f"{self.case}: a matrix and its row {word} decode differently")
            if any(entry.codeword != self.code.encode(entry.message) for entry in found):
                sys.exit(f"{self.case}: the package's codewords for {word} are not SageMath's")
        return [
            sorted((self.integers(entry.message), entry.errors) for entry in found)
            for found in lists
        ]


def check_foreign_rings() -> None:
    """The package takes SageMath's elements only from the ring that it was given."""
    field = GF(2**4, "x", modulus=[1, 0, 0, 1, 1])
    code = hc.Code("GF(2^4)", n=5, k=2)
    for message in (vector(field, [1, field.gen()]), [field.gen()], [GF(17)(3)], [Zmod(16)(3)]):
        try:
            code.encode(message)
        except hc.Error:
            continue
        sys.exit(f"{message} was taken for a message over {code.ring!r}")
    if hc.roots(Zmod(8), vector(Zmod(8), [-1, 0, 1])) != [hc.Coset(1, 1, 4)]:
        sys.exit("the square roots of 1 modulo 8 are not the odd numbers")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hensel", help="the path of the hensel binary")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng = random.Random(arguments.seed)

    check_foreign_rings()
    total: Counter[int] = Counter()
    for case in CASES:
        trial = Trial(case, rng)
        words = list(trial.words())
        sizes: Counter[int] = Counter()
        lists = trial.hensel_lists(arguments.hensel, words)
        if lists != trial.package_lists(words):
            sys.exit(f"{case}: the binary and the Python package give different lists")
        for word, ours in zip(words, lists, strict=True):
            theirs = trial.sage_list(word)
            if ours != theirs:
                sys.exit(f"{case}, word {trial.integers(word)}\nhensel: {ours}\nSageMath: {theirs}")
            sizes[len(ours)] += 1
        if sizes[0] == 0 or max(sizes) < 2:
            sys.exit(f"{case} met no empty list or no list of two, so it shows too little")
        print(f"{case}: words by list size {dict(sorted(sizes.items()))}", flush=True)
        total += sizes
    print(f"{total.total()} equal lists; words by list size {dict(sorted(total.items()))}")


if __name__ == "__main__":
    main()
