"""Polynomials over GF(2), in any number of named variables."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, Self

from . import _native
from ._function import ArgumentError, Function, Names, joined, read, read_options, remembered


class Polynomial(_native.RingElement, Function):
    """A sum of monomials, read from a polynomial or a formula.

    `variables` gives their names or their number. Without it, one letter with indices runs from
    index 0 if that occurs, else from 1; other names are those that occur. `plus="or"` reads `+` as
    OR.

    >>> f = Polynomial("(a + b)*(a + c)")
    >>> f, f.degree(), f.weight()
    (a*b + a*c + a + b*c, 2, 2)
    >>> Polynomial("x1 + x1*x2").mobius()
    x1

    The operators are `+`, `-`, `*` and `**` of the ring, in which integers count modulo 2, and
    `^`, `&`, `|` and `~` of logic, which take only 0 and 1.

    Two polynomials are equal if their terms are, whatever other variables they have and however
    a name is spelled: `x1` is `x_1`.
    """

    def __init__(
        self,
        source: str | int | Function,
        variables: Names | int | None = None,
        *,
        caret: str | None = None,
        plus: str | None = None,
    ) -> None:
        if isinstance(source, Function) and variables is None:
            self._form = source._form.to_polynomial()
            return
        if isinstance(source, Function):
            source, plus = str(Polynomial(source)), None
        if not isinstance(source, str | int):
            raise TypeError(f"a polynomial cannot be made from {type(source).__name__}")
        options = read_options(format="poly", variables=variables, caret=caret, plus=plus)
        forms, _ = read(str(source).encode(), options)
        if len(forms) != 1:
            raise ValueError(f"expected one polynomial, found {len(forms)}; see moebit.loads")
        self._form = forms[0].to_polynomial()

    @classmethod
    def from_terms(cls, terms: Iterable[Iterable[int]], variables: Names) -> "Polynomial":
        """The sum of monomials, each given by the positions of its variables.

        >>> Polynomial.from_terms([[0, 2], []], "a,b,c")
        a*c + 1
        """
        return cls._of(_native.Form.from_terms(joined(variables), [list(term) for term in terms]))

    def terms(self) -> list[tuple[str, ...]]:
        """The monomials as tuples of names, in SageMath's order."""
        names = self.variables
        return [tuple(names[index] for index in term) for term in self._form.terms()]

    def valuation(self) -> int | None:
        """The lowest degree of a term; zero has none."""
        return self._form.valuation()

    def minterms(self) -> list[tuple[int, ...]]:
        """The points where the function is 1, first variable first."""
        positions = range(self._form.count())
        points = map(set, self.mobius()._form.terms())
        return [tuple(int(index in ones) for index in positions) for ones in points]

    def complement(self) -> "Polynomial":
        """The monomials that this polynomial lacks. The negation is `self + 1`."""
        return self._of(_native.complement(self._form))

    def exclusive_product(self, other: "Polynomial | int") -> "Polynomial":
        """The product ⊗, in which X·X = 0.

        >>> Polynomial("a + b").exclusive_product(Polynomial("a + c"))
        a*b + a*c + b*c
        """
        return self._of(_native.exclusive_product(self._form, _operand(other)))

    def substitute(self, values: Mapping[str, "Polynomial | int"]) -> "Polynomial":
        """Replaces variables with polynomials, all at once."""
        replacements = [(name, _operand(value)) for name, value in values.items()]
        return self._of(_native.substitute(self._form, replacements))

    def subs(
        self,
        in_dict: Mapping[Any, "Polynomial | int"] | None = None,
        **named: "Polynomial | int",
    ) -> "Polynomial":
        """`substitute` as SageMath calls it: a key is a variable or its name, or a keyword.

        >>> from moebit import variables
        >>> a, b, c = variables("a,b,c")
        >>> (a*b + c).subs({a: b + c}, c=1)
        b*c + b + 1
        """
        given = {_name(key): value for key, value in (in_dict or {}).items()}
        return self.substitute(given | named)

    def rename(self, variables: Names) -> "Polynomial":
        """Gives the variables other names, by position."""
        return self._of(self._form.rename(joined(variables)))

    def with_variables(self, variables: Names) -> "Polynomial":
        """The same terms over another list of variables, matched by name."""
        return self._of(self._form.with_variables(joined(variables)))

    def decompose(self, variable: str, *, reed_muller: bool = False) -> tuple["Polynomial", ...]:
        """f0 and f1 with f = (1 + x)·f0 + x·f1 or, with `reed_muller`, f = f0 + x·f1.

        >>> Polynomial("a*b + a + c").decompose("a", reed_muller=True)
        (c, b + 1)
        """
        return tuple(map(self._of, _native.decompose(self._form, variable, reed_muller)))

    @classmethod
    def expand(
        cls,
        f0: "Polynomial",
        f1: "Polynomial",
        variable: str,
        *,
        position: int | None = None,
        reed_muller: bool = False,
    ) -> "Polynomial":
        """The inverse of `decompose`. The new variable comes last, or at `position`."""
        return cls._of(_native.expand(_operand(f0), _operand(f1), variable, position, reed_muller))

    def __xor__(self, other: "Polynomial | int") -> Self:
        return self + other if _is_logical(other, "^") else NotImplemented

    def __and__(self, other: "Polynomial | int") -> Self:
        return self * other if _is_logical(other, "&") else NotImplemented

    def __or__(self, other: "Polynomial | int") -> Self:
        return self + other + self * other if _is_logical(other, "|") else NotImplemented

    __rxor__, __rand__, __ror__ = __xor__, __and__, __or__

    def __invert__(self) -> Self:
        return self + 1

    def __neg__(self) -> Self:
        return self

    def __pow__(self, exponent: int) -> Self:
        if not isinstance(exponent, int | Integral):
            return NotImplemented
        if exponent < 0 and self.degree() != 0:
            raise ValueError("only the polynomial 1 has a negative power")
        return self if exponent else self * 0 + 1

    def __len__(self) -> int:
        return self._form.term_count()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return self.degree() < 1 and len(self) == other
        return len(self) == len(other) and len(self + other) == 0

    def __hash__(self) -> int:
        return self._hash()

    @remembered
    def _hash(self) -> int:
        if self.degree() < 1:
            return len(self)  # A constant equals that integer.
        names = [_skeleton(name) for name in self.variables]
        terms = (frozenset(names[index] for index in term) for term in self._form.terms())
        return hash(frozenset(terms))

    def __reduce__(self) -> tuple[object, ...]:
        return Polynomial, (str(self), joined(self.variables))

    def __repr__(self) -> str:
        return self._form.text()

    def _repr_latex_(self) -> str:
        return self._latex()


def variables(names: Names | int) -> tuple[Polynomial, ...]:
    """The generators of a ring, by their names or their number. Each has all as its variables.

    >>> x = variables(4)
    >>> f = (x[0] | x[1]) ^ x[2] & ~x[0]
    >>> f, f.weight()
    (x0*x1 + x0*x2 + x0 + x1 + x2, 12)
    """
    names = names if isinstance(names, Iterable) else operator.index(names)
    if isinstance(names, int) and names < 0:
        raise ValueError("the number of variables is 0 or more")
    return tuple(map(Polynomial._of, _native.generators(Polynomial(0, names)._form)))


def _name(variable: object) -> str:
    if isinstance(variable, str):
        return variable
    if isinstance(variable, Polynomial) and len(variable) == 1 == variable.degree():
        return str(variable)
    raise ArgumentError(f"{variable!r} is not a variable or the name of one")


def _is_logical(operand: object, sign: str) -> bool:
    """Whether `^`, `&` or `|` takes this operand. SageMath's `p^2` must not pass for `p + 0`."""
    if isinstance(operand, Integral) and int(operand) not in (0, 1):
        advice = ": it is XOR, and a power is written **" if sign == "^" else ""
        raise ArgumentError(f"{sign} takes a polynomial, 0 or 1, not {operand}{advice}")
    return isinstance(operand, Polynomial | Integral)


def _skeleton(name: str) -> tuple[str, ...]:
    """The letters and numbers of a name, which all its spellings share."""
    return tuple(re.findall(r"[^\W\d_]|[1-9]\d*", unicodedata.normalize("NFKC", name)))


def _operand(value: Polynomial | int) -> _native.Form:
    if isinstance(value, Polynomial):
        return value._form
    if isinstance(value, int | Integral):
        return _native.Form.from_terms("", [[]] * (int(value) % 2))
    raise TypeError(f"expected a Polynomial or an integer, not {type(value).__name__}")
