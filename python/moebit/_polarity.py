"""Reed–Muller forms with the fewest terms."""

import warnings
from collections.abc import Iterable

from . import _native
from ._files import aligned
from ._function import Function, job


class Esop:
    """An exclusive sum of products, shared by one or more functions, as `minimize` gives it."""

    def __init__(self, esop: _native.Esop) -> None:
        self._esop = esop

    @property
    def terms(self) -> int:
        """The number of distinct products."""
        return self._esop.term_count()

    @property
    def polarity(self) -> str | None:
        """A digit for each variable: 0 plain, 1 negated, 2 both. None if pseudo-Kronecker."""
        return self._esop.polarity()

    @property
    def is_least(self) -> bool:
        """Whether it is proven that no form of its class has fewer terms."""
        return self._esop.is_least()

    def rows(self) -> list[tuple[str, str]]:
        """Each product as in a PLA: 0, 1 or - for each variable, and 0 or 1 for each function."""
        return self._esop.rows()

    def dumps(self, format: str = "poly") -> str:
        """The form as text: poly, pla, verilog or qasm."""
        return self._esop.write(format).decode()

    def __str__(self) -> str:
        return "\n".join(line for line in self.dumps().splitlines() if not line.startswith("#"))

    def __repr__(self) -> str:
        return f"Esop of {self.terms} terms"


def minimize(
    functions: Function | Iterable[Function],
    *,
    kind: str = "fixed",
    polarity: str | None = None,
    method: str = "auto",
    force: bool = False,
) -> Esop:
    """The form with the fewest terms, with one polarity for all the functions.

    `kind` is "fixed", "kronecker" or "pseudo-kronecker". `polarity` takes a given form instead.
    Past the limits of the exact method, a local search gives a warning and `is_least` false.

    >>> from moebit import Polynomial
    >>> print(minimize(Polynomial("a + b + a*b")))
    (a + 1)*(b + 1) + 1
    """
    esop = Esop(_native.Esop(aligned(functions), kind, polarity, job(method, (1, 1), force)))
    if not esop.is_least and polarity is None and method == "auto":
        warnings.warn("a local search found this form; there may be a shorter one", stacklevel=2)
    return esop
