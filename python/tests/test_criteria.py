"""The classes read the library's criteria, and share one way of being called."""

import numpy as np
import pytest

import moebit
from moebit import BooleanFunction, Polynomial, SBox


def test_a_refusal_does_not_outlast_its_limit():
    f, box = BooleanFunction(12), SBox(range(256))
    moebit.configure(memory=1000)
    try:
        for refused in (f.nonlinearity, f.walsh_array, box.nonlinearity):
            with pytest.raises(moebit.LimitError):
                refused()
    finally:
        moebit.configure()
    assert (f.nonlinearity(), f.walsh_array()[0], box.nonlinearity()) == (0, 4096, 0)


@pytest.mark.parametrize("variables", range(4))
def test_balance_and_batches_of_every_small_function(variables):
    size = 1 << variables
    tables = np.arange(1 << size)[:, None] >> np.arange(size) & 1
    batch = moebit.analyze(tables)
    for row, table in enumerate(tables):
        f = BooleanFunction(table)
        assert f.is_balanced() is bool(2 * table.sum() == size)
        assert {key: values[row] for key, values in batch.items()} == {
            "weight": table.sum(),
            "degree": f.degree(),
            "nonlinearity": f.nonlinearity(),
            "correlation_immunity": f.correlation_immunity(),
        }


def test_each_way_of_calling():
    polynomial = Polynomial("a*b + c")
    table = BooleanFunction(polynomial)
    [cnf] = moebit.loads("p cnf 2 1\n1 2 0")
    for value in (table(3), table(x=3), table([1, 1, 0]), table(np.array([0, 0, 1])), table[4]):
        assert value is True
    for value in (polynomial(1, 1, 0), Polynomial("a")(1), Polynomial(1)(), cnf(0, 1)):
        assert type(value) is int and value == 1
    with pytest.raises(IndexError):
        table(8)
    with pytest.raises(ValueError, match="3 values"):
        polynomial(1)
