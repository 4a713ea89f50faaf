"""Preferences as a file gives them, and the reading options that turn them into a Problem."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exactrawls.model import limits
from exactrawls.model.errors import InputError
from exactrawls.model.numbers import ONE, ZERO
from exactrawls.model.problem import Problem
from exactrawls.model.rankings import strict_ranks
from exactrawls.reading.faults import Faults, agents_named
from exactrawls.reading.options import Options
from exactrawls.text.messages import counted, listing, printable
from exactrawls.text.numerals import show

OUTSIDE = "none"

Ranking = tuple[tuple[int, ...], tuple[int, ...]]  # objects by number, best first, and their ranks


@dataclass
class Draft:
    """What a reader found. A ranking may still hold repeats, and is None where its faults are already recorded."""

    layout: str
    objects: list[str]
    agents: list[str] = field(default_factory=list)
    rankings: list[Ranking | None] = field(default_factory=list)
    places: list[str] = field(default_factory=list)  # "row 7" for each agent, where the source has rows
    supply: dict[int, Fraction] = field(default_factory=dict)
    outright: bool = False  # as in JSON: ranks stand as given, and an object left out is unacceptable
    open_ended: bool = False  # the objects are only those that someone mentions
    faults: Faults = field(default_factory=Faults)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # likely slips: a note, or a further line if there are faults

    def who(self, i: int) -> str:
        name = printable(self.agents[i][:60])
        if not self.places:
            return f"agent {name}"
        return f"{self.places[i]} ({name})" if name else self.places[i]


def outside_option(problem: Problem) -> str | None:
    """The object that stands for going without, if the problem has one."""
    name, last = problem.objects[-1], len(problem.objects) - 1
    fits = name.strip("()") == OUTSIDE and problem.supply[last] == len(problem.agents)
    return name if fits and all(choices[-1:] == (last,) for choices in problem.choices) else None


def positional(values: Sequence[Any]) -> tuple[int, ...]:
    """Ranks for sorted values: each is one more than the number of smaller values."""
    if len(set(values)) == len(values):
        return strict_ranks(len(values))
    first: dict[Any, int] = {}
    return tuple(first.setdefault(value, at) for at, value in enumerate(values, 1))


def from_tiers(tiers: Sequence[Sequence[int]]) -> Ranking:
    """A ranking from its classes of tied objects, best first."""
    choices = tuple(o for tier in tiers for o in sorted(tier))
    return choices, positional([at for at, tier in enumerate(tiers) for _ in tier])


def finish(draft: Draft, options: Options, capacity: Fraction | None) -> Problem:
    """Apply the options, or raise all the faults that they leave. `capacity` is for objects that state none."""
    if not draft.agents or not draft.objects:
        draft.faults.check()
        raise InputError("there are no preferences in it; give each agent a row with her ranking")
    outside = _take_outside_option(draft)
    if outside is None and options.outside_option:
        outside = OUTSIDE
        while outside in draft.objects:
            outside = f"({outside})"
    limits.check_size(len(draft.agents), len(draft.objects) + bool(outside))
    _check_agents(draft)
    _settle_repeats(draft, options)
    _settle_unranked(draft, options, bool(outside))
    supply = [draft.supply.get(o, ONE if capacity is None else capacity) for o in range(len(draft.objects))]
    if draft.faults and not outside:
        _add_shortages(draft, options, sum(supply, ZERO))
    for doubt in draft.doubts if draft.faults else ():
        draft.faults.add(doubt, "check the spelling")
    draft.faults.check()

    rankings = [ranking for ranking in draft.rankings if ranking is not None]
    objects, n, m = draft.objects, len(rankings), len(draft.objects)
    if outside:
        last = _outside_rank(rankings, m)
        if last > limits.RANK:
            raise InputError(f"the outside option would have a rank past {limits.RANK:,}; use smaller ranks")
        rankings = [((*choices, m), _shared((*ranks, last))) for choices, ranks in rankings]
        objects, supply = [*objects, outside], [*supply, Fraction(n)]
        draft.notes.append(f"the outside option '{outside}' has rank {last} and a place for everyone")
    choices, ranks = zip(*rankings)
    return Problem(tuple(draft.agents), tuple(objects), choices, ranks, tuple(supply))


def _shared(ranks: tuple[int, ...]) -> tuple[int, ...]:
    return strict if ranks == (strict := strict_ranks(len(ranks))) else ranks


def _outside_rank(rankings: Sequence[Ranking], m: int) -> int:
    return max([m, *(ranks[-1] for _, ranks in rankings if ranks)]) + 1


def _take_outside_option(draft: Draft) -> str | None:
    """Set aside an outside option that the source already has, so that the options apply to the real objects."""
    m = len(draft.objects) - 1
    if not m or draft.objects[m].strip("()") != OUTSIDE or draft.supply.get(m) != len(draft.agents):
        return None
    rankings = [ranking for ranking in draft.rankings if ranking is not None]
    if len(rankings) < len(draft.rankings):
        return None
    if any(choices[-1:] != (m,) or m in choices[:-1] or ranks[-1] in ranks[-2:-1] for choices, ranks in rankings):
        return None
    inside = [(choices[:-1], _shared(ranks[:-1])) for choices, ranks in rankings]
    if draft.outright and {ranks[-1] for _, ranks in rankings} != {_outside_rank(inside, m)}:
        return None
    draft.rankings = list(inside)
    return draft.objects.pop()


def _check_agents(draft: Draft) -> None:
    first: dict[str, int] = {}
    for i, name in enumerate(draft.agents):
        if not name:
            draft.faults.add(
                f"{draft.places[i]} has no name", "name the agent, or choose the names with --agent-column"
            )
        elif first.setdefault(name, i) != i:
            draft.faults.add(
                f"{draft.who(i)} repeats the name of {draft.places[first[name]]}",
                "keep one row for each agent, or choose the names with --agent-column",
            )


def _settle_repeats(draft: Draft, options: Options) -> None:
    mended = []
    for i, ranking in enumerate(draft.rankings):
        if ranking is None or len(set(ranking[0])) == len(ranking[0]):
            continue
        kept: dict[int, int] = {}
        for o, rank in zip(*ranking):
            kept.setdefault(o, rank)
        draft.rankings[i] = tuple(kept), positional(list(kept.values()))
        mended.append(draft.agents[i])
        if not options.repeats:
            twice = listing((draft.objects[o] for o, times in Counter(ranking[0]).items() if times > 1), 6)
            draft.faults.add(
                f"{draft.who(i)} lists {twice} more than once",
                "keep one mention, or pass --repeats first to keep the first",
            )
    if mended:
        draft.notes.append(f"kept the first mention of repeated choices, for {agents_named(mended, 6)}")


def _settle_unranked(draft: Draft, options: Options, outside: bool) -> None:
    everything = list(range(len(draft.objects)))
    short = [(i, r) for i, r in enumerate(draft.rankings) if r is not None and len(r[0]) < len(everything)]
    if not short:
        return
    empty = [draft.agents[i] for i, (choices, _) in short if not choices]
    if options.unranked == "last":
        for i, (choices, ranks) in short:
            rest = sorted(set(everything).difference(choices))
            last = min(limits.RANK, max(len(choices), ranks[-1] if ranks else 0) + 1)
            draft.rankings[i] = (*choices, *rest), _shared(ranks + (last,) * len(rest))
        draft.notes.append(f"unranked objects are tied in last place, for {counted(len(short), 'agent')}")
    elif options.unranked:
        draft.notes.append(f"unranked objects are unacceptable, for {counted(len(short), 'agent')}")
    elif not draft.outright:
        for i, (choices, _) in short:
            if choices:
                rest = sorted(set(everything).difference(choices))
                draft.faults.add(
                    f"{draft.who(i)} leaves {listing(map(draft.objects.__getitem__, rest), 4)} unranked",
                    "complete the ranking, or pass --unranked unacceptable (she never gets them) "
                    "or --unranked last (they tie for her last place)",
                )
            elif not outside:
                _add_empty(draft, i)
    if empty:
        fate = "tied for first place" if options.unranked == "last" else "unacceptable"
        draft.notes.append(f"nothing is ranked by {agents_named(empty, 6)}, so to them all objects are {fate}")


def _add_empty(draft: Draft, i: int) -> None:
    draft.faults.add(
        f"{draft.who(i)} ranks no object", "give her a ranking, or pass --outside-option to let her go without"
    )


def _add_shortages(draft: Draft, options: Options, room: Fraction) -> None:
    """What the solver would say next. Alone, these do not stop the reading: a problem may be infeasible."""
    if options.unranked or draft.outright:
        for i, ranking in enumerate(draft.rankings):
            if ranking is not None and not ranking[0]:
                _add_empty(draft, i)
    agents = len(set(draft.agents))  # a repeated name is a fault of its own
    if (missing := agents - room) > 0:
        draft.faults.add(
            f"{counted(agents, 'agent')} share a capacity of {show(room)}, "
            f"so {show(missing)} {'place is' if missing <= 1 else 'places are'} missing",
            "add places with --capacity or --capacities, or pass --outside-option",
        )
