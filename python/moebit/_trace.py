"""Running a Python function on wires, to get its circuit."""

from collections.abc import Callable
from itertools import count, islice

import numpy as np

from ._bit import Bit, flattened, places
from ._formula import Formula
from ._native import Tracer
from ._word import Word


def trace(function: Callable[..., object], /, **arguments: object) -> list[Formula]:
    """The circuit of a function: one `Formula` for each bit that it returns.

    An integer is a width: `a=4` calls the function with a `Word` of the wires `a0` to `a3`. Any
    other argument, such as a known `Word(key, 80)`, is passed as it is. The function may return a
    bit, a word, 0 or 1, or nested sequences of those.

    >>> import moebit
    >>> [moebit.Polynomial(f) for f in trace(lambda a, b: a + b, a=2, b=2)]
    [a0 + b0, a0*b0 + a1 + b1]
    >>> [moebit.Polynomial(f) for f in trace(lambda a, b: a + b, a=2, b=Word(1, 2))]
    [a0 + 1, a0 + a1]
    """
    widths = {
        name: int(width)
        for name, width in arguments.items()
        if isinstance(width, int | np.integer) and not isinstance(width, bool)
    }
    for name, width in widths.items():
        if not 1 <= width <= 1 << 20:
            raise ValueError(
                f"{name}={width} is no width, which is from 1 to 2^20: "
                "a known value is given as Word(value, width)"
            )
    tracer = Tracer(list(widths.items()))
    inputs = (Bit(tracer, place) for place in count(2))
    words = {name: Word._of(islice(inputs, width)) for name, width in widths.items()}
    outputs = flattened(function(**(arguments | words)))
    return [Formula._of(form) for form in tracer.finish(places(outputs, tracer))]
