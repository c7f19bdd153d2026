"""Functions that are kept as circuits."""

from collections.abc import Iterable
from weakref import WeakValueDictionary

from . import _native
from ._function import Function, Names, ReadOptions, joined, read_options, remembered


class _Gates:
    """Stands for a circuit while its outputs are pickled, so that one pickle holds it once."""

    def __init__(self, form: _native.Form) -> None:
        self._form = form

    def __reduce__(self) -> tuple[object, ...]:
        gates = _native.store_circuit(self._form)
        return Formula._restore_circuit, (joined(self._form.names()), gates)


# By the circuit's address, which is not used again while the entry keeps the circuit alive.
_BEING_PICKLED: WeakValueDictionary[int, _Gates] = WeakValueDictionary()


class Formula(Function):
    """One output of a circuit, as `trace` and `load` give it: a cipher, a netlist, a CNF, a PLA's
    cover, or a formula that is not multiplied out.

    It has a weight and can be solved; `Polynomial(f)` and `BooleanFunction(f)` convert it. Two are
    equal if their variables and gates are, so one function may have unequal formulas.

    >>> import moebit
    >>> [cnf] = moebit.loads("p cnf 3 2\\n1 2 0\\n-1 3 0")
    >>> cnf.count_models(), sorted(cnf.models().tolist())
    (4, [[0, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1]])
    """

    def __init__(
        self, source: bytes, options: Iterable[tuple[str, object]], index: int, negated: bool
    ) -> None:
        """Reads function `index` of `source`. Older pickles call this."""
        given: ReadOptions = read_options()
        given.update(options)  # type: ignore[typeddict-item]
        forms, format, _ = _native.read(source, given)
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
        return self._of(self._form.negated())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and _native.formulas_equal(self._form, other._form)

    def __hash__(self) -> int:
        return self._hash()

    @remembered
    def _hash(self) -> int:
        return _native.formula_hash(self._form)

    def __reduce__(self) -> tuple[object, ...]:
        address, wire, name = _native.store_output(self._form)
        gates = _BEING_PICKLED.setdefault(address, _Gates(self._form))
        return Formula._restore_output, (gates, wire, name, self._is_cnf)

    def __copy__(self) -> "Formula":
        return self

    def __deepcopy__(self, memo: object) -> "Formula":
        return self

    # Pickles name these two.
    @classmethod
    def _restore_circuit(cls, names: str, gates: bytes) -> _native.Form:
        return _native.restore_circuit(names, gates)

    @classmethod
    def _restore_output(
        cls, circuit: _native.Form, wire: int, name: str | None, is_cnf: bool
    ) -> "Formula":
        formula = cls._of(_native.restore_output(circuit, wire, name))
        formula._is_cnf = is_cnf
        return formula

    def __repr__(self) -> str:
        return f"Formula in {self._form.count()} variables"
