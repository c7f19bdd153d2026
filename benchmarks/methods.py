"""Which transform method wins where, and how near the planner comes."""

import math

from .harness import Row, duration, figure, measure, ratio, table

SIZES = (18, 24, 40)
COLOURS = {
    "butterfly": "#2f6fc4",
    "direct": "#e65a14",
    "closed-form": "#2a9d5c",
    "list": "#8e5bc4",
    "exclusive": "#c4a42f",
}


def best(row: Row) -> str:
    forced: dict[str, float] = {name: t for name, t in row["times"].items() if name != "auto"}
    return min(forced, key=forced.__getitem__)


def draw(rows: list[Row]) -> None:
    panels = [(24, True), (24, False), (40, False)]
    with figure("methods", len(panels), (10, 3.2)) as all_axes:
        for axes, (n, as_vector) in zip(all_axes, panels, strict=True):
            for method, colour in COLOURS.items():
                won = [
                    r for r in rows if (r["n"], r["as_vector"], best(r)) == (n, as_vector, method)
                ]
                places = [r["degree"] for r in won], [math.log2(r["terms"]) for r in won]
                axes.scatter(*places, s=150, marker="s", color=colour, label=method)
            axes.set_title(f"n = {n}, to a {'table' if as_vector else 'polynomial'}", fontsize=10)
            axes.set(xlabel="degree of the terms", xlim=(0, n), ylim=(-1.5, 16.5))
        all_axes[0].set_ylabel("log₂ of the number of terms")
        all_axes[-1].legend(frameon=False, loc="center left", markerscale=0.7)


def planner() -> str:
    rows = measure("methods", *SIZES)
    draw(rows)
    long = [row for row in rows if row["times"][best(row)] > 1e-4]
    losses = sorted(row["times"]["auto"] / row["times"][best(row)] for row in long)
    worst = max(long, key=lambda row: row["times"]["auto"] / row["times"][best(row)])
    papers = [r for r in rows if r["terms"] == 2 ** (r["n"] // 2) and 2 * r["degree"] == r["n"]]
    names = ["auto", "butterfly", "direct"]
    body = [
        [f"n = {r['n']}, to a {'table' if r['as_vector'] else 'polynomial'}"]
        + [duration(r["times"][name]) if name in r["times"] else "" for name in names]
        for r in papers
    ]
    return (
        f"Of {len(long)} inputs that take over 100 µs, `auto` is within 1.3 times the best forced "
        f"method on {sum(loss <= 1.3 for loss in losses)}. The median is "
        f"{losses[len(losses) // 2]:.2f} times, and the worst {ratio(losses[-1])} "
        f"({worst['terms']} terms of degree {worst['degree']} at n = {worst['n']}, where it took "
        f"{worst['chosen']} and {best(worst)} won).\n\n"
        + table(["The paper's case: 2^(n/2) terms of degree n/2", *names], body)
    )
