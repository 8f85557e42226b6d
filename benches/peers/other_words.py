"""Check the hensel binary's presets on words that other software makes.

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

import galois
import qrcode
import reedsolo
import zfec
from pdf417gen.error_correction import compute_error_correction_code_words


class Made(NamedTuple):
    """A systematic codeword, whose it is, and the flags that name its code."""

    maker: str
    flags: str
    word: list[int]
    k: int
    order: int = 256


def by_reedsolo(rng: random.Random) -> Iterator[Made]:
    for k, parity, preset in [(5, 10, "qr"), (223, 32, "qr"), (188, 16, "dvb")]:
        word = reedsolo.RSCodec(parity).encode(rng.randbytes(k))
        yield Made("reedsolo", f"--preset {preset}", list(word), k)
    word = reedsolo.RSCodec(12, fcr=1, prim=0x12D).encode(rng.randbytes(12))
    yield Made("reedsolo", "--preset data-matrix", list(word), 12)
    # CCSDS has first root 128 - E for E errors. UAT's three sizes are those of dump978.
    for preset, k, parity, gamma in [
        ("ccsds-conventional", 239, 16, 0xAD),
        ("uat", 18, 12, 2),
        ("uat", 34, 14, 2),
        ("uat", 72, 20, 2),
    ]:
        codec = reedsolo.RSCodec(parity, fcr=120, prim=0x187, generator=gamma)
        yield Made("reedsolo", f"--preset {preset}", list(codec.encode(rng.randbytes(k))), k)


def by_galois(rng: random.Random) -> Iterator[Made]:
    # Its default code of length 2^m - 1 is MATLAB's.
    for bits, k, shortening in [(3, 3, 0), (4, 9, 2), (6, 41, 0), (7, 117, 90), (8, 239, 200)]:
        code = galois.ReedSolomon(2**bits - 1, k)
        word = code.encode([rng.randrange(2**bits) for _ in range(k - shortening)]).tolist()
        yield Made("galois", f"--preset matlab --ring GF(2^{bits})", word, k - shortening, 2**bits)
    for bits in range(2, 17):
        # The generator polynomial with the roots x, ..., x^m is a codeword that shows the modulus.
        modulus = galois.matlab_primitive_poly(2, bits)
        roots = [galois.Poly.Degrees([power]) for power in range(1, bits + 1)]
        word = [galois.Poly.One()]
        for root in roots:
            zero = galois.Poly.Zero()
            pairs = zip([*word, zero], [zero, *word], strict=True)
            word = [(high + low * root) % modulus for high, low in pairs]
        flags = f"--preset matlab --ring GF(2^{bits})"
        yield Made("galois", flags, [int(symbol) for symbol in word], 1, 2**bits)


def by_qrcode(rng: random.Random) -> Iterator[Made]:
    # These symbols have one block each.
    for version, level in [(1, "L"), (1, "H"), (2, "Q"), (3, "M"), (5, "L")]:
        correction = getattr(qrcode.constants, f"ERROR_CORRECT_{level}")
        [block] = qrcode.base.rs_blocks(version, correction)
        word = qrcode.util.create_data(version, correction, [qrcode.util.QRData(rng.randbytes(7))])
        yield Made("qrcode", "--preset qr", word, block.data_count)


def by_pdf417gen(rng: random.Random) -> Iterator[Made]:
    for level, k in [(level, 9 + 40 * level) for level in range(9)]:
        data = [rng.randrange(929) for _ in range(k)]
        word = data + compute_error_correction_code_words(data, level)
        yield Made("pdf417gen", "--preset pdf417", word, k, 929)


def by_zfec(rng: random.Random) -> Iterator[Made]:
    for n, k in [(3, 1), (10, 3), (14, 10), (256, 100), (256, 254)]:
        shards = zfec.Encoder(k, n).encode([rng.randbytes(1) for _ in range(k)])
        yield Made("zfec", "--preset zfec", [shard[0] for shard in shards], k)


def by_c_libraries(program: str, seed: int) -> Iterator[Made]:
    for line in subprocess.check_output([program, str(seed)], text=True).splitlines():
        preset, k, word = line.split()
        maker = "ISA-L" if preset == "isa-l" else "libfec"
        yield Made(maker, f"--preset {preset}", list(bytes.fromhex(word)), int(k))


class Checker:
    def __init__(self, hensel: str, rng: random.Random) -> None:
        self.hensel = hensel
        self.rng = rng
        self.passed: Counter[str] = Counter()

    def run(self, arguments: str, given: bytes) -> bytes:
        return subprocess.check_output([self.hensel, *arguments.split()], input=given)

    def document(self, arguments: str, given: object) -> Any:
        return json.loads(self.run(arguments, str(given).encode()))

    def expect(self, maker: str, what: str, ours: object, theirs: object) -> None:
        if ours != theirs:
            sys.exit(f"{what} differs\nhensel: {ours}\n{maker}: {theirs}")
        self.passed[maker] += 1

    def word(self, made: Made) -> None:
        """The same codeword, and its message back through errors and an erasure."""
        maker, flags, word, k, order = made
        flags = f"{flags} -n {len(word)} -k {k}"
        self.expect(maker, flags, self.document(f"encode {flags}", word[:k])["word"], word)

        erased, *wrong = self.rng.sample(range(len(word)), (len(word) - k + 1) // 2)
        received: list[int | None] = list(word)
        received[erased] = None
        for position in wrong:
            received[position] = (word[position] + self.rng.randrange(1, order)) % order
        found = self.document(f"decode {flags} --radius unique --codeword", received)["list"]
        entry = {"message": word[:k], "codeword": word, "errors": sorted(wrong)}
        self.expect(maker, flags, found, [entry])

    def stream(self) -> None:
        """reedsolo cuts long data into blocks of 255 bytes, and a shorter last one."""
        data = self.rng.randbytes(1000)
        sent = reedsolo.RSCodec(10).encode(data)
        flags = "--preset qr -n 255 --parity 10 --input bytes --format bytes"
        self.expect("reedsolo", "a stream", self.run(f"encode {flags}", data), sent)
        for position in range(0, len(sent), 51):
            sent[position] ^= self.rng.randrange(1, 256)
        found = self.run(f"decode {flags} --radius unique", sent)
        self.expect("reedsolo", "a decoded stream", found, data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hensel", help="the path of the hensel binary")
    parser.add_argument("c_words", help="the path of the program that calls libfec and ISA-L")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng = random.Random(arguments.seed)
    checker = Checker(arguments.hensel, rng)

    makers = (by_reedsolo, by_galois, by_qrcode, by_pdf417gen, by_zfec)
    words = [made for maker in makers for made in maker(rng)]
    for made in [*words, *by_c_libraries(arguments.c_words, arguments.seed)]:
        checker.word(made)
    checker.stream()
    print("equal answers:", ", ".join(f"{n} with {name}" for name, n in checker.passed.items()))


if __name__ == "__main__":
    main()
