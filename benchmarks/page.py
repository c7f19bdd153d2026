"""The results in docs/benchmarks.md: for each section, one set for each kind of CPU."""

import re

from .harness import ROOT

PAGE = ROOT / "docs" / "benchmarks.md"
KINDS = {"avx512": "AVX-512", "avx2": "AVX2", "neon": "NEON", "portable": "Other"}


def store(section: str, kind: str, text: str) -> None:
    """Replaces one set, and keeps those of other kinds of CPU."""
    before, old, after = re.split(
        rf"(?s)<!-- {section} -->(.*)<!-- /{section} -->", PAGE.read_text(encoding="utf-8")
    )
    parts = re.split(rf"(?m)^\*\*({'|'.join(KINDS.values())})\*\*$", old)
    sets = dict(zip(parts[1::2], parts[2::2], strict=True))
    if (ROOT / "docs" / "images" / f"{section}-{kind}.png").exists():
        text += f"\n\n![A plot of these results](images/{section}-{kind}.png)"
    sets[KINDS[kind]] = text
    labelled = (
        f"**{name}**\n\n{sets[name].strip()}\n\n" for name in KINDS.values() if name in sets
    )
    body = f"<!-- {section} -->\n{''.join(labelled).rstrip()}\n<!-- /{section} -->"
    draft = PAGE.with_suffix(".tmp")
    draft.write_text(before + body + after, encoding="utf-8")
    draft.replace(PAGE)
