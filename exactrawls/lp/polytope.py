"""The assignment polytope: a share for each agent and each object that she accepts, a row for each agent and object."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from exactrawls.lp.program import Program
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem


class Polytope:
    """The assignments that give nobody a rank past `worst`.

    `entries[j]` is the (rank, object, agent) of share j. Better ranks come first, since ties between pivots go to the
    lower number. `shares[i][o]` is that j, in the order of agent i's list.
    """

    def __init__(self, problem: Problem, worst: int | None = None) -> None:
        self.problem = problem
        lists = enumerate(map(zip, problem.choices, problem.choice_ranks))
        self.entries = sorted((k, o, i) for i, listed in lists for o, k in listed if worst is None or k <= worst)
        self.shares: list[dict[int, int]] = [{} for _ in problem.agents]
        self._takers: list[list[int]] = [[] for _ in problem.objects]
        for j, (_, o, i) in enumerate(self.entries):
            self.shares[i][o] = j
            self._takers[o].append(j)

    def rows(self) -> Iterator[tuple[str, list[int], str, Fraction]]:
        """Each constraint's name, the shares that it sums, its sense and its bound: the agents', then the objects'."""
        for i, row in enumerate(self.shares):
            yield f"agent {i}", list(row.values()), "=", ONE
        for o, takers in enumerate(self._takers):
            yield f"object {o}", takers, "<=", self.problem.supply[o]


class Assignments:
    """The polytope as a `program`, to which more may be added. Several can share one program, each with its `prefix`.

    `shares[i]` lists agent i's (rank, object, variable), best first, and `ranks` are those in use, the best aside.
    """

    def __init__(
        self, problem: Problem, worst: int | None = None, program: Program | None = None, prefix: str = ""
    ) -> None:
        polytope = Polytope(problem, worst)
        self.problem, self.program, self._prefix = problem, program or Program(), prefix
        self.ranks = [rank for rank in problem.ranks[1:] if worst is None or rank <= worst]
        names = [self.variable(i, o) for _, o, i in polytope.entries]
        self.shares = [[(polytope.entries[j][0], o, names[j]) for o, j in row.items()] for row in polytope.shares]
        for name in names:
            self.program.add_variable(name)
        for name, summed, sense, bound in polytope.rows():
            self.program.add_row(prefix + name, {names[j]: 1 for j in summed}, sense, bound)

    def variable(self, i: int, o: int) -> str:
        return f"{self._prefix}{i} gets {o}"

    def tail(self, i: int, rank: int) -> dict[str, int]:
        """The terms of agent i's probability of this rank or worse."""
        return {variable: 1 for k, _, variable in self.shares[i] if k >= rank}

    def assignment(self, point: Mapping[str, Fraction]) -> Assignment:
        return from_rows(self.problem, ({o: point[variable] for _, o, variable in row} for row in self.shares))

    def prices(self, dual: Mapping[str, Fraction]) -> dict[str, Fraction]:
        """The positive prices, from the dual solution of a minimum or from a Farkas ray."""
        prices = ((name, dual[f"{self._prefix}object {o}"]) for o, name in enumerate(self.problem.objects))
        return {name: -price for name, price in prices if price}
