"""Reading large inputs, and tables that are larger than the memory budget."""

import filecmp
import random
from collections.abc import Callable

from . import families
from .harness import MOEBIT, command, duration, peak_mib, race, ratio, scratch, table


def terms(rng: random.Random, n: int, degree: int, megabytes: int) -> str:
    count = megabytes * 10**6 // (degree * (len(str(n)) + 2) + 2)
    return families.text((rng.choices(range(n), k=degree) for _ in range(count)), n)


def clauses(rng: random.Random, megabytes: int) -> str:
    literals = [str(sign * index) for index in range(1, 1000) for sign in (1, -1)]
    lines = [" ".join(rng.choices(literals, k=3)) + " 0\n" for _ in range(66_000)] * megabytes
    return f"p cnf 999 {len(lines)}\n" + "".join(lines)


def reading() -> str:
    rng = random.Random(1)
    makers: list[tuple[str, Callable[[int], str], tuple[str, ...]]] = [
        ("terms of degree 10 in 64 variables", lambda size: terms(rng, 64, 10, size), ("degree",)),
        ("cubic terms in 5,000 variables", lambda size: terms(rng, 5000, 3, size), ("degree",)),
        ("CNF", lambda size: clauses(rng, size), ("eval", "--at", "0" * 999)),
    ]
    rows = []
    with scratch() as folder:
        for name, make, words in makers:
            cells = [name]
            for megabytes in (10, 100):
                size = (folder / "input").write_text(make(megabytes)) / 1e6
                line = (MOEBIT, *words, folder / "input", "--threads", 1)
                took = race({"": command(*line)}, rounds=3)[""]
                cells.append(f"{size / took:.0f} MB/s, {peak_mib(*line):.0f} MiB")
            rows.append(cells)
    return table(["Input", "10 MB", "100 MB"], rows)


def larger_than_memory() -> str:
    with scratch() as folder:
        source, small, whole = (folder / f"{name}.bin" for name in ("t", "small", "whole"))
        with source.open("wb") as file:
            file.writelines(random.Random(seed).randbytes(1 << 24) for seed in range(64))
        limited = ("bash", "-c", 'ulimit -d 262144; exec "$@"', "-", MOEBIT)
        line = (*limited, "transform", source, "-o", small, "--memory", "64M")
        copy = command("dd", f"if={source}", f"of={whole}", "bs=1M")
        t = race({"dd": copy, "moebit": command(*line)}, rounds=3)
        command(MOEBIT, "anf", source, "-o", whole)()
        assert filecmp.cmp(small, whole, shallow=False)
        return (
            f"A 1 GiB table with `--memory 64M`, under `ulimit -d` of 256 MiB, takes "
            f"{duration(t['moebit'])}: {ratio(t['moebit'] / t['dd'])} times `dd bs=1M`. It gives "
            "the same bytes as in memory."
        )
