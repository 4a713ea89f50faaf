"""The simplex engine for the lexicographic rules. One basis serves all the steps of a schedule."""

from exactrawls.lp.engine.leximin import Pool
from exactrawls.lp.optima import Optima
from exactrawls.model.assignment import Assignment
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import Schedule
from exactrawls.text.progress import track


def run(problem: Problem, schedule: Schedule, arithmetic: str = "fmpq") -> Assignment:
    """The assignment that the schedule picks, split most evenly inside ties."""
    polytope, agents = Optima(problem, arithmetic), range(len(problem.agents))
    pools: dict[tuple[int, ...], Pool] = {}
    with track("simplex stages", len(schedule)) as advance:
        for ranks, fixed in schedule:
            leave = max(len(ranks) * len(agents) - fixed, 0)
            if ranks not in pools:
                tails = [polytope.tail(i, rank) for rank in ranks for i in agents]
                pools[ranks] = polytope.face.pool(tails, counted=leave > 0)
            polytope.face.descend(pools[ranks], leave)
            advance(1)
        return polytope.most_even()
