"""Check `hensel repair` on the shard files of zfec's and klauspost's own commands, and of ISA-L.

Run it with `cargo xtask cross-check`.
"""

import argparse
import random
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path


def run(*command: object) -> None:
    subprocess.run([str(part) for part in command], check=True, stdout=subprocess.DEVNULL)


def require(condition: bool, what: str) -> None:
    if not condition:
        sys.exit(f"{what} differs")


class Checker:
    def __init__(self, hensel: str, rng: random.Random) -> None:
        self.hensel = hensel
        self.rng = rng

    def damage(self, files: Sequence[Path], parity: int, header: int) -> None:
        """Overwrites one file and removes or cuts others, as far as the parity allows."""
        victims = self.rng.sample(files, min(parity, 3))
        if parity >= 2:
            dead = victims.pop()
            old = dead.read_bytes()
            dead.write_bytes(old[:header] + self.rng.randbytes(len(old) - header))
        if parity != 2:
            victims.pop().unlink()
        if parity >= 4:
            old = victims[0].read_bytes()
            victims[0].write_bytes(old[: (header + len(old)) // 2])

    def restore(
        self, maker: str, files: list[Path], k: int, flags: list[str], data: bytes, header: int = 0
    ) -> None:
        """The data comes back from damaged files, and so do the maker's very bytes."""
        made = [file.read_bytes() for file in files]
        run(self.hensel, "repair", *flags, *files, "--check")
        self.damage(files, len(files) - k, header)
        given = files if flags else self.rng.sample(files, len(files))
        joined = files[0].with_name("joined")
        size = ["--size", str(len(data))] if flags else []
        run(self.hensel, "repair", *flags, *given, "--join", "-o", joined, *size)
        what = f"{maker}, {k} of {len(files)} shards, {len(data)} bytes"
        require(joined.read_bytes() == data, f"the data of {what}")
        run(self.hensel, "repair", *flags, *given)
        require([file.read_bytes() for file in files] == made, f"a shard of {what}")

    def zfec(self, folder: Path, n: int, k: int, size: int) -> None:
        data, commands = self.rng.randbytes(size), Path(sys.executable).parent
        (folder / "data").write_bytes(data)
        run(commands / "zfec", "-q", "-m", n, "-k", k, "-d", folder, "-p", "x", folder / "data")
        files = sorted(folder.glob("x.*.fec"))
        header = files[0].stat().st_size - -(-size // k)
        self.restore("zfec", files, k, [], data, header)
        # zunfec wants at least two files.
        run(commands / "zunfec", "-o", folder / "back", *files[-max(k, 2) :])
        require((folder / "back").read_bytes() == data, "what zunfec reads")

    def klauspost(self, folder: Path, encoder: str, n: int, k: int, size: int) -> None:
        data = self.rng.randbytes(size)
        (folder / "data").write_bytes(data)
        run(encoder, "-data", k, "-par", n - k, folder / "data")
        files = [folder / f"data.{number}" for number in range(n)]
        self.restore("klauspost", files, k, ["--preset", "backblaze", "-k", str(k)], data)

    def isal(self, folder: Path, program: str, preset: str, n: int, k: int) -> None:
        data = self.rng.randbytes(k * 3000)
        shards = subprocess.check_output([program, preset, str(n), str(k)], input=data)
        files = [folder / f"data.{number}" for number in range(n)]
        for number, file in enumerate(files):
            file.write_bytes(shards[3000 * number : 3000 * (number + 1)])
        self.restore(preset, files, k, ["--preset", preset, "-k", str(k)], data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hensel", help="the path of the hensel binary")
    parser.add_argument("isal", help="the path of the program that encodes with ISA-L")
    parser.add_argument("klauspost", help="the path of klauspost/reedsolomon's simple-encoder")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    checker = Checker(arguments.hensel, random.Random(arguments.seed))
    cauchy = [(14, 10), (9, 3), (60, 40)]
    vandermonde = [(11, 10), (12, 10), (256, 254), (9, 2), (256, 2), (5, 1)]
    with tempfile.TemporaryDirectory() as root:

        def folder() -> Path:
            return Path(tempfile.mkdtemp(dir=root))

        sizes = [(8, 3, 1), (7, 3, 3 * 4096), (14, 10, 4_000_003), (4, 1, 99), (256, 130, 700_000)]
        for n, k, size in sizes:
            checker.zfec(folder(), n, k, size)
            checker.klauspost(folder(), arguments.klauspost, n, k, size)
        for preset, shapes in [("isa-l", cauchy), ("isa-l-vandermonde", vandermonde)]:
            for n, k in shapes:
                checker.isal(folder(), arguments.isal, preset, n, k)
    counts = f"{len(sizes)} each with zfec and klauspost, {len(cauchy + vandermonde)} with ISA-L"
    print("equal shard files:", counts)


if __name__ == "__main__":
    main()
