"""The peer for weights: builds a decision diagram of a polynomial file, and counts its models."""

import sys
import time
from pathlib import Path

from dd import cudd

start = time.perf_counter()
count = int(sys.argv[2])
manager = cudd.BDD()
manager.declare(*(f"x{index}" for index in range(count)))
function = manager.false
for term in Path(sys.argv[1]).read_text().strip().split(" + "):
    cube = manager.true if term == "1" else manager.cube(dict.fromkeys(term.split("*"), True))
    function = manager.apply("xor", function, cube)
manager.count(function)
print(time.perf_counter() - start)
