"""Fast, exact Möbius transform, weight and degree of Boolean functions.

Entry k of a table is f(u), where the first variable is the least significant bit of k.

>>> import moebit
>>> f = moebit.BooleanFunction(moebit.Polynomial("x0*x1 + x0*x2 + x1*x2"))
>>> f.truth_table("hex"), f.nonlinearity(), f.algebraic_immunity()
('e8', 2, 2)
"""

from importlib.metadata import version

from . import sboxes
from ._arrays import analyze, packed_zeros, transform, walsh
from ._bit import Bit
from ._boolean_function import BooleanFunction, random_boolean_function
from ._classes import census, random_functions
from ._cube import Superpoly, SuperpolyEstimate, estimate_superpolys, superpolys
from ._files import dump, dumps, load, loads
from ._formula import Formula
from ._function import DegreeBounds, Estimate
from ._native import LimitError, configure, transform_packed
from ._numbers import mobius, nnf, zeta
from ._polarity import Esop, minimize
from ._polynomial import Polynomial, variables
from ._sbox import SBox
from ._solve import count_zeros, solve
from ._trace import trace
from ._word import Word

__version__ = version("moebit")

__all__ = [
    "Bit",
    "BooleanFunction",
    "DegreeBounds",
    "Esop",
    "Estimate",
    "Formula",
    "LimitError",
    "Polynomial",
    "SBox",
    "Superpoly",
    "SuperpolyEstimate",
    "Word",
    "analyze",
    "census",
    "configure",
    "count_zeros",
    "dump",
    "dumps",
    "estimate_superpolys",
    "load",
    "loads",
    "minimize",
    "mobius",
    "nnf",
    "packed_zeros",
    "random_boolean_function",
    "random_functions",
    "sboxes",
    "solve",
    "superpolys",
    "trace",
    "transform",
    "transform_packed",
    "variables",
    "walsh",
    "zeta",
]

# Pickles name a class by its module, so that must be the public one, which will not move.
for _class in (
    Bit,
    BooleanFunction,
    DegreeBounds,
    Esop,
    Estimate,
    Formula,
    Polynomial,
    SBox,
    Superpoly,
    SuperpolyEstimate,
    Word,
):
    _class.__module__ = __name__
