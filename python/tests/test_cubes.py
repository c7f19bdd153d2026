import itertools
import pickle
import subprocess
import sys
from functools import partial

import pytest
from test_ciphers import CIPHERS, cipher

import moebit
from moebit import Polynomial


def toy(k, v):
    return ((v + k).rotl(1) ^ k) + v


OUTPUTS = moebit.trace(toy, k=4, v=4)


def by_definition(f, cube, zeros=()):
    f = Polynomial(f).restrict(dict.fromkeys(zeros, 0))
    points = itertools.product((0, 1), repeat=len(cube))
    return sum(f.restrict(dict(zip(cube, point, strict=True))) for point in points)


@pytest.mark.parametrize("form", [lambda f: f, Polynomial, moebit.BooleanFunction])
def test_a_cube_is_the_sum_of_restrictions(form):
    for f in OUTPUTS:
        expected = by_definition(f, ["v0", "v2"], ["v1", "v3"])
        found = form(f).cube(["v0", "v2"], set={"v0..v3": 0})
        assert found == expected and found.variables == ("k0", "k1", "k2", "k3")
        shards = [form(f).cube("v0,v2", set="v1,v3=0", shard=(k, 3)) for k in (1, 2, 3)]
        assert sum(shards) == expected


def test_sub_cubes_of_several_outputs():
    found = moebit.superpolys(OUTPUTS, "v0..v2", sub_cubes=2)
    assert len({(function, cube) for function, cube, _ in found}) == len(found) == 16
    for function, cube, polynomial in found:
        assert polynomial == by_definition(OUTPUTS[function], cube, {"v0", "v1", "v2"} - {*cube})
    assert pickle.loads(pickle.dumps(found)) == found


def test_an_estimate_is_no_polynomial():
    [quadratic, cubic] = moebit.estimate_superpolys(moebit.loads("a*k*m + a + p; a*k*m*p"), "a")
    assert quadratic.guess == Polynomial("k*m + 1") != quadratic
    assert 0 < quadratic.error_bound < 0.1 and cubic.guess is None


def test_degrees_in_some_variables():
    for f in OUTPUTS:
        terms = Polynomial(f).terms()
        degree = max(sum(name[0] == "v" for name in term) for term in terms)
        assert f.degree("v0..v3") == Polynomial(f).degree("v0..v3") == degree
        assert f.degree_bounds("v0..v3") == (degree, degree)
    assert Polynomial(0, 2).degree_bounds() == (-1, -1)


def test_limits_name_the_way_out():
    [z] = moebit.trace(cipher("trivium"), k=80, v=80)
    with pytest.raises(moebit.LimitError, match="estimate_superpolys"):
        z.cube("v0..v11", time_limit=0.1)
    lower, upper = z.degree_bounds(time_limit=0.1)
    assert lower < upper <= 160


def test_an_unsettled_degree_raises(monkeypatch):
    [z] = moebit.trace(cipher("trivium"), k=80, v=80)
    monkeypatch.setattr(z, "degree_bounds", partial(z.degree_bounds, time_limit=0.1))
    with pytest.raises(moebit.LimitError, match=r"between -?\d+ and \d+ \(proven"):
        z.degree()


def test_bad_arguments():
    f = OUTPUTS[3]
    for call in (
        lambda: f.cube("w"),
        lambda: f.degree("w"),
        lambda: f.cube("v0", method="guess"),
        lambda: f.cube("v0", time_limit=-1),
        lambda: moebit.superpolys([], "v0"),
        lambda: moebit.estimate_superpolys(f, "v0", degree=3),
    ):
        with pytest.raises(ValueError):
            call()


def test_the_example_finds_a_published_superpoly():
    shown = subprocess.check_output([sys.executable, CIPHERS.parent / "sub_cubes.py"], text=True)
    assert "estimate: k1 + k25 + 1\n" in shown and shown.endswith("exact: k1 + k25 + 1\n")
