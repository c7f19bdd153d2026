import copy
import doctest
import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import moebit
from moebit import BooleanFunction, Polynomial, SBox

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def reference_transform(table):
    indices = range(len(table))
    return [sum(table[j] for j in indices if j & ~k == 0) % 2 for k in indices]


def dense_polynomial(variables, degree, seed):
    rng = np.random.default_rng(seed)
    terms = itertools.combinations(range(variables), degree)
    return Polynomial.from_terms([t for t in terms if rng.random() < 0.5], f"x0..x{variables - 1}")


@pytest.mark.parametrize("variables", range(9))
def test_batches_follow_the_definitions(variables):
    tables = np.random.default_rng(variables).integers(0, 2, (2, 3, 1 << variables))
    flat = tables.reshape(6, -1)
    assert moebit.transform(tables).reshape(6, -1).tolist() == [
        reference_transform(t) for t in flat.tolist()
    ]
    indices = range(1 << variables)
    hadamard = np.array([[(-1) ** (a & x).bit_count() for a in indices] for x in indices])
    spectra = (1 - 2 * tables) @ hadamard
    assert np.array_equal(moebit.walsh(tables), spectra)
    found = moebit.analyze(tables)
    assert np.array_equal(found["weight"], tables.sum(axis=-1))
    assert np.array_equal(found["nonlinearity"], (len(indices) - abs(spectra).max(axis=-1)) // 2)
    assert found["degree"].ravel().tolist() == [BooleanFunction(t).algebraic_degree() for t in flat]


def test_arrays_keep_their_type_and_their_input():
    table = np.array([[True, False], [False, True], [True, True], [False, False]]).T
    before = table.copy()
    assert moebit.transform(table).dtype == bool and np.array_equal(table, before)
    assert moebit.transform(table).astype(int).tolist() == [[1, 1, 0, 0], [0, 1, 1, 0]]
    assert moebit.transform(np.zeros((0, 4), dtype=int)).shape == (0, 4)


def test_packed_words_are_not_copied():
    f = moebit.random_boolean_function(25)
    assert np.shares_memory(f.packed(), f.packed()) and not f.packed().flags.writeable
    words = f.packed().copy()
    moebit.transform_packed(words)
    assert BooleanFunction.from_packed(words, 25) == f.mobius()
    assert BooleanFunction("e8").walsh_array().tolist() == [0, 4, 4, 0, 4, 0, 0, -4]


def test_a_function_as_sagemath_has_it():
    f = BooleanFunction([0, 0, 0, 1, 0, 1, 1, 1])
    assert f == BooleanFunction("E8") == BooleanFunction(Polynomial("a*b + a*c + b*c")) != ~f
    assert (f(3), f([1, 0, 0]), f[7], len(f), f.truth_table("int")[3]) == (True, False, True, 8, 1)
    assert (f + ~f).truth_table("hex") == "ff" and (f * ~f) == BooleanFunction(3)
    assert (f | ~f).truth_table("hex") == "17e8"
    assert f.linear_structures() == [(1, 1, 1)] and f.is_linear_structure(7)
    assert f.absolute_walsh_spectrum() == {0: 4, 4: 4} and f.resiliency_order() == 0
    degree, g = f.algebraic_immunity(annihilator=True)
    assert degree == g.degree() == 2 and g * f.algebraic_normal_form() == 0
    assert BooleanFunction([1, 1]).annihilator(1) is None


def test_an_sbox_as_sagemath_has_it():
    s = SBox.load(EXAMPLES / "present.txt")
    assert s.difference_distribution_table()[1].tolist() == [
        0,
        0,
        0,
        4,
        0,
        0,
        0,
        4,
        0,
        4,
        0,
        0,
        0,
        4,
        0,
        0,
    ]
    assert s.inverse()[s[9]] == 9 and s.boomerang_uniformity() == 16
    assert SBox.from_coordinates(s.coordinates()) == s
    for x, equation in itertools.product(range(16), s.polynomials()):
        assert equation(*s.to_bits(x), *s.to_bits(s[x])) == 0


def test_polynomials():
    f = Polynomial(" + ".join(f"x{2 * i}*x{2 * i + 1}" for i in range(32)))
    assert f.weight() == 2**63 - 2**31 == sum(f.weight(shard=(k, 3)) for k in (1, 2, 3))
    low, high = f.estimate(1 << 16).interval
    assert low < 0.5 < high
    g = Polynomial("x1 + x1*x2")
    assert str(g.mobius(["x3"])) == "x1*x2*x3 + x1*x2 + x1*x3 + x1"
    assert g.mobius(method="list", order="x2") == Polynomial("x1") and g.minterms() == [(1, 0)]
    assert str(1 + g * Polynomial("x2")) == "1" and g(1, 0) == 1 and g.valuation() == 1
    assert g.substitute({"x2": Polynomial("x1 + 1")}) == Polynomial("x1")
    assert Polynomial.expand(*g.decompose("x1"), "x1", position=0).variables == g.variables


def test_solving_and_files():
    system = moebit.load(EXAMPLES / "system.anf")
    expected = [p for p in itertools.product((0, 1), repeat=4) if not any(f(*p) for f in system)]
    assert sorted(map(tuple, moebit.solve(system).tolist())) == expected
    assert moebit.solve(Polynomial("x0*x99"), limit=3).shape == (3, 100)
    assert moebit.solve([Polynomial("a"), Polynomial("a + 1")]).shape == (0, 1)
    assert [f.weight() for f in moebit.load(EXAMPLES / "adder.pla")] == [4, 4]
    assert moebit.dumps(moebit.load(EXAMPLES / "majority.csv"), "hex") == "e8\n"
    with pytest.warns(UserWarning, match="dont_care=one"):
        moebit.loads(".i 1\n.o 1\n1 -\n")


@pytest.mark.parametrize(
    "value",
    [
        Polynomial("b*key_a + 1", "key_a,b,c"),
        Polynomial(0),
        moebit.loads("e8", variables="a,b,c")[0],
        BooleanFunction([1]),
        SBox([0, 0, 1, 2], output_size=3),
        ~moebit.load(EXAMPLES / "one_of_three.cnf")[0],
    ],
)
def test_objects_pickle_compare_and_hash(value):
    for again in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
        assert again == value and hash(again) == hash(value) and again != "other"
        assert getattr(again, "variables", None) == getattr(value, "variables", None)
    assert b"moebit._" not in pickle.dumps(value)


def test_notebooks_get_latex():
    assert Polynomial("key_a*x12 + 1")._repr_latex_() == r"$\mathit{key\_a} x_{12} \oplus 1$"
    assert BooleanFunction([0, 1])._repr_latex_() == "$x_{0}$"
    assert "1 & 0" in SBox(1, 0)._repr_latex_()


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: Polynomial("x1 +")),
        (ValueError, lambda: Polynomial("x1")(0, 1)),
        (ValueError, lambda: Polynomial("x1").weight(method="guess")),
        (ValueError, lambda: Polynomial.from_terms([[5]], "a")),
        (TypeError, lambda: Polynomial("x1") + "x2"),
        (ValueError, lambda: BooleanFunction([0, 1, 1])),
        (ValueError, lambda: BooleanFunction([0, 2])),
        (ValueError, lambda: BooleanFunction("xyz")),
        (TypeError, lambda: BooleanFunction(None)),
        (IndexError, lambda: BooleanFunction("e8")(8)),
        (ValueError, lambda: SBox([0, -1])),
        (ValueError, lambda: SBox([0, 0, 1, 1]).boomerang_uniformity()),
        (ValueError, lambda: moebit.transform([0.5, 1])),
        (TypeError, lambda: moebit.transform_packed(np.zeros(4))),
        (ValueError, lambda: moebit.transform_packed(np.zeros((2, 2), np.uint64).T)),
        (ValueError, lambda: moebit.transform_packed(BooleanFunction(7).packed())),
        (ValueError, lambda: moebit.solve([])),
        (FileNotFoundError, lambda: moebit.load("missing.anf")),
        (moebit.LimitError, lambda: BooleanFunction(60)),
        (moebit.LimitError, lambda: Polynomial("x0*x99").mobius()),
    ],
)
def test_bad_input_raises(error, call):
    with pytest.raises(error):
        call()


@pytest.mark.parametrize(
    "work",
    [
        lambda: dense_polynomial(60, 3, 1).weight(method="enumeration", force=True),
        lambda: moebit.solve([dense_polynomial(60, 2, seed) for seed in range(60)], force=True),
    ],
)
def test_ctrl_c_stops_work_that_would_take_days(work):
    # The timer's thread runs only if the call has released the interpreter lock.
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        work()
        time.sleep(60)


def test_a_forked_child_has_threads_of_its_own():
    script = (
        "import moebit, multiprocessing\n"
        "def weight(n): return moebit.Polynomial(f'x0*x{n}').weight()\n"
        "print(weight(2), multiprocessing.get_context('fork').Pool(1).map(weight, [3]))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], timeout=60) == b"2 [4]\n"


def test_docstrings():
    finder, runner = doctest.DocTestFinder(), doctest.DocTestRunner()
    for name in moebit.__all__:
        for test in finder.find(
            getattr(moebit, name), name, module=False, globs=dict(vars(moebit))
        ):
            runner.run(test)
    failed, attempted = runner.summarize()
    assert (
        failed == 0
        and attempted > 25
        and doctest.testmod(moebit, verbose=False, extraglobs=vars(moebit)).failed == 0
    )


def test_stubs_match_the_extension(tmp_path):
    line = [sys.executable, "-m", "mypy.stubtest", "--concise", "moebit._native"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_the_example_script():
    shown = subprocess.check_output([sys.executable, EXAMPLES / "criteria.py"], text=True)
    assert "nonlinearity 3584" in shown and "resiliency 8" in shown


def test_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    pages = [page for page in pages if "```pycon" in page.read_text()]
    assert len(pages) > 1
    for page in pages:
        result = doctest.testfile(str(page), module_relative=False)
        assert result.failed == 0 and result.attempted > 0, page
