"""Compares the Python package with SageMath on seeded random functions and S-boxes.

SageMath is a peer, never a dependency. In an environment that has moebit:

    pip install --only-binary :all: passagemath-brial passagemath-modules
    python checks/sagemath.py
"""

import importlib
import random
import sys
from collections.abc import Iterator
from typing import Any

import moebit

importlib.import_module("sage.all__sagemath_modules")
SageFunction = importlib.import_module("sage.crypto.boolean_function").BooleanFunction
SageSBox = importlib.import_module("sage.crypto.sbox").SBox

FUNCTION_METHODS = """absolute_autocorrelation absolute_indicator absolute_walsh_spectrum
    algebraic_degree algebraic_immunity autocorrelation has_linear_structure is_balanced is_bent
    is_plateaued is_symmetric nonlinearity nvariables resiliency_order sum_of_square_indicator
    truth_table walsh_hadamard_transform"""
SBOX_METHODS = """differential_branch_number differential_uniformity fixed_points
    has_linear_structure input_size is_balanced is_bent is_permutation is_plateaued
    linear_branch_number linearity max_degree maximal_linear_bias_absolute
    maximal_linear_bias_relative min_degree nonlinearity output_size"""
PERMUTATION_METHODS = """boomerang_uniformity is_almost_bent is_apn is_involution
    maximal_difference_probability"""
TABLES = ["difference_distribution_table", "linear_approximation_table"]

Comparison = tuple[str, Any, Any]


def same_calls(ours: Any, theirs: Any, names: str) -> Iterator[Comparison]:
    for name in names.split():
        yield f"{name} of {list(ours)}", getattr(ours, name)(), getattr(theirs, name)()


def functions(rng: random.Random) -> Iterator[Comparison]:
    for n in [*range(2, 9)] * 12:
        terms = [rng.sample(range(n), rng.randint(0, 2)) for _ in range(2 * n)]
        quadratic = moebit.BooleanFunction(moebit.Polynomial.from_terms(terms, f"x0..x{n - 1}"))
        for values in (rng.choices((0, 1), k=1 << n), [int(value) for value in quadratic]):
            ours, theirs = moebit.BooleanFunction(values), SageFunction(values)
            yield from same_calls(ours, theirs, FUNCTION_METHODS)
            yield "ANF", str(ours.algebraic_normal_form()), str(theirs.algebraic_normal_form())
            yield "hex", ours.truth_table("hex"), theirs.truth_table("hex")
            yield "derivative", ours.derivative(3).truth_table(), theirs.derivative(3).truth_table()
            if ours.is_balanced():
                yield from same_calls(ours, theirs, "correlation_immunity")


def sboxes(rng: random.Random) -> Iterator[Comparison]:
    for n in [3, 4, 5, 6] * 6:
        narrower = [(1 << n - 1) - 1, *rng.choices(range(1 << n - 1), k=(1 << n) - 1)]
        for values in (rng.sample(range(1 << n), 1 << n), narrower):
            ours, theirs = moebit.SBox(values), SageSBox(values)
            yield from same_calls(ours, theirs, SBOX_METHODS)
            tables = TABLES
            if ours.is_permutation():
                tables = [*TABLES, "boomerang_connectivity_table"]
                yield from same_calls(ours, theirs, PERMUTATION_METHODS)
            for name in tables:
                yield name, getattr(ours, name)().ravel().tolist(), getattr(theirs, name)().list()
            # The peer's own autocorrelation table needs a further package; its columns do not.
            columns = [theirs.component_function(b) for b in range(1 << ours.output_size())]
            expected_act = [list(column.autocorrelation()) for column in columns]
            yield "autocorrelation", ours.autocorrelation_table().T.tolist(), expected_act
            bits = rng.choices((0, 1), k=n)
            yield "bits", ours(bits), [int(bit) for bit in theirs(bits)]
            mask = bits[: ours.output_size()]
            found, expected = (s.component_function(mask).truth_table() for s in (ours, theirs))
            yield "component", found, expected


def main() -> int:
    rng = random.Random(1)
    comparisons = [*functions(rng), *sboxes(rng)]
    failures = [(name, ours, theirs) for name, ours, theirs in comparisons if ours != theirs]
    for name, ours, theirs in failures:
        print(f"{name:.100}: moebit {ours!s:.100}, SageMath {theirs!s:.100}")
    print(f"{len(comparisons) - len(failures)} passed, {len(failures)} failed")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
