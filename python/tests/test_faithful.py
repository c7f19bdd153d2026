"""Nothing is silently cut, read twice, or left to hang."""

import os
import pickle
import subprocess
import sys
import threading
import warnings

import numpy as np
import pytest

import moebit
from moebit import BooleanFunction, Polynomial, SBox

CNF = "p cnf 2 1\n1 2 0\n"

FORKED = """
import multiprocessing, random, moebit
def work(_):
    rng = random.Random(1)
    terms = [rng.sample(range(40), 6) for _ in range(1 << 16)]
    p = moebit.Polynomial.from_terms(terms, "x0..x39")
    [cnf] = moebit.loads("p cnf 15 2\\n1 2 15 0\\n-1 3 0")
    f = moebit.BooleanFunction(moebit.Polynomial("x0*x1*x2 + x3*x21"))
    s = moebit.SBox(rng.sample(range(1 << 16), 1 << 16))
    return (
        len(str(p)), len(p.terms()), len(p + 1), p == p.rename("x39..x0"), p.valuation(),
        moebit.BooleanFunction(cnf).nonlinearity(), cnf.degree(), (~f).weight(), f.nonlinearity(),
        f.is_bent(), f.absolute_walsh_spectrum(), f.absolute_autocorrelation(),
        f.linear_structures(), s.inverse()[0], s.component_function(1).weight(), s.max_degree(),
    )
assert [work(0)] == multiprocessing.get_context("fork").Pool(1).map(work, [0])
"""


def test_a_forked_child_repeats_large_and_quick_calls():
    subprocess.run([sys.executable, "-c", FORKED], timeout=120, check=True)


def test_a_pipe_is_read_once(tmp_path):
    def through_pipe(name, text):
        os.mkfifo(path := tmp_path / name)
        threading.Thread(target=path.write_text, args=[text], daemon=True).start()
        return moebit.load(path)[0]

    f, g = through_pipe("f.cnf", CNF), through_pipe("g", "p cnf 2 2\n1 0\n2 0\n")
    assert f != g and f == moebit.loads(CNF)[0]
    assert [pickle.loads(pickle.dumps(h)).weight() for h in (f, g)] == [3, 1]
    assert through_pipe("t.hex", "10").nvariables() == 3


def test_a_misnamed_file_and_an_old_pickle_equal_the_text(tmp_path):
    (path := tmp_path / "f.csv").write_text(CNF)
    old = moebit.Formula(CNF.encode(), [("format", None)], 0, False)
    assert moebit.load(path)[0] == old == moebit.loads(CNF)[0]


def test_solving_a_cnf_warns_and_its_models_do_not():
    [f] = moebit.loads(CNF)
    with pytest.warns(UserWarning, match="models") as caught:
        assert moebit.solve(f).tolist() == [[0, 0]]
        assert moebit.count_zeros(iter([pickle.loads(pickle.dumps(f))])) == 1
    assert [warning.filename for warning in caught] == [__file__] * 2
    with warnings.catch_warnings(action="error"):
        assert sorted(f.models().tolist()) == [[0, 1], [1, 0], [1, 1]]
        assert f.count_models() == moebit.count_zeros(~f) == 3 and len(f.models(limit=2)) == 2
        assert moebit.count_zeros(pickle.loads(pickle.dumps(~f))) == 3


def test_an_sbox_gives_all_bits_and_all_entries():
    s = SBox([0, 1, 1, 0, 1, 0, 0, 1])
    assert s.to_bits(6) == s.to_bits(np.int64(6), 2) == [1, 1, 0] and s.to_bits(1, 2) == [0, 1]
    assert list(reversed(s)) == list(s)[::-1] and np.array(s).tolist() == list(s)
    with pytest.raises(ValueError):
        s.to_bits(-1)


@pytest.mark.parametrize("name", ["x_1", "x_{1}", "x₁", "x[1]", "x(1)", "x01"])
def test_spelling_changes_neither_equality_nor_hash(name):
    f, g = Polynomial.from_terms([[0, 1], [0]], [name, "y"]), Polynomial("x1*y + x1", "y,z,x1")
    assert f == g and hash(f) == hash(g) and f != Polynomial("x10*y + x10")


@pytest.mark.parametrize(
    "words", [[0x1E8], [1.5], [-1], [1 << 64], np.array([0.5]), np.array([-1], np.int8), [1, 0]]
)
def test_packed_words_are_not_cut(words):
    with pytest.raises(ValueError):
        BooleanFunction.from_packed(words, 3)


def test_packed_words_keep_all_64_bits():
    words = [(1 << 63) + 1, 1]
    assert BooleanFunction.from_packed(words, 7).packed().tolist() == words
    assert BooleanFunction.from_packed(np.array([-1]), 6).weight() == 64
    assert len(moebit.random_boolean_function(2)) == 4


def test_a_wrong_number_of_arguments_is_a_type_error():
    f = BooleanFunction("e8")
    assert f(0, 1, 1) is f(x=6) is True
    for call in (f, lambda: f(0, 1), lambda: f(0, 1, x=1)):
        with pytest.raises(TypeError):
            call()


def test_interpolation_keeps_the_coefficient():
    square, multiple = SBox(0, 1, 3, 2), SBox(0, 2, 3, 1)
    assert list(square.interpolation_polynomial().values()) == [1]
    assert multiple.interpolation_polynomial() == {1: 2}


def test_plus_may_be_or():
    with pytest.warns(UserWarning, match="plus=or"):
        assert Polynomial("a + b'").weight() == 2
    with warnings.catch_warnings(action="error"):
        assert Polynomial("a + b'", plus="xor").weight() == 2
        assert Polynomial("a + b'", plus="or").weight() == 3
        assert moebit.loads("a + b", plus="or")[0].weight() == 3


def test_in_a_system_a_name_given_a_constant_is_an_unknown():
    assert moebit.solve(moebit.loads("a = 1\nb = 0", system=True)).tolist() == [[1, 0]]
