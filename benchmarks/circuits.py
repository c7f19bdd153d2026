"""Circuits: evaluation beside the same gates in C, and decision diagrams beside CUDD."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

from . import netlists
from .counting import PEER_SECONDS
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

PROGRAM = """\
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#if defined __AVX512F__
#define LANE_BITS 9
#elif defined __AVX2__
#define LANE_BITS 8
#else
#define LANE_BITS 7
#endif
#define WORDS (1 << (LANE_BITS - 6))
#define STEPS (1ull << (INPUTS - LANE_BITS))
typedef uint64_t V __attribute__((vector_size(8 * WORDS)));
#define INPUT(i) ((i) < LANE_BITS ? lanes[(i) % LANE_BITS] : n0 - (step << LANE_BITS >> (i) & 1))
#ifdef TABLES
#define OUTPUT(i, v) tables[(i) * STEPS + step] = (v);
#else
#define OUTPUT(i, v) for (int w = 0; w < WORDS; w++) counts[i][w] += __builtin_popcountll((v)[w]);
#endif

int main(void) {
    const V n0 = {0};
    V lanes[LANE_BITS] = {0};
    for (int i = 0; i < LANE_BITS; i++)
        for (int k = 0; k < 64 * WORDS; k++) lanes[i][k / 64] |= (uint64_t)(k >> i & 1) << k % 64;
#ifdef TABLES
    V *tables = aligned_alloc(sizeof(V), OUTPUTS * STEPS * sizeof(V));
#else
    static uint64_t counts[OUTPUTS][WORDS];
#endif
    for (uint64_t step = 0; step < STEPS; step++) {
GATES
    }
#ifdef TABLES
    return fwrite(tables, STEPS * sizeof(V), OUTPUTS, stdout) != OUTPUTS;
#else
    for (int i = 0; i < OUTPUTS; i++) {
        unsigned long long count = 0;
        for (int w = 0; w < WORDS; w++) count += counts[i][w];
        printf("%llu\\n", count);
    }
#endif
}
"""


def compiled(path: Path, folder: Path, *flags: str) -> Path:
    """The file's gates as a program that prints their weights, or with -DTABLES stores tables."""

    def value(wire: int) -> str:
        return f"{'~' * (wire & 1)}n{wire >> 1}"

    graph = netlists.read(path)
    lines = [f"V n{index + 1} = INPUT({index});" for index in range(graph.inputs)]
    for node, (a, b) in enumerate(graph.gates, graph.inputs + 1):
        lines.append(f"V n{node} = {value(a)} & {value(b)};")
    lines += [f"OUTPUT({index}, {value(wire)})" for index, wire in enumerate(graph.outputs)]
    source, program = folder / f"{path.stem}.c", folder / path.stem
    source.write_text(PROGRAM.replace("GATES", "\n".join(lines)))
    sizes = (f"-DINPUTS={graph.inputs}", f"-DOUTPUTS={len(graph.outputs)}")
    output("gcc", "-O3", "-march=native", *sizes, *flags, source, "-o", program)
    return program


def evaluation(to_count: Path, to_tabulate: Path, folder: Path) -> str:
    weight = (MOEBIT, "weight", to_count), (compiled(to_count, folder),)
    tables = (
        (MOEBIT, "table", to_tabulate, "--to", "hex"),
        (compiled(to_tabulate, folder, "-DTABLES"),),
    )
    assert output(*weight[0]) == output(*weight[1])
    numbers = (line for line in output(*tables[0]).splitlines() if not line.startswith("#"))
    ours = b"".join(bytes.fromhex(number.removeprefix("0x"))[::-1] for number in numbers)
    assert ours == subprocess.run(tables[1], capture_output=True, check=True).stdout
    rows = []
    for line, peer in (weight, tables):
        graph = netlists.read(line[2])
        one, two = (command(*line, "--threads", threads) for threads in (1, 2))
        t = race({"one": one, "two": two, "C": command(*peer)})
        size = f"{graph.inputs}, {len(graph.gates):,}, {len(graph.outputs)}"
        times = [duration(t["one"]), duration(t["C"])]
        gains = [ratio(t["C"] / t["one"]), ratio(t["one"] / t["two"])]
        rows.append([f"`{line[1]}` of {line[2].stem}", size, *times, *gains])
    header = ["Job", "Inputs, ANDs, outputs", "moebit", "C", "Times faster", "Gain of two threads"]
    return table(header, rows)


def memory(sizes: tuple[int, int], folder: Path) -> str:
    paths = (netlists.multiplier(bits).write(folder / "memory.aag") for bits in sizes)
    small, large = (peak_mib(MOEBIT, "weight", path) for path in paths)
    return (
        f"The weights of a multiplier take {small:.0f} MiB at {2 * sizes[0]} inputs, and "
        f"{large:.0f} MiB at {2 * sizes[1]}."
    )


def diagrams(paths: list[Path], yardstick: float) -> str:
    rows = []
    for path in paths:
        line = (MOEBIT, "weight", path)
        took = race({"": command(*line)})[""]
        results = [json.loads(text) for text in output(*line, "--json", "--explain").splitlines()]
        methods = ", ".join(sorted({result["explain"]["method"] for result in results}))
        try:
            peer_line = (sys.executable, "-m", "benchmarks.cudd_circuit", path)
            seconds, *counts = map(float, output(*peer_line, timeout=PEER_SECONDS).split())
            pairs = zip(results, counts, strict=True)
            assert all(math.isclose(int(result["weight"]), count) for result, count in pairs)
            peer = duration(seconds)
        except subprocess.TimeoutExpired:
            peer = f"over {PEER_SECONDS} s"
        times = [duration(took), ratio(took / yardstick), peer]
        rows.append([path.stem, results[0]["variables"], methods, *times])
    header = ["Weights of", "n", "Method", "moebit", "in B", "CUDD (dd 0.6.0)"]
    return f"B is {duration(yardstick)}.\n\n{table(header, rows)}"


def against_peers() -> str:
    install("dd==0.6.0")
    with scratch() as folder:
        if published := os.environ.get("MOEBIT_CIRCUITS"):
            paths = [Path(published) / f"{name}.aig" for name in ("c6288", "sin", "c432")]
        else:
            paths = [
                netlists.multiplier(16).write(folder / "multiplier16.aag"),
                netlists.parabola(24).write(folder / "parabola24.aag"),
                netlists.priority(9).write(folder / "priority36.aag"),
            ]
        to_count, to_tabulate, control = paths
        adder = netlists.adder(64, slice(64)).write(folder / "adder64.aag")
        carry = netlists.adder(100, slice(100, None)).write(folder / "carry100.aag")
        parts = [
            evaluation(to_count, to_tabulate, folder),
            memory((15, 18), folder),
            diagrams([control, adder, carry], measure("loop", 30)[0]["times"]["loop"]),
        ]
    return "\n\n".join(parts)
