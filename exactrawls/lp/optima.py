"""The assignments of a problem, as the feasible points of a tableau, narrowed goal by goal to the best."""

from collections.abc import Mapping
from fractions import Fraction

from exactrawls.lp.engine import simplex
from exactrawls.lp.engine.leximin import Face
from exactrawls.lp.engine.tableau import Tableau, fraction
from exactrawls.lp.polytope import Polytope
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.errors import InfeasibleError
from exactrawls.model.feasibility import shortage
from exactrawls.model.problem import Problem


class Optima:
    """`shares[i][o]` is the variable for agent i's probability of object o, in the order of her list.

    `demands[i]` and `supplies[o]` are the constraints. Raises InfeasibleError if no assignment exists.
    """

    def __init__(self, problem: Problem, arithmetic: str = "fmpq", proving: bool = False) -> None:
        self.problem = problem
        self.tableau = tableau = Tableau(arithmetic)
        one, zero = tableau.number(1), tableau.zero
        polytope = Polytope(problem)
        self.shares, self._entries = polytope.shares, polytope.entries
        spare, seats = [int(amount) for amount in problem.supply], {}
        for j, (_, o, i) in enumerate(polytope.entries):
            seated = i not in seats and spare[o] > 0
            tableau.add_variable(zero, None, one if seated else zero)
            if seated:
                seats[i], spare[o] = j, spare[o] - 1
        rows = [
            tableau.add_row(dict.fromkeys(summed, 1), one if sense == "=" else None, tableau.convert(bound))
            for _, summed, sense, bound in polytope.rows()
        ]
        self.demands, self.supplies = rows[: len(problem.agents)], rows[len(problem.agents) :]
        for i, j in seats.items():
            tableau.pivot(self.demands[i], j)
        if (ray := simplex.restore_feasibility(tableau)) is not None:
            raise self._shortage(ray)
        self.face = Face(tableau, self.demands + self.supplies if proving else None)
        if not proving and sum(problem.supply) == len(problem.agents):
            self.face.pin(self.supplies)

    def _shortage(self, ray: Mapping[int, Fraction]) -> InfeasibleError:
        """The ray prices each object at least as high as any agent who accepts it, and the agents higher in total.

        Summing over thresholds shows that, above one of them, the agents outnumber the places that they accept.
        """
        problem = self.problem
        by_price = sorted(range(len(self.demands)), key=lambda i: -ray.get(self.demands[i], 0))
        wanted: set[int] = set()
        room, shortfalls = Fraction(0), []
        for size, i in enumerate(by_price, 1):
            room += sum(problem.supply[o] for o in problem.choices[i] if o not in wanted)
            wanted.update(problem.choices[i])
            shortfalls.append(size - room)
        return shortage(problem, by_price[: shortfalls.index(max(shortfalls)) + 1])

    def tail(self, i: int, rank: int) -> dict[int, int]:
        """The terms of agent i's tail, without those known to be zero."""
        dropped, value = self.tableau.dropped, self.tableau.value
        return {j: 1 for j in self.shares[i].values() if self._entries[j][0] >= rank and (j not in dropped or value[j])}

    def most_even(self) -> Assignment:
        """The one point of the face whose largest entry is least, then its next, and so on."""
        value = self.tableau.value
        if self.face.has_room():
            self.face.level([{j: 1} for row in self.shares for _, j in sorted(row.items())])
        return from_rows(
            self.problem, ({o: fraction(value[j]) for o, j in row.items() if value[j]} for row in self.shares)
        )
