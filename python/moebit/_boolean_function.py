"""Truth tables, with SageMath's method names."""

import operator
import secrets
from collections.abc import Iterator, Sequence
from typing import Literal, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import pack, packed_zeros, unpack
from ._function import (
    ArgumentError,
    Function,
    Names,
    Point,
    as_bit,
    joined,
    read,
    read_options,
    remembered,
    time_limit,
)
from ._polynomial import Polynomial


def as_index(point: Point, bits: int) -> int:
    if isinstance(point, Sequence) or np.ndim(point) > 0:  # type: ignore[arg-type]
        values = np.asarray(point).tolist()
        if len(values) != bits:
            raise ArgumentError(f"expected {bits} bits, not {len(values)}")
        return sum(as_bit(value) << position for position, value in enumerate(values))
    index = operator.index(point)
    if not 0 <= index < 1 << bits:
        raise IndexError(f"{index} does not fit {bits} bits")
    return index


def _as_words(words: ArrayLike | bytes) -> NDArray[np.uint64]:
    """The words as `uint64`, if that changes none. Those of `int64` are taken as their 64 bits."""
    if isinstance(words, bytes):
        words = np.frombuffer(words, dtype=np.uint64)
    if isinstance(words, np.ndarray | np.generic) and words.dtype in (np.uint64, np.int64):
        return np.require(words, np.uint64, ["C", "A"])
    given = np.asarray(words, dtype=object)
    if not all(0 <= word < 1 << 64 and word == int(word) for word in given.flat):
        raise ValueError("a word is an integer from 0 to 2^64 - 1")
    return given.astype(np.uint64)


def _from_hex(digits: str) -> _native.Form:
    try:
        return read(digits.encode(), read_options(format="hex"), depth=4)[0][0]
    except ValueError as error:
        raise ArgumentError(*error.args) from None


class BooleanFunction(_native.Table, Function):
    """A truth table: from a list or array of 0 and 1, a hex string, a `Polynomial`, or a number of
    variables for the zero function. It is called with an index, a list of bits, or one bit for
    each variable.

    >>> f = BooleanFunction("e8")
    >>> f.algebraic_normal_form()
    x0*x1 + x0*x2 + x1*x2
    >>> f.walsh_hadamard_transform()
    (0, 4, 4, 0, 4, 0, 0, -4)
    """

    _value_type = bool
    _arity_error = TypeError
    _called = Function.__call__

    def __init__(self, x: ArrayLike | Function) -> None:
        if isinstance(x, list) and (form := _native.table_of_list(x)):
            self._form = form
        elif isinstance(x, Function):
            self._form = x._form.to_table()
        elif isinstance(x, str):
            self._form = _native.table_of_digits(x) or _from_hex(x)
        elif np.ndim(x) == 0 and isinstance(x, SupportsIndex):
            self._form = Polynomial(0, operator.index(x))._form.to_table()
        elif (table := np.asarray(x)).ndim == 1:
            self._form = _native.Form.from_words(*pack(table))
        else:
            raise TypeError("expected one table: a flat list, a hex string or a Polynomial")

    @classmethod
    def from_packed(cls, words: ArrayLike | bytes, variables: int | Names) -> "BooleanFunction":
        """From packed words or their bytes, where entry k is bit k % 64 of word k // 64."""
        array = _as_words(words)
        count = variables if isinstance(variables, int) else Polynomial(0, variables)._form.count()
        form = _native.Form.from_words(array, count)
        if count < 6 and int(array[0]) >> (1 << count):
            raise ValueError(f"{int(array[0]):#x} has more than the table's {1 << count} bits")
        return cls._of(form if isinstance(variables, int) else form.with_names(joined(variables)))

    def packed(self) -> NDArray[np.uint64]:
        """The packed words, as a read-only view with no copy."""
        return np.asarray(self._form.words())

    def __array__(self, dtype: None = None, copy: bool | None = None) -> NDArray[np.uint8]:
        return unpack(self.packed(), len(self))

    def nvariables(self) -> int:
        """The number of variables."""
        return self._form.count()

    def truth_table(self, format: str = "bin") -> tuple[bool, ...] | tuple[int, ...] | str:
        """The values as booleans ("bin"), as integers ("int"), or as one number in "hex"."""
        if format == "hex":
            return self.packed().tobytes()[::-1].hex()[-max(1, len(self) // 4) :]
        if format not in ("bin", "int"):
            raise ValueError("the formats are 'bin', 'int' and 'hex'")
        return tuple(np.asarray(self).astype(bool if format == "bin" else np.uint8).tolist())

    def algebraic_normal_form(self) -> Polynomial:
        """The polynomial."""
        return Polynomial(self)

    def algebraic_degree(self) -> int:
        """The degree; -1 for the zero function."""
        return self.degree()

    def walsh_array(self) -> NDArray[np.int32]:
        """The Walsh spectrum, as a read-only view with no copy."""
        return np.asarray(_native.walsh_values(self._form))

    def walsh_hadamard_transform(self) -> tuple[int, ...]:
        """W(a) = Σ (-1)^(f(x) + a·x) for each a."""
        return tuple(self.walsh_array().tolist())

    def absolute_walsh_spectrum(self) -> dict[int, int]:
        """How often each |W(a)| occurs."""
        return dict(_native.walsh_distribution(self._form))

    def autocorrelation(self) -> tuple[int, ...]:
        """Σ (-1)^(f(x) + f(x + a)) for each a."""
        return tuple(np.asarray(_native.autocorrelation_values(self._form)).tolist())

    def absolute_autocorrelation(self) -> dict[int, int]:
        """How often each absolute autocorrelation occurs."""
        return dict(_native.autocorrelation_distribution(self._form))

    @remembered
    def absolute_indicator(self) -> int:
        """The largest absolute autocorrelation in a direction other than 0."""
        return _native.criterion(self._form, "absolute_indicator")

    @remembered
    def sum_of_square_indicator(self) -> int:
        """The sum of the squared autocorrelations."""
        return _native.criterion(self._form, "sum_of_squares")

    @remembered
    def propagation_criterion(self) -> int:
        """The largest l such that flipping any 1 to l variables flips f half the time."""
        return _native.criterion(self._form, "propagation_criterion")

    def correlation_immunity(self) -> int:
        """The order of correlation immunity. SageMath gives -1 for an unbalanced function.

        >>> BooleanFunction("81").correlation_immunity()
        1
        """
        return _native.criterion(self._form, "correlation_immunity")

    def resiliency_order(self) -> int:
        """The correlation immunity if f is balanced, and else -1."""
        # The weight is quicker than the spectrum, and is found for larger tables.
        return _native.criterion(self._form, "resiliency") if self.is_balanced() else -1

    @remembered
    def is_balanced(self) -> bool:
        """Whether f is 1 at half of the points."""
        return _native.criterion(self._form, "balanced")

    @remembered
    def is_bent(self) -> bool:
        """Whether every Walsh value is ±2^(n/2)."""
        return _native.criterion(self._form, "bent")

    @remembered
    def is_plateaued(self) -> bool:
        """Whether all Walsh values other than 0 have one magnitude."""
        return _native.criterion(self._form, "plateaued")

    @remembered
    def is_symmetric(self) -> bool:
        """Whether f depends only on how many variables are 1."""
        return _native.criterion(self._form, "symmetric")

    @remembered
    def is_coincident(self) -> bool:
        """Whether f equals its own Möbius transform."""
        return _native.criterion(self._form, "coincident")

    @overload
    def annihilator(
        self, d: int, dim: Literal[False] = False, *, force: bool = False
    ) -> Polynomial | None: ...
    @overload
    def annihilator(
        self, d: int, dim: Literal[True], *, force: bool = False
    ) -> tuple[Polynomial | None, int]: ...
    def annihilator(self, d: int, dim: bool = False, *, force: bool = False) -> object:
        """A nonzero g of degree at most `d` with f·g = 0, if there is one; with `dim`, also the
        dimension of the space of all such g.

        >>> BooleanFunction("80").annihilator(1, dim=True)[1]
        3
        """
        limit = time_limit(force)
        if d < 0 or (form := _native.annihilator(self._form, d, limit)) is None:
            return (None, 0) if dim else None
        found = Polynomial._of(form)
        return (found, _native.annihilator_dimension(self._form, d, limit)) if dim else found

    @overload
    def algebraic_immunity(
        self, annihilator: Literal[False] = False, *, force: bool = False
    ) -> int: ...
    @overload
    def algebraic_immunity(
        self, annihilator: Literal[True], *, force: bool = False
    ) -> tuple[int, Polynomial]: ...
    def algebraic_immunity(
        self, annihilator: bool = False, *, force: bool = False
    ) -> int | tuple[int, Polynomial]:
        """The least degree of an annihilator of f or f + 1; with `annihilator`, also one."""
        limit = time_limit(force)
        degree: int = _native.slow_criterion(self._form, "algebraic_immunity", limit)
        if not annihilator:
            return degree
        return degree, Polynomial._of(_native.slow_criterion(self._form, "annihilator", limit))

    def derivative(self, u: Point) -> "BooleanFunction":
        """f(x) + f(x + u)."""
        return self._of(self._form.derivative(as_index(u, self.nvariables())))

    def is_linear_structure(self, val: Point) -> bool:
        """Whether the derivative in this direction is constant."""
        return self.derivative(val).weight() in (0, len(self))

    def has_linear_structure(self) -> bool:
        """Whether some direction other than 0 is a linear structure."""
        return bool(self.linear_structures())

    def linear_structures(self) -> list[tuple[int, ...]]:
        """A basis of the linear structures, each with its first variable first."""
        return _native.criterion(self._form, "linear_structures")

    def _at(self, x: Point) -> bool:
        return _native.Table.__getitem__(self, int(as_index(x, self._form.count())))

    def __iter__(self) -> Iterator[bool]:
        return iter(np.asarray(self).astype(bool).tolist())

    def __reversed__(self) -> Iterator[bool]:
        return reversed(list(self))

    def __len__(self) -> int:
        return 1 << self.nvariables()

    def __invert__(self) -> "BooleanFunction":
        return self._of(self._form.negated())

    def _words_of(self, other: "BooleanFunction") -> NDArray[np.uint64]:
        if not isinstance(other, BooleanFunction):
            raise TypeError(f"expected a BooleanFunction, not {type(other).__name__}")
        if len(other) != len(self):
            raise ValueError("the two functions have different numbers of variables")
        return other.packed()

    def __add__(self, other: "BooleanFunction") -> "BooleanFunction":
        return self.from_packed(self.packed() ^ self._words_of(other), self.variables)

    def __mul__(self, other: "BooleanFunction") -> "BooleanFunction":
        return self.from_packed(self.packed() & self._words_of(other), self.variables)

    def __or__(self, other: "BooleanFunction") -> "BooleanFunction":
        """The concatenation of the two tables, as in SageMath: Shannon's expansion."""
        self._words_of(other)
        return BooleanFunction(np.concatenate([self, other]))

    def __eq__(self, other: object) -> bool:
        same_size = isinstance(other, BooleanFunction) and len(other) == len(self)
        return same_size and np.array_equal(self.packed(), other.packed())  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash((len(self), self.packed().tobytes()))

    def __reduce__(self) -> tuple[object, ...]:
        return BooleanFunction.from_packed, (self.packed().tobytes(), joined(self.variables))

    def __repr__(self) -> str:
        count = self.nvariables()
        return f"Boolean function with {count} variable{'s' * (count > 1)}"

    def _repr_latex_(self) -> str | None:
        return self._latex() if self.nvariables() <= 20 else None


def random_boolean_function(n: int) -> BooleanFunction:
    """A uniformly random function of `n` variables."""
    words = np.frombuffer(secrets.token_bytes(packed_zeros(n).nbytes), dtype=np.uint64)
    return BooleanFunction._of(_native.Form.from_words(words, n))
