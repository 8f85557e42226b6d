"""Check that hensel and other secret-sharing tools each recover what the other has shared.

Run it with `cargo xtask cross-check`. It needs ssss, gfshare and node on the PATH, and secrets.js
on the NODE_PATH.
"""

import argparse
import json
import random
import struct
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from Crypto.Protocol.SecretSharing import Shamir

# MP-SPDZ's default prime, and others of one, three and four limbs.
PRIMES = [0x800000000000000000000000001B8001, 2**61 - 1, 2**130 - 5, 2**255 - 19]


def run(command: str, given: bytes = b"", folder: Path | None = None) -> bytes:
    """The output of a command that must succeed. ssss-combine writes its secret as an error."""
    done = subprocess.run(
        command.split(), input=given, cwd=folder, capture_output=True, check=False
    )
    if done.returncode:
        sys.exit(f"{command} failed: {done.stderr.decode()}")
    return done.stdout or done.stderr


def secrets_js(call: str, *arguments: object) -> Any:
    script = f"require('secrets.js-grempe').{call}(...{json.dumps(arguments)})"
    return json.loads(subprocess.check_output(["node", "-p", f"JSON.stringify({script})"]))


class Checker:
    def __init__(self, hensel: str, rng: random.Random) -> None:
        self.hensel = hensel
        self.rng = rng
        self.passed: Counter[str] = Counter()

    def expect(self, tool: str, what: str, ours: object, theirs: object) -> None:
        if ours != theirs:
            sys.exit(f"{what} differs\nhensel: {ours}\n{tool}: {theirs}")
        self.passed[tool] += 1

    def recover(self, flags: str, given: bytes = b"", folder: Path | None = None) -> Any:
        [entry] = json.loads(run(f"{self.hensel} recover {flags}", given, folder))["list"]
        return entry

    def rows(self, tool: str, flags: str, secret: bytes, rows: list[str]) -> list[str]:
        """Recovers through one mistyped row and writes it anew. Returns hensel's own rows."""
        liar = self.rng.randrange(len(rows))
        typed = list(rows)
        typed[liar] = rows[liar][:-1] + ("1" if rows[liar].endswith("0") else "0")
        text = "\n".join(typed).encode()
        entry = self.recover(flags, text)
        self.expect(tool, flags, (entry["hex"], entry["liars"]), (secret.hex(), [liar + 1]))
        again = run(f"{self.hensel} recover {flags} --reissue {liar + 1} --format text", text)
        self.expect(tool, f"{flags} --reissue", again.decode().strip(), rows[liar])
        share = f"{self.hensel} share {flags} -n {len(rows)} --input bytes --format text"
        return run(share, secret).decode().split()

    def ssss(self, size: int, diffusion: bool) -> None:
        secret = self.rng.randbytes(size)
        k = self.rng.randrange(2, 6)
        theirs = f"-t {k} -x -Q" + ("" if diffusion else " -D")
        token = self.rng.choice(["", "-w vault"])
        rows = run(f"ssss-split {theirs} -n 11 {token}", secret.hex().encode()).decode().split()
        flags = f"--preset ssss -k {k}" + ("" if diffusion else " --no-diffusion")
        ours = self.rng.sample(self.rows("ssss", flags, secret, rows), k)
        combined = run(f"ssss-combine {theirs}", "\n".join(ours).encode())
        self.expect("ssss", flags, secret.hex(), combined.decode().strip())

    def secrets_js(self, size: int) -> None:
        secret = bytes(size % 2) + self.rng.randbytes(size)
        rows = secrets_js("share", secret.hex(), 20, 4)
        ours = self.rows("secrets.js", "--preset secrets.js -k 4", secret, rows)
        combined = secrets_js("combine", self.rng.sample(ours, 4))
        self.expect("secrets.js", f"{size} bytes", secret.hex(), combined)

    def pycryptodome(self, size: int, like_ssss: bool) -> None:
        secret = self.rng.randbytes(size)
        rows = [f"{x}-{y.hex()}" for x, y in Shamir.split(3, 9, secret, like_ssss)]
        own = f"pycryptodome --ring GF(2^{8 * size})"
        flags = f"-k 3 --preset {'ssss --no-diffusion' if like_ssss else own}"
        ours = self.rng.sample(self.rows("pycryptodome", flags, secret, rows), 3)
        pairs = [(int(x), bytes.fromhex(y)) for x, y in (row.split("-") for row in ours)]
        self.expect("pycryptodome", flags, secret, Shamir.combine(pairs, like_ssss))

    def gfshare(self, size: int, folder: Path) -> None:
        secret = self.rng.randbytes(size)
        (folder / "secret").write_bytes(secret)
        run("gfsplit -m 6 -n 3 secret theirs", folder=folder)
        names = sorted(path.name for path in folder.glob("theirs.*"))
        right = (folder / names[0]).read_bytes()
        (folder / names[0]).write_bytes(bytes([right[0] ^ 1]) + right[1:])
        flags = f"--preset gfshare -k 3 {' '.join(names)}"
        entry = self.recover(flags, folder=folder)
        self.expect("gfshare", flags, (entry["hex"], entry["labels"]), (secret.hex(), names[:1]))
        x = names[0].split(".")[1]
        run(f"{self.hensel} recover {flags} --reissue {int(x)} -o new", folder=folder)
        self.expect("gfshare", "--reissue", (folder / f"new.{x}").read_bytes(), right)
        share = "share --preset gfshare -n 5 -k 3 --input bytes secret -o ours"
        run(f"{self.hensel} {share}", folder=folder)
        run("gfcombine -o back ours.005 ours.002 ours.003", folder=folder)
        self.expect("gfshare", share, secret, (folder / "back").read_bytes())

    def mp_spdz(self, prime: int, folder: Path) -> None:
        """MP-SPDZ is no package, so this lays its files out from plain integers."""
        width = 8 * -(-prime.bit_length() // 64)
        digits = prime.to_bytes(-(-prime.bit_length() // 8))
        header = b"Shamir gfp" + struct.pack("<BI", 0, len(digits)) + digits + struct.pack("<I", 1)
        lines = [(self.rng.randrange(prime), self.rng.randrange(prime)) for _ in range(3)]
        files = {}
        for player in range(4):
            values = [(a + b * (player + 1)) * 256**width % prime for a, b in lines]
            content = b"".join(value.to_bytes(width, "little") for value in values)
            files[f"Transactions-P{player}.data"] = (
                struct.pack("<Q", len(header)) + header + content
            )
        *present, lost = files
        for name in present:
            (folder / name).write_bytes(files[name])
        flags = f"--preset mp-spdz -k 2 {' '.join(present)}"
        entry = self.recover(flags, folder=folder)
        self.expect("MP-SPDZ's layout", flags, entry["secrets"], [a for a, _ in lines])
        run(f"{self.hensel} recover {flags} --reissue 4 -o .", folder=folder)
        self.expect("MP-SPDZ's layout", lost, (folder / lost).read_bytes(), files[lost])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hensel", type=Path, help="the path of the hensel binary")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    checker = Checker(str(arguments.hensel.resolve()), random.Random(arguments.seed))
    for size in range(1, 65):
        checker.ssss(size, diffusion=True)
    for size in (1, 8, 33):
        checker.ssss(size, diffusion=False)
    for size in (1, 14, 15, 16, 100):
        checker.secrets_js(size)
    for size in (16, 32):
        checker.pycryptodome(size, like_ssss=False)
        checker.pycryptodome(size, like_ssss=True)
    for size in (1, 20, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            checker.gfshare(size, Path(folder))
    for prime in PRIMES:
        with tempfile.TemporaryDirectory() as folder:
            checker.mp_spdz(prime, Path(folder))
    print("equal answers:", ", ".join(f"{n} with {name}" for name, n in checker.passed.items()))


if __name__ == "__main__":
    main()
