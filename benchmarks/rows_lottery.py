"""The lottery, beside the solve of the same problem."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import exactrawls as er
from benchmarks.harness import Baseline, Figure, Timing, command_cost, market, our_command, seconds, solving_cost
from benchmarks.shapes import schools


def rows(baseline: Baseline) -> Iterator[Timing | Figure]:
    x = er.solve(problem := market(1000, 0, 1))
    solving = seconds(partial(er.solve, problem))
    yield Timing("`er.decompose`, 1,000 agents", seconds(partial(er.decompose, x)), "`er.solve`", solving)
    problem = schools(5000, 100)
    with TemporaryDirectory() as folder:
        file, output = Path(folder, "problem.json"), Path(folder, "lottery.json")
        file.write_text(json.dumps(problem.to_dict()), encoding="utf-8")
        cost = command_cost(our_command("lottery", file, "--output", output))
        size = output.stat().st_size / 2**20
    yield Timing(
        "`lottery --output`, 5,000 pupils and 100 schools", cost.seconds, "`solve`", solving_cost(problem).seconds
    )
    yield Figure("Memory of `lottery` on 5,000 pupils", f"{cost.megabytes:.0f} MB, for a file of {size:.0f} MB")
