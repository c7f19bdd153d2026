"""Running checks, each a name, what was found and what was expected."""

from collections.abc import Callable, Iterator

Check = tuple[str, object, object]


def tally(*groups: Callable[[], Iterator[Check]]) -> int:
    """Prints the failures, and gives the exit code."""
    passed = failed = 0
    for group in groups:
        for name, found, expected in group():
            passed, failed = passed + (found == expected), failed + (found != expected)
            if found != expected:
                print(f"{name}: found {found!s:.300}, expected {expected!s:.300}")
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)
