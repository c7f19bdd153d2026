"""Every call takes a circuit, and leaves it one."""

import copy
import itertools
import pickle
import random
import subprocess
import sys

import numpy as np
import pytest

import moebit
from moebit import BooleanFunction, Formula, Polynomial, Word, trace


def tangle(seed, inputs, gates, outputs):
    def function(x):
        rng, wires = random.Random(seed), list(x)
        for _ in range(gates):
            a, b, c = (rng.choice(wires[-2 * inputs :]) for _ in range(3))
            wires.append(~a & b ^ c)
        return wires[-outputs:]

    return trace(function, x=inputs)


def test_pickles_are_equal_and_hold_a_circuit_once():
    outputs = tangle(1, 12, 2000, 50)
    [cnf] = moebit.loads("p cnf 3 3\n1 2 0\n1 2 0\n-1 -2 3 0")
    for given in (outputs, [~outputs[3], cnf, ~cnf, *trace(lambda: [0, 1])]):
        found = pickle.loads(pickle.dumps(given))
        assert found == given == copy.deepcopy(given)
        assert list(map(hash, found)) == list(map(hash, given))
        assert list(map(BooleanFunction, found)) == list(map(BooleanFunction, given))
    assert len(pickle.dumps(outputs)) < 1.2 * len(pickle.dumps(outputs[0]))
    assert outputs[0] != ~outputs[0] and ~~outputs[0] == outputs[0]
    assert outputs == tangle(1, 12, 2000, 50) != tangle(2, 12, 2000, 50)


@pytest.mark.parametrize("numbers", [[], [2, 2], [1, 6], [1, 4, 2], [1, 4, 2, 4], [1, 4, 2, 3]])
def test_a_damaged_pickle_is_refused(numbers):
    with pytest.raises(ValueError, match="damaged"):
        Formula._restore_circuit("a", np.array(numbers, "<u4").tobytes())


@pytest.mark.parametrize("count", [1, 3, 6, 7, 10])
@pytest.mark.parametrize("kind", [lambda f: f, BooleanFunction, Polynomial])
def test_restriction_keeps_the_form_and_the_values(kind, count):
    rng = random.Random(count)
    table = BooleanFunction([rng.getrandbits(1) for _ in range(1 << count)])
    f = kind(moebit.loads(moebit.dumps(table, "aag"))[0])
    for _ in range(12):
        values = [rng.choice([0, 1, None, None]) for _ in range(count)]
        g = f.restrict({f"x{i}": bit for i, bit in enumerate(values) if bit is not None})
        assert type(g) is type(f)
        assert g.variables == tuple(f"x{i}" for i, bit in enumerate(values) if bit is None)
        points = itertools.product(*([0, 1] if bit is None else [bit] for bit in values[::-1]))
        assert list(BooleanFunction(g)) == [table(point[::-1]) for point in points]


def test_settings_have_many_spellings():
    f = Polynomial("x0*x1*x3 + x2")
    for bits in ("110", [1, 1, 0], np.array([1, 1, 0]), Word(3, 3)):
        assert str(f.restrict({"x0..x2": bits})) == "x3"
    assert str(f.restrict("x0..x2=1,x2=0")) == str(f.restrict({"x2..x0": "011"})) == "x3"
    for bad in ({"x0": 2}, {"y": 0}, {"x0..x2": "01"}, {"x0..x2": 6}):
        with pytest.raises(ValueError):
            f.restrict(bad)


def test_circuits_of_other_variables_are_not_multiplied_out():
    [carry] = trace(lambda a, b: (Word(a, 41) + Word(b, 41))[40], a=40, b=40)
    text = moebit.dumps([carry, Polynomial("c")], "aag")
    f, c = moebit.loads(text, set={"a0..a39": Word(2**40 - 2, 40), "b2..b39": 0})
    assert (str(Polynomial(f)), str(Polynomial(c))) == ("b1", "c")


def test_dump_goes_by_the_extension_and_keeps_the_old_file_on_failure(tmp_path):
    outputs = tangle(3, 5, 40, 3)
    tables = list(map(BooleanFunction, outputs))
    names = ["f.aig", "f.aag", "f.npy", "f.csv", "f"]
    for name in names:
        moebit.dump(outputs, tmp_path / name)
        assert list(map(BooleanFunction, moebit.load(tmp_path / name))) == tables
    with pytest.raises(ValueError):
        moebit.dump(outputs, tmp_path / "f.aig", "cnf")
    chosen = moebit.load(tmp_path / "f.aig", select=[2, 0])
    assert list(map(BooleanFunction, chosen)) == [tables[2], tables[0]]
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(names)


def test_evaluation_goes_on_where_executable_memory_is_denied():
    script = """
import ctypes, sys
PR_SET_MDWE = 65
if sys.platform != "linux" or ctypes.CDLL(None).prctl(PR_SET_MDWE, 1, 0, 0, 0) != 0:
    sys.exit(77)
import moebit
[carry] = moebit.trace(lambda a, b: (moebit.Word(a, 15) + moebit.Word(b, 15))[14], a=14, b=14)
print(carry.weight(method="enumeration"))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip("this system cannot deny executable memory to a process")
    assert int(done.stdout) == 2**13 * (2**14 - 1), done.stderr
