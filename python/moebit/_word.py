"""Unsigned words of a fixed width, whose bits are wires or known values."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import SupportsIndex, overload

from ._bit import KNOWN, NO_BRANCH, NO_COMPARISON, NO_NUMBER, Bit, Integer, flattened

Bits = tuple[Bit, ...]


def _sum(a: Bits, b: Iterable[Bit], carry: Bit) -> Iterator[Bit]:
    for x, y in zip(a, b, strict=True):
        half = x ^ carry
        yield half ^ y
        carry ^= half & (y ^ carry)


def _constant(value: int, width: int) -> Bits:
    """A negative one is in two's complement, so that `x & ~0xff` and `x + -1` work."""
    if value.bit_length() > width and value != -1 << width:
        raise ValueError(
            f"{value:#x} does not fit a word of {width} bits: widen it with Word(word, width)"
        )
    return tuple(KNOWN[value >> index & 1] for index in range(width))


class Word(Sequence[Bit]):
    """An unsigned integer of a fixed width: a sequence of bits, least significant first.

    `Word(value, width)` is a known word, on which a function written for `trace` runs as well.
    `Word([low, high])` joins bits and words, and `Word(word, width)` widens one with zeros.

    Words of one width, and integers that fit it, have `^`, `&`, `|`, `~`, and `+` and `-` modulo
    2^width. Shifts keep the width, as in C. A slice is a word.

    >>> x = Word(0x81, 8)
    >>> x.rotl(1), x + 0x80, x[4:], Word([x[4:], x[:4]]), int(~x)
    (Word(0x3, 8), Word(0x1, 8), Word(0x8, 4), Word(0x18, 8), 126)
    """

    __slots__ = ("_bits", "_has_wrapped")
    # NumPy's integers then leave mixed operations to this class.
    __array_ufunc__ = None

    _bits: Bits
    # Whether Python's integers would have had more bits here.
    _has_wrapped: bool

    def __init__(self, value: SupportsIndex | Iterable[object], width: int | None = None) -> None:
        if width is not None and (width := operator.index(width)) < 0:
            raise ValueError("a width is not negative")
        self._has_wrapped = False
        if isinstance(value, Integer):
            if width is None:
                raise TypeError("a known word needs its width: Word(value, width)")
            self._bits = _constant(int(value), width)
            return
        bits = tuple(flattened(value))
        if width is not None and width < len(bits):
            raise ValueError(f"{len(bits)} bits do not fit a word of {width}: take a slice")
        self._bits = bits + KNOWN[:1] * ((width or 0) - len(bits))

    @classmethod
    def _of(cls, bits: Iterable[Bit], *, has_wrapped: bool = False) -> "Word":
        word = cls.__new__(cls)
        word._bits, word._has_wrapped = tuple(bits), has_wrapped
        return word

    def __len__(self) -> int:
        return len(self._bits)

    def __iter__(self) -> Iterator[Bit]:
        return iter(self._bits)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Bit: ...
    @overload
    def __getitem__(self, index: slice) -> "Word": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Bit | Word":
        return self._of(self._bits[index]) if isinstance(index, slice) else self._bits[index]

    def _operand(self, other: object) -> Bits:
        if isinstance(other, Integer):
            return _constant(int(other), len(self))
        if not isinstance(other, Word | Bit):
            raise TypeError(
                f"expected a word or an integer, not {type(other).__name__}: "
                "moebit.Word(bits) makes a word"
            )
        bits = other._bits if isinstance(other, Word) else (other,)
        if len(bits) != len(self):
            raise ValueError(
                f"the widths {len(self)} and {len(bits)} differ: Word(word, width) widens, "
                "Word([low, high]) joins, and Word([bit] * width) repeats a bit"
            )
        return bits

    def _bitwise(self, gate: Callable[[Bit, Bit], Bit], other: object) -> "Word":
        return self._of(map(gate, self._bits, self._operand(other)))

    def __xor__(self, other: SupportsIndex) -> "Word":
        return self._bitwise(operator.xor, other)

    def __and__(self, other: SupportsIndex) -> "Word":
        return self._bitwise(operator.and_, other)

    def __or__(self, other: SupportsIndex) -> "Word":
        return self._bitwise(operator.or_, other)

    __rxor__, __rand__, __ror__ = __xor__, __and__, __or__

    def __invert__(self) -> "Word":
        return self._of(~bit for bit in self._bits)

    @overload
    def __add__(self, other: SupportsIndex) -> "Word": ...
    @overload
    def __add__(self, other: list[Bit] | list[int]) -> list[Bit]: ...
    def __add__(self, other: object) -> "Word | list[Bit]":
        """The sum. With a list, as in `key + [0] * 13`, the longer list."""
        if isinstance(other, list):
            return [*self._bits, *other]
        return self._of(_sum(self._bits, self._operand(other), KNOWN[0]), has_wrapped=True)

    @overload
    def __radd__(self, other: SupportsIndex) -> "Word": ...
    @overload
    def __radd__(self, other: list[Bit] | list[int]) -> list[Bit]: ...
    def __radd__(self, other: SupportsIndex | list[Bit] | list[int]) -> object:
        return [*other, *self._bits] if isinstance(other, list) else self + other

    def __sub__(self, other: SupportsIndex) -> "Word":
        negated = (~bit for bit in self._operand(other))
        return self._of(_sum(self._bits, negated, KNOWN[1]), has_wrapped=True)

    def __rsub__(self, other: SupportsIndex) -> "Word":
        return self._of(self._operand(other)) - self

    def __neg__(self) -> "Word":
        return 0 - self

    def __mod__(self, modulus: SupportsIndex) -> "Word":
        if (modulus := operator.index(modulus)) < 1 or modulus & (modulus - 1):
            raise ValueError(f"a word is reduced only modulo a power of two, not {modulus}")
        return self & (modulus - 1)

    def __lshift__(self, count: SupportsIndex) -> "Word":
        if (count := _shift_count(count)) >= len(self):
            raise ValueError(
                f"a shift by {count} leaves nothing of a word of {len(self)} bits: "
                "Word([low, high]) joins words, Word(word, width) widens one, and rotr rotates"
            )
        return self._of(KNOWN[:1] * count + self._bits[: len(self) - count], has_wrapped=True)

    def __rshift__(self, count: SupportsIndex) -> "Word":
        if (count := _shift_count(count)) >= len(self) and self._has_wrapped:
            raise ValueError(
                f"a word of {len(self)} bits keeps no carry: widen the operands first, "
                "with Word(word, width)"
            )
        return self._of(self._bits[count:] + KNOWN[:1] * min(count, len(self)))

    def rotr(self, count: SupportsIndex) -> "Word":
        """Rotated towards the least significant bit."""
        count = operator.index(count) % max(1, len(self))
        return self._of(self._bits[count:] + self._bits[:count])

    def rotl(self, count: SupportsIndex) -> "Word":
        """Rotated towards the most significant bit."""
        return self.rotr(-operator.index(count))

    def _value(self, advice: str) -> int:
        return sum(bit._value(advice) << index for index, bit in enumerate(self._bits))

    def __bool__(self) -> bool:
        return self._value(NO_BRANCH) != 0

    def __index__(self) -> int:
        return self._value(NO_NUMBER)

    def __hash__(self) -> int:
        return hash(self._value(NO_NUMBER))

    def __eq__(self, other: object) -> bool:
        return self._value(NO_COMPARISON) == other

    def __lt__(self, other: "Word | int") -> bool:
        return self._value(NO_COMPARISON) < other

    def __le__(self, other: "Word | int") -> bool:
        return self._value(NO_COMPARISON) <= other

    def __gt__(self, other: "Word | int") -> bool:
        return self._value(NO_COMPARISON) > other

    def __ge__(self, other: "Word | int") -> bool:
        return self._value(NO_COMPARISON) >= other

    def __format__(self, spec: str) -> str:
        return format(int(self), spec) if spec else repr(self)

    def __repr__(self) -> str:
        if any(bit._tracer is not None for bit in self._bits):
            return f"<word of {len(self)} wires>"
        return f"Word({int(self):#x}, {len(self)})"


def _shift_count(count: SupportsIndex) -> int:
    if (count := operator.index(count)) < 0:
        raise ValueError("negative shift count")
    return count
