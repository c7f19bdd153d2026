"""Compares the Python package with SageMath on seeded random functions and S-boxes.

SageMath is a peer, never a dependency. In an environment that has moebit:

    pip install --only-binary :all: passagemath-brial passagemath-modules passagemath-pari
    python checks/sagemath.py
"""

import importlib
import itertools
import random
import sys
from collections.abc import Callable, Iterator
from typing import Any

import moebit

importlib.import_module("sage.all__sagemath_modules")
SageFunction = importlib.import_module("sage.crypto.boolean_function").BooleanFunction
SageSBox = importlib.import_module("sage.crypto.sbox").SBox
SageRing = importlib.import_module("sage.rings.polynomial.pbori.pbori").BooleanPolynomialRing
sage_sboxes = importlib.import_module("sage.crypto.sboxes")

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
            for d in range(1, 4 if n < 7 else 1):
                yield "dimension", ours.annihilator(d, dim=True)[1], theirs.annihilator(d, True)[1]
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


def clauses_and_monomials(rng: random.Random) -> Iterator[Comparison]:
    powers = [list(moebit.SBox.loads(f"x^{d}", modulus=m)) for m in (11, 19) for d in (1, 2, 11)]
    for values in [*powers, [0, 3, 2, 1], rng.sample(range(16), 16), [3, 0, 1, 2, 2, 2, 0, 1]]:
        n = len(values).bit_length() - 1
        mirror = [int(f"{x:0{n}b}"[::-1], 2) for x in range(1 << n)]
        mirrored = [mirror[values[x]] for x in mirror]
        for entries, big_endian in itertools.product((values, mirrored), (False, True)):
            ours, theirs = (
                sbox(entries, big_endian=big_endian) for sbox in (moebit.SBox, SageSBox)
            )
            xi, yi = rng.sample(range(1, 50), n), rng.sample(range(50, 99), ours.output_size())
            for given in ((), (None, None, "dimacs"), (xi, yi), (xi, yi, "dimacs_headless")):
                yield f"cnf{given}", ours.cnf(*given), theirs.cnf(*given)
            if ours.output_size() == n:
                yield from same_calls(ours, theirs, "is_monomial_function")


def named_sboxes() -> Iterator[Comparison]:
    for name, ours in moebit.sboxes.sboxes.items():
        if name == "Keccak":
            theirs = sage_sboxes.chi(5)
        elif ours.input_size() == 6:
            des = importlib.import_module("sage.crypto.block_cipher.des").DES()
            theirs = des.sboxes[int(name[-1]) - 1]
            theirs = [theirs[2 * (x >> 5) + x % 2][x // 2 % 16] for x in range(64)]
        else:
            theirs = sage_sboxes.sboxes[name]
        yield name, list(ours), list(theirs)


def ring_script(x: Any, seed: int) -> list[str]:
    """The same steps, whichever library the generators come from."""
    rng = random.Random(seed)
    p, q = (sum(rng.choice(x) * rng.choice(x) for _ in range(5)) + rng.choice(x) for _ in "pq")
    steps = [p + q, p * q, 1 - p, -p, 3 * p + 2, p**2, p**0, p.subs(x0=1, x3=q)]
    steps += [p.subs({x[0]: x[1], x[1]: x[0]}), p.subs({x[2]: q, x[4]: 0}), p.subs({"x1": 1})]
    return list(map(str, steps))


def rings() -> Iterator[Comparison]:
    for seed in range(40):
        theirs = SageRing(6, "x").gens()
        yield f"ring {seed}", ring_script(moebit.variables(6), seed), ring_script(theirs, seed)


# Calls for which SageMath raises `TypeError`, given its two classes.
BAD_CALLS: list[Callable[[Any, Any], object]] = [
    lambda f, s: f(None),
    lambda f, s: f("xy"),
    lambda f, s: f("e8")(None),
    lambda f, s: f("e8")(0, 1),
    lambda f, s: f("e8").is_linear_structure("a"),
    lambda f, s: s(),
    lambda f, s: s([0, 1, 2]),
    lambda f, s: s(0, 1, 3, 2)([0, 1, 1]),
    lambda f, s: s(0, 1, 3, 2).cnf([1], [2, 3]),
    lambda f, s: s(0, 1, 3, 3).inverse(),
    lambda f, s: s(0, 1, 3, 3).boomerang_connectivity_table(),
    lambda f, s: s(0, 1, 3, 3).boomerang_uniformity(),
    lambda f, s: s(0, 1, 1, 0).interpolation_polynomial(),
    lambda f, s: s(0, 1, 1, 0).is_monomial_function(),
]


def errors() -> Iterator[Comparison]:
    def is_type_error(call: Callable[[Any, Any], object], *classes: Any) -> bool:
        try:
            call(*classes)
        except Exception as error:
            return isinstance(error, TypeError)
        return False

    for number, call in enumerate(BAD_CALLS):
        ours = is_type_error(call, moebit.BooleanFunction, moebit.SBox)
        yield f"TypeError of bad call {number}", ours, is_type_error(call, SageFunction, SageSBox)


def main() -> int:
    rng = random.Random(1)
    comparisons = [*functions(rng), *sboxes(rng), *clauses_and_monomials(rng)]
    comparisons += [*named_sboxes(), *rings(), *errors()]
    failures = [(name, ours, theirs) for name, ours, theirs in comparisons if ours != theirs]
    for name, ours, theirs in failures:
        print(f"{name:.100}: moebit {ours!s:.100}, SageMath {theirs!s:.100}")
    print(f"{len(comparisons) - len(failures)} passed, {len(failures)} failed")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
