"""The replay of the whole registry, in a process of its own so that imports count."""

import os
import subprocess
import sys
from collections.abc import Iterator

import counterexamples
from benchmarks.harness import Baseline, Row, duration


def rows(baseline: Baseline) -> Iterator[Row]:
    before = os.times()
    subprocess.run([sys.executable, "-m", "exactrawls", "paper"], check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    spent = after.children_user + after.children_system - before.children_user - before.children_system
    yield Row(f"`exactrawls paper`, {len(counterexamples.ids())} entries", duration(spent), "under 60 s", spent < 60)
