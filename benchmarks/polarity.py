"""Minimal Reed–Muller forms beside ABC's exorcism."""

import json
import random
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from .counting import PEER_SECONDS
from .harness import (
    MOEBIT,
    command,
    duration,
    measure,
    output,
    peak_mib,
    race,
    ratio,
    scratch,
    table,
)

CLASSES = ("fixed", "kronecker", "pseudo-kronecker")


def written(path: Path, variables: int, outputs: int, value: Callable[[int], int]) -> Path:
    values = [value(point) for point in range(1 << variables)]
    rows = ("".join(str(value >> bit & 1) for value in reversed(values)) for bit in range(outputs))
    path.write_text("".join(row + "\n" for row in rows))
    return path


def exorcism(path: Path) -> str:
    abc = shutil.which("berkeley-abc") or shutil.which("abc")
    if abc is None:
        return "ABC is not installed"
    netlist, result = path.with_suffix(".aig"), path.with_suffix(".esop")
    output(MOEBIT, "anf", path, "-o", netlist)
    line = [abc, "-q", f"&r {netlist}; &exorcism {result}"]
    try:
        took = race({"": lambda: output(*line, timeout=PEER_SECONDS)}, rounds=2)[""]
    except subprocess.TimeoutExpired:
        return f"over {PEER_SECONDS} s"
    if not result.exists():
        return "gives up"
    terms = sum(row[:1] in ("0", "1", "-") for row in result.read_text().splitlines())
    return f"{terms:,} in {duration(took)}"


def against_abc() -> str:
    rng, rows = random.Random(1), []
    functions: list[tuple[str, int, int, Callable[[int], int]]] = [
        ("rd84, the number of ones", 8, 4, int.bit_count),
        ("9sym, three to six ones", 9, 1, lambda x: 3 <= x.bit_count() <= 6),
        ("a 6-bit adder", 12, 7, lambda x: x % 64 + x // 64),
        ("a 5-bit multiplier", 10, 10, lambda x: (x % 32) * (x // 32)),
        ("random", 12, 1, lambda _: rng.getrandbits(1)),
        ("random", 16, 1, lambda _: rng.getrandbits(1)),
    ]
    with scratch() as folder:
        for index, (name, variables, outputs, value) in enumerate(functions):
            path, cells = written(folder / f"{index}.truth", variables, outputs, value), []
            for kind in CLASSES:
                line = (MOEBIT, "minimize", path, "--class", kind, "--threads", 1)
                terms = json.loads(output(*line, "--json"))["terms"]
                cells.append(f"{terms:,} in {duration(race({'': command(*line)}, rounds=2)[''])}")
            rows.append([name, variables, *cells, exorcism(path)])
        large = written(folder / "large.truth", 20, 1, lambda _: rng.getrandbits(1))
        words = (MOEBIT, "minimize", large, "--threads", 1)
        took, memory = race({"": command(*words)}, rounds=3)[""], peak_mib(*words)
    yardstick = measure("loop", 30)[0]["times"]["loop"]
    return (
        table(["Function", "n", *CLASSES, "ABC's `&exorcism`"], rows)
        + f"\n\nThe least fixed form of a random function of 20 variables takes {duration(took)}, "
        f"which is {ratio(took / yardstick)} B, and {memory:.0f} MiB."
    )
