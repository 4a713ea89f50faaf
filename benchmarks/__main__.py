"""`python -m benchmarks [AREA]…` prints a Markdown table with the rows of each `rows_AREA` module."""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Baseline


def main(areas: list[str]) -> None:
    known = sorted(path.stem.removeprefix("rows_") for path in Path(__file__).parent.glob("rows_*.py"))
    if unknown := set(areas) - set(known):
        sys.exit(f"there is no area {min(unknown)!r}; choose from {', '.join(known)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    baseline = Baseline()
    for area in areas or known:
        print(f"\n### {area}\n\n| Work | Measured | Target | Met |\n|---|---|---|---|")
        for work, measured, target, met in import_module(f"benchmarks.rows_{area}").rows(baseline):
            print(f"| {work} | {measured} | {target} | {'' if met is None else 'yes' if met else 'NO'} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
