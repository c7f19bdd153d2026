"""Reading and writing every format of the command line."""

import os
import secrets
import shutil
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TypedDict, Unpack

from . import _native
from ._boolean_function import BooleanFunction
from ._formula import Formula
from ._function import Function, Names, ReadOptions, Selection, Settings, read, read_options
from ._polynomial import Polynomial

AnyFunction = BooleanFunction | Polynomial | Formula


class Keywords(TypedDict, total=False):
    format: str | None
    variables: Names | int | None
    coefficients: bool
    caret: str | None
    plus: str | None
    system: bool
    dont_care: str | None
    project: bool
    select: Selection | None
    set: Settings | None


def loads(data: str | bytes, **keywords: Unpack[Keywords]) -> list[AnyFunction]:
    """The functions in a text of any format, which is detected unless `format` names it.

    The keywords are the command's flags: `format`, `variables` (names, or their number),
    `coefficients`, `caret`, `plus`, `dont_care`, `project`, `select` and `set`.
    `system=True` reads as `moebit solve` does: `a = 1` is an equation in `a`, not a function of
    that name. A choice made for you is a warning.

    >>> loads("x0*x1\\nx0 + x1")
    [x0*x1, x0 + x1]
    >>> loads("e8", variables="a,b,c")[0].algebraic_normal_form()
    a*b + a*c + b*c
    >>> loads("x0*x1 + x2\\nx0 + x1", select=0, set={"x0": 1})
    [x1 + x2]
    """
    if not isinstance(data, str | bytes):
        raise TypeError("loads takes the text itself; load takes a path")
    return _functions(data.encode() if isinstance(data, str) else data, read_options(**keywords))


def load(path: str | PathLike[str], **keywords: Unpack[Keywords]) -> list[AnyFunction]:
    """The functions in a file, as for `loads`."""
    Path(path).stat()  # Its error names the file.
    return _functions(Path(path), read_options(**keywords))


def _functions(source: bytes | Path, options: ReadOptions) -> list[AnyFunction]:
    forms, format = read(source, options, depth=4)
    functions: list[AnyFunction] = []
    for form in forms:
        if form.kind() == "formula":
            functions.append(Formula._of(form))
        elif form.kind() == "vector":
            functions.append(BooleanFunction._of(form.to_table()))
        else:
            functions.append(Polynomial._of(form))
        functions[-1]._is_cnf = format == "cnf"
    return functions


def aligned(functions: Function | Iterable[Function]) -> list[_native.Form]:
    """The functions over the union of their variables."""
    listed = [functions] if isinstance(functions, Function) else list(functions)
    if not all(isinstance(function, Function) for function in listed):
        raise TypeError("expected Polynomial, BooleanFunction or Formula objects")
    return _native.Form.aligned([function._form for function in listed])


def dumps(functions: Function | Iterable[Function], format: str = "poly") -> str:
    """Functions as text: poly, bits, hex, truth, csv, pla, bosphorus, latex, c or python,
    or as a netlist: aag, blif or verilog.

    "pla" is an ESOP, which ABC's `read_pla` misreads; "pla-disjoint" is right for any reader.

    >>> dumps(Polynomial("a*b + c"), "c")
    'a&b ^ c\\n'
    """
    if format == "raw":
        raise ValueError("raw is no text: use BooleanFunction(f).packed().tobytes()")
    if format == "npy":
        raise ValueError("npy is no text: use numpy.save on the truth table")
    if format == "aiger":
        raise ValueError('aiger is no text: use "aag", or moebit.dump')
    return _native.write(aligned(functions), format).decode()


def dump(
    functions: Function | Iterable[Function], path: str | PathLike[str], format: str | None = None
) -> None:
    """Writes functions to a file, in `format`, else in that of its extension, else as polynomials.

    The file is replaced only on success.
    """
    content = _native.write(aligned(functions), format or _native.format_of_path(path) or "poly")
    if Path(path).exists() and not Path(path).is_file():
        Path(path).write_bytes(content)  # A pipe or a device is not to be replaced.
        return
    target = Path(path).resolve()
    staged = target.with_name(f".moebit-{secrets.token_hex(8)}")
    try:
        with staged.open("xb") as file:
            if target.exists():
                shutil.copymode(target, staged)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        staged.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        staged.unlink(missing_ok=True)
