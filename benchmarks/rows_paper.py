"""The replay of the whole registry, in a process of its own so that imports count."""

from collections.abc import Iterator

import counterexamples
from benchmarks.harness import Baseline, Timing, command_cost, our_command


def rows(baseline: Baseline) -> Iterator[Timing]:
    yield Timing(
        f"`exactrawls paper`, {len(counterexamples.ids())} entries", command_cost(our_command("paper")).seconds
    )
