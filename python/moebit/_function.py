"""What all forms of a function share."""

import math
import sys
import warnings
from collections.abc import Iterable, Sequence
from os import PathLike
from typing import NamedTuple, Self, SupportsIndex, TypedDict

from . import _native

Names = str | Iterable[str]
"""Variables, as "x1..x5,a" or as a list of names."""

Point = SupportsIndex | Sequence[int]
"""An index, or its bits with the least significant first."""


class Job(TypedDict):
    method: str
    shard: tuple[int, int]
    threads: int | None
    time_limit: float | None


class ReadOptions(TypedDict):
    format: str | None
    names: str | None
    count: int | None
    coefficients: bool
    caret: str | None
    dont_care: str | None
    project: bool
    sbox: bool


class Estimate(NamedTuple):
    """weight / 2^n by sampling, with a 99% confidence interval."""

    probability: float
    interval: tuple[float, float]
    samples: int


def joined(names: Names) -> str:
    return names if isinstance(names, str) else ",".join(names)


def time_limit(force: bool) -> float | None:
    return math.inf if force else None


def job(method: str, shard: tuple[int, int], force: bool) -> Job:
    return Job(method=method, shard=shard, threads=None, time_limit=time_limit(force))


def read_options(
    *,
    format: str | None = None,
    variables: Names | int | None = None,
    coefficients: bool = False,
    caret: str | None = None,
    dont_care: str | None = None,
    project: bool = False,
    sbox: bool = False,
) -> ReadOptions:
    return ReadOptions(
        format=format,
        names=None if variables is None or isinstance(variables, int) else joined(variables),
        count=variables if isinstance(variables, int) else None,
        coefficients=coefficients,
        caret=caret,
        dont_care=dont_care,
        project=project,
        sbox=sbox,
    )


def read(
    source: bytes | str | PathLike[str], options: ReadOptions, depth: int = 3
) -> tuple[list[_native.Form], str]:
    """The functions of bytes or of a file, and their format. Notes become warnings."""
    forms, format, notes = _native.read(source, options)
    for note in notes:
        warnings.warn(note, stacklevel=depth)
    return forms, format


def explained(explanation: str, explain: bool) -> None:
    if explain:
        print(explanation, file=sys.stderr)


def as_bit(value: object) -> bool:
    if value == 0 or value == 1:
        return bool(value == 1)
    raise ValueError(f"{value!r} is not 0 or 1")


class Function:
    """A Boolean function with named variables. It never changes."""

    _form: _native.Form
    _value_type: type[int] = int

    @classmethod
    def _of(cls, form: _native.Form) -> Self:
        function = cls.__new__(cls)
        function._form = form
        return function

    @property
    def variables(self) -> tuple[str, ...]:
        """The names, those that do not occur included. The first is the least significant."""
        return tuple(self._form.names())

    def __call__(self, *point: Point, x: Point | None = None) -> int:
        """The value at a point, given as one bit for each variable. A `BooleanFunction` also takes
        one index or one list of bits, and answers with a `bool`."""
        if x is not None:
            point = (*point, x)
        if len(point) == 1:
            return self._at(point[0])
        return self._value_type(self._form.evaluate([as_bit(value) for value in point]))

    def _at(self, x: Point) -> int:
        """The value for a single argument."""
        return int(self._form.evaluate([as_bit(x)]))

    def degree(self) -> int:
        """The algebraic degree; -1 for the zero function."""
        return self._form.degree()

    def weight(
        self,
        *,
        method: str = "auto",
        shard: tuple[int, int] = (1, 1),
        force: bool = False,
        explain: bool = False,
    ) -> int:
        """The number of points where the function is 1.

        `shard=(k, n)` counts part k of n, from 1. Work predicted to take over ten minutes raises
        `LimitError` unless `force`. `explain` prints the plan on stderr.
        """
        weight, explanation = self._form.weight(job(method, shard, force))
        explained(explanation, explain)
        return weight

    def estimate(self, samples: int | None = None, seed: int = 0) -> Estimate:
        """weight / 2^n from random points: by default, about a second's worth."""
        return Estimate(*self._form.estimate(samples, seed))

    def mobius(
        self,
        over: Names | None = None,
        *,
        method: str = "auto",
        order: Names = "",
        explain: bool = False,
    ) -> Self:
        """The Möbius transform over the named variables, or over all, in the same form."""
        names = None if over is None else joined(over)
        form, explanation = self._form.mobius(names, method, joined(order))
        explained(explanation, explain)
        return self._of(form)

    def _latex(self) -> str:
        """The polynomial for a notebook, cut short if it is long."""
        most = 200
        polynomial = self._form.to_polynomial()
        if polynomial.term_count() > 500 * most:
            return rf"$\text{{a polynomial of {polynomial.term_count()} terms}}$"
        text = _native.write([polynomial], "latex").decode().splitlines()[-1]
        terms = text.split(r" \oplus ")
        shown = terms if len(terms) <= most else [*terms[:most], r"\cdots"]
        return "$" + r" \oplus ".join(shown) + "$"
