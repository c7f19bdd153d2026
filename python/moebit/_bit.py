"""One bit of a traced function: a wire, or a known value."""

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import NoReturn, SupportsIndex

import numpy as np

from ._native import Form, Tracer

NO_BRANCH = (
    "a wire has no value while it is traced, so `if`, `and`, `or` and `not` cannot test it: write "
    "&, | and ~, and `b ^ (c & (a ^ b))` for `a if c else b`"
)
NO_COMPARISON = (
    "a wire has no value while it is traced, so it cannot be compared: write `~(a ^ b)` for "
    "`a == b` on bits, and take `a < b` from the top bit of `Word(a, n + 1) - Word(b, n + 1)`"
)
NO_NUMBER = (
    "a wire has no value while it is traced, so it is no number or index: write "
    "`moebit.SBox(table)[word]` for a look-up. An integer given to `trace` is a width; bind a "
    "parameter with `functools.partial(function, rounds=8)`"
)
TWO_TRACES = "wires of two traces do not mix"


class Bit:
    """A bit of a `Word`. It has `^`, `&`, `|` and `~`, with other bits and with 0 and 1.

    A known bit converts to `int` and `bool`, and compares. A wire raises `TypeError` instead.
    """

    __slots__ = ("_place", "_tracer")
    # NumPy's integers then leave mixed operations to this class.
    __array_ufunc__ = None

    def __init__(self, tracer: Tracer | None, place: int) -> None:
        """Not for users: index a `Word`. A known bit has no tracer, and its value as its place."""
        self._tracer = tracer
        self._place = place

    def _gate(
        self,
        other: "Bit | SupportsIndex",
        on_wires: Callable[[Tracer, int, int], int],
        on_values: Callable[[int, int], int],
    ) -> "Bit":
        if not isinstance(other, Bit):
            if not isinstance(other, Integer):
                return NotImplemented  # type: ignore[no-any-return]
            other = known_bit(other)
        tracer = self._tracer or other._tracer
        if tracer is None:
            return KNOWN[on_values(self._place, other._place)]
        if other._tracer is not tracer and other._tracer is not None:
            raise ValueError(TWO_TRACES)
        place = on_wires(tracer, self._place, other._place)
        return KNOWN[place] if place < 2 else Bit(tracer, place)

    def __xor__(self, other: "Bit | SupportsIndex") -> "Bit":
        return self._gate(other, Tracer.xor, operator.xor)

    def __and__(self, other: "Bit | SupportsIndex") -> "Bit":
        return self._gate(other, Tracer.and_, operator.and_)

    def __or__(self, other: "Bit | SupportsIndex") -> "Bit":
        return self._gate(other, Tracer.or_, operator.or_)

    __rxor__, __rand__, __ror__ = __xor__, __and__, __or__

    def __invert__(self) -> "Bit":
        return self ^ KNOWN[1]

    def _no_arithmetic(self, other: object = None) -> NoReturn:
        raise TypeError(
            "a bit has only ^, &, | and ~: write ^ for a sum, & for a product and ~b for 1 - b, "
            "or make a word of it with moebit.Word([bit], width)"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _no_arithmetic
    __lshift__ = __rshift__ = __neg__ = _no_arithmetic

    def _value(self, advice: str) -> int:
        if self._tracer is not None:
            raise TypeError(advice)
        return self._place

    def __bool__(self) -> bool:
        return self._value(NO_BRANCH) == 1

    def __index__(self) -> int:
        return self._value(NO_NUMBER)

    def __hash__(self) -> int:
        return self._value(NO_NUMBER)

    def __eq__(self, other: object) -> bool:
        return self._value(NO_COMPARISON) == other

    def __lt__(self, other: "Bit | int") -> bool:
        return self._value(NO_COMPARISON) < other

    def __le__(self, other: "Bit | int") -> bool:
        return self._value(NO_COMPARISON) <= other

    def __gt__(self, other: "Bit | int") -> bool:
        return self._value(NO_COMPARISON) > other

    def __ge__(self, other: "Bit | int") -> bool:
        return self._value(NO_COMPARISON) >= other

    def __deepcopy__(self, memo: object) -> "Bit":
        return self

    def __repr__(self) -> str:
        return str(self._place) if self._tracer is None else "<wire>"


KNOWN = (Bit(None, 0), Bit(None, 1))
Integer = int | np.integer | np.bool_


def known_bit(value: Integer) -> Bit:
    """Python's `~0` is -1 and `~1` is -2, whose lowest bits are right, and stay right under
    `^`, `&` and `|`. So these two are bits as well."""
    if not -2 <= int(value) <= 1:
        raise ValueError(
            f"{value} is not a bit: write 0 or 1, or moebit.Word({value}, width) for a word"
        )
    return KNOWN[int(value) & 1]


def flattened(value: object) -> list[Bit]:
    """The bits of a bit, a word, or nested sequences of them, in order."""
    if isinstance(value, Bit):
        return [value]
    if isinstance(value, Integer):
        return [known_bit(value)]
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | dict | set | frozenset):
        raise TypeError(f"expected bits, words or sequences of them, not {type(value).__name__}")
    return [bit for item in value for bit in flattened(item)]


def places(bits: Sequence[Bit], tracer: Tracer) -> list[int]:
    if any(bit._tracer not in (None, tracer) for bit in bits):
        raise ValueError(TWO_TRACES)
    return [bit._place for bit in bits]


def applied(functions: Sequence[Form], bits: Sequence[Bit]) -> list[Bit]:
    """The functions, with a bit for each of their variables."""
    tracer = next((bit._tracer for bit in bits if bit._tracer is not None), None)
    if tracer is None:
        point = [bool(bit) for bit in bits]
        return [KNOWN[function.evaluate(point)] for function in functions]
    outputs = tracer.apply(list(functions), places(bits, tracer))
    return [KNOWN[place] if place < 2 else Bit(tracer, place) for place in outputs]
