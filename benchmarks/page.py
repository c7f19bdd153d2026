"""The results in docs/benchmarks.md: for each section, one set for each kind of CPU."""

import re

from .harness import ROOT, cpu_kind, plot_name

PAGE = ROOT / "docs" / "benchmarks.md"


def store(section: str, text: str) -> None:
    """Replaces this CPU's set, and keeps those of other kinds of CPU."""
    before, old, after = re.split(
        rf"(?s)<!-- {section} -->(.*)<!-- /{section} -->", PAGE.read_text(encoding="utf-8")
    )
    parts = re.split(r"(?m)^\*\*([^*]+)\*\*$", old)
    sets = dict(zip(parts[1::2], parts[2::2], strict=True))
    if (PAGE.parent / "images" / plot_name(section)).exists():
        text += f"\n\n![A plot of these results](images/{plot_name(section)})"
    sets[cpu_kind()] = text
    labelled = (f"**{kind}**\n\n{sets[kind].strip()}\n\n" for kind in sorted(sets))
    body = f"<!-- {section} -->\n{''.join(labelled).rstrip()}\n<!-- /{section} -->"
    draft = PAGE.with_suffix(".tmp")
    draft.write_text(before + body + after, encoding="utf-8")
    draft.replace(PAGE)
