"""Checks the command against published files and the figures that their SOURCES.md gives.

Usage: python checks/published.py MOEBIT DATA_FOLDER
"""

import json
import re
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from tally import Check, tally

import moebit

MOEBIT, DATA = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
SOURCES = (DATA / "SOURCES.md").read_text(encoding="utf-8")
visited: set[Path] = set()


def attempt(command: str, name: str, *flags: str) -> subprocess.CompletedProcess[str]:
    visited.add(DATA / name)
    line = [str(MOEBIT), command, str(DATA / name), *flags]
    return subprocess.run(line, capture_output=True, text=True, check=False, timeout=300)


def lines(command: str, name: str, *flags: str) -> list[str]:
    done = attempt(command, name, *flags)
    return done.stdout.splitlines() if done.returncode == 0 else [done.stderr]


def objects(command: str, name: str, *flags: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in lines(command, name, "--json", *flags)]


def text(name: str) -> str:
    visited.add(DATA / name)
    return (DATA / name).read_text(encoding="utf-8")


def rows(folder: str) -> list[list[str]]:
    """The body of the table in a folder's section of SOURCES.md."""
    section = SOURCES.split(f"\n## {folder}/")[1].split("\n## ")[0]
    found = (line.strip("|").split("|") for line in section.splitlines() if line.startswith("|"))
    return [[cell.strip() for cell in row] for row in found][2:]


def functions() -> Iterator[Check]:
    keys = "variables terms weight degree nonlinearity correlation_immunity algebraic_immunity"
    for name, *expected in rows("functions"):
        found = objects("analyze", f"functions/{name}")[0]
        yield name, [str(found[key]) for key in keys.split()], expected
    taps = ",".join(f"x{tap}" for tap in (0, 9, 14, 15, 21, 28, 33, 37, 45, 52, 60, 62, 63))
    by_taps = lines("table", "functions/grain_v1_g_taps.anf", "--vars", taps)
    yield "Grain's taps", by_taps, lines("table", "functions/grain_v1_g.anf")


def sboxes() -> Iterator[Check]:
    for name, *expected in rows("sbox"):
        s = objects("sbox", f"sbox/{name}.txt")[0]
        n, m = s["input_bits"], s["output_bits"]
        found = [n if n == m else f"{n} to {m}", s["differential_uniformity"], s["linearity"]]
        found += [s["nonlinearity"], f"{s['max_degree']}/{s['min_degree']}"]
        yield name, [*map(str, found), str(s["boomerang_uniformity"] or "none")], expected
    aes = lines("table", "sbox/aes.txt")
    yield "ex08 is AES", lines("table", "truth/ex08.truth"), aes
    inverse = " ".join(lines("sbox", "truth/ex09.truth", "--inverse"))
    yield "ex09 is its inverse", inverse.split(), text("sbox/aes.txt").split()
    yield "VBF's S1", lines("table", "anf/vbf/S1.pol"), lines("table", "sbox/des_s1.txt")


def logic() -> Iterator[Check]:
    for names, size, _, weights, degrees in rows("truth"):
        files = [f"truth/{name}.truth" for name in names.split(", ")]
        for command, expected in (("weight", weights), ("degree", degrees)):
            found = [value for file in files for value in lines(command, file)]
            figures = re.findall(r"\d+", expected)
            yield f"{command} of {names}", found, figures * (16 if size == "8/8" else 1)
    for names, sizes, weights, remark in rows("pla"):
        for index, name in enumerate(names.split(", ")):
            file = f"pla/{name}" + ("" if name == "dekoder" else ".pla")
            outputs = objects("analyze", file, "--criteria", "variables,weight,terms,degree")
            size = sizes.split(", ")[index if "," in sizes else 0]
            yield f"size of {name}", f"{outputs[0]['variables']}/{len(outputs)}", size
            if weights:
                yield f"weights of {name}", [str(f["weight"]) for f in outputs], weights.split()
            if "(" in remark:
                yield name, [f"{f['terms']}({f['degree']})" for f in outputs], remark.split()
            if "don't-care" in remark:
                yield f"note on {name}", "--dont-care" in attempt("degree", file).stderr, True
    least = {"rd53": 20, "rd84": 107, "9sym": 173, "t481": 13, "misex1": 20, "con1": 17}
    for name, terms in least.items():
        yield f"least form of {name}", objects("minimize", f"pla/{name}.pla")[0]["terms"], terms
    as_ones = lines("weight", "pla/dekoder", "--dont-care", "one")
    yield "don't-cares of dekoder", as_ones, [str(w + 6) for w in (8, 8, 9, 7, 4, 6, 7)]
    models = {"uf20-01": 8, "uf20-02": 29, "nested_5": 1899, "xor_longer": 1, "indep_vars": 256}
    for name, count in {**models, "empty-clause": 0}.items():
        file = f"cnf/{name}.cnf"
        yield name, (lines("weight", file), len(lines("solve", file))), ([str(count)], count)
    yield "the model of xor_longer", lines("solve", "cnf/xor_longer.cnf"), ["0000000001"]
    yield "projection", lines("weight", "cnf/indep_vars.cnf", "--project"), ["1"]


def circuits() -> Iterator[Check]:
    def figures(name: str, what: str) -> list[str]:
        expected = next(row[3] for row in rows("circuit") if name in row[0])
        return str(re.findall(rf"{what}(?: begin)? ([\d ]+)", expected)[0]).split()

    def terms(file: str, *flags: str) -> list[str]:
        return [str(f["terms"]) for f in objects("analyze", file, "--criteria", "terms", *flags)]

    def words(file: str, value: int, bits: int) -> int:
        """The outputs as a number, where the inputs are the bits of another."""
        setting = f"x0..x{bits - 1}=" + f"{value:0{bits}b}"[::-1]
        return int("".join(lines("eval", f"circuit/{file}", "--set", setting))[::-1], 2)

    for name, kinds in {"int2float": "aig blif v", "c432": "aig v"}.items():
        for file in (f"circuit/{name}.{kind}" for kind in kinds.split()):
            yield f"weights of {file}", lines("weight", file), figures(name, "weights")
    for name, outputs in {"ctrl.blif": 26, "sin.aig": 25, "c6288.aig": 32}.items():
        found, first = lines("weight", f"circuit/{name}"), figures(name, "weights")
        yield f"weights of {name}", (found[: len(first)], len(found)), (first, outputs)
    yield "the constant of ctrl", lines("anf", "circuit/ctrl.blif", "--select", "23")[-1], "1"
    for name in ("int2float.aig", "gf256-84310-mult.slp"):
        yield f"terms of {name}", terms(f"circuit/{name}"), figures(name, "terms")
    yield "terms of sin", terms("circuit/sin.aig", "--select", "0,1"), figures("sin.aig", "terms")
    header = lines("anf", "circuit/log2.aig", "--to", "aag")[0].split()
    yield "size of log2", header[2:5], ["32", "0", "32"]
    yield "weights of adder64", lines("weight", "circuit/adder64.txt"), [str(2**127)] * 64
    a, b = 0xDEADBEEF01234567, 0x89ABCDEFFEDCBA98
    yield "adder64 adds", words("adder64.txt", a | b << 64, 128), (a + b) % 2**64
    yield "neg64 negates", words("neg64.txt", b, 64), -b % 2**64
    aes = lines("table", "circuit/aes-sbox-fwd-g113.slp", "--vars", "U7..U0")
    yield "the program is AES", aes[::-1], lines("table", "sbox/aes.txt")
    latches = attempt("weight", "circuit/mutex_converted.aag")
    yield "latches", (latches.returncode, "latch" in latches.stderr), (2, True)
    visited.update((DATA / "circuit/licences").iterdir())


def systems() -> Iterator[Check]:
    def zeros(name: str, *flags: str) -> list[str]:
        return sorted(lines("solve", name, *flags))

    for file in sorted((DATA / "systems").iterdir()):
        yield f"{file.name} is quadratic", max(lines("degree", f"systems/{file.name}")), "2"

    for name, expected in {
        "anf/bosphorus/el.anf": ["011", "110"],
        "anf/bosphorus/xl.anf": ["100"],
        "anf/bosphorus/gj.anf": ["000"],
        "anf/wdsat/15_seed0.anf": ["010010011110111"],
        "anf/wdsat/25_1.anf": ["1010111110100101100001011"],
        "anf/sage/equations.txt": ["1010010011"],
        "mq/ToyExample-type4-n5-seed0": ["10000", "10001", "11101"],
        "mq/ToyExample-type4-n5-seed1": ["00101", "00111", "01101", "11011"],
    }.items():
        yield name, zeros(name), expected
    for name, count in {
        "wdsat/Xn9l3-1-S": 22,
        "wdsat/Xn9l3-6-U": 0,
        "bracketed/aes_sbox": 256,
        "bracketed/ascon_sbox": 32,
        "bracketed/prince_sbox": 16,
    }.items():
        yield name, lines("solve", f"anf/{name}.anf", "--count"), [str(count)]
    occurring = zeros("anf/bosphorus/substitute_carefully.anf", "--vars", "x0..x3,x5,x7")
    yield "substitute_carefully", len(occurring), 6
    yield "ternary_factorized", lines("degree", "anf/bosphorus/ternary_factorized.anf"), ["3"]
    for path in sorted((DATA / "anf/libfes").iterdir()):
        listed = {re.sub(r"\D", "", point) for point in re.findall(r"\(.*\)", path.read_text())}
        yield path.name, zeros(f"anf/libfes/{path.name}"), sorted(listed)
    for path in sorted(DATA.glob("mq/*-answer")):
        answer = re.sub(r"\D", "", text(f"mq/{path.name}"))
        found = zeros(f"mq/{path.name.removesuffix('-answer')}")
        yield path.name, [z for z in found if z == answer or "type1" in path.name], [answer]
    large = attempt("solve", "mq/challenge-1-55-0", "--time-limit", "1")
    yield "55 variables", (large.returncode, "would take about" in large.stderr), (3, True)
    other_field = attempt("solve", "mq/not_gf2/ToyExample-type5-n5-seed0")
    yield "GF(256)", (other_field.returncode, "GF(256)" in other_field.stderr), (2, True)


def sparse() -> Iterator[Check]:
    """Finds a zero of each system from a cipher, and substitutes it."""
    for path in sorted((DATA / "systems").iterdir()):
        name = f"systems/{path.name}"
        if path.stem == "simon_10_rounds_8_close":
            print(f"{name}: read and not solved, since that takes many minutes")
            yield name, lines("solve", name, "--to", "cnf-xor")[0][:5], "p cnf"
            continue
        zero = lines("solve", name, "--limit", "1", "--threads", "2")[0]
        values = [
            sum(
                all(zero[int(index)] == "1" for index in re.findall(r"x(\d+)", term))
                for term in equation.split("+")
            )
            for equation in text(name).splitlines()[1:]
            if set(zero) <= {"0", "1"}
        ]
        yield name, {value % 2 for value in values} or zero, {0}


def weights() -> Iterator[Check]:
    for row in text("weight/expected.tsv").splitlines()[1:]:
        name, _, _, expected = row.split("\t")
        yield name, lines("weight", f"weight/{name}"), [expected]
    for name, weight in {"deg6": 64, "const1": 1179648, "deg10": 1191182336}.items():
        yield name, lines("weight", f"anf/superpoly/trivium820_{name}.txt"), [str(weight)]
    balanced = objects("weight", "anf/superpoly/res_11_19_54_60.txt")[0]
    yield "res_11_19_54_60", balanced["probability"], 0.5
    unknown = "anf/superpoly/trivium820_deg14.txt"
    exact = objects("weight", unknown)[0]
    low, high = objects("weight", unknown, "--estimate")[0]["interval"]
    yield "deg14", (exact["variables"], low < exact["probability"] < high), (53, True)


def cubes() -> Iterator[Check]:
    """Proves the superpolys of the small cubes, and sums a large one on two keys."""
    trivium = runpy.run_path(str(Path(__file__).parents[1] / "examples/ciphers/trivium.py"))
    with tempfile.TemporaryDirectory() as folder:
        file = f"{folder}/trivium.aig"
        for row in text("trivium_cubes.tsv").splitlines()[1:]:
            rounds, indices, superpoly = row.split("\t")
            cipher = partial(trivium["trivium"], rounds=int(rounds))
            moebit.dump(moebit.trace(cipher, k=80, v=80), file)
            over = [f"v{index}" for index in indices.split(",")]
            flags = ["--over", ",".join(over), "--set", "v0..v79=0"]
            if len(over) <= 12:
                found = objects("cube", file, *flags)[0]
                yield f"cube {indices}", (found["superpoly"], found["exact"]), (superpoly, True)
                continue
            for key in ("0110" * 20, "1001" * 20):
                value = moebit.Polynomial(superpoly, "k0..k79")(*map(int, key))
                summed = lines("cube", file, *flags, "--set", f"k0..k79={key}")
                yield f"cube {indices} at {key}", summed, [str(value)]


def coverage() -> Iterator[Check]:
    files = {path for path in DATA.rglob("*") if path.is_file() and path.name != "SOURCES.md"}
    yield "every file is read", sorted(files - visited), []


if __name__ == "__main__":
    sys.exit(tally(functions, sboxes, logic, circuits, systems, sparse, weights, cubes, coverage))
