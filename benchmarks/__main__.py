"""Prints sections of the benchmarks page, or rewrites them in place."""

import argparse
from collections.abc import Callable

from . import (
    circuits,
    counting,
    criteria,
    cubes,
    dense,
    expansion,
    files,
    harness,
    methods,
    page,
    polarity,
    python,
    sparse,
    subsets,
)

SECTIONS: dict[str, Callable[[], str]] = {
    "machine": harness.machine,
    "dense": dense.one_thread,
    "memory": dense.against_sweeps,
    "commands": dense.whole_commands,
    "methods": methods.planner,
    "weight": counting.weights,
    "cover": counting.long_cover,
    "circuits": circuits.against_peers,
    "degree": counting.degrees,
    "cubes": cubes.against_baselines,
    "reach": cubes.reach,
    "solve": counting.solving,
    "sparse": sparse.against_cryptominisat,
    "criteria": criteria.against_peers,
    "expansion": expansion.against_brial,
    "polarity": polarity.against_abc,
    "numbers": subsets.against_numpy,
    "reading": files.reading,
    "disk": files.larger_than_memory,
    "python": python.overhead,
    "sagemath": python.against_sagemath,
    "dask": python.cluster,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md and plots")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    if arguments.write:
        harness.plot_folder = harness.ROOT / "docs" / "images"
    # Results are never written without the machine that they are from.
    for name in dict.fromkeys(["machine", *(arguments.sections or SECTIONS)]):
        text = SECTIONS[name]()
        print(f"## {name}\n\n{text}\n", flush=True)
        if arguments.write:
            page.store(name, text)


if __name__ == "__main__":
    main()
