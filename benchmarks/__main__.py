"""`python -m benchmarks [AREA]…` prints a Markdown table with the rows of each `rows_AREA` module."""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Baseline, Timing, duration


def main(areas: list[str]) -> None:
    known = sorted(path.stem.removeprefix("rows_") for path in Path(__file__).parent.glob("rows_*.py"))
    if unknown := set(areas) - set(known):
        sys.exit(f"there is no area {min(unknown)!r}; choose from {', '.join(known)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    baseline = Baseline()
    for area in areas or known:
        print(f"\n## {area}\n\n| Work | Time | Peer | Peer's time | Ours ÷ peer's |\n|---|---|---|---|---|")
        figures = []
        for row in import_module(f"benchmarks.rows_{area}").rows(baseline):
            if isinstance(row, Timing):
                print(_line(row), flush=True)
            else:
                figures.append(f"- {row.work}: {row.measured}.")
        if figures:
            print("", *figures, sep="\n", flush=True)


def _line(row: Timing) -> str:
    if row.peer_time is None:
        return f"| {row.work} | {duration(row.time)} | {row.peer} | | |"
    ratio = row.time / row.peer_time
    shown = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2g}" if ratio >= 0.1 else f"1/{1 / ratio:,.0f}"
    return f"| {row.work} | {duration(row.time)} | {row.peer} | {duration(row.peer_time)} | {shown} |"


if __name__ == "__main__":
    main(sys.argv[1:])
