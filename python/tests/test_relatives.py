"""Sums over subsets, minimal forms, and random functions."""

import itertools
import math
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import moebit

CONTAINS = np.array([[small & big == small for big in range(32)] for small in range(32)], dtype=int)


@pytest.mark.parametrize("dtype", ["i4", "i8", "f4", "f8", ">i4", ">f8"])
@pytest.mark.parametrize("supersets", [False, True])
def test_sums_in_any_layout(dtype, supersets):
    base = np.random.default_rng(1).integers(-9, 9, (32, 3, 65)).astype(dtype)
    views = [base[0, 0, :32], base[0, 0, 1:33], base[..., 1::2], base.T, base[0, :, 31::-1]]
    for a in [*views, base[:0, :, :32], np.asfortranarray(base[..., :32])]:
        before = a.copy()
        expected = a @ (CONTAINS.T if supersets else CONTAINS)
        result = moebit.zeta(a, supersets)
        assert result.dtype == np.dtype(dtype).newbyteorder("=")
        assert np.array_equal(result, expected) and np.array_equal(a, before)
        assert moebit.zeta(a, supersets, out=a) is a and np.array_equal(a, expected)
        assert moebit.mobius(a, supersets, out=a) is a and np.array_equal(a, before)


def test_nothing_wraps_or_is_cut():
    a = np.array([2**31 - 1, 1], dtype=np.int32)
    with pytest.raises(OverflowError):
        moebit.zeta(a, out=a)
    assert moebit.zeta(a, out=np.empty(2, dtype=np.int64)).tolist() == [2**31 - 1, 2**31]
    assert moebit.zeta(np.array([255, 255], dtype=np.uint8)).tolist() == [255, 510]
    for large in ([2**63, 0], [2**63, -1], [2**70, 0]):
        with pytest.raises(OverflowError):
            moebit.mobius(large)
    with pytest.raises(TypeError):
        moebit.zeta([0.5, 1], out=np.empty(2, dtype=np.int64))
    with pytest.raises(TypeError):
        moebit.zeta([1j, 1])
    with pytest.raises(ValueError, match="power of two"):
        moebit.zeta([1, 2, 3])


def test_the_shapley_example():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "shapley.py"))
    worth, expected = np.random.default_rng(2).random(32), np.zeros(5)
    for order in itertools.permutations(range(5)):
        joined = np.cumsum([0] + [1 << player for player in order])
        expected[list(order)] += np.diff(worth[joined]) / math.factorial(5)
    assert np.allclose(example["shapley"](worth), expected)


def test_the_quantum_circuit_computes_the_functions():
    functions = moebit.random_functions(4, count=3, seed=3)
    esop = moebit.minimize(functions, kind="kronecker")
    gates = [line for line in esop.dumps("qasm").splitlines() if "x " in line]
    assert len(gates) == sum(outputs.count("1") for _, outputs in esop.rows())
    for point in range(16):
        outputs = [False] * 3
        for gate in gates:
            modifiers = re.findall(r"(neg)?ctrl(?:\((\d+)\))? @", gate)
            wanted = [not negated for negated, count in modifiers for _ in range(int(count or 1))]
            *controls, target = map(int, re.findall(r"\[(\d+)\]", gate))
            outputs[target] ^= [point >> control & 1 for control in controls] == wanted
        assert outputs == [f(point) for f in functions]


def test_draws_tell_what_they_are():
    with pytest.warns(UserWarning, match="not uniform"):
        [f] = moebit.random_functions(12, degree=4, weight=448)
    assert (f.degree(), f.weight()) == (4, 448)
    with pytest.raises(ValueError, match="odd"):
        moebit.random_functions(5, degree=3, weight=7)
    assert sum(moebit.census(6).values()) == 2**64
