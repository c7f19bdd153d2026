"""Systems from circuits, limits on zeros, and CNF output."""

import runpy
import shutil
from pathlib import Path

import pytest

import moebit
from moebit import BooleanFunction, Word

SPECK = runpy.run_path(str(Path(__file__).parents[2] / "examples/ciphers/speck.py"))["speck"]


def test_equals_takes_words_strings_and_sequences():
    system = moebit.loads("a + b; a*b")
    for equals in (Word(2, 2), "01", [0, 1], (False, True)):
        assert moebit.solve(system, equals=equals).tolist() == [[1, 1]]
    for wrong in ("0", "0x", [0, 2]):
        with pytest.raises(ValueError, match="equals"):
            moebit.solve(system, equals=wrong)
    with pytest.raises(TypeError, match="Word"):
        moebit.solve(system, equals=2)


def test_a_limit_bounds_lists_and_counts():
    system = moebit.loads("a*b*c")
    for limit in (0, 3, 7, 10**6):
        found = len(moebit.solve(system, limit=limit)), moebit.count_zeros(system, limit=limit)
        assert found == (min(limit, 7),) * 2


def test_a_cnf_reads_back(tmp_path):
    f = moebit.Polynomial("x1*x2*x3 + x1*x4 + x2 + x3 + x4 + 1")
    for format in ("cnf", "cnf-xor"):
        moebit.dump(f, tmp_path / "f", format)
        [read] = moebit.load(tmp_path / "f", project=True)
        assert BooleanFunction(read).truth_table() == BooleanFunction(f).truth_table()


@pytest.mark.skipif(not shutil.which("cryptominisat5"), reason="needs cryptominisat5")
def test_known_plaintexts_give_a_key():
    def encrypt(k):
        return Word([SPECK(k, Word(0x9E3779B9 * i % 2**32, 32), rounds=4) for i in (1, 2, 3)])

    ciphertexts = encrypt(Word(0x1918111009080100, 64))
    [key] = moebit.solve(moebit.trace(encrypt, k=64), equals=ciphertexts, limit=1)
    assert int(encrypt(Word(key.tolist()))) == int(ciphertexts)
