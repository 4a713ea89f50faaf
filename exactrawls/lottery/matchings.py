"""A lottery's matchings. Neighbours differ in a few agents, so only those differences are stored."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import NamedTuple, overload

from exactrawls.model.problem import Problem
from exactrawls.text.messages import counted

Move = tuple[int, int]  # an agent and her new object


class Weighted(NamedTuple):
    weight: Fraction
    matching: dict[str, str]


@dataclass(frozen=True, repr=False)
class Matchings(Sequence[Weighted]):
    """A sequence of (weight, matching) pairs. Each matching is a new dict from agent to object."""

    _agents: tuple[str, ...]
    _objects: tuple[str, ...]
    weights: tuple[Fraction, ...]
    _moves: tuple[tuple[Move, ...], ...]  # the first seats everyone, in order

    def __len__(self) -> int:
        return len(self.weights)

    def __iter__(self) -> Iterator[Weighted]:
        matching: dict[str, str] = {}
        for weight, moves in zip(self.weights, self._moves):
            matching |= self._named(moves)
            yield Weighted(weight, matching.copy())

    @overload
    def __getitem__(self, at: int) -> Weighted: ...
    @overload
    def __getitem__(self, at: slice) -> list[Weighted]: ...
    def __getitem__(self, at: int | slice) -> Weighted | list[Weighted]:
        if isinstance(at, slice):
            return [self[one] for one in range(len(self))[at]]
        return Weighted(self.weights[at], self._named(chain.from_iterable(self._moves[: at % len(self) + 1])))

    def spelt(self, entry: Callable[[str, str], str], by_name: bool = False) -> Iterator[list[str]]:
        """For each matching, the `entry` of each agent and her object. It is one list, which changes between them.

        Agents come in the problem's order, or sorted by name.
        """
        order = sorted(range(len(self._agents)), key=self._agents.__getitem__ if by_name else None)
        place, entries = {i: at for at, i in enumerate(order)}, [""] * len(order)
        for moves in self._moves:
            for i, o in moves:
                entries[place[i]] = entry(self._agents[i], self._objects[o])
            yield entries

    def _named(self, moves: Iterable[Move]) -> dict[str, str]:
        return {self._agents[i]: self._objects[o] for i, o in moves}

    def __repr__(self) -> str:
        small = len(self) * len(self._agents) <= 100
        return repr([tuple(pair) for pair in self]) if small else f"<{counted(len(self), 'weighted matching')}>"


def packed(problem: Problem, weights: Iterable[Fraction], matchings: Iterable[Mapping[str, str]]) -> Matchings:
    moves = []
    before: Mapping[str, str] = {}
    for matching in matchings:
        changed = (
            (i, matching[agent]) for i, agent in enumerate(problem.agents) if matching[agent] != before.get(agent)
        )
        moves.append(tuple((i, problem.object_number(name)) for i, name in changed))
        before = matching
    return Matchings(problem.agents, problem.objects, tuple(weights), tuple(moves))
