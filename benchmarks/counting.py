"""Weights, degrees and solutions."""

import json
import math
import random
import subprocess
import sys

from . import families
from .harness import (
    MOEBIT,
    command,
    duration,
    install,
    measure,
    output,
    peak_mib,
    race,
    ratio,
    scratch,
    table,
)

PEER_SECONDS = 10


def weights() -> str:
    install("dd==0.6.0")
    yardstick = measure("loop", 30)[0]["times"]["loop"]
    rows = []
    with scratch() as folder:
        for name, n, make in families.FAMILIES:
            rng, path = random.Random(1), folder / "f.anf"
            path.write_text(families.text(make(rng), n, rng))
            line = (MOEBIT, "weight", path, "--vars", f"x0..x{n - 1}")
            took = race({"moebit": command(*line)}, rounds=3)["moebit"]
            method = json.loads(output(*line, "--json", "--explain"))["explain"]["method"]
            try:
                peer_line = (sys.executable, "-m", "benchmarks.cudd", path, n)
                peer = duration(float(output(*peer_line, timeout=PEER_SECONDS)))
            except subprocess.TimeoutExpired:
                peer = f"over {PEER_SECONDS} s"
            memory = f"{peak_mib(*line):.0f} MiB"
            rows.append([name, n, method, duration(took), ratio(took / yardstick), memory, peer])
    header = ["Family", "n", "Method", "moebit", "in B", "Memory", "CUDD (dd 0.6.0)"]
    return f"B is {duration(yardstick)}.\n\n{table(header, rows)}\n\n{large_weights(yardstick)}"


def large_weights(yardstick: float) -> str:
    """On one thread, beside a command that reads the same file and does next to nothing."""
    rng, rows = random.Random(1), []
    with scratch() as folder:
        for name, n, terms in (
            ("three-colour cubic", 72, families.three_colour(rng, 24)),
            ("all cubic and quartic terms", 64, families.symmetric(64, (3, 4))),
        ):
            path = folder / "f.anf"
            path.write_text(families.text(terms, n, rng))
            flags = (path, "--vars", f"x0..x{n - 1}", "--threads", 1)
            t = race({job: command(MOEBIT, job, *flags) for job in ("weight", "degree")}, rounds=3)
            explained = json.loads(output(MOEBIT, "weight", *flags, "--json", "--explain"))
            took, reading = t["weight"], t["degree"]
            method = explained["explain"]["method"]
            rows.append(
                [name, n, method, duration(took), ratio(took / yardstick), duration(reading)]
            )
    return table(["On one thread", "n", "Method", "moebit", "in B", "Reading alone"], rows)


def long_cover() -> str:
    rng, n = random.Random(1), 96
    with scratch() as folder:
        path = folder / "f.anf"
        path.write_text(families.text(families.three_colour(rng, n // 3), n, rng))
        line = command(MOEBIT, "weight", path, "--vars", f"x0..x{n - 1}", "--threads", 2, "--force")
        took = race({"": line}, rounds=1)[""]
    return f"A three-colour cubic of {n} variables takes {duration(took)} on two threads."


def degrees() -> str:
    t = measure("degree", 30)[0]["times"]
    rows = [
        [name, duration(t[name]), f"{ratio(t[name] / t[yardstick])} times {label}"]
        for name, yardstick, label in (
            ("random", "read", "one read-only pass"),
            ("cubic", "copy and transform", "a copy plus a transform"),
            ("of degree 8", "copy and transform", "a copy plus a transform"),
        )
    ]
    return table(["Table of 30 variables", "Time", "Beside it"], rows)


def solving() -> str:
    yardstick = measure("loop", 30)[0]["times"]["loop"]
    rows = []
    with scratch() as folder:
        for n, m, degree, flags in (
            (32, 32, 2, ()),
            (36, 36, 2, ()),
            (40, 40, 2, ()),
            (42, 42, 2, ()),
            (44, 88, 2, ()),
            (44, 88, 2, ("--kernel", "avx2")),
            (34, 34, 2, ("--method", "enumeration")),
            (32, 32, 3, ()),
            (32, 32, 4, ()),
        ):
            if "avx2" in flags and "avx512" not in measure("batch", 0)[0]["times"]:
                continue
            rng, path = random.Random(n), folder / "system.anf"
            path.write_text(
                "".join(families.text(families.dense(rng, n, degree), n) for _ in range(m))
            )
            took = race({"": command(MOEBIT, "solve", path, "--threads", 1, *flags)}, 2)[""]
            shown = f"`{' '.join(flags)}`" if flags else ""
            rate = f"2^{n - math.log2(took):.1f}"
            rows.append([n, m, degree, shown, duration(took), ratio(took / yardstick), rate])
    header = ["n", "m", "Degree", "Flags", "Time", "in B", "Candidates a second"]
    return f"B is {duration(yardstick)}.\n\n{table(header, rows)}"
