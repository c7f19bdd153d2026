"""Opens the HTML reports in Chromium, in light and dark, and checks what a reader would see.

Usage: python checks/report.py MOEBIT [FOLDER_FOR_SCREENSHOTS]
"""

import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

EXAMPLES = Path(__file__).parent.parent / "examples"
MARKUP = "<img src=x onerror=document.title=1>&amp;.txt"


def brightness(colour: str) -> float:
    return sum(map(int, re.findall(r"\d+", colour)[:3])) / 765


def check(page: Any, report: Path, title: str, figures: int, dark: bool) -> None:
    requests: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    assert report.stat().st_size < 2 << 20
    assert all(url == report.as_uri() or url.startswith("data:") for url in requests), requests
    assert page.inner_text("h1") == title and page.title() == f"{title} · moebit"
    assert page.locator("figure").count() == figures
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert all(page.locator(".criteria td:last-child").all_inner_texts())
    style = "getComputedStyle(document.body)"
    ink, paper = (brightness(page.evaluate(f"{style}.{p}")) for p in ("color", "backgroundColor"))
    assert (ink - paper if dark else paper - ink) > 0.7
    for width in (420, 1100):
        page.set_viewport_size({"width": width, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), width


def main(moebit: Path, folder: Path) -> None:
    (folder / MARKUP).write_text(str(random.Random(1).sample(range(1024), 1024)))
    (folder / "random.bin").write_bytes(random.Random(1).randbytes(1 << 11))
    cases = [
        ("analyze", EXAMPLES / "achterbahn128.anf", 3),
        ("analyze", folder / "random.bin", 3),
        ("sbox", EXAMPLES / "present.txt", 7),
        ("sbox", folder / MARKUP, 7),
    ]
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        for number, (command, source, figures) in enumerate(cases):
            report = folder / f"{number}.html"
            subprocess.run(
                [moebit, command, source, "--report", report], check=True, capture_output=True
            )
            for scheme in ("light", "dark"):
                page = browser.new_page(color_scheme="dark" if scheme == "dark" else "light")
                check(page, report, source.name, figures, scheme == "dark")
                if len(sys.argv) > 2:
                    page.screenshot(
                        path=Path(sys.argv[2]) / f"{number}-{scheme}.png", full_page=True
                    )
    print(f"{2 * len(cases)} passed, 0 failed")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]).resolve(), Path(name))
