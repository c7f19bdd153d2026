"""The dense transform, in memory and as a whole command."""

import random

from . import families
from .harness import (
    MOEBIT,
    command,
    duration,
    figure,
    measure,
    peak_mib,
    race,
    ratio,
    scratch,
    table,
)

SIZES = (8, 12, 16, 20, 24, 28, 30)
KERNELS = ("avx512", "avx2", "neon", "portable")
LABELS = {
    "call": "moebit, `transform_in_place`",
    **{kernel: f"moebit, {kernel}" for kernel in KERNELS},
    "tuned loop": "tuned loop",
    "fast-boolean-anf-transform": "fast-boolean-anf-transform 0.0.3",
    "boolean_function": "boolean_function 0.1.2",
}


def one_thread() -> str:
    times = [row["times"] for row in measure("dense", *SIZES)]
    kernels = [kernel for kernel in KERNELS if kernel in times[0]]
    rows = [["hand-written loop, time", *(duration(t["loop"]) for t in times)]]
    rows.append(["moebit, time", *(duration(t["call"]) for t in times)])
    for name in (name for name in LABELS if name in times[0]):
        cells = (ratio(t["loop"] / t[name]) if name in t else "too slow" for t in times)
        rows.append([LABELS[name], *cells])
    with figure("dense", 1, (7, 2.6)) as axes:
        for position, kernel in enumerate(kernels):
            width = 0.8 / len(kernels)
            places = [index - 0.4 + (position + 0.5) * width for index in range(len(SIZES))]
            bars = axes.bar(places, [t["loop"] / t[kernel] for t in times], width, label=kernel)
            axes.bar_label(bars, fmt="%.1f", fontsize=8)
        axes.axhline(1, color="black", linewidth=0.8)
        axes.set_xticks(range(len(SIZES)), [f"n = {n}" for n in SIZES])
        axes.set_title(
            "Möbius transform, one thread: times faster than the hand-written loop", fontsize=10
        )
        axes.margins(y=0.3)
        axes.legend(ncols=3, frameon=False, loc="upper left")
        axes.spines[["top", "right"]].set_visible(False)
    return table(["n", *SIZES], rows)


def against_sweeps() -> str:
    rows = []
    for row in measure("threads", 30, 33):
        t = row["times"]
        gains = (ratio(t[f"{name} 1"] / t[f"{name} 2"]) for name in ("moebit", "sweep"))
        rows.append(
            [f"n = {row['n']}", duration(t["sweep 1"]), ratio(t["moebit 1"] / t["sweep 1"]), *gains]
        )
    t = measure("batch", 8)[0]["times"]
    for kernel in (kernel for kernel in KERNELS if kernel in t):
        job = f"a million functions of 8 variables, {kernel}"
        rows.append([job, duration(t["sweep"]), ratio(t[kernel] / t["sweep"]), "", ""])
    header = ["Job", "One sweep", "moebit, in sweeps", "Gain of two threads", "The same for sweeps"]
    return table(header, rows)


def whole_commands() -> str:
    rng = random.Random(1)
    with scratch() as folder:
        for n in (16, 20, 30):
            (folder / f"{n}.bin").write_bytes(rng.randbytes(1 << n - 3))
        (folder / "cubic.anf").write_text(families.text(families.dense(rng, 30, 3), 30))
        (folder / "box.txt").write_text(" ".join(map(str, rng.sample(range(4096), 4096))))
        lines = {
            "transform 30.bin -o a.bin": "128 MiB",
            "table cubic.anf -o t.bin": "a dense cubic, n = 30",
            "anf 20.bin -o a.anf": "half a million terms",
            "analyze 16.bin": "all criteria of a random function, n = 16",
            "sbox box.txt": "all criteria of a random 12-bit permutation",
        }
        calls = {
            line: (MOEBIT, *(folder / word if "." in word else word for word in line.split()))
            for line in lines
        }
        copy = command("dd", f"if={folder / '30.bin'}", f"of={folder / 'copy'}", "bs=1M")
        t = race({"dd": copy, **{line: command(*calls[line]) for line in lines}}, rounds=9)
        rows = [
            [
                f"`{line}`",
                what,
                duration(t[line]),
                ratio(t[line] / t["dd"]) if "-o" in line and line.endswith(".bin") else "",
                f"{peak_mib(*calls[line]):.0f} MiB",
            ]
            for line, what in lines.items()
        ]
    return table(["Command", "Input", "Time", "In `dd bs=1M` of 128 MiB", "Memory"], rows)
