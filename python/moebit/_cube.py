"""Sums over cubes, for several outputs and sub-cubes at once."""

from collections.abc import Iterable
from typing import NamedTuple

from . import _native
from ._files import aligned
from ._function import Function, Names, Settings, cubes, explained, job
from ._polynomial import Polynomial


class Superpoly(NamedTuple):
    """The exact sum over `cube` of the function at position `function`."""

    function: int
    cube: tuple[str, ...]
    polynomial: Polynomial


class SuperpolyEstimate(NamedTuple):
    """A `guess` at a superpoly that agreed with it on `tests` random keys, or None if no polynomial
    of the degrees tried does. With 99% confidence, a guess is wrong on at most the share
    `error_bound` of all keys."""

    function: int
    cube: tuple[str, ...]
    guess: Polynomial | None
    tests: int
    error_bound: float


def superpolys(
    functions: Function | Iterable[Function],
    over: Names,
    *,
    set: Settings | None = None,
    sub_cubes: int | None = None,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
    time_limit: float | None = None,
    explain: bool = False,
) -> list[Superpoly]:
    """`f.cube` for several outputs at once. With `sub_cubes`, also for each sub-cube of at least
    that many variables, where the cube's others are 0.

    >>> f = Polynomial("a*b*k + a*k + a + b*m")
    >>> sorted((found.cube, found.polynomial) for found in superpolys(f, "a,b", sub_cubes=1))
    [(('a',), k + 1), (('a', 'b'), k), (('b',), m)]
    """
    asked = cubes(aligned(functions), over, set, sub_cubes)
    rows, explanation = _native.superpolys(asked, job(method, shard, force, time_limit))
    explained(explanation, explain)
    return [Superpoly(at, tuple(cube), Polynomial._of(form)) for at, cube, form in rows]


def estimate_superpolys(
    functions: Function | Iterable[Function],
    over: Names,
    *,
    set: Settings | None = None,
    sub_cubes: int | None = None,
    degree: int = 2,
    tests: int | None = None,
    seed: int = 0,
    force: bool = False,
    time_limit: float | None = None,
    explain: bool = False,
) -> list[SuperpolyEstimate]:
    """Guesses superpolys of at most `degree` (0, 1 or 2) from sums, and tests each on random keys.
    It proves nothing, but reaches cubes that `superpolys` does not.

    >>> [found] = estimate_superpolys(Polynomial("a*b*k + a*b + a*m"), "a,b")
    >>> found.guess
    k + 1
    """
    asked = cubes(aligned(functions), over, set, sub_cubes)
    how = job("auto", (1, 1), force, time_limit)
    rows, explanation = _native.estimate_superpolys(asked, how, degree, tests, seed)
    explained(explanation, explain)
    return [
        SuperpolyEstimate(at, tuple(cube), Polynomial._of(form) if form else None, passed, bound)
        for at, cube, (form, passed, bound) in rows
    ]
