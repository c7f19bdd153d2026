"""From a cipher's combining function to its cryptographic criteria."""

from pathlib import Path

import moebit

[polynomial] = moebit.load(Path(__file__).with_name("achterbahn128.anf"))
f = moebit.BooleanFunction(polynomial)

print("balanced", f.is_balanced())
print("degree", f.algebraic_degree())
print("nonlinearity", f.nonlinearity())
print("resiliency", f.resiliency_order())
print("algebraic immunity", f.algebraic_immunity())
