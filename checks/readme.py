"""Runs a page's `console` and `pycon` blocks with whatever moebit is installed.

Usage: python checks/readme.py README.md
"""

import doctest
import re
import subprocess
import sys
from pathlib import Path


def main(page: str) -> int:
    blocks = re.findall(r"(?s)```console(.*?)\n```", Path(page).read_text(encoding="utf-8"))
    commands = [example.partition("\n") for block in blocks for example in block.split("\n$ ")[1:]]
    failed, attempted = doctest.testfile(page, module_relative=False, encoding="utf-8")
    for line, _, shown in commands:
        done = subprocess.run(["bash", "-c", line], capture_output=True, text=True, check=False)
        if done.returncode != 0 or done.stdout.strip() != shown:
            failed += 1
            print(f"$ {line}\n{done.stdout}{done.stderr}expected:\n{shown}")
    print(f"{len(commands)} commands and {attempted} Python statements ran, and {failed} failed")
    return int(failed > 0 or not commands or not attempted)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
