"""Counting and drawing functions by degree and weight."""

import secrets
import warnings

from . import _native
from ._boolean_function import BooleanFunction


def census(variables: int) -> dict[tuple[int, int], int]:
    """The number of functions of each (degree, weight) that has any, in up to 7 variables.

    >>> census(4)[2, 6]
    448
    """
    rows = _native.census(variables)
    return {(-1 if degree is None else degree, weight): count for degree, weight, count in rows}


def random_functions(
    variables: int,
    *,
    degree: int | None = None,
    weight: int | None = None,
    coincident: bool = False,
    count: int = 1,
    seed: int | None = None,
) -> list[BooleanFunction]:
    """Functions of an exact degree, a weight, or both; `coincident` ones equal their own transform.

    The draw is uniform unless a warning says otherwise. It raises `ValueError` if no such function
    exists, and `LimitError` if none was found. A seed gives what it gives to `moebit random`.

    >>> [f] = random_functions(8, degree=3, weight=128)
    >>> f.degree(), f.weight()
    (3, 128)
    """
    if degree == -1 and not weight:
        degree, weight = None, 0
    if min(variables, degree or 0, weight or 0, count) < 0:
        raise ValueError("no argument is negative, but for the degree -1 of the zero function")
    seed = secrets.randbits(64) if seed is None else seed
    forms, is_uniform = _native.draw(
        variables, degree=degree, weight=weight, coincident=coincident, count=count, seed=seed
    )
    if not is_uniform:
        warnings.warn("these functions are constructed: the draw is not uniform", stacklevel=2)
    return [BooleanFunction._of(form) for form in forms]
