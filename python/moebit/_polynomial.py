"""Polynomials over GF(2), in any number of named variables."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from . import _native
from ._function import Function, Names, joined, read, read_options, remembered


class Polynomial(Function):
    """A sum of monomials, read from a polynomial or a formula.

    `variables` gives their names or their number. Without it, one letter with indices runs from
    index 0 if that occurs, else from 1; other names are those that occur. `plus="or"` reads `+` as
    OR.

    >>> f = Polynomial("(a + b)*(a + c)")
    >>> f, f.degree(), f.weight()
    (a*b + a*c + a + b*c, 2, 2)
    >>> Polynomial("x1 + x1*x2").mobius()
    x1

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
        return self._of(_native.multiply(self._form, _operand(other), exclusive=True))

    def substitute(self, values: Mapping[str, "Polynomial | int"]) -> "Polynomial":
        """Replaces variables with polynomials, all at once."""
        replacements = [(name, _operand(value)) for name, value in values.items()]
        return self._of(_native.substitute(self._form, replacements))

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

    def __add__(self, other: "Polynomial | int") -> "Polynomial":
        if not isinstance(other, Polynomial | int):
            return NotImplemented
        return self._of(_native.add(self._form, _operand(other)))

    def __mul__(self, other: "Polynomial | int") -> "Polynomial":
        if not isinstance(other, Polynomial | int):
            return NotImplemented
        return self._of(_native.multiply(self._form, _operand(other), exclusive=False))

    __radd__ = __sub__ = __rsub__ = __add__
    __rmul__ = __mul__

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


def _skeleton(name: str) -> tuple[str, ...]:
    """The letters and numbers of a name, which all its spellings share."""
    return tuple(re.findall(r"[^\W\d_]|[1-9]\d*", unicodedata.normalize("NFKC", name)))


def _operand(value: Polynomial | int) -> _native.Form:
    if isinstance(value, Polynomial):
        return value._form
    if isinstance(value, int):
        return _native.Form.from_terms("", [[]] * (value % 2))
    raise TypeError(f"expected a Polynomial or an integer, not {type(value).__name__}")
