"""Timing, peers and layout, shared by the sections."""

import functools
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MOEBIT = ROOT / "target" / "release" / "moebit"
KERNELS = ("avx512", "avx2", "neon", "portable")
plot_folder = ROOT / "target" / "plots"

Row = dict[str, Any]


def output(*command: object, timeout: float | None = None) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, timeout=timeout, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout.strip()


def install(*arguments: str) -> None:
    output(sys.executable, "-m", "pip", "install", "--quiet", *arguments)


def measure(*arguments: object) -> list[Row]:
    """The rows of one of the in-process measurements."""
    lines = output(MOEBIT.with_name("moebit-bench"), *arguments).splitlines()
    return [json.loads(line) for line in lines]


def command(*words: object) -> Callable[[], object]:
    """A whole command as a piece of work, with its output dropped."""
    line = [str(word) for word in words]
    return lambda: subprocess.run(
        line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
    )


def race(rivals: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The best seconds of each rival; they take turns. One that takes over 5 s runs once."""
    best: dict[str, float] = {}
    for _ in range(rounds):
        for name, work in rivals.items():
            if best.get(name, 0) < 5:
                start = time.perf_counter()
                work()
                took = time.perf_counter() - start
                best[name] = min(took, best.get(name, took))
    return best


def peak_mib(*words: object) -> float:
    """The peak resident memory of a command. A small parent keeps this process's out of it."""
    parent = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return int(output(sys.executable, "-S", "-c", parent, *words)) / unit


@contextmanager
def scratch() -> Iterator[Path]:
    """A temporary folder on the project's disk, since /tmp may be memory."""
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as folder:
        yield Path(folder)


def duration(seconds: float) -> str:
    for unit, scale in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= 0.9995 * scale:
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds / 1e-9:.3g} ns"


def ratio(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.1f}" if value >= 3 else f"{value:.2g}"


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def cpu_facts() -> dict[str, str]:
    text = output("lscpu") if sys.platform == "linux" else ""
    lines = (line.split(":", 1) for line in text.splitlines() if ":" in line)
    return {key.strip(): value.strip() for key, value in lines}


@functools.cache
def cpu_kind() -> str:
    """The CPU's maker and family, and its kernel. The page has one set of results for each."""

    def runs(kernel: str) -> bool:
        line = [str(MOEBIT), "table", "-e", "0", "--kernel", kernel]
        return subprocess.run(line, capture_output=True, check=False).returncode == 0

    facts = cpu_facts()
    maker = re.sub("^(Genuine|Authentic)", "", facts.get("Vendor ID", platform.machine()))
    family = f" family {facts['CPU family']}" if "CPU family" in facts else ""
    return f"{maker}{family}, {next(filter(runs, KERNELS))}"


def plot_name(section: str) -> str:
    return re.sub(r"\W+", "-", f"{section} {cpu_kind()}".lower()) + ".png"


@contextmanager
def figure(name: str, columns: int, size: tuple[float, float]) -> Iterator[Any]:
    """Axes to draw on, saved under `name` afterwards."""
    install("matplotlib")
    import matplotlib.figure

    canvas = matplotlib.figure.Figure(figsize=size, layout="constrained")
    yield canvas.subplots(1, columns)
    plot_folder.mkdir(parents=True, exist_ok=True)
    canvas.savefig(plot_folder / plot_name(name), dpi=110, metadata={"Software": None})


def machine() -> str:
    cpu = platform.processor()
    if facts := cpu_facts():
        keys = ("CPU family", "Model", "L1d cache", "L2 cache", "L3 cache", "Hypervisor vendor")
        details = "; ".join(f"{key} {facts[key]}" for key in keys if key in facts)
        cpu = f"{facts.get('Model name')} ({details})"
    compiler = " ".join(output("rustc", "--version").split()[:2])
    return (
        f"{cpu}, {os.cpu_count()} cores, {platform.system()}, {compiler}, "
        f"Python {platform.python_version()}."
    )
