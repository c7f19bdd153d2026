"""Cubes of Trivium: sums beside hand-written C, exact superpolys, and what a minute reaches."""

import json
import random
import runpy
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from .harness import MOEBIT, ROOT, command, duration, measure, output, race, ratio, scratch, table
from .python import package

# Rounds, cube and superpoly, from Dinur and Shamir (Eurocrypt 2009).
SMALL = [
    (675, "2,13,20,24,37,42,43,46,53,55,57,67", "k0 + k9 + k50 + 1"),
    (673, "2,12,17,25,37,39,46,48,54,56,65,78", "k0 + k24 + 1"),
    (674, "3,14,21,25,38,43,44,47,54,56,58,68", "k1 + k10 + k51 + 1"),
    (672, "3,13,18,26,38,40,47,49,55,57,66,79", "k1 + k25 + 1"),
    (678, "0,5,7,18,21,32,38,43,59,67,73,78", "k2 + k34 + k62 + 1"),
    (677, "1,6,8,19,22,33,39,44,60,68,74,79", "k3 + k35 + k63 + 1"),
    (675, "11,18,20,33,45,47,53,60,61,63,69,78", "k4"),
    (677, "5,14,16,18,27,31,37,43,48,55,63,78", "k5"),
    (675, "1,3,6,7,12,18,22,38,47,58,67,74", "k7"),
    (676, "1,12,19,23,36,41,42,45,52,54,56,66", "k8 + k49 + k68 + 1"),
    (684, "0,4,9,11,22,24,27,29,44,46,51,76", "k11"),
    (673, "0,5,8,11,13,21,22,26,36,38,53,79", "k12"),
    (673, "0,5,8,11,13,22,26,36,37,38,53,79", "k13"),
    (672, "2,5,7,10,14,24,27,39,49,56,57,61", "k14 + 1"),
    (685, "0,2,9,11,13,37,44,47,49,68,74,78", "k15"),
]
# From Ye and Tian (Asiacrypt 2021): after 805 rounds its superpoly is k58.
LARGE = "0,2,4,6,8,10,13,15,17,19,21,23,25,27,28,29,32,34,36,38,39,41,43,45,47,48,53,69,71,75,79"
MINUTE = 60


def trivium(rounds: int, folder: Path) -> Path:
    moebit, path = package(), folder / f"trivium{rounds}.aig"
    cipher = runpy.run_path(str(ROOT / "examples" / "ciphers" / "trivium.py"))["trivium"]
    moebit.dump(moebit.trace(partial(cipher, rounds=rounds), k=80, v=80), path)
    return path


def cube(path: Path, indices: Sequence[str]) -> list[object]:
    over = ",".join(f"v{index}" for index in indices)
    return [MOEBIT, "cube", path, "--set", "v0..v79=0", "--over", over]


def known_key(folder: Path) -> str:
    program, path, rng = folder / "trivium", trivium(805, folder), random.Random(1)
    output("gcc", "-O3", "-march=native", Path(__file__).with_name("trivium.c"), "-o", program)

    def rivals(size: int) -> tuple[list[object], list[object]]:
        key, indices = f"{rng.getrandbits(80):080b}", LARGE.split(",")[:size]
        return [*cube(path, indices), "--set", f"k0..k79={key}"], [program, 805, key, *indices]

    # A sum is one bit, so one comparison would prove little.
    for ours, theirs in map(rivals, [14] * 30 + [28]):
        assert output(*ours) == output(*theirs)
    one, two = (command(*ours, "--threads", threads) for threads in (1, 2))
    t = race({"one": one, "two": two, "C": command(*theirs)}, rounds=3)
    row = ["A cube of 28 after 805 rounds, key known", duration(t["one"]), duration(t["C"])]
    row += [ratio(t["C"] / t["one"]), ratio(t["one"] / t["two"])]
    return table(["Job", "moebit", "C", "Times faster", "Gain of two threads"], [row])


def free_key(folder: Path) -> str:
    yardstick, times = measure("loop", 30)[0]["times"]["loop"], []
    for rounds, indices, superpoly in SMALL:
        line = cube(trivium(rounds, folder), indices.split(","))
        assert output(*line).splitlines()[-1] == superpoly
        times.append(race({"": command(*line)}, rounds=3)[""])
    median, worst = statistics.median(times), max(times)
    return (
        f"The exact superpolys of {len(times)} published cubes of 12, with all 80 key bits free, "
        f"take {duration(median)} in the median and {duration(worst)} at most: "
        f"{ratio(median / yardstick)} and {ratio(worst / yardstick)} B, "
        f"where B is {duration(yardstick)}."
    )


def against_baselines() -> str:
    with scratch() as folder:
        return f"{known_key(folder)}\n\n{free_key(folder)}"


def climb(
    steps: Iterable[tuple[str, list[object]]], describe: Callable[[dict[str, object]], str]
) -> list[str]:
    """The last step with an exact result, where all steps share one minute."""
    left, best = float(MINUTE), ["not reached", "", ""]
    for name, line in steps:
        words = [*map(str, line), "--json", "--time-limit", str(left)]
        start = time.perf_counter()
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        took = time.perf_counter() - start
        assert done.returncode in (0, 3), done.stderr
        left -= took
        if left <= 0 or done.returncode == 3 or not (found := json.loads(done.stdout))["exact"]:
            break
        best = [name, describe(found), duration(took)]
    return best


def degree_found(found: dict[str, object]) -> str:
    return f"degree {found['degree']}"


def superpoly_found(found: dict[str, object]) -> str:
    text = str(found["superpoly"])
    return f"`{text}`" if len(text) < 30 else f"{text.count('+') + 1:,} terms"


def reach() -> str:
    with scratch() as folder:

        def degrees(*flags: str) -> list[str]:
            steps = (
                (f"{rounds} rounds", [MOEBIT, "degree", trivium(rounds, folder), *flags])
                for rounds in range(200, 1152, 10)
            )
            return climb(steps, degree_found)

        def superpolys(sizes: Iterable[int]) -> list[str]:
            # On the line from the published cubes of 12 at 672 rounds to that of 31 at 805.
            steps = (
                (f"{size} variables, {rounds} rounds", cube(trivium(rounds, folder), indices))
                for size in sizes
                for rounds, indices in [(672 + 7 * (size - 12), LARGE.split(",")[:size])]
            )
            return climb(steps, superpoly_found)

        rows = [
            ["Exact degree in the IV", *degrees("--over", "v0..v79")],
            ["Exact degree in key and IV", *degrees()],
            ["Exact superpoly", *superpolys(range(6, 31))],
            ["Exact superpoly of the published cube of 31", *superpolys([31])],
        ]
    return table(["Job", "Furthest", "Result", "Time of that step"], rows)
