"""Functions that are kept as they were written."""

from collections.abc import Iterable

from . import _native
from ._function import Function, Names, ReadOptions, read_options


class Formula(Function):
    """A CNF, a PLA's cover or a formula that is not multiplied out, as `load` gives it.

    It has a weight and can be solved; `Polynomial(f)` and `BooleanFunction(f)` convert it. Two are
    equal if they were read from the same text in the same way.

    >>> import moebit
    >>> [cnf] = moebit.loads("p cnf 3 2\\n1 2 0\\n-1 3 0")
    >>> cnf.count_models(), sorted(cnf.models().tolist())
    (4, [[0, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1]])
    """

    _origin: tuple[bytes, tuple[tuple[str, object], ...], int, bool]

    def __init__(
        self, source: bytes, options: Iterable[tuple[str, object]], index: int, negated: bool
    ) -> None:
        """Reads function `index` of `source` again, as unpickling does."""
        # An older pickle lacks the newer options, and must still equal what is read today.
        given: ReadOptions = read_options()
        given.update(options)  # type: ignore[typeddict-item]
        self._origin = (source, tuple(given.items()), index, negated)
        forms, format, *_ = _native.read(source, given)
        self._form = forms[index].negated() if negated else forms[index]
        self._is_cnf = format == "cnf" and not negated

    def mobius(
        self,
        over: Names | None = None,
        *,
        method: str = "auto",
        order: Names = "",
        explain: bool = False,
    ) -> "Formula":
        """Not for a formula: convert it first."""
        raise TypeError("a formula has no transform of its own form: use Polynomial(f).mobius()")

    def __invert__(self) -> "Formula":
        negation = self._of(self._form.negated())
        negation._origin = (*self._origin[:3], not self._origin[3])
        return negation

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._origin == other._origin

    def __hash__(self) -> int:
        return hash(self._origin)

    def __reduce__(self) -> tuple[object, ...]:
        return Formula, self._origin

    def __repr__(self) -> str:
        return f"Formula in {self._form.count()} variables"
