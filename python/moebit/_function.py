"""What all forms of a function share."""

import functools
import math
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple, Self, SupportsIndex, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native

if TYPE_CHECKING:
    from ._polynomial import Polynomial

Names = str | Iterable[str]
"""Variables, as "x1..x5,a" or as a list of names."""

Point = SupportsIndex | Sequence[int]
"""An index, or its bits with the least significant first."""

Settings = str | Mapping[str, SupportsIndex | str | Iterable[SupportsIndex]]
"""Values of variables, as "a=1,v0..v7=0" or as {"a": 1, "v0..v7": 0, "k0..k3": [0, 1, 1, 0]}."""

Selection = str | SupportsIndex | Iterable[str | SupportsIndex]
"""Functions by position or name, as "0,3..5,carry" or as a list."""

_Owner = TypeVar("_Owner")
_Value = TypeVar("_Value")


class TooManyZeros(_native.LimitError):
    """The answer itself is too large, so more machines would not help."""


class ArgumentError(TypeError, ValueError):
    """A bad value, for which SageMath raises `TypeError`."""


class Job(TypedDict):
    method: str
    shard: tuple[int, int]
    threads: int | None
    time_limit: float | None
    poll: Callable[[], None] | None


class Cubes(TypedDict):
    forms: list[_native.Form]
    over: str
    set: str | None
    sub_cubes: int | None


class ReadOptions(TypedDict):
    format: str | None
    names: str | None
    count: int | None
    coefficients: bool
    caret: str | None
    plus: str | None
    system: bool
    dont_care: str | None
    project: bool
    sbox: bool
    radix: str | None
    des_rows: bool
    modulus: int | None
    select: str | None
    set: str | None


class Estimate(NamedTuple):
    """weight / 2^n by sampling, with a 99% confidence interval."""

    probability: float
    interval: tuple[float, float]
    samples: int


class DegreeBounds(NamedTuple):
    """Proven bounds on a degree, which is known if they are equal. The zero function has -1."""

    lower: int
    upper: int


def joined(names: Names) -> str:
    return names if isinstance(names, str) else ",".join(names)


def settings_text(settings: Settings) -> str:
    def bits(value: object) -> str:
        if isinstance(value, str):
            return value
        is_list = isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
        listed = value if is_list and isinstance(value, Iterable) else [value]
        return "".join("01"[as_bit(bit)] for bit in listed)

    if isinstance(settings, str):
        return settings
    return ",".join(f"{names}={bits(value)}" for names, value in settings.items())


def selection_text(selection: Selection) -> str:
    items = selection if isinstance(selection, Iterable) else [selection]
    return selection if isinstance(selection, str) else ",".join(map(str, items))


def time_limit(force: bool) -> float | None:
    return math.inf if force else None


def as_seconds(limit: float) -> float:
    if not limit > 0:
        raise ValueError("time_limit is a positive number of seconds")
    return limit


def job(method: str, shard: tuple[int, int], force: bool, seconds: float | None = None) -> Job:
    if seconds is not None and force:
        raise ValueError("give time_limit or force, not both")
    limit = time_limit(force) if seconds is None else as_seconds(seconds)
    return Job(method=method, shard=shard, threads=None, time_limit=limit, poll=None)


def cubes(
    forms: list[_native.Form], over: Names, set: Settings | None, sub_cubes: int | None = None
) -> Cubes:
    settings = settings_text(set) if set else None
    return Cubes(forms=forms, over=joined(over), set=settings, sub_cubes=sub_cubes)


def remembered(method: Callable[[_Owner], _Value]) -> Callable[[_Owner], _Value]:
    """Keeps a method's result, which must be immutable. `functools.cached_property` would hold a
    lock meanwhile, which a forked child could never take."""
    name = f"_known_{method.__name__}"

    @functools.wraps(method)
    def recall(self: _Owner) -> _Value:
        value: _Value | None = getattr(self, name, None)
        if value is None:
            value = method(self)
            setattr(self, name, value)
        return value

    return recall


def zeros(forms: list[_native.Form], how: Job, limit: int | None = None) -> NDArray[np.uint8]:
    words, is_cut = _native.zeros(forms, how, limit)
    count = forms[0].count()
    rows = words.view(np.uint8).reshape(-1, 8 * max(1, -(-count // 64)))
    if is_cut:
        raise TooManyZeros(f"there are {len(rows)} zeros or more: pass limit=, or count them")
    return np.ascontiguousarray(np.unpackbits(rows, axis=1, bitorder="little")[:, :count])


def read_options(
    *,
    format: str | None = None,
    variables: Names | int | None = None,
    coefficients: bool = False,
    caret: str | None = None,
    plus: str | None = None,
    system: bool = False,
    dont_care: str | None = None,
    project: bool = False,
    sbox: bool = False,
    radix: str | None = None,
    des_rows: bool = False,
    modulus: int | None = None,
    select: Selection | None = None,
    set: Settings | None = None,
) -> ReadOptions:
    return ReadOptions(
        format=format,
        names=None if variables is None or isinstance(variables, int) else joined(variables),
        count=variables if isinstance(variables, int) else None,
        coefficients=coefficients,
        caret=caret,
        plus=plus,
        system=system,
        dont_care=dont_care,
        project=project,
        sbox=sbox,
        radix=radix,
        des_rows=des_rows,
        modulus=modulus,
        select=None if select is None else selection_text(select),
        set=settings_text(set) if set else None,
    )


def read(
    source: bytes | str | PathLike[str], options: ReadOptions, depth: int = 3
) -> tuple[list[_native.Form], str]:
    """The functions of bytes or of a file, and the name of the format. Notes become warnings."""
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
    _arity_error: type[Exception] = ValueError
    _is_cnf = False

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
            if point:
                raise TypeError("the point is given twice")
            point = (x,)
        if len(point) == 1:
            return self._at(point[0])
        if len(point) != (count := self._form.count()):
            raise self._arity_error(f"a point has {count} values, not {len(point)}")
        return self._value_type(self._form.evaluate([as_bit(value) for value in point]))

    def _at(self, x: Point) -> int:
        """The value for a single argument."""
        return int(self._form.evaluate([as_bit(x)]))

    def restrict(self, values: Settings) -> Self:
        """The function of the other variables that is left when these are fixed, in the same form.

        A range takes one bit for all, or a string, list or `Word` with one for each.

        >>> from moebit import Polynomial
        >>> Polynomial("a*b + a*c + d").restrict({"a": 1, "d": 0})
        b + c
        >>> Polynomial("x0*x1*x3 + x2").restrict({"x0..x2": "110"})
        x3
        """
        if not values:
            return self
        restriction = self._of(self._form.restricted(settings_text(values)))
        restriction._is_cnf = self._is_cnf
        return restriction

    def degree(self, over: Names | None = None) -> int:
        """The algebraic degree, in all variables or those of `over`; -1 for the zero function.

        Where `degree_bounds` does not settle it, this raises `LimitError`.

        >>> from moebit import Polynomial
        >>> Polynomial("k0*k1*v0 + v0*v1").degree("v0,v1")
        2
        """
        if over is None and self._form.kind() != "formula":
            return self._form.degree()
        lower, upper = self.degree_bounds(over)
        if lower < upper:
            raise _native.LimitError(
                f"the degree is between {lower} and {upper} (proven bounds): "
                "degree_bounds(time_limit=...) searches for longer"
            )
        return lower

    def degree_bounds(self, over: Names | None = None, time_limit: float = 10) -> DegreeBounds:
        """Proven bounds on the degree. They differ only for a circuit whose table is past the
        limits, and are then tightened for `time_limit` seconds."""
        names = None if over is None else joined(over)
        return DegreeBounds(*self._form.degree_bounds(names, as_seconds(time_limit)))

    def cube(
        self,
        over: Names,
        *,
        set: Settings | None = None,
        method: str = "auto",
        shard: tuple[int, int] = (1, 1),
        force: bool = False,
        time_limit: float | None = None,
        explain: bool = False,
    ) -> "Polynomial":
        """The exact superpoly: the sum over all values of `over`, in the other variables.

        `set` first fixes variables as `restrict` does, but not those of the cube. The results of
        all shards add up to the whole. Past `time_limit` seconds, ten minutes unless `force`, it
        raises `LimitError`.

        >>> from moebit import Polynomial
        >>> Polynomial("v0*v1*k + v0*v1*v2 + v0*m").cube("v0,v1", set="v0..v2=1")
        k + 1
        """
        from ._polynomial import Polynomial

        how = job(method, shard, force, time_limit)
        [(_, _, form)], explanation = _native.superpolys(cubes([self._form], over, set), how)
        explained(explanation, explain)
        return Polynomial._of(form)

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

    def models(
        self,
        *,
        limit: int | None = None,
        method: str = "auto",
        shard: tuple[int, int] = (1, 1),
        force: bool = False,
    ) -> NDArray[np.uint8]:
        """The points where the function is 1, as `moebit.solve` lists points: a CNF's solutions."""
        return zeros([self._form.negated()], job(method, shard, force), limit)

    def count_models(self, *, shard: tuple[int, int] = (1, 1), force: bool = False) -> int:
        """The number of points where the function is 1, which is its `weight`."""
        return self.weight(shard=shard, force=force)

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
