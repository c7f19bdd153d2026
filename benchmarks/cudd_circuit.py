"""The peer for a circuit's weights: prints its seconds, and then each output's count of models."""

import sys
import time
from pathlib import Path

from dd import cudd

from . import netlists


def main() -> None:
    graph = netlists.read(Path(sys.argv[1]))
    manager = cudd.BDD()
    start = time.perf_counter()
    names = [f"x{index}" for index in range(graph.inputs)]
    manager.declare(*names)
    nodes = [manager.false, *map(manager.var, names)]

    def function(wire: int) -> cudd.Function:
        return ~nodes[wire >> 1] if wire & 1 else nodes[wire >> 1]

    for a, b in graph.gates:
        nodes.append(function(a) & function(b))
    counts = [manager.count(function(wire), graph.inputs) for wire in graph.outputs]
    print(time.perf_counter() - start, *counts)


main()
