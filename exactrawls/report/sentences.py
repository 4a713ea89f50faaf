"""One family's explanation: its chances, one plain sentence on why they are no better, and the proof of it."""

from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from exactrawls.evidence.explanation import Explainer, Reason
from exactrawls.model.assignment import Assignment, ranked_row
from exactrawls.report.standing import NAMES, Standing, standing
from exactrawls.report.wording import bare, chance, rule_name, word
from exactrawls.text.messages import grouped, listing, printable
from exactrawls.text.numerals import show

# Where every family is listed, each account is cut to this many reasons, groups of rivals, and flats in its ranking.
REASONS, GROUPS, LISTED_CHOICES = 3, 4, 60


class Argument(NamedTuple):
    reason: Reason
    heading: str
    text: str
    losses: list[str]


class Chance(NamedTuple):
    name: str  # as the problem has it
    rank: int
    share: Fraction
    text: str


class Account(NamedTuple):
    """Users' text in its sentences has passed through `printable`."""

    agent: str
    heading: str
    chances: list[Chance]
    outlook: str
    why: str  # empty where nothing could be better
    arguments: list[Argument]
    rest: str  # says what was cut, if anything


class Ranking(NamedTuple):
    """The head of a family's list, with the flats of each rank, and a word on the rest."""

    tiers: list[tuple[int, list[str]]]
    rest: str


class Narrator:
    """Accounts of the assignment `x`, which is the output of `rule`. Only the Rawlsian rule's come with a proof."""

    def __init__(self, x: Assignment, rule: str | None = "rawlsian") -> None:
        self.x, self.rule, self.standing = x, rule, standing(x.problem)
        self._explainer = Explainer(x) if rule == "rawlsian" else None

    def account(self, i: int, complete: bool) -> Account:
        """`complete` spells out every reason and every name."""
        problem, row, flat = self.x.problem, ranked_row(self.x, i), self.standing.flat
        ranks = self._explainer.ranks_to_explain(i) if self._explainer else []
        told, cut = (ranks, []) if complete else (ranks[:REASONS], ranks[REASONS:])
        reasons = [self._explainer.reason(i, rank) for rank in told] if self._explainer else []
        key = "explain.plain_chance" if i in self.standing.uncounted else "explain.chance"
        chances = [(problem.objects[o], rank, share) for rank, o, share in row]
        return Account(
            problem.agents[i],
            family_heading(problem.agents[i]),
            [Chance(o, k, p, word(key, name=printable(flat(o)), rank=k, chance=chance(p))) for o, k, p in chances],
            self._outlook(i, chances),
            _plain_reason(reasons[0]) if reasons else self._rules_reason(i, row[0][0], row[-1][0]),
            [_argument(reason, complete) for reason in reasons],
            word("explain.rest", count=len(cut), ranks=listing(cut, NAMES)) if cut else "",
        )

    def result(self, i: int, name: str) -> str:
        """What the draw gave her."""
        if name == self.standing.outside:
            return word("result.nothing")
        key = "set_aside" if i in self.standing.set_aside else "plain" if i in self.standing.uncounted else "ranked"
        rank = self.x.problem.rank(self.x.problem.agents[i], name)
        return word(f"result.{key}", name=bare(printable(name), "flat"), rank=rank)

    def _outlook(self, i: int, chances: list[tuple[str, int, Fraction]]) -> str:
        who, (last, worst, _) = self.standing, chances[-1]
        if i in who.no_preference:
            nothing = len(self.x.problem.choices[i]) == 1
            sentences = [word("explain.ranks_nothing" if nothing else "explain.no_preference")]
        elif i in who.set_aside:
            sentences = [word("explain.set_aside")]
        elif worst == self.x.problem.choice_ranks[i][0]:
            sentences = [word("explain.best")]
        else:
            sentences = [word("explain.certain" if len(chances) == 1 else "explain.at_worst", rank=worst)]
        if self._explainer and i not in who.uncounted and len({rank for _, rank, _ in chances}) < len(chances):
            sentences.append(word("explain.tied"))
        if last == who.outside and len(self.x.problem.choices[i]) > 1:
            sentences.append(word("explain.outside"))
        return " ".join(sentences)

    def _rules_reason(self, i: int, best: int, worst: int) -> str:
        """The plain sentence where there is no proof to sum up."""
        first = self.x.problem.choice_ranks[i][0]
        if worst == first or i in self.standing.uncounted:
            return ""
        if self.rule == "mtav":
            return word("why.mtav" if best == first else "why.mtav_never", rank=best)
        return word("why.other_rule", rule=rule_name(self.rule)) if self.rule else word("why.no_rule")


def family_heading(agent: str) -> str:
    name = printable(agent)
    heading = word("explain.family", name=name)
    says_so = name.casefold().startswith(("family", "familia", "flia"))  # the name is `Family Okafor`
    return name if says_so else heading


def ranking(who: Standing, i: int, most: int | None = LISTED_CHOICES) -> Ranking:
    problem = who.problem
    head = list(zip(problem.choice_ranks[i], (problem.objects[o] for o in problem.choices[i][:most])))
    tiers = [(rank, [who.flat(name) for _, name in tier]) for rank, tier in groupby(head, itemgetter(0))]
    more = len(problem.choices[i]) - len(head)
    return Ranking(tiers, word("families.more", count=grouped(more)) if more else "")


def _plain_reason(reason: Reason) -> str:
    if not reason.rivals:
        key = "no_room"
    else:
        key = "only_choice" if all(group.rank is None for group in reason.rivals) else "contested"
    return word(f"why.{key}", count=len(reason.better), names=listing(reason.better, NAMES), rank=reason.rank)


def _argument(reason: Reason, complete: bool) -> Argument:
    def names(some: tuple[str, ...] | list[str]) -> str:
        return listing(some, len(some) if complete else NAMES)

    heading = word("explain.question", rank=reason.rank, chance=chance(reason.tail))
    sentences = [word("explain.needs", names=names(reason.better))]
    if not reason.capacity:
        return Argument(reason, heading, " ".join([*sentences, word("explain.no_places")]), [])
    places = word("explain.places", count=reason.capacity, number=show(reason.capacity))
    better = set(reason.better)
    if fallbacks := [name for name in reason.scarce if name not in better]:
        sentences.append(word("explain.group", names=names(fallbacks), places=places))
    else:
        sentences.append(word("explain.full", places=places))
    sentences.append(word("explain.someone" if reason.rivals else "explain.alone"))
    groups = reason.rivals if complete or len(reason.rivals) == GROUPS + 1 else reason.rivals[:GROUPS]
    losses = []
    for agents, rank, tail in groups:
        key = "nothing_else" if rank is None else "rises" if tail else "appears"
        losses.append(word(f"explain.{key}", names=names(agents), rank=rank, chance=chance(tail)))
    if unnamed := sum(len(group.agents) for group in reason.rivals[len(groups) :]):
        losses.append(word("explain.others", count=grouped(unnamed)))
    return Argument(reason, heading, " ".join(sentences), losses)
