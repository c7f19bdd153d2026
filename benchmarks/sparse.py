"""Sparse systems from ciphers, against CryptoMiniSat on the plain translation."""

import random
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean

from .harness import MOEBIT, ROOT, duration, install, ratio, scratch, table

Polynomial = frozenset[frozenset[int]]
ZERO: Polynomial = frozenset()
ONE: Polynomial = frozenset([frozenset()])
SEEDS = (1, 2, 3)
CUT_OFF = 10.0


def times(a: Polynomial, b: Polynomial) -> Polynomial:
    product = ZERO
    for term in a:
        for other in b:
            product ^= {term | other}
    return product


def constant(bit: int) -> Polynomial:
    return ONE if bit else ZERO


class System:
    """Equations, and the values of a planted zero."""

    def __init__(self) -> None:
        self.equations: list[Polynomial] = []
        self.values: list[int] = []

    def unknown(self, value: int) -> Polynomial:
        self.values.append(value)
        return frozenset([frozenset([len(self.values) - 1])])

    def value(self, f: Polynomial) -> int:
        return sum(all(self.values[index] for index in term) for term in f) % 2

    def named(self, f: Polynomial) -> Polynomial:
        variable = self.unknown(self.value(f))
        self.equations.append(f ^ variable)
        return variable

    def reveal(self, f: Polynomial) -> None:
        self.equations.append(f ^ constant(self.value(f)))

    def text(self) -> str:
        lines = [f"# vars x0..x{len(self.values) - 1}"]
        for f in self.equations:
            terms = ("*".join(f"x{i}" for i in term) or "1" for term in sorted(map(sorted, f)))
            lines.append(" + ".join(terms))
        return "\n".join(lines) + "\n"


def simon(rng: random.Random, rounds: int, pairs: int, close: bool = False) -> System:
    """Simon32/64 (ePrint 2013/404). Close plaintexts differ from the first in one bit."""
    system = System()
    keys = [[system.unknown(rng.getrandbits(1)) for _ in range(16)] for _ in range(4)]
    for z in "11111010001001010110"[: rounds - 4]:
        mixed = [keys[-1][(i + 3) % 16] ^ keys[-3][i] for i in range(16)]
        added = 0xFFFC ^ int(z)
        keys.append(
            [keys[-4][i] ^ mixed[i] ^ mixed[i - 15] ^ constant(added >> i & 1) for i in range(16)]
        )
    first = rng.getrandbits(32)
    flips = [0, *(1 << bit for bit in rng.sample(range(32), pairs - 1))]
    for flip in flips:
        block = first ^ flip if close else rng.getrandbits(32)
        x, y = ([constant(block >> half + i & 1) for i in range(16)] for half in (16, 0))
        for number, key in enumerate(keys):
            new = [y[i] ^ times(x[i - 1], x[i - 8]) ^ x[i - 2] ^ key[i] for i in range(16)]
            x, y = [system.named(f) for f in new] if number else new, x
        for f in x + y:
            system.reveal(f)
    return system


def bivium(rng: random.Random, unknown: int) -> System:
    """Bivium-B (Raddum, 2006) with 200 bits of key stream, and the last state bits given."""
    system = System()
    s = [system.unknown(rng.getrandbits(1)) for _ in range(177)]
    for f in s[unknown:]:
        system.reveal(f)
    for _ in range(200):
        a, b = s[65] ^ s[92], s[161] ^ s[176]
        system.reveal(a ^ b)
        b = system.named(b ^ times(s[174], s[175]) ^ s[68])
        a = system.named(a ^ times(s[90], s[91]) ^ s[170])
        s = [b, *s[:92], a, *s[93:176]]
    return system


SHAPES: dict[str, Callable[[random.Random], System]] = {
    "Simon, 7 rounds, 8 pairs": partial(simon, rounds=7, pairs=8),
    "Simon, 8 rounds, 8 pairs": partial(simon, rounds=8, pairs=8),
    "Simon, 8 rounds, 6 close": partial(simon, rounds=8, pairs=6, close=True),
    "Simon, 9 rounds, 7 close": partial(simon, rounds=9, pairs=7, close=True),
    "Simon, 10 rounds, 8 close": partial(simon, rounds=10, pairs=8, close=True),
    "Bivium, 136 unknown": partial(bivium, unknown=136),
}


def plain(shape: str, seed: int) -> None:
    """Prints the seconds that the peer's search takes, with a variable for each monomial."""
    import pycryptosat

    system, solver = SHAPES[shape](random.Random(seed)), pycryptosat.Solver(threads=1)
    numbers = {frozenset([index]): index + 1 for index in range(len(system.values))}
    for f in system.equations:
        terms = sorted(f - ONE, key=sorted)
        for term in terms:
            if term not in numbers:
                product = numbers[term] = len(numbers) + 1
                solver.add_clauses([[-product, index + 1] for index in term])
                solver.add_clause([product, *(-index - 1 for index in term)])
        solver.add_xor_clause([numbers[term] for term in terms], f >= ONE)
    start = time.perf_counter()
    found, _ = solver.solve(time_limit=CUT_OFF)
    assert found is not False
    print(min(time.perf_counter() - start, CUT_OFF) if found else CUT_OFF)


def theirs(shape: str, seed: int) -> float:
    line = [sys.executable, "-m", __name__, shape, str(seed)]
    try:
        return float(subprocess.check_output(line, cwd=ROOT, timeout=CUT_OFF + 1))
    except subprocess.TimeoutExpired:
        return CUT_OFF


def ours(system: System) -> float:
    with scratch() as folder:
        (folder / "system.anf").write_text(system.text(), encoding="utf-8")
        line = [str(MOEBIT), "solve", str(folder / "system.anf"), "--limit", "1", "--threads", "1"]
        start = time.perf_counter()
        try:
            zero = subprocess.check_output(line, text=True, timeout=CUT_OFF)
        except subprocess.TimeoutExpired:
            return CUT_OFF
        took = time.perf_counter() - start
    system.values = [int(bit) for bit in zero.strip()]
    assert not any(map(system.value, system.equations))
    return took


def against_cryptominisat() -> str:
    if not shutil.which("cryptominisat5"):
        sys.exit("this section needs the program cryptominisat5")
    install("pycryptosat")
    rows, ratios = [], []
    for shape, make in SHAPES.items():
        pairs = [(ours(make(random.Random(seed))), theirs(shape, seed)) for seed in SEEDS]
        gains = [peer / own for own, peer in pairs]
        ratios += gains
        cells = (
            ", ".join(duration(took) if took < CUT_OFF else "cut off" for took in side)
            for side in zip(*pairs, strict=True)
        )
        rows.append([shape, *cells, ", ".join(map(ratio, gains))])
    rows.append(["Geometric mean", "", "", ratio(geometric_mean(ratios))])
    return table(["System", "moebit", "CryptoMiniSat", "Times as fast"], rows)


if __name__ == "__main__":
    plain(sys.argv[1], int(sys.argv[2]))
