"""Small calls, which take paths of their own, and what scripts for SageMath expect."""

import copy
import itertools
import operator
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import moebit
from moebit import BooleanFunction, Polynomial, SBox, sboxes


def random_polynomial(rng, names, most):
    count = len(Polynomial(0, names).variables)
    terms = [rng.sample(range(count), rng.randint(0, 3)) for _ in range(rng.randint(0, most))]
    return Polynomial.from_terms(terms, names)


def test_operators_follow_the_values():
    rng = random.Random(1)
    lists = ["a,b,c", "c,b,a,d", "x0..x3", "x2..x5", "x0..x69", "x0..x299", "a,x1,x_2"]
    for one, other, most in itertools.product(lists, lists, (2, 20)):
        p, q = random_polynomial(rng, one, most), random_polynomial(rng, other, most)
        results = [p + q, p - q, p ^ q, p * q, p & q, p | q, ~p, p**3, p**0, 1 ^ p, 0 | p, 3 * p]
        assert (p + q).variables == (p * q).variables == p.exclusive_product(q).variables
        for _ in range(4):
            point = {name.replace("_", ""): rng.randrange(2) for name in (p + q).variables}
            a, b, *found = (
                f(*(point[name.replace("_", "")] for name in f.variables)) for f in [p, q, *results]
            )
            assert found == [a ^ b, a ^ b, a ^ b, a & b, a & b, a | b, 1 - a, a, 1, 1 - a, a, a]


def test_threads_share_a_fresh_result():
    x = moebit.variables(40)
    jobs = [lambda p: len(p * p), lambda p: len(p + p + p), len] * 3
    with ThreadPoolExecutor(4) as pool:
        for _ in range(5):
            fresh = sum(x[:20]) * sum(x[20:])
            assert list(pool.map(operator.call, jobs, [fresh] * 9)) == [400] * 9


def test_generators_and_subs():
    x = moebit.variables(3)
    assert [g.variables for g in x] == [("x0", "x1", "x2")] * 3 and moebit.variables(0) == ()
    f = x[0] * x[1] + x[0]
    assert f.subs({x[0]: x[1], "x1": x[0]}) == x[0] * x[1] + x[1]
    assert f.subs(x1=np.int64(0)) == x[0] == x[0] + np.int64(2) + (1 << 80) and f.subs() == f
    for call in (lambda: f.subs({f: 1}), lambda: f.subs(y=1), lambda: f**-1):
        with pytest.raises(ValueError):
            call()


@pytest.mark.parametrize("operation", [operator.xor, operator.and_, operator.or_])
def test_logic_takes_only_bits(operation):
    [a] = moebit.variables("a")
    for pair in ((a, 2), (2, a), (a, -1), (a, np.int64(3)), (a, "b"), (a, 1.0)):
        with pytest.raises(TypeError):
            operation(*pair)


@pytest.mark.parametrize("variables", range(13))
def test_lists_agree_with_arrays(variables):
    bits = random.Random(variables).choices((0, 1, False, True), k=1 << variables)
    f = BooleanFunction(bits)
    assert f == BooleanFunction(np.array(bits)) == BooleanFunction([*bits[:-1], float(bits[-1])])
    assert [f(k) for k in range(len(f))] == [f[np.int64(k)] for k in range(len(f))] == bits
    assert f.nonlinearity() == moebit.analyze(bits)["nonlinearity"]
    s = SBox(bits, output_size=1) if variables else SBox(0, 1)
    for call, index in itertools.product((f, f.__getitem__, s), (-1, 2 * len(f), 1 << 70)):
        with pytest.raises(IndexError):
            call(index)


@pytest.mark.parametrize("digits", ["0", "1", "10", "E8", "00ff", "0x6ac0", "0123456789abcdef"])
def test_short_hex_is_read_as_the_reader_does(digits):
    assert [BooleanFunction(digits)] == moebit.loads(digits, format="hex")


@pytest.mark.parametrize("text", ["", "+e", "e8e", "-1", "g0", "é"])
def test_short_text_that_is_no_table_is_refused(text):
    with pytest.raises(ValueError):
        BooleanFunction(text)


def test_subclasses_keep_their_class_and_their_methods():
    class Noted(Polynomial):
        def __init__(self, text, *, note):
            super().__init__(text)
            self.note = note

    class Inverted(BooleanFunction):
        def __call__(self, x):
            return not super().__call__(x)

    p = Noted("a + b", note="mine")
    assert {type(q) for q in (p + 1, 1 + p, p * Polynomial("c"), ~p, p | p)} == {Noted}
    assert Inverted([0, 1])(0) is True and Inverted(x=[0, 1])([1]) is False


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_pickle_protocol(protocol):
    for value in (sum(moebit.variables(2)), BooleanFunction([0, 1]), sboxes.GIFT):
        assert pickle.loads(pickle.dumps(value, protocol)) == copy.copy(value) == value


def test_small_calls_obey_the_settings():
    BooleanFunction([0, 1] * 512).nonlinearity()
    moebit.configure(memory=1000)
    try:
        with pytest.raises(moebit.LimitError):
            BooleanFunction([0, 1] * 512).nonlinearity()
    finally:
        moebit.configure()
    assert BooleanFunction([0, 1] * 512).nonlinearity() == 0


def test_the_dimension_of_annihilators():
    rng = random.Random(2)
    for n, density in itertools.product(range(9), (0, 0.05, 0.5, 0.9, 1)):
        bits = [int(rng.random() < density) for _ in range(1 << n)]
        for degree in range(-1, n + 2):
            monomials, basis = [m for m in range(1 << n) if m.bit_count() <= degree], []
            for m in monomials:
                row = sum(bit << x for x, bit in enumerate(bits) if x & m == m)
                for other in basis:
                    row = min(row, row ^ other)
                basis += [row] if row else []
            g, dimension = BooleanFunction(bits).annihilator(degree, dim=True)
            assert dimension == len(monomials) - len(basis) and (g is None) == (dimension == 0)


@pytest.mark.parametrize("big_endian", [False, True])
def test_the_models_of_the_clauses_are_the_graph(big_endian):
    s = SBox(3, 0, 1, 2, 2, 2, 0, 1, big_endian=big_endian)
    graph = sorted(s.to_bits(x, 3) + s.to_bits(y) for x, y in enumerate(s))
    assert sorted(moebit.loads(s.cnf(format="dimacs"))[0].models().tolist()) == graph
    assert s.cnf([7, 8, 9], [1, 2], "dimacs").startswith("p cnf 9 16\n7 8 9 ")


def test_monomials():
    assert SBox(SBox.loads("x^3", modulus=0x25), big_endian=False).is_monomial_function()
    assert not SBox(0, 2, 3, 1, big_endian=False).is_monomial_function()


def test_named_sboxes_have_their_published_criteria():
    known = {"AES": (4, 32), "Keccak": (8, 16), "Ascon": (8, 16), "SKINNY_8": (64, 128)}
    known |= {"GIFT": (6, 8), "PRESENT": (4, 8), "Piccolo": (4, 8), "DES_S5": (16, 40)}
    for name, criteria in known.items():
        s = sboxes.sboxes[name]
        assert (s.differential_uniformity(), s.linearity()) == criteria, name
    assert all(s.is_balanced() for s in sboxes.sboxes.values())
    assert sboxes.Midori_Sb0.is_involution() and sboxes.DES_S1(0b011011) == 5


@pytest.mark.parametrize(
    "call",
    [
        lambda: SBox([0, 1, 2]),
        lambda: SBox(0, 1, 3, 2)([0, 1, 1]),
        lambda: SBox(0, 1, 3, 2).cnf([1]),
        lambda: SBox(0, 1, 3, 3).boomerang_connectivity_table(),
        lambda: SBox(0, 1, 1, 0).is_monomial_function(),
        lambda: BooleanFunction("xy"),
    ],
)
def test_errors_are_of_both_kinds(call):
    with pytest.raises(TypeError) as caught:
        call()
    assert isinstance(caught.value, ValueError)
