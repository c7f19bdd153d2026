"""Checks the circuit formats against ABC and Yosys, in both directions.

Usage: python checks/netlists.py MOEBIT
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tally import Check, tally

MOEBIT = str(Path(sys.argv[1]).resolve())
WRITTEN = ("aig", "blif", "v")
BINARY = ("&", "|", "^", "~^", "^~", "&&", "||", "==", "!=", "<<", ">>")
UNARY = ("~", "~", "!", "&", "|", "^", "~&", "~|", "~^")
LEAVES = ("a", "b", "c", "a[2:1]", "a[0]", "b[0]", "b[1:2]", "1", "0", "3'd5", "2'b10", "'h6")

rng = random.Random(1)


def run(*line: str) -> str:
    done = subprocess.run(line, capture_output=True, text=True, check=False, timeout=300)
    if done.returncode != 0:
        sys.exit(f"{' '.join(line)}\n{done.stdout}{done.stderr}")
    return done.stdout


def abc(script: str) -> str:
    return run("berkeley-abc", "-q", script)


def yosys(script: str) -> str:
    return run("yosys", "-q", "-p", script)


def equivalent(first: str, second: str, flags: str = "") -> bool:
    return "Networks are equivalent" in abc(f"cec {flags} {first} {second}")


def tables(file: str, *flags: str) -> list[str]:
    return run(MOEBIT, "table", file, "--to", "bits", *flags).split()


def write_cover(file: str, inputs: list[str], outputs: dict[str, str]) -> None:
    """Tables as BLIF, with a row for each 1."""
    lines = [".model m", ".inputs " + " ".join(inputs), ".outputs " + " ".join(outputs)]
    for name, table in outputs.items():
        ones = [f"{x:0{len(inputs)}b}"[::-1] + " 1" for x, bit in enumerate(table) if bit == "1"]
        lines += [f".names {' '.join(inputs if ones else [])} {name}", *ones]
    Path(file).write_text("\n".join([*lines, ".end\n"]))


def random_tables(inputs: int) -> list[str]:
    """Some at random, the two constants, and the first input."""
    size = 1 << inputs
    some = ["".join(rng.choices("01", k=size)) for _ in range(4)]
    return [*some, "0" * size, "1" * size, "01" * (size // 2)]


def writers() -> Iterator[Check]:
    rows = random_tables(7)
    inputs = [f"x{index}" for index in range(7)]
    write_cover("plain.blif", inputs, {f"y{index}": row for index, row in enumerate(rows)})
    Path("tables.txt").write_text("\n".join(rows))
    run(MOEBIT, "anf", "tables.txt", "-o", "polynomials.anf")
    inputs = ["key[0]", "key[1]", "n0", "carry", "n_1", "B", "x_1"]
    outputs = ["sum[0]", "sum[1]", "n1", "u/q", "zero", "one", "co$py"]
    write_cover("named.blif", inputs, dict(zip(outputs, rows, strict=True)))
    for command, source, reference in (
        ("table", "tables.txt", "plain.blif"),
        ("anf", "polynomials.anf", "plain.blif"),
        ("anf", "named.blif", "named.blif"),
    ):
        for kind in WRITTEN:
            run(MOEBIT, command, source, "-o", f"ours.{kind}")
            yield f"{source} as {kind}", equivalent(reference, f"ours.{kind}"), True
    run(MOEBIT, "anf", "named.blif", "-o", "ours.aag")
    for reading in ("read_aiger ours.aag", "read_verilog ours.v", "read_blif ours.blif"):
        yosys(f"{reading}; synth; write_blif theirs.blif")
        yield reading, equivalent("named.blif", "theirs.blif"), True
    write_cover("other.blif", inputs, dict(zip(outputs, rows[::-1], strict=True)))
    yield "cec tells others apart", equivalent("other.blif", "ours.aig"), False

    abc("gen -a -N 48 adder.blif; read adder.blif; strash; write_aiger -s adder.aig")
    for kind in WRITTEN:
        run(MOEBIT, "anf", "adder.aig", "-o", f"ours.{kind}")
        yield f"a wide adder as {kind}", equivalent("adder.aig", f"ours.{kind}"), True


def from_abc() -> Iterator[Check]:
    rows = random_tables(6)
    inputs = [f"in[{index}]" for index in range(6)]
    write_cover("source.blif", inputs, {f"out[{index}]": row for index, row in enumerate(rows)})
    commands = ["write_aiger", "write_aiger -s", "write_bench -l"]
    anywhere = ["write_blif", "write_eqn", "write_verilog", "write_bench"]
    scripts = [f"strash; {command}" for command in commands + anywhere]
    scripts += [f"strash; if -K {size}; {command}" for size in (2, 6) for command in anywhere]
    for script in scripts:
        kind = script.split("write_")[1].split()[0]
        file = "abc." + {"aiger": "aig", "verilog": "v"}.get(kind, kind)
        Path(file).unlink(missing_ok=True)
        abc(f"read source.blif; {script} {file}")
        yield f"ABC's {script}", tables(file), rows


def expression(depth: int) -> str:
    if depth == 0:
        return rng.choice(LEAVES)
    a, b, c = (expression(rng.randrange(depth)) for _ in range(3))
    first, second = rng.choices(BINARY, k=2)
    shapes = [f"{a} {first} {b} {second} {c}", f"({a} {first} {b})", f"{a} ? {b} : {c}"]
    shapes += [f"{rng.choice(UNARY)}({a})", f"{{c, 2'd1 ^ ({a}) == ({b})}}", "{2{~b[1], c}}"]
    return rng.choices(shapes, [4, 3, 2, 3, 1, 1])[0]


def from_yosys() -> Iterator[Check]:
    """Random expressions, so that Yosys checks precedence and widths too."""
    widths = [rng.randint(1, 5) for _ in range(150)]
    outputs = ", ".join(f"output [{width - 1}:0] y{index}" for index, width in enumerate(widths))
    body = "".join(f"assign y{index} = {expression(3)};\n" for index in range(len(widths)))
    ports = f"input [3:0] a, input [0:2] b, input c, {outputs}"
    Path("source.v").write_text(f"module m({ports});\n{body}endmodule\n")
    scripts = {
        "plain.blif": "write_blif",
        "cells.blif": "write_blif -icells -conn -attr -cname",
        "plain.v": "write_verilog",
        "cells.v": "abc -g AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT,MUX,NMUX,AOI3,OAI3,AOI4,OAI4; "
        "write_verilog -noexpr",
        "tables.v": "abc -lut 4; opt_clean; write_verilog",
        "binary.aig": "techmap; aigmap; write_aiger -symbols",
        "text.aag": "write_aiger -ascii -symbols",
    }
    steps = "; ".join(f"{script} yosys_{file}" for file, script in scripts.items())
    yosys(f"read_verilog source.v; synth; {steps}")
    expected = tables("source.v")
    for file in scripts:
        # In AIGER, Yosys lists inputs in any order, and numbers each bus from its lowest bit.
        order = ["--vars", "a[0]..a[3],b[0]..b[2],c"] if file.endswith(("aig", "aag")) else []
        yield f"Yosys's {file}", tables(f"yosys_{file}", *order), expected


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        sys.exit(tally(writers, from_abc, from_yosys))
