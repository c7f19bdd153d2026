"""An S-box as clauses, in SageMath's order."""

import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ._function import ArgumentError

if TYPE_CHECKING:
    from ._sbox import SBox


def _numbers(given: Sequence[int] | None, default: range, name: str) -> list[int]:
    numbers = list(map(operator.index, default if given is None else given))
    if len(numbers) != len(default):
        raise ArgumentError(f"{name} has {len(numbers)} numbers for {len(default)} bits")
    if 0 in numbers:
        raise ValueError(f"{name} has a 0, which cannot be negated: variables count from 1")
    return numbers


def cnf(
    sbox: "SBox", xi: Sequence[int] | None, yi: Sequence[int] | None, format: str | None
) -> list[tuple[int, ...]] | str:
    if format not in (None, "dimacs", "dimacs_headless", "symbolic"):
        raise ValueError("the formats are 'dimacs', 'dimacs_headless' and 'symbolic'")
    m, n = sbox.input_size(), sbox.output_size()
    xi, yi = _numbers(xi, range(1, m + 1), "xi"), _numbers(yi, range(m + 1, m + n + 1), "yi")
    inputs, outputs = (list(enumerate(sbox._ordered(numbers))) for numbers in (xi, yi))
    clauses = []
    for x, y in enumerate(sbox):
        differs = sbox._ordered(-number if x >> bit & 1 else number for bit, number in inputs)
        clauses += [
            (*differs, number if y >> bit & 1 else -number) for bit, number in outputs[::-1]
        ]
    if format is None:
        return clauses
    if format == "symbolic":
        names = {number: f"x{i}" for i, number in enumerate(xi)}
        names |= {number: f"y{j}" for j, number in enumerate(yi)}
        names = {-number: f"~{name}" for number, name in names.items()} | names
        return " & ".join(f"({'|'.join(map(names.__getitem__, clause))})" for clause in clauses)
    header = f"p cnf {max(map(abs, [m + n, *xi, *yi]))} {len(clauses)}\n"
    lines = "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    return header + lines if format == "dimacs" else lines
