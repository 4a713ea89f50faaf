"""What each axiom demands of a rule's outputs at given problems, as a choice among cases of linear rows.

An instance names an axiom and where it is applied. Every rule with that axiom meets all the rows of some case.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from proofs_check.document import fields, integer, mapping, number, require, sequence
from proofs_check.model import Problem, read_assignment

Variable = tuple[int, str, str]  # the output at this problem gives this agent this object with that probability
Lottery = tuple[int, str]


class Row(NamedTuple):
    """`Σ terms[v] · v` is "=", ">=" or ">" the bound."""

    terms: dict[Variable, Fraction | int]
    sense: str
    bound: Fraction | int = 0


Cases = list[list[Row]]


class Site(NamedTuple):
    """The problem, number `at` of `problems`, to which an instance applies. All are strict, complete and square."""

    problems: list[Problem]
    at: int

    @property
    def choices(self) -> dict[str, list[str]]:
        return self.problems[self.at].choices

    def agent(self, name: Any) -> str:
        require(type(name) is str and name in self.choices, "an instance names an unknown agent")
        return str(name)

    def pair(self, agent: Any, other: Any) -> tuple[Lottery, Lottery, list[str]]:
        """The lotteries of two agents, and the first one's ranking."""
        require(self.agent(agent) != self.agent(other), "an instance compares an agent with herself")
        return (self.at, agent), (self.at, other), self.choices[agent]

    def misreport(self, agent: Any, reported: Any) -> tuple[Lottery, Lottery, list[str]]:
        """An agent's lotteries here and at a problem where she alone ranks otherwise, and her ranking here."""
        there = self.problems[integer(reported, "'reported'", 0, len(self.problems) - 1)].choices
        changed = [name for name, ranking in self.choices.items() if ranking != there[name]]
        require(changed == [self.agent(agent)], "two problems of an instance do not differ in just its agent")
        return (self.at, agent), (reported, agent), self.choices[agent]


def _lead(first: Lottery, second: Lottery, objects: Iterable[str], sense: str) -> Row:
    return Row({(*lottery, o): sign for o in objects for lottery, sign in ((first, 1), (second, -1))}, sense)


def _leads(first: Lottery, second: Lottery, ranking: list[str], sense: str) -> list[Row]:
    """The first lottery against the second on the best object, on the best two, and so on."""
    return [_lead(first, second, ranking[:k], sense) for k in range(1, len(ranking))]


def _at_least(first: Lottery, second: Lottery, ranking: list[str]) -> Cases:
    return [_leads(first, second, ranking, ">=")]


def _not_worse(first: Lottery, second: Lottery, ranking: list[str]) -> Cases:
    """The second lottery does not strictly dominate the first: they are equal, or the first leads somewhere."""
    return [_leads(first, second, ranking, "="), *([row] for row in _leads(first, second, ranking, ">"))]


def _assignment(site: Site) -> Cases:
    agents, objects = site.choices, site.problems[site.at].capacity
    rows = [Row({(site.at, agent, o): 1 for o in objects}, "=", 1) for agent in agents]
    return [rows + [Row({(site.at, agent, o): 1 for agent in agents}, "=", 1) for o in objects]]


def _min_max_rank(site: Site, rival: Any) -> Cases:
    """Nobody gets a rank worse than the rival assignment's worst."""
    y = read_assignment(rival, site.problems[site.at])
    worst = max(site.choices[agent].index(o) for agent, row in y.items() for o in row)
    return [[Row({(site.at, i, o): 1 for i, ranking in site.choices.items() for o in ranking[worst + 1 :]}, "=")]]


def _equals(site: Site, agent: Any, other: Any) -> Cases:
    mine, hers, ranking = site.pair(agent, other)
    require(ranking == site.choices[other], "two agents are treated as equals though their rankings differ")
    return [_leads(mine, hers, ranking, "=")]


def _no_swap(site: Site, agent: Any, other: Any) -> Cases:
    """Two lotteries are equal, or one of their holders would lose somewhere by exchanging them whole."""
    return _not_worse(*site.pair(agent, other)) + _not_worse(*site.pair(other, agent))[1:]


def _no_cycle(site: Site, cycle: Any) -> Cases:
    """If each agent of the cycle prefers the next one's object, then one of them has none of her own."""
    links = [fields(link, "a link", "agent", "object") for link in sequence(cycle, "the cycle")]
    require(2 <= len(links) <= len(site.choices), "a cycle is too short or too long")
    for (agent, held), (_, wanted) in pairwise([*links, links[0]]):
        ranking = site.choices[site.agent(agent)]
        require(held in ranking and wanted in ranking[: ranking.index(held)], "a link of the cycle is no improvement")
    return [[Row({(site.at, agent, held): 1}, "=")] for agent, held in links]


def _invariance(site: Site, agent: Any, reported: Any, above: bool) -> Cases:
    """Two neighbours are swapped, and the objects strictly above (or below) them keep their probabilities."""
    truth, lie, ranking = site.misreport(agent, reported)
    moved = [k for k, (old, new) in enumerate(zip(ranking, site.problems[reported].choices[agent])) if old != new]
    require(moved == [moved[0], moved[0] + 1], "a misreport is not a swap of two neighbours")
    return [[_lead(truth, lie, [o], "=") for o in (ranking[: moved[0]] if above else ranking[moved[1] + 1 :])]]


def _maximin(site: Site, utilities: Any, rival: Any) -> Cases:
    """With these utilities for the ranks, everybody does as well as the rival assignment's worst-off agent."""
    worth = [number(u, "a utility") for u in sequence(utilities, "'utilities'")]
    require(len(worth) == len(site.choices) and all(u > v for u, v in pairwise(worth)), "utilities must fall by rank")
    require(all(abs(u.numerator) < 10**18 > u.denominator for u in worth), "a utility has more than 18 digits")
    y = read_assignment(rival, site.problems[site.at])
    least = min(sum(u * y[i].get(o, 0) for o, u in zip(ranking, worth)) for i, ranking in site.choices.items())
    rows = ({(site.at, i, o): u for o, u in zip(ranking, worth)} for i, ranking in site.choices.items())
    return [[Row(dict(terms), ">=", least) for terms in rows]]


# For each name, the further fields of an instance and what makes its cases. "assignment" holds for every rule.
CLAUSES: dict[str, tuple[tuple[str, ...], Callable[..., Cases]]] = {
    "assignment": ((), _assignment),
    "min-max-rank": (("rival",), _min_max_rank),
    "cardinal-maximin": (("utilities", "rival"), _maximin),
    "equal-treatment-of-equals": (("agent", "other"), _equals),
    "sd-envy-freeness": (("agent", "other"), lambda site, i, j: _at_least(*site.pair(i, j))),
    "weak-sd-envy-freeness": (("agent", "other"), lambda site, i, j: _not_worse(*site.pair(i, j))),
    "sd-pairwise-efficiency": (("agent", "other"), _no_swap),
    "sd-efficiency": (("cycle",), _no_cycle),
    "sd-strategyproofness": (("agent", "reported"), lambda site, i, to: _at_least(*site.misreport(i, to))),
    "weak-sd-strategyproofness": (("agent", "reported"), lambda site, i, to: _not_worse(*site.misreport(i, to))),
    "upper-invariance": (("agent", "reported"), lambda site, i, to: _invariance(site, i, to, True)),
    "lower-invariance": (("agent", "reported"), lambda site, i, to: _invariance(site, i, to, False)),
}


def cases_of(instance: Any, problems: list[Problem], axioms: list[str]) -> Cases:
    """Check that the instance is a true application of one of the axioms, and build its cases."""
    name = mapping(instance, "an instance").get("axiom")
    require(name == "assignment" or name in axioms, "an instance uses an axiom that the claim does not list")
    names, build = CLAUSES[str(name)]
    _, at, *given = fields(instance, f"an instance of {name}", "axiom", "problem", *names)
    return build(Site(problems, integer(at, "'problem'", 0, len(problems) - 1)), *given)
